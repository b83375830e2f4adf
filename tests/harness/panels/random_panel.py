# SPDX-License-Identifier: GPL-2.0-or-later
"""Seeded panels that use every part of the binding, with the size that they should have."""
import random

from harness.panels import dts

OUTPUTS = {"s6b0796": 240, "st8016s": 160, "sed1640": 80, "ks0786": 80}
FAMILIES = [["s6b0796", "st8016s"], ["sed1640"], ["ks0786"], []]
DATA_LINES = {"spi": 8, "gpio": 20, "pru": 9, "dpi": 16}


def bonded(rng, model, count, first, step=1):
    """A chip with count outputs on pixels first, first + step, ...; None: where they come."""
    outputs = OUTPUTS.get(model) or count + rng.choice([0, 0, rng.randrange(9)])
    lo = rng.randint(1, outputs - count + 1)
    values = {"reverse": rng.random() < 0.5}
    if count < outputs:
        values["outputs"] = [lo, lo + count - 1]
    if first is not None:
        values["pixels"] = rng.choice([[first, first + (count - 1) * step],
                                       [first + (count - 1) * step, first]])
    if model not in OUTPUTS:
        values["output_count"] = outputs
        if rng.random() < 0.2:
            values[rng.choice(["period_ns", "width_ns", "setup_ns", "hold_ns"])] = \
                rng.randint(1, 900)
    return dts.chip(model, **values)


def cascade(rng, models, pixels, first, step, explicit):
    chips = []
    while pixels:
        model = rng.choice(models)
        most = min(pixels, OUTPUTS.get(model, 100))
        count = rng.choice([most, most, rng.randint(1, most)])
        chips.append(bonded(rng, model, count, first if explicit else None, step))
        first += count * step
        pixels -= count
    if explicit:
        rng.shuffle(chips)
    return chips


def commons(rng, family, scans):
    named = [model for model in family if model in ("s6b0796", "st8016s")]
    if scans == 2 and rng.random() < 0.4:
        model = rng.choice(named or ["generic-common"])
        rows = OUTPUTS.get(model) or 2 * rng.randint(8, 40)
        values = {} if named else {"output_count": rows}
        return [dts.chain(dts.chip(model, dual=True, reverse=rng.random() < 0.5, **values))], rows
    chains, rows, each = [], 0, rng.randint(16, 70)
    for scan in range(scans):
        count = each if rng.random() < 0.7 else rng.randint(each // 2, each)
        models = [rng.choice(named + ["generic-common"])]
        chips = cascade(rng, models, count, rows, 1, rng.random() < 0.4)
        if models != ["generic-common"]:
            chips = [bonded(rng, models[0], count, rng.choice([None, rows]))]
        chains.append(dts.chain(*chips, chained_scan=scan > 0 and rng.random() < 0.3))
        rows += count
    return chains, rows


def segments(rng, family, scans, columns, bus):
    free = list(range(DATA_LINES[bus]))
    if rng.random() < 0.5:
        rng.shuffle(free)
    chains = []
    for scan in range(scans):
        spare = len(free) - 4 * (scans - scan - 1)
        parts = rng.choice([1, 2]) if spare >= 8 else 1
        interleaved = parts == 2 and rng.random() < 0.5
        for part in range(parts):
            room = spare if parts == 1 else 4
            generic = not family or rng.random() < 0.25
            models = ["generic-segment"] if generic else family
            if generic:
                width = rng.randint(1, min(room, 16 if bus in ("gpio", "dpi") else 8))
            else:
                width = rng.choice([4, 8]) if room >= 8 and len(family) == 2 else 4
            first, step = (part, 2) if interleaved else (part * columns // 2, 1)
            chips = cascade(rng, models, columns // parts, first, step,
                            interleaved or rng.random() < 0.4)
            chains.append(dts.chain(*chips, scan=scan, data_lines=free[:width],
                                    shift_register=generic and rng.random() < 0.4))
            del free[:width]
    return chains


def make(seed, bus):
    """Returns the source, and the glass's width and height in pixels, and its properties."""
    rng = random.Random(seed)
    family = rng.choice(FAMILIES)
    scans, columns = rng.choice([1, 1, 2]), 6 * rng.randint(2, 50)
    common_chains, rows = commons(rng, family, scans)
    values = {
        "vdd_microvolt": rng.choice([None, 2700000, 3000000, 3300000, 4500000, 5000000]),
        "subpixels": rng.choice([None, None, None, "rgb", "bgr"]),
        "negative": rng.random() < 0.3,
        "rotation": rng.choice([None, 0, 90, 180, 270]),
        "blank_lines": rng.choice([None, None, 1, 4]),
        "fr_lines": rng.choice([None, 0, 1, rng.randint(2, 8)]),
        "gray_levels": rng.choice([None, 2, 64]),
        "refresh_hz": rng.choice([None, 60, 120, 1000]),
        "min_refresh_hz": 1,
    }
    if bus == "spi" and any(chain[1].get("chained_scan") for chain in common_chains):
        # Faster, and the pause between transfers no longer fits into a line's padding.
        values["refresh_hz"] = 50
    if bus == "dpi" and any(chain[1].get("chained_scan") for chain in common_chains):
        # Each line has to hide the port's vertical blanking.
        values["dpi_vertical_blanking"] = 3
    if rng.random() < 0.2:
        values.update({"fr_gpios": None, "module_fr_lines": rng.choice([0, 7, 12])})
    if rng.random() < 0.15:
        values.update({"dispoff_gpios": None, "no_dispoff": True})
    elif rng.random() < 0.15:
        values.update(rng.choice([{"slow_dispoff": True},
                                  {"dispoff_gpios": dts.gpios(44, flags=1)}]))
    source = dts.panel(segments(rng, family, scans, columns, bus), common_chains, bus, **values)
    return source, columns // (3 if values["subpixels"] else 1), rows, values
