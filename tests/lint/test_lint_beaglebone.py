# SPDX-License-Identifier: GPL-2.0-or-later
"""The BeagleBone's overlays in the kernel's own tree for the board, against the wiring tables."""
import re
import struct

import pytest

from harness import sim
from harness.bed.kernel import fetch_source
from harness.bed.tree import compile_tree
from harness.host import run
from harness.paths import ROOT
from harness.tools.overlay_rig import board_trees, succeed, wiring as printed_wiring

OVERLAYS = sorted((ROOT / "dts/overlays").glob("segcom-bbb-*.dtso"))
TFT_OVERLAYS = [path for path in OVERLAYS if path.stem.endswith("-tft")]
CONTROLS = {"xck": "XCK", "lp": "LP", "flm": "FLM", "fr": "FR", "dispoff": "/DISPOFF"}
# The pad and mode of each bit of R30, from BeagleBoard's pin definitions.
R30_PADS = ({**{bit: (0x990 + 4 * bit, 5) for bit in range(8)}, 14: (0x830, 6), 15: (0x834, 6)},
            {**{bit: (0x8a0 + 4 * bit, 5) for bit in range(8)},
             **{8 + n: (0x8e0 + 4 * n, 5) for n in range(4)}})
SPI0_PADS = {"SCLK": ("spi0_sclk", 0x950), "MOSI": ("spi0_d1", 0x958), "CS": ("spi0_cs0", 0x95c)}
# The kernel's tree names the header pin of most pads, but not of these, which HDMI has.
HDMI_PINS = dict(zip(range(0x8a0, 0x8f0, 4), (f"P8_{pin}" for pin in (
    45, 46, 43, 44, 41, 42, 39, 40, 37, 38, 36, 34, 35, 33, 31, 32, 27, 29, 28, 30))))
SECOND_PADS = {0x9a0: 0x964, 0x9a8: 0x9b4}
# The bit of a pixel on lcd_data0 to lcd_data23 in 24-bit mode, from TI's errata for the AM335x.
LCD_BITS = (*range(19, 24), *range(10, 16), *range(3, 8), 18, 2, 17, 9, 1, 16, 8, 0)
LCD_PADS = ([(0x8a0 + 4 * n, 0) for n in range(16)] + [(0x83c - 4 * n, 1) for n in range(8)])
DPI_BITS = {**{f"D{n}": n for n in range(16)},
            "XCK": 16, "LP": 17, "FLM": 18, "FR": 21, "FR_CLK": 22}
GPIO_MODE, RECEIVER = 7, 0x20


class Tree:
    def __init__(self, dtb):
        self.nodes, path = {}, []
        for line in map(str.strip, run("dtc", "-q", "-O", "dts", dtb).splitlines()[1:]):
            if line.endswith("{"):
                path.append(line[:-1].strip(" /"))
                self.nodes["/".join(path)] = set()
            elif line == "};":
                path.pop()
            elif line:
                self.nodes["/".join(path)].add(re.match(r"[^ ;]+", line)[0])
        self.dtb = dtb
        holders = self.having("phandle")
        handles = run("fdtget", dtb, *(word for path in holders for word in (path, "phandle")))
        self.by_handle = dict(zip(map(int, handles.split()), holders))

    def having(self, name):
        return [path for path, names in self.nodes.items() if name in names]

    def raw(self, path, name):
        return bytes(int(byte, 16) for byte in
                     run("fdtget", "-tbx", self.dtb, path, name).split())

    def cells(self, path, name):
        return [cell for cell, in struct.iter_unpack(">I", self.raw(path, name))]

    def strings(self, path, name):
        return self.raw(path, name).decode().split("\0")[:-1]

    def label(self, name):
        return self.strings("/__symbols__", name)[0]

    def enabled(self, path):
        return not path or (("status" not in self.nodes[path]
                             or self.strings(path, "status") == ["okay"])
                            and self.enabled(path.rpartition("/")[0]))

    def pads(self):
        """What the enabled devices set each pad to. No two may claim one."""
        # tests/guest/test_guest_pads.py has the trees with one.
        assert self.cells(self.label("am33xx_pinmux"), "#pinctrl-cells") == [2]
        settings = {}
        for device in filter(self.enabled, self.having("pinctrl-0")):
            for group in self.cells(device, "pinctrl-0"):
                for offset, config, mode in struct.iter_unpack(
                        ">III", self.raw(self.by_handle[group], "pinctrl-single,pins")):
                    assert 0x800 + offset not in settings, f"{device}: pad {0x800 + offset:#x}"
                    settings[0x800 + offset] = config | mode
        return settings

    def gpios(self):
        """The pad and header pin of each line, by its bank's phandle and its number."""
        lines = {}
        for bank in range(4):
            path = self.label(f"gpio{bank}")
            names, (handle,) = self.strings(path, "gpio-line-names"), self.cells(path, "phandle")
            for _, first, pin, count in struct.iter_unpack(">IIII", self.raw(path, "gpio-ranges")):
                for n in range(count):
                    pad, header = 0x800 + 4 * (pin + n), re.match(r"(P\d)[_.]0?(\d+)",
                                                                  names[first + n])
                    lines[handle, first + n] = (f"gpio{bank} {first + n}", pad,
                                                "_".join(header.groups()) if header else
                                                HDMI_PINS.get(pad))
        return lines


@pytest.fixture(scope="module")
def board(tmp_path_factory):
    source = fetch_source()
    return compile_tree(source / "arch/arm/boot/dts/ti/omap/am335x-boneblack.dts",
                        tmp_path_factory.mktemp("bone") / "board.dtb", source / "include")


def table(heading):
    text = (ROOT / "Documentation/beaglebone.md").read_text()
    section = text.split(f"\n## {heading}\n")[1].split("\n## ")[0]
    return {signal: (header, source) for signal, header, source in
            re.findall(r"^\| (\S+) \| (P[89]_\d+) \| (.+) \|$", section, re.M)}


def signals(tree, gpios):
    """The source, pad and mode of each signal of the display."""
    display, = tree.having("vlcd-supply")
    names, found = tree.nodes[display], {}

    def add_gpios(path, name, signals):
        for signal, (bank, line, flags) in zip(signals,
                                               struct.iter_unpack(">III", tree.raw(path, name))):
            assert flags == signal.startswith("/")
            found[signal] = (*gpios[bank, line][:2], GPIO_MODE)

    for supply in ("vdd", "vlcd"):
        add_gpios(tree.by_handle[tree.cells(display, f"{supply}-supply")[0]], "gpio",
                  [f"{supply.upper()}_EN"])
    for name, signal in CONTROLS.items():
        if f"{name}-gpios" in names:
            add_gpios(display, f"{name}-gpios", [signal])
    if "data-gpios" in names:
        add_gpios(display, "data-gpios", [f"D{line}" for line in range(8)])
    elif "ti,prus" in names:
        path = tree.by_handle[tree.cells(display, "ti,prus")[0]]
        assert tree.enabled(path)
        core = [tree.label("pru0"), tree.label("pru1")].index(path)
        bits = {f"D{line}": line for line in range((4, 8)[core])}
        assert "segcom,pru-data-pins" not in names
        bits.update({signal: tree.cells(display, f"segcom,pru-{name}-pin")[0]
                     for name, signal in CONTROLS.items() if signal not in found})
        found.update({signal: (str(bit), *R30_PADS[core][bit]) for signal, bit in bits.items()})
    elif tree.strings(display, "compatible") == ["segcom,segcom-dpi"]:
        assert tree.enabled(tree.label("lcdc"))
        pins = {signal: LCD_BITS.index(bit) for signal, bit in DPI_BITS.items()}
        found.update({signal: (f"lcd_data{pin}", *LCD_PADS[pin]) for signal, pin in pins.items()})
    else:
        assert display == tree.label("spi0") + "/display@0" and tree.enabled(display)
        found.update({signal: (*pad, 0) for signal, pad in SPI0_PADS.items()})
    return found


def apply(board, overlay, folder):
    applied = folder / "applied.dtb"
    run("fdtoverlay", "-i", board, "-o", applied, compile_tree(overlay, folder / "o.dtbo"))
    check = sim.run("check", applied)
    assert check.returncode == 0, check.stderr
    return Tree(applied)


@pytest.mark.parametrize("overlay", [path for path in OVERLAYS if path not in TFT_OVERLAYS],
                         ids=lambda path: path.stem)
def test_overlay_is_wired_as_documented(board, overlay, tmp_path):
    tree = apply(board, overlay, tmp_path)
    pads, gpios = tree.pads(), tree.gpios()
    headers = {pad: header for _, pad, header in gpios.values()}

    wiring = {}
    for signal, (source, pad, mode) in signals(tree, gpios).items():
        assert pads[pad] & 7 == mode, signal
        if pad in SECOND_PADS:
            assert pads[SECOND_PADS[pad]] == RECEIVER | GPIO_MODE, signal
        wiring[signal] = (headers[pad], source)
    assert wiring == {**table("Supplies"), **table(overlay.stem.split("-")[2].upper())}
    assert len({header for header, _ in wiring.values()}) == len(wiring)


@pytest.mark.parametrize("overlay", TFT_OVERLAYS, ids=lambda path: path.stem)
def test_tft_overlay_is_wired_as_documented(board, overlay, tmp_path):
    tree = apply(board, overlay, tmp_path)
    pads, gpios = tree.pads(), tree.gpios()
    display, = tree.having("vlcd-supply")
    assert tree.by_handle[tree.cells(display, "ti,prus")[0]] == tree.label("pru1")
    for pad, mode in map(R30_PADS[1].get, range(11)):
        assert pads[pad] & 7 == mode

    headers = {}
    for supply in ("vdd", "vlcd", "vgl", "vgh"):
        bank, line, _ = tree.cells(tree.by_handle[tree.cells(display, f"{supply}-supply")[0]],
                                   "gpio")
        _, pad, headers[supply] = gpios[bank, line]
        assert pads[pad] & 7 == GPIO_MODE, supply
    manual = (ROOT / "Documentation/tft-hardware.md").read_text()
    assert headers == dict(re.findall(r"`(\w+)-supply` \|.* (P8_\d+) \|$", manual, re.M))


@pytest.mark.parametrize("transport, panel", [
    ("spi", "stn-320x240"), ("gpio", "cstn-320x240"), ("pru", "stn-320x240")])
def test_pocketbeagle_is_wired_as_the_tool_says(transport, panel, tmp_path):
    printed = printed_wiring(succeed(panel, "-b", "pocketbeagle", "-t", transport, "--gpio-ns", 25,
                                     "-o", tmp_path / "o.dtbo"))
    run("fdtoverlay", "-i", board_trees()["am335x-pocketbeagle"], "-o", tmp_path / "applied.dtb",
        tmp_path / "o.dtbo")
    tree = Tree(tmp_path / "applied.dtb")
    pads, gpios = tree.pads(), tree.gpios()
    headers = {pad: header for _, pad, header in gpios.values()}

    found = signals(tree, gpios)
    assert len(found) == len(set(printed) - {"GND", "HOST_3V3"})
    for signal, (source, pad, mode) in found.items():
        header, function = printed["/CS" if signal == "CS" else signal]
        assert (pads[pad] & 7, headers[pad]) == (mode, header) and function.endswith(source), signal
