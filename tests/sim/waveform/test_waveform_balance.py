# SPDX-License-Identifier: GPL-2.0-or-later
"""What the driver gives up to keep DC low on slow or small glass, judged over more than 2 s."""
import numpy as np
import pytest

from harness import sim
from harness.panels import dts, pins
from harness.panels.dts import chain, common, segment

GRAYS = np.linspace(120, 250, 64).astype(np.uint8)


def glass(rows, bus, **values):
    return dts.panel([chain(segment(64))], [chain(common(rows))], bus, **values)


def stripes(rows, height):
    return np.tile((np.arange(rows) // height % 2 * 255)[:, None], (1, 64))


def data(frame, rows):
    return [line.data for line in frame[:rows]]


def fr(frame, rows):
    return [line.fr for line in frame[:rows]]


def test_slow_frames_keep_fr_on_the_same_rows(tmp_path, bus):
    """If those drifted, matching stripes would gather 2.7 frames of 32 mV each."""
    panel, picture = glass(240, bus, refresh_hz=25, fr_lines=13), stripes(240, 13)
    assert "FR always flips on the same rows" in sim.check(tmp_path, panel).stdout
    vcd = sim.trace(tmp_path, panel, picture, 88)
    assert np.array_equal(sim.glass(tmp_path, panel, vcd) > 127, picture > 127)
    assert len({tuple(fr(frame, 240)) for frame in pins.frames(vcd)}) == 2


@pytest.mark.parametrize("levels, hz", [(64, 70), (16, 25)])
def test_many_levels_on_few_rows_are_shown_twice(tmp_path, bus, levels, hz):
    panel, picture = glass(32, bus, gray_levels=levels, refresh_hz=hz), np.tile(GRAYS, (32, 1))
    assert "every frame is shown twice" in sim.check(tmp_path, panel).stdout
    vcd = sim.trace(tmp_path, panel, picture, 4 * (levels - 1))
    shown, frames = sim.glass(tmp_path, panel, vcd).astype(int), pins.frames(vcd)
    assert len(frames) == 4 * (levels - 1)
    for first, second in zip(frames[::2], frames[1::2]):
        assert data(first, 32) == data(second, 32)
        assert all(a != b for a, b in zip(fr(first, 32), fr(second, 32)))

    # The shades are those of a scan that is fast enough to do without.
    fast = glass(32, bus, gray_levels=levels, refresh_hz=400)
    assert "to keep DC low" not in sim.check(tmp_path, fast).stdout
    usual = sim.glass(tmp_path, fast, sim.trace(tmp_path, fast, picture, 2 * (levels - 1)))
    assert abs(shown - usual).max() <= 2 and len(np.unique(shown)) > levels / 2


@pytest.mark.parametrize("rows, values", [(8, {"refresh_hz": 30}),
                                          (32, {"module_fr_lines": 13, "gray_levels": 64})])
def test_fewer_levels_are_the_last_resort(tmp_path, bus, rows, values):
    panel = glass(rows, bus, **values)
    note = sim.check(tmp_path, panel).stdout.partition("only ")[2]
    assert "gray levels are shown" in note
    vcd = sim.trace(tmp_path, panel, np.tile(np.arange(0, 256, 4), (rows, 1)), 170)
    shown = sim.glass(tmp_path, panel, vcd)
    # Shades that are more than 8 codes apart.
    assert 1 + (np.diff(np.unique(shown).astype(int)) > 8).sum() == int(note.split()[0])


def test_a_counter_whose_third_harmonic_would_creep(tmp_path, bus):
    """With 323 pulses, 121 would move by a third of its period and one line in each frame."""
    panel = glass(323 - 2 * (bus == "spi"), bus, module_fr_lines=121, gray_levels=2)
    picture = stripes(323 - 2 * (bus == "spi"), 121 / 3)
    shown = sim.glass(tmp_path, panel, sim.trace(tmp_path, panel, picture, 150))
    assert np.array_equal(shown > 127, picture > 127)


def test_a_low_aim_alone_does_not_accept_dc(tmp_path, bus):
    """A frame at 1.6 V that lasts 0.1 s is 80 mV over 2 s."""
    result = sim.check(tmp_path, glass(240, bus, refresh_hz=10))
    assert result.returncode == 1 and "segcom,refresh-hz: a picture could put 8" in result.stderr
    assert sim.check(tmp_path, glass(240, bus, refresh_hz=10, min_refresh_hz=10)).returncode == 0
