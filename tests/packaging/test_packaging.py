# SPDX-License-Identifier: GPL-2.0-or-later
"""Installing as a new user does, in a clean Debian 12: from the packages, and from a clone."""
import lzma
import shutil
from pathlib import Path

import pytest

from harness.bed import deb
from harness.bed.archive import host_architecture
from harness.bed.chroot import Chroot, System
from harness.bed.kernel import ARMMP
from harness.bed.machine import Machine
from harness.bed.rootfs import ARMHF
from harness.guest.displays import SPI
from harness.guest.rig import Panel, assert_same
from harness.host import BedError, run
from harness.paths import BED, ROOT

pytestmark = pytest.mark.slow

HOST = host_architecture()
# What Documentation/install.md asks for, and what it takes to build for the guest's kernel, fast.
USER = System("user", ("dkms", "git", f"linux-headers-{HOST}", "make", "gcc", "libc6-dev",
                       "libfdt-dev", "libpng-dev", "libdrm-dev", "libkmod-dev", "libminizip-dev",
                       "libstb-dev", "device-tree-compiler", "gcc-arm-linux-gnueabihf",
                       "libc6-armhf-cross", "qemu-user", "ccache"))
# Debian's kernels have no PRU driver.
MODULES = ["segcom", "segcom-dpi", "segcom-gpio", "segcom-spi"]


@pytest.fixture(scope="module")
def packages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("deb")
    deb.build(["armhf", "arm64", "amd64"], folder)
    return folder


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The checkout as it would be committed."""
    folder = tmp_path_factory.mktemp("git") / "segcom"
    deb.copy_checkout(folder)
    shutil.copy(ROOT / ".gitignore", folder)
    for command in ("init", "add .", "commit --no-gpg-sign -m all"):
        run("git", "-c", "user.name=test", "-c", "user.email=test@example.org", *command.split(),
            cwd=folder)
    return folder


class Board(Chroot):
    def __init__(self, scratch, **shared):
        self.kernel = ARMMP.fetch()
        self.headers = f"/mnt/kernel/usr/src/{self.kernel.headers.name}"
        super().__init__(USER, scratch, {"/mnt/kernel": self.kernel.headers.parents[2],
                                         **{f"/mnt/{name}": path for name, path in shared.items()}})

    def add_guest_kernel(self):
        folder = f"/lib/modules/{self.kernel.release}"
        self.run(f"""mkdir -p {folder}/kernel; cd {folder}
                     touch modules.order modules.builtin modules.builtin.modinfo
                     ln -s {self.headers} build; ln -s /mnt/kernel/usr/src/*-common source""")

    def modules(self, release):
        return sorted((self.changes / "usr/lib/modules" / release).rglob("segcom*.ko*"))

    def traces(self):
        """Of segcom, by name or in an index of modules."""
        named = [path for path in self.changes.rglob("*")
                 if "segcom" in str(path.relative_to(self.changes))]
        return named + [index for index in self.changes.glob("usr/lib/modules/*/modules.*")
                        if b"segcom" in index.read_bytes()]

    def assert_tools_work(self, prefix):
        assert "320x240" in self.run(
            f"cd /tmp; cp {prefix}/share/segcom/dts/overlays/segcom-rpi-spi-320x240.dtso my.dts; "
            "segcom-sim check my.dts")
        assert "dtoverlay=" in self.run(
            "segcom-overlay stn-320x240 --board pi4 --transport spi -o /tmp/my.dtbo")
        self.run(f"""segcomctl --help; cd {prefix}
                     ls share/man/man1/segcomctl.1* share/bash-completion/completions/segcomctl
                     ls share/doc/segcom*/Documentation/install.md
                     test -x share/doc/segcom*/examples/sweep-knob
                     grep PATH={prefix}/bin: lib/udev/rules.d/90-segcom.rules""")
        assert ((self.changes / "usr/lib/firmware/segcom-pru.elf").read_bytes() ==
                (ROOT / "kernel/transport/pru/segcom-pru.elf").read_bytes())


def names(modules):
    return sorted(module.name.split(".")[0] for module in modules)


def assert_lights_the_panel(modules, folder, load):
    """Boots a guest that has these modules in place of the test bed's build."""
    client = ARMHF.compile(BED / "guest/kms-client.c", folder / "kms-client")
    with Machine([SPI], {"kms-client": client}) as machine:
        machine.run("cd /lib/modules/* && rm segcom*.ko && mkfifo /tmp/input /tmp/output")
        for module in modules:
            content = module.read_bytes()
            machine.put(module.name.removesuffix(".xz"),
                        lzma.decompress(content) if module.suffix == ".xz" else content)
        machine.run("/sbin/depmod && /sbin/modprobe -a bed-gpio bed-spi gpio_backlight")
        panel = Panel(machine, SPI, folder)
        machine.run(f"{load} && sleep 0.3")
        panel.width, panel.height = 320, 240
        picture = panel.noise(1)
        with panel.showing(picture):
            assert_same(panel.look(), picture)


BY_ALIAS = "/sbin/modprobe $(cat /sys/bus/spi/devices/*/modalias)"
BY_INSMOD = ("/sbin/modprobe -a $(/sbin/modinfo -F depends segcom.ko | tr , ' ') && "
             "/sbin/insmod segcom.ko && /sbin/insmod segcom-spi.ko")


def test_lintian_has_no_error_or_warning(packages):
    built = sorted(packages.iterdir())
    assert [path.stem.split("_")[-1] for path in built] == ["all", "amd64", "arm64", "armhf"]
    deb.check(built)


@pytest.mark.parametrize("architecture, emulator", [("armhf", "arm"), ("arm64", "aarch64")])
def test_packaged_tools_run_on_a_board(packages, tmp_path, architecture, emulator):
    package, = packages.glob(f"segcom-tools_*_{architecture}.deb")
    run("dpkg-deb", "--extract", package, tmp_path)
    assert "320x240" in run(f"qemu-{emulator}", "-L", deb.sysroot(architecture),
                            tmp_path / "usr/bin/segcom-sim", "check",
                            ROOT / "dts/overlays/segcom-rpi-spi-320x240.dtso")


def test_packages_install_survive_a_new_kernel_and_go(packages, tmp_path):
    board = Board(tmp_path, deb=packages)
    native = board.run("ls /lib/modules").strip()
    board.run(f"dpkg -i /mnt/deb/segcom-dkms_*_all.deb /mnt/deb/segcom-tools_*_{HOST}.deb")
    # A PC's kernel has no device trees, and so no display port of ours.
    assert names(board.modules(native)) == [name for name in MODULES
                                            if name != "segcom-dpi" or HOST != "amd64"]
    board.assert_tools_work("/usr")

    # The hook is what a kernel's package runs.
    release = board.kernel.release
    board.add_guest_kernel()
    board.run(f"/etc/kernel/postinst.d/dkms {release}")
    assert names(board.modules(release)) == MODULES
    assert_lights_the_panel(board.modules(release), tmp_path, BY_ALIAS)

    board.run(f"rm /lib/modules/{release}/build /lib/modules/{release}/source; "
              "dpkg --purge segcom-dkms segcom-tools")
    assert not board.traces()


def test_clone_builds_installs_and_uninstalls(repository, tmp_path):
    board = Board(tmp_path, git=repository)
    release = board.kernel.release
    clone = "git clone -q file:///mnt/git /root/src; cd /root/src"
    make = f"make -C /root/src KERNEL_DIR={board.headers}"
    board.run(f"rm -r /lib/modules/*; {clone}")
    with pytest.raises(BedError, match="no kernel headers there.\n.*apt install linux-headers"):
        board.run("make -C /root/src")
    board.add_guest_kernel()
    board.run(f"{make} CFLAGS=-O0")
    assert not board.run("git -C /root/src status --porcelain")
    assert_lights_the_panel(sorted(board.changes.glob("root/src/*.ko")), tmp_path, BY_INSMOD)

    staged = f"{make} 'DESTDIR=/root/a stage' PREFIX=/opt/lcd"
    stage = board.changes / "root/a stage"
    board.run(f"{staged} install; {staged} install")
    own = Path("opt/lcd/share/segcom/dts/my.dtsi")
    board.run(f"touch '/root/a stage/{own}'")
    assert (stage / "opt/lcd/bin/segcomctl").exists()
    assert names(stage.glob(f"lib/modules/{release}/updates/*")) == MODULES
    assert not board.run("dkms status")
    board.run(f"{staged} uninstall")
    assert {path.relative_to(stage) for path in stage.rglob("*")} == {own, *own.parents[:-1]}

    board.run(f"rm -r '/root/a stage'; {make} install; rm -r /root/src")
    assert f"{release}, " in board.run("dkms status segcom | grep ': installed'")
    board.assert_tools_work("/usr/local")
    assert_lights_the_panel(board.modules(release), tmp_path, BY_ALIAS)

    board.run(f"{clone}; make uninstall; rm -r /root/src")
    assert not board.traces()


@pytest.mark.parametrize("options, header, expected", [
    (["SPI_MASTER=y", "GPIOLIB=y", "PRU_REMOTEPROC=m"], True, "-spi -gpio -pru"),
    (["SPI_MASTER=y", "GPIOLIB=y", "PRU_REMOTEPROC=m"], False, "-spi -gpio"),
    (["GPIOLIB=y"], True, "-gpio"),
    (["GPIOLIB=y", "DRM=m"], True, "-gpio"),
    (["GPIOLIB=y", "DRM=m", "OF=y"], True, "-gpio -dpi"),
])
def test_dkms_expects_the_modules_that_the_kernel_allows(tmp_path, options, header, expected):
    (tmp_path / ".config").write_text("".join(f"CONFIG_{option}\n" for option in options))
    (tmp_path / "include/linux/remoteproc").mkdir(parents=True)
    (tmp_path / "include/linux/module.h").touch()
    if header:
        (tmp_path / "include/linux/remoteproc/pruss.h").touch()
    listed = run("bash", "-c", 'kernel_source_dir=$1; . "$0"; echo "${BUILT_MODULE_NAME[@]}"',
                 ROOT / "dkms.conf", tmp_path)
    assert listed.split() == ["segcom", *(f"segcom{bus}" for bus in expected.split())]


def test_dkms_and_the_packages_agree_on_the_version(packages):
    package, = packages.glob("segcom-dkms_*")
    version = run("dpkg-deb", "--field", package, "Version").strip()
    assert f"\nPACKAGE_VERSION={version}\n" in (ROOT / "dkms.conf").read_text()
