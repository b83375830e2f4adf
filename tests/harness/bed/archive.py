# SPDX-License-Identifier: GPL-2.0-or-later
"""Debian packages for another architecture, from this machine's mirrors, without root."""
import platform
import re
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ..host import BedError, locked, progress, run
from ..paths import CACHE

KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"


def host_architecture() -> str:
    return run("dpkg", "--print-architecture").strip()


def sources(suite: str) -> str:
    """The machine's own sources for the suite and its security updates."""
    # Origin tells Debian from other vendors, but is known only after an "apt-get update".
    for selection in ("Origin: Debian", "--no-release-info"):
        targets = run("apt-get", "indextargets", "--format", "$(REPO_URI) $(RELEASE)",
                      "Identifier: Packages", "Component: main", selection)
        lines = {f"deb [signed-by={KEYRING}] {line} main\n" for line in targets.splitlines()
                 if line.split()[-1] in (suite, f"{suite}-security")}
        if lines:
            return "".join(sorted(lines))
    raise BedError(f"apt has no source for Debian {suite} on this machine")


def backports_sources(suite: str) -> str:
    """Backports and the release that they are for, from the mirror of the machine's release."""
    own = platform.freedesktop_os_release()["VERSION_CODENAME"]
    return "".join(line.replace(f" {own} ", f" {name} ") for line in sources(own).splitlines(True)
                   if f" {own} " in line for name in (suite.removesuffix("-backports"), suite))


class Archive:
    """An apt with a state of its own, in which nothing is installed."""

    def __init__(self, state: Path, suite: str, architecture: str) -> None:
        for folder in ("lists/partial", "empty"):
            (state / folder).mkdir(parents=True, exist_ok=True)
        (state / "status").touch()
        backports = suite.endswith("-backports")
        (state / "sources.list").write_text((backports_sources if backports else sources)(suite))
        self.options = [f"-o{name}={value}" for name, value in {
            "APT::Architecture": architecture,
            "APT::Architectures": f"{architecture},{host_architecture()}",
            "APT::Default-Release": "",
            "APT::Install-Recommends": "false",
            "Acquire::Languages": "none",
            "Acquire::Retries": 3,
            "Dir::Cache": state,
            "Dir::State": state,
            "Dir::State::status": state / "status",
            "Dir::Etc::sourcelist": state / "sources.list",
            "Dir::Etc::sourceparts": state / "empty",
            "Dir::Etc::preferencesparts": state / "empty",
        }.items()]
        progress(f"  reading Debian's package lists for {architecture}")
        run("apt-get", *self.options, "--error-on=any", "update")

    def names(self, prefix: str) -> list[str]:
        """The packages that begin so, those with the highest numbers first."""
        return sorted(run("apt-cache", *self.options, "pkgnames", prefix).split(), reverse=True,
                      key=lambda name: [int(number) for number in re.findall(r"\d+", name)])

    def dependency(self, package: str, pattern: str) -> str:
        """Versions leave the archive, so names with a version in them are looked up."""
        known = package in self.names(package)
        text = run("apt-cache", *self.options, "depends", package) if known else ""
        found = re.search(rf"Depends: <?({pattern})", text)
        if not found:
            raise BedError(f"{package} is not in this machine's apt sources, or has changed; "
                           "is Debian's security archive among them?")
        return found[1]

    def with_dependencies(self, packages: Iterable[str]) -> list[str]:
        plan = run("apt-get", *self.options, "--simulate", "install", *packages)
        return re.findall(r"^Inst (\S+)", plan, re.MULTILINE)

    def unpack(self, packages: Iterable[str], into: Path) -> None:
        with tempfile.TemporaryDirectory(dir=into) as downloads:
            run("apt-get", *self.options, "download", *packages, cwd=Path(downloads))
            for package in sorted(Path(downloads).iterdir()):
                run("dpkg-deb", "--extract", package, into)


@contextmanager
def open_archive(suite: str, architecture: str) -> Iterator[Archive]:
    state = CACHE / f"apt-{suite}-{architecture}"
    with locked(state):
        yield Archive(state, suite, architecture)
