// SPDX-License-Identifier: GPL-2.0-or-later
/* What the two ways of scanning share: the plan, its rhythm and the counters. */

#include <linux/delay.h>
#include <linux/ktime.h>

#include <drm/drm_print.h>

#include "segcom.h"

/* Changes may come so far apart for ever, or two at once. */
#define CHANGE_NS	(250LL * NSEC_PER_MSEC)
#define CALM_NS		(2 * CHANGE_NS)

/* Long enough for a pair of frames to end, if the transport is alive. */
unsigned long segcom_scanout_timeout(const struct segcom_device *sdev)
{
	return nsecs_to_jiffies(3 * sdev->picture.canvas->plan.frame_ns) + 2;
}

/* So that a pin or a voltage changes with the glass in balance, as nearly as its bus allows. */
void segcom_scanout_await_pair(struct segcom_device *sdev)
{
	struct segcom_scanout *scanout = &sdev->scanout;
	u32 pairs = READ_ONCE(scanout->pairs);

	if (sdev->power.scanning && !test_bit(SEGCOM_STALLED, &sdev->guard.flags))
		wait_event_timeout(scanout->wait, READ_ONCE(scanout->pairs) != pairs,
				   segcom_scanout_timeout(sdev));
}

/* At the end of each frame; any context. */
void segcom_scanout_count(struct segcom_scanout *scanout, bool pair_ended)
{
	u64 now_ns = ktime_get_ns();
	u32 ns = min_t(u64, now_ns - scanout->last_ns, U32_MAX);

	if (scanout->last_ns)
		WRITE_ONCE(scanout->frame_ns, scanout->frame_ns - scanout->frame_ns / 8 + ns / 8);
	WRITE_ONCE(scanout->frames, scanout->frames + 1);
	WRITE_ONCE(scanout->pairs, scanout->pairs + pair_ended);
	scanout->last_ns = now_ns;
	wake_up(&scanout->wait);
}

/**
 * segcom_scanout_disturb() - count a change that cuts the period of gray and FR short
 * @sdev: the panel
 *
 * Each leaves a little DC, and many in quick succession would add up. While
 * they come so fast, every frame is shown twice, and then they leave none.
 */
void segcom_scanout_disturb(struct segcom_device *sdev)
{
	struct segcom_scanout *scanout = &sdev->scanout;
	s64 now_ns = ktime_get_mono_fast_ns();
	s64 left_ns = clamp(atomic64_read(&scanout->unrest_ns) - now_ns, 0LL, CALM_NS);

	lockdep_assert_held(&sdev->lock);
	if (sdev->power.scanning && !sdev->panel.tft && !sdev->panel.module_fr_lines)
		atomic64_set(&scanout->unrest_ns, now_ns + left_ns + CHANGE_NS);
}

/* Before the glass is blanked. Twice is no use against a module's own FR, so that waits instead. */
void segcom_scanout_pace(struct segcom_device *sdev)
{
	struct segcom_scanout *scanout = &sdev->scanout;
	s64 left_ns = scanout->next_cut_ns - ktime_get_ns();

	lockdep_assert_held(&sdev->lock);
	if (!sdev->panel.module_fr || !sdev->power.scanning || sdev->power.dispoff)
		return;
	if (left_ns > 0)
		fsleep(div_u64(left_ns, NSEC_PER_USEC));
	scanout->next_cut_ns = ktime_get_ns() + CHANGE_NS;
}

/* Before each frame; any context. */
void segcom_scanout_follow(const struct segcom_scanout *scanout, struct segcom_fr *fr)
{
	s64 left_ns = atomic64_read(&scanout->unrest_ns) - ktime_get_mono_fast_ns();
	struct segcom_rhythm rhythm = {
		.fr_lines = READ_ONCE(scanout->rhythm.fr_lines),
		.drifts = READ_ONCE(scanout->rhythm.drifts),
		.twice = READ_ONCE(scanout->rhythm.twice) || left_ns > CALM_NS,
	};

	segcom_fr_follow(fr, &rhythm);
}

void segcom_scanout_retune(struct segcom_device *sdev)
{
	if (sdev->scanner->retune)
		sdev->scanner->retune(sdev);
}

static struct segcom_rhythm choose(struct segcom_device *sdev, const struct segcom_plan *plan,
				   u32 levels)
{
	return segcom_balance_choose(&sdev->scanout.balance, &sdev->panel, plan, levels,
				     sdev->fr_lines);
}

static void set_rhythm(struct segcom_scanout *scanout, struct segcom_rhythm rhythm)
{
	WRITE_ONCE(scanout->rhythm.levels, rhythm.levels);
	WRITE_ONCE(scanout->rhythm.fr_lines, rhythm.fr_lines);
	WRITE_ONCE(scanout->rhythm.drifts, rhythm.drifts);
	WRITE_ONCE(scanout->rhythm.twice, rhythm.twice);
}

void segcom_scanout_set_fr_lines(struct segcom_device *sdev, u32 fr_lines)
{
	lockdep_assert_held(&sdev->lock);
	WRITE_ONCE(sdev->fr_lines, fr_lines);
	set_rhythm(&sdev->scanout, choose(sdev, &sdev->picture.canvas->plan, sdev->gray_levels));
	segcom_scanout_retune(sdev);
}

static int replan(struct segcom_device *sdev, u32 refresh_hz, u32 levels, struct segcom_error *err)
{
	struct segcom_transport *transport = sdev->transport;
	struct segcom_scanout *scanout = &sdev->scanout;
	struct segcom_canvas *canvas;
	struct segcom_rhythm rhythm;
	struct segcom_plan plan;
	int ret;

	ret = transport->ops->plan(transport, refresh_hz, &plan, err);
	if (ret)
		return ret;
	rhythm = choose(sdev, &plan, levels);
	canvas = segcom_canvas_new(sdev, &plan, rhythm.levels);
	if (!canvas) {
		segcom_refuse(err, "no memory for the frames of %u gray levels", levels);
		return -ENOMEM;
	}

	transport->ops->adopt(transport);
	set_rhythm(scanout, rhythm);
	segcom_fr_init(&scanout->fr, plan.raster.lines, &rhythm);
	segcom_picture_set_canvas(sdev, canvas, rhythm.levels);
	if (rhythm.levels < levels)
		dev_info_ratelimited(sdev->drm.dev,
				     "showing %u gray levels, since %u would leave too much DC at this refresh\n",
				     rhythm.levels, levels);
	WRITE_ONCE(sdev->gray_levels, levels);
	WRITE_ONCE(scanout->frame_ns, plan.frame_ns);
	WRITE_ONCE(sdev->refresh_hz, refresh_hz);
	WRITE_ONCE(sdev->refresh_mhz, segcom_plan_millihertz(&plan));

	return 0;
}

/**
 * segcom_scanout_configure() - change the refresh rate or the number of levels
 * @sdev: the panel
 * @refresh_hz: the aim
 * @levels: gray levels
 * @err: why not
 *
 * A running scan stops after a pair of frames, blanked, and starts again.
 *
 * Return: 0, or an error; the old settings then stay.
 */
int segcom_scanout_configure(struct segcom_device *sdev, u32 refresh_hz, u32 levels,
			     struct segcom_error *err)
{
	bool was_scanning = sdev->power.scanning;
	int ret, resumed = 0;

	lockdep_assert_held(&sdev->lock);

	segcom_scanout_pace(sdev);
	ret = segcom_power_pause(&sdev->power);
	if (ret)
		segcom_refuse(err, "cannot switch VLCD off");
	else
		ret = replan(sdev, refresh_hz, levels, err);

	if (was_scanning) {
		resumed = segcom_power_resume(&sdev->power);
		segcom_supply_review(sdev, resumed);
	}
	if (resumed && !ret) {
		segcom_refuse(err, "cannot start the scan again");
		return resumed;
	}

	return ret;
}
