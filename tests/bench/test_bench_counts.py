# SPDX-License-Identifier: GPL-2.0-or-later
"""What the driver costs, in counts that are the same on every machine."""
import subprocess

import pytest

from bench.counts import COMMITS, JOBS, LIMIT_S, QEMU, TENFOLD, a_pixel, cost, video_millions
from harness.paths import BUILD

WORDS = 320 * 240 * 5 // 4 // 32    # of pixels and flags: four pixels to a slot of five bits


@pytest.mark.parametrize("levels", [2, 4, 8, 16, 32, 64])
@pytest.mark.parametrize("machine", ["host", *QEMU])
def test_modulator_equals_the_plain_one(machine, levels):
    command = [*QEMU.get(machine, []), BUILD / f"bench/{machine}-equal", str(levels)]
    result = subprocess.run(command, capture_output=True, text=True, timeout=LIMIT_S)
    assert result.returncode == 0, result.stderr
    assert "1000 frames equal" in result.stdout
    assert machine != "arm" or "32 bits" in result.stdout


def test_gray_frame_is_under_250000_instructions():
    assert cost("frame").words_written >= WORDS
    assert WORDS < cost("frame").instructions < 250_000
    assert cost("frame").by_function["segcom_count_lines"] > 70 * WORDS


@pytest.mark.parametrize("machine", QEMU)
def test_neon_gives_the_same_bits(machine):
    assert "trials equal" in subprocess.check_output(
        [*QEMU[machine], BUILD / f"bench/{machine}-vectors"], text=True, timeout=LIMIT_S)


def test_a_commit_takes_20_instructions_a_pixel():
    assert 1 < a_pixel("neon") < a_pixel("screen") <= 20
    assert not any("neon_luma" in name for name in cost("screen").by_function)


@pytest.mark.parametrize("job", [job for job in COMMITS if job != "tft"])
def test_no_format_takes_40_instructions_a_pixel(job):
    assert 1 < a_pixel(job) < 40


def test_video_takes_150_million_instructions_a_second():
    assert 10 < video_millions() <= 150
    assert cost("video", (640, 480), machine="arm64").allocations == 0


def test_damage_that_is_overstated_costs_little_more_than_reading():
    assert cost("overstated").instructions < 1.25 * cost("read").instructions


@pytest.mark.parametrize("job", ["screen", "overstated"])
def test_ten_times_the_pixels_cost_eleven_times_at_most(job):
    small, large = cost(job), cost(job, TENFOLD)
    assert large.instructions <= 11 * small.instructions
    assert large.bytes_held <= 11 * small.bytes_held


def test_character_costs_the_same_on_a_tenfold_screen():
    small, large = cost("character"), cost("character", TENFOLD)
    assert large.instructions < 1.5 * small.instructions
    assert small.instructions < 30_000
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
