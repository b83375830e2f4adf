# SPDX-License-Identifier: GPL-2.0-or-later
"""segcomctl tune on a made-up sysfs, from a pipe and from a terminal."""
import os
import re
import signal
import termios

import numpy as np
import pytest
from PIL import Image

from harness.panels import dts
from harness.tools.tune_rig import LIMIT_S, Board, read_until

OLD = {"vlcd_microvolt": 22_000_000, "fr_lines": 13, "refresh_hz": 70}


@pytest.fixture
def board(tmp_path):
    return Board(tmp_path, dts.qvga(vlcd_range_microvolt=[20_000_000, 23_000_000]), **OLD)


@pytest.mark.parametrize("keys, values", [
    ("++-\n--\n]\nk", (22_050_000, 11, 80)),
    ("\x1b[A\x1bOC\r\n\x1b[B\x1b[15~\r\x1b[5~\x1b[6~\x1b[1;5D\r\nk", (22_100_000, 12, 69)),
    ("]]]]\n[[\n]]r\nk", (23_000_000, 0, 70)),
    ("+\n+\n+\nu", tuple(OLD.values())),
    ("\n\n\n", tuple(OLD.values())),
])
def test_keys(board, keys, values):
    status, output = board.tune(keys)
    assert (status, tuple(board.knobs().values())) == (0, values), output


@pytest.mark.parametrize("keys", ["+\n+q", "+\n+\x03", "+\n+", "+\n+\n+\n"])
def test_leaving_a_pipe_early_restores(board, keys):
    status, output = board.tune(keys)
    assert "fr_lines = 14" in output
    assert (status, board.knobs()) == (1, OLD)


@pytest.mark.parametrize("ending", ["ctrl-c", "hang-up", "SIGTERM", "SIGHUP", "SIGQUIT"])
def test_an_ending_restores_values_and_terminal(board, ending):
    master, slave = os.openpty()
    before = termios.tcgetattr(slave)
    process = board.start(before=["setsid", "--ctty"], stdin=slave, stdout=slave)
    try:
        read_until(master, "vlcd_microvolt = 22000000")
        os.write(master, b"+\r+")
        read_until(master, "fr_lines = 14")
        assert board.knobs() == {**OLD, "vlcd_microvolt": 22_050_000, "fr_lines": 14}
        assert termios.tcgetattr(slave) != before
        if ending == "ctrl-c":
            os.write(master, b"\x03")
        elif ending == "hang-up":
            os.close(master)
        else:
            process.send_signal(signal.Signals[ending])
        assert (process.wait(LIMIT_S), board.knobs()) == (1, OLD)
        if ending != "hang-up":
            assert termios.tcgetattr(slave) == before
            os.close(master)
    finally:
        process.kill()
        os.close(slave)


def test_a_reader_that_goes_away_restores(board):
    with board.start("refresh") as process:
        process.stdin.write(b"+")
        read_until(process.stdout.fileno(), "refresh_hz = 71")
        process.stdout.close()
        process.stdin.write(b"+")
        assert (process.wait(LIMIT_S), board.knobs()) == (1, OLD)


def test_saving(board):
    status, output = board.tune("+\ns", "refresh")
    assert (status, board.knobs()["refresh_hz"]) == (1, 71) and "not saved" in output
    (board.root / "etc").mkdir()
    status, output = board.tune("+\ns", "refresh")
    assert status == 0, output
    saved, = (board.root / "etc/segcom").iterdir()
    assert re.search(r"^refresh_hz\W+72$", saved.read_text(), re.M)


def test_fr_lines_goes_as_far_as_the_driver_lets_it(tmp_path):
    board = Board(tmp_path, dts.qvga(blank_lines=4), fr_lines=240)
    status, output = board.tune("]\nk", "fr_lines")
    assert (status, board.knobs()) == (0, {"fr_lines": 244}), output


def test_a_pot_is_left_to_the_user(tmp_path):
    status, output = Board(tmp_path, dts.qvga()).tune("+\n", "contrast")
    assert status == 0 and "Turn its pot" in output


def test_vcom_is_trimmed_on_one_polarity(tmp_path):
    board = Board(tmp_path, dts.tft(), refresh_hz=50, vcom_microvolt=6_000_000)
    status, output = board.tune("\n---\nk")
    assert (status, board.knobs()["vcom_microvolt"]) == (0, 5_970_000), output
    lit = np.asarray(Image.open(board.pattern)).reshape(160, 384) > 0
    assert (lit == (np.indices(lit.shape).sum(axis=0) % 2 == 0)).all()


@pytest.mark.parametrize("step, status, cause", [
    ("vcom", 1, "for TFT glass"), ("gray", 1, "needs the display"), ("colour", 2, "no step")])
def test_a_step_that_cannot_be_taken(board, step, status, cause):
    result = board.tune("", step)
    assert result[0] == status and cause in result[1]
