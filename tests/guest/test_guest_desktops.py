# SPDX-License-Identifier: GPL-2.0-or-later
"""
Debian's display servers and viewers, started as Documentation/desktops.md says.

The panel is never the only card: vgem is card0, and a panel on the GPIOs stands where HDMI would,
as card1 and fb0. That one must stay dark unless it is asked for.
"""
from contextlib import contextmanager
from dataclasses import replace

import pytest

from harness.bed.capture import Pin
from harness.bed.desktop import MOUNT, TOP, compile_sdl, with_desktop
from harness.bed.machine import RASPBERRY_PI_2, Machine
from harness.bed.tree import Display
from harness.guest.desk import WESTON_INI, Desk
from harness.guest.displays import COMMON, GPIO, chain, generic
from harness.guest.rig import Panel, assert_same, assert_unpowered
from harness.paths import BED

pytestmark = pytest.mark.slow

# Every second that a client takes to start is played into the virtual panel, so it is small.
SPI = Display("desktop", "spi", COMMON + chain("segments-0", generic("segment", 128))
              + chain("commons-0", generic("common", 64)))
SETUP = """
echo 0 >/sys/bus/spi/drivers_autoprobe &&
/sbin/modprobe -a vgem bed-stamp bed-gpio bed-spi gpio_backlight && sleep 0.1 &&
echo 0 >/sys/bus/platform/drivers_autoprobe &&
/sbin/modprobe -a segcom-spi segcom-gpio && dmesg -c
"""

XORG_CONF = """
Section "ServerFlags"
    Option "AutoAddGPU" "false"
EndSection
Section "Device"
    Identifier "segcom"
    Driver "modesetting"
    Option "kmsdev" "/dev/dri/card2"
    Option "AccelMethod" "none"
EndSection
"""


@pytest.fixture(scope="module")
def machine(tmp_path_factory):
    # The console goes to fb1.
    board = with_desktop(replace(RASPBERRY_PI_2, modules=("vgem",),
                                 arguments=RASPBERRY_PI_2.arguments + " fbcon=map:1"))
    program = compile_sdl(BED / "guest/sdl-show.c", tmp_path_factory.mktemp("sdl") / "sdl-show")
    with Machine([GPIO, SPI], {"sdl-show": program}, board) as guest:
        guest.run(MOUNT)
        guest.run(f"cp /usr/local/bin/sdl-show {TOP}/usr/bin")
        guest.run(SETUP)
        yield guest


@pytest.fixture
def desk(machine, tmp_path):
    machine.run("rm -f /tmp/*.log")
    desk = Desk(machine)
    for name in ("first", "panel"):
        (tmp_path / name).mkdir()
    panels = desk.first, desk.panel = (Panel(machine, GPIO, tmp_path / "first"),
                                       Panel(machine, SPI, tmp_path / "panel"))
    for panel in panels:
        panel.bind()
    try:
        assert machine.run(f"ls {desk.first.device}/drm {desk.panel.device}/drm | grep ^card"
                           ).split() == ["card1", "card2"]
        yield desk
        assert [panel.counters()["errors"] for panel in panels] == [0, 0]
    finally:
        for panel in reversed(panels):
            panel.unbind()
    desk.panel.log()
    assert_unpowered(desk.panel)


@contextmanager
def on_the_panel_alone(desk):
    """The other card stays dark, and the console comes back once the client has gone."""
    desk.machine.run(r"printf '\033[?25l\033]P7ffffff\033[H\033[2Jconsole' >/dev/tty1")
    console = desk.panel.look()
    assert console.any() and not console.all()
    yield
    desk.expect(desk.panel, console)
    # X opens every card, and DRM shows a card's empty fbdev buffer when the last user has gone.
    assert not desk.first.edges(Pin.VDD_EN, 1) or not desk.first.look().any()


def test_fbi(desk):
    """It maps /dev/fb1, after which the unbind at the end would hang but for kernel/drm/gem.c."""
    picture = desk.put_picture("/tmp/picture.png", desk.panel, "fbi")
    with on_the_panel_alone(desk), desk.running(
            "fbi", "setsid fbi -d /dev/fb1 --noverbose /tmp/picture.png <>/dev/tty1"):
        desk.expect(desk.panel, picture)


def test_xorg(desk):
    desk.run("mkdir -p /etc/X11")
    desk.machine.put(f"{TOP}/etc/X11/xorg.conf", XORG_CONF.encode())
    with on_the_panel_alone(desk), desk.running(
            "xorg", "/usr/lib/xorg/Xorg :0 vt2 -noreset -nocursor -extension GLX -verbose 3"):
        desk.wait_for_file("/tmp/.X11-unix/X0")
        # X draws into the buffer that is on show, so the second needs its damage reports.
        for label in ("Xorg", "Xorg again"):
            picture = desk.put_picture("/tmp/picture.xbm", desk.panel, label)
            desk.run("xsetroot -display :0 -bitmap /tmp/picture.xbm -fg white -bg black")
            desk.expect(desk.panel, picture)
        assert "modeset(0): Damage tracking initialized" in desk.run("cat /tmp/xorg.log")


def test_weston(desk):
    picture = desk.put_picture("/tmp/picture.png", desk.panel, "Weston")
    desk.machine.put("/tmp/weston.ini", WESTON_INI.encode())
    desk.run("mkdir -p -m 700 /run/weston")
    with on_the_panel_alone(desk), desk.running(
            "weston", "XDG_RUNTIME_DIR=/run/weston weston --backend=drm-backend.so --tty=1 "
            "--use-pixman --drm-device=card2 --config=/tmp/weston.ini"):
        desk.expect(desk.panel, picture)
        assert "using /dev/dri/card2" in desk.run("cat /tmp/weston.log")


def test_sdl2(desk):
    picture = desk.put_picture("/tmp/picture.bmp", desk.panel, "SDL2")
    with on_the_panel_alone(desk), desk.running(
            "sdl", "SDL_VIDEODRIVER=kmsdrm SDL_KMSDRM_DEVICE_INDEX=2 sdl-show /tmp/picture.bmp"):
        desk.expect(desk.panel, picture)
        desk.expect(desk.panel, desk.put_picture("/tmp/picture.bmp", desk.panel, "SDL2 again"))
        assert "video KMSDRM" in desk.run("cat /tmp/sdl.log")


def test_two_panels_at_once(desk):
    """One on the GPIOs and one on SPI, each with its own picture and knobs."""
    one, other = desk.first.noise(1), desk.panel.noise(2)
    desk.machine.run(r"printf '\033[?25l' >/dev/tty1")
    for number, panel, picture in ((1, desk.panel, other), (0, desk.first, one)):
        # Setting the mode lights a panel that has no console.
        desk.machine.run(f"cd /sys/class/graphics/fb{number} && cat modes >mode && echo 0 >blank; "
                         f"cd / && cat {panel.upload(picture)} >/dev/fb{number}")
    desk.panel.watch()
    assert_same(desk.first.look(), one)
    assert_same(desk.panel.look(), other)
    assert desk.first.turn("invert", 1)
    assert_same(desk.first.look(), ~one)
    assert_same(desk.panel.look(), other)
