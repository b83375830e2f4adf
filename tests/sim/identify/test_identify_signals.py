# SPDX-License-Identifier: GPL-2.0-or-later
"""Modules with unusual signals are found as they are, and what is not explained is exit 1."""
import lzma
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from harness import sim
from harness.panels import odd_controllers
from harness.panels.controllers import controller, driven, identify, scene, sigrok

CASES = Path(__file__).with_name("cases")


def unpacked(folder, name):
    (folder / "capture.vcd").write_bytes(lzma.decompress((CASES / f"{name}.vcd.xz").read_bytes()))
    return folder / "capture.vcd"


def refusal(folder, capture, *args):
    result = sim.run("identify", capture, "-o", folder / "found.dts", *args)
    assert result.returncode == 1
    return result.stdout


@pytest.mark.parametrize("name, written", [
    ("both-edges", '"both-edges"'), ("bus-12", "<0 1 2 3 4 5 6 7 8 9 10 11>"),
    ("fr-flips-mid-line", "segcom,fr-lines = <0>"), ("free-clock-long-capture", "<36>"),
    ("inverted-lp-flm", "segcom,flm-active-low"), ("left-right-halves", "segments-1"),
    ("rising-edge", '"rising-edge"'), ("row-clock-and-enable-clock", "enable-clock = <16>"),
    ("two-shift-clocks", '"two-clocks"')])
def test_owners_reports(tmp_path, name, written):
    capture = unpacked(tmp_path, name)
    identify(tmp_path, capture)
    assert written in (tmp_path / "found.dts").read_text()
    assert np.array_equal(driven(tmp_path, capture),
                          np.asarray(Image.open(CASES / f"{name}.png")).astype(bool))


@pytest.mark.parametrize("name, message", [
    ("second-lp-each-line", "every other LP has no line of its own"),
    ("two-bits-a-pixel", "several bits a pixel are not supported")])
def test_what_is_not_supported_is_named(tmp_path, name, message):
    assert message in refusal(tmp_path, unpacked(tmp_path, name))


def test_two_bits_of_gray_are_named(tmp_path):
    gray = np.repeat(np.random.default_rng(1).integers(0, 4, (16, 20)), 4, 0).repeat(4, 1)
    dots = np.stack([gray >> 1, gray & 1], 2).reshape(64, 160).astype(bool)
    assert "several bits a pixel" in refusal(tmp_path, sigrok(tmp_path, controller(dots, 2)))


def test_a_dispoff_that_was_not_seen_is_not_assumed_in_silence(tmp_path):
    pins = controller(scene(128, 64))
    assert "add segcom,no-dispoff" in identify(tmp_path, sigrok(tmp_path, pins))["text"]
    pins["DISPOFF_N"] = pins["XCK"] | True
    assert "no-dispoff" not in identify(tmp_path, sigrok(tmp_path, pins))["text"]


@pytest.mark.parametrize("period", [7, 301, 5000])
def test_a_stray_channel_must_be_accounted_for(tmp_path, period):
    pins = controller(scene(128, 64))
    pins["PWM"] = np.arange(len(pins["XCK"])) // period % 3 == 0
    capture = sigrok(tmp_path, pins)
    assert "channel PWM moves" in refusal(tmp_path, capture)
    assert identify(tmp_path, capture, "--ignore", "PWM")["size"] == "128x64"


@pytest.mark.parametrize("seed", range(48))
def test_random_controllers(tmp_path, seed):
    kind = odd_controllers.choose(seed)
    dots, pins = odd_controllers.capture(kind)
    capture = sigrok(tmp_path, pins, names=[f"CH{n}" for n in range(len(pins))], session=False)
    found = identify(tmp_path, capture)
    assert set(found["channels"].split(",")) == {f"{pin}=CH{n}" for n, pin in enumerate(pins)}
    assert found.get("clocking", "falling-edge").startswith(kind.clocking)
    assert ("LP" in found, "FLM" in found) == (kind.lp_low, kind.flm_low)
    assert np.array_equal(driven(tmp_path, capture), dots)
