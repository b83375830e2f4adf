# SPDX-License-Identifier: GPL-2.0-or-later
"""The DAC fails at each of its writes and stays dead for a while. Then all must be as before."""
from contextlib import closing
from dataclasses import replace

import pytest

from harness.bed.capture import Pin
from harness.bed.tree import Display
from harness.guest.dac import (APART, CHANNEL, DAC, DAC_STEP_UV, FIRST, HALF_STEP_UV, OFFSETS,
                               RANGE, SENSOR, THERMAL, TunedPanel, dac_uv, wired)
from harness.guest.displays import SMALL, TFT_SPI
from harness.guest.faults import PROMISE_MS, RETRY_S, FaultyGuest, FaultyPanel

pytestmark = pytest.mark.slow

TFT = wired("tunable", slice(None), glass=TFT_SPI)
STN = Display("contrast", "spi", RANGE + CHANNEL + THERMAL + SMALL, companions=(DAC,))
BARE = replace(STN, name="bare", description="segcom,no-dispoff;" + STN.description, hold=True)
DEAD = 100000


class Panel(FaultyPanel, TunedPanel):
    def outlast_a_retry(self):
        self.watch(RETRY_S)
        self.fail_dac(0)


@pytest.fixture(scope="module")
def guest(tmp_path_factory):
    with closing(FaultyGuest(tmp_path_factory.mktemp("dac"), [TFT, STN, BARE])) as shared:
        yield shared


@pytest.fixture
def panel(guest, request):
    with guest.running():
        guest.run(f"echo 25000 >{SENSOR}/millicelsius")
        guest.machine.volts = list(OFFSETS)
        with guest.bound(request.param, Panel) as bound:
            yield bound


def on(*displays):
    return pytest.mark.parametrize("panel", displays, ids=lambda each: each.name, indirect=True)


def fail_at_power_up(panel, step):
    panel.light(False)
    panel.fail_dac(DEAD, after=step, arrive=step % 2)
    panel.light(True)
    panel.outlast_a_retry()
    assert len(panel.edges(Pin.VLCD_EN, 1)) == 1
    panel.await_retry(lambda: panel.level(Pin.BACKLIGHT))
    panel.assert_promise()
    panel.assert_reported("cannot be powered up: setting its voltages failed")


@on(TFT)
@pytest.mark.parametrize("step", range(19))
def test_references_at_power_up(panel, step):
    fail_at_power_up(panel, step)
    panel.assert_set(FIRST)
    assert panel.machine.volts[18] == pytest.approx(6e6, abs=HALF_STEP_UV)


@on(TFT)
@pytest.mark.parametrize("step", range(18))
def test_references_under_a_picture(panel, step):
    panel.follow()
    panel.fail_dac(DEAD, after=step, arrive=step % 2)
    assert not panel.set(APART)
    writes = panel.follow()
    moved = [abs(uv - first) > 1000 for uv, first in zip(panel.machine.volts, FIRST)]
    assert sum(moved) == step and not panel.on()
    if step:
        # The blank frames have drained the pixels by then, and no gate opens without VGH.
        assert panel.edges(Pin.VGH_EN, 0)[0] - writes[0].time_ns < PROMISE_MS * 1e6
    panel.outlast_a_retry()
    assert len(panel.edges(Pin.VLCD_EN, 1)) == 1
    panel.await_retry(lambda: panel.level(Pin.BACKLIGHT))
    panel.assert_set(FIRST)
    panel.assert_promise()
    panel.assert_reported("a drive voltage cannot be set")


@on(TFT)
def test_what_was_half_written_does_not_outlast_a_power_down(panel):
    panel.fail_dac(DEAD, after=7)
    assert not panel.set(APART)
    panel.light(False)
    assert panel.references() == pytest.approx(FIRST, abs=2 * HALF_STEP_UV)
    panel.fail_dac(0)
    panel.light(True)
    panel.assert_set(FIRST)


@on(TFT)
def test_vcom_counts_each_fault_once(panel):
    for events in 1, 2:
        panel.fail_dac(DEAD, arrive=1)
        assert not panel.turn("vcom_microvolt", 6500000)
        panel.outlast_a_retry()
        panel.watch(RETRY_S)
        panel.follow()
        assert panel.machine.volts[18] == pytest.approx(6e6, abs=HALF_STEP_UV)
        assert panel.counters()["errors"] == events


@on(STN, BARE)
def test_contrast_at_power_up(panel):
    fail_at_power_up(panel, 0)
    assert dac_uv(panel) == pytest.approx([17e6, 17e6], abs=DAC_STEP_UV)


@on(STN)
def test_contrast_knob(panel):
    panel.fail_dac(1, arrive=1)
    assert not panel.turn("vlcd_microvolt", 20_000_000)
    panel.watch(RETRY_S)
    assert dac_uv(panel) == pytest.approx([17e6, 20e6, 17e6], abs=DAC_STEP_UV)
    assert panel.knob("vlcd_microvolt") == "17000000"
    panel.assert_reported("a drive voltage cannot be set")


@on(STN)
def test_contrast_catches_up_with_the_temperature(panel):
    panel.fail_dac(DEAD)
    panel.run(f"echo 45000 >{SENSOR}/millicelsius; sleep 2.1")
    panel.outlast_a_retry()
    panel.watch(RETRY_S)
    # 0.19 % a kelvin.
    assert dac_uv(panel) == pytest.approx([17e6, 17e6 * 0.962], abs=DAC_STEP_UV)
    panel.assert_promise()
    panel.assert_reported("a drive voltage cannot be set")
