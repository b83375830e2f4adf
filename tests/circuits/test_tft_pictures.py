# SPDX-License-Identifier: GPL-2.0-or-later
"""Through the TFT netlists, the driver's output gives the right picture and no violation."""
import numpy as np
import pytest
from PIL import Image

from harness import sim
from harness.circuits.circuit import NS, US, Host, bits_of, merge, read_vcd, simulate, write_pins
from harness.circuits.tft_rig import (FASTEST, HZ, PINS, SLOWEST, assert_same_edges, clocked,
                                      extremes, mask)
from harness.panels import dts

SUPPLIES = mask("VDD_EN", "VLCD_EN", "VGL_EN", "VGH_EN")
POWER, SWITCH, TRANSFER = range(3)


class Run:
    """What the driver sends for some lit frames of a random picture."""

    def __init__(self, folder, bus, chips, rows, frames, refresh_hz):
        self.folder = folder
        self.panel = sim.panel_file(folder, dts.tft(chips, rows, bus, refresh_hz=refresh_hz))
        self.picture = np.random.default_rng(0).integers(0, 256, (rows, 128 * chips, 3), np.uint8)
        log = folder / "host.txt"
        options = ["--spi-hz", HZ, "--spi-bytes"] if bus == "spi" else ["--r30"]
        vcd = sim.trace(folder, self.panel, self.picture, frames, *options, log)
        self.ideal = read_vcd(vcd, PINS)
        self.log = [line.split() for line in log.read_text().splitlines()]
        self.switches = [(time, levels & SUPPLIES)
                         for (_, before), (time, levels) in zip(self.ideal, self.ideal[1:])
                         if (before ^ levels) & SUPPLIES]
        # VDD takes time to rise and fall: as in the trace, the circuit works only well within it.
        self.power = [(self.switches[0][0] + US, 1), (self.switches[-1][0] - US, 0)]

    def play_spi(self, slow, send=lambda host, number, bits: host.transfer(bits, HZ)):
        """Whatever follows a transfer is as late as send() has made that one."""
        host, late, supplies, self.starts = Host(), 0, [], []
        for time, kind, what in sorted([
                *((time, POWER, on) for time, on in self.power),
                *((time, SWITCH, levels) for time, levels in self.switches),
                *((int(line[0]) * NS, TRANSFER, number) for number, line in enumerate(self.log))]):
            host.now = time + late
            if kind == POWER:
                host.vdd(what)
            elif kind == SWITCH:
                supplies.append((int(host.now), what))
            else:
                bits = bits_of(bytes.fromhex(self.log[what][2]))
                self.starts.append(int(host.now))
                send(host, what, bits)
                late = int(host.now - time - (len(bits) + 1) * 1e12 / HZ)
        return self.play("tft-bridge", host.script(), slow, supplies)

    def play_r30(self, slow):
        writes = [(int(time) * NS, int(value, 16)) for time, value in self.log]
        power = [(time, on << 32) for time, on in self.power]
        script = "".join(f"{time} {both >> 32} {both & 0x7ff:x}\n"
                         for time, both in merge(writes, power))
        return self.play("tft-latches", script, slow, self.switches)

    def play(self, board, script, slow, supplies):
        result = simulate(board, script, junk=0, slow=slow)
        self.broken = result.broken()
        return merge(result.wave, supplies)

    def show(self, wave):
        """The virtual panel's violations, each with its count, and the glass."""
        vcd = write_pins(self.folder / "netlist.vcd", wave, PINS)
        result = sim.run("show", self.panel, vcd, "--raw", "-o", self.folder / "glass.png")
        violations = sim.violation_lines(result.stdout)
        assert result.returncode == bool(violations), result.stderr
        return violations, np.asarray(Image.open(self.folder / "glass.png"))

    def assert_shows_the_picture(self, wave):
        violations, glass = self.show(wave)
        assert not self.broken and not violations
        self.assert_is_the_picture(glass)

    def assert_is_the_picture(self, glass):
        assert np.array_equal(glass, self.picture)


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
