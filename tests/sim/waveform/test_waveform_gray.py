# SPDX-License-Identifier: GPL-2.0-or-later
"""Gray and colour, as the virtual panel's glass shows them."""
import numpy as np
import pytest

from harness import sim
from harness.panels import dts, pins
from harness.panels.dts import chain, chip, common, segment

LEVELS = [2, 4, 8, 16, 32, 64]
RAMP = np.tile(np.arange(256, dtype=np.uint8), (64, 1))


def light(srgb):
    value = np.asarray(srgb) / 255
    return np.where(value <= 0.04045, value / 12.92, ((value + 0.055) / 1.055) ** 2.4)


def ramp_panel(bus, levels, **values):
    return dts.panel([chain(segment(256))], [chain(common(64))], bus, gray_levels=levels, **values)


def shown(folder, panel, picture, *args):
    vcd = sim.trace(folder, panel, picture, None, *args)
    return sim.glass(folder, panel, vcd).astype(int)


@pytest.mark.parametrize("negative", [False, True])
@pytest.mark.parametrize("levels", LEVELS)
def test_ramp_follows_srgb(tmp_path, bus, levels, negative):
    glass = shown(tmp_path, ramp_panel(bus, levels, negative=negative), RAMP)
    row = glass[0]
    assert abs(glass - row).max() <= 1 and (np.diff(row) >= 0).all()
    assert (row[0], row[-1]) == (0, 255)
    # Each value gets the nearest shade that the glass has, to within a few codes. Where
    # levels crowd near white, each keeps a value of its own, which costs a little more.
    nearest = abs(np.unique(row)[:, None] - RAMP[0]).min(0)
    assert (abs(row - RAMP[0]) <= nearest + np.where(RAMP[0] < 200, 4, 8)).all()
    if levels == 64:
        assert abs(row - RAMP[0])[48:].max() <= 8


@pytest.mark.parametrize("negative", [False, True])
@pytest.mark.parametrize("levels", LEVELS)
def test_every_level_is_used_and_the_ends_are_still(tmp_path, bus, levels, negative):
    # Fast enough that no frame is shown twice, but on DPI, where all are.
    times = 2 if bus == "dpi" else 1
    panel = ramp_panel(bus, levels, negative=negative, refresh_hz=200)
    vcd = sim.trace(tmp_path, panel, RAMP, times * (levels - 1))
    driven = sum(np.array([value >> bit & 1 for value in frame[9].data for bit in (3, 2, 1, 0)])
                 for frame in pins.frames(vcd)[::times][:levels - 1])
    brightness = driven if negative else levels - 1 - driven
    assert (np.diff(brightness) >= 0).all() and set(brightness) == set(range(levels))


@pytest.mark.parametrize("negative", [False, True])
def test_blank_lines_do_not_shift_the_tones(tmp_path, negative):
    row = shown(tmp_path, ramp_panel("gpio", 64, negative=negative, blank_lines=30), RAMP)[0]
    assert abs(row - RAMP[0])[48:].max() <= 8


def test_console_gray_is_white_at_two_levels(tmp_path):
    assert shown(tmp_path, ramp_panel("spi", 2), RAMP)[0, 0xaa] == 255


@pytest.mark.parametrize("levels", [2, 4, 16])
def test_dither_fills_in_between_levels(tmp_path, levels):
    bands = RAMP // 16 * 17
    glass = shown(tmp_path, ramp_panel("spi", levels), bands, "--dither")
    means = light(glass).reshape(64, 16, 16).mean((0, 2))
    assert abs(means - light(bands[0, ::16])).max() < 0.015
    assert (glass[:, :16] == 0).all() and (glass[:, -16:] == 255).all()


@pytest.mark.parametrize("order, pin", [("rgb", 7), ("bgr", 5)])
def test_red_of_the_first_pixel(tmp_path, bus, order, pin):
    """Kyocera's colour modules carry it on D7, and eight pixels take three clocks."""
    panel = dts.panel([chain(segment(48), data_lines=list(range(8)))], [chain(common(8))], bus,
                      subpixels=order, negative=True)
    picture = np.zeros((8, 16, 3))
    picture[0, [0, 8], 0] = 255
    line = pins.frames(sim.trace(tmp_path, panel, picture, 1))[0][0]
    assert line.data == [1 << pin, 0, 0] * 2


@pytest.mark.parametrize("order", ["rgb", "bgr"])
def test_colours_run_on_across_chips(tmp_path, bus, order):
    """160 outputs end in the middle of a pixel."""
    panel = dts.panel([chain(*[chip("st8016s")] * 3, data_lines=list(range(8)))],
                      [chain(common(64))], bus, subpixels=order, negative=True, gray_levels=32)
    picture = np.random.default_rng(1).integers(64, 256, (64, 160, 3))
    assert abs(shown(tmp_path, panel, picture) - picture).max() <= 10


def worst_dc_mv(folder, panel, pictures, frames):
    vcd = sim.trace(folder, panel, pictures, frames)
    report = sim.succeed("show", folder / "panel.dts", vcd, "-o", folder / "glass.png").stdout
    return float(report.split("worst DC: ")[1].split()[0])


@pytest.mark.parametrize("fr_lines", [None, 0])
def test_no_dc_at_the_pins(tmp_path, bus, fr_lines):
    panel = dts.panel([chain(segment(64))], [chain(common(240))], bus, gray_levels=64,
                      fr_lines=fr_lines)
    grays = np.tile(np.arange(64) * 4, (240, 1))
    assert worst_dc_mv(tmp_path, panel, grays, 270) < 50
    assert worst_dc_mv(tmp_path, panel, [0 * grays, 0 * grays + 255], 160) < 50


@pytest.mark.parametrize("every", [0, 1, 12, 16])
def test_module_made_fr_balances(tmp_path, bus, every):
    panel = dts.panel([chain(segment(16))], [chain(common(96))], bus, module_fr_lines=every,
                      fr_gpios=None)
    stripes = np.tile((np.arange(96) // (every or 96) % 2 * 255)[:, None], (1, 16))
    pulses = len(pins.frames(sim.trace(tmp_path, panel, stripes, 2))[0])
    # Within two periods of the counter, every row has had both polarities equally often.
    assert not every or all(sum((frame * pulses + row) // every % 2 for frame in range(2 * every))
                            == every for row in range(96))
    assert worst_dc_mv(tmp_path, panel, stripes, 150) < 50
