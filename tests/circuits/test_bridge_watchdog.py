# SPDX-License-Identifier: GPL-2.0-or-later
"""The watchdog's netlist: its times, and the power order of the S6B0796 and ST8016S."""
import pytest

from harness.circuits.circuit import MS, NS, US, edges, mask, simulate

VDD, VLCD, SHOW, LP = (mask(pin) for pin in ("VDD_EN", "VLCD_EN", "DISPOFF_N", "LP"))
LIT = VDD | VLCD | SHOW


@pytest.fixture(params=[(at_5v, slow, spread) for at_5v in (1, 0)
                        for slow, spread in ((0, 80), (0, 120), (1, 80), (1, 120))], ids=str)
def guard(request):
    at_5v, slow, spread = request.param

    def run(wave):
        script = "".join(f"{time} {levels:x}\n" for time, levels in [(US, VDD), *wave])
        return simulate("watchdog", script, at_5v=at_5v, slow=slow, spread_percent=spread).wave
    return run


def scan(start_ms, end_ms, levels=LIT, line=MS):
    """LP pulses of 40 ns, the first at start_ms and the last at end_ms."""
    return [step for time in range(start_ms * MS, end_ms * MS + 1, line)
            for step in ((time, levels | LP), (time + 40 * NS, levels))]


def times_ms(wave, pin):
    return [round(time / MS, 3) for time, _ in edges(wave, pin)]


@pytest.mark.parametrize("stuck", [0, LP], ids=["LP low", "LP high"])
def test_a_stall_blanks_and_then_cuts_vlcd(guard, stuck):
    wave = guard(scan(1, 399) + [(400 * MS, LIT | LP), (400 * MS + US, LIT | stuck)])
    (_, blanked), (_, cut) = times_ms(wave, "DISPOFF_N"), times_ms(wave, "VLCD_EN")
    assert 402.1 <= blanked <= 403.3
    assert 426 <= cut <= 440


def test_nothing_comes_on_without_line_pulses(guard):
    wave = guard([(MS, LIT), (1000 * MS, LIT)])
    assert {levels for _, levels in wave} == {0, VDD}


def test_vlcd_settles_before_the_panel_shows_again(guard):
    wave = guard(scan(1, 400) + scan(500, 900))
    shows, drives = times_ms(wave, "DISPOFF_N")[::2], times_ms(wave, "VLCD_EN")[::2]
    assert drives == [1, 500] and len(shows) == 2
    assert all(20 <= show - drive <= 321 for show, drive in zip(shows, drives))


def test_pauses_of_2_ms_change_nothing(guard):
    wave = guard(scan(1, 800, line=2 * MS))
    assert [time for time in times_ms(wave, "DISPOFF_N") + times_ms(wave, "VLCD_EN")
            if 330 < time < 799] == []
    assert len(times_ms(wave, "DISPOFF_N")) == 2


def test_the_host_can_still_blank_and_cut(guard):
    wave = guard(scan(1, 400) + scan(401, 409, VDD | VLCD) + scan(410, 419) +
                 scan(420, 429, VDD | VLCD) + scan(430, 500, VDD))
    assert times_ms(wave, "DISPOFF_N")[1:] == [401, 410, 420]
    assert times_ms(wave, "VLCD_EN") == [1, 430]
