# SPDX-License-Identifier: GPL-2.0-or-later
"""Moving pictures, as a gray picture for each frame."""
import numpy as np


def moving_spot(width, height):
    """Seven frames of soft shapes, over which a spot moves 30 times a second at 70 Hz."""
    y, x = np.mgrid[:height, :width]
    photograph = 150 + 60 * np.sin(x / 43) + 35 * np.sin(y / 71 + x / 57)
    return [np.where((abs(x - 20 - 9 * place) < 4) & (abs(y - height // 2) < 4), 0, photograph)
            for place in (0, 0, 1, 1, 2, 2, 2)]
