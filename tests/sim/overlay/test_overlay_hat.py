# SPDX-License-Identifier: GPL-2.0-or-later
"""--hat prints what the board really has; backlight, touch and the console's options."""
import re

import pytest

from harness import sim
from harness.circuits.supplies import circuit
from harness.host import run
from harness.tools.overlay_rig import succeed, tool

PARTS = {part.ref: part for sheet in circuit.sheets() for part in sheet.parts}


def printed(folder, *args):
    return succeed(*args, "-o", folder / "o.dtbo")


def source(folder):
    return run("dtc", "-q", "-O", "dts", folder / "o.dtbo")


def strapped_to(text, strap):
    return PARTS[strap].nets[3 if re.search(rf"{strap}\b.* ([12])-", text)[1] == "2" else 1]


@pytest.mark.parametrize("panel, logic, lines, vdd, side", [
    ("f-51543nfu", "SPI", 4, "HOLD", "NEG"), ("sr16h005", "SPI", 4, "HOLD_3V3", "NEG"),
    ("stn-640x480-dual", "SPI", 8, "HOLD", "POS"), ("cstn-640x480-dual", "DPI", 16, "HOLD", "POS")])
def test_cable_and_straps_are_the_boards(tmp_path, panel, logic, lines, vdd, side):
    text = printed(tmp_path, panel, "--hat", "-b", "pi4")
    cable = re.findall(r"^  (J\d) pin (\d+) +(\S+)", text, re.M)
    for connector, pin, signal in cable:
        assert PARTS[connector].nets[int(pin)] in (signal, f"{logic}_{signal}", f"{signal[1:]}_N")
    assert {f"D{n}" for n in range(lines)} | {"XCK", "LP", "FLM", "GND", "VDD", f"V{side}"} <= {
        signal for _, _, signal in cable}
    assert [strapped_to(text, strap) for strap in ("JP1", "JP3", "JP4", "JP5")] == [
        f"{logic}_LP", vdd, f"{side}_SET", "GPIO24" if lines == 16 else "GPIO18"]
    assert ("ti,tsc2007" in source(tmp_path)) == (lines < 16)


@pytest.mark.parametrize("transport, inputs", [
    ("spi", {"SCLK": ("U101", 11), "MOSI": ("U101", 14), "/CS": ("U103", 6)}),
    ("dpi", {"D0": ("U301", 2), "XCK": ("U303", 2), "FR": ("U304", 2), "FR_CLK": ("U304", 3)})])
def test_a_beaglebones_wires_reach_their_chips(tmp_path, transport, inputs):
    text = printed(tmp_path, "f-51543nfu", "--hat", "-b", "bbb", "-t", transport)
    sockets = dict(re.findall(r"^  P\S+ +(.+?) +J1 pin (\d+)$", text, re.M))
    for signal, (ref, pin) in {**inputs, "SDA": ("U501", 4), "VLCD_EN": ("U212", 5),
                               "+5 V": ("U601", 3), "/PENIRQ": ("JP6", 1)}.items():
        assert PARTS["J1"].nets[int(sockets[signal])] == PARTS[ref].nets[pin]


@pytest.mark.parametrize("args, cause", [
    ("lm215 --hat", "polarity"), ("el320-240-36 --hat", "STN glass"),
    ("tft-128x160 --hat -t spi", "STN glass"), ("f-51543nfu --hat -t gpio", "spi and dpi"),
    ("stn-320x240 --hat --range 15,31", "rated"), ("sr16h005 --hat --range 15,34", "32.99 V"),
    ("sr16h005 --hat --range -17,-22", "without a sign"),
    ("cstn-640x480-dual -b pi4 -t dpi --touch", "no pins"),
    ('stn-320x240 -b pi4 -t spi --font a";b', "letters and digits")])
def test_refused(tmp_path, args, cause):
    result = tool(*args.split(), "-o", tmp_path / "o.dtbo")
    assert result.returncode and cause in result.stderr and not (tmp_path / "o.dtbo").exists()


def test_the_console_is_chosen_in_the_overlay(tmp_path):
    options = "stn-320x240", "-t", "spi", "--dark-text", "--font", "VGA8x8", "--fbcon-map", "01"
    printed(tmp_path, *options, "-b", "pi4")
    assert 'bootargs = "fbcon=font:VGA8x8 fbcon=map:01"' in source(tmp_path)
    assert "segcom,dark-text" in source(tmp_path)
    assert "  fbcon=font:VGA8x8 fbcon=map:01\n" in printed(tmp_path, *options, "-b", "bbb")


def test_without_a_transport_they_are_compared():
    text = succeed("cstn-640x480-dual", "-b", "pi4")
    assert "-t spi: no." in text and "-t dpi: about 120 Hz" in text and "costs HDMI" in text
    assert re.search(r"-t gpio: .* aim of 120; the speed of the GPIOs is the limit\nParts:", text)


def test_the_wiring_has_the_power(tmp_path):
    text = printed(tmp_path, "f-51543nfu", "-b", "bbb", "-t", "pru")
    for line in r"VDD +5 V.*pin 10", "VLCD +below VDD.*pin 8", "contrast .*pin 11", "GND .*pin 9":
        assert re.search(line, text)
    assert "the VLCD pin wants about -24.0 V, and contrast -16.8 V." in text


def test_the_hat_gives_the_supply_pin_its_own_voltage(tmp_path):
    assert "starts at -24.0 V" in printed(tmp_path, "f-51543nfu", "--hat")
    assert f"segcom,vlcd-microvolt = <{29_000_000:#x}>" in source(tmp_path)


def test_a_sheets_own_pin_names_are_understood(tmp_path):
    sheet = tmp_path / "sheet.dtsi"
    sim.succeed("describe", "--size", "640x480", "--data-lines", 8, "--layout", "dual", "--vdd", 5,
                "--vlcd", -22, "-o", sheet)
    sheet.write_text("/* Connector: 1 YD, 2 CP1, 3 CP2, 4 DISP, 5 VCC, 6 VSS, 7 VEE, 8 V0,\n"
                     " * 9-12 DU0-DU3, 13-16 DL3-DL0. */\n" + sheet.read_text())
    text = printed(tmp_path, sheet, "--hat")
    assert dict(re.findall(r"^  J\d pin \d+ +(\S+) +panel, pin (\d+)", text, re.M)) == dict(zip(
        "FLM LP XCK /DISPOFF VDD GND VNEG CNEG D0 D1 D2 D3 D7 D6 D5 D4".split(),
        map(str, range(1, 17))))
    assert re.search("FR +panel, but its file names no such pin", text)
    assert "starts at -22.0 V and can reach -23.3 V" in text
