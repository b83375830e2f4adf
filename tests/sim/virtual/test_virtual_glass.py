# SPDX-License-Identifier: GPL-2.0-or-later
"""The glass against the closed formulas, and what is drawn of it."""
import math

import numpy as np
import pytest

from harness.panels import dts
from harness.panels.waveform import MS, Shown, Wave, noise, small

ROWS, BIAS, VLCD = 16, 5, 12.0
GLASS = small(bias_ratio=BIAS, vlcd_microvolt=12_000_000)
LINE = 1000 * MS // 70 // ROWS
WHITE, BLACK = np.zeros((ROWS, 8), int), np.ones((ROWS, 8), int)


def rms(share, vlcd=VLCD, lines=ROWS, lit=1):
    """Of a pixel that is on in a share of the frames; PCF8534A's formulas."""
    selected = share * BIAS ** 2 + (1 - share) * (BIAS - 2) ** 2
    return vlcd / BIAS * np.sqrt(lit * (selected + lines - 1) / lines)


def effect(volts):
    v10 = rms(0)
    v90 = v10 * (1 + 0.76 * (rms(1) / rms(0) - 1))
    return 1 / (1 + np.exp(-math.log(81) * (volts - (v10 + v90) / 2) / (v90 - v10)))


def raw(volts):
    light = np.clip((effect(rms(1)) - effect(volts)) / (effect(rms(1)) - effect(rms(0))), 0, 1)
    return 255 * np.where(light <= 0.0031308, 12.92 * light, 1.055 * light ** (1 / 2.4) - 0.055)


def dither(levels, period, frames, phases=0):
    return [(levels * (n + 1) + phases) // period - (levels * n + phases) // period
            for n in range(frames)]


@pytest.mark.parametrize("phased", [False, True])
@pytest.mark.parametrize("periods", [1, 1.4, 2.5])
@pytest.mark.parametrize("period", [3, 7, 15, 31, 63])
def test_gray_comes_out_even(tmp_path, period, periods, phased):
    """The description says 16 levels throughout: the period can be changed through sysfs."""
    levels = np.arange(ROWS * 8).reshape(ROWS, 8) % (period + 1)
    phases = np.random.default_rng(2).integers(0, period, levels.shape) * phased
    wave = Wave(line=LINE).play(*dither(levels, period, int(period * periods), phases))

    shown = Shown(tmp_path, GLASS, wave)

    assert np.abs(shown.picture - raw(rms(levels / period))).max() <= 0.51


@pytest.mark.parametrize("level", range(1, 15))
def test_flat_gray_is_not_taken_for_a_shorter_period(tmp_path, level):
    wave = Wave(line=LINE).play(*dither(BLACK * level, 15, 15, phases=7))
    shown = Shown(tmp_path, GLASS, wave)
    assert np.abs(shown.picture - raw(rms(level / 15))).max() <= 0.51


@pytest.mark.parametrize("hz, gray_levels", [(70, 16), (70, 64), (30, 64), (4, 16)])
def test_picture_of_a_second_ago_is_gone(tmp_path, hz, gray_levels):
    old, new = noise(ROWS, 8, 1), noise(ROWS, 8, 2)
    wave = Wave(line=1000 * MS // hz // ROWS).play(*[old] * 40, *[new] * hz)
    Shown(tmp_path, small(gray_levels=gray_levels), wave).expect_picture(new)


@pytest.mark.parametrize("vlcd", [6, 11.5, 12, 12.5, 13.5, 20])
def test_vlcd_set_outright(tmp_path, vlcd):
    picture = noise(ROWS, 8)
    shown = Shown(tmp_path, GLASS, Wave().play(picture, picture), "--vlcd", str(vlcd))
    assert np.abs(shown.expect().picture - raw(rms(picture, vlcd))).max() <= 0.51


def test_pauses_and_blank_lines_cost_voltage_until_trimmed(tmp_path):
    picture = noise(ROWS, 8)
    wave = Wave(line=20_000).power_up()
    for _ in range(4):
        wave.frame(picture, blank_lines=1).switch("DISPOFF_N", 0, after=0)
        wave.switch("DISPOFF_N", 1, after=20_000)
    wave.line([0, 0], flm=True)
    lit = dict(lines=ROWS + 1, lit=(ROWS + 1) / (ROWS + 2))

    trimmed = Shown(tmp_path, GLASS, wave).expect().expect_picture(picture)

    assert trimmed.summary["VLCD"] == pytest.approx(VLCD * rms(0) / rms(0, **lit), abs=0.006)
    fixed = Shown(tmp_path, GLASS, wave, "--vlcd", "12").picture
    assert (fixed[picture == 0] == 255).all() and (fixed[picture == 1] > 20).all()


def test_nominal_vlcd_gives_a_threshold_of_2_1_volts(tmp_path):
    shown = Shown(tmp_path, small(bias_ratio=16, rows=240), Wave().play(noise(240, 8)))
    assert shown.summary["VLCD"] == pytest.approx(2.1 / 0.08414, abs=0.01)


def test_long_line_is_a_stripe(tmp_path):
    wave = Wave(line=20_000).power_up()
    for row in range(ROWS):
        wave.wait(10_000 * (row == 6)).line([0, 0], flm=not row)
    shown = Shown(tmp_path, GLASS, wave.power_down()).expect()
    assert [row for row in range(ROWS) if (shown.picture[row] != 255).any()] == [5]


def test_response_times(tmp_path):
    """200 ms from 10 to 90 % and 150 ms back, to a tenth."""
    trace = Wave(line=LINE).play(*[WHITE] * 50, *[BLACK] * 50, *[WHITE] * 40).vcd()
    times = np.arange(0.7, 1.95, 0.025)
    coded = np.array([Shown(tmp_path, GLASS, trace, "--at", f"{at:.3f}").picture
                      for at in times]) / 255
    assert (coded.min(axis=(1, 2)) == coded.max(axis=(1, 2))).all()
    light = ((coded[:, 0, 0] + 0.055) / 1.055) ** 2.4
    turn = light.argmin()

    rise = np.diff(np.interp([-0.9, -0.1], -light[:turn], times[:turn]))[0]
    fall = np.diff(np.interp([0.1, 0.9], light[turn:], times[turn:]))[0]

    assert (rise, fall) == pytest.approx((0.200, 0.150), rel=0.1)


def test_glass_fades_after_power_down(tmp_path):
    wave = Wave(line=LINE).play(*[BLACK] * 50).wait(2000 * MS)
    Shown(tmp_path, small(), wave, "--at", "2.5").expect().expect_picture(WHITE)
    Shown(tmp_path, small(), wave).expect().expect_picture(BLACK)
    late = Shown(tmp_path, small(), wave, "--at", "3")
    assert late.status == 1 and "after the end of the trace" in late.err


@pytest.mark.parametrize("millivolts", [49, 51])
def test_dc_limit_on_a_short_trace(tmp_path, millivolts):
    """With no row selected every pixel has VLCD / B on it, and the charge is spread over 2 s."""
    ns = round(millivolts / 1000 / (VLCD / BIAS) * 2e9)
    wave = Wave().power_up().switch("DISPOFF_N", 0, after=ns)
    shown = Shown(tmp_path, GLASS, wave).expect(*["DC"] * (millivolts > 50))
    assert shown.summary["worst DC"] == millivolts


@pytest.mark.parametrize("apart_ms, worst", [(1900, 72), (2100, 36)])
def test_dc_window_slides(tmp_path, apart_ms, worst):
    wave = Wave().switch("VDD_EN", 1).flush(ROWS).switch("VLCD_EN", 1).wait(1500 * MS)
    for _ in range(2):
        wave.switch("DISPOFF_N", 1).switch("DISPOFF_N", 0, after=30 * MS).wait(apart_ms * MS)
    shown = Shown(tmp_path, GLASS, wave.wait(10 ** 15)).expect(*["DC"] * (worst > 50))
    assert shown.summary["worst DC"] == worst


def test_fr_that_never_flips_is_dc(tmp_path):
    """In steps, a black column puts B on its selected pixel and 1 on the others, all one way."""
    picture = WHITE.copy()
    picture[:, 3] = 1
    wave = Wave(line=LINE).power_up()
    for _ in range(160):
        wave.frame(picture, flip=False)

    shown = Shown(tmp_path, GLASS, wave.power_down()).expect("DC")

    assert shown.summary["worst DC"] == pytest.approx(2400 * (BIAS + ROWS - 1) / ROWS, rel=0.002)
    assert "column 3," in shown.violations[0].text


def test_gray_in_step_with_fr_is_dc_and_a_still_picture_is_not(tmp_path):
    Shown(tmp_path, GLASS, Wave(line=LINE).play(*[BLACK, WHITE] * 20)).expect("DC")
    Shown(tmp_path, GLASS, Wave(line=LINE).play(*[BLACK] * 160)).expect()


def test_negative_glass_and_no_rotation(tmp_path):
    picture = noise(ROWS, 8)
    shown = Shown(tmp_path, small(negative=True, rotation=90), Wave().play(picture))
    shown.expect().expect_picture(1 - picture)


@pytest.mark.parametrize("order, step", [("rgb", 1), ("bgr", -1)])
def test_colour(tmp_path, order, step):
    sent = noise(ROWS, 24)
    panel = small(subpixels=order, columns=24)
    pixels = sent.reshape(ROWS, 8, 3)[:, :, ::step]
    Shown(tmp_path, panel, Wave().play(sent)).expect().expect_picture(pixels)

    drawn = Shown(tmp_path, panel, Wave().play(sent * 0), "--scale", "3", raw=False).picture
    assert list(drawn[0, :3].argmax(axis=1)) == [0, 1, 2][::step]


@pytest.mark.parametrize("negative", [False, True])
@pytest.mark.parametrize("options, scale", [([], 6), (["--scale", "1"], 1), (["--scale", "5"], 5)])
def test_look(tmp_path, negative, options, scale):
    picture = noise(ROWS, 8)
    drawn = Shown(tmp_path, small(negative=negative), Wave().play(picture), *options,
                  raw=False).expect().picture

    assert drawn.shape == (ROWS * scale, 8 * scale, 3)
    green = drawn[::scale, ::scale, 1]
    assert ((green > green.mean()) == (picture == negative)).all()
    if scale > 1:
        gap = drawn[scale - 1::scale, ::scale, 1]
        assert ((gap < green) if negative else (gap > green))[picture == 1].all()


def test_panel_that_was_never_lit_is_blank(tmp_path):
    shown = Shown(tmp_path, dts.qvga(), Wave().switch("VDD_EN", 1)).expect()
    assert shown.expect_picture(np.zeros((240, 320), int)).summary["frames"] == 0
