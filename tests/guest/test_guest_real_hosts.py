# SPDX-License-Identifier: GPL-2.0-or-later
"""Clocks that are not what their driver says, and probes at a bad moment."""
import re
from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest

from harness.bed.capture import Kind, Pin
from harness.guest import wire
from harness.guest.displays import (COMMON, PLAIN, QVGA, SMALL, SPI, TFT_SPI, TOO_FAST_FOR_GPIO,
                                    Display, as_dw, as_mcspi)
from harness.guest.rig import BUS, LOCK_UP, LOCK_UPS, Rig, assert_same

pytestmark = pytest.mark.slow

PI_4 = Display("pi4", "spi", QVGA, max_hz=28_000_000, clock_hz=500_000_000)
# These need 7.5 and 17 MHz, between two of the controller's steps.
MCSPI = [as_mcspi(replace(SPI, name=f"at-{hz}", description=f"segcom,refresh-hz = <{hz}>;" + QVGA))
         for hz in (75, 170)]
HOLD = as_dw(Display("hold", "spi", "segcom,no-dispoff;" + SMALL, hold=True))
TFT = as_dw(replace(TFT_SPI, max_bytes=4096))
SLOW_RAIL = Display("slow-rail", "spi", SMALL.replace(COMMON, PLAIN))


@pytest.fixture(scope="module")
def rig(tmp_path_factory):
    displays = [PI_4, *MCSPI, HOLD, TFT, TOO_FAST_FOR_GPIO, SLOW_RAIL]
    with closing(Rig(tmp_path_factory.mktemp("hosts"), displays)) as shared:
        yield shared


def mode_hz(panel):
    return float(re.search(r"#0 \d+x\d+ ([\d.]+)", panel.run("modetest -M segcom -c"))[1])


def test_a_core_clock_that_is_low_at_the_probe(rig):
    rig.boot().run(f"echo 40 >{BUS}/core_percent")
    try:
        with rig.panel(PI_4) as panel:
            panel.watch(3.2)
            assert wire.refresh_hz(panel.watch(0.2)) == pytest.approx(28.5, rel=0.03)
            assert mode_hz(panel) == pytest.approx(28.5, rel=0.03)
            assert "the scan runs at 2" in panel.log()

            panel.run(f"echo 100 >{BUS}/core_percent")
            panel.watch(3.2)
            assert mode_hz(panel) == pytest.approx(wire.refresh_hz(panel.watch()), rel=0.03)
            assert max(record.value for record in panel.records
                       if record.kind == Kind.TRANSFER) < 7.5e6
    finally:
        rig.boot().run(f"echo 100 >{BUS}/core_percent")


def test_a_core_clock_that_keeps_changing(rig):
    """Stripes that match FR, beside a ramp. The rig's virtual panel allows 50 mV."""
    picture = np.tile(np.linspace(0, 255, 320), (240, 1)).astype(np.uint8)
    picture[:, :160] = np.arange(240)[:, None] // 13 % 2 * 255
    percents = " ".join(map(str, np.random.default_rng(1).choice([40, 100], 40)))
    with rig.panel(PI_4) as panel:
        assert panel.turn("gray_levels", 16)
        panel.machine.put("/tmp/stripes", picture.tobytes())
        with panel.client("buffer R8 8 /tmp/stripes show"):
            panel.run(f"for n in {percents} 100; do echo $n >{BUS}/core_percent; sleep 0.1; done")


@pytest.mark.parametrize("display", MCSPI, ids=lambda display: display.name)
def test_a_controller_that_does_not_tell_its_clock(rig, display):
    with rig.panel(display) as panel:
        measured = wire.refresh_hz(panel.watch())
        assert measured == pytest.approx(int(panel.knob("refresh_hz")), rel=0.02)
        assert mode_hz(panel) == pytest.approx(measured, rel=0.01)


def test_a_lost_last_word_on_a_bridge_that_holds(rig):
    with rig.panel(HOLD) as panel:
        picture = panel.noise(1)
        with panel.showing(picture):
            assert_same(panel.look(), picture)


def test_a_lost_last_word_in_each_part_of_a_tft_frame(rig):
    with rig.panel(TFT) as panel:
        picture = panel.noise(1)
        with panel.showing(picture):
            before = panel.counters()["frames"]
            sent = sum(record.kind == Kind.TRANSFER for record in panel.watch(0.2))
            assert sent > 1.5 * (panel.counters()["frames"] - before)
            assert_same(panel.judge() > 127, picture)


def bind_under_load(rig, display):
    """Interrupts are off for 1 ms in every 1.05."""
    panel = rig.unbound(display)
    panel.run(f"echo 1050 >{LOCK_UPS}/period_us; echo 9000 >{LOCK_UPS}/repeats; echo 1 >{LOCK_UP}")
    panel.bind()
    panel.run(f"echo 1 >{LOCK_UPS}/repeats; sleep 0.01")
    return panel


@pytest.mark.parametrize("display", [TOO_FAST_FOR_GPIO, PI_4], ids=lambda each: each.transport)
def test_a_bad_moment_does_not_set_the_rate_for_good(rig, display):
    with rig.panel(display) as panel:
        calm = panel.counters()
    with rig.running():
        panel = bind_under_load(rig, display)
        name = "line_ns" if display.transport == "gpio" else "pause_ns"
        assert panel.counters()[name] > 1.3 * calm[name], "the moment was not bad"
        for _ in range(12):
            panel.records.clear()
            panel.watch(0.5)
        assert panel.counters()[name] == pytest.approx(calm[name], rel=0.15)
        assert mode_hz(panel) == pytest.approx(calm["planned_mhz"] / 1000, rel=0.15)
        panel.unbind()
        panel.log()


def test_vdd_outlasts_the_manuals_rail_by_default(rig):
    """1 uF on 48 kOhm loses 95 % in 0.15 s."""
    with rig.panel(SLOW_RAIL) as panel:
        panel.watch()
    assert panel.edges(Pin.VDD_EN, 0)[-1] - panel.edges(Pin.VLCD_EN, 0)[-1] > 0.15e9
