# SPDX-License-Identifier: GPL-2.0-or-later
"""Hard use of DPI on the checking kernel, with its own tilcdc: no report and no leak."""
import pytest

from harness.bed.capture import Pin
from harness.guest.checked import STORM_KNOBS, TINY_DPI, CheckedGuest, stress
from harness.guest.rig import SUSPEND, Panel

pytestmark = pytest.mark.slow


class PortGuest(CheckedGuest):
    clients = (*CheckedGuest.clients, "intrude")


@pytest.fixture(scope="module")
def guest(tmp_path_factory):
    with PortGuest(tmp_path_factory.mktemp("guest"), [TINY_DPI]).shared() as shared:
        yield shared


def test_bind_and_unbind(guest):
    with guest.unbound(TINY_DPI) as panel:
        stress(panel, "cycle 10")
        assert len(panel.edges(Pin.VLCD_EN, 1)) >= 10
        guest.assert_nothing_left()


def test_all_knobs_at_once(guest):
    with guest.bound(TINY_DPI) as panel:
        stress(panel, f"storm {STORM_KNOBS}")
        assert panel.counters()["errors"] == 0 and len(panel.edges(Pin.VDD_EN, 1)) > 12


def test_no_memory_in_probe(guest, full_sweeps):
    guest.sweep_probe(TINY_DPI, full_sweeps)


def test_no_memory_in_use(guest):
    with guest.bound(TINY_DPI) as panel:
        for action in ("modeset", "flip", "refresh"):
            _, refusals = map(int, stress(panel, f"fail-{action}").split())
            guest.assert_quiet(starved=True)
            assert refusals >= 3


def test_takeovers_and_suspend(guest):
    """The pins are judged in test_guest_dpi.py. Here it is the locks and the memory."""
    with guest.running() as machine:
        panel = Panel(machine, TINY_DPI, guest.folder)
        panel.bind()
        for how in "off", "mode", "flip":
            panel.run(f"sleep 0.3 | intrude {panel.port_card()} {how}; sleep 1")
        panel.run(f"{SUSPEND} && sleep 1")
        assert panel.level(Pin.VLCD_EN) and panel.counters()["takeovers"] == 3
        panel.unbind()
        guest.assert_nothing_left()
