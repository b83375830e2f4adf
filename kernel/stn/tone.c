// SPDX-License-Identifier: GPL-2.0-or-later
/* Finds for each sRGB value the gray level that looks like it on STN glass. */

#include "stn/stn.h"

#define FULL		SEGCOM_TONE_FULL
#define CODE		SEGCOM_TONE_STEP
#define SPANS		64

/* Light for sRGB values of 0, 1/64, ... 1. */
static const u16 srgb_light[SPANS + 1] = {
	0, 79, 159, 240, 338, 456, 595, 756, 940, 1148, 1381,
	1639, 1923, 2234, 2572, 2939, 3334, 3759, 4214, 4699, 5215, 5763,
	6344, 6957, 7603, 8283, 8997, 9746, 10530, 11350, 12206, 13098, 14027,
	14994, 15998, 17041, 18122, 19242, 20401, 21600, 22840, 24119, 25440, 26802,
	28206, 29651, 31139, 32670, 34243, 35860, 37521, 39226, 40975, 42768, 44607,
	46491, 48420, 50396, 52417, 54486, 56601, 58763, 60972, 63230, 65535,
};

/*
 * How far STN glass has switched when it is 0, 1/64, ... all of the way from Voff
 * to Von, from none to all. It is a logistic curve, 10 % at Voff and 90 % at
 * 0.76 of the way, which is how steep glass is chosen for its duty. No
 * measured curve is known; GAMMA_LUT corrects real glass.
 */
static const u16 glass_effect[SPANS + 1] = {
	0, 633, 1312, 2040, 2818, 3650, 4535, 5477, 6476, 7533, 8649,
	9824, 11057, 12348, 13696, 15097, 16549, 18049, 19593, 21177, 22794, 24440,
	26108, 27792, 29485, 31180, 32870, 34549, 36210, 37846, 39452, 41022, 42550,
	44034, 45468, 46850, 48177, 49448, 50660, 51814, 52909, 53945, 54923, 55844,
	56710, 57522, 58282, 58992, 59654, 60271, 60845, 61377, 61871, 62328, 62751,
	63142, 63503, 63836, 64143, 64426, 64687, 64926, 65147, 65349, 65535,
};

static u32 curve(const u16 *table, u32 x)
{
	u32 span = min_t(u32, x * SPANS / FULL, SPANS - 1);

	return table[span] + (table[span + 1] - table[span]) * (x * SPANS - span * FULL) / FULL;
}

static u32 curve_inverse(const u16 *table, u32 y)
{
	u32 span = 0;

	while (span < SPANS - 1 && table[span + 1] <= y)
		span++;

	return (span * FULL + (y - table[span]) * FULL / (table[span + 1] - table[span])) / SPANS;
}

/* The levels from darkest to brightest. */
struct shades {
	u32 top;
	u16 light[BIT(SEGCOM_MAX_GRAY_BITS)];
	u16 from[BIT(SEGCOM_MAX_GRAY_BITS)];	/* the lowest sRGB value that is nearest to it */
};

/* Von/Voff - 1 is 2 (b - 1) over this, very nearly, at 1/@b bias and with @lines in a frame. */
static u32 contrast_divisor(u32 b, u32 lines)
{
	return (b - 2) * (b - 2) + lines - 1 + b - 1;
}

/*
 * The glass follows the RMS voltage, and frames mix in its square. That lifts a share s
 * by s (1 - s) (Von/Voff - 1) / 2, very nearly. A frame of more @lines than the glass is
 * made for lowers Von/Voff, and so uses only the lower part of its curve.
 */
static u32 effect(const struct segcom_panel *panel, u32 lines, u32 level, u32 top)
{
	u32 b = panel->glass.bias, divisor = contrast_divisor(b, lines);
	u32 reach = FULL * contrast_divisor(b, panel->wiring.scan_lines) / divisor;
	u32 share = level * FULL / top;

	share += share * (FULL - share) / FULL * (b - 1) / (divisor + b - 1);

	return curve(glass_effect, share * reach / FULL) * FULL / curve(glass_effect, reach);
}

static void shades_init(struct shades *shades, const struct segcom_panel *panel, u32 lines,
			u32 levels)
{
	u32 top = levels - 1, limit = FULL - CODE / 2;

	shades->top = top;
	for (u32 i = 0; i <= top; i++)
		shades->light[i] = panel->glass.negative ? effect(panel, lines, i, top) :
				   FULL - effect(panel, lines, top - i, top);

	/*
	 * Nearest to the eye, not in light, or two levels would lose a console's
	 * gray text. Near white they crowd; each still gets a value of its own.
	 */
	for (u32 i = top; i; i--) {
		u32 middle = (curve_inverse(srgb_light, shades->light[i - 1]) +
			      curve_inverse(srgb_light, shades->light[i]) + 1) / 2;

		shades->from[i] = min(middle, limit);
		limit = shades->from[i] - CODE;
	}
	shades->from[0] = 0;
}

/* In 1/256 of a level. */
static u32 shades_find(const struct shades *shades, u32 value, bool dither)
{
	u32 i = shades->top, light = curve(srgb_light, value);

	if (!dither) {
		while (shades->from[i] > value)
			i--;
		return i << 8;
	}

	/* The eye averages a pattern in light. */
	for (i--; shades->light[i] > light; i--)
		;

	return (i << 8) + DIV_ROUND_CLOSEST((light - shades->light[i]) << 8,
					    (u32)(shades->light[i + 1] - shades->light[i]));
}

void segcom_stn_build_tone(struct segcom_tone *tone, const struct segcom_panel *panel,
			   const struct segcom_tone_params *params)
{
	const struct segcom_glass *glass = &panel->glass;
	struct shades shades;

	shades_init(&shades, panel, max(params->lines, panel->wiring.scan_lines), params->levels);

	for (u32 column = 0; column < ARRAY_SIZE(tone->level); column++) {
		for (u32 value = 0; value < SEGCOM_TONE_SIZE; value++) {
			u32 wanted = segcom_tone_wanted(params, glass->subpixels, column, value);
			u32 shade = shades_find(&shades, wanted, params->dither);

			if (!glass->negative)
				shade = (shades.top << 8) - shade;
			tone->level[column][value] = shade >> 8;
			tone->fraction[column][value] = shade & 0xff;
		}
	}
	segcom_tone_finish(tone, params->dither);
}
