# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs the netlists of Documentation/hardware in Icarus Verilog.

Times are in ps. A wave is a list of (time, levels), with the bits of tools/sim/pins.h.
"""
import subprocess
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from harness.paths import ROOT

Wave = list[tuple[int, int]]

HARDWARE = ROOT / "Documentation/hardware"
BENCHES = Path(__file__).parent
NS, US, MS = 10**3, 10**6, 10**9
CONTROLS = ("XCK", "LP", "FLM", "FR", "DISPOFF_N", "VDD_EN", "VLCD_EN")
BIT = {f"D{line}": line for line in range(52)} | {name: 52 + n for n, name in enumerate(CONTROLS)}
SET_VDD, SET_CS, SEND = range(3)
LIMIT_S = 300


def mask(*pins: str) -> int:
    return sum(1 << BIT[pin] for pin in pins)


def edges(wave: Wave, pin: str) -> Wave:
    """(time, level) for each change of one pin, which starts low."""
    found, last, bit = [], 0, BIT[pin]
    for time, levels in wave:
        if levels >> bit & 1 != last:
            last ^= 1
            found.append((time, last))
    return found


def levels_at(wave: Wave, when: int) -> int:
    return next((levels for time, levels in reversed(wave) if time <= when), 0)


def read_vcd(path: Path, names: dict[str, int] = BIT) -> Wave:
    """Reads a trace as segcom-sim writes it: in ns, one change a line."""
    bits, states, time, levels = {}, {}, 0, 0
    for line in path.read_text().splitlines():
        if line.startswith("$var"):
            bits[line.split()[3]] = names[line.split()[4]]
        elif line[0] == "#":
            time = int(line[1:]) * NS
        elif line[0] in "01":
            levels = levels & ~(1 << bits[line[1:]]) | int(line[0]) << bits[line[1:]]
        states[time] = levels
    return list(states.items())


def write_vcd(path: Path, wave: Wave, width: int) -> Path:
    return write_pins(path, wave, {pin: BIT[pin] for pin in [*list(BIT)[:width], *CONTROLS]})


def write_pins(path: Path, wave: Wave, pins: dict[str, int]) -> Path:
    codes = [(1 << bit, chr(ord("%") + bit)) for bit in pins.values()]
    lines = ["$timescale 1ps $end", "$scope module panel $end",
             *(f"$var wire 1 {code} {pin} $end" for pin, (_, code) in zip(pins, codes)),
             "$upscope $end", "$enddefinitions $end", "#0", *(f"0{code}" for _, code in codes)]
    last = 0
    for time, levels in wave:
        lines.append(f"#{time}")
        lines += [f"{int(bool(levels & bit))}{code}" for bit, code in codes
                  if (levels ^ last) & bit]
        last = levels
    path.write_text("\n".join(lines) + "\n")
    return path


def merge(*waves: Wave) -> Wave:
    """One wave from several that each drive their own pins."""
    latest = [0] * len(waves)
    states = {}
    for time, which, levels in sorted((time, which, levels) for which, wave in enumerate(waves)
                                      for time, levels in wave):
        latest[which] = levels
        states[time] = sum(latest)
    return list(states.items())


@dataclass
class Result:
    wave: Wave
    # The least by which each limit of each part was met, in ns; below 0 it was broken.
    margins: dict[str, float]

    @classmethod
    def parse(cls, output: str) -> "Result":
        states, margins = {}, {}
        for line in output.splitlines():
            kind, first, second = line.split()
            if kind == "pins":
                # An unknown or floating pin is no hex number, and fails here.
                states[int(first)] = int(second, 16)
            elif kind == "margin":
                margins[first.removeprefix("bench.board.").removesuffix(".stop")] = float(second)
        return cls(list(states.items()), margins)

    def broken(self) -> dict[str, float]:
        return {name: ns for name, ns in self.margins.items() if ns < 0}


def simulate(board: str, script: str, junk: int = 1, netlists: Path = HARDWARE,
             **parameters: int) -> Result:
    """Runs bench-BOARD.v around BOARD.v of netlists. Registers wake up with junk in every bit."""
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "bench.vvp"
        subprocess.run(["iverilog", "-g2005", "-s", "bench", "-I", ROOT, "-o", program,
                        f"-DJUNK=1'b{junk}",
                        *(f"-Pbench.{name.upper()}={int(value)}"
                          for name, value in parameters.items()),
                        HARDWARE / "parts.v", netlists / f"{board}.v",
                        BENCHES / "spi-host.v", BENCHES / f"bench-{board}.v"],
                       check=True, timeout=LIMIT_S)
        return Result.parse(subprocess.run(["vvp", "-n", program], input=script, text=True,
                                           stdout=subprocess.PIPE, check=True,
                                           timeout=LIMIT_S).stdout)


@dataclass
class Host:
    """An SPI controller in mode 0 and a switch for VDD. It writes a bench's script."""
    now: float = 0
    steps: list[tuple[float, int, int, int, float]] = field(default_factory=list)

    def vdd(self, on: int) -> None:
        self.steps.append((self.now, SET_VDD, on, 0, 0))

    def select(self, selected: bool) -> None:
        self.steps.append((self.now, SET_CS, int(not selected), 0, 0))

    def clock(self, bits: str, hz: float, word: int = 32, gap: int = 0) -> None:
        for start in range(0, len(bits), word):
            some = bits[start:start + word]
            self.steps.append((self.now, SEND, int(some, 2), len(some), 1e12 / hz))
            self.now += len(some) * 1e12 / hz + gap

    def transfer(self, bits: str, hz: float, word: int = 32, gap: int = 0) -> None:
        self.select(True)
        self.clock(bits, hz, word, gap)
        self.now += 1e12 / hz
        self.select(False)

    def script(self) -> str:
        return "".join(f"{int(time)} {step} {value:x} {bits} {period:.3f}\n"
                       for time, step, value, bits, period in self.steps)


def bits_of(data: bytes) -> str:
    return "".join(f"{byte:08b}" for byte in data)


def assert_follows(wave: Wave, ideal: Wave, width: int, skew: int) -> None:
    """Each pin makes the ideal wave's edges and no others, none early or later than skew."""
    # The bench rounds each clock period of a word down to 1 ps.
    rounding = 100
    for pin in [*list(BIT)[:width], *CONTROLS[:5]]:
        got, wanted = edges(wave, pin), edges(ideal, pin)
        for (time, level), (due, _) in zip(got, wanted):
            assert -rounding <= time - due <= skew, f"{pin} goes to {level} at {time}, not {due}"
        assert len(got) == len(wanted), f"{pin} has {len(got)} edges, not {len(wanted)}"
