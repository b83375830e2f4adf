# SPDX-License-Identifier: GPL-2.0-or-later
"""The project's files, found without git so that an unpacked archive is checked too."""
import os
import subprocess
from pathlib import Path

from harness.host import ENVIRONMENT
from harness.paths import BUILD, ROOT


def files(*suffixes):
    """Paths from the top of the checkout."""
    found = []
    for folder, children, names in os.walk(ROOT):
        children[:] = [name for name in children if (name == ".ci" or not name.startswith("."))
                       and Path(folder, name) not in (BUILD, ROOT / "build")]
        found += [Path(folder, name).relative_to(ROOT) for name in names
                  if name.endswith(suffixes or "") and not name.endswith(".mod.c")
                  and not name.startswith(".")]
    assert found, f"no file ends in {suffixes}"
    return sorted(found)


def scripts(interpreter):
    """Files whose first line names the interpreter."""
    first_lines = {path: (ROOT / path).read_bytes().partition(b"\n")[0] for path in files()}
    return [path for path, line in first_lines.items()
            if line.startswith(b"#!") and line.endswith(interpreter.encode())]


def findings(*command, cwd=ROOT):
    """What a checker says, which should be nothing."""
    result = subprocess.run(command, cwd=cwd, env=ENVIRONMENT, stdout=subprocess.PIPE,
                            stderr=subprocess.STDOUT, text=True)
    return result.stdout + (f"exit status {result.returncode}" if result.returncode else "")


def assert_silent(text):
    __tracebackhide__ = True
    assert not text.strip(), f"\n{text}"
