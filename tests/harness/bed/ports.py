# SPDX-License-Identifier: GPL-2.0-or-later
"""Display ports for the emulated board: their nodes, and what their frames do to the pins."""
import struct
from collections import deque

import numpy as np

from .capture import Kind, Pin, Record

# RAM above that which Linux is given, 64 KiB for each port.
REGISTERS = 0x3e400000
SCANOUT = struct.Struct("<6I")
# The board's own display hardware, which QEMU lacks.
UNEMULATED = ("hvs@7e400000", "txp@7e004000", "pixelvalve@7e206000", "pixelvalve@7e207000",
              "pixelvalve@7e807000", "hdmi@7e902000", "vec@7e806000", "v3d@7ec00000")
# The bits of a pixel, as Documentation/dpi.md has them.
WIRES = {16: Pin.XCK, 17: Pin.LP, 18: Pin.FLM}
FR_BIT, FR_CLOCK_BIT = 21, 22


def driver(kind: str) -> str:
    return kind.partition("-")[0]


def stand_in(name: str, kind: str, address: int) -> str:
    return f"""
        bed_{name}: bed-port-{name} {{
            compatible = "segcom,bed-{kind}";
            segcom,registers = <{address:#x}>;
            interrupt-controller;
            #interrupt-cells = <1>;
            #clock-cells = <0>;
        }};"""


def block(node: str, compatible: str, address: int, size: int, more: str) -> str:
    return f"""
        {node}@{address:x} {{
            compatible = "{compatible}";
            reg = <{address:#x} {size:#x}>;
            {more}
        }};"""


def port_nodes(name: str, kind: str, number: int) -> str:
    """kind is "tilcdc", "vc4", or "vc4-composite" for one that has a second output."""
    at = REGISTERS + 0x10000 * number
    irq, unused_irq = (f"interrupts-extended = <&bed_{name} {line}>;" for line in (0, 1))
    port = f"port {{ {name}_out: endpoint {{ remote-endpoint = <&{name}_in>; }}; }};"
    if kind == "tilcdc":
        return stand_in(name, "lcdc", at) + block(
            "lcdc", "ti,am33xx-tilcdc", at, 0x1000, f"""{irq} clocks = <&bed_{name}>;
            clock-names = "fck"; blue-and-red-wiring = "crossed"; {port}""")

    disabled = "".join(f'{node} {{ status = "disabled"; }};' for node in UNEMULATED)
    nodes = (f"soc {{ {disabled} }};" + stand_in(name, "vc4", at)
             + block("hvs", "brcm,bcm2835-hvs", at, 0x6000, unused_irq)
             + block("pixelvalve", "brcm,bcm2835-pixelvalve0", at + 0x8000, 0x100, irq)
             + block("dpi", "brcm,bcm2835-dpi", at + 0x9000, 0x8c, f"""
                     clocks = <&clocks 20>, <&clocks 44>; clock-names = "core", "pixel"; {port}"""))
    if kind == "vc4-composite":
        nodes += (block("pixelvalve", "brcm,bcm2835-pixelvalve2", at + 0xa000, 0x100, irq)
                  + block("vec", "brcm,bcm2835-vec", at + 0xb000, 0x1000, "clocks = <&clk_osc>;"))
    return nodes


def edges(scanout: Record, fr: int) -> list[tuple[int, int]]:
    """Time and levels at each change in a frame. fr is what the flip-flop holds before."""
    width, height, pitch, row_samples, total_rows, _ = SCANOUT.unpack_from(scanout.data)
    rows = np.zeros((height, width + 1), np.int64)
    rows[:, :width] = np.frombuffer(scanout.data, "<u4", offset=SCANOUT.size).reshape(
        height, pitch or width)[:, :width]
    changes = np.flatnonzero(np.diff(rows.ravel(), prepend=0))
    samples, before = rows.ravel()[changes], np.append(0, rows.ravel()[changes[:-1]])

    clocked = np.flatnonzero((samples & ~before) >> FR_CLOCK_BIT & 1)
    held = np.append(fr, before[clocked] >> FR_BIT & 1)
    levels = samples & 0xffff | held[np.searchsorted(clocked, np.arange(len(changes)),
                                                     "right")] << Pin.FR
    for bit, pin in WIRES.items():
        levels |= (samples >> bit & 1) << pin
    row, x = np.divmod(changes, width + 1)
    times = ((total_rows - height + row) * row_samples + x) * 10 ** 9 // scanout.value
    return list(zip((scanout.time_ns + times).tolist(), levels.tolist()))


class Scanouts:
    """
    Puts a port's frames among the records of the pins beside it. With as_pins, which suits
    small panels, they become changes of pins; else to-vcd has to play them.
    """

    def __init__(self, records: list[Record], as_pins: bool) -> None:
        self.records, self.as_pins = records, as_pins
        self.coming: deque[tuple[int, int]] = deque()
        self.port_levels = self.other_levels = self.time_ns = 0
        self.frames: deque[Record] = deque(maxlen=2)
        # When the port has ended a frame that was not as it had begun.
        self.torn_ns: list[int] = []

    def add_pins(self, time_ns: int) -> None:
        """The buffers and the flip-flop run from the panel's VDD."""
        if not self.other_levels >> Pin.VDD_EN & 1:
            self.port_levels = 0
        self.time_ns = max(self.time_ns, time_ns)
        self.records.append(Record(Kind.PINS, self.time_ns, self.port_levels | self.other_levels))

    def advance(self, time_ns: int) -> None:
        while self.coming and self.coming[0][0] <= time_ns:
            edge_ns, self.port_levels = self.coming.popleft()
            self.add_pins(edge_ns)

    def accept(self, record: Record) -> None:
        self.advance(record.time_ns)
        if record.kind == Kind.SCANOUT:
            # A still picture would fill the host's memory with copies.
            same = (frame.data for frame in self.frames if frame.data == record.data)
            record = record._replace(data=next(same, record.data))
            self.frames.append(record)
        elif record.kind == Kind.SCANNED:
            if record.data != self.frames[-1].data:
                self.torn_ns.append(record.time_ns)
            record = record._replace(data=b"")

        if not self.as_pins:
            self.records.append(record)
        elif record.kind == Kind.PINS:
            self.other_levels = record.value
            self.add_pins(record.time_ns)
        elif record.kind == Kind.SCANOUT:
            self.coming.extend(edges(record, self.port_levels >> Pin.FR & 1))
        elif self.coming:
            self.coming.clear()
            self.port_levels &= 1 << Pin.FR
            self.add_pins(record.time_ns)
