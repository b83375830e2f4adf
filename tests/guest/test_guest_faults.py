# SPDX-License-Identifier: GPL-2.0-or-later
"""The promise of Documentation/safety.md. Faults are injected in a guest and judged at the pins."""
from contextlib import ExitStack, closing
from dataclasses import replace

import pytest

from harness.bed.capture import Kind, Pin
from harness.bed.tree import Display, gpio, supply_pins
from harness.guest import wire
from harness.guest.displays import (COMMON, EACH_TFT, GPIO, PRU, PRU1, SMALL, TFT_GPIO, TFT_PRU,
                                    TFT_SPI, chain, generic)
from harness.guest.faults import PROMISE_MS, RETRY_S, FaultyGuest
from harness.guest.rig import BUS, LOCK_UP, SUSPEND, assert_same

pytestmark = pytest.mark.slow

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
STN = [SPI, HOLD, HOLD_PIN, HOLD_SLOW, GPIO, GPIO_BARE, GPIO_TALL, PRU, PRU1]

# What the virtual panel may say, where the table in the manual allows it.
STALL = "stalled scan: the glass is driven"
DC = r"DC: .* over 2 s"
CUT = "power order: VLCD is switched while /DISPOFF is high"
# A transfer that breaks off may cut a pulse short.
BROKEN = r": t\w+: .* needs"
HELD = "stalled scan: the glass holds its charge"
# /DISPOFF in a control slot.
LIT = 8


def each(*values):
    """Cases whose first value is the display."""
    def name(value):
        return value.node if isinstance(value, Display) else "-".join(
            part.node if isinstance(part, Display) else str(part)
            for part in value if not isinstance(part, list))

    return pytest.mark.parametrize("case", values, ids=name)


@pytest.fixture(scope="module")
def guests(tmp_path_factory):
    with closing(FaultyGuest(tmp_path_factory.mktemp("stn"), STN)) as stn, \
            closing(FaultyGuest(tmp_path_factory.mktemp("tft"), EACH_TFT)) as tft:
        yield lambda display: tft if display.tft else stn


@pytest.fixture
def bind(guests):
    with ExitStack() as bound:
        yield lambda display: bound.enter_context(guests(display).bound(display))


# On GPIO the limit is 48 ms over a bias of 7 or 16, and a millisecond or so to act in.
@each((SPI, 1, []), (HOLD, 58, [STALL, DC]), (HOLD_PIN, 58, [STALL, DC]), (GPIO, 8, [DC]),
      (GPIO_BARE, 8.5, [DC]), (GPIO_TALL, 4, [DC]), (HOLD_SLOW, 96, [STALL, DC]),
      (TFT_SPI, 65, []), (TFT_GPIO, 65, []))
def test_starved_scan(bind, case):
    display, limit_ms, tolerated = case
    panel = bind(display)
    with panel.recovering(*tolerated):
        panel.run("hog")
    assert panel.stall_ms < limit_ms
    panel.assert_cut()
    panel.assert_reported("stalled")


@each((SPI, True), (PRU, True), (HOLD_PIN, False), (GPIO, False),
      (TFT_SPI, False), (TFT_PRU, True), (TFT_GPIO, False))
def test_hard_lock_up(bind, case):
    """Where nothing in the hardware ends the frame, the promise is broken, as the manual says."""
    display, safe = case
    panel = bind(display)
    panel.watch(0.05)
    panel.run(f"echo 300 >{LOCK_UP}")
    panel.watch(0.3)
    if safe:
        panel.assert_promise()
    else:
        assert panel.longest_stall_ms() > 250
    assert panel.level(Pin.VLCD_EN) and panel.watch(0.05)


@each(PRU, TFT_PRU)
def test_starved_cpu_is_nothing_to_a_pru(bind, case):
    panel = bind(case)
    with panel.recovering():
        panel.run("hog")
    assert len(panel.edges(Pin.VGH_EN if case.tft else Pin.DISPOFF_N, 1)) == 1
    panel.assert_reported()


@each((SPI, 1, []), (HOLD, 1, []), (HOLD_PIN, 1, []), (TFT_SPI, 1, []),
      (SPI, 40, []), (HOLD, 40, [STALL, DC]), (HOLD_PIN, 40, []), (TFT_SPI, 40, []))
def test_spi_error(bind, case):
    display, failures, tolerated = case
    panel = bind(display)
    with panel.recovering(BROKEN, *tolerated):
        panel.fail_bus(failures)
        panel.run(f"while [ $(cat {BUS}/failures) != 0 ]; do sleep 0.1; done")
    panel.assert_reported("cannot be sent")


@each((SPI, [STALL, DC, CUT]), (HOLD, [STALL, DC]), (HOLD_PIN, [STALL, DC]), (TFT_SPI, []))
def test_transfer_that_never_ends(bind, case):
    display, tolerated = case
    panel = bind(display)
    with panel.recovering(BROKEN, *tolerated):
        panel.fail_bus(1, hang=True)
        panel.watch(0.3)
    stuck, released = (record.time_ns for record in panel.records
                       if record.kind in (Kind.STUCK, Kind.RELEASED))
    # It was the stall watchdog that saved the glass, and not the SPI core's time-out.
    assert released - stuck > 2e6 * PROMISE_MS and panel.stall_ms > 20
    panel.assert_cut()
    panel.assert_reported("stalled")


def test_new_refresh_rate_after_a_cut(bind):
    """The write waits for the stuck transfer, and so comes before the recovery."""
    panel = bind(SPI)
    with panel.recovering(BROKEN, STALL, DC, CUT):
        panel.fail_bus(1, hang=True)
        panel.watch(0.15)
        assert not panel.level(Pin.VLCD_EN)
        first = len(panel.records)
        assert panel.turn("refresh_hz", 60)
        assert panel.level(Pin.VLCD_EN)
    on_ns = panel.edges(Pin.VLCD_EN, 1)[1]
    early = [record for record in panel.records[first:]
             if record.kind == Kind.TRANSFER and record.time_ns < on_ns]
    assert early and not any((wire.slots(record)[1] & LIT).any() for record in early)
    panel.log()


@each(*EACH_TFT)
def test_new_refresh_rate_on_tft_glass(bind, case):
    """Its pixels would hold their charge through the pause, and no watchdog runs then."""
    panel = bind(case)
    with panel.recovering():
        assert panel.turn("refresh_hz", 60)
    assert len(panel.edges(Pin.VGH_EN, 0)) == 1
    panel.assert_reported()


@each((PRU, [STALL, DC, CUT]), (PRU1, [STALL, DC]), (TFT_PRU, []))
def test_halted_pru(bind, case):
    display, tolerated = case
    panel = bind(display)
    with panel.recovering(*tolerated):
        panel.run(f"echo {display.core} >/sys/module/bed_pruss/parameters/halt")
    assert panel.stall_ms > 20
    # Only PRU1's panel has /DISPOFF on a GPIO.
    assert bool(panel.edges(Pin.VLCD_EN, 0)) == (display is not PRU1)
    panel.assert_cut()
    panel.assert_reported("stalled")


STEPS = [(display, name) for display in (SPI, HOLD, GPIO, PRU, *EACH_TFT)
         for name in supply_pins(display)]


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
        assert len(panel.edges(supply_pins(display)[name], 1)) == 1
        panel.fail_supply("none")
        panel.await_retry(lambda: panel.level(Pin.BACKLIGHT))
        assert panel.on() == set(supply_pins(display).values())
        panel.settle(0.08)
        assert_same(panel.assert_promise(), picture)
    panel.assert_reported(f"cannot be powered up: {name}-supply")


@each(*STEPS)
def test_supply_that_does_not_go_off(bind, case):
    display, name = case
    panel = bind(display)
    order = list(supply_pins(display).values())
    panel.watch(0.05)
    panel.fail_supply(name, stays_on=True)
    panel.light(False)
    # Glass that cannot be blanked needs its scan for as long as it has VLCD.
    assert bool([record for record in panel.watch(RETRY_S) if record.kind != Kind.PINS]) == (
        case == (HOLD, "vlcd"))
    assert panel.on() == set(order[:order.index(supply_pins(display)[name]) + 1])
    panel.fail_supply("none")
    panel.await_retry(lambda: not panel.on())
    if display.tft:
        panel.judge(HELD, end_ns=panel.machine.time_ns)
    else:
        panel.assert_promise()
    panel.assert_reported(f"cannot be switched off: {name}-supply")


def test_a_stall_is_recovered_once_vlcd_can_be_switched_off(bind):
    panel = bind(HOLD)
    panel.watch(0.05)
    panel.fail_supply("vlcd", stays_on=True)
    panel.run("hog; sleep 0.2")
    panel.fail_supply("none")
    panel.await_retry(lambda: len(panel.edges(Pin.VLCD_EN, 1)) == 2)
    panel.assert_reported("stalled")


def test_suspend_is_refused_while_vlcd_stays_on(bind):
    panel = bind(HOLD)
    with panel.recovering():
        panel.fail_supply("vlcd", stays_on=True)
        assert panel.machine.attempt(SUSPEND)[0]


def test_a_knob_does_not_light_a_panel_that_is_to_be_off(bind):
    panel = bind(HOLD)
    panel.watch(0.05)
    panel.fail_supply("vlcd", stays_on=True)
    panel.light(False)
    panel.fail_supply("none")
    assert panel.turn("gray_levels", 4)
    panel.await_retry(lambda: not panel.on())
    assert len(panel.edges(Pin.VLCD_EN, 1)) == 1


def flipping(panel):
    """A client in the background that flips until it is stopped."""
    buffers = " ".join(panel.buffer(panel.noise(seed)) for seed in (3, 4))
    return (f"exec 4<&-; kms-client {buffers} show pause flip 9999 </dev/null >/tmp/output 2>&1 &\n"
            "program=$!; exec 4</tmp/output; read -r line <&4")


@each(SPI, HOLD, GPIO, PRU, *EACH_TFT)
def test_client_killed_in_mid_flip(bind, case):
    panel = bind(case)
    start = flipping(panel)
    # At three places in a frame. The client always has a flip pending.
    for seconds in (0.030, 0.035, 0.040):
        assert panel.machine.attempt(
            f"{start}; sleep {seconds}; kill -9 $program; wait $program")[0] == 128 + 9
    picture = panel.noise(5)
    with panel.showing(picture):
        assert_same(panel.look(), picture)
    assert panel.longest_stall_ms() < PROMISE_MS and len(panel.edges(Pin.VLCD_EN, 1)) == 1
    panel.assert_reported()


@each(SPI, HOLD, GPIO, PRU, *EACH_TFT)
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


@each(SPI, HOLD, HOLD_PIN, GPIO, GPIO_BARE, PRU, *EACH_TFT)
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
    last = max((at for at, record in enumerate(records) if record.kind != Kind.PINS), default=0)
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


@each(TFT_SPI, TFT_GPIO)
def test_panic_on_tft_glass(bind, case):
    """Only a PRU keeps the promise. The others close the gates, as the manual says."""
    (fed, pru), later_ns = panic(bind, case, TFT_PRU)
    pru.assert_promise(end_ns=later_ns)
    assert fed.longest_stall_ms(later_ns) > 900
    assert fed.last_levels["OE"] and fed.last_levels["VGH_EN"]


@each((HOLD, GPIO, PRU), (TFT_SPI, TFT_PRU), (TFT_GPIO,))
def test_reboot(bind, case):
    panels, later_ns = end(bind, case, "reboot -f")
    for panel in panels:
        assert not panel.on()
        panel.assert_promise(end_ns=later_ns)
