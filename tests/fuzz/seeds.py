# SPDX-License-Identifier: GPL-2.0-or-later
"""What each fuzzer starts from: the project's own files, and what its own code makes."""
import random
import re
import subprocess
from collections.abc import Callable, Iterator

from harness.paths import ROOT

WIRES = ["XCK", "LP", "FLM", "FR", "D0", "D1", "D2", "D3"]


def panel() -> Iterator[bytes]:
    """Each pair of chips on each transport: plain, and with more and more choices made."""
    rng = random.Random(0)
    for pair in range(8):
        for bus in range(4):
            for share in (0, 0.2, 0.5, 1):
                yield bytes([pair, bus] + [rng.randrange(256) * (rng.random() < share)
                                           for _ in range(200)])


def dtb() -> Iterator[bytes]:
    for overlay in sorted((ROOT / "dts/overlays").glob("*.dtso")):
        source = subprocess.check_output(["cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp",
                                          "-I", ROOT / "dts", "-I", ROOT / "dts/include", overlay])
        yield subprocess.check_output(["dtc", "-q", "-O", "dtb"], input=source)


def samples() -> Iterator[list[int]]:
    """Three frames of four lines of four clocks."""
    for line in range(12):
        flm, fr = int(line % 4 == 0), line // 4 % 2
        for step in range(10):
            data = [(line + step // 2) >> bit & 1 for bit in range(4)]
            yield [int(step < 8 and step % 2 == 0), int(step == 8), flm, fr, *data]


def vcd(names: list[str], head: str) -> str:
    text = head + "$scope module top $end\n$var wire 4 z bus [3:0] $end\n"
    text += "".join(f"$var wire 1 {chr(33 + n)} {name} $end\n" for n, name in enumerate(names))
    text += "$upscope $end\n$enddefinitions $end\n$dumpvars x! b10z1 z r1.5 y $end\n"
    before = [2] * len(names)
    for time, row in enumerate(samples()):
        changes = (f" {level}{chr(33 + n)}" for n, level in enumerate(row) if level != before[n])
        text += f"#{time * 5}{''.join(changes)}\n"
        before = row
    return text


def capture() -> Iterator[bytes]:
    rows = [",".join(map(str, row)) for row in samples()]
    for names in WIRES, [f"Channel {n}" for n in range(8)], ["CL2", "LOAD", "YD", "M", *WIRES[4:]]:
        heading = ",".join(names)
        timed = f"Time [s],{heading}\n" + "".join(f"{(n - 5) / 1e6:.6f},{row}\n"
                                                  for n, row in enumerate(rows))
        yield vcd(names, "$timescale 100 ns $end\n").encode()
        yield timed.encode()
        yield "\n".join([f"; Channels (8/8): {heading}", "; Samplerate: 1 MHz", *rows]).encode()
    yield vcd(WIRES, "META samplerate: 1000000\n$comment Acquisition with 8/8 channels at 1 MHz "
              "$end\n$timescale 1us $end\n").encode()
    yield timed.replace(",", ";").replace(".", ",").replace("\n", "\r\n").encode("utf-8-sig")
    yield timed[:1000].encode("utf-16")


def points() -> Iterator[bytes]:
    table = "".join(f"{volts / 2},{100 - volts * volts}\n" for volts in range(10))
    yield table.encode()
    yield ("# measured\nbrightness,mV\n" + table).encode("utf-16")
    yield ('"Volts";"Light"\n' + table.replace(",", " V;").replace(".", ",")).encode("utf-8-sig")
    yield table.replace(",", "\xa0\t").replace("\n", "%\tnote\r\n").encode()


def pnm() -> Iterator[bytes]:
    yield b"P1\n# comment\n3 2\n010 1 0 1\n"
    yield b"P2 2 2 1000 0 1 500 1000\n"
    yield b"P3 1 2 255 0 1 2 253 254 255\n"
    yield b"P4 9 2\n" + bytes(range(4))
    yield b"P5\r\n2 2\r\n65535\r\n" + bytes(range(8))
    yield b"P6 2 1 255\n" + bytes(range(6))


def settings() -> Iterator[bytes]:
    knobs = re.findall(r"^What:.*/(\w+)$",
                       (ROOT / "Documentation/ABI/testing/sysfs-driver-segcom").read_text(), re.M)
    table = " ".join(map(str, range(256)))
    bodies = [f"{knob} = {'7 ' * (18 if knob == 'gamma_refs' else 1)}# note" for knob in knobs]
    bodies += ["gamma_lut = none", f"gamma_lut = {table}",
               "\n".join(f"gamma_lut_{colour} = {table}" for colour in ("red", "green", "blue"))]
    for body in bodies:
        yield f"segcom_settings = 1\n{body}\nend\n".encode()
    yield "segcom_settings\xa0= 1\r\nEND\r\n".encode("utf-16")


def numbers() -> Iterator[bytes]:
    yield b"4294967295\n\0"
    yield ", ".join(str(1000 * n) for n in range(18)).encode()


SEEDS: dict[str, Callable[[], Iterator[bytes]]] = {
    make.__name__: make for make in (panel, dtb, capture, points, pnm, settings, numbers)}
