# SPDX-License-Identifier: GPL-2.0-or-later
"""Our drivers for DACs, built as for a kernel that has none, beside the kernel's own."""
from contextlib import closing
from dataclasses import replace

import pytest

from harness.bed.capture import Kind
from harness.bed.kernel import ARMMP, DRIVER, WITHOUT_DACS
from harness.bed.machine import RASPBERRY_PI_2
from harness.bed.tree import Display
from harness.guest.dac import APART, FIRST, HIGH, OFFSETS, TunedPanel, wired
from harness.guest.displays import SMALL, TFT_SPI
from harness.guest.rig import Guest, Panel

pytestmark = pytest.mark.slow

STOCK_PI = replace(DRIVER, name="driver-dacs", options=WITHOUT_DACS)
MCP4725 = """
        dac_vdd: regulator-dac {
            compatible = "regulator-fixed";
            regulator-name = "dac";
            regulator-min-microvolt = <3300000>;
            regulator-max-microvolt = <3300000>;
        };
        i2c-dac {
            compatible = "segcom,bed-i2c";
            #address-cells = <1>;
            #size-cells = <0>;
            mcp4725: dac@60 {
                compatible = "microchip,mcp4725";
                reg = <0x60>;
                vdd-supply = <&dac_vdd>;
                #io-channel-cells = <1>;
            };
        };"""
CONTRAST = Display("contrast", "spi", companions=(MCP4725,), description="""
    segcom,vlcd-range-microvolt = <14800000 19900000>; segcom,vlcd-microvolt = <17000000>;
    io-channels = <&mcp4725 0>; io-channel-names = "vlcd";
    segcom,amplifier-gain-ppm = <(-4000000)>; segcom,amplifier-offset-microvolt = <20000000>;
    """ + SMALL.replace("<32>", "<128>"))
REFERENCES = wired("references", slice(None), glass=TFT_SPI)


class DacGuest(Guest):
    board = replace(RASPBERRY_PI_2, driver=STOCK_PI, modules=("mcp4725",))
    drivers = ""

    def set_up(self):
        self.run(f"/sbin/modprobe -a bed-dac bed-i2c {self.drivers}")
        super().set_up()


@pytest.fixture(scope="module", params=["segcom-mcp4725 segcom-ad5372", "mcp4725 ad5360"],
                ids=["ours", "the-kernel's"])
def guest(request, tmp_path_factory):
    with closing(DacGuest(tmp_path_factory.mktemp("dacs"), [CONTRAST, REFERENCES])) as shared:
        shared.drivers = request.param
        yield shared


def test_they_are_built_only_where_the_kernel_has_none():
    ours, stock = ({path.stem for path in each.build(ARMMP.fetch())} for each in (DRIVER, STOCK_PI))
    assert stock - ours == {"segcom-mcp4725", "segcom-ad5372"}


def test_contrast_on_an_mcp4725(guest):
    panel = Panel(guest.boot(), CONTRAST, guest.folder)
    panel.bind()
    for uv in 15_000_000, 19_500_000:
        assert panel.turn("vlcd_microvolt", uv)
        written = [record.value for record in panel.records if record.kind == Kind.DAC]
        # A step is 3.3 V / 4096, times four.
        assert 20e6 - 4 * written[-1] == pytest.approx(uv, abs=3223 / 2 + 4)
    panel.unbind()
    panel.log()


def test_references_on_an_ad5372(guest):
    panel = TunedPanel(guest.boot(), REFERENCES, guest.folder)
    panel.machine.volts = list(OFFSETS)
    panel.bind()
    panel.assert_set(FIRST)
    for references in HIGH, APART:
        assert panel.set(references)
        panel.assert_set(references)
    panel.unbind()
    panel.log()
