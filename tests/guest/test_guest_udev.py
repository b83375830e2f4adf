# SPDX-License-Identifier: GPL-2.0-or-later
"""The rule that restores saved settings, under Debian's udev."""
from contextlib import closing
from dataclasses import replace

import pytest

from harness.bed.ctl import build_segcomctl
from harness.bed.machine import RASPBERRY_PI_2
from harness.bed.rootfs import ARMHF
from harness.guest.displays import SMALL_SPI
from harness.guest.rig import Guest, Panel
from harness.paths import ROOT

pytestmark = pytest.mark.slow


class UdevGuest(Guest):
    board = replace(RASPBERRY_PI_2, userland=replace(ARMHF, packages=(*ARMHF.packages, "udev")))

    def programs(self):
        return {"segcomctl": build_segcomctl()}


def test_saved_settings_come_back(tmp_path):
    with closing(UdevGuest(tmp_path, [SMALL_SPI])) as guest:
        panel = Panel(guest.boot(), SMALL_SPI, tmp_path)
        # No other rule is to load modules meanwhile.
        panel.run("rm /lib/udev/rules.d/*; mkdir -p /run /usr/bin; "
                  "[ -e /usr/bin/env ] || ln -s /bin/busybox /usr/bin/env")
        panel.machine.put("/lib/udev/rules.d/90-segcom.rules",
                          (ROOT / "tools/udev/90-segcom.rules").read_bytes())
        panel.bind()
        panel.run("segcomctl set fr_lines 9 && segcomctl save && segcomctl set fr_lines 4")

        # A panel that was there before udev.
        panel.run("/lib/systemd/systemd-udevd --daemon >/dev/null 2>&1; sleep 1")
        assert panel.knob("fr_lines") == "4"
        panel.run("/bin/udevadm trigger --action=add --subsystem-match=drm; /bin/udevadm settle")
        assert panel.knob("fr_lines") == "9"

        panel.unbind()
        panel.bind()
        panel.run("sleep 0.1; /bin/udevadm settle")
        assert panel.knob("fr_lines") == "9"
