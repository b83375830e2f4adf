// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Makes up for the DC that late lines of a GPIO scan leave on STN glass.
 *
 * FR balances lines of equal length. One that is held up leaves a little DC,
 * and hold-ups that keep step with the frames add up, although each is too
 * short for either watchdog. So a line that has had too much of one
 * polarity gets the other until it is even again. That costs no time, and
 * leaves the RMS voltage, which makes the picture, as it is.
 */

#include "transport/gpio/late-lines.h"

/* Longer delays count as this long, since a watchdog may have blanked the glass by then. */
#define MAX_LATE_NS	(2 * NSEC_PER_MSEC)
/* Inverting a line upsets its grays a little, so jitter is left to cancel itself or to fade. */
#define FADE_FRAMES	128
/* usual_ns moves by at most this fraction of itself a line, so it tracks the median line time. */
#define USUAL_STEPS	256

void segcom_late_lines_end(struct segcom_late_lines *late, u32 planned_ns, u64 now_ns)
{
	s32 late_ns = min_t(s64, now_ns - late->since_ns - late->usual_ns, MAX_LATE_NS);
	s32 step_ns = late->usual_ns / USUAL_STEPS;

	late->surplus_ns[late->line] += late->sign * late_ns;
	late->growing_ns = max_t(u32, late->growing_ns, abs(late->surplus_ns[late->line]));
	if (late->usual_ns)
		late->usual_ns += clamp_t(s32, late_ns, -step_ns, step_ns);
	else
		late->usual_ns = planned_ns;
	late->sign = 0;
	late->since_ns = now_ns;
}

bool segcom_late_lines_begin(struct segcom_late_lines *late, u32 line, bool fr)
{
	s64 inversion_ns = 2LL * late->usual_ns;
	s32 *surplus_ns = &late->surplus_ns[line];
	s32 sign = fr ? 1 : -1;

	if (!line) {
		WRITE_ONCE(late->worst_ns, late->growing_ns);
		late->growing_ns = 0;
	}

	*surplus_ns -= *surplus_ns / FADE_FRAMES;
	if (sign * *surplus_ns > inversion_ns) {
		*surplus_ns -= sign * inversion_ns;
		sign = -sign;
	}
	late->line = line;
	late->sign = sign;

	return sign > 0;
}
