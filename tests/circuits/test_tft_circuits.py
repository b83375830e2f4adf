# SPDX-License-Identifier: GPL-2.0-or-later
"""The TFT netlists against the wire format, their parts' limits and the C models."""
import random
import subprocess

import pytest

from harness.circuits.circuit import MS, NS, US, Host, Result, bits_of, levels_at, simulate
from harness.circuits.tft_rig import (FASTEST, HZ, SLOWEST, assert_same_edges, clocked, extremes,
                                      mask)
from harness.paths import BUILD

AWAKE = 20 * MS
CK, OE = mask("CK"), mask("OE")
CONTROL = ("POLA", "POLB", "SPOI", "STV", "LS", "CPV", "REV")
ADDRESSES = (0, 1, 3, 2, 6, 7, 5, 4, 0)
# Neighbours in the chain against each other, and U9 to U12 each against the rest.
MIXES = [FASTEST, SLOWEST, 0x555, 0xaaa, *(SLOWEST ^ 1 << n for n in range(8, 12))]
ONE_BIT_SLOTS = [(1 << bit).to_bytes(7, "little") for bit in range(56)]
ONE_BIT_PINS = [*(1 << bit | OE for bit in range(48)), *(mask(pin) | OE for pin in CONTROL), 0]


def c_model(lines, rest):
    return [(US, rest), *Result.parse(subprocess.run(
        [BUILD / "tests/tft-model"], input=lines, text=True, stdout=subprocess.PIPE,
        check=True).stdout).wave]


def awake_host():
    host = Host(now=US)
    host.vdd(1)
    host.now = AWAKE
    return host


def spi_noise(hz, lengths):
    generator, host, lines = random.Random(1), awake_host(), ""
    for length in lengths:
        data = generator.randbytes(length)
        lines += f"{int(host.now)} {hz} {data.hex()}\n"
        host.transfer(bits_of(data), hz)
        host.now += 100 * NS
    return host.script(), c_model(lines, OE)


def r30_writes(slots, step=10 * NS):
    values = [address << 8 | byte for slot in slots for phase, byte in enumerate(slot + b"\0")
              for address in ADDRESSES[phase:phase + 2]]
    return [(AWAKE + number * step, value) for number, value in enumerate(values)]


def latch_script(writes):
    return f"{US} 1 0\n" + "".join(f"{time} 1 {value:x}\n" for time, value in writes)


def latch_noise(step=10 * NS):
    generator = random.Random(2)
    writes = r30_writes([generator.randbytes(7) for _ in range(20)], step)
    return latch_script(writes), c_model(
        "".join(f"{time} 0 {value:04x}\n" for time, value in writes), OE | CK)


def least_margins(board, script, ideal=None, corners=MIXES, **parameters):
    """By kind of limit, whichever package comes nearest to it."""
    least = {}
    for slow in corners:
        result = simulate(board, script, junk=0, slow=slow, **parameters)
        if ideal:
            assert_same_edges(board, result.wave, ideal)
        for name, ns in result.margins.items():
            kind = name.partition(".")[2]
            least[kind] = min(ns, least.get(kind, ns))
    return least


def test_each_bit_over_spi_reaches_its_pin():
    host = awake_host()
    host.transfer(bits_of(b"".join(ONE_BIT_SLOTS) + bytes(7)), HZ)
    assert clocked(simulate("tft-bridge", host.script()).wave, AWAKE) == ONE_BIT_PINS


def test_each_bit_from_the_pru_reaches_its_pin():
    wave = simulate("tft-latches", latch_script(r30_writes(ONE_BIT_SLOTS))).wave
    assert clocked(wave, AWAKE) == ONE_BIT_PINS


@extremes
def test_the_bridge_is_its_c_model_wherever_a_transfer_ends(slow):
    assert min(least_margins("tft-bridge", *spi_noise(HZ, range(6, 22)), [slow]).values()) > 0


def test_the_margins_of_the_bridge():
    least = least_margins("tft-bridge", *spi_noise(HZ, [22]))
    assert min(least.values()) > 0, least

    # The table in Documentation/tft-hardware.md, worked out from the figures in parts.v.
    period, link = 1e9 / HZ, 2.2 * 5
    worked_out = {
        "SER.setup": period - 7.7 - 1.45 * link - 2.5,
        "SER.hold": 1 + 0.1 * link - 1.5,
        "latch_to_shift": period / 2 - 4.3 - 5.2,
        "first.D.setup": period / 2 + 1 - 7.3 - 3,
        "ENABLE.setup": period - 7.3 - 2 - 6,
        "LOAD.hold": 1.5 - 0.5,
    }
    assert {name: least[name] for name in worked_out} == pytest.approx(worked_out, abs=0.1)


@pytest.mark.parametrize("mhz, duty_percent, works", [(32, 40, True), (32, 60, True),
                                                      (38, 50, True), (39, 50, False)])
def test_where_the_bridge_gives_out(mhz, duty_percent, works):
    least = least_margins("tft-bridge", spi_noise(mhz * 10**6, [22])[0],
                          corners=[SLOWEST, 0x7ff], duty_percent=duty_percent)
    assert (min(least.values()) > 0) == works, least


def test_the_margins_of_the_latches():
    least = least_margins("tft-latches", *latch_noise(), [FASTEST, SLOWEST, 1 << 7, 1 << 8])
    assert min(least.values()) > 0, least
    assert least["all.D.setup"] == pytest.approx(10 + 1 - 5.1 - 2, abs=0.01)
    assert least["all.D.hold"] == pytest.approx(10 + 1 - 6.7 - 1.5, abs=0.01)


def test_writes_one_pru_cycle_apart_would_be_too_fast():
    least = least_margins("tft-latches", latch_noise(5 * NS)[0], corners=[1 << 7, 1 << 8])
    assert least["all.D.setup"] < 0


@extremes
def test_the_bridge_wakes_closed_and_other_traffic_moves_nothing(slow):
    """Every register wakes up with ones, OPEN among them."""
    host = awake_host()
    host.clock(bits_of(random.Random(3).randbytes(20)), HZ)
    host.now += 20 * NS
    host.transfer(bits_of(bytes(7)), HZ)
    wave = simulate("tft-bridge", host.script(), slow=slow).wave
    assert {levels & (OE | CK) for time, levels in wave if time > US + 30 * NS} == {OE}
    assert [levels for time, levels in wave if time > AWAKE] == [OE]


@extremes
def test_the_latches_wake_closed(slow):
    script = f"{US} 1 0\n{AWAKE} 1 0\n"
    wave = simulate("tft-latches", script, slow=slow).wave
    assert wave[-1][0] < US + 30 * NS
    assert wave[-1][1] & mask(*CONTROL, "OE", "CK") == OE | CK


@extremes
def test_chip_select_closes_the_gates_after_a_cut_at_any_bit(slow):
    host, moments = awake_host(), []
    for length in range(1, 57):
        host.transfer("1" * (56 + length), HZ)
        moments.append(int(host.now))
        host.now += 100 * NS
    host.transfer(bits_of(ONE_BIT_SLOTS[0] + bytes(7)), HZ)
    wave = simulate("tft-bridge", host.script(), slow=slow).wave
    assert {levels_at(wave, end - NS) & OE for end in moments} == {0}
    assert {levels_at(wave, end + 20 * NS) & (OE | CK) for end in moments} == {OE}
    after = [step for step in wave if step[0] > moments[-1] + 20 * NS]
    assert clocked(after, AWAKE) == [ONE_BIT_PINS[0]] and all(levels & OE for _, levels in after)
