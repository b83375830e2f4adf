# SPDX-License-Identifier: GPL-2.0-or-later
"""Waveforms for testing the virtual panel, made without the driver."""
import dataclasses
import pathlib
import re
import subprocess
from typing import Iterable, NamedTuple, Sequence

import numpy as np
import numpy.typing as npt
from PIL import Image

from harness.panels import dts
from harness.sim import SIM

CONTROLS = ["XCK", "LP", "FLM", "FR", "DISPOFF_N", "VDD_EN", "VLCD_EN"]
OUTPUTS = {"S6B0796": 240, "ST8016S": 160, "SED1640": 80, "KS0786": 80}
MS = 1_000_000

Bits = npt.NDArray[np.int_]


def small(columns: int = 8, rows: int = 16, **properties: object) -> str:
    return str(dts.panel([dts.chain(dts.segment(columns))], [dts.chain(dts.common(rows))],
                         **properties))


def noise(rows: int, columns: int, seed: int = 1) -> Bits:
    return np.random.default_rng(seed).integers(0, 2, (rows, columns))


def words(bits: Iterable[int], width: int = 4) -> list[int]:
    """The highest data line carries the first bit of each clock."""
    text = "".join(map(str, bits))
    return [int(text[at:at + width], 2) for at in range(0, len(text), width)]


@dataclasses.dataclass
class Timing:
    """In ns, and far from any limit until a test says otherwise."""
    high: int = 1000
    low: int = 1000
    setup: int = 500
    hold: int = 0           # if set, the data lines flip this long after XCK falls
    to_lp: int = 2000       # the last rise of XCK to the rise of LP
    lp_high: int = 3000
    from_lp: int = 2000     # the fall of LP to the first rise of XCK
    flm_setup: int = 1500
    flm_hold: int = 1500
    fr_delay: int = 0
    line: int = 0           # if set, the time from one fall of LP to the next


class Wave:
    """Edges, laid down line by line. `now` is the last fall of LP, or the end of a wait."""

    def __init__(self, width: int = 4, **timing: int) -> None:
        self.width = width
        self.timing = Timing(**timing)
        self.wires = [f"D{n}" for n in range(width)] + CONTROLS
        self.edges = [(0, wire, 0) for wire in self.wires]
        self.now = 0
        self.fr = 0

    def set(self, wire: str, level: int, at: int) -> None:
        self.edges.append((at, wire, level))

    def switch(self, wire: str, level: int, after: int = 10_000) -> "Wave":
        self.now += after
        self.set(wire, level, self.now)
        return self

    def wait(self, ns: int) -> "Wave":
        self.now += ns
        return self

    def data(self, word: int, at: int) -> None:
        for n in range(self.width):
            self.set(f"D{n}", word >> n & 1, at)

    def line(self, clocks: Sequence[int] = (), flm: bool = False, flip: bool = False) -> "Wave":
        t = self.timing
        rise = self.now + t.from_lp
        for n, word in enumerate(clocks):
            rise += t.high + t.low if n else 0
            self.set("XCK", 1, rise)
            self.set("XCK", 0, rise + t.high)
            self.data(word, rise + t.high - t.setup)
            if t.hold:
                self.data(~word, rise + t.high + t.hold)
        self.now = max(rise + t.to_lp + t.lp_high, self.now + t.line)
        self.set("LP", 1, self.now - t.lp_high)
        self.set("LP", 0, self.now)
        if flm:
            self.set("FLM", 1, self.now - t.flm_setup)
            self.set("FLM", 0, self.now + t.flm_hold)
        if flip:
            self.fr ^= 1
            self.set("FR", self.fr, self.now + t.fr_delay)
        return self

    def frame(self, picture: Bits, flip: bool = True, blank_lines: int = 0) -> "Wave":
        for n, bits in enumerate(picture):
            self.line(words(bits, self.width), flm=not n, flip=flip and not n)
        for _ in range(blank_lines):
            self.line()
        return self

    def flush(self, lines: int) -> "Wave":
        for _ in range(lines):
            self.line()
        return self

    def power_up(self, flush: int = 16) -> "Wave":
        self.switch("VDD_EN", 1).flush(flush)
        return self.switch("VLCD_EN", 1).switch("DISPOFF_N", 1)

    def blank(self) -> "Wave":
        """Once the last line has been shown for as long as the one before it."""
        falls = [at for at, wire, level in self.edges if (wire, level) == ("LP", 0)]
        return self.switch("DISPOFF_N", 0, after=falls[-1] - falls[-2])

    def power_down(self) -> "Wave":
        self.blank().switch("VLCD_EN", 0).wait(10_000)
        for wire in self.wires[:-2]:
            self.set(wire, 0, self.now)
        return self.switch("VDD_EN", 0)

    def play(self, *pictures: Bits, blank_lines: int = 0) -> "Wave":
        self.power_up(len(pictures[0]))
        for picture in pictures:
            self.frame(picture, blank_lines=blank_lines)
        return self.power_down()

    def vcd(self, without: Sequence[str] = (), start: int = 0) -> str:
        names = {wire: chr(ord("%") + n) for n, wire in enumerate(self.wires)
                 if wire not in without}
        lines = ["$timescale 1ns $end", "$scope module panel $end"]
        lines += [f"$var wire 1 {name} {wire} $end" for wire, name in names.items()]
        lines += ["$upscope $end", "$enddefinitions $end", "#0"]
        levels: dict[str, int] = {}
        time = start
        for at, wire, level in sorted(self.edges, key=lambda edge: edge[0]):
            if wire in names and levels.get(wire) != level:
                if at > time:
                    lines.append(f"#{at - start}")
                    time = at
                lines.append(f"{level}{names[wire]}")
                levels[wire] = level
        return "\n".join(lines + [f"#{max(time, self.now) - start}", ""])


class Violation(NamedTuple):
    seconds: float
    node: str
    model: str
    symbol: str
    text: str


class Shown:
    """One run of `segcom-sim show`."""

    def __init__(self, folder: pathlib.Path, panel: str, trace: Wave | str | bytes,
                 *options: str, raw: bool = True) -> None:
        text = trace.vcd() if isinstance(trace, Wave) else trace
        (folder / "panel.dts").write_text(panel)
        self.path = folder / "glass.png"
        result = subprocess.run(
            [SIM, "show", folder / "panel.dts", "-", "-o", self.path, *options, *["--raw"] * raw],
            input=text.encode() if isinstance(text, str) else text, capture_output=True,
            timeout=60)
        self.status = result.returncode
        self.out, self.err = result.stdout.decode(), result.stderr.decode()
        self.violations = [
            Violation(float(match[1]), match[2], match[3], match[4], match[5])
            for match in re.finditer(r"^([\d.]+) s: (\S+) \((.*?)\): (.*?): (.*)$", self.out, re.M)]
        self.symbols = {violation.symbol for violation in self.violations}
        self.summary = {match[1]: float(match[2])
                        for match in re.finditer(r"^([A-Za-z ]+): ([\d.]+)", self.out, re.M)}
        self.picture = np.asarray(Image.open(self.path), dtype=int) if self.summary else np.empty(0)

    def expect(self, *symbols: str) -> "Shown":
        assert (self.symbols, self.status, self.err) == (set(symbols), bool(symbols), ""), \
            self.out + self.err
        return self

    def expect_picture(self, driven: Bits) -> "Shown":
        np.testing.assert_array_equal(self.picture, 255 - 255 * driven)
        return self
