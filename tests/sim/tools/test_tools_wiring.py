# SPDX-License-Identifier: GPL-2.0-or-later
"""tune wiring in a closed loop: the driver has one description and the virtual panel another.

The answers come from the glass and the question's words alone.
"""
import re
from itertools import permutations

import numpy as np
import pytest
from PIL import Image

from harness import sim
from harness.panels import dts
from harness.panels.dts import chain, common, segment
from harness.tools.tune_rig import LIMIT_S, Board, read_until

PROMPT = "if none fits: "


def single(lines=None, pixels=(None, None), rows=None, reverse=False, sizes=(64, 64), **values):
    chips = [segment(size, pixels=span, reverse=reverse) for size, span in zip(sizes, pixels)]
    return dts.panel([chain(*chips, data_lines=lines)], [chain(common(32, pixels=rows))],
                     gray_levels=2, **values)


def dual(upper=(0, 1, 2, 3), lower=(4, 5, 6, 7), pixels=None, rows=(None, None), one_chip=False):
    commons = ([chain(common(64, dual=True, pixels=rows[0]))] if one_chip else
               [chain(common(32, pixels=span)) for span in rows])
    return dts.panel([chain(segment(64), data_lines=upper),
                      chain(segment(64, pixels=pixels), data_lines=lower, scan=1)],
                     commons, gray_levels=2)


def colour(lines, **values):
    return single(lines, sizes=(192, 192), subpixels="rgb", **values)


def combed(even, odd):
    return dts.panel([chain(segment(64, pixels=[0, 126]), data_lines=even),
                      chain(segment(64, pixels=[1, 127]), data_lines=odd)],
                     [chain(common(32))], gray_levels=2)


def real_chips(second=None, lines=None):
    chips = dts.chip("st8016s"), dts.chip("st8016s", pixels=second)
    return dts.panel([chain(*chips, data_lines=lines)], [chain(dts.chip("s6b0796"))], gray_levels=2)


EIGHT = list(range(8))
# The description that is loaded, and the truth.
FAULTS = {
    "mirrored chip": (single(), single(pixels=(None, [127, 64]))),
    "left and right halves": (single(), single(pixels=([64, 127], [0, 63]))),
    "unequal chips in the other order": (single(sizes=(96, 64)),
                                         single(sizes=(96, 64), pixels=([159, 64], [63, 0]))),
    "strapped the other way": (single(reverse=True), single(pixels=([63, 0], None))),
    "upside down": (single(), single(rows=[31, 0])),
    "a wrong fix is loaded": (single([2, 0, 3, 1], ([63, 0], None)), single([1, 2, 3, 0])),
    "halves by their buses": (dual(), dual((4, 5, 6, 7), (0, 1, 2, 3))),
    "halves by their rows": (dual(), dual(rows=([32, 63], [0, 31]))),
    "everything on dual scan": (dual(), dual((6, 0, 3, 5), (1, 7, 2, 4), [63, 0],
                                             ([31, 0], [32, 63]))),
    "a dual-mode chip upside down": (dual(one_chip=True), dual(one_chip=True, rows=([63, 0],))),
    "colour": (colour(EIGHT), colour([5, 2, 7, 0, 1, 6, 3, 4], pixels=([191, 0], None))),
    "chains that take turns": (combed([0, 1, 2, 3], [4, 5, 6, 7]),
                               combed([7, 1, 4, 3], [2, 0, 6, 5])),
    "named chips": (real_chips(), real_chips([319, 160], [1, 0, 3, 2])),
    **{f"turned {degrees}": (single(rotation=degrees),
                             single([1, 3, 0, 2], ([127, 64], [0, 63]), [31, 0], rotation=degrees))
       for degrees in (90, 180, 270)},
}


def look(folder, described, real, picture):
    """The glass as its user sees it, upright, with True for a bright dot."""
    glass = sim.glass(folder, real, sim.trace(folder, described, picture, 2)) > 127
    degrees = re.search(r"rotation = <(\d+)>", real)
    return np.rot90(glass.reshape(len(glass), -1), int(degrees[1]) // 90 if degrees else 0)


def from_side(glass, side):
    """Turns the glass so that the side is on the left."""
    return {"left": glass, "right": glass[:, ::-1], "top": glass.T, "bottom": glass[::-1].T}[side]


def answer(question, glass):
    for side in re.findall(r"only at the (\w+) part", question):
        height, width = glass.shape
        glass = {"top": glass[:height // 2], "bottom": glass[height // 2:],
                 "left": glass[:, :width // 2], "right": glass[:, width // 2:]}[side]
    glass = from_side(glass, re.search(r"(?:from the|: 1) (\w+),", question)[1])

    if "stripe" in question:
        runs = np.flatnonzero(np.diff(glass.any(axis=0), prepend=False, append=False))
        runs = runs.reshape(-1, 2)
        broad = np.diff(runs).argmax()
        band, stripes = runs[broad].mean(), np.delete(runs, broad, axis=0).mean(axis=1)
        nearest = abs(stripes - band).argmin()
        return nearest + 1 if "Counting" in question else 1 + (band > stripes[nearest])
    if parts := re.search(r"(\d+) equal parts", question):
        return 1 + [part.all(axis=1).any() for part in np.hsplit(glass, int(parts[1]))].index(True)
    half = next(part for part in np.vsplit(glass, 2) if part.all(axis=0).any())
    lit = half.sum(axis=0)
    return 1 + lit[lit > 0].argmax()


def inquire(folder, described, real):
    """What tune wiring prints after its last question."""
    board = Board(folder / "root", described)
    shown = glass = None
    with board.start("wiring") as process:
        while (text := read_until(process.stdout.fileno(), PROMPT)).endswith(PROMPT):
            if shown != board.pattern.read_bytes():
                shown = board.pattern.read_bytes()
                glass = look(folder, described, real, np.asarray(Image.open(board.pattern)))
            process.stdin.write(b"%d\n" % answer(text.splitlines()[-2], glass))
        assert process.wait(LIMIT_S) == 0, text
    return text


def assert_mended(folder, described, real):
    fix = inquire(folder, described, real).partition("reboot:")[2]
    picture = sim.noise(*Image.open(folder / "root/pattern.png").size, colour="rgb" in real)
    right = picture.reshape(len(picture), -1) > 127
    assert (look(folder, described, real, picture) != right).any()
    assert (look(folder, f"{described}/ {{ display@0 {{ {fix} }}; }};", real, picture)
            == right).all(), fix


@pytest.mark.parametrize("fault", FAULTS)
def test_the_printed_fix_gives_the_right_picture(tmp_path, fault):
    assert_mended(tmp_path, *FAULTS[fault])


def test_every_order_of_four_lines(tmp_path):
    def narrow(lines):
        return dts.panel([chain(segment(16), data_lines=lines)], [chain(common(16))], gray_levels=2)

    for number, lines in enumerate(list(permutations(range(4)))[1:]):
        assert_mended(tmp_path / str(number), narrow(None), narrow(lines))


def test_tft_upside_down_and_mirrored(tmp_path):
    def tft(columns=None, rows=None):
        return dts.tft(sources=[dts.chip("lh168r", pixels=columns)],
                       gates=[dts.chip("generic-gate", output_count=32, pixels=rows)])

    assert_mended(tmp_path, tft(), tft([383, 0], [31, 0]))


def test_a_right_panel_needs_no_fix(tmp_path):
    assert "agrees with the description" in inquire(tmp_path, dual(), dual())


@pytest.mark.parametrize("keys, cause", [
    ("0\n", "not one of order"),
    ("1\n1\n1\n1\n", "two chips cannot both be at stripe 1"),
    ("1\n1\n1\n2\n1\n4\n4\n", "data lines 0 and 1 cannot both reach"),
    ("3\nx\n\n-1\n" + "9" * 99 + "\n", "stopped"),
])
def test_answers_that_fit_no_wiring(tmp_path, keys, cause):
    status, output = Board(tmp_path, single()).tune(keys, "wiring")
    assert status == 1 and cause in output and "segcom," not in output
