# SPDX-License-Identifier: GPL-2.0-or-later
"""The 128x160 TFT panel on the SPI bridge, with its two gate supplies."""
from .capture import Pin
from .tree import Display, gpio

GATE_SUPPLIES = "".join(f"""
        {name}: regulator-{name} {{
            compatible = "regulator-fixed";
            regulator-name = "{name}";
            gpios = {gpio("spi", pin)};
            enable-active-high;
        }};""" for name, pin in (("vgl", Pin.VGL_EN), ("vgh", Pin.VGH_EN)))

TFT = Display("tft", "spi",
              'vgl-supply = <&vgl>; vgh-supply = <&vgh>;\n#include "panels/tft-128x160.dtsi"\n',
              data_lines=48, max_hz=32_000_000, companions=(GATE_SUPPLIES,))
