# SPDX-License-Identifier: GPL-2.0-or-later
"""
Frames as they are on the wires of a four-line bus, for what the glass is too slow to show.
The SPI slots are read as Documentation/bridge.md lays them out.
"""
from dataclasses import dataclass

import numpy as np

from harness.bed.capture import Kind, Pin

CONTROL_PINS = (Pin.LP, Pin.FLM, Pin.FR, Pin.DISPOFF_N)


@dataclass
class Frame:
    """From one LP pulse that takes FLM up to the next. Each array has an entry for each line."""
    times_ns: np.ndarray  # at which LP falls
    fr: np.ndarray  # in the middle of the line's time
    lit: np.ndarray
    driven: list  # the bits that were clocked in for the line, from the left


def slots(transfer):
    bits = np.unpackbits(np.frombuffer(transfer.data, np.uint8))
    bits = bits[:len(bits) // 5 * 5].reshape(-1, 5)
    payload = bits[:, 1:] @ (8, 4, 2, 1)
    is_data = bits[:, 0] == 1
    last_control = np.maximum.accumulate(np.where(is_data, 0, np.arange(len(bits))))
    times = transfer.time_ns + (np.arange(len(bits)) + 1) * 5e9 / transfer.value
    return times, payload[last_control], payload, is_data


def samples(records):
    """Time, control lines, data lines and whether XCK falls, at each change."""
    transfers = [slots(record) for record in records if record.kind == Kind.TRANSFER]
    if transfers:
        return map(np.concatenate, zip(*transfers))
    times, levels = np.array([(record.time_ns, record.value & ~(1 << Pin.BACKLIGHT))
                              for record in records if record.kind == Kind.PINS]).T
    return (times, levels >> Pin.LP & 15, levels & 15,
            np.diff(levels >> Pin.XCK & 1, prepend=0) < 0)


def frames(records):
    """The whole frames among the records."""
    times, control, data, clocked = samples(records)
    lp, flm, fr, lit = (control >> bit & 1 for bit in range(len(CONTROL_PINS)))
    latches = np.flatnonzero(np.diff(lp, prepend=0) < 0)
    middles = np.searchsorted(times, (times[latches[:-1]] + times[latches[1:]]) / 2) - 1

    def line(number):
        span = slice(latches[number - 1], latches[number])
        return (data[span][clocked[span]][:, None] >> (3, 2, 1, 0) & 1).ravel().astype(bool)

    starts = [number for number in np.flatnonzero(flm[latches - 1]) if number]
    return [Frame(times[latches[first:last]], fr[middles[first:last]], lit[middles[first:last]],
                  [line(number) for number in range(first, last)])
            for first, last in zip(starts, starts[1:])]


def refresh_hz(records):
    starts = [frame.times_ns[0] for frame in frames(records)]
    return (len(starts) - 1) * 1e9 / (starts[-1] - starts[0])
