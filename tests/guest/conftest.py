# SPDX-License-Identifier: GPL-2.0-or-later
import pytest

pytest.register_assert_rewrite("harness.guest.rig")

from harness.guest.displays import EACH, OTHER_CONTROLLERS  # noqa: E402
from harness.guest.rig import Rig  # noqa: E402


@pytest.fixture(scope="session")
def rig(tmp_path_factory):
    shared = Rig(tmp_path_factory.mktemp("rig"))
    yield shared
    shared.close()


@pytest.fixture(ids=lambda display: display.like or display.transport, params=[
    *EACH, *(pytest.param(each, marks=pytest.mark.slow) for each in OTHER_CONTROLLERS)])
def display(request):
    return request.param
