/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What may be on STN glass without being in the count of charge, for as long as that remembers. */
#ifndef SEGCOM_DOUBTS_H
#define SEGCOM_DOUBTS_H

#include "scan/offer.h"
#include "stn/charge.h"

/**
 * struct segcom_doubt - what some time has brought
 * @late: the charge of late lines
 * @vlcd: what changes of VLCD may have added
 * @slower: the most by which a frame was longer than planned, in 256ths of that
 * @change: the most by which one differed from the one before, likewise
 */
struct segcom_doubt {
	s32 late, vlcd, slower, change;
};

struct segcom_doubts {
	struct segcom_doubt seconds[3];		/* this one and the two before */
	struct segcom_doubt all;
};

void segcom_doubts_age(struct segcom_doubts *doubts, u32 seconds);
/* Also brings @doubts->all up to date. */
void segcom_doubts_note(struct segcom_doubts *doubts, const struct segcom_unknowns *unknowns,
			const struct segcom_charge *charge, u64 frame_ns);

static inline s32 segcom_in_256ths(s64 ns, u64 frame_ns)
{
	return ns ? clamp_t(s64, div_s64(256 * ns, frame_ns), -1024, 1024) : 0;
}

#endif
