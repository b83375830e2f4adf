# SPDX-License-Identifier: GPL-2.0-or-later
"""The generated tables and schematics are fresh, and can only show what is simulated."""
import re
import shutil
import subprocess
import sys

import pytest

from harness.circuits.circuit import HARDWARE


def generate(folder, *options):
    return subprocess.run([sys.executable, "-B", HARDWARE / "generate.py", *options, folder],
                          text=True, capture_output=True)


def edited(tmp_path, name, old, new):
    folder = shutil.copytree(HARDWARE, tmp_path / "hardware")
    text = (folder / name).read_text()
    assert old in text
    (folder / name).write_text(text.replace(old, new, 1))
    return folder


def test_generated_files_are_fresh():
    result = generate(HARDWARE, "--check")
    assert (result.returncode, result.stderr) == (0, "")


def test_a_changed_netlist_makes_them_stale_until_regenerated(tmp_path):
    folder = edited(tmp_path, "bridge.v", ".OHMS(4.7e3)", ".OHMS(2.2e3)")
    result = generate(folder, "--check")
    assert result.returncode == 1
    assert "bridge.svg is stale" in result.stderr and "bridge-wiring.md is stale" in result.stderr
    assert generate(folder).returncode == 0 and generate(folder, "--check").returncode == 0
    assert "| R1 | 2.2 kΩ |" in (folder / "bridge-wiring.md").read_text()


def test_the_bridge_has_at_most_five_packages():
    assert 0 < len(re.findall(r"^### U\d+: 74", (HARDWARE / "bridge-wiring.md").read_text(),
                              re.M)) <= 5


@pytest.mark.parametrize("name, old, new, message", [
    ("bridge.v", ".p13_OE_N(GND)", ".p13_OE_N()", "U1: input p13_OE_N floats"),
    ("bridge.v", ".p13_OE_N(GND)", ".p13_OE_N(!VDD)", "U1: p13_OE_N is not listed"),
    ("bridge.v", "endmodule", "\tassign HALF = COUNT_B;\nendmodule", "not a part: assign HALF"),
    ("bridge.v", ".p5_C(NARROW)", ".p5_C(NARRO)", "NARRO goes nowhere from U2.5"),
    ("parts.v", "p9_QHS,", "p7_QHS,", "ic595 does not list each pin once"),
    ("bridge.sheet", "wire MOSI U1.14", "wire MOSI U1.11", "MOSI and U1.11 are not on one net"),
    ("bridge.sheet", "place C3", "# place C3", "C3.1 is not on the sheet"),
    ("bridge.sheet", "place C3", "place C9", "unknown or missing word: 'C9'"),
    ("bridge.sheet", "wire MOSI x49", "wire MOSI x48", "MOSI and SLOT_END touch"),
    ("bridge.sheet", "wire SCLK x8", "wire SCLK x22", "SCLK runs through a symbol"),
    ("bridge.sheet", "name U3.13", "", "only a piece of SELECTED"),
])
def test_what_would_mislead_a_builder_is_refused(tmp_path, name, old, new, message):
    folder = edited(tmp_path, name, old, new)
    result = generate(folder)
    assert result.returncode == 1 and message in result.stderr
    assert (folder / "bridge.svg").read_text() == (HARDWARE / "bridge.svg").read_text()
