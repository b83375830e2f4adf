# SPDX-License-Identifier: GPL-2.0-or-later
"""What only the PRU does. Every trace here is the built firmware in the interpreter."""
import re

import numpy as np
import pytest

from harness import sim
from harness.panels import dts, pins
from harness.panels.dts import chain, chip, common, segment

WIDE = dts.panel([chain(*[chip("s6b0796")] * 8, data_lines=list(range(8)))],
                 [chain(chip("s6b0796"))], "pru", refresh_hz=270)


def small(**values):
    return dts.panel([chain(segment(32))], [chain(common(24))], "pru", **values)


def line_times(vcd):
    return np.diff([line.time_ns for frame in pins.frames(vcd) for line in frame])


def traced(folder, panel, picture, frames, *args):
    """The trace, and what the firmware counted: late lines and dropped frames."""
    sim.trace(folder, panel, picture, 1)
    result = sim.succeed("trace", folder / "panel.dts", folder / "picture-0.png", "--frames",
                         frames, "-o", folder / "trace.vcd", *args)
    return folder / "trace.vcd", [int(n) for n in re.findall(r"\d+", result.stderr)] or [0, 0]


@pytest.mark.parametrize("ddr", [["--ddr-ns", 2000], ["--ddr-ns", 5, "--ddr-max-ns", 2000]])
@pytest.mark.parametrize("make, size", [(dts.qvga, (320, 240)), (dts.vga_dual, (640, 480))])
def test_lines_are_equal_whatever_ddr_takes(tmp_path, make, size, ddr):
    vcd, counted = traced(tmp_path, make("pru", gray_levels=64), sim.noise(*size), 3, *ddr)
    # A 70th of a second over 240 lines is 11904.8 cycles.
    assert set(line_times(vcd)) == {11904 * 5} and counted == [0, 0]


def test_1920_columns_at_270_hz(tmp_path):
    picture = sim.noise(1920, 240)
    vcd = sim.trace(tmp_path, WIDE, picture, 2)
    (line_ns,) = set(line_times(vcd))
    assert 1e9 / 240 / line_ns >= 270
    assert np.median(np.diff(pins.edges(vcd, "XCK", 0))) == 50
    assert np.array_equal(sim.glass(tmp_path, WIDE, vcd), picture)


@pytest.mark.parametrize("panel, size", [(WIDE, (1920, 240)), (small(refresh_hz=1000), (32, 24)),
                                         (dts.qvga("pru", refresh_hz=1000), (320, 240))])
def test_check_says_what_ddr_may_take(tmp_path, panel, size):
    allowed = int(re.search(r"take up to (\d+) ns", sim.check(tmp_path, panel).stdout).group(1))
    pictures = sim.noise(*size)
    assert traced(tmp_path, panel, pictures, 3, "--ddr-ns", allowed)[1] == [0, 0]
    assert traced(tmp_path, panel, pictures, 3, "--ddr-ns", allowed + 300)[1][0] > 0


@pytest.mark.parametrize("model, width, vdd, limit_ns", [
    ("s6b0796", 4, 5000000, 50), ("s6b0796", 8, 3300000, 66), ("s6b0796", 4, 2400000, 82),
    ("st8016s", 8, 5000000, 66), ("st8016s", 4, 3300000, 82), ("st8016s", 4, 2500000, 125),
    ("sed1640", 4, 5000000, 100), ("sed1640", 4, 3000000, 133), ("sed1640", 4, 2700000, 153),
    ("ks0786", 4, 5000000, 125), ("ks0786", 4, 2700000, 154)])
def test_xck_within_a_tenth_of_the_limit(tmp_path, model, width, vdd, limit_ns):
    panel = dts.panel([chain(*[chip(model)] * 4, data_lines=list(range(width)))],
                      [chain(common(240))], "pru", vdd_microvolt=vdd, refresh_hz=1000)
    columns = int(re.search(r"size: (\d+)", sim.check(tmp_path, panel).stdout).group(1))
    falls = pins.edges(sim.trace(tmp_path, panel, sim.noise(columns, 240), 1), "XCK", 0)
    periods = np.diff(falls[:columns // width])
    assert limit_ns <= periods.min() and periods.max() <= 1.1 * limit_ns


def test_a_late_read_stretches_one_line_and_is_counted(tmp_path):
    panel = small(refresh_hz=1000)
    vcd, (late, dropped) = traced(tmp_path, panel, sim.noise(32, 24), 40, "--ddr-max-ns", 45000)
    times = line_times(vcd)
    assert times.min() >= 41665 - 50 and 0 < (times > 41665).sum() <= late and not dropped
    sim.glass(tmp_path, panel, vcd)


def test_a_very_late_read_blanks_the_frame(tmp_path):
    panel = small(refresh_hz=1000)
    vcd, (late, dropped) = traced(tmp_path, panel, sim.noise(32, 24), 6, "--ddr-ns", 3000000)
    assert late >= 6 * 24 and dropped == 6
    assert not any(line.lit for line in pins.lines(vcd))
    assert "violations: 0" in sim.succeed("show", tmp_path / "panel.dts", vcd, "-o",
                                          tmp_path / "glass.png").stdout


@pytest.mark.parametrize("levels, every, pictures, hz", [
    (2, 0, 1, 1000), (16, 5, 1, 1000), (64, 7, 1, 1000), (8, 24, 2, 1000), (32, 3, 3, 1000),
    (2, 5, 2, 40), (64, 7, 1, 70), (32, 3, 3, 70)])
def test_the_firmware_makes_the_fr_of_the_other_transports(tmp_path, levels, every, pictures, hz):
    """So the DC figures hold for it too. The slow ones have no drift, or show frames twice."""
    shown = [sim.noise(32, 24, seed) for seed in range(pictures)]
    shown = shown if pictures < 3 else [shown[0]] * 3 + [shown[1]] * 2 + [shown[2]]

    def sequence(bus):
        panel = dts.panel([chain(segment(32))], [chain(common(24))], bus, gray_levels=levels,
                          fr_lines=every, refresh_hz=hz)
        frames = pins.frames(sim.trace(tmp_path, panel, shown, 140))
        return ([[line.fr ^ frames[0][0].fr for line in frame[:24]] for frame in frames],
                [[line.data for line in frame[:24]] for frame in frames])

    assert sequence("pru") == sequence("gpio")


def test_pru0_with_its_own_pins(tmp_path):
    panel = small(**{"ti,prus": "<&pru0>"}, pru_data_pins=[14, 2, 15, 0], pru_xck_pin=1,
                  pru_lp_pin=7, pru_flm_pin=3, pru_fr_pin=5, pru_dispoff_pin=4)
    picture = sim.noise(32, 24)
    assert np.array_equal(sim.glass(tmp_path, panel, sim.trace(tmp_path, panel, picture, 2)),
                          picture)


def test_it_parks_every_pin(tmp_path):
    last = {}
    for _, batch in pins.changes(sim.trace(tmp_path, small(), np.zeros((24, 32)), 3)):
        last.update(batch)
    assert not any(last.values())


@pytest.mark.parametrize("values, message", [
    ({"ti,prus": "<&pru0>"}, "segcom,pru-dispoff-pin: bit 8 of R30 is on no pin"),
    ({"pru_xck_pin": 14}, "segcom,pru-xck-pin: bit 14 of R30 is on no pin"),
    ({"ti,prus": None, "pru_xck_pin": 14}, "segcom,pru-xck-pin: bit 14"),
    ({"pru_data_pins": [0, 1, 2, 40]}, "segcom,pru-data-pins: bit 40"),
    ({"pru_data_pins": [0, 1, 2]}, "segcom,pru-data-pins: has 3 pins"),
    ({"pru_lp_pin": 2}, "segcom,pru-lp-pin: bit 2 of R30 is used twice")])
def test_pins_that_the_board_lacks(tmp_path, values, message):
    result = sim.check(tmp_path, small(**values))
    assert result.returncode == 1 and message in result.stderr
