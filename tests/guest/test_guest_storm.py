# SPDX-License-Identifier: GPL-2.0-or-later
"""On the checking kernel, all knobs are turned at once during flips and DPMS changes."""
from contextlib import contextmanager
from dataclasses import replace

import pytest

from harness.bed.capture import Kind, Pin
from harness.bed.tree import gpio
from harness.guest.checked import EACH, STORM_KNOBS, CheckedGuest, stress, tiny
from harness.guest.dac import (APART, CHANNEL, DAC, FIRST, HIGH, LOW, OFFSETS, RANGE, THERMAL,
                               TunedPanel, wired)
from harness.guest.displays import TFT_GPIO, TFT_PRU, TFT_SPI
from harness.guest.rig import Panel

pytestmark = pytest.mark.slow

TFT_KNOBS = "dispoff=1,0,0 fr_lines=1 invert=0,1 refresh_hz=50,60,70"


def varied(name, transport, extra="", rows=16, **changes):
    display = tiny(name, transport, rows=rows)
    return replace(display, description=extra + display.description, **changes)


# /DISPOFF is a GPIO of the ARM's on "pru1" and "pin", and missing on "hold".
STN = [*EACH,
       varied("pru1", "pru", core=1),
       varied("pin", "spi", f"dispoff-gpios = {gpio('spi', Pin.DISPOFF_N, True)};", hold=True),
       varied("hold", "spi", "segcom,no-dispoff;", hold=True)]
CONTRAST = varied("contrast", "spi", RANGE + CHANNEL + THERMAL, rows=64, companions=(DAC,))
OWN_FR = [varied(f"counter-{transport}", transport, "segcom,module-fr-lines = <7>;", rows=32)
          for transport in ("spi", "pru")]
TFT = wired("tunable", slice(None), glass=TFT_SPI)


@pytest.fixture(scope="module")
def guest(tmp_path_factory):
    with CheckedGuest(tmp_path_factory.mktemp("stn"), [*STN, *OWN_FR, CONTRAST]).shared() as shared:
        yield shared


@pytest.fixture(scope="module")
def tft_guest(tmp_path_factory):
    with CheckedGuest(tmp_path_factory.mktemp("tft"), [TFT, TFT_GPIO, TFT_PRU]).shared() as shared:
        yield shared


@contextmanager
def after_a_storm(guest, display, knobs, kind=Panel):
    with guest.bound(display, kind) as panel:
        stress(panel, f"storm {knobs}")
        assert panel.counters()["errors"] == 0
        yield panel
    with guest.running():
        guest.assert_nothing_left()


@pytest.mark.parametrize("display", STN, ids=lambda display: display.name)
def test_stn(guest, display):
    with after_a_storm(guest, display, STORM_KNOBS) as panel:
        assert len(panel.edges(Pin.VDD_EN, 1)) > 12


@pytest.mark.parametrize("display", OWN_FR, ids=lambda display: display.transport)
def test_own_fr(guest, display):
    with after_a_storm(guest, display, STORM_KNOBS.replace("fr_lines=0,3,7 ", "")) as panel:
        assert len(panel.edges(Pin.VDD_EN, 1)) > 12


def test_contrast(guest):
    knobs = f"{STORM_KNOBS} vlcd_microvolt=15000000,17000000,20000000"
    with after_a_storm(guest, CONTRAST, knobs) as panel:
        assert len({record.value for record in panel.records if record.kind == Kind.DAC}) == 3


@pytest.mark.parametrize("display", [TFT_GPIO, TFT_PRU], ids=lambda display: display.transport)
def test_tft(tft_guest, display):
    with after_a_storm(tft_guest, display, TFT_KNOBS) as panel:
        assert len(panel.edges(Pin.VGH_EN, 1)) > 12


def test_tft_with_references(tft_guest):
    references = ",".join(" ".join(map(str, each)) for each in (HIGH, LOW, APART, FIRST))
    knobs = f"{TFT_KNOBS} 'gamma_refs={references}' vcom_microvolt=5500000,6000000"
    with after_a_storm(tft_guest, TFT, knobs, TunedPanel) as panel:
        # This checks the references' order at every instant.
        panel.machine.volts = list(OFFSETS)
        assert len(panel.follow()) > 5 * len(FIRST)
