# SPDX-License-Identifier: GPL-2.0-or-later
"""DPI in the tools: its rates on each board, its boot lines, and the refusals that lead to it."""
import re

import pytest

from harness import sim
from harness.panels import dts
from harness.panels.dts import chain, common, segment
from harness.tools.overlay_rig import card, succeed, tool, wiring

CONFIG = "boot/firmware/config.txt"
VC4 = "dtoverlay=vc4-kms-v3d"
SMALL = "dtoverlay=segcom-rpi-dpi-stn-320x240\n"
BOARDS = ["pi0", "pi02", "pi1", "pi2", "pi3", "pi4", "pi5", "bbb"]


@pytest.mark.parametrize("board", BOARDS)
@pytest.mark.parametrize("panel", ["cstn-640x480-dual", "cstn-800x600-dual"])
def test_laptop_panels_reach_120_hz(tmp_path, panel, board):
    table = wiring(succeed(panel, "-b", board, "-t", "dpi", "-o", tmp_path / "o.dtbo"))
    assert {f"D{line}" for line in range(16)} < set(table)
    report = sim.succeed("check", tmp_path / "o.dtbo", "--board", board).stdout
    assert 120 <= float(re.search(r"refresh: ([\d.]+)", report)[1]) < 121
    assert float(re.search(r"buffers take ([\d.]+) MB", report)[1]) < 12


@pytest.mark.parametrize("board, transport", [("pi4", "dpi"), ("bbb", "dpi"), ("pi4", "gpio")])
def test_one_chain_of_twelve_lines(tmp_path, board, transport):
    path = tmp_path / "twelve.dtsi"
    path.write_text(dts.chains("segments", [chain(segment(480), data_lines=list(range(12)))])
                    + dts.chains("commons", [chain(common(80))]))
    table = wiring(succeed(path, "-b", board, "-t", transport, "-o", tmp_path / "o.dtbo"))
    assert {signal for signal in table if signal[1:].isdigit()} == {f"D{n}" for n in range(12)}


@pytest.mark.parametrize("board, transport", [
    ("pi4", "spi"), ("pi1", "spi"), ("bbb", "spi"), ("bbb", "pru"), ("bbb", "gpio")])
def test_a_refusal_names_a_transport_that_can(tmp_path, board, transport):
    result = tool("cstn-800x600-dual", "-b", board, "-t", transport, "-o", tmp_path / "o.dtbo")
    assert result.returncode == 1 and "-t dpi (120 Hz)" in result.stderr.split("can carry it")[1]
    assert "R30" not in result.stderr and not (tmp_path / "o.dtbo").exists()


@pytest.mark.parametrize("panel, board, named", [
    ("tft-128x160", "pi4", "-t spi"), ("stn-320x240", "pocketbeagle", "-t spi")])
def test_what_dpi_cannot_carry(tmp_path, panel, board, named):
    result = tool(panel, "-b", board, "-t", "dpi", "-o", tmp_path / "o.dtbo")
    assert result.returncode == 1 and named in result.stderr


def test_a_chained_scan_that_cannot_hide_the_blanking(tmp_path):
    def described(**values):
        return dts.panel([chain(segment(64)), chain(segment(64), data_lines=[4, 5, 6, 7], scan=1)],
                         [chain(common(100)), chain(common(100), chained_scan=True)], "dpi",
                         **values)

    result = sim.run("check", sim.panel_file(tmp_path, described()))
    assert result.returncode == 1 and "segcom,dpi-vertical-blanking" in result.stderr
    sim.succeed("check", sim.panel_file(tmp_path, described(dpi_vertical_blanking=3)))


@pytest.mark.parametrize("board, old, new", [
    ("pi4", "", f"{VC4},nohdmi\n{SMALL}"),
    ("pi5", f"{VC4}\n", f"{VC4}\n{SMALL}"),
    ("pi4", f"{VC4},cma-128\ndtparam=audio=off\n",
     f"#{VC4},cma-128\n{VC4},cma-128,nohdmi\ndtparam=audio=off\n{SMALL}"),
    ("pi3", "dtoverlay=vc4-fkms-v3d\n", f"#dtoverlay=vc4-fkms-v3d\n{VC4},nohdmi\n{SMALL}"),
    ("pi4", f"{VC4},nohdmi\n", f"{VC4},nohdmi\n{SMALL}"),
    ("pi4", f"[pi5]\n{VC4}\n", f"[pi5]\n{VC4}\n[all]\n{VC4},nohdmi\n{SMALL}")])
def test_boot_lines(tmp_path, board, old, new):
    boot = card(tmp_path, CONFIG, old)
    for _ in range(2):
        said = succeed("stn-320x240", "-b", board, "-t", "dpi", "--root", tmp_path, "--enable")
        assert boot.read_text() == new
        assert ("HDMI" in said) == (board != "pi5")


def test_sixteen_lines_take_the_serial_console(tmp_path):
    boot = card(tmp_path, CONFIG, "enable_uart=1\n")
    said = succeed("cstn-640x480-dual", "-b", "pi5", "-t", "dpi", "--root", tmp_path, "--enable")
    assert boot.read_text().splitlines()[1] == "enable_uart=0" and "serial console" in said


@pytest.mark.parametrize("board, name, spare", [
    ("pi4", CONFIG, [f"{VC4},nohdmi", "enable_uart=0"]),
    ("bbb", "boot/uEnv.txt", ["disable_uboot_overlay_video=1"])])
def test_leaving_dpi_names_what_it_had_turned_off(tmp_path, board, name, spare):
    boot = card(tmp_path, name, "")
    place = ["-b", board, "--root", tmp_path, "--enable"]
    assert "no need" not in succeed("cstn-640x480-dual", "-t", "dpi", *place)
    assert "no need" not in succeed("cstn-800x600-dual", "-t", "dpi", *place)
    said = succeed("stn-320x240", "-t", "spi", *place)
    assert said.split("to have it back:")[1].split("Wiring:")[0].split() == spare
    assert set(spare) < set(boot.read_text().splitlines())


def test_a_speed_that_the_bridge_cannot_take_is_not_blamed(tmp_path):
    def limit(*speed):
        said = succeed("stn-640x480-dual", "-b", "bbb", "-t", "spi", "-o", tmp_path / "o.dtbo",
                       *speed)
        return re.search(r"aim of 70; (.*) is the limit", said)[1]

    assert limit() == limit("--speed", "40000000") == "the bridge's clock"
    assert limit("--speed", "12000000") == "spi-max-frequency"
