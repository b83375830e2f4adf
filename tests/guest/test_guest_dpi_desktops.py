# SPDX-License-Identifier: GPL-2.0-or-later
"""Weston and Xorg with no word on which card to take, where card0 is that of the DPI port."""
from contextlib import closing
from dataclasses import replace

import pytest

from harness.bed.desktop import MOUNT, TOP, with_desktop
from harness.bed.machine import RASPBERRY_PI_2
from harness.bed.rootfs import ARMHF
from harness.guest.desk import WESTON_INI, Desk
from harness.guest.displays import VC4
from harness.guest.rig import Rig
from harness.paths import ROOT

pytestmark = pytest.mark.slow

RULE = "72-segcom-dpi.rules"
WESTON = ("XDG_RUNTIME_DIR=/run/weston weston --backend=drm-backend.so --tty=1 --use-pixman "
          "--config=/tmp/weston.ini")


@pytest.fixture(scope="module")
def rig(tmp_path_factory):
    with closing(Rig(tmp_path_factory.mktemp("guest"), [VC4])) as guest:
        guest.board = with_desktop(replace(
            RASPBERRY_PI_2, userland=replace(ARMHF, packages=(*ARMHF.packages, "udev"))))
        machine = guest.boot()
        # No other rule is to load modules meanwhile.
        machine.run(f"{MOUNT}rm /lib/udev/rules.d/*; mkdir -p /run/udev {TOP}/run/udev && "
                    f"mkdir -m 700 {TOP}/run/weston && mount --bind /run/udev {TOP}/run/udev")
        machine.put(f"/lib/udev/rules.d/{RULE}", (ROOT / "tools/udev" / RULE).read_bytes())
        machine.put("/tmp/weston.ini", WESTON_INI.encode())
        machine.run("/lib/systemd/systemd-udevd --daemon >/dev/null 2>&1; sleep 1")
        yield guest


@pytest.fixture
def panel(rig):
    with rig.panel(VC4) as bound:
        bound.run("/bin/udevadm trigger --action=add --subsystem-match=drm; /bin/udevadm settle")
        assert bound.port_card() == "/dev/dri/card0"
        yield bound
        assert bound.counters()["takeovers"] == 0


def test_the_rule_hides_only_the_ports_card(panel):
    port, own = (panel.run(f"/bin/udevadm info /dev/dri/card{number}") for number in (0, 1))
    assert "ID_SEAT=seat-segcom-port" in port and "mutter-device-ignore" in port
    assert "ID_SEAT" not in own and "mutter" not in own


def test_weston(panel):
    desk = Desk(panel.machine)
    picture = desk.put_picture("/tmp/picture.png", panel, "Weston")
    with desk.running("weston", WESTON):
        desk.expect(panel, picture)
        assert "using /dev/dri/card1" in desk.run("cat /tmp/weston.log")


def test_xorg(panel):
    desk = Desk(panel.machine)
    with desk.running("xorg", "/usr/lib/xorg/Xorg :0 vt2 -noreset -nocursor -extension GLX "
                              "-verbose 3"):
        desk.wait_for_file("/tmp/.X11-unix/X0")
        picture = desk.put_picture("/tmp/picture.xbm", panel, "Xorg")
        desk.run("xsetroot -display :0 -bitmap /tmp/picture.xbm -fg white -bg black")
        desk.expect(panel, picture)
        assert "drm/card0" not in desk.run("cat /tmp/xorg.log")
