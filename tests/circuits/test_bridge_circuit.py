# SPDX-License-Identifier: GPL-2.0-or-later
"""The bridge's netlist against the wire format, its parts' limits, bridge.h and the C model."""
import random
import subprocess

import pytest

from harness.circuits.circuit import (MS, NS, US, Host, Result, assert_follows, bits_of, edges,
                                      levels_at, mask, simulate)
from harness.paths import BUILD

FASTEST, SLOWEST = 0b00000, 0b11111
CONTROL = mask("LP", "FLM", "FR", "DISPOFF_N")
AWAKE = 20 * MS

widths = pytest.mark.parametrize("width", [4, 8])
supplies = pytest.mark.parametrize("at_5v", [True, False], ids=["5V", "3V3"])
straps = pytest.mark.parametrize("hold", [False, True], ids=["blank", "hold"])
extremes = pytest.mark.parametrize("slow", [FASTEST, SLOWEST], ids=["fastest", "slowest"])


def run_model(width, hold=False, lines=""):
    return subprocess.run([BUILD / "tests/circuits-model", str(width), str(int(hold))], input=lines,
                          text=True, stdout=subprocess.PIPE, check=True).stdout


def promises(width):
    return {line.split()[1]: int(line.split()[2]) for line in run_model(width).splitlines()}


def awake_host():
    host = Host(now=US)
    host.vdd(1)
    host.now = AWAKE
    return host


def slots(width, *pairs):
    return "".join(f"{flag}{payload:0{width}b}" for flag, payload in pairs)


def noise(width, hold, hz, lengths):
    """Random transfers, which end anywhere in a slot: the script, and the C model's pins."""
    generator, host, lines = random.Random(width), awake_host(), ""
    for length in lengths:
        data = generator.randbytes(length)
        lines += f"{int(host.now)} {hz} {data.hex()}\n"
        host.transfer(bits_of(data), hz)
        host.now += 100 * NS
    return host.script(), Result.parse(run_model(width, hold, lines)).wave


def test_the_example_in_the_manual():
    host = awake_host()
    host.transfer("11010" "10011" "01011" "01100" "01100", 1e6)
    wave = simulate("bridge", host.script(), junk=0, width=4).wave
    assert [(round((time - AWAKE) / US, 1), levels) for time, levels in wave
            if levels_at(wave, time + 50 * NS) == levels and time > AWAKE] == [
        (5.0, 0b1010 | mask("XCK")),
        (7.5, 0b1010),
        (10.0, 0b0011 | mask("XCK")),
        (12.5, 0b0011),
        (15.0, 0b1011),
        (15.5, 0b1011 | mask("LP", "FLM", "DISPOFF_N")),
        (20.0, 0b1100 | mask("LP", "FLM", "DISPOFF_N")),
        (20.5, 0b1100 | mask("FR", "DISPOFF_N")),
        (26.0, 0b1100)]


@widths
def test_pins_move_when_the_header_says(width):
    host, promised = awake_host(), promises(width)
    host.transfer(slots(width, (1, 1), (0, 1), (0, 1)), 1e6)
    wave = simulate("bridge", host.script(), junk=0, width=width).wave

    def half_periods(pin, edge, slot):
        last_bit = AWAKE + (slot * (width + 1) + width + 0.5) * US
        return round((edges(wave, pin)[edge][0] - last_bit) / (US / 2))

    assert half_periods("D0", 0, slot=0) == promised["DATA_AT"]
    assert half_periods("XCK", 0, slot=0) == promised["XCK_RISE_AT"]
    assert half_periods("XCK", 1, slot=0) == promised["XCK_FALL_AT"]
    assert half_periods("LP", 0, slot=1) == promised["CONTROL_AT"]


@widths
@supplies
@straps
@extremes
def test_the_c_model_makes_the_same_edges(width, at_5v, hold, slow):
    promised = promises(width)
    script, ideal = noise(width, hold, promised["MAX_HZ"], [*range(1, 20)] * 2)
    result = simulate("bridge", script, junk=0, width=width, hold=hold, at_5v=at_5v, slow=slow)
    assert_follows(result.wave, ideal, width, promised["SKEW_NS"] * NS)
    assert not result.broken()


def least_margins(width, at_5v, hz, corners=range(32), duty_percent=50):
    script, ideal = noise(width, False, hz, [11, 12, 13])
    least = {}
    for slow in corners:
        result = simulate("bridge", script, junk=0, width=width, at_5v=at_5v, slow=slow,
                          duty_percent=duty_percent)
        if not result.broken() and duty_percent == 50:
            assert_follows(result.wave, ideal, width, promises(width)["SKEW_NS"] * NS)
        for name, ns in result.margins.items():
            least[name] = min(ns, least.get(name, ns))
    return least


@pytest.mark.parametrize("width, at_5v", [(8, True), (4, True), (8, False)])
def test_every_mix_of_fast_and_slow_packages_at_the_highest_clock(width, at_5v):
    least = least_margins(width, at_5v, promises(width)["MAX_HZ"])
    assert min(least.values()) > 0, least

    # The table in Documentation/bridge.md, worked out from the figures in parts.v.
    half = 1e3 / 28 / 2
    gate, latch, setup, hold, shift, recovery = ((7.4, 10.5, 4.5, 0, 5, 3.5) if at_5v else
                                                 (4.4, 7.7, 2.5, 1, 4, 2))
    worked_out = {
        "U4.first.D.hold": half - 2 * gate - hold,
        "U5.ABCD.setup": half + 1 - latch - setup,
        "U4.second.CLK.recovery": half - 7.3 - recovery,
        "U1.latch_to_shift": half - gate,
        "U1.shift_to_latch": half + 1 - shift,
    }
    assert {name: least[name] for name in worked_out} == pytest.approx(worked_out, abs=0.1)


@pytest.mark.parametrize("duty_percent", [45, 55])
def test_an_uneven_clock(duty_percent):
    least = least_margins(8, True, promises(8)["MAX_HZ"], [FASTEST, SLOWEST, 0b00100, 0b11011],
                          duty_percent)
    assert min(least.values()) > 0, least


@pytest.mark.parametrize("at_5v, works_mhz, fails_mhz", [(True, 33, 34), (False, 51, 52)])
def test_where_the_circuit_gives_out(at_5v, works_mhz, fails_mhz):
    corners = [FASTEST, SLOWEST, 0b00100, 0b11011]
    assert min(least_margins(8, at_5v, works_mhz * 10**6, corners).values()) > 0
    assert min(least_margins(8, at_5v, fails_mhz * 10**6, corners).values()) < 0


@supplies
@straps
@extremes
def test_it_wakes_up_blanked_every_time(at_5v, hold, slow):
    """Every register wakes up with ones, and the host has not yet taken chip select."""
    host = awake_host()
    host.now = 2 * AWAKE
    host.transfer(slots(4, (0, 15), (0, 15)), 1e6)
    host.now = 3 * AWAKE
    host.vdd(0)
    host.now += MS
    host.vdd(1)
    host.now += AWAKE
    host.transfer(slots(4, (0, 0), (0, 0)), 1e6)
    wave = simulate("bridge", host.script(), hold=hold, at_5v=at_5v, slow=slow).wave
    for pin in ("LP", "FLM", "FR", "DISPOFF_N"):
        assert [time // US for time, _ in edges(wave, pin)] == [
            40005, 60000 if hold else 40011], pin
    assert not edges(wave, "XCK")


@widths
@straps
@extremes
def test_chip_select_ends_a_transfer_cut_at_any_bit(width, hold, slow):
    host, ends = awake_host(), []
    for flag in (0, 1):
        for length in range(width + 1):
            cut = slots(width, (flag, 0b0011))[:length]
            host.transfer(slots(width, (0, 0b1100), (0, 0b1100)) + cut, 28e6)
            host.now += 100 * NS
            ends.append(int(host.now))
    wave = simulate("bridge", host.script(), width=width, hold=hold, slow=slow).wave
    left = mask("FR", "DISPOFF_N") if hold else 0
    assert {levels_at(wave, end) & CONTROL for end in ends} == {left}
    assert not edges(wave, "XCK") + edges(wave, "LP") + edges(wave, "FLM")
    assert len(edges(wave, "DISPOFF_N")) == (1 if hold else 2 * len(ends))


@straps
@extremes
def test_traffic_for_another_device_moves_no_clock_or_control_line(hold, slow):
    host = awake_host()
    host.transfer(slots(4, (0, 0b1100), (0, 0b1100)), 28e6)
    host.now += 100 * NS
    quiet_from = int(host.now)
    host.clock(bits_of(random.Random(1).randbytes(64)), 28e6)
    wave = simulate("bridge", host.script(), hold=hold, slow=slow).wave
    assert {levels & ~15 for time, levels in wave if time > quiet_from} == {
        mask("FR", "DISPOFF_N") if hold else 0}
