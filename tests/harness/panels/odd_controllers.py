# SPDX-License-Identifier: GPL-2.0-or-later
"""Controllers with other edges, polarities and clocks, as an analyser samples them."""
import random
from types import SimpleNamespace

import numpy as np

from harness.panels.controllers import scene

# Times are in these parts of a word.
PARTS = 8


def choose(seed):
    rng = random.Random(seed)
    clocking = ["falling-edge", "rising-edge", "both-edges", "two-clocks"][seed % 4]
    layout, lines = rng.choice(
        [("colour", 8)] if clocking == "two-clocks" else
        [("single", 4), ("single", 4), ("single", 8), ("single", 16), ("dual", 8), ("halves", 2),
         ("halves", 8), ("colour", 12), ("single", 1)])
    width, height = rng.choice([(160, 80), (256, 64)] if layout == "colour" else
                               [(128, 64), (256, 64), (160, 128)])
    return SimpleNamespace(
        clocking=clocking, layout=layout, lines=lines, width=width, height=height,
        lp_low=rng.random() < 0.3, flm_low=rng.random() < 0.3, row_clock=rng.random() < 0.3,
        enable=rng.choice([0, 0, 8, 16]) if lines <= 4 else 0,
        fr=rng.choice([None, "with LP", "mid-line"]), frames=rng.choice([2, 3, 10]),
        samples_a_word=rng.uniform(8, 11), rng=rng)


def line_words(kind, dots):
    """By line, word and data line. The highest line of a chain is leftmost."""
    dots = dots.reshape(len(dots), -1)
    parts = {"dual": np.split(dots, 2), "halves": np.split(dots, 2, axis=1)}.get(
        kind.layout, [dots])
    width = kind.lines // len(parts)
    return np.concatenate([part.reshape(len(part), -1, width)[..., ::-1] for part in parts], 2)


def clock_of(kind, word):
    """For each part of a word: XCK and XCK2."""
    first = np.arange(PARTS) < PARTS // 2
    odd, none = word % 2 == 1, np.zeros(PARTS, bool)
    return {"falling-edge": (first, none), "rising-edge": (~first, none),
            "both-edges": (first == odd, none),
            "two-clocks": (first & (not odd), first & odd)}[kind.clocking]


def one_line(kind, count):
    """The pins that are alike in every line, and which word is on the bus in each part."""
    xck, xck2, enable, word_at = [], [], [], []
    for word in range(count):
        pause = PARTS * bool(kind.enable and (word + 1) % kind.enable == 0)
        first, second = clock_of(kind, word)
        xck += [*first, *[False] * pause]
        xck2 += [*second, *[False] * pause]
        enable += [False] * PARTS + [2 <= part < 6 for part in range(pause)]
        word_at += [word] * (PARTS + pause)
    latch = np.arange(5 * PARTS) / PARTS
    early, none = list((latch >= 1) & (latch < 2)), [False] * len(latch)
    before = [False] * len(xck)
    pins = {"XCK": xck + none, "LP": before + list((latch >= 1) & (latch < 3.5)),
            "FLM": before + list((latch >= 0.5) & (latch < (2.5 if kind.row_clock else 4.5)))}
    if kind.clocking == "two-clocks":
        pins["XCK2"] = xck2 + none
    if kind.row_clock:
        pins["YSCL"] = before + early
    if kind.enable:
        pins["XECL"] = enable + early
    return ({name: np.array(levels) for name, levels in pins.items()},
            np.array(word_at + [count - 1] * len(latch)))


def capture(kind):
    """The dots, and {pin: samples} from within a frame, with the channels in any order."""
    dots = scene(kind.width, kind.height, kind.layout == "colour")
    words = line_words(kind, dots)
    rows, count, _ = words.shape
    alike, word_at = one_line(kind, count)
    length = len(word_at)

    first, last = rows * 2 // 3 * length + length // 3, ((kind.frames + 1) * rows + 2) * length
    line, part = np.divmod(np.arange(first, last, PARTS / kind.samples_a_word).astype(int), length)
    pins = {name: levels[part] for name, levels in alike.items()}
    pins["FLM"] = (pins["FLM"] & (line % rows == 0)) ^ kind.flm_low
    pins["LP"] ^= kind.lp_low
    if kind.fr:
        flip_at = length // 2 if kind.fr == "mid-line" else length - 3 * PARTS // 2
        pins["FR"] = (line - 1 + (part >= flip_at)) // rows % 2 == 1

    order = [*pins, *[None] * kind.lines]
    kind.rng.shuffle(order)
    data = iter(range(kind.lines))
    channels = {}
    for name in order:
        pin = None if name else next(data)
        channels[name or f"D{pin}"] = pins[name] if name else words[line % rows, word_at[part], pin]
    return dots, channels
