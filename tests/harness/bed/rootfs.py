# SPDX-License-Identifier: GPL-2.0-or-later
"""The guest's files: Debian packages, modules and programs, as an initramfs."""
import lzma
import os
import shutil
import stat
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from ..host import cached, progress, run
from ..paths import BED
from .archive import open_archive
from .kernel import Kernel


@dataclass(frozen=True)
class Userland:
    """Packages with their dependencies, unpacked but not configured."""
    suite: str
    architecture: str
    compiler: str
    packages: tuple[str, ...]

    def fetch(self) -> Path:
        return cached(f"root-{self.suite}-{self.architecture}", self, self.fill)

    def fill(self, top: Path) -> None:
        progress("Fetching the guest's programs")
        with open_archive(self.suite, self.architecture) as archive:
            progress(f"  downloading {', '.join(self.packages)}")
            archive.unpack(archive.with_dependencies(self.packages), top)
        for unread in ("doc", "man"):
            shutil.rmtree(top / "usr/share" / unread)

    def compile(self, source: Path, output: Path, *more: Path | str) -> Path:
        """Builds a libdrm client for the guest, with any more sources and options."""
        top = self.fetch()
        library, = top.glob("usr/lib/*/libdrm.so")
        run(self.compiler, "-O2", "-Wall", "-Wextra", "-Wno-unused-parameter", "-Werror",
            "-D_FILE_OFFSET_BITS=64",
            "-isystem", top / "usr/include", "-isystem", top / "usr/include/libdrm",
            source, *more, library, "-o", output)
        return output


ARMHF = Userland("bookworm", "armhf", "arm-linux-gnueabihf-gcc",
                 ("busybox-static", "kmod", "libdrm-tests", "libdrm-dev"))


def install_modules(kernel: Kernel, built: Iterable[Path], names: Iterable[str], top: Path) -> None:
    """Installs the built modules, the kernel's with these names, and all that they need."""
    known = {path.name.split(".")[0].replace("-", "_"): path
             for path in kernel.modules.rglob("*.ko*")}
    folder = top / "lib/modules" / kernel.release
    folder.mkdir(parents=True)
    waiting = [*built, *(known[name] for name in names)]
    while waiting:
        module = waiting.pop()
        target = folder / module.name.removesuffix(".xz")
        if target.exists():
            continue
        # Unpacked here, since the guest is slow at it.
        content = module.read_bytes()
        target.write_bytes(lzma.decompress(content) if module.suffix == ".xz" else content)
        needs = run("modinfo", "-F", "depends", target).strip().replace("-", "_").split(",")
        waiting += [known[name] for name in needs if name in known]
    for index in kernel.modules.glob("modules.*"):
        shutil.copy(index, folder)
    run("depmod", "-b", top, kernel.release)


def cpio_entry(name: str, mode: int, content: bytes) -> bytes:
    """One file in the "newc" format, owned by root."""
    path = os.fsencode(name) + b"\0"
    fields = (0, mode, 0, 0, 1, 0, len(content), 0, 0, 0, 0, len(path), 0)
    header = b"070701" + b"".join(b"%08x" % field for field in fields) + path
    return header + bytes(-len(header) % 4) + content + bytes(-len(content) % 4)


def cpio_entries(top: Path) -> Iterator[bytes]:
    for path in sorted(top.rglob("*")):
        mode = path.lstat().st_mode
        content = (os.fsencode(os.readlink(path)) if stat.S_ISLNK(mode) else
                   path.read_bytes() if stat.S_ISREG(mode) else b"")
        yield cpio_entry(str(path.relative_to(top)), mode, content)


def write_initramfs(output: Path, userland: Userland, kernel: Kernel, built: Iterable[Path],
                    module_names: Iterable[str], programs: Mapping[str, Path]) -> None:
    added = output.with_suffix(".d")
    install_modules(kernel, built, module_names, added)
    (added / "usr/local/bin").mkdir(parents=True)
    for name, program in {"/init": BED / "guest/init", **programs}.items():
        target = added / Path("/usr/local/bin", name).relative_to("/")
        shutil.copyfile(program, target)
        target.chmod(0o755)
    with open(output, "wb") as archive:
        archive.writelines(cpio_entries(userland.fetch()))
        archive.writelines(cpio_entries(added))
        archive.write(cpio_entry("TRAILER!!!", 0, b""))
    shutil.rmtree(added)
