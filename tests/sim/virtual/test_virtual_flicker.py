# SPDX-License-Identifier: GPL-2.0-or-later
"""The flicker figure and the animation, against the documented model worked out in numpy."""
import math
import re

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from PIL import Image, ImageSequence

from harness.panels.waveform import MS, Shown, Wave, noise, small

ROWS, COLUMNS, BIAS = 16, 36, 5
STILL = noise(ROWS, COLUMNS)


def glass(**properties):
    return small(COLUMNS, ROWS, bias_ratio=BIAS, **properties)


def scan(frames, hz=70):
    return Wave(line=1000 * MS // hz // ROWS).play(*frames)


def effect(square):
    v10, on = (math.sqrt(steps ** 2 + ROWS - 1) for steps in (BIAS - 2, BIAS))
    span = 0.76 * (on - v10)
    return 1 / (1 + 81 ** (0.5 - (np.sqrt(square) - v10) / span))


def square(bits):
    return np.where(bits, BIAS, BIAS - 2) ** 2 + ROWS - 1


def respond(frames, hz):
    felt = shown = 0
    for bits in frames:
        felt += (square(bits) - felt) * (1 - math.exp(-1 / hz / 0.030))
        gap = effect(felt) - shown
        shown = shown + gap * (1 - np.exp(-1 / hz / np.where(gap > 0, 0.087, 0.065)))
        yield shown


def sensitivity(hz):
    turn = 2j * np.pi * hz * 2.67e-3
    return 148.7 * abs((1 + turn) ** -15 - 0.882 * (1 + 1.834 * turn) ** -16)


def expected(frames, hz, negative=False, weights=(1,), area=np.s_[:]):
    period = len(frames)
    steady = np.array(list(respond(frames * (3 * hz // period + 2), hz))[-period:])
    light = 0.02 + 0.98 * (steady if negative else 1 - steady)
    light = (light.reshape(period, ROWS, -1, len(weights)) @ weights)[area]
    patch = [min(8, size) for size in light.shape[1:]]
    figures = []
    for seen in light, sliding_window_view(light, patch, (1, 2)).mean((3, 4)):
        # Both sides of the spectrum; a real wave's amplitude is in two halves, but not at Nyquist.
        hertz = abs(np.fft.fftfreq(period, 1 / hz))
        halves = np.where(np.isclose(hertz, hz / 2), 1, 2) * (hertz > 0)
        power = abs(np.fft.fft(seen, axis=0).T / period) ** 2 @ (halves * sensitivity(hertz) ** 2)
        figure = np.sqrt(power).T / seen.mean(0)
        figures += [figure.mean(), figure.max()]
    return figures


def figures(shown):
    return [float(text) for text in re.findall(r"([\d.]+) (?:mean|worst)", shown.out)]


def pattern(period):
    return [noise(ROWS, COLUMNS, seed) for seed in range(period)]


def test_sensitivity_has_the_tabulated_values():
    assert sensitivity(np.array([1, 8, 20, 60])) == pytest.approx([38, 172, 74, 0.78], rel=0.02)


@pytest.mark.parametrize("period, hz, negative", [(2, 70, False), (3, 70, True), (10, 60, False),
                                                  (15, 140, False), (63, 70, True)])
def test_figure_follows_its_definition(tmp_path, period, hz, negative):
    frames = pattern(period)
    shown = Shown(tmp_path, glass(negative=negative), scan(frames * (2 + 15 // period), hz))
    assert figures(shown) == pytest.approx(expected(frames, hz, negative), rel=0.002, abs=0.001)


@pytest.mark.parametrize("order, step", [("rgb", 1), ("bgr", -1)])
def test_colour_stripes_count_by_their_luminance(tmp_path, order, step):
    shown = Shown(tmp_path, glass(subpixels=order), scan(pattern(15)))
    assert figures(shown) == pytest.approx(
        expected(pattern(15), 70, weights=(0.2126, 0.7152, 0.0722)[::step]), rel=0.002)


def test_each_area_has_its_own_figure(tmp_path):
    shown = Shown(tmp_path, glass(), scan(pattern(15)), "--area=3,2,20,11", "--area=35,0,1,3")
    assert figures(shown) == pytest.approx(
        expected(pattern(15), 70, area=np.s_[:, 2:13, 3:23])
        + expected(pattern(15), 70, area=np.s_[:, :3, 35:]), rel=0.002)


def test_a_still_picture_does_not_flicker(tmp_path):
    assert figures(Shown(tmp_path, glass(), scan([STILL] * 15))) == [0] * 4


@pytest.mark.parametrize("frames", [[STILL], [STILL] * 14, pattern(14), pattern(80)])
def test_no_figure_without_a_whole_period(tmp_path, frames):
    shown = Shown(tmp_path, glass(), scan(frames))
    assert "flicker: unknown" in shown.out and not figures(shown)


def film(path):
    with Image.open(path) as image:
        return zip(*((np.array(picture, int), picture.info["duration"])
                     for picture in ImageSequence.Iterator(image)))


@pytest.mark.parametrize("options, first, end, slow", [
    ((), 0, 30, 1), (("--slow=10", "--frames=7"), 0, 7, 10), (("--from=0.21",), 13, 30, 1)])
def test_animation_follows_the_crystal(tmp_path, options, first, end, slow):
    frames = [STILL] * 20 + pattern(10)
    Shown(tmp_path, glass(), scan(frames), "--animate", tmp_path / "film.png", *options).expect()
    pictures, durations = film(tmp_path / "film.png")

    light = np.clip((effect(square(1)) - np.array(list(respond(frames, 70))[first:end]))
                    / (effect(square(1)) - effect(square(0))), 0, 1)
    srgb = np.where(light <= 0.0031308, 12.92 * light, 1.055 * light ** (1 / 2.4) - 0.055)
    np.testing.assert_allclose(pictures, 255 * srgb, atol=1)
    assert durations[1:] == pytest.approx([slow * 1000 / 70] * (end - first - 1), rel=0.005)


def test_animation_fades_and_keeps_time_in_the_dark(tmp_path):
    wave = scan([STILL] * 28).switch("VDD_EN", 1, after=60_000 * MS)
    Shown(tmp_path, glass(), wave, "--animate", tmp_path / "film.png")
    pictures, durations = film(tmp_path / "film.png")
    assert pictures[27].min() < pictures[29].min() < pictures[-1].min() == 255
    assert sum(durations) == pytest.approx(60_400, abs=60)


@pytest.mark.parametrize("options, status, cause", [
    (["--slow=2"], 2, "need --animate"), (["--animate=FILM", "--slow=nan"], 2, "--slow takes"),
    (["--animate=FILM", "--frames=2001"], 2, "--frames takes"),
    (["--animate=FILM", "--from=9"], 1, "the trace ends at"),
    (["--animate=HERE/./glass.png"], 1, "overwrite the picture"),
    (["--animate=HERE/panel.dts"], 1, "overwrite an input"),
    (["--animate=HERE/no/film.png"], 1, "cannot write"),
    (["--area=0,0,8"], 2, "--area takes"), (["--area=0,0,0,8"], 2, "--area takes"),
    (["--area=0,0,8,8,"], 2, "--area takes"), (["--area=0,0,1,1"] * 65, 2, "64 times"),
    (["--area=30,0,7,8"], 1, "leaves the 36x16 glass"), (["--area=0,0,1,1", "--at=0"], 2, "--at")])
def test_refusals_leave_files_alone(tmp_path, options, status, cause):
    (tmp_path / "film.png").write_text("old")
    shown = Shown(tmp_path, glass(), scan([STILL]), *(
        option.replace("FILM", "HERE/film.png").replace("HERE", str(tmp_path))
        for option in options))
    assert shown.status == status and cause in shown.err.splitlines()[0]
    assert (tmp_path / "film.png").read_text() == "old"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["film.png", "panel.dts"]
