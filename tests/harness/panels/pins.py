# SPDX-License-Identifier: GPL-2.0-or-later
"""Reads the traces that segcom-sim writes, without the virtual panel's help."""
from dataclasses import dataclass


@dataclass
class Line:
    """What an LP fall latched; the control lines are as they were just after it."""
    time_ns: int
    data: list
    flm: int
    fr: int
    lit: int
    vlcd: int


def changes(path):
    """Yields the time in ns and the wires that change then."""
    names, time, batch = {}, 0, {}
    with open(path) as file:
        for text in file:
            if text.startswith("$var"):
                names[text.split()[3]] = text.split()[4]
            elif text[0] == "#":
                yield time, batch
                time, batch = int(text[1:]), {}
            elif text[0] in "01":
                batch[names[text[1:-1]]] = int(text[0])
    yield time, batch


def edges(path, wire, level):
    return [time for time, batch in changes(path) if time and batch.get(wire) == level]


def lines(path):
    now, bus, data, found = {}, 0, [], []
    for time, batch in changes(path):
        if now.get("XCK") and batch.get("XCK") == 0:
            data.append(bus)
        latched = now.get("LP") and batch.get("LP") == 0
        now.update(batch)
        for name, level in batch.items():
            if name[1:].isdigit():
                bus = bus & ~(1 << int(name[1:])) | level << int(name[1:])
        if latched:
            found.append(Line(time, data, now["FLM"], now["FR"], now["DISPOFF_N"], now["VLCD_EN"]))
            data = []
        elif "FR" in batch and found and time - found[-1].time_ns <= 900:
            found[-1].fr = batch["FR"]
    return found


def frames(path):
    """The lines from each marker up to the next, less any dark frames around those that are lit."""
    found = []
    for line in lines(path):
        if line.flm:
            found.append([])
        if found:
            found[-1].append(line)
    lit = [number for number, frame in enumerate(found) if frame[0].lit]
    return found[lit[0]:lit[-1] + 1] if lit else found
