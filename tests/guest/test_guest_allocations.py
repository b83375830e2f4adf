# SPDX-License-Identifier: GPL-2.0-or-later
"""On the checking kernel, each allocation of a probe, a commit or a new plan fails in its turn."""
from itertools import count

import pytest

from harness.guest.checked import EACH, CheckedGuest, stress
from harness.guest.dac import wired
from harness.guest.displays import TFT_SPI

pytestmark = pytest.mark.slow

FBDEV = "/sys/module/drm_kms_helper/parameters/fbdev_emulation"
DISPLAYS = [*EACH, wired("tft", slice(18, None), glass=TFT_SPI)]

on_each = pytest.mark.parametrize("display", DISPLAYS, ids=lambda display: display.name)


@pytest.fixture(scope="module")
def guest(tmp_path_factory):
    with CheckedGuest(tmp_path_factory.mktemp("guest"), DISPLAYS).shared() as shared:
        yield shared


def batches(full_sweeps):
    """The driver's own allocations come first. The rest are mostly those of sysfs and debugfs."""
    if full_sweeps:
        yield from ((first, first + 49) for first in count(1, 50))
    yield 1, 80
    yield from ((point, point) for point in count(81, 61))


@on_each
def test_no_memory_in_probe(guest, display, full_sweeps):
    with guest.unbound(display) as panel:
        # The console's allocations are fbcon's own business, and there are many.
        panel.run(f"echo 0 >{FBDEV}")
        points = refusals = 0
        for first, last in batches(full_sweeps):
            tried, refused = map(int, stress(panel, f"fail-probe {first} {last}").split())
            guest.assert_quiet(starved=True)
            points, refusals = points + tried, refusals + refused
            if tried <= last - first:
                break
        print(f"{refusals} of {points} failures have failed the probe")
        assert refusals > (50 if full_sweeps else 20)
        panel.run(f"echo 1 >{FBDEV}")
        guest.assert_nothing_left()


@on_each
def test_no_memory_in_use(guest, display):
    with guest.bound(display) as panel:
        for action in ("modeset", "flip", "refresh"):
            points, refusals = map(int, stress(panel, f"fail-{action}").split())
            print(f"{refusals} of {points} failures have failed the {action}")
            guest.assert_quiet(starved=True)
            # A commit has a state for itself, the CRTC and the plane; a plan has two buffers.
            assert refusals >= 3
    with guest.running():
        guest.assert_nothing_left()
