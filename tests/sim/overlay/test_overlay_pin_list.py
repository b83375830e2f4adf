# SPDX-License-Identifier: GPL-2.0-or-later
"""A pin list that a user has typed never leads to a wrong wire or voltage."""
import re

import pytest

from harness import sim
from harness.paths import ROOT
from harness.tools.overlay_rig import succeed, tool

LOGIC = "1 FLM, 2 LP, 3 XCK, 6 GND, 8-11 D0-D3"


def overlay(tmp_path, vlcd, pins, how="--hat", options=()):
    sheet = tmp_path / "sheet.dtsi"
    sim.succeed("describe", "--size", "320x240", "--data-lines", 4, "--vdd", 5, "--vlcd", vlcd,
                *options, "-o", sheet)
    sheet.write_text(f"/* Connector: {pins}. */\n" + sheet.read_text())
    return tool(sheet, how, "-b", "pi4", "-o", tmp_path / "o.dtbo")


def wires(text):
    """The panel's pins for each output of the HAT that goes to any."""
    return {name: [int(pin) for pin in re.findall(r", pin (\d+):", rest)] for name, rest in
            re.findall(r"^  J\d pin \d+ +(\S+) +panel(, pin .*)", text, re.M)}


@pytest.mark.parametrize("how", ["--hat", "--transport=spi"])
@pytest.mark.parametrize("vlcd, pins, cause", [
    *(("+22", f"7 {entry}", "wrong polarity") for entry in (
        "-22 V", "-5 V", "VEE (-22 V)", "-22V (VEE)", "\u221222 V (VEE)", "-22 V max (VEE)")),
    ("-22", "7 +22 V (VEE)", "wrong polarity"), ("-22", "7 VLCD (+22 V)", "wrong polarity"),
    ("-22", "5 +3.3 V", "segcom,vdd-microvolt"), ("-22", "5 VDD (3.3V)", "segcom,vdd-microvolt"),
    ("-12", "7 -27 V (VEE)", "comes to -12.0 V"), ("+26", "7 VCON, 12 +12 V", "comes to +26.0 V"),
    ("-22", "7 -12 V (VEE), 12 V0", "comes to -22.0 V")])
def test_a_list_that_contradicts_the_description_is_refused(tmp_path, how, vlcd, pins, cause):
    result = overlay(tmp_path, vlcd, pins, how)
    assert result.returncode == 1 and cause in result.stderr
    assert not (tmp_path / "o.dtbo").exists()


@pytest.mark.parametrize("vlcd, pins, wired", [
    ("-22", "7 VEE, 12 +12 V", {"VNEG": [7]}), ("+22", "7 VEE, 12 +12 V", {"VPOS": [7]}),
    ("+26", "7 +26 V, 12 +12 V (inverter)", {"VPOS": [7]}), ("+26", "12 +12 V (inverter)", {}),
    ("-22", "7 -22 V, 12 -5 V (bias)", {"VNEG": [7]}), ("-22", "7 VEE (output)", {}),
    ("-22", "7 VEE, 12 VLCD (contrast)", {"VNEG": [7]}), ("-12", "7 -27 V max (VEE)", {}),
    ("-22", "5 +5 V, 12 +5 V (backlight)", {"VDD": [5]}), ("-22", "4-5 VDD GND", {}),
    ("-22", "12-13 VEE and V0", {}), ("-22", "12-15 D0-3", {}), ("-22", "12 frame ground", {}),
    ("-22", "4 N.C., 5 Vdd, 12 Gnd", {"VDD": [5], "GND": [6, 12]}),
    ("-17", "7 VEE (-24 V), 12 V0", {"VNEG": [7], "CNEG": [12]})])
def test_only_what_is_understood_is_wired(tmp_path, vlcd, pins, wired):
    result = overlay(tmp_path, vlcd, f"{LOGIC}, {pins}")
    assert wires(result.stdout) == {"FLM": [1], "LP": [2], "XCK": [3], "GND": [6], "D0": [8],
                                    "D1": [9], "D2": [10], "D3": [11], **wired}, result.stderr


@pytest.mark.parametrize("pins, cause", [
    ("5 VDD, 5 V0", "pin 5 is named twice"), ("5 VDD; backlight: 1 LED+, 2 GND", "pin 2 is named"),
    ("15-12 D4-D7", "'15-12 D4-D7' is not like"), ("12-14 D4-D7", "not one name for each pin"),
    ("VDD", "'VDD' is not like"), ("7 -22 V, 12 -5 V", "would be joined"),
    ("7 VEE, 12 VLCD", "would be joined")])
def test_a_faulty_list_gives_no_pin_numbers(tmp_path, pins, cause):
    said = overlay(tmp_path, "-22", f"{LOGIC}, {pins}").stdout
    assert not wires(said) and re.search(f"pin list is at fault: .*{cause}", said)


def test_pins_that_the_description_leaves_open_are_named(tmp_path):
    said = overlay(tmp_path, "-22", f"{LOGIC}, 4 DISP, 12 M",
                   options=["--fr", "module", "--no-dispoff"]).stdout
    assert "pin 12 is M, but the file has segcom,module-fr" in said and "pin 4 is DISP" in said


@pytest.mark.parametrize("name", [path.stem for path in sorted(ROOT.glob("dts/panels/*"))
                                  if "Connector:" in path.read_text()])
def test_the_librarys_lists_are_sound(tmp_path, name):
    said = succeed(name, "-b", "bbb", "-t", "pru", "-o", tmp_path / "o.dtbo")
    assert "Warning" not in said and re.search(r"XCK +panel, pin \d+: XCK", said)


@pytest.mark.parametrize("name, text", [
    ("lm200", "start at the drive output"), ("f-51543nfu", "start at VDD"),
    ("dmf-50840", "starts at -26.0 V"), ("lc79400-320x240", "starts at -25.0 V")])
def test_the_hat_suits_the_librarys_supplies(tmp_path, name, text):
    assert text in succeed(name, "-b", "pi4", "--hat", "-o", tmp_path / "o.dtbo")
