# SPDX-License-Identifier: GPL-2.0-or-later
"""What the driver gives up to keep DC low on slow or small glass, judged over more than 2 s."""
import numpy as np
import pytest

from harness import sim
from harness.panels import dts, pins
from harness.panels.dts import chain, chip, common, segment
from harness.panels.films import moving_spot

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
    vcd = sim.trace(tmp_path, panel, picture, None)
    shown, frames = sim.glass(tmp_path, panel, vcd).astype(int), pins.frames(vcd)
    for one, other in zip(frames, frames[1:]):
        if data(one, 32) == data(other, 32):
            assert all(a != b for a, b in zip(fr(one, 32), fr(other, 32)))
    last = frames[-2 * (levels - 1):]
    assert sum(data(a, 32) == data(b, 32) for a, b in zip(last, last[1:])) >= levels - 2

    # The shades are those of a scan that is fast enough to do without.
    fast = glass(32, bus, gray_levels=levels, refresh_hz=400)
    usual = sim.glass(tmp_path, fast, sim.trace(tmp_path, fast, picture, 2 * (levels - 1)))
    assert abs(shown - usual).max() <= 2 and len(np.unique(shown)) > levels / 2


@pytest.mark.parametrize("rows, values", [(8, {"refresh_hz": 30}),
                                          (8, {"module_fr_lines": 3, "refresh_hz": 30})])
def test_fewer_levels_are_the_last_resort(tmp_path, bus, rows, values):
    panel = glass(rows, bus, **values)
    note = sim.check(tmp_path, panel).stdout.partition("only ")[2]
    assert "gray levels are shown" in note
    vcd = sim.trace(tmp_path, panel, np.tile(np.arange(0, 256, 4), (rows, 1)), 170)
    shown = sim.glass(tmp_path, panel, vcd)
    # Shades that are more than 8 codes apart.
    assert 1 + (np.diff(np.unique(shown).astype(int)) > 8).sum() == int(note.split()[0])


def test_pairs_work_against_a_modules_counter(tmp_path, bus):
    panel = glass(32, bus, module_fr_lines=13, gray_levels=64)
    assert "gray levels are shown" not in sim.check(tmp_path, panel).stdout
    vcd = sim.trace(tmp_path, panel, np.tile(np.arange(0, 256, 4), (32, 1)), None)
    assert len(np.unique(sim.glass(tmp_path, panel, vcd))) > 32
    assert {len(frame) for frame in pins.frames(vcd)[:-1]} == {3 * 13}


def test_a_counter_whose_third_harmonic_would_creep(tmp_path, bus):
    """With 323 pulses, 121 would move by a third of its period and one line in each frame."""
    panel = glass(323 - 2 * (bus == "spi"), bus, module_fr_lines=121, gray_levels=2)
    picture = stripes(323 - 2 * (bus == "spi"), 121 / 3)
    shown = sim.glass(tmp_path, panel, sim.trace(tmp_path, panel, picture, 150))
    assert np.array_equal(shown > 127, picture > 127)


@pytest.mark.parametrize("bus", ["spi", "gpio", "pru"])
def test_a_low_aim_alone_does_not_accept_dc(tmp_path, bus):
    """A frame at 1.6 V that lasts 0.1 s is 80 mV over 2 s."""
    result = sim.check(tmp_path, glass(240, bus, refresh_hz=10))
    assert result.returncode == 1 and "segcom,refresh-hz: a picture could put 8" in result.stderr
    assert sim.check(tmp_path, glass(240, bus, refresh_hz=10, min_refresh_hz=10)).returncode == 0


def test_a_spot_that_moves_over_a_photograph(tmp_path, bus):
    panel = dts.panel([chain(chip("st8016s"))], [chain(chip("s6b0796"))], bus)
    film = moving_spot(160, 240)
    shown = sim.glass(tmp_path, panel, sim.trace(tmp_path, panel, film, 210))
    assert np.corrcoef(shown[:100].ravel(), film[0][:100].ravel())[0, 1] > 0.9


def test_a_film_of_more_than_a_thousand_pictures(tmp_path):
    """Each shows its number on its first line."""
    panel = dts.panel([chain(segment(12))], [chain(common(32))], "gpio", gray_levels=2,
                      refresh_hz=500)
    film = [np.full((32, 12), 255) for _ in range(1200)]
    for number, picture in enumerate(film):
        picture[0] -= 255 * (number >> np.arange(11, -1, -1) & 1)
    vcd = sim.trace(tmp_path, panel, film, None)
    numbers = [frame[0].data[0] << 8 | frame[0].data[1] << 4 | frame[0].data[2]
               for frame in pins.frames(vcd)]
    assert list(dict.fromkeys(numbers)) == list(range(1200))
    sim.glass(tmp_path, panel, vcd)


@pytest.mark.parametrize("values, said", [
    ({}, "at most 50 mV over 2 s"),
    ({"module_fr_lines": 13}, "at most 50 mV over 2 s"),
    ({"module_fr": True}, "nothing can be promised, since the module's count is unknown"),
    ({"min_refresh_hz": 19}, "nothing can be promised, since segcom,min-refresh-hz")])
def test_check_says_what_is_promised(tmp_path, bus, values, said):
    assert f"\nDC: {said}" in sim.check(tmp_path, glass(240, bus, **values)).stdout
