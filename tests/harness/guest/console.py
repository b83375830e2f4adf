# SPDX-License-Identifier: GPL-2.0-or-later
"""Text on the guest's console, and the picture that it should give."""
import re

import numpy as np

from harness.bed.kernel import fetch_source

# No cursor, and full white for text.
CLEAR = r"\033[?25l\033]P7ffffff\033[H\033[2J"


def small_font():
    """The kernel's own 8x8 font, which fbcon picks for small screens."""
    source = (fetch_source() / "lib/fonts/font_8x8.c").read_text()
    rows = [int(row, 16) for row in re.findall(r"^\t0x(\w\w), /\*", source, re.M)]
    return np.unpackbits(np.array(rows, np.uint8)).reshape(256, 8, 8)


def text_picture(lines, width, height):
    glyphs = small_font()
    picture = np.zeros((height, width), bool)
    for y, line in enumerate(lines):
        for x, character in enumerate(line):
            picture[8 * y:8 * y + 8, 8 * x:8 * x + 8] = glyphs[ord(character)]
    return picture


def write_console(panel):
    """Fills the console, so that it scrolls once. Returns the picture that this should give."""
    columns, rows = panel.width // 8, panel.height // 8
    alphabet = "segcom_0123456789-ABCDEFGHIJKLMNOPQRSTUVWXYZ+abcdefghijklmnopqrstuvwxyz@#&" * 2
    lines = [alphabet[2 * row:][:columns] for row in range(rows + 1)]
    text = r"\n".join(lines)
    panel.run(f"printf '{CLEAR}{text}' >/dev/tty1")
    return text_picture(lines[1:], panel.width, panel.height)
