# SPDX-License-Identifier: GPL-2.0-or-later
"""What is special to DPI: the port's own driver, others who use its card, and a host that dies."""
import re
from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest

from harness.bed.capture import Kind, Pin
from harness.bed.machine import RASPBERRY_PI_2
from harness.bed.other_kernels import KERNELS
from harness.bed.ports import SCANOUT
from harness.bed.tree import Display
from harness.guest import wire
from harness.guest.console import write_console
from harness.guest.displays import DPI_NO_DISPOFF, EACH_PORT, TILCDC, VC4
from harness.guest.faults import REST_S
from harness.guest.rig import LOCK_UP, Panel, Rig, assert_same, assert_unpowered

pytestmark = pytest.mark.slow

on_each = pytest.mark.parametrize("display", EACH_PORT, ids=lambda display: display.port)
PORT_DRIVERS = {"vc4": ("vc4-drm", "soc:gpu"), "tilcdc": ("tilcdc", "3e410000.lcdc")}


def show_ramp(panel):
    assert panel.turn("gray_levels", 16)
    ramp = np.tile(np.linspace(0, 255, panel.width).astype(np.uint8), (panel.height, 1))
    panel.machine.put("/tmp/ramp", ramp.tobytes())
    return "buffer R8 8 /tmp/ramp show"


def await_light(panel, pin=Pin.DISPOFF_N):
    """After a scan that has broken off, glass of so few rows may have to rest."""
    for _ in range(4 * REST_S):
        if panel.level(pin):
            break
        panel.watch(0.25)
    panel.watch()


def assert_one_balanced_pair(frames, panel):
    """Every pixel is driven as often with one polarity as with the other, and lines are equal."""
    rows = panel.height
    assert all(frame.lit.all() for frame in frames)
    for one, other in zip(frames, frames[1:]):
        assert np.array_equal(one.driven, other.driven) and (one.fr != other.fr).all()
    assert np.ptp([np.diff(frame.times_ns) for frame in frames]) <= 1
    assert np.array(frames[0].driven[:rows]).any()


@on_each
def test_a_panic_leaves_a_balanced_pair(rig, display):
    panel = rig.unbound(display)
    try:
        panel.bind()
        panel.run(f"sleep 20 | kms-client {show_ramp(panel)} pause >/dev/null & sleep 0.5")
        panel.machine.send(b"echo c >/proc/sysrq-trigger")
        panel.machine.wait()
        assert "Kernel panic" in (panel.machine.folder / "console").read_text()
    finally:
        rig.close()

    frames = wire.frames(panel.records)
    assert panel.level(Pin.VLCD_EN)
    assert frames[-1].times_ns[0] > panel.machine.time_ns + 2e9
    assert_one_balanced_pair(frames[-135:], panel)
    panel.judge()


@on_each
def test_a_lock_up_leaves_a_balanced_pair(rig, display):
    with rig.panel(display) as panel, panel.client(show_ramp(panel)):
        panel.watch(0.3)
        first = len(panel.records)
        panel.run(f"echo 1000 >{LOCK_UP}")
        assert_one_balanced_pair(wire.frames(panel.records[first:])[8:60], panel)
        # The gray moves on again.
        assert len({np.array(frame.driven).tobytes()
                    for frame in wire.frames(panel.watch(0.5))}) >= 15


@on_each
def test_a_film_that_keeps_step_with_fr(rig, display):
    """Each picture is the last inverted, and has the stripes of FR."""
    with rig.panel(display) as panel:
        assert panel.turn("fr_lines", 8)
        stripes = np.tile(np.arange(panel.height)[:, None] // 8 % 2 == 0, panel.width)
        with panel.client(panel.buffer(stripes), panel.buffer(~stripes), "show", "flip 90"):
            pass
        assert len(re.findall("flip", panel.output)) == 90


@pytest.mark.parametrize("display, how", [
    *((VC4, how) for how in ("off", "mode", "flip", "plane", "gamma")),
    *((each, how) for each in (TILCDC, DPI_NO_DISPOFF) for how in ("off", "mode", "flip"))],
    ids=lambda value: getattr(value, "name", value))
def test_the_glass_is_safe_from_others_on_the_port(rig, display, how):
    cut = Pin.VLCD_EN if display is DPI_NO_DISPOFF else Pin.DISPOFF_N
    panel = rig.unbound(display)
    with rig.running():
        panel.bind()
        picture = panel.noise(1)
        with panel.showing(picture):
            assert_same(panel.look(), picture)
            output = panel.run(f"sleep 1 | intrude {panel.port_card()} {how}; true")
            since_ns = int(re.search(r"done since (\d+)", output)[1])
            assert next(ns for ns in panel.edges(cut, 0) if ns > since_ns) < since_ns + 100e6
            await_light(panel, cut)
            assert_same(panel.look(), picture)
            assert panel.counters()["takeovers"] == 1
        assert "something else has changed the DPI port" in panel.log()
        panel.unbind()
    assert_unpowered(panel)


@on_each
def test_opening_and_closing_the_ports_card_changes_nothing(rig, display):
    with rig.panel(display) as panel:
        expected = write_console(panel)
        panel.run(f"echo | intrude {panel.port_card()} look && chvt 2 && chvt 1")
        assert_same(panel.look(), expected)
        assert panel.run("cat /sys/class/graphics/fb?/name") == "segcomdrmfb\n"
        assert len(panel.edges(Pin.DISPOFF_N, 1)) == 1 and panel.counters()["takeovers"] == 0


@on_each
def test_the_ports_driver_may_come_and_go(rig, display):
    driver, device = PORT_DRIVERS[display.port]
    panel = rig.unbound(display)
    with closing(rig):
        panel.bind()
        panel.watch()
        assert panel.machine.attempt("rmmod segcom-dpi")[0]
        panel.run(f"echo {device} >/sys/bus/platform/drivers/{driver}/unbind")
        assert_unpowered(panel)
        assert not panel.try_bind()[0]
        panel.run(f"echo {device} >/sys/bus/platform/drivers/{driver}/bind")
        panel.bind()
        expected = write_console(panel)
        assert_same(panel.look(), expected)


def test_the_pixel_clock_of_vc4_has_a_whole_divider(port_rig):
    with port_rig.panel(VC4) as panel:
        dividers = set()
        for hz in (25, 33, 47, 70, 120, 200, 300, 500, 1000):
            assert panel.turn("refresh_hz", hz)
            assert wire.refresh_hz(panel.watch(5 / hz)) == pytest.approx(hz, rel=0.02)
            dividers.add(SCANOUT.unpack_from(panel.machine.scanouts.frames[-1].data)[5] / 4096)
        assert len(dividers) > 5 and all(divider.is_integer() for divider in dividers)


def test_a_vc4_with_another_output_is_refused_and_keeps_it(tmp_path):
    display = replace(VC4, port="vc4-composite")
    with closing(Rig(tmp_path, [display])) as rig:
        # Nothing scans that output here, so no console may wait for it.
        rig.board = replace(RASPBERRY_PI_2,
                            arguments=RASPBERRY_PI_2.arguments + " video=Composite-1:d")
        panel = rig.unbound(display)
        bound, log = panel.try_bind()
        assert not bound and re.search("also serves Composite-1.* add nohdmi", log), log
        assert "card0-Composite-1" in panel.run("ls /sys/class/drm")
        assert not panel.edges(Pin.VDD_EN, 1)


@pytest.mark.parametrize("name", ["6.1-armhf", "newest-armhf"])
def test_console_on_other_kernels(name, tmp_path):
    with closing(Rig(tmp_path, EACH_PORT)) as rig:
        rig.board = replace(RASPBERRY_PI_2, kernel=KERNELS[name].fetch)
        for display in EACH_PORT:
            panel = rig.unbound(display)
            panel.bind()
            await_light(panel)
            expected = write_console(panel)
            assert_same(panel.look(), expected)
            assert panel.counters()["errors"] == 0
            panel.run(f"sleep 1 | intrude {panel.port_card()} off; true")
            await_light(panel)
            assert_same(panel.look(), expected)
            assert panel.counters()["takeovers"] == 1
            panel.unbind()
            panel.log()
            assert_unpowered(panel)


def memory_kib(panel):
    """What the kernel has taken, apart from the pages of clients' buffers and of the console's."""
    sizes = {name: int(size) for name, size in
             re.findall(r"(\w+): +(\d+)", panel.run("cat /proc/meminfo"))}
    return sizes["VmallocUsed"] + sizes["SUnreclaim"] - sizes["CmaFree"]


@pytest.mark.parametrize("port", ["vc4", "tilcdc"])
def test_800x600_in_colour_at_120_hz(port, tmp_path):
    display = Display("svga", "dpi", '\n#include "panels/cstn-800x600-dual.dtsi"\n', data_lines=16,
                      port=port)
    with closing(Rig(tmp_path, [display])) as rig:
        rig.board = replace(RASPBERRY_PI_2, instruction_shift=0)
        panel = Panel(rig.boot(), display, tmp_path)
        # vc4 keeps freed buffers for a second.
        panel.run("sleep 2.5")
        before_kib = memory_kib(panel)
        panel.bind()
        picture = panel.noise(1)
        with panel.showing(picture):
            panel.watch(0.1)
            held_kib, counters = memory_kib(panel) - before_kib, panel.counters()
            scanouts = [record for record in panel.watch(0.1) if record.kind == Kind.SCANOUT]
            assert_same(panel.judge() > 127, picture)
            assert panel.counters()["late_frames"] == counters["late_frames"]
        print(f"{held_kib} KiB")
        assert 4000 < held_kib < 16e6 / 1024
        assert 2e9 / np.diff([record.time_ns for record in scanouts]) == pytest.approx(120, abs=0.5)
