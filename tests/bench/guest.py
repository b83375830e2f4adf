# SPDX-License-Identifier: GPL-2.0-or-later
"""Counts the instructions of the real modules, and of the kernel, by the booted guest's clock."""
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from harness.bed.machine import RASPBERRY_PI_2, Machine
from harness.bed.ports import driver
from harness.bed.rootfs import ARMHF
from harness.bed.tree import Display
from harness.paths import BED, ROOT

# An instruction takes a nanosecond, so the guest is a single core of 1 GHz.
BOARD = replace(RASPBERRY_PI_2, instruction_shift=0, traces_gpios=False)
QVGA = '\n#include "panels/stn-320x240.dtsi"\n'
ST8016S = 'compatible = "sitronix,st8016s";'
BUSES = {"spi": "bed-spi", "gpio": "", "pru": "bed-pruss pruss irq-pruss-intc pru_rproc",
         "dpi": "bed-dpi"}


@contextmanager
def booted(display: Display, shift: int = 0) -> Iterator[Machine]:
    with tempfile.TemporaryDirectory(prefix="segcom-") as folder:
        client = ARMHF.compile(BED / "guest/kms-client.c", Path(folder, "kms-client"))
        with Machine([display], {"kms-client": client},
                     replace(BOARD, instruction_shift=shift)) as machine:
            machine.run("mkdir -p /lib/firmware")
            machine.put("/lib/firmware/segcom-pru.elf",
                        (ROOT / "kernel/transport/pru/segcom-pru.elf").read_bytes())
            port = driver(display.port) if display.transport == "dpi" else ""
            machine.run(f"/sbin/modprobe -a bed-gpio gpio_backlight {BUSES[display.transport]} "
                        f"{port} segcom-{display.transport} && sleep 1 && "
                        r"printf '\033[?25l\033]P7ffffff\033[2Jconsole' >/dev/tty1")
            yield machine


def counters(machine: Machine) -> dict[str, int]:
    text = machine.run("cat /sys/kernel/debug/dri/?/segcom")
    return {name: int(value) for name, value in re.findall(r"^(\w+): (\d+)$", text, re.M)}


def show(machine: Machine, pictures: list[bytes], last_step: str) -> None:
    """Leaves a client running with these pictures, which it shows."""
    steps = ""
    for number, picture in enumerate(pictures):
        machine.put(f"/tmp/{number}", picture)
        steps += f"buffer XR24 32 /tmp/{number} "
    machine.run("while killall -q kms-client; do sleep 0.05; done; "
                f"sleep 60 | kms-client {steps} show {last_step} >/dev/null & sleep 0.3")
    machine.run("pidof kms-client")


def ns_a_line(clocks: int, shift: int) -> float:
    """The scan thread's time for each line, where every data line changes at every clock."""
    chips = "".join(f"chip@{reg} {{ reg = <{reg}>; {ST8016S} }};" for reg in range(clocks // 40))
    cells = "#address-cells = <1>; #size-cells = <0>;"
    display = Display("bench", "gpio", f"""
        segcom,vdd-microvolt = <5000000>; segcom,gray-levels = <2>;
        segments-0 {{ {cells} {chips} }};
        commons-0 {{ {cells} chip@0 {{ reg = <0>; compatible = "segcom,generic-common";
                                       segcom,output-count = <64>; }}; }};""")
    with booted(display, shift) as machine:
        show(machine, [(b"\xff" * 16 + bytes(16)) * (clocks // 2 * 64)], "pause")
        samples = []
        for _ in range(2):
            text = machine.run("sleep 1; cat /proc/$(ps | awk '/[s]egcom-scan/ { print $1 }')"
                               "/schedstat /sys/kernel/debug/dri/?/segcom")
            frames = re.findall(r"^frames: (\d+)", text, re.M)[0]
            samples.append((int(text.split()[0]), int(frames)))
    (ns, frames), (later_ns, later_frames) = samples
    return float((later_ns - ns) / (later_frames - frames) / 64)


def gpio_instructions_a_clock(shift: int = RASPBERRY_PI_2.instruction_shift) -> float:
    """
    Two panels differ only in the clocks of a line, so the cost of waking up drops out.
    The faster an instruction is, the more are spent on waiting for the chips.
    """
    return float((ns_a_line(160, shift) - ns_a_line(80, shift)) / 80 / 2 ** shift)


def busy_share(machine: Machine, seconds: float) -> float:
    """The part of the time in which the core is not idle."""
    text = machine.run(f"cat /proc/timer_list; sleep {seconds}; cat /proc/timer_list")
    now, idle = ([int(ns) for ns in re.findall(pattern, text)]
                 for pattern in (r"now at (\d+)", r"idle_sleeptime *: (\d+)"))
    return 1 - (idle[1] - idle[0]) / (now[1] - now[0])


def gray(offset: int) -> bytes:
    return b"".join(bytes([64 + (5 * x + 3 * y + offset) % 160] * 4)
                    for y in range(240) for x in range(320))


def millions_a_second(transport: str) -> list[float]:
    """For a still console, still gray and video. A ring's charge is counted only at first."""
    settle = 10 if transport in ("pru", "dpi") else 0
    with booted(Display("bench", transport, QVGA, port="tilcdc")) as machine:
        shares = []
        for pictures, step, settle_s in (([], "", settle), ([gray(0)], "pause", settle),
                                         ([gray(0), gray(80)], "film 30", 0)):
            if pictures:
                show(machine, pictures, step)
            machine.run(f"sleep {settle_s}")
            shares.append(1000 * busy_share(machine, 1))
            for records in machine.records.values():
                records.clear()
        assert not counters(machine)["errors"]
    return shares


def main() -> None:
    print(f"gpio: {gpio_instructions_a_clock():.0f} instructions a clock", flush=True)
    print(f"  at 1 GHz, with the chips' 66 ns to fill: {gpio_instructions_a_clock(0):.0f}")
    print("\nThe whole guest, 320x240, 16 levels, 70 Hz, in million instructions a second\n"
          f"  {'':6}{'console':>10}{'gray':>10}{'video':>10}")
    for transport in BUSES:
        print(f"  {transport:6}" + "".join(f"{each:10.1f}" for each in
                                           millions_a_second(transport)), flush=True)


if __name__ == "__main__":
    main()
