# SPDX-License-Identifier: GPL-2.0-or-later
"""Moving pictures and knobs on the real module. The rig's virtual panel allows 50 mV over 2 s."""
import re

import numpy as np

from harness.guest import wire
from harness.guest.displays import SPI
from harness.panels.films import moving_spot


def gray_buffer(panel, picture):
    panel.files += 1
    panel.machine.put(f"/tmp/gray{panel.files}", np.asarray(picture, np.uint8).tobytes())
    return f"buffer R8 8 /tmp/gray{panel.files}"


def test_a_spot_that_moves_over_a_photograph(rig):
    with rig.panel(SPI) as panel:
        assert panel.turn("gray_levels", 16)
        buffers = [gray_buffer(panel, picture) for picture in moving_spot(320, 240)]
        with panel.client(*buffers, "show pause flip 175"):
            before = panel.counters()
            panel.proceed()
            after = panel.counters()
        frames, repeated, late = (after[name] - before[name]
                                  for name in ("frames", "repeated_frames", "late_frames"))
        assert frames >= 175 and repeated - late < frames / 10


def test_knobs_that_are_turned_fast_under_gray(rig, display):
    """Each turn cuts a gray period short."""
    with rig.panel(display) as panel:
        assert panel.turn("gray_levels", 4)
        with panel.client(gray_buffer(panel, np.full((panel.height, panel.width), 188)), "show"):
            panel.run(f"sleep 0.3; for n in 3 4 5 6 7 8 2 9 1 0 5 3; do "
                      f"echo $n >{panel.device}/fr_lines; sleep 0.04; done")
            assert len({tuple(frame.driven[0]) for frame in wire.frames(panel.watch())}) == 3


def test_a_flip_waits_while_a_frame_is_repeated(rig, display):
    """Black and white in turn would push every column the same way in every frame."""
    with rig.panel(display) as panel:
        assert panel.turn("fr_lines", 0)
        white = np.ones((panel.height, panel.width), bool)
        with panel.client(panel.buffer(white, "R1"), panel.buffer(~white, "R1"),
                          "show pause flip 20"):
            # The first flip may take the very next frame, and is seen only against one before it.
            first = len(panel.records)
            panel.watch(0.05)
            panel.proceed()
            panel.watch(0.05)
            frames = wire.frames(panel.records[first:])
    events = np.array(re.findall(r"flip (\d+) (\d+)", panel.output), int)
    changes = [n for n in range(1, len(frames)) if not np.array_equal(
        frames[n - 1].driven[:panel.height], frames[n].driven[:panel.height])]
    assert list(np.diff(events[:, 0])) == list(np.diff(changes))
    # A display port shows every picture in a pair of frames.
    assert set(np.diff(changes)) == ({2} if display.transport == "dpi" else {1, 2})
    for time_us, n in zip(events[:, 1], changes):
        assert frames[n - 1].times_ns[panel.height - 1] < 1000 * time_us < frames[n].times_ns[1]
