# SPDX-License-Identifier: GPL-2.0-or-later
"""Any target may be the first on a machine: it installs what it runs, or names what is missing."""
import re

import pytest

from harness.bed import archive
from harness.bed.other_kernels import ARM64
from harness.checkout import findings
from harness.host import BedError
from harness.paths import ROOT

COMPILERS = {"cc": {"gcc", "libc6-dev"},
             "arm-linux-gnueabihf-gcc": {"gcc-arm-linux-gnueabihf", "libc6-dev-armhf-cross"},
             "aarch64-linux-gnu-gcc": {"gcc-aarch64-linux-gnu", "libc6-dev-arm64-cross"},
             "clang": {"clang", "libclang-rt-14-dev"}}


def packages(groups):
    lines = map(str.split, (ROOT / "tests/harness/packages").read_text().splitlines())
    return {name for words in lines if words and words[0] in groups for name in words[1:]}


@pytest.mark.parametrize("target", ["tools", "test", "test-slow", "test-bridge", "lint", "demo",
                                    "demo-shell", "bench", "fuzz"])
def test_a_target_installs_its_compilers(target, tmp_path):
    # Even a dry run executes the recipe that starts the second make, and Python comes after it.
    plan = findings("make", "--dry-run", target, f"BUILD={tmp_path}", "CC=cc", "PYTEST=true",
                    "PYTHON=true").replace("\\\n", "")
    assert "exit status" not in plan
    groups = " ".join(re.findall(r"^tests/harness/install-packages (.*)", plan, re.M)).split()
    compilers = set(re.findall(r"^(\S+) .* -c ", plan, re.M))
    assert compilers
    for compiler in compilers:
        assert COMPILERS[compiler] <= packages(groups)


def test_the_guest_can_build_its_programs():
    """The test bed compiles these itself, so no dry run shows them."""
    assert COMPILERS["arm-linux-gnueabihf-gcc"] <= packages(["guest"])


def test_sources_without_the_kernel_are_explained(tmp_path, monkeypatch):
    monkeypatch.setattr(archive, "sources", lambda suite: "")
    with pytest.raises(BedError, match="is Debian's security archive among them"):
        archive.Archive(tmp_path, "bookworm", "armhf").dependency("linux-image-6.12-armmp", ".+")


@pytest.mark.parametrize("named, image, headers", [
    (99, "6.12.99+deb12-arm64", "6.12.99+deb12-arm64"),
    (100, "6.12.101+deb12-arm64-unsigned", "6.12.101+deb12-arm64")])
def test_a_kernel_is_found_while_its_successor_waits_to_be_signed(tmp_path, monkeypatch,
                                                                  named, image, headers):
    depends = {"linux-headers-6.12-arm64": f"linux-headers-6.12.{named}+deb12-arm64"}
    names = [*depends, *(f"linux-{name}" for name in (
        "headers-6.12.99+deb12-arm64", "image-6.12.99+deb12-arm64", "image-6.12.100+deb12-arm64",
        "headers-6.12.101+deb12-arm64", "image-6.12.101+deb12-arm64-unsigned",
        "headers-6.12.102+deb12-cloud-arm64", "headers-6.120.1+deb12-arm64"))]
    mirror = tmp_path / "mirror"
    mirror.mkdir()
    (mirror / "Packages").write_text("".join(
        f"Package: {name}\nVersion: 1\nArchitecture: arm64\nDepends: {depends.get(name, 'kmod')}\n"
        f"Filename: {name}.deb\nSize: 1\n\n" for name in names))
    monkeypatch.setattr(archive, "sources", lambda suite: f"deb [trusted=yes] file:{mirror} ./\n")
    found = ARM64.packages(archive.Archive(tmp_path / "state", "bookworm", "arm64"))
    assert found == (f"linux-image-{image}", f"linux-headers-{headers}")
