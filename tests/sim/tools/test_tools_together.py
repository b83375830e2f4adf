# SPDX-License-Identifier: GPL-2.0-or-later
"""Every tool takes a panel in every form; describe and preview."""
import os
import pty
import subprocess

import numpy as np
import pytest
from PIL import Image

from harness import sim
from harness.panels import dts
from harness.paths import BUILD, ROOT


def run(tool, *args):
    return subprocess.run([BUILD / "bin" / tool, *map(str, args)], capture_output=True, text=True,
                          timeout=120)


def each_tool(panel, folder):
    return [run("segcom-sim", "check", panel),
            run("segcom-overlay", panel, "-b", "pi4", "-t", "spi", "-o", folder / "o.dtbo"),
            run("segcomctl", "pattern", "checker", "--panel", panel, "-o", folder / "o.png")]


def test_every_form(tmp_path):
    (tmp_path / "p.dts").write_text(dts.qvga())
    subprocess.run(["dtc", "-q", "-o", tmp_path / "p.dtb", tmp_path / "p.dts"], check=True)
    run("segcom-overlay", "stn-320x240", "-b", "bbb", "-t", "pru", "-o", tmp_path / "p.dtbo")
    for panel in ["STN-320x240", ROOT / "dts/panels/stn-320x240.dtsi",
                  *(tmp_path / f"p.{form}" for form in ("dts", "dtb", "dtbo"))]:
        check, overlay, ctl = each_tool(panel, tmp_path)
        assert "size: 320x240" in check.stdout and "320x240 on spi" in overlay.stdout
        assert ctl.returncode == 0 and Image.open(tmp_path / "o.png").size == (320, 240)


@pytest.mark.parametrize("panel", sorted((ROOT / "dts/panels").glob("*.dtsi")),
                         ids=lambda path: path.stem)
def test_check_takes_the_library(panel):
    assert "refresh: " in sim.succeed("check", panel.stem).stdout


@pytest.mark.parametrize("typed, meant", [
    ("dmf50840", "dmf-50840"), ("LM64P8", "lm64p803"), ("F-51543NFU-LW-ADN", "f-51543nfu")])
def test_near_names(tmp_path, typed, meant):
    for result in each_tool(typed, tmp_path):
        assert result.returncode == 1 and meant in result.stderr.split("Near names:")[1]


@pytest.mark.parametrize("layout, lines, clocks, duty", [
    ("single", 4, 24, 32), ("dual", 8, 24, 16), ("colour", 12, 24, 32), ("dual-colour", 16, 36, 16),
    ("quadrants", 4, 48, 16), ("halves", 2, 48, 32)])
@pytest.mark.parametrize("name", ["p.dts", "p.dtsi"])
def test_describe(tmp_path, name, layout, lines, clocks, duty):
    panel = tmp_path / name
    sim.succeed("describe", "--size", "96x32", "--data-lines", lines, "--layout", layout,
                "-o", panel)
    report = sim.succeed("check", panel).stdout
    assert f"clocks: {clocks} a line on {lines} " in report and f"duty: 1/{duty} " in report
    picture = sim.noise(96, 32, colour="colour" in layout)
    glass = sim.glass(tmp_path, panel, sim.trace(tmp_path, panel, picture, 4))
    assert np.array_equal(glass > 127, picture > 127)


def test_describe_takes_times_supplies_and_fr():
    text = sim.succeed("describe", "--size", "320x240", "--data-lines", 4, "--vdd", 5, "--vlcd",
                       -22, "--fr", "module", "--no-dispoff", "--period-ns", 152, "--line-ns",
                       34000, "-o", "-").stdout
    for line in ("vlcd-microvolt = <27000000>", "vlcd-negative;", "module-fr;", "no-dispoff;",
                 "period-ns = <152>", "period-ns = <34000>"):
        assert line in text


@pytest.mark.parametrize("options, status, cause", [
    ("--layout dual --data-lines 5", 1, "2 equal parts"), ("--vlcd -22", 2, "give --vdd"),
    ("--vdd 5 --vlcd 22", 2, "needs its sign"),
    ("--size 320", 2, "WxH"), ("--size 9999x240", 1, "8192"), ("--fr 300", 1, "only 240 lines")])
def test_describe_refuses(tmp_path, options, status, cause):
    result = sim.run("describe", "--size", "320x240", "--data-lines", 4, *options.split(), "-o",
                     tmp_path / "p.dts")
    assert result.returncode == status and cause in result.stderr
    assert not (tmp_path / "p.dts").exists()


def test_preview_scales_a_photograph(tmp_path):
    halves = np.zeros((900, 1200), np.uint8)
    halves[:, 600:] = 255
    Image.fromarray(halves).save(tmp_path / "a.jpg")
    sim.succeed("preview", "stn-320x240", tmp_path / "a.jpg", "-o", tmp_path / "glass.png")
    glass = np.asarray(Image.open(tmp_path / "glass.png").convert("L")).astype(float)
    assert glass.shape[1] * 3 == glass.shape[0] * 4
    left, right = np.split(glass, 2, axis=1)
    assert right.mean() > 1.5 * left.mean()


def test_a_long_run_shows_progress_on_a_terminal(tmp_path):
    Image.fromarray(sim.noise(640, 480)).save(tmp_path / "a.png")
    terminal, its_end = pty.openpty()
    with subprocess.Popen([sim.SIM, "trace", "stn-640x480-dual", tmp_path / "a.png", "--frames",
                           "100000", "-o", os.devnull], stderr=its_end) as process:
        os.close(its_end)
        try:
            assert b"running the driver, frame" in os.read(terminal, 200)
        finally:
            process.kill()
            os.close(terminal)
