# SPDX-License-Identifier: GPL-2.0-or-later
"""What left the guest on its buses: the records of module/record.h, and QEMU's GPIO trace."""
import re
import struct
from array import array
from enum import IntEnum
from typing import NamedTuple

HEADER = struct.Struct("<HHIQQ")


class Kind(IntEnum):
    TRANSFER = 0
    DONE = 1
    PINS = 2
    TEXT = 3
    WAITING = 4
    END = 5
    PRU_PINS = 6
    DAC = 7
    STUCK = 8
    RELEASED = 9
    SCANOUT = 10
    SCANNED = 11


class Pin(IntEnum):
    """Bits in a set of levels, as in tools/sim/pins.h, and lines of bed-gpio."""
    D0 = 0
    D1 = 1
    D2 = 2
    D3 = 3
    D4 = 4
    D5 = 5
    D6 = 6
    D7 = 7
    SP = 50
    STV = 51
    XCK = 52
    LP = 53
    FLM = 54
    FR = 55
    DISPOFF_N = 56
    VDD_EN = 57
    VLCD_EN = 58
    VGL_EN = 59
    VGH_EN = 60
    BACKLIGHT = 63
    CPV = FLM
    OE = DISPOFF_N


# The Pi's GPIO that each pin of a panel on the GPIO transport is wired to.
PI_GPIO = {Pin.D0: 16, Pin.D1: 17, Pin.D2: 18, Pin.D3: 19, Pin.XCK: 20, Pin.LP: 21, Pin.FLM: 22,
           Pin.FR: 23, Pin.DISPOFF_N: 24, Pin.VDD_EN: 25, Pin.VLCD_EN: 26, Pin.BACKLIGHT: 27,
           Pin.D4: 4, Pin.D5: 5, Pin.D6: 6}

# For two GPIO controllers of an AM335x: where QEMU logs writes to a device that it lacks.
OMAP_BANKS = (0x3f910000, 0x3f911000)

# For each PRU core, the pins by their bit of R30, as in the BeagleBone's overlays.
R30_BIT = ({Pin.D0: 0, Pin.D1: 1, Pin.D2: 2, Pin.D3: 3, Pin.XCK: 5, Pin.LP: 4, Pin.FLM: 6,
            Pin.FR: 14, Pin.DISPOFF_N: 15},
           {**{Pin(line): line for line in range(8)}, Pin.XCK: 10, Pin.LP: 9, Pin.FLM: 8,
            Pin.FR: 11})


class Record(NamedTuple):
    kind: int
    time_ns: int
    value: int = 0
    data: bytes = b""  # of a transfer: in the order of the wire
    word_bits: int = 8

    def pack(self, origin_ns: int) -> bytes:
        return HEADER.pack(self.kind, 8, len(self.data), self.time_ns - origin_ns,
                           self.value) + self.data


def take_records(buffer: bytearray) -> list[Record]:
    """Removes the whole records from the start of the buffer."""
    records = []
    while len(buffer) >= HEADER.size:
        kind, word_bits, length, time_ns, value = HEADER.unpack_from(buffer)
        if len(buffer) < HEADER.size + length:
            break
        data = bytes(buffer[HEADER.size:HEADER.size + length])
        del buffer[:HEADER.size + length]
        if word_bits == 32:
            # A word lies in memory with its lowest byte first, and leaves with its highest.
            words = array("I", data)
            words.byteswap()
            data = words.tobytes()
        records.append(Record(kind, time_ns, value, data, word_bits))
    return records


class GpioTrace:
    """Follows "-trace memory_region_ops_write" and keeps the levels of the panel's pins."""
    WRITE = re.compile(rb"addr 0x3f(2000(?:1c|28|f0|f4)|91[01]19[04]) value 0x(\w+) size 4 ")
    STAMP_LOW, STAMP_HIGH = b"2000f0", b"2000f4"
    SETS = (b"20001c", b"910194", b"911194")
    # The pins that each bank has; those of the OMAP have the same numbers as the Pi's.
    BANKS = {b"200": ~0, b"910": (1 << Pin.XCK) - 1, b"911": -1 << Pin.XCK}

    def __init__(self) -> None:
        self.levels = self.time_ns = self.time_high = 0
        # From one write to the next, if no time stamp comes between.
        self.write_ns = 0

    def take_records(self, buffer: bytearray) -> list[Record]:
        """Removes the whole lines from the start of the buffer."""
        records = []
        end = buffer.rfind(b"\n") + 1
        pins = {1 << gpio: 1 << pin for pin, gpio in PI_GPIO.items()}
        for register, text in self.WRITE.findall(bytes(buffer[:end])):
            value = int(text, 16) & 0xffffffff
            if register == self.STAMP_LOW:
                self.time_ns = max(self.time_ns, self.time_high << 32 | value)
            elif register == self.STAMP_HIGH:
                self.time_high = value
            else:
                # The pin controller's driver writes one pin at a time.
                mask = pins.get(value) or sum(pins[bit] for bit in pins if value & bit)
                mask &= self.BANKS[register[:3]]
                levels = self.levels | mask if register in self.SETS else self.levels & ~mask
                if levels != self.levels:
                    self.levels = levels
                    records.append(Record(Kind.PINS, self.time_ns, levels))
                self.time_ns += self.write_ns
        del buffer[:end]
        return records
