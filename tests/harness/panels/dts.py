# SPDX-License-Identifier: GPL-2.0-or-later
"""Panel descriptions as device-tree source.

    text = panel([chain(chip("st8016s"), chip("st8016s"))], [chain(chip("s6b0796"))],
                 bus="gpio", refresh_hz=60, negative=True)

A keyword is a property without its "segcom,": an int or a list is cells, True a flag, a str a
string (or raw source if it begins with "<"), and None leaves the property out.
"""

VENDORS = {"s6b0796": "samsung", "st8016s": "sitronix", "sed1640": "epson", "ks0786": "samsung",
           "lh168r": "sharp"}
PLAIN = ("rotation", "reg", "status", "compatible", "backlight", "spi-max-frequency", "ti,prus")


def properties(values):
    lines = []
    for key, value in values.items():
        name = key.replace("_", "-")
        if name not in PLAIN and not name.endswith(("-gpios", "-supply", "-mm")):
            name = "segcom," + name
        if value is True:
            lines.append(f"{name};")
        elif isinstance(value, str):
            lines.append(f"{name} = {value};" if value[:1] == "<" else f'{name} = "{value}";')
        elif value is not None and value is not False:
            cells = [value] if isinstance(value, int) else value
            lines.append(f"{name} = <{' '.join(map(str, cells))}>;")
    return "".join(line + "\n" for line in lines)


def chip(model, **values):
    """model is a chip's name in lower case, "generic-segment" or "generic-common"."""
    return {"compatible": f"{VENDORS.get(model, 'segcom')},{model}", **values}


def segment(count, **values):
    return chip("generic-segment", output_count=count, **values)


def common(count, **values):
    return chip("generic-common", output_count=count, **values)


def chain(*chips, **values):
    return chips, values


def gpios(*lines, flags=0):
    return ", ".join(f"<&gpio {line} {flags}>" for line in lines)


def chains(kind, items):
    """The nodes come last first, as they do once an overlay has been applied."""
    text = ""
    for number, (chips, values) in reversed(list(enumerate(items))):
        text += f"{kind}-{number} {{\n#address-cells = <1>;\n#size-cells = <0>;\n"
        text += properties(values)
        for reg, values in reversed(list(enumerate(chips))):
            text += f"chip@{reg:x} {{\n{properties({'reg': reg, **values})}}};\n"
        text += "};\n"
    return text


def panel(segments, commons, bus="spi", **values):
    """A whole tree at 5 V, with both supplies switched and every pin that the bus can have.

    Its rail falls at once.
    """
    base = {"compatible": f"segcom,segcom-{bus}", "vdd_supply": "<&vdd>",
            "vlcd_supply": "<&vlcd>", "vdd_microvolt": 5000000, "vlcd_off_delay_us": 10}
    if bus == "spi":
        base.update(reg=0, spi_max_frequency=28000000)
    elif bus == "gpio":
        lines = 1 + max((max(v.get("data_lines") or [3]) for _, v in segments), default=3)
        clocks = (values.get("clocking") == "two-clocks") + sum(
            bool(values.get(name)) for name in ("row_clock", "enable_clock"))
        lines = max(lines, 4) + clocks if clocks else lines
        base.update(data_gpios=gpios(*range(min(lines, 32))), xck_gpios=gpios(40),
                    lp_gpios=gpios(41), flm_gpios=gpios(42), fr_gpios=gpios(43),
                    dispoff_gpios=gpios(44, flags=1))
    elif bus == "dpi":
        base.update(dispoff_gpios=gpios(44, flags=1))
    elif bus == "pru":
        base.update({"ti,prus": "<&pru1>"})
    return f"""/dts-v1/;
/ {{
#address-cells = <1>;
#size-cells = <0>;
gpio: gpio {{ gpio-controller; #gpio-cells = <2>; }};
vdd: vdd {{ compatible = "regulator-fixed"; gpio = <&gpio 45 0>; enable-active-high; }};
vlcd: vlcd {{ compatible = "regulator-fixed"; gpio = <&gpio 46 0>; enable-active-high; }};
pru0: pru@34000 {{ }};
pru1: pru@38000 {{ }};
fixed: fixed {{ compatible = "regulator-fixed"; }};
display@0 {{
{properties({**base, **values})}{chains("segments", segments)}{chains("commons", commons)}}};
}};
"""


def qvga(bus="spi", **values):
    return panel([chain(chip("st8016s"), chip("st8016s"))], [chain(chip("s6b0796"))], bus, **values)


def vga_dual(bus="spi", **values):
    half = [chip("st8016s")] * 4
    return panel([chain(*half), chain(*half, data_lines=[4, 5, 6, 7], scan=1)],
                 [chain(chip("s6b0796")), chain(chip("s6b0796"))], bus, **values)


def tft(chips=1, rows=160, bus="spi", reverse=False, sources=None, gates=None, **values):
    """Colour TFT glass of 128 pixels a chip, at 3.3 V, with all four supplies switched."""
    base = {"vdd_microvolt": 3300000, "subpixels": "rgb", "refresh_hz": 50,
            "vgl_supply": "<&vlcd>", "vgh_supply": "<&vlcd>"}
    if bus == "spi":
        base.update(spi_max_frequency=32000000)
    elif bus == "gpio":
        base.update(data_gpios=gpios(*range(50, 100)), dispoff_gpios=None, start_gpios=gpios(44),
                    cpv_gpios=gpios(47), oe_gpios=gpios(48))
    return panel([chain(*sources or [chip("lh168r", reverse=reverse)] * chips)],
                 [chain(*gates or [chip("generic-gate", output_count=rows)])], bus,
                 **{**base, **values})
