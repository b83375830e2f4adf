# SPDX-License-Identifier: GPL-2.0-or-later
"""segcomctl on made-up /sys, /proc, /boot and /lib trees."""
import json
import os
import shutil

import numpy as np
import pytest

from harness.panels import dts
from harness.tools.board import BASE, KNOBS, RELEASE, Board


@pytest.fixture
def board(tmp_path):
    return Board(tmp_path / "a [board]")


def test_the_card_is_found_beside_hdmi(board):
    assert "doctor" in board.ctl("get", "invert", status=1)
    board.panel()
    board.ctl("set", "fr_lines", 7)
    assert board.ctl("get", "fr_lines").strip() == "7"
    assert "card1 (display@0)" in board.ctl("--card", "card0", "get", "invert", status=1)


@pytest.mark.parametrize("card", ["card10", "10", "/dev/dri/card10", "right", "spi0.10"])
def test_one_of_several_panels(board, card):
    board.panel(node="left")
    board.panel(node="right", number=10)
    assert "card1 (left), card10 (right)" in board.ctl("set", "invert", 1, status=1)
    board.ctl("set", "invert", 1, f"--card={card}")
    assert (board.knobs(1)["invert"], board.knobs(10)["invert"]) == (0, 1)


def test_only_knobs_are_set_and_only_to_what_fits(board):
    board.panel()
    other = board.write("sys/devices/spi0.1/driver_override", "kept")
    for knob in ("driver_override", "../spi0.1/invert", "gamma_refs"):
        assert "this panel has dispoff refresh_hz" in board.ctl("set", knob, 1, status=1)
    assert "4095" in board.ctl("set", "invert", "1" * 4096, status=1)
    assert other.read_text() == "kept" and board.knobs() == KNOBS


@pytest.mark.parametrize("args", [
    ["status", "x"], ["status", "--card"], ["get"], ["set", "invert"], ["show"], ["doctor", "x"],
    ["pattern", "plaid"], ["pattern", "edges", "--panel", "x"], ["save", "a", "b"],
    ["pattern", "edges", "--seconds", "0"], ["restore", "--force"]])
def test_wrong_usage(board, args):
    assert "usage:" in board.ctl(*args, status=2)


def test_status(board):
    board.panel(dts.vga_dual(), node='a"b\\c\td')
    assert json.loads(board.ctl("status", "--json"))["late_frames"] is None
    board.write("sys/kernel/debug/dri/1/segcom", "late_frames: 3\nframes: 4000000000\nerrors: 0\n"
                "planned_mhz: 69950\nrefresh_mhz: 68125\n")
    status = json.loads(board.ctl("status", "--json"))
    expected = {"name": 'a"b\\c\td', "width": 640, "height": 480, "duty": 240, "late_frames": 3,
                "frames": 4000000000, "reached_hz": 69.95, "measured_hz": 68.125, "knobs": KNOBS}
    assert {key: status[key] for key in expected} == expected
    lower = status["segments"][1]
    assert (lower["data_lines"], lower["chips"][3]["pixels"]) == ([4, 5, 6, 7], [480, 639])
    text = board.ctl("status")
    for line in ("S1.3 sitronix,st8016s", "rows 240 to 479", "3 late", "measured 68.1 Hz"):
        assert line in text


def test_tft_references_are_listed_and_kept(board):
    references = list(range(11_800_000, 1_000_000, -600_000))
    board.panel(dts.tft(), gamma_refs=" ".join(map(str, references)))
    board.ctl("save")
    board.ctl("set", "gamma_refs", "0 " * 18)
    board.ctl("restore")
    assert json.loads(board.ctl("status", "--json"))["knobs"]["gamma_refs"] == references


def test_settings_follow_the_panel_to_another_card(board, tmp_path):
    board.panel(fr_lines=7, invert=1, dispoff=1)
    assert board.ctl("restore", "--if-saved") == ""
    assert "display@0.conf" in board.ctl("restore", status=1)
    board.ctl("save")
    assert os.listdir(board.top / "etc/segcom") == ["display@0.conf"]

    rebooted = Board(tmp_path / "rebooted")
    rebooted.panel(number=2)
    shutil.copytree(board.top / "etc/segcom", rebooted.top / "etc/segcom")
    rebooted.ctl("restore", "--if-saved")
    assert rebooted.knobs(2) == {**KNOBS, "fr_lines": 7, "invert": 1}


def test_saving_replaces_the_file_and_never_writes_into_it(board):
    board.panel()
    path = board.write("settings", "old")
    os.link(path, board.top / "same")
    board.ctl("save", path)
    assert (board.top / "same").read_text() == "old" and "fr_lines = 13\n" in path.read_text()


GOOD = "segcom_settings = 1\nrefresh_hz = 60\ninvert = 1\nend\n"


@pytest.mark.parametrize("content", [
    GOOD.encode("utf-8-sig"), GOOD.encode("utf-16"), GOOD.encode("utf-16-be"), GOOD.strip(),
    GOOD.replace("\n", "\r\n"), GOOD.replace("\n", "\r"), GOOD.replace(" ", ""), GOOD.upper(),
    GOOD.replace(" ", "\u00a0"), ("\n" + GOOD.replace("\n", "\t# é\n\n  ")).encode("latin-1")],
    ids=range(10))
def test_settings_as_editors_save_them(board, content):
    board.panel()
    board.ctl("restore", board.write("settings", content))
    assert board.knobs() == {**KNOBS, "refresh_hz": 60, "invert": 1}


DAMAGED = {
    "version 2 is newer": GOOD.replace("= 1", "= 2", 1), "not segcom settings": GOOD[20:],
    "cut short": GOOD[:-4], "follows": GOOD + GOOD, "empty": "", "not a text file": GOOD + "\0" * 9,
    "64 KiB": GOOD + "#" * 65536,
    **{cause: GOOD.replace("end", line + "\nend") for cause, line in {
        ":4: invert: given twice": "invert = 0", "whole decimal": "fr_lines = 1,5",
        "too large": "fr_lines = 4294967297", "no such setting": "colour = 1",
        "NAME = VALUE": "dither 1", "no such knob": "vcom_microvolt = 5",
        "takes 256": "gamma_lut = 1 2", "65536 is above": "gamma_lut =" + " 65536" * 256,
        "gamma_lut_green is missing": "gamma_lut_red =" + " 1" * 256,
        "dri/card1": "gamma_lut =" + " 1" * 256}.items()}}


@pytest.mark.parametrize("cause", DAMAGED)
def test_bad_settings_change_nothing(board, cause):
    board.panel()
    output = board.ctl("restore", board.write("settings", DAMAGED[cause]), status=1)
    assert cause in output.replace(board.top.parent.name, "") and board.knobs() == KNOBS


def test_show_keeps_a_picture_of_the_right_size(board):
    pixels = np.random.default_rng(1).integers(0, 256, (240, 320, 3))
    assert (board.shown(pixels) == pixels).all()


def test_show_shrinks_in_linear_light(board):
    # Half of white's light is 188 in sRGB.
    assert abs(board.shown(np.indices((960, 1280)).sum(0) % 2 * 255) - 188).max() <= 1


@pytest.mark.parametrize("size, box", [((1, 1), (0, 240, 40, 280)), ((50, 200), (80, 160, 0, 320)),
                                       ((1, 9000), (119, 120, 0, 320))])
def test_show_keeps_proportions(board, size, box):
    expected = np.zeros((240, 320, 3))
    expected[box[0]:box[1], box[2]:box[3]] = 200
    assert (board.shown(np.full(size, 200)) == expected).all()


def test_show_harms_no_input_and_refuses_a_huge_one(board):
    board.panel()
    path = board.write("in.pgm", "P2 1 1 255 9\n")
    assert "replace" in board.ctl("show", path, "-o", path, status=1)
    assert path.read_text() == "P2 1 1 255 9\n"
    os.truncate(path, 1 << 30)
    assert "limit" in board.ctl("show", path, status=1)


def test_ramps_edges_and_crosstalk(board):
    ramps, edges, crosstalk = (board.picture("pattern", name)[..., 0]
                               for name in ("ramps", "edges", "crosstalk"))
    assert list(ramps[0]) == [17 * step for step in range(16) for _ in range(20)]
    assert list(ramps[-1]) == sorted(ramps[-1]) and len(set(ramps[-1])) == 256
    assert not edges[[0, -1]].any() and not edges[:, [0, -1]].any() and edges[1, 5:-5].all()
    assert (crosstalk[:60] == 128).all() and crosstalk[120, 60] == 0 and crosstalk[120, 250] == 255
    assert list(crosstalk[60:180, 160]) == [0, 255] * 60


def test_chips_are_marked_where_they_are_bonded(board):
    upper = dts.chain(dts.segment(100), dts.segment(60))
    lower = dts.chain(dts.segment(80), dts.segment(80), scan=1, data_lines=[4, 5, 6, 7])
    commons = [dts.chain(dts.common(40), dts.common(60)), dts.chain(dts.common(100))]
    dark, *turned = (board.picture("pattern", "chips", panel=dts.panel(
        [upper, lower], commons, rotation=degrees))[..., 0] == 0 for degrees in (0, 90, 180, 270))
    assert list(np.flatnonzero(dark[:100].all(0))) == [0, 99, 100, 159]
    assert list(np.flatnonzero(dark[100:].all(0))) == [0, 79, 80, 159]
    assert list(np.flatnonzero(dark.all(1))) == [0, 39, 40, 99, 100, 199]
    labels = {dark[y + 4:y + 24, x - 26:x + 26].tobytes()
              for x, y in ((50, 0), (130, 0), (40, 100), (120, 100))}
    assert len(labels) == 4 and all(map(any, labels))
    # The driver turns the screen clockwise, and the glass must come out the same.
    for turns, screen in enumerate(turned, 1):
        assert (np.rot90(screen, -turns) == dark).all()


def diagnosis(board, *words):
    output = board.ctl("doctor", status=1)
    assert all(word in output for word in (*words, "to do:")), output
    return output


def test_doctor_on_a_missing_or_disabled_overlay(board):
    diagnosis(board, "overlay is not applied", "dtoverlay=", f"linux-headers-{RELEASE}")
    board.describe(dts.qvga(status="disabled"))
    diagnosis(board, "/display@0 is disabled")
    board.describe(dts.qvga(status="okay"))
    diagnosis(board, "no device", "spidev")


@pytest.mark.parametrize("folder, built_for, words", [
    ("6.1.0-old", "6.1.0-old", f"not built for this kernel, {RELEASE}, but for 6.1.0-old"),
    (RELEASE, "6.1.0-old", "but for 6.1.0-old"), (RELEASE, RELEASE, "sudo modprobe segcom_spi")])
def test_doctor_on_modules(board, folder, built_for, words):
    board.unbound(loaded=False)
    board.module(folder, built_for)
    diagnosis(board, words)


def test_doctor_on_a_refused_description(board):
    board.unbound(dts.qvga(vlcd_supply="<&fixed>", no_dispoff=True))
    diagnosis(board, "refuses the description", "vlcd-supply")


def test_doctor_reads_the_kernel_log_and_the_deferred_list(board):
    board.unbound()
    diagnosis(board, "sudo segcomctl doctor")
    board.write("dev/kmsg", "3,1,1,-;segcom-spi spi0.1: error -EINVAL: too slow\n DEVICE=+spi\n"
                "3,2,2,-;segcom-spi spi0.1: probe with driver segcom-spi failed with error -22\n"
                "3,3,3,-;segcom-spi spi0.10: error -EINVAL: another's\n")
    diagnosis(board, "refused spi0.1: error -EINVAL: too slow")
    board.write("sys/kernel/debug/devices_deferred", "spi0.10\tno\nspi0.1\tsupplier vlcd\n")
    diagnosis(board, "deferred: supplier vlcd")


def test_doctor_on_a_dpi_port(board):
    board.unbound(dts.qvga("dpi"), "dpi")
    board.write("sys/kernel/debug/devices_deferred",
                "spi0.1\tsegcom-dpi: port: waiting for its display driver\n")
    diagnosis(board, "dtoverlay=vc4-kms-v3d,nohdmi")
    board.link("sys/devices/spi0.1/driver", "sys/bus/platform/drivers/segcom-dpi")
    board.card(1, "sys/devices/spi0.1")
    diagnosis(board, "72-segcom-dpi.rules is missing")
    board.write("lib/udev/rules.d/72-segcom-dpi.rules", "")
    assert "No problem found" in board.ctl("doctor")


def test_doctor_on_firmware(board):
    board.unbound(dts.qvga("pru"), "pru")
    diagnosis(board, "firmware segcom-pru.elf is missing")
    board.write("lib/firmware/updates/segcom-pru.elf.xz", "x")
    assert "firmware" not in diagnosis(board)


PINNED = "core_freq=500\r\ncore_freq_min=500\r\n"


@pytest.mark.parametrize("soc, config, steady", [
    (2711, "", False), (2711, PINNED, True), (2711, "core_freq=500\n#core_freq_min=500", False),
    (2711, "[pi3]\n" + PINNED, False), (2711, "[cm4]\n[all]\n" + PINNED, True),
    (2711, "[none]\n[pi4]\n" + PINNED, False), (2711, "[PI4]\ninclude more.txt", True),
    (2711, "include config.txt", False), (2711, "force_turbo=1", True), (2837, "x", False),
    (2711, "core_freq_fixed=1", True), (2711, "core_freq_fixed=0", False),
    (2837, "gpu_freq=250", True), (2837, "gpu_freq=250\ncore_freq=400", False),
    (2711, "gpu_freq_min=500", True), (2711, "gpu_freq_min=500\nhdmi_enable_4kp60=1", False),
    (2837, "core_freq=250", True), (2836, "", True), (2712, "", True)])
def test_doctor_on_the_core_clock(board, soc, config, steady):
    board.panel()
    board.write(f"{BASE}/compatible", f"raspberrypi,some\0brcm,bcm{soc}\0")
    board.write("boot/firmware/config.txt", config)
    board.write("boot/firmware/more.txt", PINNED)
    assert ("core_freq_min=" in board.ctl("doctor", status=int(not steady))) != steady


def test_doctor_on_the_console_and_a_blanked_panel(board):
    board.panel()
    board.write("sys/devices/spi0.1/graphics/fb1/name", "segcomdrmfb\n")
    board.write("sys/class/graphics/fb0/name", "vc4drmfb\n")
    diagnosis(board, "fb0 (vc4drmfb)", "fbcon=map:1")
    board.write("proc/cmdline", "quiet fbcon=font:6x8,map:1\n")
    assert "No problem found" in board.ctl("doctor")
    board.ctl("set", "dispoff", 1)
    diagnosis(board, "set dispoff 0")
