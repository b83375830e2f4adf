# SPDX-License-Identifier: GPL-2.0-or-later
"""What clients may expect of the driver, on the checking kernel."""
import numpy as np
import pytest

from harness.guest.checked import DEBUGFS, EACH, CheckedGuest, on_each, stress
from harness.guest.rig import assert_same

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def guest(tmp_path_factory):
    with CheckedGuest(tmp_path_factory.mktemp("guest"), EACH).shared() as shared:
        yield shared
        # Once for all, since a scan for leaks is slow. A guest that is gone has failed a test.
        if shared.machine:
            shared.assert_nothing_left()


@pytest.mark.parametrize("case", ["addfb", "atomic", "fbdev"])
@on_each
def test_interface(guest, display, case):
    with guest.bound(display) as panel:
        panel.run(f"kms-conform {case}")


@on_each
def test_odd_pitches_and_offsets(guest, display):
    y, x = np.indices((16, 32))
    with guest.bound(display) as panel, panel.program("kms-conform pitches", "paused"):
        for number in range(4):
            if number:
                panel.proceed()
            assert_same(panel.look(), (x + y + number) % 5 < 2)


@on_each
def test_damage_out_of_range(guest, display):
    with guest.bound(display) as panel, panel.program("kms-conform damage", "paused"):
        panel.settle()
        assert not (panel.judge() > 127).any()
        for _ in "between pixels", "the plane back on":
            panel.proceed()
            panel.settle()
            assert (panel.judge() > 127).all()


@on_each
def test_unbind_and_bind_with_files_open(guest, display):
    with guest.bound(display) as panel, panel.program("kms-conform unplug", "paused"):
        panel.unbind()
        panel.run(f"echo {panel.name} >{panel.driver}/bind && kms-conform atomic")


@on_each
def test_other_users_get_nothing(guest, display):
    with guest.bound(display) as panel:
        # Some systems open debugfs to all; then the files' own modes have to hold.
        panel.run(f"chmod 755 {DEBUGFS}")
        tried = set(stress(panel, "nobody").split())
    assert tried >= {"dispoff", "dither", "fr_lines", "gray_levels", "invert", "refresh_hz",
                     "segcom"}
