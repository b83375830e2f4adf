# SPDX-License-Identifier: GPL-2.0-or-later
"""Through the TFT netlists, the driver's output gives the right picture and no violation."""
import pytest

from harness.circuits.circuit import NS
from harness.circuits.tft_rig import FASTEST, HZ, SLOWEST, Run, assert_same_edges, clocked, extremes


def over_spi(folder, frames=1):
    return Run(folder, "spi", 1, 2, frames, 200)


@extremes
def test_the_bridge(tmp_path, slow):
    run = over_spi(tmp_path)
    wave = run.play_spi(slow)
    assert_same_edges("tft-bridge", wave, run.ideal, NS)
    run.assert_shows_the_picture(wave)


@extremes
def test_the_latches(tmp_path, slow):
    run = Run(tmp_path, "pru", 2, 4, 2, 200)
    wave = run.play_r30(slow)
    assert_same_edges("tft-latches", wave, run.ideal, NS)
    run.assert_shows_the_picture(wave)


def test_gaps_between_words(tmp_path):
    """A BeagleBone's gaps, which fall at every fourth byte of a slot in turn."""
    run = over_spi(tmp_path)
    run.assert_shows_the_picture(run.play_spi(
        SLOWEST, lambda host, number, bits: host.transfer(bits, HZ, 32, 320 * NS)))


def cut(host, before, after):
    host.clock(before, HZ)


def glitch(host, before, after):
    """A pulse of 5 ns."""
    host.clock(before, HZ)
    host.clock(after[0], 100e6)
    host.clock(after, HZ)


@pytest.mark.parametrize("fault, slow", [(cut, SLOWEST), (glitch, FASTEST)])
def test_the_frame_after_a_fault_is_right(tmp_path, fault, slow):
    run = over_spi(tmp_path, 2)
    spoilt, right = [number for number, line in enumerate(run.log) if len(line[2]) > 1000][-2:]

    def send(host, number, bits):
        where = len(bits) // 2 + 3
        host.select(True)
        if number == spoilt:
            fault(host, bits[:where], bits[where:])
        else:
            host.clock(bits, HZ)
        host.now += 1e12 / HZ
        host.select(False)

    wave = run.play_spi(slow, send)
    for number, same in ((spoilt, False), (right, True)):
        assert (clocked(wave, run.starts[number]) ==
                clocked(run.ideal, int(run.log[number][0]) * NS)) == same

    violations, glass = run.show(wave)
    run.assert_is_the_picture(glass)
    assert violations == run.show([step for step in wave if step[0] < run.starts[right]])[0]
