# SPDX-License-Identifier: GPL-2.0-or-later
"""TFT glass over SPI, with its references on the kernel's own driver for an AD5372."""
import numpy as np
import pytest
from PIL import Image

from harness.bed.capture import Kind, Pin
from harness.bed.ctl import build_segcomctl
from harness.bed.glass import draw
from harness.bed.machine import Machine
from harness.bed.rootfs import ARMHF
from harness.bed.tft import TFT
from harness.guest.dac import (APART, FIRST, HALF_STEP_UV, HIGH, LOW, OFFSETS, OUTPUTS, TunedPanel,
                               wired)
from harness.paths import BED

TUNABLE = wired("tunable", slice(None))
VCOM_ONLY = wired("vcom", slice(18, None))
MISWIRED = {"vh0, 11500000 uV, is outside its DAC's range":
            wired("weak", slice(18), gains=[1] * 18),
            "vh0 and vh32 share a DAC output": wired("shared", slice(18), outputs=[3] * 18)}


@pytest.fixture(scope="module")
def machine(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tft")
    programs = {
        "kms-client": ARMHF.compile(BED / "guest/kms-client.c", folder / "kms-client"),
        "segcomctl": build_segcomctl()}
    with Machine([TFT, TUNABLE, VCOM_ONLY, *MISWIRED.values()], programs) as guest:
        guest.run("""/sbin/modprobe -a bed-gpio bed-dac ad5360 gpio_backlight && sleep 0.1 &&
                  echo 0 >/sys/bus/spi/drivers_autoprobe && /sbin/modprobe -a bed-spi segcom-spi &&
                  mkfifo /tmp/input /tmp/output && dmesg -c""")
        guest.volts = list(OFFSETS)
        yield guest


class Glass(TunedPanel):
    def drawn(self):
        """The glass now; the virtual panel must have no complaint of all since the bind."""
        violations = draw(self.display, self.records, self.folder / "glass.png", raw=True)
        assert not violations, violations
        return np.asarray(Image.open(self.folder / "glass.png").convert("RGB"), int)

    def displaying(self, rgb):
        self.machine.put("/tmp/rgb", np.dstack([rgb[..., ::-1], rgb[..., 0]]).tobytes())
        return self.client("buffer XR24 32 /tmp/rgb", "show")


@pytest.fixture
def bind(machine, tmp_path):
    bound = []

    def bind(display):
        bound.append(Glass(machine, display, tmp_path))
        bound[0].bind()
        return bound[0]

    yield bind
    for panel in bound:
        panel.fail_dac(0)
        panel.machine.attempt(f"echo {panel.name} >{panel.driver}/unbind")
        panel.log()
        panel.follow()
        assert not panel.level(Pin.VDD_EN)


def test_scan_from_power_up_to_power_down(bind):
    panel = bind(TFT)
    assert (panel.width, panel.height) == (128, 160)
    picture = np.random.default_rng(1).integers(0, 2, (160, 128, 3), np.uint8) * 255
    picture[:8] = np.arange(0, 256, 2)[:, None]
    with panel.displaying(picture):
        panel.watch(0.06)
        glass = panel.drawn()
        assert ((glass > 127) == (picture > 127))[8:].all()
        assert (np.diff(glass[:8].mean((0, 2)).reshape(16, 8).mean(1)) > 0).all()
        before, start_ns = panel.counters()["frames"], panel.machine.time_ns
        panel.watch(0.2)
        assert panel.counters()["frames"] - before == pytest.approx(
            50e-9 * (panel.machine.time_ns - start_ns), abs=1.5)
        assert panel.counters()["refresh_mhz"] >= 49500
    assert max(record.value for record in panel.records if record.kind == Kind.TRANSFER) <= 32e6
    panel.unbind()
    supplies = (Pin.VDD_EN, Pin.VLCD_EN, Pin.VGL_EN, Pin.VGH_EN)
    times = ([panel.edges(pin, 1)[0] for pin in supplies]
             + [panel.edges(pin, 0)[-1] for pin in supplies[::-1]])
    assert times == sorted(times)
    panel.drawn()


def test_a_ladder_is_read_but_not_changed(bind):
    panel = bind(VCOM_ONLY)
    assert not {"gray_levels", "dither"} & set(panel.run(f"ls {panel.device}/").split())
    assert [panel.turn("fr_lines", lines) for lines in (0, 1, 2)] == [False, True, False]
    assert not panel.set(HIGH)
    assert "fixed by resistors" in panel.log()
    assert panel.references() == FIRST

    assert panel.turn("vcom_microvolt", 5400000)
    assert not panel.turn("vcom_microvolt", 4999999)
    panel.fail_dac(1, arrive=1)
    assert not panel.turn("vcom_microvolt", 6500000)
    assert {record.value >> 32 for record in panel.follow()} == {OUTPUTS[18]}
    assert panel.machine.volts[18] == pytest.approx(5400000, abs=HALF_STEP_UV)
    assert int(panel.knob("vcom_microvolt")) == pytest.approx(panel.machine.volts[18], abs=1)


def test_order_holds_at_power_up_and_between_writes(bind):
    panel = bind(TUNABLE)
    writes = panel.follow()
    assert len(writes) == 19 and writes[-1].time_ns < panel.edges(Pin.VLCD_EN, 1)[0]
    panel.assert_set(FIRST)
    for references in (HIGH, LOW, APART, FIRST):
        assert panel.set(references)
        first = panel.follow()[0].time_ns
        ends = [record.time_ns for record in panel.records
                if record.kind == Kind.DONE and record.time_ns <= first]
        assert first - ends[-1] < 1e6, "not at the end of a frame"
        panel.assert_set(references)

    for refused in (FIRST[::-1], FIRST[:17], FIRST + [1], [11800001] + FIRST[1:],
                    LOW[:8] + [5999999] + LOW[9:], HIGH[:17] + [199999]):
        assert not panel.set(refused)
    assert not panel.follow()
    panel.assert_set(FIRST)


def test_order_holds_after_dac_errors(bind):
    panel = bind(TUNABLE)
    for after, failures, arrive in ((0, 1, 0), (7, 1, 1), (17, 1, 0), (5, 2, 1), (11, 3, 1)):
        panel.fail_dac(failures, after, arrive)
        assert not panel.set(APART)
        panel.assert_set(FIRST)
    assert not panel.edges(Pin.VLCD_EN, 0)

    # A DAC that stays dead cannot be put back, so the glass is off until it answers.
    panel.watch(1.1)
    panel.fail_dac(1000, after=3, arrive=1)
    assert not panel.set(HIGH)
    assert not panel.level(Pin.VLCD_EN)
    panel.fail_dac(0)
    panel.watch(1.3)
    assert panel.level(Pin.VLCD_EN)
    panel.assert_set(FIRST)
    assert panel.set(LOW)
    panel.assert_set(LOW)


@pytest.mark.parametrize("cause", MISWIRED)
def test_miswired_dac_is_refused(machine, tmp_path, cause):
    panel = Glass(machine, MISWIRED[cause], tmp_path)
    bound, log = panel.try_bind()
    assert not bound and cause in log
    assert not panel.follow() and not panel.edges(Pin.VDD_EN, 1)


def test_segcomctl_applies_a_fit_that_outlasts_it(bind):
    panel = bind(TUNABLE)
    for name, light in (("white", (99, 98, 70, 20, 5, 1)), ("black", (1, 2, 20, 70, 95, 99))):
        panel.machine.put(f"/tmp/{name}", "".join(map("{},{}\n".format, range(6), light)).encode())
    fit = "segcomctl gamma fit --target srgb --apply /tmp/"
    status, output = panel.machine.attempt(fit + "black")
    assert status == 1 and "segcom,negative" in output
    with panel.displaying(np.zeros((160, 128, 3), np.uint8)):
        status, output = panel.machine.attempt(fit + "white")
    assert status == 1 and "another program" in output
    panel.assert_set(FIRST)

    printed = dict(line.split(": ") for line in panel.run(fit + "white").splitlines())
    panel.assert_set([int(uv) for uv in printed["gamma_refs"].split(",")])
    assert panel.run("segcomctl get gamma_refs").strip() == panel.knob("gamma_refs")
    # The console has the display again, and blanks it once.
    panel.light(False)
    panel.light(True)
    blob = panel.run("modetest -M segcom -p").split("GAMMA_LUT:")[1].split("value:")[1]
    entries = np.frombuffer(bytes.fromhex("".join(blob.split()[:128])), "<u2").reshape(256, 4)
    assert (entries[:, :3].T == np.array(printed["GAMMA_LUT"].split(","), int)).all()
