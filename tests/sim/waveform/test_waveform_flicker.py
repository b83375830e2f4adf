# SPDX-License-Identifier: GPL-2.0-or-later
"""The driver's gray against two plain ways of making it, all judged by `segcom-sim show`.

Each level is a band down a glass of 240 rows. With pytest's -s the figures are printed.
"""
import re

import numpy as np
import pytest

from harness import sim
from harness.panels import dts

ROWS, BAND, REFRESH_HZ = 240, 8, 70
PIXEL, PATCH = slice(0, 2), slice(2, 4)


def panel(levels, columns):
    return dts.panel([dts.chain(dts.segment(columns))], [dts.chain(dts.common(ROWS))], "gpio",
                     gray_levels=levels, refresh_hz=REFRESH_HZ)


def frame_pwm(level, period):
    return [frame < level for frame in range(period)]


def random_sigma_delta(level, period):
    total = np.random.default_rng(period).integers(0, period, level.shape)
    frames = []
    for _ in range(period):
        frames.append(total + level >= period)
        total = (total + level) % period
    return frames


def write_scan(path, frames, frame_ns):
    """An even scan of the frames on four data lines, after a frame to start on."""
    bits = np.concatenate([frames[-1], *frames, frames[0][:1]]).astype(np.uint8)
    clocks = bits.shape[1] // 4
    clock = b"#0000000000\n1x\n0a\n0b\n0c\n0d\n#0000000000\n0x\n"
    pulse = b"#0000000000\n1l\n0f\n#0000000000\n0l\n0r\n"
    text = np.tile(np.frombuffer(clock * clocks + pulse, np.uint8), (len(bits), 1))
    body = text[:, :-len(pulse)].reshape(len(bits), clocks, -1).copy()
    tail = text[:, -len(pulse):]

    def stamp(field, ns):
        for digit in range(10):
            field[..., 9 - digit] = ord("0") + ns // 10 ** digit % 10

    line = np.arange(len(bits))
    start = (line * frame_ns / ROWS).astype(np.uint32) + 1000
    rise = start[:, None] + 300 * np.arange(clocks, dtype=np.uint32)
    stamp(body[..., 1:], rise)
    stamp(body[..., 28:], rise + 150)
    body[..., 15:27:3] += bits.reshape(len(bits), clocks, 4)
    stamp(tail[:, 1:], start + 300 * clocks + 500)
    stamp(tail[:, 19:], start + 300 * clocks + 1500)
    tail[:, 15] += line % ROWS == 0
    tail[:, 33] += line // 7 % 2 == 1
    text[:, :-len(pulse)] = body.reshape(len(bits), -1)
    wires = dict(a="D3", b="D2", c="D1", d="D0", x="XCK", l="LP", f="FLM", r="FR")
    head = "".join(f"$var wire 1 {code} {name} $end\n" for code, name in wires.items())
    path.write_bytes(f"$timescale 1ns $end\n{head}$enddefinitions $end\n".encode() + text.tobytes())
    return path


def value_of_each_level(folder, levels):
    """The lowest sRGB value of each level, darkest first, by counting pulses on the pins."""
    # The tone curve follows the number of rows, so this glass needs as many as the other.
    vcd = sim.trace(folder, panel(levels, 256), np.tile(np.arange(256), (ROWS, 1)), levels - 1,
                    "--gpio-ns=1")
    frames = []
    codes = dict(re.findall(r"\$var wire 1 (\S+) (\S+)", vcd.read_text()))
    pins, clocks = dict.fromkeys(codes.values(), 0), []
    for change in vcd.read_text().split("$enddefinitions")[1].split():
        name = codes.get(change[1:]) if change[0] in "01" else None
        fell = name and pins[name] and change[0] == "0"
        if fell and name == "XCK":
            clocks += [pins[f"D{n}"] for n in (3, 2, 1, 0)]
        if fell and name == "LP":
            if pins["FLM"] and pins["DISPOFF_N"] and len(clocks) == 256:
                frames.append(clocks)
            clocks = []
        if name:
            pins[name] = int(change[0])
    steps = np.unique(-np.sum(frames[:levels - 1], axis=0), return_index=True)[1]
    assert len(steps) == levels
    return steps


def flicker(folder, description, vcd, bands):
    """By band: a pixel's mean and worst, then a patch's. Also the refresh rate."""
    areas = [f"--area={band * BAND},0,{BAND},{ROWS}" for band in range(bands)]
    report = sim.succeed("show", sim.panel_file(folder, description), vcd, "--raw",
                         "-o", folder / "glass.png", *areas).stdout
    vcd.unlink()
    figures = np.array(re.findall(r"([\d.]+) (?:mean|worst)", report), float).reshape(bands, 4)
    return figures, float(re.search(r"refresh: (\S+)", report)[1])


@pytest.mark.parametrize("levels", [4, 8, 16, 32, 64])
def test_driver_flickers_less_than_the_baselines(tmp_path, levels):
    period, bands = levels - 1, levels - 2
    description = panel(levels, bands * BAND)
    picture = np.tile(value_of_each_level(tmp_path, levels)[1:-1].repeat(BAND), (ROWS, 1))
    driven = np.tile(np.arange(period - 1, 0, -1).repeat(BAND), (ROWS, 1))

    driver, hz = flicker(tmp_path, description,
                         sim.trace(tmp_path, description, picture, period, "--gpio-ns=1"), bands)
    pwm, random = (
        flicker(tmp_path, description,
                write_scan(tmp_path / "baseline.vcd", method(driven, period), 1e9 / hz), bands)[0]
        for method in (frame_pwm, random_sigma_delta))

    print(f"\n{levels} levels at {hz} Hz: pixel mean, worst; patch mean, worst")
    for name, figures in ("driver", driver), ("random", random), ("PWM", pwm):
        print(name, *(f"{figure:.2f}" for figure in np.where(
            [1, 0, 1, 0], figures.mean(0), figures.max(0))))
    print("closest to random", (driver / random)[:, PATCH].max(0).round(2),
          "pixel", (driver / random)[:, PIXEL].max(0).round(4))
    for baseline in pwm, random:
        np.testing.assert_array_less(driver[:, PATCH], baseline[:, PATCH])
        # One pixel has the same pulses as with a random phase, and as PWM has at the end levels.
        np.testing.assert_array_less(driver[:, PIXEL], baseline[:, PIXEL] * 1.005)
    np.testing.assert_allclose(driver[:, PIXEL], random[:, PIXEL], rtol=0.005)
