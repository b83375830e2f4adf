# SPDX-License-Identifier: GPL-2.0-or-later
"""An emulated machine that runs shell commands for the host and records its buses."""
import fcntl
import os
import select
import shlex
import struct
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from ..host import ENVIRONMENT, BedError, run
from ..paths import BUILD
from .capture import R30_BIT, GpioTrace, Kind, Record, take_records
from .image import unpacked
from .kernel import ARMMP, DRIVER, PRUSS, PRU_DRIVER, STAND_INS, Kernel, Modules
from .ports import Scanouts, driver
from .rootfs import ARMHF, Userland, write_initramfs
from .tree import Display, compile_overlay

# In the host's time. Only a guest that hangs comes near it, however busy the host is.
COMMAND_LIMIT_S = 240
# What takes half of the boot and is of no use here: entropy, integrity, tracing and IPv6.
NEEDLESS_INITCALLS = ("jent_mod_init,crypto_kdf108_init,init_ima,init_evm,init_encrypted,"
                      "load_system_certificate_list,trace_eval_init,btf_module_init,inet6_init")
PIPE_BYTES = 1 << 20
RAM_BYTES = 1 << 30
# Of the ARM's timer in QEMU.
TIMER_HZ = 62_500_000


@dataclass(frozen=True)
class Board:
    qemu: tuple[str, ...]
    tree: str
    kernel: Callable[[], Kernel]
    userland: Userland
    arguments: str
    modules: tuple[str, ...] = ()  # of the kernel's own, beyond what every guest has
    archives: tuple[Path, ...] = ()  # more files for the initramfs, as cpio
    driver: Modules = DRIVER
    instruction_shift: int = 2  # an instruction takes 2 to this power nanoseconds
    # If not 0, instructions are not counted: the clock is the host's, so many times slower.
    slowdown: int = 0
    # Then a scan on GPIOs goes through gpiolib at first, where each write gets its time.
    traces_gpios: bool = True
    edit_tree: Callable[[Path], None] | None = None  # before the displays are added to it


# One core, because QEMU counts the instructions of all cores on one clock.
RASPBERRY_PI_2 = Board(("qemu-system-arm", "-M", "raspi2b", "-global", "bcm2836.enabled-cpus=1"),
                       "bcm2836-rpi-2-b.dtb", ARMMP.fetch, ARMHF, "console=ttyAMA0 nosmp")
# Each core is a thread of the host's, so they run at the same time.
FOUR_CORES = replace(RASPBERRY_PI_2, slowdown=3,
                     qemu=("qemu-system-arm", "-M", "raspi2b", "-accel", "tcg,thread=multi"),
                     arguments="console=ttyAMA0 slub_debug=FZP page_poison=1 mem=256M")


class Machine:
    """
    Its clock counts instructions and stands still between commands. So what it does depends on
    neither the speed of the host nor its load. That does not hold for a board with a slowdown.

    Given a keyboard (a file descriptor), it prints its console and keeps to real time.
    """

    def __init__(self, displays: Iterable[Display], programs: Mapping[str, Path],
                 board: Board = RASPBERRY_PI_2, keyboard: int | None = None) -> None:
        terminal = keyboard is not None
        displays = list(displays)
        with_pru = any(display.transport == "pru" for display in displays)
        self.records: dict[str, list[Record]] = {"spi": [], "gpio": [], "pru": []}
        on_ports = [display for display in displays if display.transport == "dpi"]
        self.scanouts = None
        if on_ports:
            self.scanouts = Scanouts(self.records["spi"],
                                     all(display.data_lines == 4 for display in on_ports))
        self.time_ns = 0
        self.waiting = self.off = False
        self.text = bytearray()
        self.received, self.traced, self.unsent = bytearray(), bytearray(), bytearray()
        self.gpio_trace = GpioTrace()

        self.scratch = tempfile.TemporaryDirectory(prefix="segcom-")
        self.folder = Path(self.scratch.name)
        kernel = board.kernel()
        modules = [board.driver, STAND_INS, *([PRUSS, PRU_DRIVER] if with_pru else [])]
        write_initramfs(self.folder / "initramfs", board.userland, kernel,
                        [file for each in modules for file in each.build(kernel)],
                        ["gpio_backlight", "ad5360", *board.modules,
                         *(driver(display.port) for display in on_ports)], programs)
        with open(self.folder / "initramfs", "ab") as initramfs:
            initramfs.writelines(archive.read_bytes() for archive in board.archives)
        tree = Path(shutil.copy(kernel.trees / board.tree, self.folder / "plain.dtb"))
        if board.edit_tree:
            board.edit_tree(tree)
        run("fdtoverlay", "-i", tree, "-o", self.folder / "board.dtb",
            compile_overlay(displays, self.folder / "displays.dtbo"))
        clock = ["-icount", f"shift={board.instruction_shift},sleep={'on' if terminal else 'off'}"]
        if board.slowdown:
            clock = []
            # A kernel that takes its timer to be faster than it is sees less time pass.
            run("fdtput", "-t", "u", self.folder / "board.dtb", "/timer", "clock-frequency",
                str(board.slowdown * TIMER_HZ))
        self.pipes = [self.make_pipe(name)
                      for name in ("to-host", "from-host", "trace", "to-pru", "from-pru")]
        self.from_guest, self.to_guest, self.from_trace = self.pipes[:3]

        # setpriv ends QEMU when we end, in whatever way.
        command: list[str | Path] = [
            "setpriv", "--pdeathsig", "KILL", *board.qemu, "-nic", "none", "-display", "none",
            "-monitor", "none", "-semihosting-config", "enable=on,target=native", *clock,
            *["-trace", "memory_region_ops_write", "-D", "trace"] * board.traces_gpios,
            "-serial", "chardev:console",
            "-chardev", ("stdio,signal=off" if terminal else "file,path=console") + ",id=console",
            "-kernel", unpacked(kernel.image), "-dtb", "board.dtb", "-initrd", "initramfs",
            "-append",
            f"{board.arguments} loglevel=1 oops=panic panic=-1 cryptomgr.notests "
            f"segcom_gpio.registers={not board.traces_gpios:d} "
            f"initcall_blacklist={NEEDLESS_INITCALLS}"]
        with open(self.folder / "console", "w"), open(self.folder / "errors", "w") as errors, \
                open(os.memfd_create("ram"), "r+b") as ram:
            self.pru = None
            if with_pru:
                ram.truncate(RAM_BYTES)
                command += ["-M", "memory-backend=ram", "-object",
                            f"memory-backend-file,id=ram,size={RAM_BYTES},share=on,"
                            f"mem-path=/proc/self/fd/{ram.fileno()}"]
                wires = [str(number) for core, bits in enumerate(R30_BIT)
                         for pin, bit in bits.items() for number in (core, bit, int(pin))]
                if any(display.tft and display.transport == "pru" for display in displays):
                    wires = ["--latches"]
                self.pru = subprocess.Popen(
                    ["setpriv", "--pdeathsig", "KILL", BUILD / "bed/run-pru", *wires],
                    cwd=self.folder, stdin=ram, stderr=errors)
            self.qemu = subprocess.Popen(command, cwd=self.folder, env=ENVIRONMENT, stderr=errors,
                                         stdin=keyboard if terminal else subprocess.DEVNULL,
                                         stdout=None if terminal else errors,
                                         pass_fds=[ram.fileno()])

    def make_pipe(self, name: str) -> int:
        os.mkfifo(self.folder / name)
        # With both ends open, neither we nor QEMU wait in open().
        pipe = os.open(self.folder / name, os.O_RDWR | os.O_NONBLOCK)
        try:
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, PIPE_BYTES)
        except PermissionError:
            pass  # a small pipe is only slower
        return pipe

    def __enter__(self) -> "Machine":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        try:
            # A QEMU that ends by itself puts the terminal back in order.
            self.qemu.wait(5 if self.off else 0)
        except subprocess.TimeoutExpired:
            self.qemu.kill()
            self.qemu.wait()
        if self.pru:
            self.pru.kill()
            self.pru.wait()
        for pipe in self.pipes:
            os.close(pipe)
        self.scratch.cleanup()

    def failure(self, what: str) -> BedError:
        logs = [(self.folder / name).read_text(errors="replace") for name in ("console", "errors")]
        return BedError(f"{what}\n{''.join(logs)[-8000:]}")

    def accept(self, record: Record) -> None:
        if record.kind == Kind.PRU_PINS:
            self.records["pru"].append(Record(Kind.PINS, record.time_ns, record.value))
            return
        if self.scanouts and record.kind in (Kind.SCANOUT, Kind.SCANNED):
            self.scanouts.accept(record)
            return
        self.time_ns = record.time_ns
        if self.scanouts and record.kind != Kind.END:
            self.scanouts.advance(record.time_ns)
        if self.scanouts and record.kind == Kind.PINS:
            self.scanouts.accept(record)
        elif record.kind == Kind.TEXT:
            self.text += record.data
        elif record.kind == Kind.WAITING:
            self.waiting = True
        elif record.kind == Kind.END:
            self.off = True
        else:
            self.records["spi"].append(record)

    def exchange(self) -> None:
        """Moves what there is to move through the pipes."""
        ended = self.qemu.poll() is not None
        readable, writable, _ = select.select([self.from_guest, self.from_trace],
                                              [self.to_guest] if self.unsent else [], [], 0.2)
        if ended and not readable:
            raise self.failure("QEMU has ended")
        if self.pru and self.pru.poll() is not None:
            raise self.failure("the PRU's interpreter has ended")
        if writable:
            del self.unsent[:os.write(self.to_guest, self.unsent)]
        if self.from_guest in readable:
            self.received += os.read(self.from_guest, PIPE_BYTES)
            for record in take_records(self.received):
                self.accept(record)
        # Second, so that the trace is complete once the guest has said that it waits.
        while select.select([self.from_trace], [], [], 0)[0]:
            self.traced += os.read(self.from_trace, PIPE_BYTES)
            self.records["gpio"] += self.gpio_trace.take_records(self.traced)
            if not (self.waiting or self.off):
                # QEMU writes line by line; waking for each would take more time than the guest.
                time.sleep(0.002)
                break

    def wait(self, limit_s: float = COMMAND_LIMIT_S,
             meanwhile: Callable[[], None] = lambda: None) -> bytes:
        """Lets the guest run until it wants to hear from us or is off. Returns what it wrote."""
        deadline = time.monotonic() + limit_s
        while not (self.waiting or self.off):
            if time.monotonic() > deadline:
                self.qemu.kill()
                raise self.failure(f"the guest was stopped after {limit_s} s")
            self.exchange()
            meanwhile()
        text = bytes(self.text)
        self.text.clear()
        return text

    def send(self, message: bytes) -> None:
        self.wait()
        if self.off:
            raise self.failure("the guest is off")
        self.unsent += struct.pack("<I", len(message)) + message
        self.waiting = False

    def reply(self) -> tuple[int, str]:
        output, _, status = self.wait().decode(errors="replace").rpartition("\n")
        if self.off:
            raise self.failure("the guest has stopped")
        return int(status), output

    def attempt(self, command: str) -> tuple[int, str]:
        """The status and output of a command. All commands run in one shell."""
        self.send(command.encode())
        return self.reply()

    def run(self, command: str) -> str:
        status, output = self.attempt(command)
        if status:
            raise BedError(f"in the guest, '{command}' exited with {status}:\n{output}")
        return output

    def put(self, path: str, content: bytes) -> None:
        self.send(f"cat /dev/bed >{shlex.quote(path)}".encode())
        self.send(content)
        status, output = self.reply()
        if status:
            raise BedError(f"in the guest, {path} cannot be written:\n{output}")

    def power_off(self) -> None:
        self.send(b"poweroff -f")
        self.wait()
        if not self.off:
            raise self.failure("the guest did not power off")
