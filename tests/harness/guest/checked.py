# SPDX-License-Identifier: GPL-2.0-or-later
"""A guest with small panels on the checking kernel, which must have nothing to report."""
import re
from contextlib import closing, contextmanager
from dataclasses import replace
from itertools import count

import pytest

from harness.bed.checking import CHECKING, HOOKS
from harness.bed.tree import Display

from .displays import PLAIN, chain, generic
from .rig import Guest, Panel, assert_unpowered

REPORT = re.compile(r"WARNING:|BUG[: ]|UBSAN:|INFO: |ERROR|ODEBUG:|kmemleak: .*disabled")
DEBUGFS = "/sys/kernel/debug"
FBDEV = "/sys/module/drm_kms_helper/parameters/fbdev_emulation"
# Without "ignore", only atomic allocations and whole blocks of pages would fail.
INJECTION = f"""(cd {DEBUGFS} && echo scan=off >kmemleak &&
for file in fail*/ignore-gfp-* fail*/verbose fail_page_alloc/min-order; do echo 0 >$file; done)"""
HASTE = "segcom,refresh-hz = <100>;" + "".join(
    f"segcom,{name}-delay-us = <1000>;" for name in ("vdd", "vlcd-on", "vlcd-off"))
STORM_KNOBS = ("dispoff=1,0,0 dither=0,1 fr_lines=0,3,7 gray_levels=2,4,8 invert=0,1 "
               "refresh_hz=80,100,120")


def tiny(name, transport, columns=32, rows=16):
    return Display(name, transport, HASTE + PLAIN
                   + chain("segments-0", generic("segment", columns))
                   + chain("commons-0", generic("common", rows)))


EACH = [tiny(f"tiny-{transport}", transport) for transport in ("spi", "gpio", "pru")]
# In a guest of its own, whose card0 is the port's.
TINY_DPI = replace(tiny("tiny-dpi", "dpi"), port="tilcdc")
on_each = pytest.mark.parametrize("display", EACH, ids=lambda display: display.transport)


class CheckedGuest(Guest):
    board = CHECKING
    clients = ("kms-conform", "kms-stress", "hog")
    unscanned = False

    @property
    def card(self):
        return f"card{int(TINY_DPI in self.displays)}"

    def programs(self):
        hooks, = HOOKS.build(CHECKING.kernel())
        return {**super().programs(), "hooks.ko": hooks}

    def set_up(self):
        self.run(f"insmod /usr/local/bin/hooks.ko && {INJECTION}")
        self.run("/sbin/modprobe -a bed-gpio bed-thermal bed-dac ad5360 && sleep 0.1")
        self.assert_quiet(super().set_up())

    def assert_quiet(self, log="", starved=False):
        log += self.run("dmesg -c")
        if starved:
            # DRM and IIO say so when they have no memory.
            log = log.replace("*ERROR*", "").replace("ERROR: could not get IIO channel", "")
        found = REPORT.search(log)
        assert not found, log[max(found.start() - 500, 0):][:8000]

    def leaks(self):
        """kmemleak names an object once it is 5 s old, and the same in two scans."""
        return self.run(f"sleep 6; for i in 1 2; do echo scan >{DEBUGFS}/kmemleak; done; "
                        f"cat {DEBUGFS}/kmemleak && echo clear >{DEBUGFS}/kmemleak")

    def assert_no_leak(self):
        """A scan is slow and a leak stays, so one covers all since the last."""
        if self.unscanned:
            leaks = self.leaks()
            assert not leaks, leaks[:8000]
            self.assert_quiet()
        self.unscanned = False

    def close(self):
        self.unscanned = False
        super().close()

    @contextmanager
    def shared(self):
        """For a fixture. Leaks of all the tests that have used it are reported as it ends."""
        with closing(self):
            yield self
            self.assert_no_leak()

    def assert_nothing_left(self):
        """No thread or device of the driver outlasts the unbind; nor memory, as will be checked."""
        self.unscanned = True
        left = self.run("cat /proc/vmallocinfo /proc/[0-9]*/comm 2>&1 | grep segcom; "
                        "ls /sys/class/drm /sys/class/graphics | "
                        f"grep -E 'card[{self.card[-1]}-9]|fb[0-9]'; true")
        assert not left, left
        self.assert_quiet()

    @contextmanager
    def unbound(self, display, kind=Panel):
        """A panel that is to be left unbound, having been lit."""
        with self.running() as machine:
            panel = kind(machine, display, self.folder)
            yield panel
            self.assert_quiet()
            assert_unpowered(panel)

    @contextmanager
    def bound(self, display, kind=Panel):
        with self.unbound(display, kind) as panel:
            self.run(f"echo {panel.name} >{panel.driver}/bind")
            # A DRM device that was never freed would still have the number.
            assert self.run(f"ls {panel.device}/drm | grep card") == f"{self.card}\n"
            yield panel
            panel.unbind()

    def sweep_probe(self, display, full_sweeps):
        """Each allocation of a probe fails in its turn."""
        with self.unbound(display) as panel:
            # The console's allocations are fbcon's own business, and there are many.
            panel.run(f"echo 0 >{FBDEV}")
            points = refusals = 0
            for first, last in batches(full_sweeps):
                tried, refused = map(int, stress(panel, f"fail-probe {first} {last}").split())
                self.assert_quiet(starved=True)
                points, refusals = points + tried, refusals + refused
                if tried <= last - first:
                    break
            print(f"{refusals} of {points} failures have failed the probe")
            assert refusals > (50 if full_sweeps else 20)
            panel.run(f"echo 1 >{FBDEV}")
            self.assert_nothing_left()


def batches(full_sweeps):
    """The driver's own allocations come first. The rest are mostly those of sysfs and debugfs."""
    if full_sweeps:
        yield from ((first, first + 49) for first in count(1, 50))
    yield 1, 80
    yield from ((point, point) for point in count(81, 61))


def stress(panel, command):
    return panel.run(f"kms-stress {panel.driver} {panel.name} {command}")
