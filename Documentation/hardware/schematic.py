# SPDX-License-Identifier: GPL-2.0-or-later
"""Draws a board as SVG from its netlist and a sheet, which says only where things go.

A sheet has one statement a line, in grid squares from the top left:

    size WIDTH HEIGHT
    place SYMBOL X Y [up|down|left]   U1, a unit (U3:2), a supply (U3:P) or a terminal (SCLK)
    wire PIN [xN|yN]... PIN           U1.14 or a terminal; xN and yN are the corners between
    name PIN                          writes the pin's net over the wire that leaves it
    text X Y WORDS

Every pin without a wire gets its net's name. A sheet that would show anything but the netlist
is refused.
"""
from collections import defaultdict
from html import escape
from pathlib import Path

from netlist import Board, NetlistError, Part, Pin, shown

Point = tuple[int, int]

GRID = 14
BOX_WIDTH = 8
HEADINGS = {"right": (1, 0), "left": (-1, 0), "up": (0, -1), "down": (0, 1)}
STYLE = """path{fill:none;stroke:#222;stroke-width:1.3;stroke-linejoin:round}
.body{fill:#fff8dc}.wire{stroke:#06662c}circle{fill:#06662c}
text{font:11px 'DejaVu Sans',Verdana,sans-serif;fill:#222}
.ref{font-weight:bold}.pin{font-size:9px;fill:#a01010}.net{font-size:10px;fill:#0b3fa8}"""
# Outlines in pixels. Two-pin parts run from pin 1 at the origin to pin 2, four squares right.
SHAPES = {
    "resistor": "M0 0h14m28 0h14M14 -5h28v10h-28z",
    "capacitor": "M0 0h25m6 0h25M25 -9v18M31 -9v18",
    "diode": "M0 0h22m12 0h22M22 -7v14l12 -7zM34 -7v14",
    "nor": "M-4 -21q32 0 52 21q-20 21 -52 21q14 -21 0 -42zM48 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0",
    "and": "M0 -21h35a21 21 0 0 1 0 42h-35z",
    "nand": "M0 -21h27a21 21 0 0 1 0 42h-27zM48 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0",
    "not": "M0 -18l48 18l-48 18zM48 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0",
}


class Sheet:
    def __init__(self, board: Board) -> None:
        self.board = board
        self.size = (0, 0)
        self.svg: list[str] = []
        # Each drawn pin's end, the way it points, and its net.
        self.pins: dict[str, tuple[Point, Point, str]] = {}
        self.bodies: set[Point] = set()
        # The ways in which each net's wires leave each point.
        self.wires: dict[Point, dict[str, set[Point]]] = defaultdict(lambda: defaultdict(set))
        # Pins that wires join share one set.
        self.islands: dict[str, set[str]] = {}
        self.named: set[str] = set()

    def text(self, x: float, y: float, words: str, style: str = "", anchor: str = "start") -> None:
        self.svg.append(f'<text x="{x * GRID:g}" y="{y * GRID + 4:g}" class="{style}" '
                        f'text-anchor="{anchor}">{escape(words)}</text>')

    def shape(self, x: float, y: float, outline: str, style: str = "", turn: int = 0) -> None:
        self.svg.append(f'<path transform="translate({x * GRID:g} {y * GRID:g}) rotate({turn})" '
                        f'class="{style}" d="{outline}"/>')

    def body(self, x: int, y: int, width: int, height: int, outline: str = "") -> None:
        self.bodies |= {(x + i, y + j) for i in range(width + 1) for j in range(height + 1)}
        if outline:
            self.shape(x, y + height / 2, outline, "body")
        else:
            self.shape(x, y, f"M0 0h{width * GRID}v{height * GRID}h{-width * GRID}z", "body")

    def caption(self, part: Part, x: float, y: float, anchor: str = "start") -> None:
        self.text(x, y, f"{part.ref} {''.join(part.values[:1])}".strip(), "ref", anchor)

    def stub(self, part: Part, pin: Pin, x: int, y: int, heading: str) -> None:
        dx, dy = HEADINGS[heading]
        self.shape(x, y, f"M0 0l{2 * dx * GRID} {2 * dy * GRID}")
        self.text(x + dx + abs(dy) * 0.7, y + dy - abs(dx) * 0.45, str(pin.number), "pin", "middle")
        self.pins[f"{part.ref}.{pin.number}"] = ((x + 2 * dx, y + 2 * dy), (dx, dy),
                                                 part.nets[pin.number])

    def box(self, part: Part, pins: list[Pin], x: int, y: int) -> None:
        pack = part.model.symbol == "pack"
        width = 4 if pack else BOX_WIDTH
        sides = [[pin for pin in pins if pin.output == output] for output in (False, True)]
        self.body(x, y, width, max(map(len, sides)) + 1)
        self.caption(part, x, y - 0.7)
        for row, pin in enumerate(sides[0], y + 1):
            self.stub(part, pin, x, row, "left")
            if pack:
                self.shape(x, row, "M0 0h14m28 0h14M14 -3h28v6h-28z")
            else:
                self.text(x + 0.3, row, shown(pin.name))
        for row, pin in enumerate(sides[1], y + 1):
            self.stub(part, pin, x + width, row, "right")
            if not pack:
                self.text(x + width - 0.3, row, shown(pin.name), anchor="end")

    def gate(self, part: Part, pins: list[Pin], x: int, y: int) -> None:
        """Gates and straps: one or two inputs and an output."""
        if part.model.symbol == "strap":
            self.body(x, y - 2, 4, 4)
            self.shape(x, y, "M0 -14h14M0 14h14M56 0h-16l-26 -14")
            self.caption(part, x, y - 2.7)
        else:
            self.body(x, y - 1, 4, 2, SHAPES[part.model.symbol])
            self.caption(part, x, y - 2.3)
        for pin, row in zip(pins, (y - 1, y + 1) if len(pins) == 3 else (y,)):
            self.stub(part, pin, x, row, "left")
        self.stub(part, pins[-1], x + 4, y, "right")

    def supply(self, part: Part, pins: list[Pin], x: int, y: int) -> None:
        self.body(x - 1, y + 2, 2, 2)
        self.text(x, y + 3, part.ref, "ref", "middle")
        self.stub(part, pins[0], x, y + 2, "up")
        self.stub(part, pins[1], x, y + 4, "down")

    def two_pins(self, part: Part, x: int, y: int, heading: str) -> None:
        dx, dy = HEADINGS[heading]
        turn = {"right": 0, "down": 90, "left": 180, "up": 270}[heading]
        self.shape(x, y, SHAPES[part.model.symbol], turn=turn)
        self.bodies |= {(x + i * dx, y + i * dy) for i in (1, 2, 3)}
        if dx:
            self.caption(part, x + 2 * dx, y - 1.1, "middle")
        else:
            self.text(x + 0.9, y + 2 * dy - 0.5, part.ref, "ref")
            self.text(x + 0.9, y + 2 * dy + 0.5, part.values[0], "ref")
        self.pins[f"{part.ref}.1"] = ((x, y), (-dx, -dy), part.nets[1])
        self.pins[f"{part.ref}.2"] = ((x + 4 * dx, y + 4 * dy), (dx, dy), part.nets[2])

    def terminal(self, net: str, x: int, y: int) -> None:
        side = 1 if self.board.terminals[net] else -1
        self.shape(x, y, "M0 -5l9 5l-9 5z" if side > 0 else "M-9 -5l9 5l-9 5z", "body")
        self.text(x + side, y, shown(net), "ref", "start" if side > 0 else "end")
        self.pins[net] = ((x, y), (-side, 0), net)
        self.named.add(net)

    def place(self, symbol: str, x: int, y: int, heading: str = "right") -> None:
        if symbol in self.board.terminals:
            self.terminal(symbol, x, y)
            return
        ref, _, unit = symbol.partition(":")
        part = self.board.parts[ref]
        pins = [pin for pin in part.model.pins if pin.unit == unit]
        if unit == "P":
            self.supply(part, pins, x, y)
        elif len(part.model.pins) == 2:
            self.two_pins(part, x, y, heading)
        elif part.model.symbol in ("box", "pack"):
            self.box(part, pins, x, y)
        else:
            self.gate(part, pins, x, y)

    def wire(self, first: str, *corners: str) -> None:
        last = corners[-1]
        (x, y), _, net = self.pins[first]
        end, (across, _), other = self.pins[last]
        if net != other or not net:
            raise NetlistError(f"{first} and {last} are not on one net")
        # The last stretch runs the way that the pin points.
        arrival = [f"y{end[1]}", f"x{end[0]}"] if across else [f"x{end[0]}", f"y{end[1]}"]
        outline = f"M{x * GRID} {y * GRID}"
        for corner in [*corners[:-1], *arrival]:
            goal = (int(corner[1:]), y) if corner[0] == "x" else (x, int(corner[1:]))
            while (x, y) != goal:
                dx, dy = (goal[0] > x) - (goal[0] < x), (goal[1] > y) - (goal[1] < y)
                self.wires[x, y][net].add((dx, dy))
                x, y = x + dx, y + dy
                self.wires[x, y][net].add((-dx, -dy))
            outline += f"L{x * GRID} {y * GRID}"
        self.svg.append(f'<path class="wire" d="{outline}"/>')
        island = self.islands.get(first, {first}) | self.islands.get(last, {last})
        self.islands.update(dict.fromkeys(island, island))

    def name(self, pin: str) -> None:
        (x, y), (dx, dy), net = self.pins[pin]
        self.text(x + (dx or 1) * 0.3, y - 0.5, shown(net), "net", "end" if dx < 0 else "start")
        self.named.add(pin)

    def label(self, pin: str) -> None:
        (x, y), (dx, dy), net = self.pins[pin]
        if not net:
            self.shape(x, y, "M-3 -3l6 6m0 -6l-6 6")
        else:
            self.text(x + dx * 0.2, y + dy * 0.6, shown(net), "net",
                      {-1: "end", 0: "middle", 1: "start"}[dx])

    def check_complete(self) -> None:
        wanted = {f"{part.ref}.{number}" for part in self.board.parts.values()
                  for number in part.nets} | set(self.board.terminals)
        if missing := wanted - set(self.pins):
            raise NetlistError(f"{min(missing)} is not on the sheet")
        for pin, island in self.islands.items():
            net = self.pins[pin][2]
            whole = {other for other, (_, _, its) in self.pins.items() if its == net}
            if island != whole and not island & self.named:
                raise NetlistError(f"the wire at {pin} is only a piece of {net} and has no name")

    def join(self) -> None:
        """Puts a dot where wires meet, and refuses wires that only seem to."""
        for point, heading, net in self.pins.values():
            self.wires[point][net].add((-heading[0], -heading[1]))
        for (x, y), nets in sorted(self.wires.items()):
            ways = sorted(sorted(each) for each in nets.values())
            if (x, y) in self.bodies:
                raise NetlistError(f"{min(nets)} runs through a symbol at {x} {y}")
            if len(nets) > 1 and ways != [[(-1, 0), (1, 0)], [(0, -1), (0, 1)]]:
                raise NetlistError(f"{' and '.join(sorted(nets))} touch at {x} {y}")
            if len(ways[0]) > 2:
                self.svg.append(f'<circle cx="{x * GRID}" cy="{y * GRID}" r="3"/>')

    def statement(self, verb: str, *words: str) -> None:
        if verb == "size":
            self.size = (int(words[0]) * GRID, int(words[1]) * GRID)
        elif verb == "place":
            self.place(words[0], int(words[1]), int(words[2]), *words[3:])
        elif verb == "wire":
            self.wire(*words)
        elif verb == "name":
            self.name(*words)
        elif verb == "text":
            self.text(int(words[0]), int(words[1]), " ".join(words[2:]))
        else:
            raise NetlistError(f"no statement named {verb}")


def draw(board: Board, path: Path) -> str:
    sheet = Sheet(board)
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
        try:
            if line and not line.startswith("#"):
                sheet.statement(*line.split())
        except NetlistError as error:
            raise NetlistError(f"{path.name}:{number}: {error}") from error
        except (LookupError, TypeError, ValueError) as error:
            raise NetlistError(f"{path.name}:{number}: unknown or missing word: {error}") from error
    sheet.check_complete()
    sheet.join()
    for pin in sheet.pins:
        if pin not in sheet.islands and pin not in sheet.named:
            sheet.label(pin)
    sheet.text(2, 2, f"segcom: {board.title}", "ref")
    width, height = sheet.size
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}">',
        f"<!-- Generated by generate.py from {board.name}.v and {path.name}. -->",
        f"<style>{STYLE}</style>", '<rect width="100%" height="100%" fill="#fff"/>',
        *sheet.svg, "</svg>", ""])
