# SPDX-License-Identifier: GPL-2.0-or-later
"""On the checking kernel, each allocation of a probe, a commit or a new plan fails in its turn."""
import pytest

from harness.guest.checked import EACH, CheckedGuest, stress
from harness.guest.dac import wired
from harness.guest.displays import TFT_SPI

pytestmark = pytest.mark.slow

DISPLAYS = [*EACH, wired("tft", slice(18, None), glass=TFT_SPI)]

on_each = pytest.mark.parametrize("display", DISPLAYS, ids=lambda display: display.name)


@pytest.fixture(scope="module")
def guest(tmp_path_factory):
    with CheckedGuest(tmp_path_factory.mktemp("guest"), DISPLAYS).shared() as shared:
        yield shared


@on_each
def test_no_memory_in_probe(guest, display, full_sweeps):
    guest.sweep_probe(display, full_sweeps)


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
