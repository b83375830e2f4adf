# SPDX-License-Identifier: GPL-2.0-or-later
"""Takes the driver's bytes through the netlist, and its pins to the virtual panel."""
import re

import numpy as np
import pytest
from PIL import Image

from harness import sim
from harness.circuits.circuit import (NS, Host, assert_follows, bits_of, mask, merge, read_vcd,
                                      simulate, write_vcd)
from harness.panels import dts
from harness.panels.dts import chain, chip, common, segment

FASTEST, SLOWEST = 0b00000, 0b11111
SKEW = 32 * NS
UPPER_LINES = [4, 5, 6, 7]

extremes = pytest.mark.parametrize("slow", [FASTEST, SLOWEST], ids=["fastest", "slowest"])


def single(column_chip, row_chip=common(16)):
    return dts.panel([chain(column_chip, column_chip)], [chain(row_chip)], gray_levels=2)


def dual(column_chip, row_chip=common(16), chained=None, **values):
    return dts.panel([chain(column_chip), chain(column_chip, data_lines=UPPER_LINES, scan=1)],
                     [chain(row_chip), chain(row_chip, chained_scan=chained)], gray_levels=2,
                     **values)


class Recording:
    """The files that a trace has left in a folder, ready to be played into the netlist."""

    def __init__(self, folder, width, hold):
        self.folder, self.panel = folder, folder / "panel.dts"
        self.width, self.hold = width, hold
        self.picture = np.asarray(Image.open(folder / "picture-0.png"))
        self.ideal = read_vcd(folder / "trace.vcd")
        log = folder / "host.txt"
        self.transfers = [(int(start) * NS, int(rate), bits_of(bytes.fromhex(data)))
                          for start, rate, data in map(str.split, log.read_text().splitlines())]

    def play(self, send=None, **parameters):
        """send(host, number, bits, hz) may send a transfer its own way; the rest follows on."""
        host, late, supplies, self.starts = Host(), 0, [], []
        switches = [(time, levels & mask("VDD_EN", "VLCD_EN")) for time, levels in self.ideal]
        switches = [now for before, now in zip([(0, 0), *switches], switches)
                    if before[1] != now[1]]
        numbered = [(start, number) for number, (start, _, _) in enumerate(self.transfers)]
        for time, is_transfer, what in sorted([(time, False, what) for time, what in switches] +
                                              [(time, True, what) for time, what in numbered]):
            host.now = time + late
            if not is_transfer:
                supplies.append((int(host.now), what))
                host.vdd(int(bool(what & mask("VDD_EN"))))
                continue
            _, hz, bits = self.transfers[what]
            self.starts.append(int(host.now))
            if send:
                send(host, what, bits, hz)
                late = int(host.now - time - (len(bits) + 1) * 1e12 / hz)
            else:
                host.transfer(bits, hz)

        result = simulate("bridge", host.script(), junk=0, width=self.width, hold=self.hold,
                          **parameters)
        self.broken = result.broken()
        return merge(result.wave, supplies)

    def vcd(self, wave):
        return write_vcd(self.folder / "netlist.vcd", wave, self.width)

    def assert_shows_the_picture(self, wave):
        assert not self.broken
        self.assert_is_the_picture(sim.glass(self.folder, self.panel, self.vcd(wave)))

    def assert_is_the_picture(self, glass):
        assert np.array_equal(glass > 127, self.picture > 127)

    def assert_is_the_c_model(self, wave):
        # The trace has its times in whole ns.
        assert_follows([(time + NS, levels) for time, levels in wave], self.ideal, self.width,
                       SKEW + 2 * NS)


class Run(Recording):
    """What the driver sends for some lit frames of a random picture."""

    def __init__(self, folder, panel, frames, hz=None):
        about = sim.succeed("check", sim.panel_file(folder, panel)).stdout
        picture = sim.noise(*map(int, re.search(r"size: (\d+)x(\d+)", about).groups()))
        width, strap = re.search(r"(\d)-line bridge strapped to (\w+)", about).groups()
        sim.trace(folder, panel, picture, frames, "--spi-bytes", folder / "host.txt",
                  *(["--spi-hz", hz] if hz else []))
        super().__init__(folder, int(width), strap == "hold")


SMALL = {
    "st8016s at 7 MHz": (single(chip("st8016s")), 7_000_000),
    "ks0786 at 10 MHz": (single(chip("ks0786")), 10_000_000),
    "s6b0796 at 25 MHz": (single(chip("s6b0796"), common(8)), 25_000_000),
    "st8016s rows at 10 MHz": (single(segment(4), chip("st8016s")), 10_000_000),
    "8 lines, st8016s rows at 25 MHz": (dual(segment(4), chip("st8016s")), 25_000_000),
    "8 lines, sed1640 at 25 MHz": (dual(chip("sed1640")), 25_000_000),
    "8 lines, ks0786 at 28 MHz": (dual(chip("ks0786")), 28_000_000),
    "8 lines, generic at 28 MHz": (dual(segment(32)), 28_000_000),
    "hold, chained scan": (dual(segment(32), chained=True), None),
    "hold, no dispoff pin": (dual(segment(32), no_dispoff=True), None),
}
