# SPDX-License-Identifier: GPL-2.0-or-later
"""The 128x160 TFT panel on the SPI bridge."""
from .tree import TFT_DATA_LINES, Display

TFT = Display("tft", "spi", '\n#include "panels/tft-128x160.dtsi"\n', data_lines=TFT_DATA_LINES,
              max_hz=32_000_000)
