# SPDX-License-Identifier: GPL-2.0-or-later
"""Console text in any pair of colours has all the contrast that the glass can give."""
from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest

from harness.bed.demo import SHELL_BOARD
from harness.bed.machine import RASPBERRY_PI_2
from harness.guest.console import small_font, text_picture
from harness.guest.displays import SPI
from harness.guest.rig import Rig, assert_same

DARK_TEXT = replace(SPI, name="dark-text", description="segcom,dark-text;" + SPI.description)
# Green, brown, cyan and gray, by their ANSI numbers. htop and dialog select with those.
LIGHT_GROUNDS = {2, 3, 6, 7}
PROGRAMS = {
    "ls": "ls --color=always -l / /dev/tty1 /sbin/modprobe /bin/busybox",
    "htop": "htop",
    "dialog": "dialog --title Colours --menu Which 20 36 3 a first b second c third",
}


class RigWithPrograms(Rig):
    board = replace(RASPBERRY_PI_2, userland=SHELL_BOARD.userland)


@pytest.fixture(scope="module")
def rig(tmp_path_factory):
    with closing(Rig(tmp_path_factory.mktemp("guest"), [SPI, DARK_TEXT])) as shared:
        yield shared


def write_pairs(panel):
    """A row for each ground, with a letter in each colour, plain and bold. Returns the picture."""
    text = "".join("".join(rf"\033[{bold};3{colour};4{ground}m{'Kk'[bold]}"
                           for bold in (0, 1) for colour in range(8)) + r"\033[0m\n"
                   for ground in range(8))
    panel.run(rf"printf '\033]R\033[?25l\033[0m\033[H\033[2J{text}' >/dev/tty1")
    rows = ["".join(" " if colour == ground else "K" for colour in range(8)) + "k" * 8
            for ground in range(8)]
    picture = text_picture(rows, panel.width, panel.height)
    for ground in LIGHT_GROUNDS:
        picture[8 * ground:8 * ground + 8, :8 * 16] ^= True
    return picture


@pytest.mark.parametrize("levels, dither", [(2, 0), (4, 0), (16, 0), (2, 1), (16, 1)])
def test_every_pair_of_colours(rig, levels, dither):
    with rig.panel(SPI) as panel:
        assert panel.turn("gray_levels", levels) and panel.turn("dither", dither)
        expected = write_pairs(panel)
        assert_same(panel.look(), expected)


def test_dark_text_holds_from_the_start_and_leaves_pictures_alone(rig):
    with rig.panel(DARK_TEXT) as panel:
        assert np.mean(panel.look()) > 0.7
        expected = ~write_pairs(panel)
        assert_same(panel.look(), expected)
        picture = panel.noise(1)
        with panel.showing(picture):
            assert_same(panel.look(), picture)


@pytest.fixture(scope="module")
def programs_rig(tmp_path_factory):
    with closing(RigWithPrograms(tmp_path_factory.mktemp("programs"), [SPI])) as shared:
        yield shared


@pytest.mark.slow
@pytest.mark.parametrize("program", PROGRAMS)
def test_what_real_programs_write(programs_rig, program):
    """The console's own memory says what was written, and in which colours."""
    with programs_rig.panel(SPI) as panel:
        panel.run(rf"printf '\033c' >/dev/tty1; TERM=linux setsid {PROGRAMS[program]} "
                  rf"<>/dev/tty1 >&0 2>&0 & sleep 2; killall -q -STOP {program}; "
                  r"printf '\033[?25l' >/dev/tty1")
        cells = np.array(panel.run("od -An -v -tu1 /dev/vcsa1").split()[4:], int).reshape(30, 40, 2)
        letters, ink, ground = cells[..., 0], cells[..., 1] & 15, cells[..., 1] >> 4 & 7
        written = (letters > ord(" ")) & (ink != ground)
        assert written.sum() > 80 and len(set(cells[written, 1])) >= 4, bytes(letters.flat)
        for levels in (2, 4, 16):
            assert panel.turn("gray_levels", levels)
            glass = panel.look().reshape(30, 8, 40, 8).swapaxes(1, 2)
            differing = (glass != small_font()[letters]).sum((2, 3))
            assert set(differing[written]) <= {0, 64}
        panel.run(f"killall -q -KILL {program}; true")
