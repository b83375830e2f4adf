// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The timing of a scan on GPIOs, for either kind of glass.
 *
 * Every line gets the time that the worst one needs, and LP comes on a
 * deadline, so line times do not depend on the picture.
 *
 * The kernel has no delay below a microsecond on ARM, which is several XCK
 * periods. A short time is made by repeating a write instead: that also holds
 * when a bus queues the writes, which a delay in the CPU would not. The count
 * is for the pace at which such a queue can empty.
 */

#include "transport/gpio/bitbang.h"

const struct segcom_bitbang_format *segcom_bitbang_format(const struct segcom_glass *glass)
{
	static const struct segcom_bitbang_format *const formats[SEGCOM_GLASS_KINDS] = {
		[SEGCOM_GLASS_STN] = &segcom_bitbang_stn,
		[SEGCOM_GLASS_TFT] = &segcom_bitbang_tft,
	};

	return formats[glass->kind];
}

/* How many writes last at least @ns. */
u32 segcom_bitbang_writes(const struct segcom_bitbang *bb, u32 ns)
{
	return max_t(u64, div_u64((u64)ns * SEGCOM_BITBANG_PS_PER_NS + bb->times.fastest_ps - 1,
				  bb->times.fastest_ps), 1);
}

/* The time of a clock at which so many pins of the bus change. */
u64 segcom_bitbang_clock_ps(const struct segcom_bitbang *bb, u32 toggles)
{
	u64 repeats_ps = (u64)(bb->high + bb->low - 2) * bb->times.typical_ps;

	return repeats_ps + (bb->host->banks.count ? bb->times.clock_ps :
						     (u64)(toggles + 2) * bb->times.typical_ps);
}

/* Sets the time of a line whose worst case is so much work. */
void segcom_bitbang_set_rate(struct segcom_bitbang *bb, u32 refresh_hz, u32 least_ns, u64 work_ps)
{
	u32 lines = bb->plan.raster.lines;
	u64 line_ns = div_u64(work_ps, SEGCOM_BITBANG_PS_PER_NS) + bb->times.wake_ns;

	line_ns = div_u64(line_ns * 100, bb->times.share);
	line_ns = max_t(u64, line_ns, max_t(u32, NSEC_PER_SEC / refresh_hz / lines, least_ns));
	bb->plan.xck_ns = div_u64(segcom_bitbang_clock_ps(bb, 0), SEGCOM_BITBANG_PS_PER_NS);
	bb->plan.line_ns = min_t(u64, line_ns, U32_MAX);
	bb->plan.frame_ns = line_ns * lines;
}

void segcom_bitbang_repeat(struct segcom_bitbang_host *host, u32 pin, bool level, u32 times)
{
	if (host->banks.count)
		segcom_gpio_banks_repeat(&host->banks, pin, level, times);
	else
		while (times--)
			host->write(host, pin, level);
}

void segcom_bitbang_put(struct segcom_bitbang *bb, u64 levels)
{
	struct segcom_bitbang_host *host = bb->host;

	if (host->banks.count)
		segcom_gpio_banks_put(&host->banks, levels);
	else
		for (u64 left = bb->bus ^ levels; left; left &= left - 1)
			host->write(host, __ffs64(left), levels & left & -left);
	bb->bus = levels;
}

/* The scan's own loop is no slower than these calls. */
void segcom_bitbang_try_clocks(struct segcom_bitbang_host *host, u32 pin, u32 clocks)
{
	while (clocks--) {
		segcom_gpio_banks_put(&host->banks, 0);
		segcom_bitbang_repeat(host, pin, true, 1);
		segcom_bitbang_repeat(host, pin, false, 1);
	}
}

/* Catching up after a late line would make the following ones short. */
void segcom_bitbang_next_line(struct segcom_bitbang *bb, u64 now_ns)
{
	if (!bb->due_ns || now_ns > bb->due_ns + bb->plan.line_ns / 4) {
		bb->late_lines += !!bb->due_ns;
		bb->due_ns = now_ns;
	}
	bb->due_ns += bb->plan.line_ns;
	bb->lines++;
}

int segcom_bitbang_plan(struct segcom_bitbang *bb, const struct segcom_panel *panel,
			u32 refresh_hz, struct segcom_bitbang_host *host,
			const struct segcom_bitbang_times *times, struct segcom_error *err)
{
	*bb = (struct segcom_bitbang){
		.format = segcom_bitbang_format(&panel->glass),
		.host = host,
		.times = *times,
	};

	return bb->format->plan(bb, panel, refresh_hz, err);
}

void segcom_bitbang_frame(struct segcom_bitbang *bb, struct segcom_frame *frame,
			  const struct segcom_control *control)
{
	bb->format->frame(bb, frame, control);
}

void segcom_bitbang_park(struct segcom_bitbang *bb)
{
	if (bb->due_ns)
		bb->format->park(bb);
	bb->due_ns = 0;
}
