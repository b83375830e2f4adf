// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * FR balances lines of equal length. One that is held up leaves a little DC,
 * and hold-ups that keep step with the frames add up, although each is too
 * short for the guard or the watchdog. So a line that has had too much of one
 * polarity gets the other until it is even again. That costs no time, and
 * leaves the RMS voltage, which makes the picture, as it is.
 */

#include "bitbang-ledger.h"

/* From here on the watchdog or the guard may have blanked the glass: no more is certain. */
#define MAX_LATE_NS	(2 * NSEC_PER_MSEC)
/* Inverting a line upsets its grays a little, so jitter is left to cancel itself or to fade. */
#define FADE_FRAMES	128
/* The usual line time moves by at most this part of itself a line, which makes it a median. */
#define USUAL_STEPS	256

void segcom_ledger_close(struct segcom_ledger *ledger, u32 planned_ns, u64 now_ns)
{
	s32 late_ns = min_t(s64, now_ns - ledger->since_ns - ledger->usual_ns, MAX_LATE_NS);
	s32 step_ns = ledger->usual_ns / USUAL_STEPS;

	ledger->surplus_ns[ledger->line] += ledger->sign * late_ns;
	if (ledger->usual_ns)
		ledger->usual_ns += clamp_t(s32, late_ns, -step_ns, step_ns);
	else
		ledger->usual_ns = planned_ns;
	ledger->sign = 0;
	ledger->since_ns = now_ns;
}

bool segcom_ledger_open(struct segcom_ledger *ledger, u32 line, bool fr)
{
	s64 inversion_ns = 2LL * ledger->usual_ns;
	s32 *surplus_ns = &ledger->surplus_ns[line];
	s32 sign = fr ? 1 : -1;

	*surplus_ns -= *surplus_ns / FADE_FRAMES;
	if (sign * *surplus_ns > inversion_ns) {
		*surplus_ns -= sign * inversion_ns;
		sign = -sign;
	}
	ledger->line = line;
	ledger->sign = sign;

	return sign > 0;
}
