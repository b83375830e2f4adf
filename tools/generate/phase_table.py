#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-or-later
"""Searches for the gray phases, and prints kernel/stn/phase-table.h.

A pixel's phase is step * x + offset[y], modulo the period M. Harmonic h of its pulse train then
has the angle 2 pi h phase / M, at every level. The offsets are chosen, a row at a time, for two
things:

- Flicker: every harmonic should cancel within a few pixels. Most do along the row; those that the
  step turns only slowly must do so down the column.
- DC: down a column, the strong harmonics should match no FR pattern and no stripes, so their
  spectrum should be flat, and lowest where the usual FR patterns lie.
"""
import math

import numpy as np
import numpy.typing as npt

Reals = npt.NDArray[np.float64]
Waves = npt.NDArray[np.complex128]

ROWS = 240
SWEEPS = 12
BLUR_SIGMA = 2.0
STRONG_HARMONICS = 4
# Rows, from and to, that a scan is likely to cover.
SCANS = [(0, 32), (0, 64), (64, 128), (0, 100), (0, 128), (120, 240), (0, 200), (0, 240)]
FREQUENCIES = np.arange(-240, 240) / 480
# Each turns the low harmonics about as evenly as the golden ratio would.
STEPS = {2: 1, 3: 3, 4: 4, 5: 12, 6: 26}


def blur(distance: Reals) -> Reals:
    """How much of a patch two pixels share."""
    share: Reals = np.exp(-(distance / BLUR_SIGMA) ** 2 / 4)
    return share


class Search:
    def __init__(self, bits: int) -> None:
        period = 2 ** bits - 1
        harmonics = np.arange(1, period // 2 + 1)
        rows = np.arange(ROWS)
        self.waves: Waves = np.exp(2j * math.pi * np.outer(np.arange(period), harmonics) / period)
        self.offsets = np.random.RandomState(bits).randint(period, size=ROWS)

        near = np.arange(-16.0, 17.0)
        # What each harmonic leaves in a patch of one row, where random phases leave 1.
        self.along: Reals = np.cos(
            2 * math.pi * np.outer(harmonics * STEPS[bits], near) / period) @ blur(near)
        apart = abs(rows[:, None] - rows)
        self.down = blur(np.minimum(apart, ROWS - apart).astype(float))

        strong = harmonics[:STRONG_HARMONICS]
        usual = np.where(abs(FREQUENCIES) < 0.13, 2.0, 1.0)
        self.weight: Reals = np.outer(strong ** -2.0, usual)
        self.tones: Waves = np.exp(2j * math.pi * np.outer(rows, FREQUENCIES))

    def flicker(self, others: Waves, row: int) -> Reals:
        near = self.down @ others
        energy = (others.conj() * near).real.sum(0) + 1 + 2 * (self.waves.conj() * near[row]).real
        cost: Reals = ((self.along * energy / ROWS) ** 2).sum(1)
        return cost

    def dc(self, others: Waves, row: int) -> Reals:
        cost = np.zeros(len(self.waves))
        own = self.waves[:, :STRONG_HARMONICS, None] * self.tones[row]
        for first, end in SCANS:
            if first <= row < end:
                spectrum = others[first:end, :STRONG_HARMONICS].T @ self.tones[first:end] + own
                power = self.weight * abs(spectrum) ** 2 / (end - first)
                cost += (power ** 3).mean(2).sum(1)
        return cost

    def run(self) -> list[int]:
        for row in list(range(ROWS)) * SWEEPS:
            others = self.waves[self.offsets]
            others[row] = 0
            self.offsets[row] = np.argmin(40 * self.flicker(others, row) + self.dc(others, row))
        return [int(offset) for offset in self.offsets]


def main() -> None:
    print("/* SPDX-License-Identifier: GPL-2.0-or-later */\n"
          "/* Each row's start in the gray period. "
          "Made by tools/generate/phase_table.py, which says how. */\n"
          "#ifndef SEGCOM_PHASE_TABLE_H\n#define SEGCOM_PHASE_TABLE_H\n\n"
          '#include "stn/gray.h"\n\n'
          f"#define PHASE_ROWS {ROWS}\n\n"
          "static const struct {\n\tu8 step;\n\tu8 offset[PHASE_ROWS];\n"
          "} phase_table[SEGCOM_MAX_GRAY_BITS + 1] = {")
    for bits, step in STEPS.items():
        offsets = Search(bits).run()
        print(f"\t[{bits}] = {{ {step}, {{")
        for first in range(0, ROWS, 20):
            print("\t\t" + " ".join(f"{offset:2}," for offset in offsets[first:first + 20]))
        print("\t} },")
    print("};\n\n#endif")


if __name__ == "__main__":
    main()
