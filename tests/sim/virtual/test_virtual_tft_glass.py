# SPDX-License-Identifier: GPL-2.0-or-later
"""Virtual TFT glass: tones, DC, flicker and response."""
import re

import numpy as np
import pytest
from PIL import Image

from harness.panels.tft_waveform import MS, Wave, noise, panel, show

# The datasheet's resistors between 11.7 and 6.3 V, and mirrored about 6 V.
HIGH = 11.7 - 5.4 * np.cumsum([0, 1, 0.6, 0.49, 0.52, 0.6, 0.74, 1, 2.13]) / 7.08
# Its table from code E0 on, as shares of V224 - V256 times 2.13.
LAST = ([2.13 - 0.33 * n / 8 for n in range(9)] + [1.8 - 0.36 * n / 8 for n in range(1, 9)] +
        [1.44 - 0.45 * n / 8 for n in range(1, 9)] +
        [0.99 - 0.99 * n / 8.96 for n in (1, 2, 3, 4, 4.87, 5.74, 6.61)])
RAMP = np.tile(np.arange(384).clip(0, 255).astype(np.uint8).reshape(128, 3), (4, 1, 1))


def outputs(taps):
    even = np.interp(np.arange(224), np.arange(0, 257, 32), taps)
    return np.concatenate([even, taps[8] + (taps[7] - taps[8]) * np.array(LAST) / 2.13])


def tone(volts):
    """What the glass shows, in sRGB, for this voltage across it."""
    return np.interp(np.abs(volts), outputs(HIGH)[::-1] - 6, np.arange(256)[::-1])


def light(value):
    return ((value / 255 + 0.055) / 1.055) ** 2.4


def references(high=HIGH, low=12 - HIGH):
    return "--gamma-refs", ",".join(str(round(v * 1e6)) for v in [*high, *low[::-1]])


def flat(code):
    return np.full((4, 128, 3), code, np.uint8)


def figure(result, pattern):
    return float(re.search(pattern, result.text)[1])


@pytest.mark.parametrize("negative", [False, True])
@pytest.mark.parametrize("vls", [8000000, 13000000])
def test_the_default_references_give_srgb(tmp_path, negative, vls):
    result = show(tmp_path, panel(negative=negative, vlcd_microvolt=vls), Wave().on().scan(RAMP))
    assert np.array_equal(result.picture, 255 - RAMP if negative else RAMP)
    assert not result.symbols and "frames: 1\n" in result.text


@pytest.mark.parametrize("high", [np.linspace(11.7, 6.3, 9), np.array([11.7] * 8 + [6.0])])
def test_wrong_references_give_the_tones_of_the_output_table(tmp_path, high):
    result = show(tmp_path, panel(), Wave().on().scan(RAMP, 2), *references(high, 12 - high))
    assert not result.symbols
    assert np.abs(result.picture - tone(outputs(high) - 6)[RAMP]).max() <= 0.51
    assert np.abs(result.picture - RAMP).max() > 20


def test_rev_high_makes_xo1_positive_and_neighbours_opposite(tmp_path):
    result = show(tmp_path, panel(), Wave().on().scan(flat(128)), "--vcom", 6300000)
    plus, minus = np.rint(tone(HIGH[4] - 6 + np.array([-0.3, 0.3])))
    assert result.picture[0].ravel().tolist() == [plus, minus] * 192
    assert result.picture[1].ravel().tolist() == [minus, plus] * 192


@pytest.mark.parametrize("tap, volts, text", [
    (0, 12, "VLS (12.000000 V) must be above VH0"), (3, 11, "VH64"), (8, 5.999999, "VH256"),
    (9, 6.000001, "VLS/2"), (12, 1, "VL160"), (17, 0, "VL0 (0.000000 V) must be above GND")])
def test_reference_order(tmp_path, tap, volts, text):
    taps = np.concatenate([HIGH, 12 - HIGH[::-1]])
    taps[tap] = volts
    result = show(tmp_path, panel(), Wave().on(), *references(taps[:9], taps[:8:-1]))
    assert f"reference order: {text}" in result.text


@pytest.mark.parametrize("offset_uv, symbols", [(50000, set()), (50010, {"DC"}), (-50010, {"DC"})])
def test_a_wrong_vcom_is_dc(tmp_path, offset_uv, symbols):
    glass = panel(vcom_microvolt=6000000 + offset_uv)
    result = show(tmp_path, glass, Wave().on().scan(noise(), 2))
    assert result.symbols == symbols and "worst DC: 50.0 mV" in result.text


def test_a_wrong_vcom_flickers_by_the_documented_figure(tmp_path):
    wave = Wave().on().scan(flat(128), 2, hz=50)
    assert "pixel 0.000 mean, 0.000 worst" in show(tmp_path, panel(), wave).text

    a, b = 0.02 + 0.98 * light(tone(HIGH[4] - 6 + np.array([-0.2, 0.2])))
    turn = 2j * np.pi * 25 * 0.00267
    eye = 148.7 * abs((1 + turn) ** -15 - 0.882 * (1 + 1.834 * turn) ** -16)
    expected = eye * (a - b) / (a + b) * np.tanh(1) * (0.7152 - 0.2126 - 0.0722)
    result = show(tmp_path, panel(), wave, "--vcom", 6200000)
    assert figure(result, r"pixel (\S+) mean") == pytest.approx(expected, rel=0.01)
    assert "patch 0.000 mean" in result.text


@pytest.mark.parametrize("hz, frames", [(1, 3), (1, 4), (7, 5), (70, 2), (70, 9)])
def test_a_correct_scan_has_no_dc(tmp_path, hz, frames):
    result = show(tmp_path, panel(), Wave().on().scan(noise(), frames, hz).off())
    assert not result.symbols
    assert f"frames: {frames}\nrefresh: {hz}.00 Hz\nlines: 5\n" in result.text
    assert "worst DC: 0.0 mV" in result.text


def test_a_new_picture_is_no_dc(tmp_path):
    result = show(tmp_path, panel(), Wave().on().scan(flat(0)).scan(noise()))
    assert not result.symbols and np.array_equal(result.picture, noise())
    assert "flicker: unknown" in result.text


def test_rev_must_alternate_by_frame(tmp_path):
    wave = Wave().on().scan(flat(0), 2, alternate=False)
    result = show(tmp_path, panel(), wave)
    assert result.symbols == {"DC"} and "5700.0 mV over two frames of one polarity" in result.text
    assert not show(tmp_path, panel(), Wave().on().scan(flat(0)).off().on()
                    .scan(flat(0), alternate=False)).symbols


def test_a_scan_that_stops_is_stalled(tmp_path):
    wave = Wave().on().scan(noise())
    wave.now += 2000 * MS
    assert show(tmp_path, panel(), wave).symbols == {"stalled scan"}


def test_at_follows_the_crystal_down_and_up_again(tmp_path):
    wave = Wave().on().scan(flat(0))
    charged = wave.now
    wave.now += 200 * MS
    drained = wave.off().now
    wave.now += 200 * MS
    for ps, share in (charged + 10 * MS, np.exp(-1)), (drained + 150 * MS, 1):
        picture = show(tmp_path, panel(), wave, "--at", ps / 1e12).picture
        assert light(picture) == pytest.approx(share, abs=0.01)


def test_the_animation_has_a_picture_a_frame(tmp_path):
    wave = Wave().on().scan(flat(0), 2, hz=5).scan(noise(), 1, hz=5)
    show(tmp_path, panel(), wave, "--animate", tmp_path / "film.png")
    film = Image.open(tmp_path / "film.png")
    assert film.n_frames == 3 and not np.asarray(film.convert("RGB")).any()
    film.seek(2)
    assert np.array_equal(np.asarray(film.convert("RGB")), noise())


def test_the_drawing_has_stripes_a_mask_and_a_deep_black(tmp_path):
    picture = flat(255)
    picture[1] = 0
    dots = show(tmp_path, panel(), Wave().on().scan(picture), raw=False).picture
    assert dots.shape == (24, 768, 3)
    assert dots[0, :6].argmax(axis=1).tolist() == [0, 0, 1, 1, 2, 2]
    assert dots[5].max() < 100 and dots[6:12].max() < 10
