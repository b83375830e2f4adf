# SPDX-License-Identifier: GPL-2.0-or-later
"""Debian's display servers and viewers, as a second root in the guest."""
import os
import re
import shutil
from dataclasses import replace
from pathlib import Path

from ..host import cached, run
from .archive import open_archive
from .machine import Board
from .rootfs import ARMHF, cpio_entries, cpio_entry

DESKTOP = replace(ARMHF, packages=(
    "busybox-static", "dash", "libc-bin", "udev", "seatd", "weston", "xserver-xorg-core",
    "x11-apps", "x11-xserver-utils", "libsdl2-2.0-0", "libgl1-mesa-dri", "libegl1", "libgles2",
    "fbi", "fonts-dejavu-core"))
# Where the guest has them.
TOP = "/desktop"
MOUNT = f"""
for folder in dev proc sys tmp applets; do
    mkdir -p {TOP}/$folder && mount --rbind /$folder {TOP}/$folder
done && mkdir -p {TOP}/run {TOP}/var/log {TOP}/var/lib/xkb
"""
# What the clients run or open by name. The libraries that these link to are found.
USED = (
    "bin/sh", "bin/busybox", "lib/ld-*", "etc/fonts/**/*", "usr/bin/fbi", "usr/bin/weston",
    "usr/bin/xkbcomp", "usr/bin/xsetroot", "usr/lib/xorg/Xorg", "usr/lib/xorg/protocol.txt",
    "usr/lib/xorg/modules/*.so", "usr/lib/xorg/modules/drivers/*", "usr/libexec/weston-desktop-*",
    "usr/libexec/weston-keyboard", "usr/lib/*/weston-desktop-*", "usr/lib/*/weston-keyboard",
    "usr/lib/*/weston/desktop-shell.so", "usr/lib/*/libweston-*/drm-backend.so",
    "usr/lib/*/libSDL2-2.0.so.0", "usr/lib/*/libEGL*", "usr/lib/*/libGL*", "usr/lib/*/libgbm*",
    "usr/lib/*/libudev*", "usr/lib/*/dri/kms_swrast_dri.so",
    *(f"usr/share/{name}/**/*"
      for name in ("X11/xkb", "fontconfig", "glvnd", "libinput", "weston")),
    "usr/share/fonts/**/DejaVuSansMono.ttf",
)


def used_files(root: Path) -> set[Path]:
    libraries = {path.name: path for folder in ("lib/*", "usr/lib/*", "usr/lib/*/weston",
                                                "usr/lib/*/pulseaudio")
                 for path in root.glob(f"{folder}/*.so*")}
    found: set[Path] = set()
    new = {path for pattern in USED for path in root.glob(pattern) if not path.is_dir()}
    while new:
        found |= new
        links = {path for path in new if path.is_symlink()}
        programs = [path for path in new - links if "share" not in path.relative_to(root).parts
                    and path.read_bytes().startswith(b"\x7fELF")]
        needed = re.findall(r"NEEDED.*\[(.*)]", run("readelf", "-d", *programs) if programs else "")
        # An absolute link means the guest's root.
        targets = {root / os.path.normpath(Path("/", link.relative_to(root).parent,
                                                os.readlink(link))).lstrip("/") for link in links}
        new = ({libraries[name] for name in needed} | set(filter(os.path.lexists, targets))) - found
    return found


def with_desktop(board: Board) -> Board:
    """The board with the clients in memory, from an archive that is made once."""
    def fill(top: Path) -> None:
        root = DESKTOP.fetch()
        for file in used_files(root):
            target = top / "root" / TOP.lstrip("/") / file.relative_to(root)
            target.parent.mkdir(parents=True, exist_ok=True)
            os.link(file, target, follow_symlinks=False)
        with open(top / "cpio", "wb") as archive:
            archive.writelines(cpio_entries(top / "root"))
            archive.write(cpio_entry("TRAILER!!!", 0, b""))
        shutil.rmtree(top / "root")

    return replace(board, archives=(cached("desktop", (DESKTOP, USED), fill) / "cpio",))


def compile_sdl(source: Path, output: Path) -> Path:
    """Builds an SDL2 program for that root."""
    def fill(top: Path) -> None:
        # Without its dependencies, which are the headers of all that SDL can use.
        with open_archive(DESKTOP.suite, DESKTOP.architecture) as archive:
            archive.unpack(["libsdl2-dev"], top)

    include = cached("sdl-headers", DESKTOP, fill) / "usr/include"
    own, = include.glob("*/SDL2")
    library, = DESKTOP.fetch().glob("usr/lib/*/libSDL2-2.0.so.0")
    return ARMHF.compile(source, output, "-isystem", include, "-isystem", own.parent, library,
                         "-Wl,--allow-shlib-undefined")
