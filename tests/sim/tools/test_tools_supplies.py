# SPDX-License-Identifier: GPL-2.0-or-later
"""segcom-sim check: a supply counts as switched only if something up its chain is a switch."""
import pytest

from harness import sim
from harness.panels import dts

FIXED = 'compatible = "regulator-fixed";'
REGULATORS = f"""/ {{
always: always {{ {FIXED} gpio = <&gpio 47 0>; regulator-always-on; }};
pmic: pmic {{ }};
on_fixed: on-fixed {{ {FIXED} vin-supply = <&fixed>; }};
on_always: on-always {{ {FIXED} vin-supply = <&always>; }};
two_below_always: two-below-always {{ {FIXED} vin-supply = <&on_always>; }};
on_itself: on-itself {{ {FIXED} vin-supply = <&on_itself>; }};
hen: hen {{ {FIXED} vin-supply = <&egg>; }};
egg: egg {{ {FIXED} vin-supply = <&hen>; }};
on_switch: on-switch {{ {FIXED} vin-supply = <&vlcd>; }};
two_below_switch: two-below-switch {{ {FIXED} vin-supply = <&on_switch>; }};
switch_on_always: switch-on-always {{ {FIXED} gpios = <&gpio 48 0>; vin-supply = <&always>; }};
on_pmic: on-pmic {{ {FIXED} vin-supply = <&pmic>; }};
on_vdd: on-vdd {{ {FIXED} vin-supply = <&vdd>; }};
on_other_tree: on-other-tree {{ {FIXED} vin-supply = <0xffffffff>; }};
}};
"""


def check(folder, **values):
    return sim.check(folder, dts.qvga(**values) + REGULATORS)


@pytest.mark.parametrize("label", ["on_fixed", "on_always", "two_below_always", "on_itself", "hen"])
def test_a_chain_without_a_switch_is_refused(tmp_path, label):
    bare = check(tmp_path, no_dispoff=True, vdd_supply=None, vlcd_supply=f"<&{label}>")
    assert "vlcd-supply: needs a supply that can be switched" in bare.stderr
    under_vdd = check(tmp_path, vlcd_supply=f"<&{label}>")
    assert "vlcd-supply: is always on while vdd-supply is switched" in under_vdd.stderr


@pytest.mark.parametrize("label", ["on_switch", "two_below_switch", "switch_on_always", "on_pmic",
                                   "on_vdd", "on_other_tree"])
def test_a_chain_with_a_switch_is_taken(tmp_path, label):
    result = check(tmp_path, no_dispoff=True, vlcd_supply=f"<&{label}>")
    assert result.returncode == 0, result.stderr


def test_glass_with_dispoff_may_have_both_supplies_always_on(tmp_path):
    result = check(tmp_path, vdd_supply="<&on_always>", vlcd_supply="<&on_fixed>")
    assert result.returncode == 0, result.stderr


@pytest.mark.parametrize("no_dispoff", [True, None])
def test_dpi_needs_dispoff_or_a_cut_apart_from_vdd(tmp_path, no_dispoff):
    result = check(tmp_path, bus="dpi", no_dispoff=no_dispoff, vlcd_supply="<&on_vdd>")
    assert ("vlcd-supply: needs a switch apart from VDD's" in result.stderr) == bool(no_dispoff)
    assert result.returncode == bool(no_dispoff)
