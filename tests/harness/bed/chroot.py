# SPDX-License-Identifier: GPL-2.0-or-later
"""Clean Debian systems to run commands in, without a network and without changing this one."""
import os
import shlex
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from ..host import ENVIRONMENT, cached, progress, run
from .archive import host_architecture, sources


@dataclass(frozen=True)
class System:
    """Debian 12's essential packages and these, installed and configured."""
    name: str
    packages: tuple[str, ...]

    def fetch(self) -> Path:
        return cached(f"system-{self.name}", self, self.fill)

    def fill(self, top: Path) -> None:
        progress(f"Making a clean Debian system ({self.name})")
        # Through an archive, so that the files are ours even if we are not root.
        archive = top / "system.tar"
        run("mmdebstrap", "--variant=apt", "--skip=check/qemu", "--dpkgopt=force-unsafe-io",
            f"--architectures={host_architecture()}", f"--include={','.join(self.packages)}",
            "bookworm", archive, *sources("bookworm").splitlines())
        run("tar", "-x", "--no-same-owner", "--exclude=./dev/*", "-f", archive, "-C", top)
        archive.unlink()


class Chroot:
    """A system's changes go to a folder of their own, which thus tells what was left behind."""

    def __init__(self, system: System, scratch: Path, shared: Mapping[str, Path]) -> None:
        compiled = Path(ENVIRONMENT["CCACHE_DIR"])
        compiled.mkdir(parents=True, exist_ok=True)
        self.scratch, self.shared = scratch, {"/mnt/ccache": compiled, **shared}
        self.changes = scratch / "changes"
        for name in ("changes", "work", "root"):
            (scratch / name).mkdir()
        # A link, because mount's options cannot hold every path.
        (scratch / "clean").symlink_to(system.fetch())

    def run(self, script: str) -> str:
        """Runs a shell script as root. Returns all that it wrote; BedError if a command fails."""
        steps = ["mount -t overlay -o userxattr,lowerdir=clean,upperdir=changes,workdir=work "
                 "overlay root",
                 "mount --rbind /dev root/dev", "mount -t proc proc root/proc",
                 "mount -t tmpfs tmpfs root/tmp"]
        steps += [shlex.join(["mount", "--mkdir", "--bind", str(folder), f"root{place}"])
                  for place, folder in self.shared.items()]
        steps += ['exec env -i HOME=/root LC_ALL=C.UTF-8 DEBIAN_FRONTEND=noninteractive '
                  f'CCACHE_DIR=/mnt/ccache CCACHE_SLOPPINESS={ENVIRONMENT["CCACHE_SLOPPINESS"]} '
                  'PATH=/usr/lib/ccache:/usr/local/bin:/usr/sbin:/usr/bin '
                  'chroot root sh -ec "$0" 2>&1']
        return run("unshare", *(["--map-root-user"] if os.getuid() else []), "--mount", "--net",
                   "--pid", "--kill-child", "sh", "-ec", "\n".join(steps), script, cwd=self.scratch)
