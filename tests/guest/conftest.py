# SPDX-License-Identifier: GPL-2.0-or-later
import pytest

pytest.register_assert_rewrite("harness.guest.rig")

from harness.guest.displays import EACH  # noqa: E402
from harness.guest.rig import Rig  # noqa: E402


@pytest.fixture(scope="session")
def rig(tmp_path_factory):
    shared = Rig(tmp_path_factory.mktemp("rig"))
    yield shared
    shared.close()


@pytest.fixture(params=EACH, ids=lambda display: display.transport)
def display(request):
    return request.param
