// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Renders the shadow buffer into the data bytes of a frame for TFT glass, a line at a
 * time. Also makes its tone table, and the control lines of a ring's frames.
 */

#include "panel/layout.h"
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
 * @column: for each column, its place in a line of @codes
 * @codes: for each line and clock, the six ports
 * @stale: for each line, a bit for each buffer that does not have it yet
 * @has_control: a bit for each ring that has its control lines
 */
struct segcom_tft_renderer {
	const struct segcom_glass *glass;
	struct segcom_tft_inputs inputs;
	struct segcom_raster raster;
	u32 clocks;
	u32 *line, *column;
	u8 *codes, *stale;
	u32 has_control;
};

/* The references make the curve, so codes are linear in sRGB. Code 0 is the strongest drive. */
void segcom_tft_build_tone(struct segcom_tone *tone, const struct segcom_panel *panel,
			   const struct segcom_tone_params *params)
{
	const struct segcom_glass *glass = &panel->glass;

	for (u32 column = 0; column < ARRAY_SIZE(tone->drive); column++) {
		for (u32 value = 0; value < SEGCOM_TONE_SIZE; value++) {
			u32 wanted = segcom_tone_wanted(params, glass->subpixels, column, value);
			u32 code = DIV_ROUND_CLOSEST(glass->negative ? SEGCOM_TONE_FULL - wanted :
								       wanted, SEGCOM_TONE_STEP);

			tone->drive[column][value] = (params->blank ? WEAKEST_CODE : code) << 8;
		}
	}
}

size_t segcom_tft_renderer_size(const struct segcom_panel *panel,
				const struct segcom_raster *raster, u32 levels)
{
	return sizeof(struct segcom_tft_renderer) +
	       (panel->glass.rows + panel->glass.columns) * sizeof(u32) +
	       panel->wiring.scan_lines * (panel->wiring.clocks * PORTS + 1);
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
	r->column[place->pixel] = place->when * PORTS + port;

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
	r->column = r->line + panel->glass.rows;
	r->codes = (u8 *)(r->column + panel->glass.columns);
	r->stale = r->codes + code_bytes;

	segcom_layout_rows(wiring, place_row, r);
	segcom_layout_columns(wiring, 0, place_column, r);
	memset(r->codes, WEAKEST_CODE, code_bytes);
	memset(r->stale, ALL_BUFFERS, wiring->scan_lines);
}

bool segcom_tft_update(void *renderer, const u8 *shadow, const struct segcom_tone *tone,
		       const struct segcom_rect *rect)
{
	struct segcom_tft_renderer *r = renderer;
	u32 step = segcom_pixel_columns(r->glass);
	bool changed = false;

	for (u32 y = rect->y1; y < rect->y2; y++) {
		const u8 *line = shadow + y * r->glass->columns;
		u8 *codes = r->codes + r->line[y] * r->clocks * PORTS;
		u8 differs = 0;

		for (u32 colour = 0; colour < step; colour++) {
			for (u32 x = rect->x1 + colour; x < rect->x2; x += step) {
				u8 code = tone->drive[colour][line[x]] >> 8;

				differs |= codes[r->column[x]] ^ code;
				codes[r->column[x]] = code;
			}
		}
		if (differs) {
			r->stale[r->line[y]] = ALL_BUFFERS;
			changed = true;
		}
	}

	return changed;
}

static void put_port(u8 *bytes, u32 slot, u32 swizzle, u32 port, u32 value, bool pol)
{
	u8 *control = &bytes[(slot + SEGCOM_SLOT_CONTROL) ^ swizzle];

	for (u32 i = 0; i < 3; i++)
		bytes[(slot + 3 * port + i) ^ swizzle] = value >> 8 * i;
	*control = (*control & ~BIT(SEGCOM_SLOT_POLA + port)) | pol << (SEGCOM_SLOT_POLA + port);
}

/* A pixel goes inverted if that moves fewer lines, so no clock moves more than half of them. */
static void draw_line(const struct segcom_tft_renderer *r, u8 *bytes, u32 line)
{
	const struct segcom_raster *raster = &r->raster;
	u32 swizzle = raster->swizzle / 8;

	for (u32 port = 0; port < 2; port++) {
		const u8 *codes = r->codes + line * r->clocks * PORTS + 3 * port;
		u32 slot = line * (raster->pitch / 8) + raster->first / 8, bus = 0;

		for (u32 clock = 0; clock < r->clocks; clock++) {
			u32 pixel = codes[0] | codes[1] << 8 | codes[2] << 16;
			bool pol = r->inputs.has_pol && hweight32(pixel ^ bus) > 12;

			bus = pol ? pixel ^ PIXEL_MASK : pixel;
			put_port(bytes, slot, swizzle, port, bus, pol);
			slot += SEGCOM_SLOT_BYTES;
			codes += PORTS;
		}
		/* Return the bus to zero in two steps, 12 lines at a time. */
		put_port(bytes, slot, swizzle, port, bus & 0xfff, false);
	}
}

/* Brings the lines that @buffer lacks into each of its @frames. */
static void draw_stale(struct segcom_tft_renderer *r, unsigned long *words, u32 frames, u32 buffer)
{
	for (u32 line = 0; line < r->raster.tft.gates; line++) {
		if (!(r->stale[line] & BIT(buffer)))
			continue;
		r->stale[line] &= ~BIT(buffer);
		for (u32 i = 0; i < frames; i++)
			draw_line(r, (u8 *)words + i * segcom_frame_size(&r->raster), line);
	}
}

void segcom_tft_draw(void *renderer, u32 steps, struct segcom_frame *frame, u32 buffer)
{
	draw_stale(renderer, frame->words, 1, buffer);
}

static void write_ring_control(const struct segcom_raster *raster, unsigned long *ring)
{
	for (u32 i = 0; i < SEGCOM_TFT_RING_FRAMES; i++) {
		struct segcom_frame frame = { .words = ring + i * BITS_TO_LONGS(raster->bits) };
		struct segcom_control control = { .marker = true, .lit = true };

		memset(control.fr, i ? 0x55 : 0xaa, sizeof(control.fr));
		segcom_tft_write_control(raster, &frame, &control);
	}
}

void segcom_tft_draw_ring(void *renderer, unsigned long *ring, u32 buffer)
{
	struct segcom_tft_renderer *r = renderer;

	if (!(r->has_control & BIT(buffer)))
		write_ring_control(&r->raster, ring);
	r->has_control |= BIT(buffer);
	draw_stale(r, ring, SEGCOM_TFT_RING_FRAMES, buffer);
}
