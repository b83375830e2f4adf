# SPDX-License-Identifier: GPL-2.0-or-later
"""Running programs on the host, and keeping what took long to make."""
import fcntl
import hashlib
import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from .paths import CACHE

# kmod's tools are in sbin, which Debian leaves out of a user's PATH. The make that started us
# must not pass its variables to the kernel's.
ENVIRONMENT = {name: value for name, value in os.environ.items()
               if name not in ("MAKEFLAGS", "MFLAGS", "MAKELEVEL")}
ENVIRONMENT.update(PATH="/usr/bin:/usr/sbin:/bin:/sbin:" + os.environ["PATH"], LC_ALL="C.UTF-8")


class BedError(Exception):
    """The test bed could not do its job; the text says why."""


def progress(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def run(*command: str | Path, cwd: Path | None = None, with_stderr: bool = False) -> str:
    """Returns the command's output, and raises BedError with all of it if it fails."""
    result = subprocess.run(command, cwd=cwd, env=ENVIRONMENT, stdin=subprocess.DEVNULL,
                            capture_output=True, text=True, errors="replace")
    if result.returncode:
        raise BedError(f"{shlex.join(map(str, command))} exited with {result.returncode}:\n"
                       f"{result.stdout}{result.stderr}")
    return result.stdout + result.stderr if with_stderr else result.stdout


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Keeps other processes away from path. The lock dies with its holder."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(f"{path}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def cached(name: str, recipe: object, fill: Callable[[Path], None]) -> Path:
    """A directory that fill() has filled once for this recipe. It appears whole or not at all."""
    path = CACHE / f"{name}-{hashlib.sha256(repr(recipe).encode()).hexdigest()[:8]}"
    with locked(path):
        if not path.exists():
            partial = Path(f"{path}.partial")
            if partial.exists():
                shutil.rmtree(partial)
            partial.mkdir()
            fill(partial)
            partial.rename(path)
    return path
