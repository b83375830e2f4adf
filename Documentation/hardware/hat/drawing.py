# SPDX-License-Identifier: GPL-2.0-or-later
"""Writes the circuit as a KiCad schematic: a page for each job, with a net's name at each pin."""
import re
import textwrap
import uuid
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from .catalogue import article
from .circuit import FED_NETS, Part, Sheet

PROJECT = "segcom-hat"
SYMBOLS = Path("/usr/share/kicad/symbols")
GRID = 1.27
# Of an A3 page, within its frame and above its title.
LEFT, TOP, RIGHT = 15, 18, 405
LABEL_ROOM = 21
FIELD = re.compile(r'\n\t\t\(property "([^"]+)".*?\n\t\t\)', re.S)
FONT = "(font (size 1.27 1.27))"


@dataclass(frozen=True)
class Pin:
    number: int
    unit: int
    x: float
    y: float
    angle: int


def identity(*names: object) -> str:
    """The board refers to its symbols by these, so they must be the same in every run."""
    return str(uuid.uuid5(uuid.NAMESPACE_OID, repr(names)))


@cache
def library_symbol(name: str) -> str:
    """With the body of the symbol that it extends, if any."""
    library, own = name.split(":")
    text = (SYMBOLS / f"{library}.kicad_sym").read_text(encoding="utf-8")
    start = text.index(f'\n\t(symbol "{own}"')
    text = text[start:text.index("\n\t)", start) + 3]
    parent = re.search(r'\n\t\t\(extends "([^"]+)"\)', text)
    if parent:
        whole = library_symbol(f"{library}:{parent[1]}").replace(f'"{parent[1]}_', f'"{own}_')
        fields = {match[1]: match[0] for each in (whole, text) for match in FIELD.finditer(each)}
        text = (whole[:whole.index("\n\t\t(property")].replace(f"{library}:{parent[1]}", own)
                + "".join(fields.values()) + whole[whole.index("\n\t\t(symbol "):])
    return text.replace(f'(symbol "{own}"', f'(symbol "{name}"', 1)


def pins_of(name: str) -> list[Pin]:
    pins = []
    for piece in library_symbol(name).split("\n\t\t(symbol ")[1:]:
        unit, style = map(int, piece.split('"')[1].split("_")[-2:])
        for x, y, angle, number in re.findall(
                r'\(pin \w+ \w+\s+\(at (\S+) (\S+) (\d+)\).*?\(number "(\d+)"', piece, re.S):
            if style < 2:
                pins.append(Pin(int(number), unit or 1, float(x), -float(y), int(angle)))
    return pins


def field(name: str, value: str, x: float, y: float, style: str = "", angle: int = 0) -> str:
    return f'(property "{name}" "{value}" (at {x:.2f} {y:.2f} {angle}) (effects {FONT} {style}))'


def note(text: str, x: float, y: float, size: float = 1.27) -> str:
    lines = text.replace("\n", "\\n")
    return (f'(text "{lines}" (at {x:.2f} {y:.2f} 0) (effects (font (size {size} {size}) '
            f'(italic yes)) (justify left top)) (uuid "{identity(text, x, y)}"))')


def terminal(net: str, x: float, y: float, angle: int) -> str:
    at, name = f"{x:.2f} {y:.2f}", identity(net, x, y)
    if not net:
        return f'(no_connect (at {at}) (uuid "{name}"))'
    side = "left" if angle in (180, 270) else "right"
    return (f'(global_label "{net}" (shape passive) (at {at} {(angle + 180) % 360}) '
            f'(effects {FONT} (justify {side})) (uuid "{name}"))')


class Page:
    """Fills up in rows. Each symbol has its name, value and purpose above it."""

    def __init__(self, sheet: Sheet) -> None:
        self.path = f"/{identity(PROJECT)}/{identity(sheet.name)}"
        self.items: list[str] = []
        self.symbols: set[str] = set()
        self.x, self.y, self.bottom = float(LEFT), float(TOP), float(TOP)

    def room(self, width: float, height: float) -> tuple[float, float]:
        if self.x + width > RIGHT:
            self.x, self.y = LEFT, self.bottom + 3
        self.bottom = max(self.bottom, self.y + height)
        self.x += width
        return self.x - width, self.y

    def add(self, part: Part, symbol: str, footprint: str, unit: int) -> None:
        pins = [pin for pin in pins_of(symbol) if pin.unit == unit]
        turned = len(part.nets) <= 2 and all(pin.angle % 180 for pin in pins)
        if turned:
            pins = [Pin(pin.number, unit, pin.y, -pin.x, (pin.angle + 90) % 360) for pin in pins]

        def reach(angle: int, least: float) -> float:
            return max([least, *(len(part.nets[pin.number]) * 1.25 + 2 for pin in pins
                                 if pin.angle == angle)])
        left = reach(0, 6) - min(pin.x for pin in pins)
        above = reach(270, 4 if len(pins) > 2 else 2.5) - min(pin.y for pin in pins)
        width = max(left + max(pin.x for pin in pins) + reach(180, 6) + 4, 2 * LABEL_ROOM)
        purpose = textwrap.fill(part.purpose, int(width / 1.2)) if unit == 1 else ""
        head = 4.5 + 2.1 * len(purpose.splitlines())
        x, y = self.room(width, head + above + max(pin.y for pin in pins) + reach(90, 4))
        at_x, at_y = round((x + left) / GRID) * GRID, round((y + head + above) / GRID) * GRID

        side, angle = f"(justify {'right' if turned else 'left'})", 90 * turned
        real = "no" if part.ref[0] == "#" else "yes"
        self.symbols.add(symbol)
        self.items += [
            f'(symbol (lib_id "{symbol}") (at {at_x:.2f} {at_y:.2f} {angle}) (unit {unit}) '
            f'(in_bom {real}) (on_board {real}) (uuid "{identity(part.ref, unit)}")',
            field("Reference", part.ref, x, y + 1, side, angle),
            field("Value", " / ".join(part.values), x + 9, y + 1, side, angle),
            field("Footprint", footprint, x, y, "(hide yes)"),
            f'(instances (project "{PROJECT}" (path "{self.path}" (reference "{part.ref}") '
            f'(unit {unit})))))', *([note(purpose, x, y + 2.5)] if purpose else []),
            *(terminal(part.nets[pin.number], at_x + pin.x, at_y + pin.y, pin.angle)
              for pin in pins)]


def document(name: str, title: str, symbols: set[str], items: list[str]) -> str:
    return "\n".join([
        f'(kicad_sch (version 20250114) (generator "segcom") (uuid "{identity(name)}")',
        f'(paper "A3") (title_block (title "{title}") (company "segcom HAT") '
        '(comment 1 "Nobody has built this. Pins with the same name are joined."))',
        "(lib_symbols", *map(library_symbol, sorted(symbols)), ")", *items, ")\n"])


def draw_sheet(sheet: Sheet, flags: list[str]) -> str:
    page = Page(sheet)
    for part in sorted(sheet.parts, key=lambda part: len(part.nets) <= 3):
        about = article(part.values[0])
        for unit in sorted({pin.unit for pin in pins_of(about.symbol)}):
            page.add(part, about.symbol, about.footprint, unit)
    for number, net in enumerate(flags, 1):
        page.add(Part(f"#FLG{number}", ("PWR_FLAG",), {1: net}, ""), "power:PWR_FLAG", "", 1)
    return document(f"{sheet.name} file", sheet.title, page.symbols, page.items)


def write_schematic(sheets: list[Sheet], folder: Path) -> Path:
    items = []
    for number, sheet in enumerate(sheets):
        (folder / f"{sheet.name}.kicad_sch").write_text(
            draw_sheet(sheet, FED_NETS if sheet.name == "vdd" else []), encoding="utf-8")
        y = 30 + 25 * number
        items += [f'(sheet (at 30 {y}) (size 150 12) (uuid "{identity(sheet.name)}")',
                  field("Sheetname", sheet.name, 30, y - 2, "(justify left)"),
                  field("Sheetfile", f"{sheet.name}.kicad_sch", 30, y + 14, "(hide yes)"),
                  f'(instances (project "{PROJECT}" (path "/{identity(PROJECT)}" '
                  f'(page "{number + 2}")))))', note(sheet.title, 33, y + 4, 3)]
    root = folder / f"{PROJECT}.kicad_sch"
    root.write_text(document(PROJECT, "Contents", set(), items), encoding="utf-8")
    return root
