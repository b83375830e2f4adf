// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Renders the shadow buffer into the data bytes of a frame for TFT glass, a line at a
 * time. Also makes its tone table, and the control lines of a ring's frames.
 */

#include "panel/layout.h"
#include "picture/placer.h"
#include "tft/frame.h"
#include "tft/tft.h"

#define PORTS		6
#define PIXEL_MASK	0xffffff
#define ALL_BUFFERS	(BIT(SEGCOM_RENDER_BUFFERS) - 1)
/* The code that leaves the least voltage on the glass. */
#define WEAKEST_CODE	255

/**
 * struct segcom_tft_renderer - a picture as the LH168R's codes; its arrays follow it in memory
 * @glass: the glass
 * @inputs: how the chips take their data
 * @raster: the transport's
 * @clocks: that carry data, in a line
 * @line: for each row, the line that charges it
 * @columns: for each column, its place in a line of @codes
 * @codes: for each line and clock, the six ports
 * @stale: for each line, a bit for each buffer that does not have it yet
 * @row_codes: room for a row
 * @slots: room for a line
 */
struct segcom_tft_renderer {
	const struct segcom_glass *glass;
	struct segcom_tft_inputs inputs;
	struct segcom_raster raster;
	u32 clocks;
	u32 *line;
	struct segcom_placer columns;
	u8 *codes, *stale, *row_codes, *slots;
};

/* The references make the curve, so codes are linear in sRGB. Code 0 is the strongest drive. */
void segcom_tft_build_tone(struct segcom_tone *tone, const struct segcom_panel *panel,
			   const struct segcom_tone_params *params)
{
	const struct segcom_glass *glass = &panel->glass;

	for (u32 column = 0; column < ARRAY_SIZE(tone->level); column++) {
		for (u32 value = 0; value < SEGCOM_TONE_SIZE; value++) {
			u32 wanted = segcom_tone_wanted(params, glass->subpixels, column, value);
			u32 code = DIV_ROUND_CLOSEST(glass->negative ? SEGCOM_TONE_FULL - wanted :
								       wanted, SEGCOM_TONE_STEP);

			tone->level[column][value] = params->blank ? WEAKEST_CODE : code;
		}
	}
	segcom_tone_finish(tone, false);
}

size_t segcom_tft_renderer_size(const struct segcom_panel *panel,
				const struct segcom_raster *raster, u32 levels)
{
	return sizeof(struct segcom_tft_renderer) + panel->glass.rows * sizeof(u32) +
	       segcom_placer_size(panel->glass.columns) +
	       panel->wiring.scan_lines * panel->wiring.clocks * PORTS + raster->lines +
	       panel->glass.columns + raster->pitch / 8;
}

static int place_row(void *context, const struct segcom_output_place *place)
{
	struct segcom_tft_renderer *r = context;

	r->line[place->pixel] = place->when;

	return 0;
}

static int place_column(void *context, const struct segcom_output_place *place)
{
	struct segcom_tft_renderer *r = context;
	u32 port = place->nth;

	/* From ZO128 down, with the ports staying on their outputs. */
	if (place->reverse)
		port = (PORTS - 1 - place->nth + (r->inputs.swap_ports ? 3 : 0)) % PORTS;
	r->columns.place[place->pixel] = place->when * PORTS + port;

	return 0;
}

void segcom_tft_renderer_init(void *renderer, const struct segcom_panel *panel,
			      const struct segcom_raster *raster, u32 levels,
			      const unsigned long *template)
{
	const struct segcom_wiring *wiring = &panel->wiring;
	u32 code_bytes = wiring->scan_lines * wiring->clocks * PORTS;
	struct segcom_tft_renderer *r = renderer;

	r->glass = &panel->glass;
	r->inputs = panel->tft;
	r->raster = *raster;
	r->clocks = wiring->clocks;
	r->line = (u32 *)(r + 1);
	segcom_placer_init(&r->columns, r->line + panel->glass.rows, panel->glass.columns);
	r->codes = (u8 *)r->columns.place + segcom_placer_size(panel->glass.columns);
	r->stale = r->codes + code_bytes;
	r->row_codes = r->stale + raster->lines;
	r->slots = r->row_codes + panel->glass.columns;

	segcom_layout_rows(wiring, place_row, r);
	segcom_layout_columns(wiring, 0, place_column, r);
	segcom_placer_find_runs(&r->columns, panel->glass.columns);
	memset(r->codes, WEAKEST_CODE, code_bytes);
	memset(r->stale, ALL_BUFFERS, raster->lines);
}

bool segcom_tft_update(void *renderer, struct segcom_shadow *shadow, const struct segcom_tone *tone)
{
	struct segcom_tft_renderer *r = renderer;
	const u32 per_pixel = segcom_pixel_columns(r->glass);
	struct segcom_span span;
	bool changed = false;
	u32 y;

	while (segcom_shadow_take(shadow, &y, &span)) {
		segcom_tone_row(tone, r->row_codes, shadow, y, span);
		segcom_placer_put(&r->columns, r->codes + r->line[y] * r->clocks * PORTS,
				  r->row_codes, span.from * per_pixel, span.to * per_pixel);
		r->stale[r->line[y]] = ALL_BUFFERS;
		changed = true;
		segcom_yield();
	}

	return changed;
}

static __always_inline void put_port(u8 *bytes, u32 slot, u32 swizzle, u32 port, u32 value,
				     bool pol)
{
	u8 *control = &bytes[(slot + SEGCOM_SLOT_CONTROL) ^ swizzle];

#pragma GCC unroll 3
	for (u32 i = 0; i < 3; i++)
		bytes[(slot + 3 * port + i) ^ swizzle] = value >> 8 * i;
	*control = (*control & ~BIT(SEGCOM_SLOT_POLA + port)) | pol << (SEGCOM_SLOT_POLA + port);
}

/* Of 24 bits. ARM has no instruction that counts them, and hweight32() is a call. */
static __always_inline bool more_than_half(u32 bits)
{
	bits -= bits >> 1 & 0x555555;
	bits = (bits & 0x333333) + (bits >> 2 & 0x333333);

	return ((bits + (bits >> 4)) & 0x0f0f0f) * 0x01010100 >> 24 > 12;
}

/* A pixel goes inverted if that moves fewer lines, so no clock moves more than half of them. */
static void draw_line(const struct segcom_tft_renderer *r, u8 *bytes, u32 start, u32 line)
{
	const struct segcom_raster *raster = &r->raster;
	const u32 swizzle = raster->swizzle / 8, clocks = r->clocks;
	const bool has_pol = r->inputs.has_pol;

	for (u32 port = 0; port < 2; port++) {
		const u8 *codes = r->codes + line * r->clocks * PORTS + 3 * port;
		u32 slot = start + raster->first / 8, bus = 0;

		for (u32 clock = 0; clock < clocks; clock++) {
			u32 pixel = codes[0] | codes[1] << 8 | codes[2] << 16;
			bool pol = has_pol && more_than_half(pixel ^ bus);

			bus = pol ? pixel ^ PIXEL_MASK : pixel;
			put_port(bytes, slot, swizzle, port, bus, pol);
			slot += SEGCOM_SLOT_BYTES;
			codes += PORTS;
		}
		/* Return the bus to zero in two steps, 12 lines at a time. */
		put_port(bytes, slot, swizzle, port, bus & 0xfff, false);
	}
}

static bool take_stale(struct segcom_tft_renderer *r, u32 line, u32 buffer)
{
	bool stale = r->stale[line] & BIT(buffer);

	r->stale[line] &= ~BIT(buffer);

	return stale;
}

void segcom_tft_draw(void *renderer, u32 steps, struct segcom_frame *frame, u32 buffer)
{
	struct segcom_tft_renderer *r = renderer;

	for (u32 line = 0; line < r->raster.tft.gates; line++)
		if (take_stale(r, line, buffer))
			draw_line(r, (u8 *)frame->words, line * (r->raster.pitch / 8), line);
}

/* A ring is uncached memory, which is slow to read. So each line is made apart, and copied. */
void segcom_tft_draw_ring(void *renderer, unsigned long *ring, u32 buffer)
{
	struct segcom_tft_renderer *r = renderer;
	const struct segcom_raster *raster = &r->raster;
	const u32 bytes = raster->pitch / 8;

	for (u32 line = 0; line < raster->lines; line++) {
		if (!take_stale(r, line, buffer))
			continue;
		memset(r->slots, 0, bytes);
		if (line < raster->tft.gates)
			draw_line(r, r->slots, 0, line);
		segcom_tft_write_gates(raster, r->slots, 0, line, true, true);
		for (u32 i = 0; i < SEGCOM_TFT_RING_FRAMES; i++) {
			segcom_tft_write_rev(raster, r->slots, 0, (line + i) % 2);
			memcpy((u8 *)ring + i * segcom_frame_size(raster) + line * bytes, r->slots,
			       bytes);
		}
	}
}
