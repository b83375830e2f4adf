// SPDX-License-Identifier: GPL-2.0-or-later
/* equal LEVELS: the driver against the plain modulator, under random damage and skipped frames. */

#include <err.h>
#include <stdlib.h>

#include "bench/rig.h"
#include "panel/describe.h"

/* No multiple of a word or a slot. */
#define COLUMNS	77
#define ROWS	29
#define DRAWS	1000

static void damage(struct rig *rig)
{
	struct segcom_rect rect = rig->screen;

	if (rig_random(rig, 4)) {
		rect.x1 = rig_random(rig, COLUMNS);
		rect.y1 = rig_random(rig, ROWS);
		rect.x2 -= rig_random(rig, COLUMNS - rect.x1);
		rect.y2 -= rig_random(rig, ROWS - rect.y1);
	}
	rig_paint(rig, &rect, rig_random(rig, 2) ? RIG_MIXED : RIG_BLACK_WHITE);
	rig_commit(rig, &rect);
}

int main(int argc, char **argv)
{
	u32 levels = argc == 2 ? atoi(argv[1]) : 0, frames = 0, draws;
	struct segcom_control control = { .marker = true, .lit = true };
	struct segcom_error err;
	struct segcom_fr fr;
	struct rig *rig;

	segcom_neon_allowed = true;
	if (segcom_gray_levels_check(levels, &err))
		errx(2, "usage: equal LEVELS");
	rig = rig_new(COLUMNS, ROWS, levels, &(struct rig_options){});
	segcom_fr_init(&fr, rig->wire.plan.raster.lines, &rig->driver.sequencer.modulation);
	rig_paint(rig, &rig->screen, RIG_MIXED);
	rig_commit(rig, &rig->screen);

	for (draws = 0; draws < DRAWS; draws++) {
		u32 steps = rig_random(rig, 4) ? 1 : rig_random(rig, 2 * levels);
		u32 buffer = rig_random(rig, SEGCOM_RENDER_BUFFERS);
		struct segcom_sim_driver *driver = &rig->driver;
		struct segcom_frame *frame = &driver->frames[buffer];

		while (!rig_random(rig, 4))
			damage(rig);
		segcom_stn_draw(driver->renderer, steps, frame, buffer);
		fr.phase = draws % fr.cycle;
		segcom_fr_levels(&fr, draws % 2, control.fr);
		segcom_wire_write_control(&rig->wire, frame, &control);
		frames += steps;
		rig_plain_seek(rig, frames);
		rig_compare(rig, frame);
	}
	printf("%u frames equal in words of %d bits\n", draws, BITS_PER_LONG);

	return 0;
}
