# SPDX-License-Identifier: GPL-2.0-or-later
import pytest


@pytest.fixture(params=["spi", "gpio", "pru", "dpi"])
def bus(request):
    return request.param
