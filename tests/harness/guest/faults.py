# SPDX-License-Identifier: GPL-2.0-or-later
"""A guest whose buses, supplies and DAC fail on demand, and what Documentation/safety.md asks."""
import re
import subprocess
from contextlib import contextmanager

import pytest

from harness.bed.capture import Kind, Pin, Record
from harness.bed.glass import LEAD_IN_NS, TO_VCD
from harness.bed.tree import supply_pins
from harness.panels import pins

from . import wire
from .rig import BUS, Guest, Panel, assert_same

PROMISE_MS = 100
# The stall watchdog's interval, and some to switch the supplies in.
RETRY_S = 1.5
# A fault may use up the DC limit. The glass then rests until that is forgotten.
REST_S = 3

FAILING_SUPPLIES = """
/sbin/modprobe -a bed-gpio bed-pruss bed-supply bed-thermal bed-dac ad5360 &&
sleep 0.1 && cd /sys/bus/platform &&
for name in $(ls devices | grep -E '^regulator-(spi|gpio|pru)'); do
    echo $name >devices/$name/driver/unbind; echo bed-supply >devices/$name/driver_override
    echo $name >drivers/bed-supply/bind || break
done && cd /"""
SUPPLY = "/sys/module/bed_supply/parameters"


class FaultyPanel(Panel):
    def longest_stall_ms(self, end_ns=None):
        """For how long at a stretch the glass had drive voltages and no LP or LS."""
        origin_ns = self.records[0].time_ns - LEAD_IN_NS
        end_ns = end_ns or self.machine.time_ns
        records = [*self.records, Record(Kind.END, end_ns)]
        with open(self.folder / "trace.vcd", "wb") as trace:
            subprocess.run([TO_VCD, str(self.display.data_lines), str(int(self.display.hold))],
                           input=b"".join(record.pack(origin_ns) for record in records),
                           stdout=trace, check=True)
        blanks = "no-dispoff" not in self.display.description and not self.display.tft
        # No TFT pixel is charged before the last supply is on.
        drive = "VGH_EN" if self.display.tft else "VLCD_EN"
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
        self.last_levels = now
        return longest_ns / 1e6

    def assert_promise(self, *tolerated, end_ns=None):
        self.stall_ms = self.longest_stall_ms(end_ns)
        assert self.stall_ms < PROMISE_MS
        return self.judge(*tolerated, end_ns=end_ns or self.machine.time_ns) > 127

    def assert_reported(self, *events):
        log = self.log()
        # Neither the SPI core's time-out nor a knob's answer to its writer is a report.
        lines = re.findall(r"segcom-\w+ \S+ (?!SPI transfer timed out|\w+_\w+: )(.*)", log)
        assert len(lines) == len(events) == self.counters()["errors"], log
        assert all(event in line for event, line in zip(events, lines)), log

    def assert_cut(self):
        """VLS has gone with VGH, on which the time of a TFT panel's stall is measured."""
        if self.display.tft:
            assert 0 < self.edges(Pin.VLCD_EN, 0)[0] - self.edges(Pin.VGH_EN, 0)[0] < 5e6

    def await_retry(self, done, seconds=RETRY_S):
        for _ in range(round(seconds / 0.1)):
            self.watch(0.1)
            if done():
                return self.watch(0.08)
        pytest.fail("the driver has not tried again")

    def on(self):
        return {pin for pin in supply_pins(self.display).values() if self.level(pin)}

    def fail_supply(self, name, stays_on=False):
        self.run(f"echo {stays_on:d} >{SUPPLY}/stays_on && "
                 f"echo {self.display.bank}-{name} >{SUPPLY}/failing")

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
            if not self.is_lit():
                self.await_retry(self.is_lit, REST_S / 2)  # half of its time goes into is_lit()
            self.settle(0.08)
            assert_same(self.assert_promise(*tolerated), picture)
            # The virtual panel draws the glass as it was last lit, so that must be now.
            assert self.is_lit()

    def is_lit(self):
        scanned = self.watch(0.11)
        if not (self.level(Pin.VLCD_EN) and self.level(Pin.BACKLIGHT) and scanned):
            return False
        if self.display.tft:
            return self.level(Pin.VGH_EN)
        if "dispoff-gpios" in self.display.description or self.display.core:
            return self.level(Pin.DISPOFF_N)
        if self.display.transport != "spi" and "no-dispoff" in self.display.description:
            return True
        return any(frame.lit.any() for frame in wire.frames(scanned)[-1:])


class FaultyGuest(Guest):
    clients = ("kms-client", "hog")

    def set_up(self):
        self.run(FAILING_SUPPLIES)
        super().set_up()

    @contextmanager
    def bound(self, display, kind=FaultyPanel):
        panel = kind(self.boot(), display, self.folder)
        panel.bind()
        yield panel
        if panel.machine.off:
            return
        with self.running():
            panel.fail_supply("none")
            panel.fail_bus(0)
            panel.fail_dac(0)
            # The sleep keeps the tests together below the rate limit of the driver's log.
            panel.machine.attempt(f"kill $program && wait $program; program=; "
                                  f"echo {panel.name} >{panel.driver}/unbind; sleep 1")
            panel.log()
            assert not panel.on()
