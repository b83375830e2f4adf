# SPDX-License-Identifier: GPL-2.0-or-later
"""Through the netlist, the DPI port's pins give the right picture and no violation."""
import numpy as np
import pytest

from harness import sim
from harness.circuits.circuit import (NS, assert_follows, edges, mask, merge, read_vcd, simulate,
                                      write_vcd)
from harness.panels import dts
from harness.panels.dts import chain, chip, common, segment

BESIDE_THE_PORT = mask("DISPOFF_N", "VDD_EN", "VLCD_EN")
# The longest delay of any part, and the trace's rounding to 1 ns.
DELAY = 11 * NS
# All fast or all slow; the data later than the clock, and earlier.
corners = pytest.mark.parametrize("slow", [0b0000, 0b1111, 0b0011, 0b1100])


def sixteen_lines(column_chip, **values):
    halves = [chain(column_chip, scan=scan, data_lines=[8 * scan + line for line in range(8)])
              for scan in range(2)]
    return dts.panel(halves, [chain(common(100))] * 2, "dpi", gray_levels=2, refresh_hz=1000,
                     **values)


# Each runs as fast as its chips allow.
PANELS = {
    "s6b0796": (sixteen_lines(chip("s6b0796")), (240, 200), 16),
    "generic": (sixteen_lines(segment(240, period_ns=40, width_ns=4, setup_ns=4, hold_ns=4,
                                      latch_ns=4)), (240, 200), 16),
    "sed1640": (dts.panel([chain(*[chip("sed1640")] * 4)], [chain(common(100))], "dpi",
                          gray_levels=2, refresh_hz=1000), (320, 100), 4),
}


class Run:
    def __init__(self, folder, panel, size, width):
        self.folder, self.panel, self.width, self.picture = folder, panel, width, sim.noise(*size)
        self.ideal = read_vcd(sim.trace(folder, panel, self.picture, 2,
                                        "--dpi-pins", folder / "port.txt"))
        port = [(int(time) * NS, int(pins, 16)) for time, pins in
                map(str.split, (folder / "port.txt").read_text().splitlines())]
        self.host = merge(port, [(time, pins & BESIDE_THE_PORT) for time, pins in self.ideal])

    def play(self, junk=0, **parameters):
        script = "".join(f"{time} {pins:x}\n" for time, pins in self.host)
        result = simulate("dpi-buffers", script, junk, **parameters)
        assert result.margins and not result.broken()
        return result.wave

    def assert_shows_the_picture(self, wave):
        vcd = write_vcd(self.folder / "circuit.vcd", wave, self.width)
        assert np.array_equal(sim.glass(self.folder, self.panel, vcd) > 127, self.picture > 127)


@corners
@pytest.mark.parametrize("name", PANELS)
def test_pictures(tmp_path, name, slow):
    run = Run(tmp_path, *PANELS[name])
    wave = run.play(slow=slow)
    assert_follows(wave, run.ideal, run.width, DELAY)
    run.assert_shows_the_picture(wave)


def test_a_3v3_panel(tmp_path):
    run = Run(tmp_path, sixteen_lines(chip("s6b0796"), vdd_microvolt=3300000), (240, 200), 16)
    run.assert_shows_the_picture(run.play(slow=0b0011, at_5v=False))


def test_a_flip_flop_that_wakes_up_set_is_cleared_before_vlcd(tmp_path):
    run = Run(tmp_path, *PANELS["sed1640"])
    wave = run.play(junk=1)
    (rise, _), (fall, _) = edges(wave, "FR")[:2]
    assert rise < edges(wave, "LP")[0][0] < fall < edges(wave, "VLCD_EN")[0][0]
    run.assert_shows_the_picture(wave)
