# SPDX-License-Identifier: GPL-2.0-or-later
"""What the tests of the two TFT circuits share."""
import pytest

from harness.circuits.circuit import NS, assert_follows

DATA = [f"{port}{bit}" for port in ("XA", "YA", "ZA", "XB", "YB", "ZB") for bit in range(8)]
PINS = {name: bit for bit, name in enumerate(
    DATA + "POLA POLB SPOI STV CK LS CPV REV OE VDD_EN VLCD_EN VGL_EN VGH_EN".split())}
FASTEST, SLOWEST = 0, 0xfff
HZ = 32_000_000
# How late a pin may be: the slowest way from SCLK to OE, and from the address to OE.
SKEW = {"tft-bridge": 26 * NS, "tft-latches": 22 * NS}

extremes = pytest.mark.parametrize("slow", [FASTEST, SLOWEST], ids=["fastest", "slowest"])


def mask(*pins):
    return sum(1 << PINS[pin] for pin in pins)


def clocked(wave, start):
    """What the chips read at each rise of CK after start."""
    return [before for (_, before), (time, after) in zip(wave, wave[1:])
            if after & ~before & mask("CK") and time > start]


def assert_same_edges(board, wave, ideal, rounding=0):
    """The first 57 bits are compared, and a failure names them as on STN glass."""
    assert_follows([(time + rounding, levels) for time, levels in wave], ideal, 52,
                   SKEW[board] + 2 * rounding)
