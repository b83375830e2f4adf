# SPDX-License-Identifier: GPL-2.0-or-later
"""The overlays' pads, through the kernel's own pinctrl-single, with RAM for its registers."""
import re
from dataclasses import replace

import pytest

from harness.bed.machine import Machine
from harness.guest.displays import SMALL_SPI
from harness.paths import ROOT
from harness.tools.overlay_rig import cells, read_tree, succeed

pytestmark = pytest.mark.slow

# RAM that Linux does not use.
REGISTERS = 0x3e300000
CASES = {"bbb-spi": ["stn-320x240", "-t", "spi"], "bbb-gpio": ["lm215", "-t", "gpio"],
         "bbb-pru0": ["stn-320x240", "-t", "pru0"], "bbb-pru1": ["stn-320x240", "-t", "pru1"],
         "bbb-pru1-tft": ["tft-640x480", "-t", "pru", "--dac", "ad5372"],
         "pocketbeagle-gpio": ["lm215", "-t", "gpio"],
         "pocketbeagle-pru0": ["stn-320x240", "-t", "pru"]}
CONFIGS = {"OUTPUT": 0, "INPUT": 0x20, "OUTPUT_PULL_UP": 0x10}


def meant(name):
    """What the source says of each pad's register."""
    files = [name, "bbb-supplies", *["dac-ad5372"] * ("--dac" in CASES[name])]
    text = "".join((ROOT / f"dts/boards/{file}.dtsi").read_text() for file in files)
    for macro, offset in re.findall(r"^#define (\w+_PAD)\s+(0x\w+)", text, re.M):
        text = text.replace(f"({macro},", f"({offset},")
    return {int(offset, 16) - 0x800: CONFIGS[config] | int(mode) for offset, config, mode
            in re.findall(r"BBB_PAD\((0x\w+), BBB_(\w+), (\d)\)", text)}


def controller(number, overlay, cells_after_offset):
    """It holds all the overlay's groups itself."""
    groups = [cells(node["pinctrl-single,pins"]) for node in read_tree(overlay).values()
              if "pinctrl-single,pins" in node]
    nodes = "".join(f"mux{number}_{n}: group-{n} {{ pinctrl-single,pins = "
                    f"<{' '.join(map(str, group))}>; }};\n" for n, group in enumerate(groups))
    address = REGISTERS + 0x1000 * number
    return f"""pinmux@{address:x} {{
        compatible = "pinctrl-single"; reg = <{address:#x} 0x238>;
        #pinctrl-cells = <{cells_after_offset}>;
        pinctrl-single,register-width = <32>; pinctrl-single,function-mask = <0x7f>;
        pinctrl-names = "default";
        pinctrl-0 = <{" ".join(f"&mux{number}_{n}" for n in range(len(groups)))}>;
        {nodes}}};"""


def test_both_kinds_of_tree_set_the_same_pads(tmp_path):
    runs = [(name, count) for name in CASES for count in (1, 2)]
    for name, arguments in CASES.items():
        succeed(*arguments, "-b", name.split("-")[0], "--gpio-ns", 25, "-o", tmp_path / name)
    nodes = [controller(number, tmp_path / name, count)
             for number, (name, count) in enumerate(runs)]

    with Machine([replace(SMALL_SPI, companions=tuple(nodes))], {}) as machine:
        for number, (name, count) in enumerate(runs):
            folder = f"/sys/kernel/debug/pinctrl/{REGISTERS + 0x1000 * number:x}.pinmux*"
            claimed = re.findall(r"^pin (\d+) .* group ", machine.run(f"cat {folder}/pinmux-pins"),
                                 re.M)
            values = dict(re.findall(r"^pin (\d+) .* (\w{8}) pinctrl-single",
                                     machine.run(f"cat {folder}/pins"), re.M))
            assert {4 * int(pin): int(values[pin], 16) & 0x7f
                    for pin in claimed} == meant(name), (name, count)
