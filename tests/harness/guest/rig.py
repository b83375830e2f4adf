# SPDX-License-Identifier: GPL-2.0-or-later
"""A booted guest, and one panel in it from bind to unbind."""
import re
from contextlib import contextmanager

import numpy as np
from PIL import Image

from harness import sim
from harness.bed.capture import Kind, Pin, Record
from harness.bed.glass import draw
from harness.bed.machine import RASPBERRY_PI_2, Machine
from harness.bed.ports import driver
from harness.bed.rootfs import ARMHF
from harness.host import BedError
from harness.paths import BED, ROOT

from . import wire
from .displays import ALL

FIRMWARE = ROOT / "kernel/transport/pru/segcom-pru.elf"
INSTALLED_FIRMWARE = "/lib/firmware/segcom-pru.elf"
# The parameters of the SPI controller's stand-in.
BUS = "/sys/module/bed_spi/parameters"
DAC_FAULTS = "/sys/module/bed_dac/parameters"
LOCK_UPS = "/sys/module/bed_lockup/parameters"
LOCK_UP = f"{LOCK_UPS}/milliseconds"
# The board has no way to wake up, so the kernel turns back once devices are down.
SUSPEND = ("echo devices >/sys/power/pm_test && "
           "echo 1 >/sys/module/suspend/parameters/pm_test_delay && echo freeze >/sys/power/state")
KERNEL_COMPLAINT = re.compile(r"WARNING:|BUG:|\*ERROR\*|Call trace|RT throttling|rcu.*stall")
# Long enough for a change to reach the glass and be scanned a few times.
SETTLE_S = 0.1
SETTLE_TRIES = 10
# Bytes for white and black; R1 is packed apart.
FORMATS = {"XR24": (b"\xff\xff\xff\0", b"\0\0\0\xff"), "RG16": (b"\xff\xff", b"\0\0"),
           "R8": (b"\xff", b"\0")}


def assert_same(glass, expected):
    """Both are arrays with True for a bright pixel."""
    assert glass.shape == expected.shape
    wrong = np.argwhere(glass != expected)
    assert not len(wrong), f"{len(wrong)} wrong pixels, the first at (y, x) = {tuple(wrong[0])}"


class Panel:
    def __init__(self, machine, display, folder):
        self.machine, self.display, self.folder = machine, display, folder
        self.run = machine.run
        self.records = machine.records[display.bank]
        self.records.clear()
        if machine.scanouts:
            machine.scanouts.torn_ns.clear()
        self.files = 0
        device = f"/sys/bus/platform/devices/{display.node}"
        bus = "platform"
        if display.transport == "spi":
            device, bus = self.run(f"echo {device}/spi_master/*/spi*.0").strip(), "spi"
        self.device, self.name = device, device.rpartition("/")[2]
        self.driver = f"/sys/bus/{bus}/drivers/segcom-{display.transport}"

    def try_bind(self):
        """Whether the driver took the device, and what it logged."""
        status, _ = self.machine.attempt(f"echo {self.name} >{self.driver}/bind")
        return status == 0, self.log()

    def bind(self):
        bound, self.probe_log = self.try_bind()
        assert bound, self.probe_log
        self.width, self.height = map(int, self.connector("modes").split("x"))

    def connector(self, file):
        return self.run(f"cat {self.device}/drm/card*/card*-*/{file}").strip()

    def port_card(self):
        """The card of the DPI port that the panel is on."""
        return "/dev/dri/" + self.run(
            "for card in /sys/class/drm/card?; do "
            f'if [ $card/device/segcom -ef {self.device} ]; then basename $card; fi; done').strip()

    def unbind(self):
        self.run(f"echo {self.name} >{self.driver}/unbind")

    def log(self):
        text = self.run("dmesg -c")
        assert not KERNEL_COMPLAINT.search(text), text
        return text

    def knob(self, name):
        return self.run(f'read -r value <{self.device}/{name} && echo "$value"').strip()

    def turn(self, name, value):
        """Writes to a knob, and returns whether the value was taken."""
        return self.machine.attempt(f"echo '{value}' >{self.device}/{name}")[0] == 0

    def light(self, on):
        self.run(f"echo {0 if on else 4} | tee {self.device}/graphics/fb*/blank")

    def fail_dac(self, failures, after=0, arrive=0):
        self.run(f"echo {after} >{DAC_FAULTS}/good_writes; echo {arrive} >{DAC_FAULTS}/arrive; "
                 f"echo {failures} >{DAC_FAULTS}/failures")

    def counters(self):
        text = self.run(f"cat /sys/kernel/debug/dri/$(ls {self.device}/drm | "
                        "sed -n s/^card//p)/segcom")
        return {name: int(value) for name, value in re.findall(r"^(\w+): (\d+)$", text, re.M)}

    def watch(self, seconds=SETTLE_S):
        """Lets time pass, and returns what happened on the pins meanwhile."""
        first = len(self.records)
        self.run(f"sleep {seconds}")
        return self.records[first:]

    def settle(self, seconds=SETTLE_S):
        """
        Like watch(), before the glass is drawn. On GPIOs any work of the kernel may stretch a line,
        and the virtual panel draws the last frames alone, so this waits for some without one.
        """
        for _ in range(SETTLE_TRIES):
            scanned = self.watch(seconds)
            if self.display.transport != "gpio" or self.display.tft:
                return scanned
            latches_ns = self.edges(Pin.LP, 0, scanned)
            # Two frames, as each may be shown twice. One that has only begun is not drawn.
            starts = np.searchsorted(latches_ns, self.edges(Pin.FLM, 1, scanned)[-3:])
            assert len(starts) > 1, "the panel is not scanned"
            lines_ns = np.diff(latches_ns[starts[0]:starts[-1] + 1])
            if np.allclose(lines_ns, np.median(lines_ns), rtol=0.1):
                return scanned
        raise AssertionError(f"lines keep lasting from {lines_ns.min()} to {lines_ns.max()} ns")

    def level(self, pin):
        levels = (record.value for record in reversed(self.records) if record.kind == Kind.PINS)
        return bool(next(levels, 0) >> pin & 1)

    def edges(self, pin, level, records=None):
        """When the pin went to the level."""
        times, before = [], 0 if records is None else None
        for record in self.records if records is None else records:
            if record.kind == Kind.PINS:
                now = record.value >> pin & 1
                if before is not None and now != before and now == level:
                    times.append(record.time_ns)
                before = now
        return times

    def judge(self, *tolerated, end_ns=None):
        """
        Plays all since the bind into the virtual panel, which may find no violation but those that
        match a tolerated pattern. Returns the glass, 0 to 255.
        """
        picture = self.folder / "glass.png"
        end = Record(Kind.END, end_ns or (self.records[-1].time_ns if self.level(Pin.VDD_EN)
                                          else self.machine.time_ns))
        report = draw(self.display, [*self.records, end], picture, raw=True)
        found = sim.violation_lines(report)
        assert bool(report) == bool(found), report
        assert all(any(re.search(text, line) for text in tolerated) for line in found), report
        transfers = [record for record in self.records if record.kind not in (Kind.PINS, Kind.DAC)]
        for start, done in zip(transfers, transfers[1:]):
            if done.kind == Kind.DONE:
                assert start.data == done.data, f"a buffer changed under DMA at {start.time_ns} ns"
        assert tolerated or not (self.machine.scanouts and self.machine.scanouts.torn_ns)
        return np.asarray(Image.open(picture).convert("L"))

    def look(self):
        """The glass once it has settled, True where it is bright."""
        # The virtual panel draws the glass as it was last lit, so that must be now.
        scanned = self.settle()
        assert scanned and self.level(Pin.VLCD_EN)
        if self.display.data_lines == 4 and not self.display.hold:
            assert wire.frames(scanned)[-1].lit.any()
        return self.judge() > 127

    def noise(self, seed):
        return np.random.default_rng(seed).random((self.height, self.width)) < 0.5

    def upload(self, picture, fourcc="XR24"):
        if fourcc == "R1":
            pixels = np.packbits(picture, axis=1)
        else:
            white, black = (np.frombuffer(pixel, np.uint8) for pixel in FORMATS[fourcc])
            pixels = np.where(picture[..., None], white, black)
        self.files += 1
        path = f"/tmp/picture{self.files}"
        self.machine.put(path, pixels.tobytes())
        return path

    def buffer(self, picture, fourcc="XR24"):
        """The step of kms-client that makes a buffer of this picture."""
        bits = 1 if fourcc == "R1" else 8 * len(FORMATS[fourcc][0])
        return f"buffer {fourcc} {bits} {self.upload(picture, fourcc)}"

    @contextmanager
    def program(self, command, until=""):
        """Keeps a program running that ends on a line of input. Its output is left in .output."""
        self.run(f"exec 3>&- 4<&-; {command} </tmp/input >/tmp/output 2>&1 &\n"
                 "program=$!; exec 3>/tmp/input 4</tmp/output")
        self.output = ""
        if until:
            self.await_output(until)
        yield
        status, rest = self.machine.attempt("(echo >&3); cat <&4; wait $program")
        self.output += rest
        assert status == 0, self.output

    def await_output(self, text):
        status, lines = self.machine.attempt(f"""
            while read -r line <&4; do echo "$line"; case $line in *{text}*) break; esac; done
            [ "$line" ]""")
        self.output += lines
        assert status == 0, f"the program has ended without saying '{text}':\n{self.output}"

    def client(self, *steps):
        """Runs kms-client up to its first pause."""
        return self.program(f"kms-client {' '.join(steps)} pause", until="paused")

    def proceed(self):
        """Lets kms-client go on to its next pause."""
        self.run("echo >&3")
        self.await_output("paused")

    def showing(self, picture):
        return self.client(self.buffer(picture), "show")


class Guest:
    """Boots when it is needed: at first, and again once it has been closed or has gone off."""
    board = RASPBERRY_PI_2
    clients = ("kms-client", "kms-conform", "intrude")

    def __init__(self, folder, displays=ALL):
        self.folder, self.displays, self.machine = folder, displays, None

    def programs(self):
        return {name: ARMHF.compile(BED / f"guest/{name}.c", self.folder / name,
                                    BED / "guest/card.c") for name in self.clients}

    def run(self, command):
        return self.machine.run(command)

    def set_up(self):
        """
        Loads the drivers, which are to bind no panel yet. Returns the kernel's log.
        Any module is best loaded here, since that holds up a GPIO scan for some milliseconds.
        """
        transports = {display.transport for display in self.displays}
        pruss = "bed-pruss pruss irq-pruss-intc pru_rproc" if "pru" in transports else ""
        ports = {driver(display.port) for display in self.displays if display.transport == "dpi"}
        self.run("/sbin/modprobe -q fixed; true")  # the regulators, a module in some kernels
        # A port's driver waits for a display's first probe, and that display's next for it.
        log = self.run(f"""
            /sbin/modprobe -a bed-gpio gpio_backlight bed-dpi {" ".join(ports)} segcom-dpi &&
            sleep 1 && cd /sys/bus/platform/drivers/segcom-dpi &&
            for device in $(ls | grep ^display-); do echo $device >unbind; done
            cd /""") if ports else ""
        assert not KERNEL_COMPLAINT.search(self.run("dmesg") if ports else "")
        return log + self.run(f"""
            echo 0 >/sys/bus/spi/drivers_autoprobe &&
            /sbin/modprobe -a bed-stamp bed-gpio bed-spi bed-lockup gpio_backlight {pruss} &&
            sleep 0.1 &&
            echo 0 >/sys/bus/platform/drivers_autoprobe &&
            /sbin/modprobe -a {" ".join(f"segcom-{name}" for name in sorted(transports))} &&
            mkfifo /tmp/input /tmp/output && dmesg -c""")

    def boot(self):
        if self.machine and not self.machine.off:
            return self.machine
        self.close()
        self.machine = Machine(self.displays, self.programs(), self.board)
        with self.running():
            self.run("mkdir -p /lib/firmware")
            self.machine.put(INSTALLED_FIRMWARE, FIRMWARE.read_bytes())
            self.set_up()
        return self.machine

    @contextmanager
    def running(self):
        """Gives the machine up after a failure, which may have hurt it."""
        try:
            yield self.boot()
        except BaseException:
            self.close()
            raise

    def close(self):
        if self.machine:
            self.machine.close()
        self.machine = None


class Rig(Guest):
    """The guest that most booted tests share."""

    def unbound(self, display):
        return Panel(self.boot(), display, self.folder)

    @contextmanager
    def panel(self, display):
        """A bound panel. Its whole life, down to the power going off, must be free of faults."""
        try:
            panel = self.unbound(display)
            panel.bind()
            yield panel
            assert panel.counters()["errors"] == 0
            panel.unbind()
            panel.log()
        except AssertionError:
            self.recover(display)
            raise
        except BaseException:
            self.close()
            raise
        assert_unpowered(panel)

    def recover(self, display):
        """Spares the next test a boot, if the guest lets itself be tidied up."""
        try:
            panel = self.unbound(display)
            panel.run("if kill $program; then wait $program; fi; true")
            panel.unbind()
            panel.log()
        except (AssertionError, BedError):
            self.close()


def assert_unpowered(panel):
    """It has been lit and is off again, and the virtual panel has no complaint."""
    assert panel.edges(Pin.VLCD_EN, 1)
    on = [pin.name for pin in (Pin.VDD_EN, Pin.VLCD_EN, Pin.BACKLIGHT) if panel.level(pin)]
    assert not on
    assert panel.edges(Pin.VLCD_EN, 0)[-1] < panel.edges(Pin.VDD_EN, 0)[-1]
    panel.judge()


def assert_refused_unpowered(panel):
    bound, log = panel.try_bind()
    if bound:
        panel.unbind()
    assert not bound
    assert not any(record.value for record in panel.records if record.kind == Kind.PINS)
    assert not any(any(record.data) for record in panel.records)
    return log
