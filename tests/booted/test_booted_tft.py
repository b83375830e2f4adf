# SPDX-License-Identifier: GPL-2.0-or-later
"""TFT glass over SPI, with its references on the kernel's own driver for an AD5372."""
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from bed.capture import Kind, Pin
from bed.ctl import build_segcomctl
from bed.glass import draw
from bed.machine import Machine
from bed.paths import BED
from bed.rootfs import ARMHF
from bed.tft import TFT

from .rig import Panel

DAC = """
        vref: regulator-vref {
            compatible = "regulator-fixed";
            regulator-name = "vref";
            regulator-min-microvolt = <3000000>;
            regulator-max-microvolt = <3000000>;
        };
        spi-dac {
            compatible = "segcom,bed-dac";
            #address-cells = <1>;
            #size-cells = <0>;
            dac: dac@0 {
                compatible = "adi,ad5372";
                reg = <0>;
                spi-max-frequency = <10000000>;
                spi-cpha;
                vref0-supply = <&vref>;
                vref1-supply = <&vref>;
                #io-channel-cells = <1>;
            };
        };"""
TAPS = range(0, 257, 32)
NAMES = [f"vh{tap}" for tap in TAPS] + [f"vl{tap}" for tap in TAPS[::-1]] + ["vcom"]
# Wired backwards, and VCOM through an inverting amplifier.
OUTPUTS = [*range(20, 1, -1)]
GAINS, OFFSETS = [2] * 18 + [-1], [-1000000] * 18 + [8000000]
HALF_STEP_UV = 12e6 / 65536 + 2
FIRST = [11500000 - 600000 * n for n in range(9)] + [5300000 - 600000 * n for n in range(9)]
# Each is far enough from the others that the wrong order of writes crosses neighbours.
HIGH = [11800000 - 100000 * n for n in range(9)] + [6000000 - 100000 * n for n in range(9)]
LOW = [6800000 - 100000 * n for n in range(9)] + [1000000 - 100000 * n for n in range(9)]
APART = HIGH[:4] + LOW[4:9] + HIGH[9:13] + LOW[13:]
FAULTS = "/sys/module/bed_dac/parameters"


def cells(values):
    return "<" + " ".join(f"({value})" for value in values) + ">"


def wired(name, channels, outputs=OUTPUTS, gains=GAINS, glass=TFT):
    names = ", ".join(f'"{channel}"' for channel in NAMES[channels])
    return replace(glass, name=name, companions=(*TFT.companions, DAC), description=f"""
        io-channels = {", ".join(f"<&dac {output}>" for output in outputs[channels])};
        io-channel-names = {names};
        segcom,amplifier-gain-ppm = {cells(gain * 1000000 for gain in gains[channels])};
        segcom,amplifier-offset-microvolt = {cells(OFFSETS[channels])};
        segcom,gamma-microvolt = {cells(FIRST)};
        {glass.description}""")


TUNABLE = wired("tunable", slice(None))
VCOM_ONLY = wired("vcom", slice(18, None))
MISWIRED = {"vh0, 11500000 uV, is out of its DAC's reach": wired("weak", slice(18), gains=[1] * 18),
            "vh0 and vh32 are one output": wired("shared", slice(18), outputs=[3] * 18)}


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
        # What the amplifiers put out. It outlasts a test, as the chip does.
        guest.volts = list(OFFSETS)
        yield guest


class Glass(Panel):
    followed, powered = 0, False

    def follow(self):
        """Checks the order at each instant that VLS was on. Returns the new writes' records."""
        volts, writes = self.machine.volts, []
        for record in self.records[self.followed:]:
            self.followed += 1
            if record.kind == Kind.DAC:
                index = OUTPUTS.index(record.value >> 32)
                uv = (record.value + 2 ** 31) % 2 ** 32 - 2 ** 31
                volts[index] = GAINS[index] * uv + OFFSETS[index]
                writes.append(record)
            elif record.kind == Kind.PINS:
                self.powered = record.value >> Pin.VLCD_EN & 1
            if self.powered and self.display.name == TUNABLE.name:
                chain = [11800000, *volts[:9], 6000000, *volts[9:18], 200000]
                assert chain == sorted(chain, reverse=True), f"at {record.time_ns} ns"
        return writes

    def references(self):
        return [int(uv) for uv in self.knob("gamma_refs").split()]

    def set(self, references):
        return self.turn("gamma_refs", " ".join(map(str, references)))

    def assert_set(self, references):
        self.follow()
        assert self.machine.volts[:18] == pytest.approx(references, abs=2 * HALF_STEP_UV)
        assert self.references() == pytest.approx(self.machine.volts[:18], abs=2)

    def fail(self, after, failures, arrive=0):
        self.run(f"echo {after} >{FAULTS}/good_writes; echo {arrive} >{FAULTS}/arrive; "
                 f"echo {failures} >{FAULTS}/failures")

    def power(self, on):
        self.run(f"echo {0 if on else 4} | tee {self.device}/graphics/fb*/blank")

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
        panel.fail(0, 0)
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
    panel.fail(0, 1, arrive=1)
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
        panel.fail(after, failures, arrive)
        assert not panel.set(APART)
        panel.assert_set(FIRST)

    # A DAC that stays dead cannot be put back, nor asked; once it answers, the knob is right.
    panel.fail(3, 1000, arrive=1)
    assert not panel.set(HIGH)
    assert panel.machine.attempt(f"cat {panel.device}/gamma_refs")[0]
    panel.fail(0, 0)
    panel.assert_set(HIGH[:3] + FIRST[3:])
    assert panel.set(LOW)
    panel.assert_set(LOW)


def test_vls_stays_off_if_the_dac_fails(bind):
    panel = bind(TUNABLE)
    panel.power(False)
    assert not panel.level(Pin.VLCD_EN) and panel.set(APART)
    panel.fail(9, 1000)
    panel.power(True)
    assert "VLS stays off" in panel.run("dmesg -c")
    assert len(panel.edges(Pin.VLCD_EN, 1)) == 1 and not panel.level(Pin.VDD_EN)
    panel.fail(0, 0)
    panel.power(False)
    panel.power(True)
    assert panel.level(Pin.VGH_EN)
    panel.assert_set(APART)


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
    panel.power(False)
    panel.power(True)
    blob = panel.run("modetest -M segcom -p").split("GAMMA_LUT:")[1].split("value:")[1]
    entries = np.frombuffer(bytes.fromhex("".join(blob.split()[:128])), "<u2").reshape(256, 4)
    assert (entries[:, :3].T == np.array(printed["GAMMA_LUT"].split(","), int)).all()
