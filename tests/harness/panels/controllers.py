# SPDX-License-Identifier: GPL-2.0-or-later
"""LCD controllers as a logic analyser samples them, and sigrok-cli to write the files."""
import subprocess

import numpy as np
from PIL import Image, ImageDraw

from harness import sim

RATE = 12_000_000
SAMPLES_A_CLOCK = 4
PAUSE = 12


def scene(width, height, colour=False):
    """Text, a frame and shapes; True is a driven dot."""
    image = Image.new("RGB", (width, height))
    draw = ImageDraw.Draw(image)
    draw.rectangle((0, 0, width - 1, height - 1), outline="white")
    draw.ellipse((width // 2, height // 5, width - 9, height - 5), fill="red")
    draw.polygon([(5, height - 4), (width // 4, height // 3), (width // 2, height - 4)], "yellow")
    draw.text((5, 4), "Copier ready: 12 A4", fill="magenta")
    return np.asarray(image)[..., slice(None) if colour else 0] > 127


def words(dots, width, scans):
    """By line, clock and data line. The highest line of a scan's share is leftmost."""
    halves = np.split(dots.reshape(len(dots), -1, width)[..., ::-1], scans)
    return np.concatenate(halves, axis=2)


def controller(dots, width=4, scans=1, blank=0, idle=0, lead=0, fr=13, style="plain"):
    """A little over two frames from mid-line, as {pin: levels}.

    plain: LP and FLM come after the clocks. long: FLM lasts all of the first line.
    epson: the last clock falls while LP is high. dummy: LP lies on the idle clocks.
    """
    data = np.pad(words(dots, width, scans), ((0, blank), (lead, idle), (0, 0)))
    lines, clocks, bus = data.shape
    busy = clocks * SAMPLES_A_CLOCK
    at = np.arange(busy + PAUSE)
    rise, fall = {"epson": (busy - 3, busy + 2),
                  "dummy": (busy - idle * SAMPLES_A_CLOCK - 1, busy + 2)}.get(
                      style, (busy + 2, busy + 5))
    line = np.arange(lines * 2 // 3, lines * 3 + 3)[:, None]
    pins = {"XCK": (at < busy) & (at % SAMPLES_A_CLOCK < 2) & (line >= 0),
            "LP": (at >= rise) & (at < fall) & (line >= 0),
            "FLM": (line % lines == 0) & ((style == "long") | (at >= rise - 2) & (at < fall + 3))}
    if fr:
        pins["FR"] = (line + (at >= fall)) // fr % 2 == 1
    for pin in range(bus):
        pins[f"D{pin}"] = data[line % lines, np.minimum(at // SAMPLES_A_CLOCK, clocks - 1), pin]
    return {name: levels.ravel()[busy // 3:] for name, levels in pins.items()}


def sigrok(folder, pins, output="vcd", names=None, session=True, rate=RATE):
    """Converts by way of a session file, as PulseView saves it, or straight from the samples."""
    packed = np.packbits(np.stack(list(pins.values()), axis=1), axis=1, bitorder="little")
    (folder / "samples.bin").write_bytes(packed.tobytes())
    channels = ",".join(f"{n}={name}" for n, name in enumerate(names or pins))
    source = ["-I", f"binary:numchannels={len(pins)}:samplerate={rate}", "-i", "samples.bin",
              "-C", channels]
    path = folder / f"capture.{output[:3]}"
    if session:
        subprocess.run(["sigrok-cli", *source, "-o", "capture.sr"], cwd=folder, check=True)
        source = ["-i", "capture.sr"]
    with path.open("wb") as file:
        subprocess.run(["sigrok-cli", *source, "-O", output], cwd=folder, check=True, stdout=file)
    return path


def identify(folder, capture, *args):
    """The lines of the report that are facts, and all of it under "text"."""
    out = sim.succeed("identify", capture, "-o", folder / "found.dts", *args).stdout
    return {"text": out, **dict(line.split(": ", 1) for line in out.splitlines() if ": " in line)}


def driven(folder, capture, *args):
    """The dots that show finds driven, with the description that identify wrote."""
    glass = sim.glass(folder, folder / "found.dts", capture, *args)
    return glass > 127 if glass.ndim == 3 else glass < 128
