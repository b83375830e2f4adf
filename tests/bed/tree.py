# SPDX-License-Identifier: GPL-2.0-or-later
"""Overlays that wire panels to the emulated board."""
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from .capture import PI_GPIO, R30_BIT, Pin
from .host import run
from .paths import BED, ROOT


@dataclass(frozen=True)
class Display:
    """A panel on a transport. Those on one transport share pins: bind one at a time."""
    name: str
    transport: str
    description: str  # properties and chains, as they stand in the display node
    data_lines: int = 4  # 48 for TFT glass
    companions: tuple[str, ...] = ()  # other nodes that it needs, and may share
    vlcd: str = ""  # the label of a companion that replaces the fixed drive supply
    # For SPI. The controller is like that of a Raspberry Pi 2 unless told otherwise.
    max_hz: int = 10_000_000
    clock_hz: int = 250_000_000
    max_bytes: int = 65532
    words32: bool = False
    hold: bool = False  # the bridge's strap, for a panel that is not blanked in each frame
    # For the PRU.
    core: int = 0
    pins: str | None = None  # properties in place of those that match the wiring

    @property
    def node(self) -> str:
        """The name of the platform device: the SPI controller, or the display itself."""
        return f"{'spi' if self.transport == 'spi' else 'display'}-{self.name}"


def gpio(transport: str, pin: Pin, active_low: bool = False) -> str:
    controller = {"spi": "bed_gpio", "pru": "bed_pruss_gpio"}.get(transport)
    line = f"&{controller} {pin:d}" if controller else f"&gpio {PI_GPIO[pin]}"
    return f"<{line} {active_low:d}>"


def board_nodes(transport: str) -> str:
    supplies = "".join(f"""
        {transport}_{name}: regulator-{transport}-{name} {{
            compatible = "regulator-fixed";
            regulator-name = "{transport}-{name}";
            gpios = {gpio(transport, pin)};
            enable-active-high;
        }};""" for name, pin in (("vdd", Pin.VDD_EN), ("vlcd", Pin.VLCD_EN)))
    subsystem = f'\n#include "{BED / "pruss/pruss.dtsi"}"\n' if transport == "pru" else ""
    return f"""{subsystem}{supplies}
        {transport}_backlight: backlight-{transport} {{
            compatible = "gpio-backlight";
            gpios = {gpio(transport, Pin.BACKLIGHT)};
        }};"""


def pru_pins(core: int) -> str:
    names = {Pin.XCK: "xck", Pin.LP: "lp", Pin.FLM: "flm", Pin.FR: "fr", Pin.DISPOFF_N: "dispoff"}
    pins = "".join(f"segcom,pru-{names[pin]}-pin = <{bit}>; "
                   for pin, bit in R30_BIT[core].items() if pin in names)
    if Pin.DISPOFF_N not in R30_BIT[core]:
        pins += f"dispoff-gpios = {gpio('pru', Pin.DISPOFF_N, active_low=True)};"
    return pins


def display_node(display: Display) -> str:
    transport = display.transport
    common = f"""compatible = "segcom,segcom-{transport}";
                vdd-supply = <&{transport}_vdd>;
                vlcd-supply = <&{display.vlcd or transport + "_vlcd"}>;
                backlight = <&{transport}_backlight>;
                {display.description}"""
    if transport == "spi":
        return f"""
        {display.node} {{
            compatible = "segcom,bed-spi";
            clock-frequency = <{display.clock_hz}>;
            segcom,max-transfer-bytes = <{display.max_bytes}>;
            {"segcom,32-bit-words;" if display.words32 else ""}
            #address-cells = <1>;
            #size-cells = <0>;
            display@0 {{
                reg = <0>;
                spi-max-frequency = <{display.max_hz}>;
                {common}
            }};
        }};"""
    if transport == "pru":
        return f"""
        {display.node} {{
                ti,prus = <&pru{display.core}>;
                firmware-name = "segcom-pru.elf";
                interrupt-parent = <&pruss_intc>;
                interrupts = <{19 + display.core} {2 + display.core} {2 + display.core}>;
                {pru_pins(display.core) if display.pins is None else display.pins}
                {common}
        }};"""
    data = ", ".join(gpio(transport, Pin(line)) for line in range(display.data_lines))
    controls = " ".join(f"{pin.name.lower()}-gpios = {gpio(transport, pin)};"
                        for pin in (Pin.XCK, Pin.LP, Pin.FLM, Pin.FR))
    return f"""
        {display.node} {{
                data-gpios = {data};
                {controls}
                dispoff-gpios = {gpio(transport, Pin.DISPOFF_N, active_low=True)};
                {common}
        }};"""


def preprocess(source: Path, *includes: Path) -> str:
    return run("cpp", "-nostdinc", "-undef", "-D__DTS__", "-x", "assembler-with-cpp",
               *(f"-I{path}" for path in (ROOT / "dts", ROOT / "dts/include", *includes)), source)


def compile_tree(source: Path, output: Path, *includes: Path) -> Path:
    flat = output.with_suffix(".i")
    flat.write_text(preprocess(source, *includes))
    run("dtc", "-q", "-@", "-I", "dts", "-O", "dtb", "-i", source.parent, "-o", output, flat)
    return output


def compile_overlay(displays: Iterable[Display], output: Path) -> Path:
    """Writes the overlay, and its source beside it."""
    displays = list(displays)
    nodes = [*map(board_nodes, sorted({display.transport for display in displays})),
             *dict.fromkeys(node for display in displays for node in display.companions),
             *map(display_node, displays)]
    source = output.with_suffix(".dtso")
    source.write_text(f"""/dts-v1/;
/plugin/;
&{{/}} {{
        bed_gpio: bed-gpio {{
            compatible = "segcom,bed-gpio";
            gpio-controller;
            #gpio-cells = <2>;
        }};{"".join(nodes)}
}};
""")
    return compile_tree(source, output)
