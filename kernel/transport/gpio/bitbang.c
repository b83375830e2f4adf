// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The timing of a scan on GPIOs, for either kind of glass.
 *
 * Every line gets the time that the worst one needs, and LP comes on a
 * deadline, so line times do not depend on the picture.
 *
 * The kernel has no delay below a microsecond on ARM, which is several XCK
 * periods. A short time is made by repeating a write instead: that also holds
 * when a bus queues the writes, which a delay in the CPU would not.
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
u32 segcom_bitbang_writes(const struct segcom_bitbang_host *host, u32 ns)
{
	return max(DIV_ROUND_UP(ns, host->fastest_ns), 1U);
}

/* Sets the time of a line whose worst case takes so many @writes. */
void segcom_bitbang_set_rate(struct segcom_bitbang *bb, u32 refresh_hz, u32 least_ns, u64 writes)
{
	const struct segcom_bitbang_host *host = bb->host;
	u32 lines = bb->plan.raster.lines;
	u64 line_ns = div_u64((writes * host->typical_ns + host->wake_ns) * 100, host->share);

	line_ns = max_t(u64, line_ns, max_t(u32, NSEC_PER_SEC / refresh_hz / lines, least_ns));
	bb->plan.xck_ns = (bb->high + bb->low) * host->typical_ns;
	bb->plan.line_ns = min_t(u64, line_ns, U32_MAX);
	bb->plan.frame_ns = line_ns * lines;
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
			u32 refresh_hz, struct segcom_bitbang_host *host, struct segcom_error *err)
{
	*bb = (struct segcom_bitbang){
		.format = segcom_bitbang_format(&panel->glass),
		.host = host,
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
