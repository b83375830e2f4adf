# SPDX-License-Identifier: GPL-2.0-or-later
import pytest

pytest.register_assert_rewrite("harness.guest.rig")

from harness.guest.displays import EACH, EACH_PORT, ON_PORTS, OTHER_CONTROLLERS  # noqa: E402
from harness.guest.rig import Rig  # noqa: E402


@pytest.fixture(scope="session")
def main_rig(tmp_path_factory):
    shared = Rig(tmp_path_factory.mktemp("rig"))
    yield shared
    shared.close()


@pytest.fixture(scope="session")
def port_rig(tmp_path_factory):
    shared = Rig(tmp_path_factory.mktemp("ports"), ON_PORTS)
    yield shared
    shared.close()


@pytest.fixture
def rig(request, main_rig, port_rig):
    """The guest that has the display among the test's parameters."""
    parameters = request.node.callspec.params if hasattr(request.node, "callspec") else {}
    return port_rig if any(value in ON_PORTS for value in parameters.values()) else main_rig


def label(display):
    return display.port if display.transport == "dpi" else display.like or display.transport


@pytest.fixture(ids=label, params=[*EACH, *(pytest.param(each, marks=pytest.mark.slow)
                                            for each in [*OTHER_CONTROLLERS, *EACH_PORT])])
def display(request):
    return request.param
