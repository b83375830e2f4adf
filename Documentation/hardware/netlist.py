# SPDX-License-Identifier: GPL-2.0-or-later
"""Reads the structural Verilog of this folder: part models, and boards made of them."""
import re
from dataclasses import dataclass
from pathlib import Path

MODULE = re.compile(r"\(\* ([^\n]*) \*\)\nmodule (\w+)(.*?)\);\n(.*?)endmodule", re.S)
INSTANCE = re.compile(r"(?:// ([^\n]*)\n\s*)?^\t(\w+) #\((.*?)\) ([\w[:\]]+) \((.*?)\);",
                      re.S | re.M)
UNITS = {"OHMS": "Ω", "FARADS": "F"}
PREFIXES = (("M", 1e6), ("k", 1e3), ("", 1.0), ("µ", 1e-6), ("n", 1e-9), ("p", 1e-12))


class NetlistError(Exception):
    pass


@dataclass(frozen=True)
class Pin:
    number: int
    name: str
    output: bool

    @property
    def unit(self) -> str:
        """The piece of the package that is drawn as one symbol; P is the supply."""
        if self.name in ("VCC", "GND"):
            return "P"
        return self.name[0] if self.name[0].isdigit() else ""


@dataclass(frozen=True)
class Model:
    title: str
    housing: str
    symbol: str
    pins: tuple[Pin, ...]


@dataclass(frozen=True)
class Part:
    ref: str
    model: Model
    # What to buy: one name, or one for a 5 V panel and one for a 3.3 V panel.
    values: tuple[str, ...]
    purpose: str
    # By pin number; "" is an open pin.
    nets: dict[int, str]


@dataclass(frozen=True)
class Board:
    name: str
    title: str
    # Whether each net that leaves the board is an output.
    terminals: dict[str, bool]
    parts: dict[str, Part]


def shown(name: str) -> str:
    """A Verilog name as a person writes it: CS_N is /CS."""
    plain = re.sub(r"_N(?=_|$)", "", name)
    return name if plain == name else "/" + plain


def natural(text: str) -> list[str]:
    """A sort key that puts R2 before R10."""
    return [piece.zfill(8) if piece.isdigit() else piece for piece in re.split(r"(\d+)", text)]


def attributes(text: str) -> dict[str, str]:
    return dict(re.findall(r'(\w+) = "([^"]*)"', text))


def ports(header: str) -> dict[str, bool]:
    found = {}
    output = False
    for word in re.findall(r"\w+", header[header.rindex("("):]):
        if word in ("input", "inout", "output"):
            output = word == "output"
        else:
            found[word] = output
    return found


def read_models(path: Path) -> dict[str, Model]:
    models = {}
    for notes, name, header, _ in MODULE.findall(path.read_text(encoding="utf-8")):
        pins = []
        for port, output in ports(header).items():
            match = re.fullmatch(r"p(\d+)_(\w+)", port)
            if not match:
                raise NetlistError(f"{path.name}: port {port} of {name} has no pin number")
            pins.append(Pin(int(match[1]), match[2], output))
        if sorted(pin.number for pin in pins) != list(range(1, len(pins) + 1)):
            raise NetlistError(f"{path.name}: {name} does not list each pin once")
        about = attributes(notes)
        models[name] = Model(about["title"], about.get("housing", ""),
                             about.get("symbol", "box"), tuple(pins))
    return models


def values_of(parameters: str, constants: dict[str, str]) -> tuple[str, ...]:
    given = dict(re.findall(r"\.(\w+)\(([^()]*)\)", parameters))
    if "PART" in given:
        return tuple(re.findall(r'"([^"]*)"', given["PART"]))
    for name, unit in UNITS.items():
        if name in given:
            value = float(constants.get(given[name], given[name]))
            prefix, scale = next(each for each in PREFIXES if value >= each[1])
            return (f"{value / scale:.3g} {prefix}{unit}",)
    return ()


def nets_of(ref: str, model: Model, connections: str) -> dict[int, str]:
    given = dict(re.findall(r"\.(\w+)\((\w*)\)", connections))
    nets = {}
    for pin in model.pins:
        port = f"p{pin.number}_{pin.name}"
        if port not in given:
            raise NetlistError(f"{ref}: {port} is not listed, or is not given a plain net")
        if not given[port] and not pin.output and model.symbol != "pack":
            raise NetlistError(f"{ref}: input {port} floats")
        nets[pin.number] = given[port]
    return nets


def refs_of(instance: str) -> list[str]:
    """An array of instances, C[1:3], is the parts C1, C2 and C3."""
    array = re.fullmatch(r"(\w+)\[(\d+):(\d+)\]", instance)
    if not array:
        return [instance]
    return [f"{array[1]}{number}" for number in range(int(array[2]), int(array[3]) + 1)]


def read_board(path: Path, models: dict[str, Model]) -> Board:
    module = MODULE.search(path.read_text(encoding="utf-8"))
    if not module:
        raise NetlistError(f"{path.name}: no module with a title")
    notes, _, header, body = module.groups()
    constants = dict(re.findall(r"(\w+) = ([\d.e-]+)[,;]", body))

    # Whatever simulates but is no part would be missing from the soldered board.
    rest = re.sub(r"//.*|^\t(wire [\w, ]*|localparam .*);", "", INSTANCE.sub("", body), flags=re.M)
    if rest.strip():
        raise NetlistError(f"{path.name}: not a part: {rest.strip().splitlines()[0]}")

    parts = {}
    for purpose, kind, parameters, instance, connections in INSTANCE.findall(body):
        if kind not in models:
            raise NetlistError(f"{instance}: no model named {kind}")
        for ref in refs_of(instance):
            parts[ref] = Part(ref, models[kind], values_of(parameters, constants), purpose,
                              nets_of(ref, models[kind], connections))
    return Board(path.stem, attributes(notes)["title"], ports(header), parts)
