# SPDX-License-Identifier: GPL-2.0-or-later
"""Counts instructions from QEMU's log of the blocks that it translates and executes."""
import subprocess
import tempfile
from collections import Counter
from functools import cache
from typing import Iterable, NamedTuple

from harness.paths import BUILD

QEMU = {"arm": ["qemu-arm", "-cpu", "cortex-a8"], "arm64": ["qemu-aarch64", "-cpu", "cortex-a53"]}
LIMIT_S = 120
SMALL, TENFOLD = (320, 240), (1024, 750)
JOBS = {
    "frame": "a frame, all gray, its charge counted",
    "screen": "XRGB8888 conversion, every pixel changed",
    "character": "an 8x16 character, into both buffers",
    "overstated": "the same, with all the screen as damage",
    "read": "a plain loop that only reads the screen",
    "still-draw": "still black and white, pixels",
    "still": "still black and white, with FR",
}
COMMITS = {"neon": "with NEON", "rgb565": "RGB565", "r8": "R8", "r1": "R1",
           "turned": "turned by 90", "dither": "with dither", "tft": "TFT glass, into a frame"}


class Cost(NamedTuple):
    instructions: int
    words_written: int
    allocations: int
    bytes_held: int
    by_function: Counter[str]


def between_marks(log: Iterable[str]) -> Counter[str]:
    by_function: Counter[str] = Counter()
    lengths: dict[str, int] = {}
    translated = marks = 0
    for line in log:
        if line.startswith("0x"):
            translated += 1
        elif line.startswith("Trace"):
            # A block is listed just before it first runs, and known by its place in the host.
            _, _, block, _, *function = line.split()
            if translated:
                lengths[block], translated = translated, 0
            if function == ["mark"]:
                marks += 1
            elif marks == 1:
                by_function["".join(function)] += lengths[block]
    if marks != 2:
        raise RuntimeError(f"QEMU's log has {marks} marks, not 2")
    return by_function


@cache
def cost(job: str, size: tuple[int, int] = SMALL, single_step: bool = False,
         machine: str = "arm") -> Cost:
    qemu, program = QEMU[machine], BUILD / f"bench/{machine}-count"
    heap = subprocess.check_output([*qemu, program, *map(str, size), job], timeout=LIMIT_S)
    with tempfile.NamedTemporaryFile("r") as log:
        options = ["-d", "in_asm,exec,nochain", "-D", log.name, *["-singlestep"] * single_step]
        report = subprocess.check_output([*qemu, *options, program, job], input=heap,
                                         timeout=LIMIT_S)
        by_function = between_marks(log)
    times, words, allocations, held = map(int, report.split())
    return Cost(by_function.total() // times, words // times, allocations, held, by_function)


def a_pixel(job: str) -> float:
    return cost(job).instructions / SMALL[0] / SMALL[1]


def video_millions(job: str = "video", machine: str = "arm64") -> float:
    return 30 * cost(job, (640, 480), machine=machine).instructions / 1e6


def main() -> None:
    for size in SMALL, TENFOLD:
        print(f"ARMv7 instructions, {size[0]}x{size[1]}, 64 levels, over SPI")
        for job, title in JOBS.items():
            found = cost(job, size)
            print(f"  {title + ':':42}{found.instructions:>10,}  ({found.words_written:,} words"
                  f" written, {found.allocations} allocations)", flush=True)
        print(f"  {'bytes held:':42}{cost('frame', size).bytes_held:>10,}")

    print(f"\ncommit: {a_pixel('screen'):.1f} instructions a pixel")
    for job, title in COMMITS.items():
        print(f"  {title + ':':42}{a_pixel(job):>10.1f}", flush=True)
    print(f"video: {video_millions():.0f} million instructions a second")
    for title, job, machine in (("without NEON", "video-scalar", "arm64"),
                                ("on ARMv7", "video", "arm")):
        print(f"  {title + ':':42}{video_millions(job, machine):>10.0f}", flush=True)


if __name__ == "__main__":
    main()
