# SPDX-License-Identifier: GPL-2.0-or-later
"""segcomctl for the guest, built by the project's own Makefile."""
import os
import shlex
from dataclasses import replace
from pathlib import Path

from ..host import locked, run
from ..paths import BUILD, ROOT
from .rootfs import ARMHF

# Only to build against. The guest has libdrm and libkmod; the others are linked in.
LIBRARIES = replace(ARMHF, packages=("libdrm-dev", "libkmod-dev", "libpng-dev", "libfdt-dev",
                                     "libminizip-dev", "libstb-dev"))
LINKED_IN = ("libfdt.a", "libpng16.a", "libstb.a", "libz.a")


def build_segcomctl() -> Path:
    top = LIBRARIES.fetch()
    folder, = (path.parent for path in top.glob("usr/lib/*/libdrm.so"))
    build = Path(os.path.relpath(BUILD / "armhf", ROOT))
    libraries = [folder / "libdrm.so", *top.glob("**/libkmod.so.2"),
                 *(folder / name for name in LINKED_IN), "-lm", "-Wl,--allow-shlib-undefined"]
    with locked(ROOT / build):
        run("make", "-s", "-j2", "-C", ROOT, f"BUILD={build}", f"CC={ARMHF.compiler}", "CFLAGS=-O1",
            "CPPFLAGS=-D_FILE_OFFSET_BITS=64 -idirafter " + shlex.quote(f"{top}/usr/include"),
            "DRM_FLAGS=-isystem " + shlex.quote(f"{top}/usr/include/libdrm"),
            "CTL_LIBS=" + shlex.join(map(str, libraries)), build / "bin/segcomctl")
    return ROOT / build / "bin/segcomctl"
