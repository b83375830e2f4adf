// SPDX-License-Identifier: GPL-2.0-or-later

#include <stdlib.h>

#include "lib/cli.h"
#include "sim/virtual/violations.h"

void segcom_violations_init(struct segcom_violations *log, u32 chips)
{
	memset(log, 0, sizeof(*log));
	log->list = segcom_zalloc((size_t)chips * SEGCOM_RULES, sizeof(*log->list));
}

void segcom_violations_free(struct segcom_violations *log)
{
	free(log->list);
}

struct segcom_violation *segcom_violations_add(struct segcom_violations *log, u32 chip,
					       unsigned int rule, s64 time_ps, const char *symbol,
					       const char *fmt, ...)
{
	struct segcom_violation *violation;

	if (!log->entry[chip][rule]) {
		va_list args;

		violation = &log->list[log->kinds++];
		log->entry[chip][rule] = log->kinds;
		violation->chip = chip;
		violation->time_ps = time_ps;
		violation->symbol = symbol;
		va_start(args, fmt);
		vsnprintf(violation->text, sizeof(violation->text), fmt, args);
		va_end(args);
	}
	violation = &log->list[log->entry[chip][rule] - 1];
	violation->count++;

	return violation;
}

static void print_node(const char *kind, const struct segcom_chain *chains, u32 count, u32 chip,
		       FILE *file)
{
	for (u32 n = 0; n < count; n++)
		if (chip >= chains[n].first && chip < chains[n].first + chains[n].chips)
			fprintf(file, "%s-%u/chip@%x", kind, chains[n].number,
				chip - chains[n].first);
}

void segcom_violations_print(const struct segcom_violations *log,
			     const struct segcom_panel *panel, FILE *file)
{
	static const char *const names[SEGCOM_MODELS] = {
		[SEGCOM_S6B0796] = "S6B0796",
		[SEGCOM_ST8016S] = "ST8016S",
		[SEGCOM_SED1640] = "SED1640",
		[SEGCOM_KS0786] = "KS0786",
		[SEGCOM_GENERIC_SEGMENT] = "generic segment",
		[SEGCOM_GENERIC_COMMON] = "generic common",
		[SEGCOM_LH168R] = "LH168R",
		[SEGCOM_GENERIC_GATE] = "generic gate",
	};

	for (u32 i = 0; i < log->kinds; i++) {
		const struct segcom_violation *v = &log->list[i];

		fprintf(file, "%lld.%09lld s: ", v->time_ps / SEGCOM_PS_PER_SEC,
			v->time_ps % SEGCOM_PS_PER_SEC / 1000);
		print_node("segments", panel->wiring.segments, panel->wiring.segment_chains,
			   v->chip, file);
		print_node("commons", panel->wiring.commons, panel->wiring.common_chains, v->chip,
			   file);
		fprintf(file, " (%s): %s: %s", names[panel->wiring.chip[v->chip].model], v->symbol,
			v->text);
		if (v->count > 1)
			fprintf(file, " (%llu times)", v->count);
		fputc('\n', file);
	}
}
