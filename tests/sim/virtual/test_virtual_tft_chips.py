# SPDX-License-Identifier: GPL-2.0-or-later
"""The virtual LH168R, gates and supplies."""
import numpy as np
import pytest

from harness import sim
from harness.panels import dts
from harness.panels.tft_waveform import (FAST, GATE, NS, SLOW, SUPPLIES, US, WIRES, Wave, gate,
                                         noise, panel, show)

GRADES = {2700000: FAST, 2699999: SLOW}


def assert_shows(result, picture):
    assert not result.symbols, result.text
    assert np.array_equal(result.picture, picture)


@pytest.mark.parametrize("vdd", GRADES)
@pytest.mark.parametrize("first_edge, spare", [(0, 0), (1, 2), (2, 5)])
def test_a_cascade_at_every_limit_shows_the_picture(tmp_path, vdd, first_edge, spare):
    wave = Wave(GRADES[vdd], first_edge, spare, pol=True).on().scan(noise(3)).off()
    glass = panel(3, vdd_microvolt=vdd, first_data_edge=first_edge, clocks_before_ls=spare)
    assert_shows(show(tmp_path, glass, wave), noise(3))


@pytest.mark.parametrize("vdd", GRADES)
@pytest.mark.parametrize("symbol", FAST)
def test_a_picosecond_less_breaks_a_source_limit(tmp_path, vdd, symbol):
    wave = Wave(GRADES[vdd], **{symbol: GRADES[vdd][symbol] - 1}).on().scan(noise())
    assert show(tmp_path, panel(vdd_microvolt=vdd), wave).symbols == {symbol}


@pytest.mark.parametrize("vdd, low", [(2700000, 4000), (2699999, 8000)])
def test_ck_low_time(tmp_path, vdd, low):
    for less, symbols in (0, set()), (1, {"tCWL"}):
        wave = Wave(GRADES[vdd], tCWH=GRADES[vdd]["fCK"] - low + less, tLSSP=100 * NS)
        assert show(tmp_path, panel(vdd_microvolt=vdd), wave.on().scan(noise())).symbols == symbols


@pytest.mark.parametrize("changes, symbol", [
    *[({symbol: ps - 1}, symbol) for symbol, ps in GATE.items()],
    ({"tCPVH": 17500 * NS + 1}, "tCPVL"),
    ({"tGLS": 0}, "tGLS"),
    ({"tHSP": 15385 + 2000}, "tWSP"),
    ({"tHRV": -1000}, "tHRV"),
    ({"spare": 1}, "clocks before LS"),
])
def test_one_fault_is_one_violation(tmp_path, changes, symbol):
    assert show(tmp_path, panel(), Wave(**changes).on().scan(noise())).symbols == {symbol}


@pytest.mark.parametrize("vdd, period", [(2700000, 11000 + 3000), (2699999, 19000 + 6000)])
def test_the_hand_over_needs_delay_and_set_up(tmp_path, vdd, period):
    for less in 0, 1:
        wave = Wave(GRADES[vdd], fCK=period - less).on().scan(noise(2))
        text = show(tmp_path, panel(2, vdd_microvolt=vdd), wave).text
        assert ("chip@1 (LH168R): tSUSP" in text) == bool(less)


def test_a_start_pulse_that_comes_after_the_edge_is_taken_a_clock_late(tmp_path):
    result = show(tmp_path, panel(2), Wave(fCK=10 * NS).on().scan(noise(2)))
    assert np.array_equal(result.picture[:, :254], np.delete(noise(2), [128, 129], 1))


@pytest.mark.parametrize("swap, first_pixels", [(False, [126, 127, 124]), (True, [127, 126, 125])])
def test_left_shift_begins_at_the_last_pair(tmp_path, swap, first_pixels):
    glass = panel(source={"reverse": True, "pixels": [0, 383]}, swap_ports=swap)
    result = show(tmp_path, glass, Wave().on().scan(noise()), names={"SPOI": "SPIO"})
    assert not result.symbols
    assert np.array_equal(result.picture[:, first_pixels], noise()[:, :3])


def test_a_short_line_is_blamed_on_the_chip_that_it_starves(tmp_path):
    result = show(tmp_path, panel(2), Wave(spare=0).on().scan(noise(2)[:, :-2]))
    assert result.symbols == {"short line"}
    assert "chip@1 (LH168R): short line: a row shows a line of 63 data clocks" in result.text


def test_ck_may_rest_high(tmp_path):
    wave = Wave(SLOW, tLSSP=100 * NS).on().scan(noise())
    clock = sorted(event for event in wave.events if event[1] == 1 << WIRES.index("CK"))
    wave.events = [event for event in wave.events if event[1] != 1 << WIRES.index("CK")]
    for time, _, _ in clock[::2]:
        wave.pulse("CK", time - 8 * NS, time, 0)
    assert_shows(show(tmp_path, panel(), wave), noise())


def test_gate_chips_cascade(tmp_path):
    glass = panel(gates=[gate(3), gate(2)])
    assert_shows(show(tmp_path, glass, Wave().on(5).scan(noise(rows=5), 2)), noise(rows=5))


def test_a_row_that_is_open_at_ls_takes_the_next_line(tmp_path):
    result = show(tmp_path, panel(), Wave(tGLS=-100 * NS).on().scan(noise()))
    assert "open row" in result.symbols
    assert np.array_equal(result.picture[:3], noise()[1:])


def test_a_chip_needs_only_the_clocks_that_reach_its_bonded_outputs(tmp_path):
    picture = noise()[:, :100]
    wave = Wave().on().scan(picture)
    assert_shows(show(tmp_path, panel(source={"outputs": [1, 300]}), wave), picture)


def test_a_scan_without_stv_has_no_frame(tmp_path):
    wave = Wave().on().scan(noise())
    wave.events = [event for event in wave.events if event[1] != 1 << WIRES.index("STV")]
    assert show(tmp_path, panel(), wave).symbols == {"no frame"}


def test_junk_in_the_gate_register_opens_several_rows(tmp_path):
    assert "several rows" in show(tmp_path, panel(), Wave().on(0).scan(noise())).symbols


def test_a_long_stv_opens_several_rows(tmp_path):
    assert "several rows" in show(tmp_path, panel(), Wave(tH=21 * US).on().scan(noise())).symbols


@pytest.mark.parametrize("steps, text", [
    (["VLCD_EN", "VDD_EN"], "VLS must come on after VDD"),
    (["VDD_EN VLCD_EN"], "VLS must come on after VDD"),
    (["VDD_EN", "VLCD_EN", "-VDD_EN"], "VLS must come on after VDD"),
    (["VDD_EN", "VGL_EN"], "VGL must come on after VLS"),
    (["VDD_EN", "VLCD_EN", "VGL_EN", "-VLCD_EN"], "VGL must come on after VLS"),
    (["VDD_EN", "OE", "VLCD_EN", "VGH_EN"], "VGH must come on after VGL"),
    (["VDD_EN", "OE", *SUPPLIES[1:], "-VGL_EN -VGH_EN"], "VGH must come on after VGL"),
    (["ZB7", "VDD_EN"], "an input is driven high"),
    (["VDD_EN", "OE", "-VDD_EN"], "an input is driven high"),
])
def test_power_order(tmp_path, steps, text):
    result = show(tmp_path, panel(), Wave().steps(*steps))
    assert f"power order: {text}" in result.text and "violations: 1\n" in result.text


@pytest.mark.parametrize("late_ns", [500, 20100])
def test_a_capture_may_begin_within_a_line_and_lack_the_supplies(tmp_path, late_ns):
    wave = Wave().on()
    since = wave.now + late_ns * NS
    assert_shows(show(tmp_path, panel(), wave.scan(noise(), 2), since=since,
                      names=dict.fromkeys(SUPPLIES)), noise())


@pytest.mark.parametrize("glass, args, status, text", [
    (panel(source={"reverse": True}), [], 1, "lacks: SPIO"),
    (panel(), ["--vlcd", "12"], 1, "--vlcd is for STN"),
    (panel(), ["--gamma-refs", "1,2,3"], 2, "takes 18"),
    (panel(), ["--gamma-refs", ",".join(["1"] * 19)], 2, "takes 18"),
    (panel(), ["--vcom", "6.0"], 2, "whole microvolts"),
    (panel(), ["--at", "9"], 1, "after the end"),
    (dts.qvga(), ["--vcom", "6000000"], 1, "for TFT glass"),
], ids=range(7))
def test_refusals(tmp_path, glass, args, status, text):
    result = sim.run("show", sim.panel_file(tmp_path, glass), Wave().on().write(tmp_path / "t.vcd"),
                     "-o", tmp_path / "glass.png", *args)
    assert result.returncode == status and text in result.stderr
    assert not (tmp_path / "glass.png").exists()
