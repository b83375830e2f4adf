# SPDX-License-Identifier: GPL-2.0-or-later
"""An overlay may go at any time, so the nodes of a description are held while it is read."""
import re
from contextlib import closing
from dataclasses import replace

import pytest

from harness.bed.kernel import DRIVER, Modules
from harness.guest.displays import COMMON, GPIO, chain, generic
from harness.guest.rig import Guest
from harness.paths import BED, ROOT

pytestmark = pytest.mark.slow

COUNTER = Modules("nodes", ROOT, ("kernel",), (DRIVER,),
                  shared=(BED / "nodes-module/Kbuild", BED / "nodes-module/bed-nodes.c"))
MANY_CHIPS = replace(GPIO, name="many", description=(
    COMMON + chain("segments-0", *[generic("segment", 4)] * 100)
    + chain("commons-0", generic("common", 32))))
REFUSED = replace(GPIO, name="refused", description="rotation = <45>;" + GPIO.description)
DISPLAYS = [GPIO, MANY_CHIPS, REFUSED]


class CountingGuest(Guest):
    def programs(self):
        module, = COUNTER.build(self.board.kernel())
        return {"nodes.ko": module}


@pytest.fixture(scope="module")
def guest(tmp_path_factory):
    with closing(CountingGuest(tmp_path_factory.mktemp("guest"), DISPLAYS)) as shared:
        yield shared


@pytest.mark.parametrize("display", DISPLAYS, ids=lambda display: display.name)
def test_nodes_are_held_while_the_description_is_read(guest, display):
    status, output = guest.boot().attempt(
        f"/sbin/insmod /usr/local/bin/nodes.ko device={display.node} && /sbin/rmmod bed_nodes")
    log = guest.run("dmesg -c")
    assert bool(status) == (display is REFUSED), output + log
    counts = {when: [int(count) for count in text.split()]
              for when, text in re.findall(r"references (\w+): (.*)", log)}
    assert [held > idle for held, idle in zip(counts["during"], counts["before"])] == [True] * 3
    assert counts["after"] == counts["before"]
