// SPDX-License-Identifier: GPL-2.0-or-later
/* Most panels take four or eight neighbouring columns on a clock, which then move as one word. */

#include "picture/placer.h"

/* A shorter run costs more than placing its columns one by one. */
#define LEAST_RUN	16

size_t segcom_placer_size(u32 columns)
{
	return columns * sizeof(u32) + columns / LEAST_RUN * sizeof(struct segcom_placer_run);
}

void segcom_placer_init(struct segcom_placer *placer, void *memory, u32 columns)
{
	placer->place = memory;
	placer->run = (struct segcom_placer_run *)(placer->place + columns);
}

/* The longest run of this @width from @column on, which may be empty. */
static struct segcom_placer_run run_at(const u32 *place, u32 column, u32 columns, u32 width)
{
	struct segcom_placer_run run = {
		column, column, width, place[column + 1] < place[column],
		place[column + width] - place[column]
	};

	for (u32 first = place[column]; run.end + width <= columns; first += run.step) {
		for (u32 i = 0; i < width; i++)
			if (place[run.end + i] != (run.reversed ? first - i : first + i))
				return run;
		run.end += width;
	}

	return run;
}

void segcom_placer_find_runs(struct segcom_placer *placer, u32 columns)
{
	for (u32 column = 0; column + LEAST_RUN <= columns;) {
		struct segcom_placer_run run = run_at(placer->place, column, columns, 8);

		if (run.end - column < LEAST_RUN)
			run = run_at(placer->place, column, columns, 4);
		if (run.end - column < LEAST_RUN) {
			column++;
			continue;
		}
		placer->run[placer->runs++] = run;
		column = run.end;
	}
}

static __always_inline void include(struct segcom_placed *placed, u32 place)
{
	placed->least = min(placed->least, place);
	placed->most = max(placed->most, place);
}

static void put_columns(const u32 *place, u8 *line, const u8 *row, u32 from, u32 to,
			struct segcom_placed *placed)
{
	struct segcom_placed range = *placed;

	for (; from < to; from++) {
		include(&range, place[from]);
		line[place[from]] = row[from];
	}
	*placed = range;
}

static __always_inline void move_groups(u8 *to, const u8 *from, const u8 *end, s32 step,
					const u32 width, const bool reversed)
{
#pragma GCC unroll 8
	for (; from != end; from += width, to += step) {
		u64 wide;
		u32 narrow;

		if (width == sizeof(wide)) {
			memcpy(&wide, from, width);
			wide = reversed ? __builtin_bswap64(wide) : wide;
			memcpy(to, &wide, width);
		} else {
			memcpy(&narrow, from, width);
			narrow = reversed ? __builtin_bswap32(narrow) : narrow;
			memcpy(to, &narrow, width);
		}
	}
}

static void put_groups(const u32 *place, const struct segcom_placer_run *run, u8 *line,
		       const u8 *row, u32 from, u32 to, struct segcom_placed *placed)
{
	u8 *first = line + place[run->reversed ? from + run->width - 1 : from];

	if (run->width == 8 && run->reversed)
		move_groups(first, row + from, row + to, run->step, 8, true);
	else if (run->width == 8)
		move_groups(first, row + from, row + to, run->step, 8, false);
	else if (run->reversed)
		move_groups(first, row + from, row + to, run->step, 4, true);
	else
		move_groups(first, row + from, row + to, run->step, 4, false);

	include(placed, place[from]);
	include(placed, place[from + run->width - 1]);
	include(placed, place[to - run->width]);
	include(placed, place[to - 1]);
}

struct segcom_placed segcom_placer_put(const struct segcom_placer *placer, u8 *line, const u8 *row,
				       u32 from, u32 to)
{
	const struct segcom_placer_run *run = placer->run, *last = run + placer->runs;
	struct segcom_placed placed = { U32_MAX, 0 };

	for (; run < last && run->column < to; run++) {
		const u32 odd = run->width - 1;
		u32 start = max_t(u32, from, run->column), end = min_t(u32, to, run->end);

		start += (run->column - start) & odd;
		end -= (end - run->column) & odd;
		if (start >= end)
			continue;
		put_columns(placer->place, line, row, from, start, &placed);
		put_groups(placer->place, run, line, row, start, end, &placed);
		from = end;
	}
	put_columns(placer->place, line, row, from, to, &placed);

	return placed;
}
