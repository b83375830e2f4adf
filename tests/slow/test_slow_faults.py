# SPDX-License-Identifier: GPL-2.0-or-later
"""The promise of Documentation/safety.md. Faults are injected in a guest and judged at the pins."""
import re
import subprocess
from contextlib import contextmanager
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from bed.capture import Kind, Pin, Record
from bed.glass import LEAD_IN_NS, TO_VCD, draw
from bed.machine import Machine
from bed.tree import Display, gpio
from booted import rig as booted, wire
from booted.displays import COMMON, GPIO, PRU, PRU1, SMALL, SMALL_TFT as TFT, chain, generic
from booted.rig import BUS, SUSPEND
from support import pins, sim

PROMISE_MS = 100
# The guard's interval, and some to switch the supplies in.
RETRY_S = 1.5

SPI = Display("blanking", "spi", SMALL)
HOLD = Display("hold", "spi", "segcom,no-dispoff;" + SMALL, hold=True)
HOLD_PIN = Display("hold-pin", "spi", hold=True,
                   description=f"dispoff-gpios = {gpio('spi', Pin.DISPOFF_N, True)};" + SMALL)
HOLD_SLOW = replace(HOLD_PIN, name="slow",
                    description="segcom,refresh-hz = <21>;" + HOLD_PIN.description)
GPIO_BARE = replace(GPIO, name="bare", description="segcom,no-dispoff;" + SMALL)
# What a stuck row does grows with the duty, so these have a real panel's.
TALL = (COMMON + chain("segments-0", generic("segment", 16))
        + chain("commons-0", generic("common", 240)))
GPIO_TALL = replace(GPIO, name="tall", description="segcom,refresh-hz = <30>;" + TALL)
DISPLAYS = [SPI, HOLD, HOLD_PIN, HOLD_SLOW, GPIO, GPIO_BARE, GPIO_TALL, PRU, PRU1, TFT]

SETUP = """
/sbin/modprobe -a bed-gpio bed-pruss bed-supply bed-lockup && sleep 0.1 && cd /sys/bus/platform &&
for name in $(ls devices | grep -E '^regulator-(spi|gpio|pru|vg)'); do
    echo $name >devices/$name/driver/unbind; echo bed-supply >devices/$name/driver_override
    echo $name >drivers/bed-supply/bind || break
done && cd / &&""" + booted.SETUP
SUPPLY = "/sys/module/bed_supply/parameters"

# What the virtual panel may say, where the table in the manual allows it.
STALL = "stalled scan: the glass is driven"
DC = r"DC: .* over 2 s"
CUT = "power order: VLCD is switched while /DISPOFF is high"
# A transfer that breaks off may cut a pulse short.
BROKEN = r": t\w+: .* needs"
HELD = "stalled scan: the glass holds its charge"


def each(*values):
    """Cases whose first value is the display."""
    def name(value):
        return value.node if isinstance(value, Display) else "-".join(
            part.node if isinstance(part, Display) else str(part)
            for part in value if not isinstance(part, list))

    return pytest.mark.parametrize("case", values, ids=name)


class Panel(booted.Panel):
    def play(self, *tolerated, end_ns=None):
        """Plays all since the bind. Returns the glass; self.found has the tolerated violations."""
        end = Record(Kind.END, end_ns or self.machine.time_ns)
        report = draw(self.display, [*self.records, end], self.folder / "glass.png", raw=True)
        self.found = sim.violation_lines(report)
        assert bool(report) == bool(self.found), report
        assert not [line for line in self.found
                    if not any(re.search(text, line) for text in tolerated)], report
        return np.asarray(Image.open(self.folder / "glass.png").convert("L")) > 127

    def longest_stall_ms(self, end_ns=None):
        """For how long at a stretch the glass had drive voltages and no LP or LS."""
        origin_ns = self.records[0].time_ns - LEAD_IN_NS
        end_ns = end_ns or self.machine.time_ns
        records = [*self.records, Record(Kind.END, end_ns)]
        with open(self.folder / "trace.vcd", "wb") as trace:
            subprocess.run([TO_VCD, str(self.display.data_lines), str(int(self.display.hold))],
                           input=b"".join(record.pack(origin_ns) for record in records),
                           stdout=trace, check=True)
        blanks = "no-dispoff" not in self.display.description and self.display is not TFT
        # No TFT pixel is charged before the last supply is on.
        drive = "VGH_EN" if self.display is TFT else "VLCD_EN"
        now, since_ns, longest_ns = {}, None, 0
        for time_ns, batch in pins.changes(self.folder / "trace.vcd"):
            if since_ns is not None:
                longest_ns = max(longest_ns, time_ns - since_ns)
            now.update(batch)
            if not now.get(drive) or blanks and not now["DISPOFF_N"]:
                since_ns = None
            elif since_ns is None or "LP" in batch or "LS" in batch:
                since_ns = time_ns
        assert time_ns >= end_ns - origin_ns and longest_ns
        return longest_ns / 1e6

    def assert_promise(self, *tolerated, end_ns=None):
        self.stall_ms = self.longest_stall_ms(end_ns)
        assert self.stall_ms < PROMISE_MS
        return self.play(*tolerated, end_ns=end_ns)

    def assert_reported(self, *events):
        log = self.log()
        # The time-out is the SPI core's line.
        lines = re.findall(r"segcom-\w+ \S+ (?!SPI transfer timed out)(.*)", log)
        assert len(lines) == len(events) == self.counters()["errors"], log
        assert all(event in line for event, line in zip(events, lines)), log

    def assert_cut(self):
        """VLS has gone with VGH, on which the time of a TFT panel's stall is measured."""
        if self.display is TFT:
            assert 0 < self.edges(Pin.VLCD_EN, 0)[0] - self.edges(Pin.VGH_EN, 0)[0] < 5e6

    def await_retry(self, done):
        for _ in range(round(RETRY_S / 0.1)):
            self.watch(0.1)
            if done():
                return self.watch(0.08)
        pytest.fail("the driver has not tried again")

    def on(self):
        return {pin for pin in (Pin.VDD_EN, Pin.VLCD_EN, Pin.VGL_EN, Pin.VGH_EN) if self.level(pin)}

    def light(self, on):
        self.run(f"echo {0 if on else 4} | tee {self.device}/graphics/fb*/blank")

    def fail_supply(self, name, stays_on=False):
        self.run(f"echo {stays_on:d} >{SUPPLY}/stays_on && echo {name} >{SUPPLY}/failing")

    def fail_bus(self, failures, hang=False):
        self.run(f"echo {hang:d} >{BUS}/hang && echo {failures} >{BUS}/failures")

    @contextmanager
    def recovering(self, *tolerated):
        """Around a fault, after which the client's picture has to come back without its help."""
        picture = self.noise(1)
        with self.showing(picture):
            self.watch(0.05)
            yield
            self.watch(0.3)
            first = len(self.records)
            self.watch(0.08)
            booted.assert_same(self.assert_promise(*tolerated), picture)
            # The virtual panel draws the glass as it was last lit, so that must be now.
            assert self.level(Pin.VLCD_EN) and self.level(Pin.BACKLIGHT)
            if self.display is TFT:
                assert self.level(Pin.VGH_EN) and self.records[first:]
            elif self.display in (HOLD_PIN, HOLD_SLOW, PRU1):
                assert self.level(Pin.DISPOFF_N) and self.records[first:]
            elif self.display is not GPIO_BARE:
                assert wire.frames(self.records[first:])[-1].lit.any()


class Guests:
    """Boots a guest when one is needed."""

    def __init__(self, folder):
        self.folder, self.machine = folder, None
        self.programs = booted.guest_programs(folder, "kms-client", "hog")

    def close(self):
        if self.machine:
            self.machine.close()
        self.machine = None

    def bind(self, display):
        if not self.machine or self.machine.off:
            self.close()
            self.machine = Machine(DISPLAYS, self.programs)
            booted.install_firmware(self.machine)
            self.machine.run(SETUP)
        panel = Panel(self.machine, display, self.folder)
        panel.bind()
        return panel


@pytest.fixture(scope="module")
def guests(tmp_path_factory):
    shared = Guests(tmp_path_factory.mktemp("faults"))
    yield shared
    shared.close()


@pytest.fixture
def bind(guests):
    bound = []

    def bind(display):
        bound.append(guests.bind(display))
        return bound[-1]

    yield bind
    for panel in bound:
        if not panel.machine.off:
            panel.fail_supply("none")
            panel.fail_bus(0)
            # The sleep keeps the tests together below the rate limit of the driver's log.
            panel.machine.attempt(f"kill $program && wait $program; program=; "
                                  f"echo {panel.name} >{panel.driver}/unbind; sleep 1")
            panel.log()
            assert not panel.on()


# On GPIO the limit is 48 ms over a bias of 7 or 16, and a millisecond or so to act in.
@each((SPI, 1, []), (HOLD, 58, [STALL, DC]), (HOLD_PIN, 58, [STALL, DC]), (GPIO, 8, [DC]),
      (GPIO_BARE, 8.5, [DC]), (GPIO_TALL, 4, [DC]), (TFT, 65, []), (HOLD_SLOW, 96, [STALL, DC]))
def test_starved_scan(bind, case):
    display, limit_ms, tolerated = case
    panel = bind(display)
    with panel.recovering(*tolerated):
        panel.run("hog")
    assert panel.stall_ms < limit_ms
    panel.assert_cut()
    panel.assert_reported("stalled")


@each((SPI, True), (PRU, True), (HOLD_PIN, False), (GPIO, False))
def test_hard_lock_up(bind, case):
    """Where nothing in the hardware ends the frame, the promise is broken, as the manual says."""
    display, safe = case
    panel = bind(display)
    panel.watch(0.05)
    panel.run("echo 300 >/sys/module/bed_lockup/parameters/milliseconds")
    panel.watch(0.3)
    if safe:
        panel.assert_promise()
    else:
        assert panel.longest_stall_ms() > 250
    assert panel.level(Pin.VLCD_EN) and panel.watch(0.05)


def test_starved_cpu_is_nothing_to_a_pru(bind):
    panel = bind(PRU)
    with panel.recovering():
        panel.run("hog")
    assert len(panel.edges(Pin.DISPOFF_N, 1)) == 1
    panel.assert_reported()


@each((SPI, 1, []), (HOLD, 1, []), (HOLD_PIN, 1, []), (TFT, 1, []),
      (SPI, 40, []), (HOLD, 40, [STALL, DC]), (HOLD_PIN, 40, []), (TFT, 40, []))
def test_spi_error(bind, case):
    display, failures, tolerated = case
    panel = bind(display)
    with panel.recovering(BROKEN, *tolerated):
        panel.fail_bus(failures)
        panel.run(f"while [ $(cat {BUS}/failures) != 0 ]; do sleep 0.1; done")
    panel.assert_reported("cannot be sent")


@each((SPI, [STALL, DC, CUT]), (HOLD, [STALL, DC]), (HOLD_PIN, [STALL, DC]), (TFT, []))
def test_transfer_that_never_ends(bind, case):
    display, tolerated = case
    panel = bind(display)
    with panel.recovering(BROKEN, *tolerated):
        panel.fail_bus(1, hang=True)
        panel.watch(0.3)
    stuck, released = (record.time_ns for record in panel.records
                       if record.kind in (Kind.STUCK, Kind.RELEASED))
    # It was the guard that saved the glass, and not the SPI core's time-out.
    assert released - stuck > 2e6 * PROMISE_MS and panel.stall_ms > 20
    panel.assert_cut()
    panel.assert_reported("stalled")


@each((PRU, [STALL, DC, CUT]), (PRU1, [STALL, DC]))
def test_halted_pru(bind, case):
    display, tolerated = case
    panel = bind(display)
    with panel.recovering(*tolerated):
        panel.run(f"echo {display.core} >/sys/module/bed_pruss/parameters/halt")
    assert panel.stall_ms > 20
    panel.assert_reported("stalled")


def supplies(display):
    """In the order in which they come on."""
    names = {f"{display.transport}-vdd": Pin.VDD_EN, f"{display.transport}-vlcd": Pin.VLCD_EN}
    return {**names, "vgl": Pin.VGL_EN, "vgh": Pin.VGH_EN} if display is TFT else names


STEPS = [(display, name) for display in (SPI, HOLD, GPIO, PRU, TFT) for name in supplies(display)]


@each(*STEPS)
def test_supply_that_does_not_come_on(bind, case):
    display, name = case
    panel = bind(display)
    picture = panel.noise(2)
    with panel.client(panel.buffer(picture), "show", "dpms off", "pause", "dpms on"):
        panel.fail_supply(name)
        panel.proceed()
        assert not panel.on() and not panel.level(Pin.BACKLIGHT)
        # A second attempt fails too, and is not news.
        panel.watch(RETRY_S)
        assert len(panel.edges(supplies(display)[name], 1)) == 1
        panel.fail_supply("none")
        panel.await_retry(lambda: panel.level(Pin.BACKLIGHT))
        assert panel.on() == set(supplies(display).values())
        booted.assert_same(panel.assert_promise(), picture)
    panel.assert_reported("cannot be powered up")


@each(*STEPS)
def test_supply_that_does_not_go_off(bind, case):
    display, name = case
    panel = bind(display)
    order = list(supplies(display).values())
    panel.watch(0.05)
    panel.fail_supply(name, stays_on=True)
    panel.light(False)
    # Glass that cannot be blanked needs its scan for as long as it has VLCD.
    assert bool([record for record in panel.watch(RETRY_S) if record.kind != Kind.PINS]) == (
        case == (HOLD, "spi-vlcd"))
    assert panel.on() == set(order[:order.index(supplies(display)[name]) + 1])
    panel.fail_supply("none")
    panel.await_retry(lambda: not panel.on())
    if display is TFT:
        panel.play(HELD)
    else:
        panel.assert_promise()
    panel.assert_reported("cannot be switched off")


def flipping(panel):
    """A client in the background that flips until it is stopped."""
    buffers = " ".join(panel.buffer(panel.noise(seed)) for seed in (3, 4))
    return (f"exec 4<&-; kms-client {buffers} show pause flip 9999 </dev/null >/tmp/output 2>&1 &\n"
            "program=$!; exec 4</tmp/output; read -r line <&4")


@each(SPI, HOLD, GPIO, PRU)
def test_client_killed_in_mid_flip(bind, case):
    panel = bind(case)
    start = flipping(panel)
    # At three places in a frame. The client always has a flip pending.
    for seconds in (0.030, 0.035, 0.040):
        assert panel.machine.attempt(
            f"{start}; sleep {seconds}; kill -9 $program; wait $program")[0] == 128 + 9
    picture = panel.noise(5)
    with panel.showing(picture):
        booted.assert_same(panel.look(), picture)
    assert panel.longest_stall_ms() < PROMISE_MS and len(panel.edges(Pin.VLCD_EN, 1)) == 1
    panel.assert_reported()


@each(SPI, HOLD, GPIO, PRU, TFT)
def test_unbind_under_a_client(bind, case):
    panel = bind(case)
    picture = panel.noise(6)
    with panel.client(panel.buffer(picture), "show", "pause", f"load {panel.upload(~picture)}"):
        panel.watch(0.05)
        panel.unbind()
        assert not panel.on()
        count = len(panel.records)
        # It writes to its mapping, and then closes the device.
        panel.proceed()
    assert len(panel.records) == count
    panel.assert_promise()

    panel.bind()
    panel.run(f"{flipping(panel)}; sleep 0.05")
    panel.unbind()
    status, output = panel.machine.attempt("cat <&4; wait $program")
    assert status == 1 and "flip" in output and not panel.on()
    panel.assert_promise()


@each(SPI, HOLD, HOLD_PIN, GPIO, GPIO_BARE, PRU, TFT)
def test_suspend(bind, case):
    panel = bind(case)
    with panel.recovering():
        panel.run(SUSPEND)
    assert panel.edges(Pin.VDD_EN, 1)[1] - panel.edges(Pin.VDD_EN, 0)[0] > 1e9
    panel.assert_reported()


def end(bind, displays, command):
    """Ends a guest with these panels lit. Returns them, and a time long after."""
    panels = [bind(display) for display in displays]
    for panel in panels:
        # fbcon lights only the first by itself.
        panel.light(True)
    panels[0].watch()
    assert all(panel.level(Pin.VLCD_EN) for panel in panels)
    machine = panels[0].machine
    machine.send(command.encode())
    machine.wait()
    assert machine.off
    return panels, machine.time_ns + 1_000_000_000


def panic(bind, *displays):
    panels, later_ns = end(bind, displays, "echo c >/proc/sysrq-trigger")
    assert "Kernel panic" in (panels[0].machine.folder / "console").read_text()
    # DMA ends the transfer that is under way, but nobody raises chip select.
    records = panels[0].records
    last = max(at for at, record in enumerate(records) if record.kind != Kind.PINS)
    if records[last].kind == Kind.TRANSFER:
        records[last] = records[last]._replace(kind=Kind.STUCK)
    return panels, later_ns


def test_panic(bind):
    panels, later_ns = panic(bind, SPI, GPIO, PRU)
    for panel in panels:
        panel.assert_promise(end_ns=later_ns)


def test_panic_on_a_bridge_that_holds(bind):
    """A GPIO for /DISPOFF saves the glass. With none the promise is broken, as the manual says."""
    (with_pin, bare), later_ns = panic(bind, HOLD_PIN, GPIO_BARE)
    with_pin.assert_promise(end_ns=later_ns)
    assert bare.longest_stall_ms(later_ns) > 1000


def test_reboot(bind):
    panels, later_ns = end(bind, (HOLD, GPIO, PRU), "reboot -f")
    for panel in panels:
        assert not panel.on()
        panel.assert_promise(end_ns=later_ns)
