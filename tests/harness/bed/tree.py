# SPDX-License-Identifier: GPL-2.0-or-later
"""Overlays that wire panels to the emulated board."""
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ..host import run
from ..paths import BED, ROOT
from .capture import PI_GPIO, R30_BIT, Pin
from .ports import port_nodes

TFT_DATA_LINES = 48


@dataclass(frozen=True)
class Display:
    """A panel on a transport. Those of one bank share pins: bind one at a time."""
    name: str
    transport: str
    description: str  # properties and chains, as they stand in the display node
    data_lines: int = 4
    companions: tuple[str, ...] = ()  # other nodes that it needs, and may share
    vlcd: str = ""  # the label of a companion that replaces the fixed drive supply
    # For SPI. The controller is like that of a Raspberry Pi 2 unless told otherwise.
    max_hz: int = 10_000_000
    clock_hz: int = 250_000_000
    max_bytes: int = 65532
    words32: bool = False
    like: str = ""  # "mcspi" or "dw": the manners of a BeagleBone's, or of a Pi 5's
    hold: bool = False  # the bridge's strap, for a panel that is not blanked in each frame
    core: int = 0  # of the PRU
    pins: str | None = None  # for it, GPIOs or DPI: in place of the usual wiring's
    # For DPI: a kind of ports.port_nodes(). A guest has one vc4 at most.
    port: str = "vc4"

    @property
    def tft(self) -> bool:
        return self.data_lines == TFT_DATA_LINES

    @property
    def bank(self) -> str:
        """Whose pins it is on. DPI, and TFT glass on GPIOs, borrow those beside SPI."""
        borrows = self.transport == "dpi" or self.tft and self.transport == "gpio"
        return "spi" if borrows else self.transport

    @property
    def node(self) -> str:
        """The name of the platform device: the SPI controller, or the display itself."""
        return f"{'spi' if self.transport == 'spi' else 'display'}-{self.name}"


def gpio(bank: str, pin: int, active_low: bool = False) -> str:
    controller = {"spi": "bed_gpio", "pru": "bed_pruss_gpio"}.get(bank)
    line = f"&{controller} {pin:d}" if controller else f"&gpio {PI_GPIO[Pin(pin)]}"
    return f"<{line} {active_low:d}>"


def supply_pins(display: Display) -> dict[str, Pin]:
    """In the order in which they come on."""
    gates = {"vgl": Pin.VGL_EN, "vgh": Pin.VGH_EN} if display.tft else {}
    return {"vdd": Pin.VDD_EN, "vlcd": Pin.VLCD_EN, **gates}


def board_nodes(display: Display) -> list[str]:
    """What it shares with the others of its bank."""
    bank = display.bank
    subsystem = [f'\n#include "{BED / "pruss/pruss.dtsi"}"\n'] if bank == "pru" else []
    supplies = [f"""
        {bank}_{name}: regulator-{bank}-{name} {{
            compatible = "regulator-fixed";
            regulator-name = "{bank}-{name}";
            gpios = {gpio(bank, pin)};
            enable-active-high;
        }};""" for name, pin in supply_pins(display).items()]
    return [*subsystem, *supplies, f"""
        {bank}_backlight: backlight-{bank} {{
            compatible = "gpio-backlight";
            gpios = {gpio(bank, Pin.BACKLIGHT)};
        }};"""]


def gpio_pins(display: Display) -> str:
    lines = display.data_lines
    controls = {pin.name.lower(): gpio(display.bank, pin)
                for pin in (Pin.XCK, Pin.LP, Pin.FLM, Pin.FR)}
    if display.tft:
        lines += 2  # POLA and POLB
        controls.update((name, gpio(display.bank, pin)) for name, pin in (
            ("start", Pin.SP), ("flm", Pin.STV), ("cpv", Pin.CPV), ("oe", Pin.OE)))
    else:
        controls["dispoff"] = gpio(display.bank, Pin.DISPOFF_N, active_low=True)
    controls["data"] = ", ".join(gpio(display.bank, line) for line in range(lines))
    return " ".join(f"{name}-gpios = {pins};" for name, pins in controls.items())


def pru_pins(core: int) -> str:
    names = {Pin.XCK: "xck", Pin.LP: "lp", Pin.FLM: "flm", Pin.FR: "fr", Pin.DISPOFF_N: "dispoff"}
    pins = "".join(f"segcom,pru-{names[pin]}-pin = <{bit}>; "
                   for pin, bit in R30_BIT[core].items() if pin in names)
    if Pin.DISPOFF_N not in R30_BIT[core]:
        pins += f"dispoff-gpios = {gpio('pru', Pin.DISPOFF_N, active_low=True)};"
    return pins


def display_node(display: Display) -> str:
    transport = display.transport
    supplies = {name: f"{display.bank}_{name}" for name in supply_pins(display)}
    supplies["vlcd"] = display.vlcd or supplies["vlcd"]
    common = f"""compatible = "segcom,segcom-{transport}";
                {" ".join(f"{name}-supply = <&{label}>;" for name, label in supplies.items())}
                backlight = <&{display.bank}_backlight>;
                {display.description}"""
    if transport == "spi":
        return f"""
        {display.node} {{
            compatible = "segcom,bed-spi";
            clock-frequency = <{display.clock_hz}>;
            segcom,max-transfer-bytes = <{display.max_bytes}>;
            {"segcom,32-bit-words;" if display.words32 else ""}
            {f"segcom,like-{display.like};" if display.like else ""}
            #address-cells = <1>;
            #size-cells = <0>;
            display@0 {{
                reg = <0>;
                spi-max-frequency = <{display.max_hz}>;
                {common}
            }};
        }};"""
    if transport == "dpi":
        label = display.name.replace("-", "_")
        dispoff = f"dispoff-gpios = {gpio(display.bank, Pin.DISPOFF_N, active_low=True)};"
        return f"""
        {display.node} {{
                {display.pins or dispoff}
                {common}
                port {{ {label}_in: endpoint {{ remote-endpoint = <&{label}_out>; }}; }};
        }};"""
    if transport == "pru":
        return f"""
        {display.node} {{
                ti,prus = <&pru{display.core}>;
                firmware-name = "segcom-pru.elf";
                interrupt-parent = <&pruss_intc>;
                interrupts = <{19 + display.core} {2 + display.core} {2 + display.core}>;
                {pru_pins(display.core) if display.pins is None else display.pins}
                {common}
        }};"""
    return f"""
        {display.node} {{
                {display.pins or gpio_pins(display)}
                {common}
        }};"""


def preprocess(source: Path, *includes: Path) -> str:
    return run("cpp", "-nostdinc", "-undef", "-D__DTS__", "-x", "assembler-with-cpp",
               *(f"-I{path}" for path in (ROOT / "dts", ROOT / "dts/include", *includes)), source)


def compile_tree(source: Path, output: Path, *includes: Path) -> Path:
    flat = output.with_suffix(".i")
    flat.write_text(preprocess(source, *includes))
    run("dtc", "-q", "-@", "-I", "dts", "-O", "dtb", "-i", source.parent, "-o", output, flat)
    return output


def compile_overlay(displays: Iterable[Display], output: Path) -> Path:
    """Writes the overlay, and its source beside it."""
    displays = list(displays)
    by_bank = sorted(displays, key=lambda display: display.bank)
    nodes = [*dict.fromkeys(node for display in by_bank for node in board_nodes(display)),
             *dict.fromkeys(node for display in displays for node in display.companions),
             *(port_nodes(display.name.replace("-", "_"), display.port, number)
               for number, display in enumerate(displays) if display.transport == "dpi"),
             *map(display_node, displays)]
    source = output.with_suffix(".dtso")
    source.write_text(f"""/dts-v1/;
/plugin/;
&{{/}} {{
        bed_gpio: bed-gpio {{
            compatible = "segcom,bed-gpio";
            gpio-controller;
            #gpio-cells = <2>;
        }};{"".join(nodes)}
}};
""")
    return compile_tree(source, output)
