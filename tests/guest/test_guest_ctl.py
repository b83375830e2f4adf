# SPDX-License-Identifier: GPL-2.0-or-later
"""segcomctl on the real driver, and the contrast knob through a regulator and a DAC."""
import io
import json
from contextlib import contextmanager
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from harness.bed.capture import Kind, Pin
from harness.bed.ctl import build_segcomctl
from harness.bed.machine import RASPBERRY_PI_2, Machine
from harness.bed.tree import Display
from harness.guest import wire
from harness.guest.dac import CHANNEL, DAC, DAC_STEP_UV, RANGE, SENSOR, THERMAL, dac_uv
from harness.guest.displays import COMMON, chain, generic
from harness.guest.rig import Panel, assert_same

GLASS = (COMMON + chain("segments-0", generic("segment", 32), generic("segment", 32))
         + chain("commons-0", generic("common", 32)))
# Three lines choose among eight voltages, of which the glass may have the middle six.
SELECT = 48
STEPS_UV = range(14_000_000, 22_000_000, 1_000_000)
REGULATOR = f"""
        stepped: regulator-stepped {{
            compatible = "regulator-gpio";
            regulator-name = "stepped";
            regulator-min-microvolt = <{STEPS_UV[0]}>;
            regulator-max-microvolt = <{STEPS_UV[-1]}>;
            gpios = {", ".join(f"<&bed_gpio {SELECT + bit} 0>" for bit in range(3))};
            gpios-states = <0 0 0>;
            states = {", ".join(f"<{uv} {code}>" for code, uv in enumerate(STEPS_UV))};
            enable-gpios = <&bed_gpio {Pin.VLCD_EN:d} 0>;
            enable-active-high;
        }};"""

PLAIN = Display("plain", "spi", GLASS)
SECOND = Display("second", "gpio", GLASS)
SLOW = replace(PLAIN, name="slow", max_hz=50_000,
               description="segcom,min-refresh-hz = <60>;" + GLASS)
TURNED = replace(PLAIN, name="turned", description="rotation = <45>;" + GLASS)
STEPPED = replace(PLAIN, name="stepped", description=RANGE + GLASS, companions=(REGULATOR,),
                  vlcd="stepped")
ANALOGUE = replace(PLAIN, name="analogue", description=RANGE + CHANNEL + GLASS, companions=(DAC,))
WARMED = replace(ANALOGUE, name="warmed", description=THERMAL + ANALOGUE.description)


@pytest.fixture(scope="module")
def machine():
    board = replace(RASPBERRY_PI_2, modules=(*RASPBERRY_PI_2.modules, "gpio_regulator"))
    with Machine([PLAIN, SECOND, SLOW, TURNED, STEPPED, ANALOGUE, WARMED],
                 {"segcomctl": build_segcomctl()}, board) as guest:
        guest.run("""/sbin/modprobe -a bed-gpio bed-dac ad5360 gpio_backlight gpio-regulator &&
                  sleep 0.1 && echo 0 >/sys/bus/spi/drivers_autoprobe &&
                  /sbin/modprobe -a bed-spi segcom-spi &&
                  echo 0 >/sys/bus/platform/drivers_autoprobe && /sbin/modprobe segcom-gpio &&
                  mkdir -p /etc && mkfifo /tmp/input /tmp/output && dmesg -c""")
        yield guest


@pytest.fixture
def bound(machine, tmp_path):
    @contextmanager
    def bind(display):
        panel = Panel(machine, display, tmp_path)
        panel.bind()
        try:
            yield panel
        finally:
            panel.unbind()
        panel.log()
    return bind


def refusal(machine, command):
    status, output = machine.attempt(command)
    assert status == 1, output
    return output


def test_status_get_and_set(machine, bound):
    with bound(PLAIN) as panel:
        panel.run("segcomctl set refresh_hz 50 && sleep 0.3")
        assert panel.knob("refresh_hz") == panel.run("segcomctl get refresh_hz").strip() == "50"
        assert "must be 2, 4, 8" in refusal(machine, "segcomctl set gray_levels 3")
        assert "no such knob" in refusal(machine, "segcomctl get vlcd_microvolt")

        status = json.loads(panel.run("segcomctl status --json"))
        assert status["name"] == "spi-plain-display@0"
        assert (status["width"], status["height"]) == (64, 32)
        assert [chip["pixels"] for chip in status["segments"][0]["chips"]] == [[0, 31], [32, 63]]
        assert [status["reached_hz"], status["measured_hz"]] == pytest.approx([50, 50], rel=0.05)
        assert status["frames"] > 10 and status["knobs"]["gray_levels"] == 2

        blind = json.loads(panel.run("umount /sys/kernel/debug; segcomctl status --json; "
                                     "mount -t debugfs debugfs /sys/kernel/debug"))
        assert blind["late_frames"] is None
        assert blind["reached_hz"] == pytest.approx(status["reached_hz"], abs=0.01)


def test_show_and_pattern_reach_the_glass_and_give_the_console_back(machine, bound):
    with bound(PLAIN) as panel:
        picture, file = panel.noise(1), io.BytesIO()
        Image.fromarray(picture).save(file, "PNG")
        machine.put("/tmp/noise.png", file.getvalue())
        with panel.program("segcomctl show /tmp/noise.png", until="Showing"):
            assert_same(panel.look(), picture)
            assert "another program" in refusal(machine, "segcomctl pattern edges --seconds 1")
            panel.run("segcomctl status && segcomctl save /tmp/beside")
        # The console is black, so nearly every pixel is driven.
        assert np.mean(wire.frames(panel.watch())[-1].driven[:32]) > 0.9
        assert panel.look().mean() < 0.1

        y, x = np.mgrid[:32, :64]
        size = np.where(y < 16, 1, 4) * np.where(x < 32, 1, 2)
        with panel.program("segcomctl pattern checker", until="Showing"):
            assert_same(panel.look(), (x // size + y // size) % 2 == 1)
            panel.run("kill $program")
        assert len(panel.edges(Pin.VLCD_EN, 1)) == 1


def test_settings_outlast_the_device_and_apply_whole_or_not_at_all(machine, bound):
    table = " ".join(str(65535 - 257 * n) for n in range(256))

    def file(lines):
        machine.put("/tmp/settings", f"segcom_settings = 1\n{lines}\nend\n".encode())
        return "segcomctl restore /tmp/settings"

    with bound(PLAIN) as panel:
        panel.run(file(f"fr_lines = 7\ngamma_lut = {table}"))
        panel.run("segcomctl set gray_levels 4 && segcomctl save")
    with bound(PLAIN) as panel:
        assert panel.knob("gray_levels") == "2"
        # A cursor that has just blinked would make the virtual panel show the last second's mean.
        panel.run(r"printf '\033[?25l' >/dev/tty1")
        panel.run(f"segcomctl --card {panel.name} restore --if-saved")
        assert (panel.knob("fr_lines"), panel.knob("gray_levels")) == ("7", "4")
        # The table is upside down, and so is the console.
        assert panel.look().mean() > 0.9

        output = refusal(machine, file("refresh_hz = 50\nfr_lines = 999\ngamma_lut = none"))
        assert "999 is outside" in output and panel.knob("refresh_hz") == "70"
        assert f"gamma_lut = {table}\n" in panel.run("segcomctl save -")
        panel.run(file("gamma_lut = none"))
        assert panel.look().mean() < 0.1


def test_two_panels(machine, bound):
    with bound(SECOND) as first, bound(PLAIN) as second:
        output = refusal(machine, "segcomctl set invert 1")
        assert "display-second" in output and "spi-plain-display@0" in output
        machine.run("segcomctl set invert 1 --card spi-plain-display@0")
        assert (first.knob("invert"), second.knob("invert")) == ("0", "1")


def test_doctor_tells_why_a_probe_failed(machine, tmp_path):
    slow, warmed = (Panel(machine, display, tmp_path) for display in (SLOW, WARMED))
    for panel in (slow, warmed):
        assert machine.attempt(f"echo {panel.name} >{panel.driver}/bind")[0]
    # Binding by name does not put a device on the list of those that wait.
    machine.run(f"echo {warmed.name} >/sys/bus/spi/drivers_probe")
    lines = refusal(machine, "segcomctl doctor").splitlines()
    for words in ((f"refused {slow.name}:", "min-refresh-hz"), ("spi-turned", "rotation"),
                  (f"{warmed.name} is deferred", "bed-glass"), ("no driver is bound",)):
        assert any(all(word in line for word in words) for line in lines), lines

    machine.run("/sbin/modprobe bed-thermal")
    machine.run(f"echo {warmed.name} >/sys/bus/spi/drivers_probe; sleep 0.2")
    assert f"ok: segcom-spi drives {warmed.name}" in refusal(machine, "segcomctl doctor")
    warmed.unbind()
    warmed.log()


def stepped_uv(panel):
    """Each voltage that the glass has had, in order."""
    seen = [STEPS_UV[record.value >> SELECT & 7] for record in panel.records
            if record.kind == Kind.PINS and record.value >> Pin.VLCD_EN & 1]
    return [uv for uv, before in zip(seen, [0, *seen]) if uv != before]


def test_contrast_through_a_regulator(machine, bound):
    with bound(STEPPED) as panel:
        assert stepped_uv(panel) == [17_000_000]
        for asked, step in ((18_400_000, 18), (18_600_000, 19), (20_700_000, 20), (14_800_000, 15)):
            panel.run(f"segcomctl set vlcd_microvolt {asked}")
            assert (panel.knob("vlcd_microvolt"), stepped_uv(panel)[-1]) == (str(asked), step * 1e6)
        for asked in (14_799_999, 20_700_001):
            output = refusal(machine, f"segcomctl set vlcd_microvolt {asked}")
            assert "14800000 to 20700000" in output
        assert (panel.knob("vlcd_microvolt"), stepped_uv(panel)[-1]) == ("14800000", 15e6)


def test_contrast_through_a_dac(machine, bound):
    with bound(ANALOGUE) as panel:
        kinds = [record.kind == Kind.DAC for record in panel.records]
        assert panel.records[kinds.index(True)].time_ns < panel.edges(Pin.VLCD_EN, 1)[0]
        assert dac_uv(panel) == pytest.approx([17e6], abs=DAC_STEP_UV)
        for asked, ending in ((19_123_456, r"\n"), (14_800_000, ""), (20_700_000, r"\r\n")):
            panel.run(f"printf '{asked}{ending}' >{panel.device}/vlcd_microvolt")
            assert dac_uv(panel)[-1] == pytest.approx(asked, abs=DAC_STEP_UV)
        for asked in (0, 20_700_001, 2 ** 32 + 17_000_000, "0" * 3000 + "1"):
            assert not panel.turn("vlcd_microvolt", asked)
        assert len(dac_uv(panel)) == 4
        assert 14_800_000 <= min(dac_uv(panel)) and max(dac_uv(panel)) <= 20_700_000


def test_contrast_follows_the_temperature_within_the_range(machine, bound):
    machine.run(f"/sbin/modprobe bed-thermal && echo 5000 >{SENSOR}/millicelsius")
    with bound(WARMED) as panel:
        # 0.19 % a kelvin: 20 K below 25 degrees is 3.8 % more, from the start.
        assert dac_uv(panel) == pytest.approx([17e6 * 1.038], abs=DAC_STEP_UV)
        panel.run(f"echo 45000 >{SENSOR}/millicelsius; sleep 2.1")
        assert dac_uv(panel)[-1] == pytest.approx(17e6 * 0.962, abs=DAC_STEP_UV)
        assert panel.knob("vlcd_microvolt") == "17000000"

        panel.run(f"echo 1 >{SENSOR}/broken; echo 0 >{SENSOR}/millicelsius; sleep 2.1")
        assert len(dac_uv(panel)) == 2
        assert panel.turn("vlcd_microvolt", 15_000_000)
        assert 14_800_000 <= dac_uv(panel)[-1] <= 14_800_000 + DAC_STEP_UV
