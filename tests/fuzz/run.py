# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs the fuzzers. As a program it is the long run: run.py SECONDS [TARGET...]"""
import argparse
import os
import subprocess
import sys
from pathlib import Path

from harness.paths import BUILD

from .seeds import SEEDS

# How the long run's time is shared.
SHARES = {"panel": 12, "dtb": 2, "capture": 6, "points": 1, "pnm": 1, "settings": 1, "numbers": 1}
MAX_BYTES = {"panel": 512, "numbers": 256, "pnm": 512, "points": 1024}


def fuzz(target: str, folder: Path, *flags: str) -> subprocess.CompletedProcess[str]:
    """New inputs gather in folder/corpus, and one that fails is left in the folder."""
    (folder / "corpus").mkdir(parents=True, exist_ok=True)
    seeds = []
    for number, seed in enumerate(SEEDS[target]()):
        seeds.append(f"seed-{number}")
        (folder / seeds[-1]).write_bytes(seed)
    # The seeds are listed, because a folder's order differs between file systems.
    return subprocess.run(
        [(BUILD / "fuzz" / target).resolve(), f"-seed_inputs={','.join(seeds)}", "-reload=0",
         f"-max_len={MAX_BYTES.get(target, 8192)}", "-print_funcs=0", *flags, "corpus"],
        cwd=folder, env={**os.environ, "UBSAN_OPTIONS": "print_stacktrace=1"},
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace")


def summary(log: str) -> str:
    """All but the lines of progress."""
    return "".join(line for line in log.splitlines(True)
                   if not line.startswith(("#", "INFO:", '"')) or "DONE" in line)


def main() -> int:
    parser = argparse.ArgumentParser(prog="make fuzz")
    parser.add_argument("seconds", type=int, metavar="FUZZ_SECONDS")
    parser.add_argument("targets", nargs="*", metavar="T")
    args = parser.parse_args()
    targets = args.targets or list(SHARES)
    if args.seconds < 1 or set(targets) - set(SHARES):
        parser.error(f"give 1 second or more, and targets among {', '.join(SHARES)}")

    status = 0
    for target in targets:
        seconds = max(1, args.seconds * SHARES[target] // sum(SHARES[name] for name in targets))
        folder = BUILD / "fuzz/runs" / target
        print(f"{target}: {seconds} s in {folder}", flush=True)
        result = fuzz(target, folder, f"-max_total_time={seconds}", "-timeout=60")
        print(summary(result.stdout), flush=True)
        status |= result.returncode != 0
    return status


if __name__ == "__main__":
    sys.exit(main())
