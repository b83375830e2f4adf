// SPDX-License-Identifier: GPL-2.0-or-later
/* The NEON loops, the scalar ones and the plain formulas give the same bits for random inputs. */

#include <err.h>
#include <stdlib.h>

#include "bench/rig.h"
#include "lib/cli.h"
#include "neon/neon.h"

#define WIDTH	300
#define TRIALS	3000
#define UNTOUCHED	0x5a

static struct rig dice;

static void fill(void *memory, size_t size)
{
	for (u8 *byte = memory; size--; byte++)
		*byte = rig_random(&dice, 8) ? rig_random(&dice, 256) : 255;
}

static u8 plain_level(const struct segcom_tone *tone, enum segcom_subpixels order,
		      const u32 *pixels, u32 column)
{
	u32 pixel = pixels[order == SEGCOM_MONO ? column : column / 3], colour = column % 3;

	if (order == SEGCOM_MONO)
		return tone->level[0][(77 * (pixel >> 16 & 255) + 150 * (pixel >> 8 & 255) +
				       29 * (pixel & 255) + 128) / 256];

	return tone->level[colour][pixel >> 8 * (order == SEGCOM_RGB ? 2 - colour : colour) & 255];
}

static void try_levels(struct segcom_shadow *shadow, struct segcom_glass *glass)
{
	struct segcom_span span = { rig_random(&dice, WIDTH / 2), WIDTH - rig_random(&dice, 150) };
	static struct segcom_tone tone;
	u8 levels[3 * WIDTH + 1];
	u32 each;

	glass->subpixels = rig_random(&dice, 3);
	each = segcom_pixel_columns(glass);
	fill(shadow->pixels, WIDTH * sizeof(u32));
	fill(tone.level, sizeof(tone.level));
	for (u32 i = rig_random(&dice, 4) ? 1 : 3; i < 3; i++)
		memcpy(tone.level[i], tone.level[0], SEGCOM_TONE_SIZE);
	segcom_tone_finish(&tone, false);

	memset(levels, UNTOUCHED, sizeof(levels));
	segcom_tone_row(&tone, levels, shadow, 0, span);
	for (u32 x = 0; x < sizeof(levels); x++)
		if (levels[x] != (x < span.from * each || x >= span.to * each ? UNTOUCHED :
				  plain_level(&tone, glass->subpixels, shadow->pixels, x)))
			errx(1, "column %u of order %u is wrong", x, glass->subpixels);
}

static u32 try_samples(void)
{
	u32 first = rig_random(&dice, 8), high = rig_random(&dice, 256), samples[2 * WIDTH] = {};
	u16 data[WIDTH];
	u32 done;

	fill(data, sizeof(data));
	done = segcom_neon_double(samples, data + first, rig_random(&dice, WIDTH - 8), high);
	for (u32 i = 0; i < ARRAY_SIZE(samples); i++)
		if (samples[i] != (i >= 2 * done ? 0 :
				   data[first + i / 2] | (i % 2 ? 0 : high << 16)))
			errx(1, "sample %u is wrong", i);

	return done;
}

int main(void)
{
	struct segcom_glass glass = { .columns = WIDTH, .rows = 1 };
	struct segcom_shadow *shadow = segcom_zalloc(1, segcom_shadow_size(&glass));
	u32 samples = 0;
	u8 levels[WIDTH];

	segcom_shadow_init(shadow, &glass);
	for (u32 trial = 0; trial < TRIALS; trial++) {
		segcom_neon_allowed = trial % 2;
		try_levels(shadow, &glass);
		samples += try_samples();
	}
	if (!samples || !segcom_neon_levels(levels, shadow->pixels, WIDTH, SEGCOM_MONO, levels))
		errx(1, "NEON was not used");
	printf("%d trials equal\n", TRIALS);

	return 0;
}
