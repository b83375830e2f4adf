# SPDX-License-Identifier: GPL-2.0-or-later
"""make demo and make demo-shell: the real modules with STN and TFT panels on an emulated Pi."""
import argparse
import os
import sys
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

from ..host import BedError, progress
from ..paths import BED, BUILD
from .capture import Kind, Record
from .ctl import build_segcomctl
from .glass import draw
from .machine import RASPBERRY_PI_2, Machine
from .rootfs import ARMHF
from .scenes import ramps, spheres, xrgb8888
from .tft import TFT
from .tree import Display

PANEL = Display("demo", "spi", '\n#include "panels/stn-320x240.dtsi"\n')
GRAY = replace(PANEL, description=f"segcom,gray-levels = <32>;{PANEL.description}")
COLOUR = Display("demo", "spi", 'segcom,gray-levels = <32>;\n#include "panels/cstn-320x240.dtsi"\n',
                 data_lines=8, max_hz=50_000_000)
LAPTOP = Display("demo", "dpi", '\n#include "panels/cstn-640x480-dual.dtsi"\n', data_lines=16)
BOARD = replace(RASPBERRY_PI_2, arguments=RASPBERRY_PI_2.arguments + " fbcon=font:VGA8x16")
# The clock of a Pi 2, roughly, which the other panels have no need of.
FAST_BOARD = replace(BOARD, instruction_shift=0)
SHELL_BOARD = replace(BOARD, userland=replace(
    ARMHF, packages=(*ARMHF.packages, "htop", "dialog", "ncurses-base")))
SHELL_LIMIT_S = 4 * 3600
# The shell forgets older frames, or it would fill the host's memory at 6 GB an hour.
SHELL_RECORDS = 200

# As udev would, by alias; the display appears only once its SPI controller has.
SPI_MODULES = ("/sbin/modprobe -a bed-gpio bed-spi gpio_backlight && "
               "/sbin/modprobe $(cat /sys/bus/spi/devices/*/modalias) && sleep 0.3")
DPI_MODULES = "/sbin/modprobe -a bed-gpio gpio_backlight bed-dpi vc4 segcom-dpi && sleep 0.7"

CONSOLE = r"""
say() { printf '\033[1m# %s\033[0m\n' "$1"; eval "$1"; }
{
    # On colour glass too, full white for text and not the usual light gray.
    columns=$(stty -F /dev/tty1 size | cut -d' ' -f2)
    printf '\033]P7ffffff\033[H\033[2J\033[7m%-*s\033[0m' "$columns" \
        ' segcom: Linux on bare STN glass'
    say 'uname -srm'
    say 'cat /proc/device-tree/model'; echo
    say 'lsmod | grep -o "^segcom[a-z_]*"'
    say 'cd /sys/class/drm'
    say "cat $CARD-*/modes"
    say "cat $CARD/device/refresh_hz"
    printf '# '
} >/dev/tty1
"""

COLOUR_WORDS = r"""
n=0; for word in red green yellow blue magenta cyan; do
    printf '\033[1;3%dm%s \033[0m' $((n += 1)) $word
done >/dev/tty1
"""

WELCOME = """
This is a shell on the emulated Raspberry Pi. Its panel is /dev/tty1 and /dev/dri/card0.

  glass [NAME]    draw the glass as it is now, into build/demo/NAME.png on the host
  exit            power off

Try:  echo Hello >/dev/tty1; glass
      segcomctl set invert 1; glass inverted
      TERM=linux timeout 3 htop <>/dev/tty1 >&0 & sleep 2; glass htop
      segcomctl pattern ramp --seconds 3 & sleep 2; glass ramp
      sleep 3 | modetest -M segcom -s "$CONNECTOR":320x240 & glass bars
"""


def start(machine: Machine, modules: str = SPI_MODULES) -> None:
    progress("Booting Debian's ARM kernel on an emulated Raspberry Pi 2")
    machine.wait()
    progress("Loading the modules that the overlay asks for")
    machine.run(modules)
    progress(machine.run("dmesg | grep segcom | sed 's/^/  /'").rstrip())
    machine.run("CARD=$(ls /sys/class/graphics/fb0/device/drm | grep ^card) && "
                "CONNECTOR=$(cat /sys/class/drm/$CARD-*/connector_id) && export CONNECTOR")


def play(display: Display, records: list[Record], picture: Path) -> Path:
    frames = sum(record.kind in (Kind.TRANSFER, Kind.SCANOUT) for record in records)
    progress(f"Playing {frames} {display.transport.upper()} frames into the virtual panel")
    if violations := draw(display, records, picture):
        raise BedError(f"the virtual panel has found violations:\n{violations}")
    return picture


def console_and_modetest(machine: Machine, folder: Path) -> list[Path]:
    console, pattern = folder / "console.png", folder / "modetest.png"
    with machine:
        start(machine)
        progress("Writing to the console")
        machine.run(f"{CONSOLE}sleep 1")
        so_far = {console: len(machine.records["spi"])}
        progress("Running modetest")
        machine.run("sleep 2 | modetest -M segcom -s $CONNECTOR:320x240 >/dev/null &\n"
                    "sleep 1.5 && pidof modetest")
        so_far[pattern] = len(machine.records["spi"])
    return [play(PANEL, machine.records["spi"][:count], picture)
            for picture, count in so_far.items()]


def shaded(machine: Machine, display: Display, picture: Path) -> list[Path]:
    with machine:
        start(machine)
        progress(f"Showing ramps and lit spheres for {picture.name}")
        machine.put("/tmp/scene", xrgb8888(spheres(320, 180) + ramps(320, 60, display is COLOUR)))
        # Long enough for the gray pattern to be seen twice.
        machine.run("sleep 2 | kms-client buffer XR24 32 /tmp/scene show pause >/dev/null &\n"
                    "sleep 1.5 && pidof kms-client")
    return [play(display, machine.records["spi"], picture)]


def tft(machine: Machine, picture: Path) -> list[Path]:
    with machine:
        start(machine)
        progress(f"Showing ramps and lit spheres for {picture.name}")
        # The glass is upright, so it takes the middle of the scene.
        scene = [row[43:171] for row in spheres(214, 120)] + ramps(128, 40, True)
        machine.put("/tmp/scene", xrgb8888(scene))
        machine.run("sleep 2 | kms-client buffer XR24 32 /tmp/scene show pause >/dev/null &\n"
                    "sleep 0.3 && pidof kms-client")
    return [play(TFT, machine.records["spi"], picture)]


def laptop(machine: Machine, folder: Path) -> list[Path]:
    """The panel is on Debian's vc4 driver, and gets whatever that was told to scan out."""
    console, scene = folder / "laptop-console.png", folder / "laptop-colour.png"
    with machine:
        start(machine, DPI_MODULES)
        progress("Writing to the console of a colour laptop panel")
        machine.run(CONSOLE + COLOUR_WORDS + "sleep 0.4")
        so_far = {console: len(machine.records[LAPTOP.bank])}
        progress(f"Showing ramps and lit spheres for {scene.name}")
        machine.put("/tmp/scene", xrgb8888(spheres(640, 360) + ramps(640, 120, True)))
        machine.run("sleep 2 | kms-client buffer XR24 32 /tmp/scene show pause >/dev/null &\n"
                    "sleep 0.7 && pidof kms-client")
        so_far[scene] = len(machine.records[LAPTOP.bank])
    return [play(LAPTOP, machine.records[LAPTOP.bank][:count], picture)
            for picture, count in so_far.items()]


def pictures(folder: Path) -> None:
    with tempfile.TemporaryDirectory(prefix="segcom-") as scratch, ThreadPoolExecutor() as pool:
        client = {"kms-client": ARMHF.compile(BED / "guest/kms-client.c",
                                              Path(scratch, "kms-client"))}
        # The machines are made one by one, since they share what is built and cached.
        jobs = [pool.submit(console_and_modetest, Machine([PANEL], {}, BOARD), folder)]
        jobs += [pool.submit(shaded, Machine([display], client, BOARD), display, folder / name)
                 for display, name in ((GRAY, "gray.png"), (COLOUR, "colour.png"))]
        jobs += [pool.submit(tft, Machine([TFT], client, BOARD), folder / "tft.png")]
        jobs += [pool.submit(laptop, Machine([LAPTOP], client, FAST_BOARD), folder)]
        written = [os.path.relpath(picture) for job in jobs for picture in job.result()]
    print("The glass, decoded from the SPI bus and the DPI port:", *written, sep="\n  ")


def forget_old(records: list[Record]) -> None:
    """Keeps the last records, and in front of them the levels that the pins had by then."""
    if len(records) > 2 * SHELL_RECORDS:
        pins = [record for record in records[:-SHELL_RECORDS] if record.kind == Kind.PINS]
        start_ns = records[-SHELL_RECORDS].time_ns
        records[:-SHELL_RECORDS] = [record._replace(time_ns=start_ns) for record in pins[-1:]]


def answer(machine: Machine, request: str, folder: Path) -> str:
    """What the guest's "glass" command prints."""
    name = request.removeprefix("glass ").removesuffix("\n")
    if not request.startswith("glass ") or "/" in name or not name.isprintable():
        return "glass: the name must be a plain file name\n"
    picture = folder / f"{name.removesuffix('.png')}.png"
    try:
        # Violations mean nothing here: the trace has lost its start, with the power-up.
        draw(PANEL, [*machine.records["spi"], Record(Kind.END, machine.time_ns)], picture,
             instant=True)
    except (BedError, OSError) as error:
        return f"glass: {error}\n"
    return f"Wrote {os.path.relpath(picture)}\n"


def type_input(keys: int) -> None:
    while block := os.read(sys.stdin.fileno(), 4096):
        os.write(keys, block)
    # A serial line has no end of file.
    os.write(keys, b"\nexit\n")


def shell(folder: Path) -> None:
    keyboard, keys = (sys.stdin.fileno(), None) if sys.stdin.isatty() else os.pipe()
    programs = {"glass": BED / "guest/glass", "segcomctl": build_segcomctl()}
    with Machine([PANEL], programs, SHELL_BOARD, keyboard) as machine:
        start(machine)
        if keys is not None:
            # Only now: a kernel that boots throws away what has been typed.
            threading.Thread(target=type_input, args=(keys,), daemon=True).start()
        machine.put("/tmp/welcome", WELCOME.encode())
        machine.send(b"{ cat /tmp/welcome; PS1='guest:\\w# ' setsid -c sh -i; } "
                     b"<>/dev/ttyAMA0 >&0 2>&0; poweroff -f")
        while True:
            request = machine.wait(SHELL_LIMIT_S, lambda: forget_old(machine.records["spi"]))
            if machine.off:
                return
            machine.send(answer(machine, request.decode(errors="replace"), folder).encode())


def main() -> int:
    parser = argparse.ArgumentParser(prog="demo", description=__doc__)
    parser.add_argument("--shell", action="store_true", help="give a prompt in the guest")
    parser.add_argument("--output", type=Path, default=BUILD / "demo", help="folder for pictures")
    arguments = parser.parse_args()
    try:
        arguments.output.mkdir(parents=True, exist_ok=True)
        (shell if arguments.shell else pictures)(arguments.output)
    except (BedError, OSError) as error:
        progress(f"demo: {error}")
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main())
