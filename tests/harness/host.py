# SPDX-License-Identifier: GPL-2.0-or-later
"""Running programs on the host, and keeping what took long to make."""
import fcntl
import hashlib
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from .paths import CACHE

# kmod's tools are in sbin, which Debian leaves out of a user's PATH. The make that started us
# must not pass its variables to the kernel's.
ENVIRONMENT = {name: value for name, value in os.environ.items()
               if name not in ("MAKEFLAGS", "MFLAGS", "MAKELEVEL")}
ENVIRONMENT.update(PATH="/usr/bin:/usr/sbin:/bin:/sbin:" + os.environ["PATH"], LC_ALL="C.UTF-8")
# Most builds here are of a fresh copy, which differs from an earlier one in few files.
ENVIRONMENT.update(CCACHE_DIR=str(CACHE / "ccache"), CCACHE_MAXSIZE="1G",
                   CCACHE_SLOPPINESS="include_file_ctime,include_file_mtime")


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


def through_ccache(folder: Path, compilers: str = "") -> str:
    """A PATH that has links to ccache in folder, before any compilers of a folder's own."""
    path = ":".join(filter(None, [compilers, ENVIRONMENT["PATH"]]))
    folder.mkdir()
    for name in {compiler.name for top in filter(None, [compilers, "/usr/bin"])
                 for pattern in ("cc", "*gcc", "*gcc-[0-9]*")
                 for compiler in Path(top).glob(pattern)}:
        (folder / name).symlink_to("/usr/bin/ccache")
    return f"{folder}:{path}"


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Keeps other processes away from path. The lock dies with its holder."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(f"{path}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


@contextmanager
def build_folder(name: str) -> Iterator[Path]:
    """
    An empty folder for a while. Its path is the same each time, so that ccache knows the commands
    again; unless that would have a space in it, which Kbuild does not take.
    """
    path = CACHE / "building" / name
    if " " in str(path):
        with tempfile.TemporaryDirectory(prefix="segcom-") as scratch:
            yield Path(scratch)
        return
    with locked(path):
        shutil.rmtree(path, ignore_errors=True)
        path.mkdir()
        try:
            yield path
        finally:
            shutil.rmtree(path)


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
