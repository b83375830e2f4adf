# SPDX-License-Identifier: GPL-2.0-or-later
"""What the driver costs, in counts that are the same on every machine."""
import subprocess

import pytest

from bench.counts import JOBS, LIMIT_S, QEMU, TENFOLD, cost
from harness.paths import BUILD

WORDS = 320 * 240 * 5 // 4 // 32    # of pixels and flags: four pixels to a slot of five bits


@pytest.mark.parametrize("levels", [2, 4, 8, 16, 32, 64])
@pytest.mark.parametrize("machine", ["host", "arm"])
def test_modulator_equals_the_plain_one(machine, levels):
    command = [*(QEMU if machine == "arm" else []), BUILD / f"bench/{machine}-equal", str(levels)]
    result = subprocess.run(command, capture_output=True, text=True, timeout=LIMIT_S)
    assert result.returncode == 0, result.stderr
    assert "1000 frames equal" in result.stdout
    assert machine == "host" or "32 bits" in result.stdout


def test_gray_frame_is_under_250000_instructions():
    assert cost("frame").words_written >= WORDS
    assert WORDS < cost("frame").instructions < 250_000
    assert cost("frame").by_function["segcom_count_lines"] > 70 * WORDS


def test_whole_screen_converts_within_a_frame_at_250_mips():
    assert 320 * 240 < cost("screen").instructions < 250e6 / 70


def test_character_costs_the_same_on_a_tenfold_screen():
    small, large = cost("character"), cost("character", TENFOLD)
    assert large.instructions < 1.5 * small.instructions
    assert small.instructions < cost("screen").instructions / 100
    assert min(small.words_written, large.words_written) >= 2 * 16


def test_still_black_and_white_is_not_encoded():
    assert cost("still").words_written == 0
    assert cost("still-draw").instructions < 200


@pytest.mark.parametrize("job", JOBS)
def test_nothing_is_allocated_while_scanning(job):
    assert cost(job).allocations == 0


def test_panel_holds_under_a_megabyte():
    assert 320 * 240 < cost("frame").bytes_held < 1_000_000


def test_counting_blocks_agrees_with_single_stepping():
    assert cost("character").by_function == cost("character", single_step=True).by_function
