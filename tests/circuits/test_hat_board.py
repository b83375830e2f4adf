# SPDX-License-Identifier: GPL-2.0-or-later
"""The routed board passes KiCad's checks, and its copper is the logic that the Verilog proves."""
import csv
import re
import subprocess
import sys
import zipfile
from collections import defaultdict

import pytest

from harness.circuits.circuit import HARDWARE

BOARD = HARDWARE / "hat/segcom-hat.kicad_pcb"


def build(folder, *options):
    return subprocess.run([sys.executable, "-B", "-m", "hat.build", *options, folder], cwd=HARDWARE,
                          capture_output=True, text=True, timeout=600)


def pads():
    """The net of each, by reference and number."""
    found = {}
    for footprint in BOARD.read_text().split("\n\t(footprint ")[1:]:
        ref = re.search(r'"Reference" "(\w+)"', footprint)[1]
        for pad in footprint.split("\n\t)")[0].split("\n\t\t(pad ")[1:]:
            net = re.search(r'\(net \d+ "([^"]*)"', pad)
            if net and not net[1].startswith("unconnected"):
                found[ref, int(pad.split('"')[1])] = net[1]
    return found


@pytest.mark.parametrize("name, offset", [("bridge", 100), ("watchdog", 200), ("dpi-buffers", 300)])
def test_the_logic_is_the_proven_circuit(name, offset):
    """The wiring tables are held to the Verilog by test_bridge_drawings.py."""
    table = (HARDWARE / f"{name}-wiring.md").read_text().split("## Net by net")[1].split("## ")[0]
    proven = set()
    for row in table.splitlines():
        proven.add(frozenset(
            (f"{'D' if kind == 'CR' else kind}{offset + int(number)}",
             3 - int(pin) if kind == "CR" else int(pin))
            for kind, number, pin in re.findall(r"\b([A-Z]+)(\d+)\.(\d+)(?=,| \|)", row)))

    on_board = defaultdict(set)
    for (ref, pin), net in pads().items():
        if offset < int(re.search(r"\d+", ref)[0]) < offset + 100:
            on_board[net].add((ref, pin))
    assert len(on_board) > 10
    assert set(map(frozenset, on_board.values())) == proven - {frozenset()}


@pytest.mark.slow
def test_make_hardware(tmp_path):
    result = build(tmp_path)
    assert result.returncode == 0, result.stderr
    names = zipfile.ZipFile(tmp_path / "segcom-hat-gerbers.zip").namelist()
    assert sum("_Cu." in name for name in names) == 4 and any("PTH.drl" in name for name in names)
    assert (tmp_path / "segcom-hat.png").read_bytes().startswith(b"\x89PNG")

    placed = {row["Ref"] for row in csv.DictReader((tmp_path / "segcom-hat-placements.csv").open())}
    for variant, buffer in ("5v", "SN74AHCT541PWR"), ("3v3", "SN74LVC541APWR"):
        rows = list(csv.DictReader((tmp_path / f"segcom-hat-parts-{variant}.csv").open()))
        assert {ref for row in rows for ref in row["Designator"].split(",")} == placed
        assert all(row["MPN"] for row in rows) and buffer in [row["MPN"] for row in rows]


@pytest.mark.slow
@pytest.mark.parametrize("old, new, finding", [
    (r"\n\t\(segment.*?\n\t\)", "", "unconnected_items"),
    (r'"Reference" "U105"', '"Reference" "U195"', "missing_footprint")])
def test_a_spoilt_board_is_not_exported(tmp_path, old, new, finding):
    (tmp_path / "bad.kicad_pcb").write_text(re.sub(old, new, BOARD.read_text(), 20, re.S))
    result = build(tmp_path / "out", "--board", tmp_path / "bad.kicad_pcb")
    assert result.returncode == 1 and finding in result.stderr and not (tmp_path / "out").exists()


@pytest.mark.parametrize("refs, volts", [(["L601"], 35.5), (["L701", "L702"], 31.9 + 4.75)])
def test_the_inductors_are_enough_against_subharmonics(refs, volts):
    """The LT3580's sheet, page 9: uncoupled inductors count in parallel."""
    values = dict(re.findall(r'"Reference" "(L\d+)".*?"Value" "(\d+) µH"', BOARD.read_text(), re.S))
    duty = (volts + 0.5 - 4.75) / (volts + 0.5 - 0.3)
    least = 4.75 * (2 * duty - 1) / (1 - duty) / 750e3
    assert 1e-6 / sum(1 / int(values[ref]) for ref in refs) > least
