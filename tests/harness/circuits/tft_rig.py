# SPDX-License-Identifier: GPL-2.0-or-later
"""What the tests of the two TFT circuits share."""
import numpy as np
import pytest
from PIL import Image

from harness import sim
from harness.circuits.circuit import (NS, US, Host, assert_follows, bits_of, merge, read_vcd,
                                      simulate, write_pins)
from harness.panels import dts

DATA = [f"{port}{bit}" for port in ("XA", "YA", "ZA", "XB", "YB", "ZB") for bit in range(8)]
PINS = {name: bit for bit, name in enumerate(
    DATA + "POLA POLB SPOI STV CK LS CPV REV OE VDD_EN VLCD_EN VGL_EN VGH_EN".split())}
FASTEST, SLOWEST = 0, 0xfff
HZ = 32_000_000
# How late a pin may be: the slowest way from SCLK to OE, and from the address to OE.
SKEW = {"tft-bridge": 26 * NS, "tft-latches": 22 * NS}

extremes = pytest.mark.parametrize("slow", [FASTEST, SLOWEST], ids=["fastest", "slowest"])


def mask(*pins):
    return sum(1 << PINS[pin] for pin in pins)


def clocked(wave, start):
    """What the chips read at each rise of CK after start."""
    return [before for (_, before), (time, after) in zip(wave, wave[1:])
            if after & ~before & mask("CK") and time > start]


def assert_same_edges(board, wave, ideal, rounding=0):
    """The first 57 bits are compared, and a failure names them as on STN glass."""
    assert_follows([(time + rounding, levels) for time, levels in wave], ideal, 52,
                   SKEW[board] + 2 * rounding)


SUPPLIES = mask("VDD_EN", "VLCD_EN", "VGL_EN", "VGH_EN")
POWER, SWITCH, TRANSFER = range(3)


class Recording:
    """The files that a trace has left in a folder, ready to be played into a netlist."""

    def __init__(self, folder):
        self.folder, self.panel = folder, folder / "panel.dts"
        self.picture = np.asarray(Image.open(folder / "picture-0.png"))
        self.ideal = read_vcd(folder / "trace.vcd", PINS)
        self.log = [line.split() for line in (folder / "host.txt").read_text().splitlines()]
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


class Run(Recording):
    """What the driver sends for some lit frames of a random picture."""

    def __init__(self, folder, bus, chips, rows, frames, refresh_hz):
        picture = np.random.default_rng(0).integers(0, 256, (rows, 128 * chips, 3), np.uint8)
        options = ["--spi-hz", HZ, "--spi-bytes"] if bus == "spi" else ["--r30"]
        sim.trace(folder, dts.tft(chips, rows, bus, refresh_hz=refresh_hz), picture, frames,
                  *options, folder / "host.txt")
        super().__init__(folder)
