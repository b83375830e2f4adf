# SPDX-License-Identifier: GPL-2.0-or-later
"""The panels in the tests' device tree. One boot serves them all, each bound in its turn."""
from dataclasses import replace

from harness.bed.tft import TFT
from harness.bed.tree import Display, pru_pins

ALL = []


def add(display, extra="", **changes):
    ALL.append(replace(display, description=extra + display.description, **changes))
    return ALL[-1]


def as_mcspi(display):
    return replace(display, name=f"{display.name}-mcspi", like="mcspi", words32=True,
                   clock_hz=48_000_000, max_hz=24_000_000, max_bytes=1 << 20)


def as_dw(display):
    return replace(display, name=f"{display.name}-dw", like="dw", words32=True,
                   clock_hz=200_000_000)


def chain(name, *chips, extra=""):
    nodes = "".join(f"chip@{reg} {{ reg = <{reg}>; {chip} }};\n" for reg, chip in enumerate(chips))
    return f"{name} {{ #address-cells = <1>; #size-cells = <0>; {extra}\n{nodes}}};\n"


def generic(kind, outputs):
    return f'compatible = "segcom,generic-{kind}"; segcom,output-count = <{outputs}>;'


def small_tft(transport, rows):
    """For guests of their own: on the PRU, its latches are in the way of any other panel."""
    return replace(TFT, name=f"tft-{transport}", transport=transport, core=1, pins="", description=(
        'segcom,subpixels = "rgb"; segcom,refresh-hz = <50>;'
        "segcom,vdd-microvolt = <3300000>; segcom,vlcd-microvolt = <12000000>;"
        + chain("segments-0", 'compatible = "sharp,lh168r";')
        + chain("commons-0", generic("gate", rows))))


# Every change of a pin is a record, except on SPI.
TFT_SPI, TFT_GPIO, TFT_PRU = EACH_TFT = [small_tft("spi", 16), small_tft("gpio", 4),
                                         small_tft("pru", 8)]

ST8016S = 'compatible = "sitronix,st8016s";'
S6B0796 = 'compatible = "samsung,s6b0796";'
# With two levels, black and white come out pixel for pixel.
PLAIN = "segcom,vdd-microvolt = <5000000>; segcom,gray-levels = <2>;\n"
# A rail that falls fast.
COMMON = PLAIN + "segcom,vlcd-off-delay-us = <20000>;\n"

QVGA = COMMON + chain("segments-0", ST8016S, ST8016S) + chain("commons-0", S6B0796)
# QEMU logs a line for each change of a pin, so the panel on the GPIOs is small.
SMALL = (COMMON + chain("segments-0", generic("segment", 64))
         + chain("commons-0", generic("common", 32)))
VGA_DUAL = (COMMON + chain("segments-0", *[ST8016S] * 4)
            + chain("segments-1", *[ST8016S] * 4,
                    extra="segcom,data-lines = <4 5 6 7>; segcom,scan = <1>;")
            + chain("commons-0", S6B0796) + chain("commons-1", S6B0796))

SPI = add(Display("qvga", "spi", QVGA))
GPIO = add(Display("small", "gpio", SMALL))
BOTH = [SPI, GPIO]
SMALL_SPI = add(Display("small", "spi", SMALL))
PRU = add(Display("pru0", "pru", SMALL))
EACH = [*BOTH, PRU]
OTHER_CONTROLLERS = [add(as_mcspi(SPI)), add(as_dw(SPI))]
PRU1 = add(Display("pru1", "pru", SMALL + chain(
    "segments-1", generic("segment", 64), extra="segcom,data-lines = <4 5 6 7>; segcom,scan = <1>;")
    + chain("commons-1", generic("common", 32)), data_lines=8, core=1))
# Each with the property that its refusal must name.
NO_SUCH_PIN = {
    add(PRU, name="pru0-bit8", pins=pru_pins(0).replace("<14>", "<8>")): "segcom,pru-fr-pin",
    add(PRU1, name="pru1-bit14", pins=pru_pins(1).replace("<9>", "<14>")): "segcom,pru-lp-pin",
}

# These have a guest of their own, since their ports bring cards and timers.
VC4 = Display("vc4", "dpi", SMALL)
TILCDC = Display("tilcdc", "dpi", SMALL, port="tilcdc")
DPI_NO_DISPOFF = replace(TILCDC, name="bare", description="segcom,no-dispoff;" + SMALL, hold=True)
EACH_PORT = [VC4, TILCDC]
ON_PORTS = [*EACH_PORT, DPI_NO_DISPOFF]

ROTATED = {(display.transport, degrees):
           add(display, f"rotation = <{degrees}>;", name=f"{display.name}-turned{degrees}")
           for display in BOTH for degrees in (90, 180, 270)}
ROTATED["pru", 90] = add(PRU, "rotation = <90>;", name="pru0-turned90")
NO_DISPOFF = add(SPI, "segcom,no-dispoff;", name="no-dispoff", hold=True)
WORDS32 = add(SPI, name="words32", words32=True)
SHORT_TRANSFERS = add(SPI, name="short", max_bytes=4096)
SLOW_CLOCK = add(SPI, "segcom,min-refresh-hz = <60>;", name="slow", max_hz=2_000_000)
# 500 MHz is the core clock of a Raspberry Pi 4.
DUAL_SCAN = add(Display("vga", "spi", VGA_DUAL, data_lines=8, max_hz=28_000_000,
                        clock_hz=500_000_000))
TOO_FAST_FOR_GPIO = add(GPIO, "segcom,refresh-hz = <1000>; segcom,min-refresh-hz = <1>;",
                        name="fast")
UNREACHABLE_ON_GPIO = add(GPIO, "segcom,refresh-hz = <1000>; segcom,min-refresh-hz = <1000>;",
                          name="unreachable")

# Each with what its refusal must name.
BAD = {add(Display(f"bad-{name}-{transport}", transport, description)): named
       for transport in ("spi", "gpio", "pru") for name, description, named in (
    ("rotation", "rotation = <45>;" + QVGA, "rotation"),
    ("mix", COMMON + chain("segments-0", ST8016S, 'compatible = "epson,sed1640";')
     + chain("commons-0", S6B0796), "segments-0/chip@1: compatible"),
)}
