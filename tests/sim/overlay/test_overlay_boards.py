# SPDX-License-Identifier: GPL-2.0-or-later
"""Every overlay in the boards' own trees, and the wiring table against what results."""
import re
from fnmatch import fnmatchcase

import pytest
from harness import sim
from harness.bed.kernel import ARMMP, DRIVER, PRU_DRIVER
from harness.bed.tree import compile_tree
from harness.host import run
from harness.paths import ROOT
from harness.tools.overlay_rig import (PI_5, apply, board_trees, by_phandle, cells, display,
                                       pi_os_tree, read_tree, succeed, wiring)

SHIPPED = sorted((ROOT / "dts/overlays").glob("*.dtso"))
# The GPIO on each pin of the 40-pin header, from pin 1.
PI_HEADER = """3.3V 5V 2 5V 3 ground 4 14 ground 15 17 18 27 ground 22 23 3.3V 24 10 ground
               9 25 11 8 ground 7 0 1 5 ground 6 12 13 ground 19 16 26 20 ground 21""".split()
PI_CASES = [("spi", "stn-640x480-dual", "640x480"), ("spi", "tft-128x160", "128x160"),
            ("gpio", "cstn-320x240", "320x240"), ("spi", "generic", "320x240"),
            ("gpio", "generic", "320x240")]
CONTROLS = {"xck": "XCK", "lp": "LP", "flm": "FLM", "fr": "FR", "dispoff": "/DISPOFF"}
ALT0, ALT2 = 4, 6
DPI_BITS = {"XCK": 16, "LP": 17, "FLM": 18, "FR": 21, "FR_CLK": 22}
# These tests are about pins, and a BeagleBone's GPIOs are too slow for a panel of eight lines.
FAST = ("--gpio-ns", 25)


@pytest.fixture(scope="module")
def trees():
    return board_trees()


def family(trees, name):
    found = {board: path for board, path in trees.items()
             if ("-rpi-" if name == "rpi" else "boneblack") in board and board != PI_5}
    assert len(found) >= (17 if name == "rpi" else 2)
    return found


def assert_lights(applied, size):
    assert f"size: {size} " in sim.succeed("check", applied).stdout
    tree = read_tree(applied)
    path = display(tree)
    while path:
        assert tree[path].get("status", b"okay\0") == b"okay\0", path
        path = path.rpartition("/")[0]
    return tree


def gpios(tree):
    """The controller and line of each signal that is on a GPIO."""
    node, paths = tree[display(tree)], by_phandle(tree)
    found = {signal: node[f"{name}-gpios"] for name, signal in CONTROLS.items()
             if f"{name}-gpios" in node}
    data = node.get("data-gpios", b"")
    found.update({f"D{at // 12}": data[at:at + 12] for at in range(0, len(data), 12)})
    found.update({f"{name[:-7].upper()}_EN": tree[paths[cells(value)[0]]]["gpio"]
                  for name, value in node.items() if name.endswith("-supply")})
    return {signal: (paths[cells(value)[0]], cells(value)[1]) for signal, value in found.items()}


def pi_functions(tree):
    """The function and owner of each pin that an enabled device sets. No two may claim one."""
    paths, functions = by_phandle(tree), {}
    for path, node in tree.items():
        if node.get("status", b"okay\0") != b"okay\0":
            continue
        for group in (tree[paths[handle]] for handle in cells(node.get("pinctrl-0", b""))):
            for pin in cells(group.get("brcm,pins", b"")):
                assert pin not in functions or functions[pin][1] == path, (pin, path)
                functions[pin] = (cells(group.get("brcm,function", bytes(4)))[0], path)
    return functions


@pytest.mark.parametrize("overlay", SHIPPED, ids=lambda path: path.stem)
def test_shipped_overlay_in_every_tree(trees, overlay, tmp_path):
    compiled = compile_tree(overlay, tmp_path / "o.dtbo")
    boards = family(trees, overlay.stem.split("-")[1]).values()
    for board in [pi_os_tree(tmp_path)] if "-rpi-dpi-" in overlay.stem else boards:
        assert_lights(apply(board, compiled), re.search(r"\d+x\d+", overlay.stem)[0])


@pytest.mark.parametrize("transport, panel, size", PI_CASES)
def test_pi_overlay_in_every_mainline_tree(trees, transport, panel, size, tmp_path):
    overlay = tmp_path / "o.dtbo"
    table = wiring(succeed(panel, "-b", "rpi", "-t", transport, "--mainline", *FAST,
                           "-o", overlay))
    for header, function in table.values():
        assert PI_HEADER[int(header) - 1] == function.removeprefix("GPIO").replace(" ", "")
    printed = {signal: int(function[4:]) for signal, (_, function) in table.items()
               if function.startswith("GPIO")}

    for name, board in family(trees, "rpi").items():
        tree = assert_lights(apply(board, overlay), size)
        lines = {signal: line for signal, (_, line) in gpios(tree).items()}
        if panel == "generic":
            lines = {signal: line for signal, line in lines.items() if not "D4" <= signal <= "D7"}
        if transport == "spi":
            bus, functions = display(tree).rpartition("/")[0], pi_functions(tree)
            assert bus.endswith("spi@7e204000"), name
            assert functions[10] == functions[11] == (ALT0, bus) and 8 not in functions, name
            _, select, active_low = cells(tree[bus]["cs-gpios"])
            assert active_low
            lines.update({"MOSI": 10, "SCLK": 11, "/CS": select})
        assert lines == printed, name


@pytest.mark.parametrize("transport, panel, size", PI_CASES)
def test_pi_overlay_with_the_labels_of_raspberry_pi_os(transport, panel, size, tmp_path):
    overlay = tmp_path / "o.dtbo"
    succeed(panel, "-b", "pi5", "-t", transport, *FAST, "-o", overlay)
    tree = assert_lights(apply(pi_os_tree(tmp_path), overlay), size)
    assert (tree["/spi/spidev@0"].get("status") == b"disabled\0") == (transport == "spi")
    assert "status" not in tree["/spi/spidev@1"]


@pytest.mark.parametrize("panel, size, lines", [("cstn-800x600-dual", "800x600", 16),
                                                ("stn-320x240", "320x240", 4)])
def test_dpi_in_every_mainline_tree(trees, panel, size, lines, tmp_path):
    """GPIO4 is the port's lowest pin, in its function ALT2."""
    for model in "pi3", "pi4":
        overlay = tmp_path / "o.dtbo"
        table = wiring(succeed(panel, "-b", model, "-t", "dpi", "--mainline", "-o", overlay))
        for header, function in table.values():
            assert PI_HEADER[int(header) - 1] == function.removeprefix("GPIO").replace(" ", "")
        bits = {**{f"D{line}": line for line in range(lines)}, **DPI_BITS}
        for name, board in family(trees, "rpi").items():
            if name.startswith("bcm2711") != (model == "pi4"):
                continue
            tree = assert_lights(apply(board, overlay), size)
            functions = pi_functions(tree)
            assert {f"GPIO{pin}" for pin, (function, owner) in functions.items()
                    if (function, owner.rpartition("/")[2]) == (ALT2, "dpi@7e208000")} == {
                        f"GPIO{bit + 4}" for bit in bits.values()} == {
                        table[signal][1] for signal in bits}, name
            assert all(table[signal][1] == f"GPIO{bit + 4}" for signal, bit in bits.items())
            assert all(node["status"] == b"disabled\0" for path, node in tree.items()
                       if re.search(r"^/soc/(hdmi|vec)@\w+$", path)), name


def test_mainline_has_no_header_on_the_pi_5(trees):
    """Once this fails, the Pi 5 belongs in the tests above."""
    assert not {"gpio", "spi", "spi0", "rp1_gpio"} & set(read_tree(trees[PI_5])["/__symbols__"])


def documented(page, heading):
    section = (ROOT / "Documentation" / page).read_text().split(f"\n## {heading}\n")[1]
    rows = re.findall(r"^\| (\S+) \| (P[89]_\d+|\d+) \| (.+) \|$", section.split("\n## ")[0], re.M)
    return {"/CS" if signal == "CS" else signal:
            (header, f"R30 bit {source}" if source.isdigit() else source)
            for signal, header, source in rows}


def signals(table):
    return {signal: pin for signal, pin in table.items() if signal not in ("GND", "HOST_3V3")}


@pytest.mark.parametrize("transport, panel, size, heading", [
    ("spi", "stn-320x240", "320x240", "SPI"), ("gpio", "cstn-320x240", "320x240", "GPIO"),
    ("pru", "stn-320x240", "320x240", "PRU0"), ("pru", "stn-640x480-dual", "640x480", "PRU1")])
def test_beaglebone_overlay(trees, transport, panel, size, heading, tmp_path):
    """test_lint_beaglebone.py compares the manual's tables with the pads."""
    overlay = tmp_path / "o.dtbo"
    table = wiring(succeed(panel, "-b", "bbb", "-t", transport, *FAST, "-o", overlay))
    assert signals(table) == {**documented("beaglebone.md", "Supplies"),
                              **documented("beaglebone.md", heading)}
    for board in family(trees, "bbb").values():
        assert_lights(apply(board, overlay), size)


def test_beaglebone_latch_board(trees, tmp_path):
    overlay = tmp_path / "o.dtbo"
    table = wiring(succeed("tft-640x480", "-b", "bbb", "-t", "pru", "-o", overlay))
    row = re.search(r"BeagleBone P8 pin(.*)", (ROOT / "Documentation/tft-hardware.md").read_text())
    assert [table[f"R30_{bit}"][0] for bit in range(11)] == [
        f"P8_{pin}" for pin in re.findall(r"\d+", row[1])]
    tree = assert_lights(apply(trees["am335x-boneblack"], overlay), "640x480")
    assert len(gpios(tree)) == 4
    for signal, (bank, line) in gpios(tree).items():
        name = tree[bank]["gpio-line-names"].decode().split("\0")[line]
        assert name.split()[0] == table[signal][0]


@pytest.mark.parametrize("transport, panel, headings", [
    ("spi", "stn-320x240", ["SPI"]), ("gpio", "cstn-640x480-dual", ["GPIO"]),
    ("dpi", "cstn-640x480-dual", ["DPI"]), ("spi", "tft-128x160", ["SPI", "TFT glass"])])
def test_pi_manual_has_the_same_pins(transport, panel, headings, tmp_path):
    table = wiring(succeed(panel, "-b", "pi4", "-t", transport, *FAST, "-o", tmp_path / "o.dtbo"))
    assert signals(table) == {signal: pin for heading in ["Supplies", *headings]
                              for signal, pin in documented("raspberry-pi.md", heading).items()}


def test_each_overlay_loads_its_module(tmp_path):
    kernel = ARMMP.fetch()
    aliases = {module.stem: run("modinfo", "-F", "alias", module).split()
               for module in [*DRIVER.build(kernel), *PRU_DRIVER.build(kernel)]}
    for overlay in [*SHIPPED, *(ROOT / "dts/overlays/generic").glob("*.dtso")]:
        tree = read_tree(compile_tree(overlay, tmp_path / "o.dtbo"))
        path, transport = display(tree), overlay.stem.split("-")[2].rstrip("01")
        compatible = tree[path]["compatible"].decode().rstrip("\0")
        # As spi_uevent() and of_modalias() spell them.
        modalias = (f"spi:{compatible.partition(',')[2]}" if "reg" in tree[path] else
                    f"of:N{path.rpartition('/')[2]}T(null)C{compatible}")
        assert [name for name, patterns in aliases.items()
                if any(fnmatchcase(modalias, pattern) for pattern in patterns)
                ] == [f"segcom-{transport}"], overlay.name
