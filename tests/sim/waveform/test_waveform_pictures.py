# SPDX-License-Identifier: GPL-2.0-or-later
"""Pictures go through the driver's code and come out of the virtual panel."""
import numpy as np
import pytest

from harness import sim
from harness.panels import dts, random_panel
from harness.panels.dts import chain, chip, common, segment


def assert_shows(folder, panel, picture, *args, turns=0, frames=4):
    glass = sim.glass(folder, panel, sim.trace(folder, panel, picture, frames, *args))
    assert np.array_equal(glass > 127, np.rot90(picture, -turns) > 127)
    return glass


@pytest.mark.parametrize("seed", range(80))
def test_random_panel(tmp_path, bus, seed):
    panel, width, height, values = random_panel.make(seed, bus)
    turns = (values["rotation"] or 0) // 90
    size = (height, width) if turns % 2 else (width, height)
    assert f"size: {width}x{height} " in sim.check(tmp_path, panel).stdout
    assert_shows(tmp_path, panel, sim.noise(*size, seed, bool(values["subpixels"])), turns=turns)


@pytest.mark.parametrize("make, size", [(dts.qvga, (320, 240)), (dts.vga_dual, (640, 480))])
def test_black_and_white_are_exact(tmp_path, bus, make, size):
    picture = sim.noise(*size)
    assert np.array_equal(assert_shows(tmp_path, make(bus), picture, frames=2), picture)


GRADES = [(model, width, vdd) for model, widths, supplies in [
    ("s6b0796", (4, 8), (2400000, 3000000, 4500000)),
    ("st8016s", (4, 8), (2500000, 3000000, 4500000)),
    ("sed1640", (4,), (2700000, 3000000, 4500000)),
    ("ks0786", (4,), (2700000, 4500000))] for width in widths for vdd in supplies]


@pytest.mark.parametrize("model, width, vdd", GRADES)
def test_every_grade_flat_out(tmp_path, bus, model, width, vdd):
    """GPIO writes of 1 ns, and an aim that the bridge's top clock cannot meet."""
    rows = chip(model) if model in ("s6b0796", "st8016s") else common(240)
    panel = dts.panel([chain(*[chip(model)] * 4, data_lines=list(range(width)))], [chain(rows)],
                      bus, vdd_microvolt=vdd, refresh_hz=1000)
    picture = sim.noise(4 * random_panel.OUTPUTS[model], 160 if model == "st8016s" else 240)
    assert_shows(tmp_path, panel, picture, "--gpio-ns", 1, frames=1)


@pytest.mark.parametrize("seed", range(30))
def test_random_panel_through_gpio_registers(tmp_path, seed):
    panel, width, height, values = random_panel.make(seed, "gpio")
    turns = (values["rotation"] or 0) // 90
    picture = sim.noise(*((height, width) if turns % 2 else (width, height)), seed,
                        bool(values["subpixels"]))
    assert_shows(tmp_path, panel, picture, "--board", ["pi4", "pi0", "bbb"][seed % 3], turns=turns)


def test_slow_generic_chips(tmp_path, bus):
    columns = segment(32, period_ns=3000, width_ns=900, setup_ns=1100, hold_ns=700, latch_ns=9000)
    rows = common(16, period_ns=100000, width_ns=20000, setup_ns=25000, hold_ns=12000)
    panel = dts.panel([chain(columns)], [chain(rows)], bus, refresh_hz=1000)
    assert_shows(tmp_path, panel, sim.noise(32, 16))


def test_four_serial_quadrants(tmp_path, bus):
    quadrants = [chain(segment(240), data_lines=[line], scan=line % 2) for line in range(4)]
    panel = dts.panel(quadrants, [chain(common(64)), chain(common(64))], bus)
    assert_shows(tmp_path, panel, sim.noise(480, 128))


def test_bridge_wider_than_the_panel(tmp_path):
    assert_shows(tmp_path, dts.qvga(bridge_width=8), sim.noise(320, 240), frames=1)


def test_invert(tmp_path, bus):
    panel, picture = dts.panel([chain(segment(32))], [chain(common(16))], bus), sim.noise(32, 16)
    glass = sim.glass(tmp_path, panel, sim.trace(tmp_path, panel, picture, 2, "--invert"))
    assert np.array_equal(glass, 255 - picture)


def test_4096_columns_1024_rows_64_chips(tmp_path):
    halves = [chain(*[segment(256)] * 16, scan=scan, data_lines=[8 * scan + i for i in range(8)])
              for scan in range(2)]
    panel = dts.panel(halves, [chain(*[common(32)] * 16)] * 2, "gpio", min_refresh_hz=1)
    picture = np.kron(sim.noise(128, 1024), np.ones((1, 32), np.uint8))
    assert_shows(tmp_path, panel, picture, "--gpio-ns", 1, frames=2)
