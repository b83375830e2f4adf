// SPDX-License-Identifier: GPL-2.0-or-later
/* From the shadow to the data bytes of a frame of slots, a line at a time. */

#include "tft.h"

#define PORTS		6
#define PIXEL_MASK	0xffffff
#define ALL_BUFFERS	(BIT(SEGCOM_RENDER_BUFFERS) - 1)

size_t segcom_tft_size(const struct segcom_panel *panel)
{
	return panel->rows * sizeof(struct segcom_row) + panel->columns * sizeof(u32) +
	       panel->scan_lines * (panel->clocks * PORTS + 1);
}

void segcom_tft_init(struct segcom_tft_picture *tft, void *memory, const struct segcom_panel *panel,
		     const struct segcom_raster *raster)
{
	/* In bytes, and of @tft->codes. */
	const struct segcom_raster ports = {
		.lines = panel->scan_lines,
		.pitch = panel->clocks * PORTS,
		.stride = PORTS,
		.lane = { 0, 1, 2, 3, 4, 5 },
	};

	tft->raster = *raster;
	tft->row = memory;
	tft->column = (u32 *)(tft->row + panel->rows);
	tft->codes = (u8 *)(tft->column + panel->columns);
	tft->stale = tft->codes + ports.lines * ports.pitch;
	tft->stamped = 0;

	segcom_layout_fill(panel, &ports, tft->row, tft->column);
	memset(tft->codes, SEGCOM_TFT_WEAKEST, ports.lines * ports.pitch);
	memset(tft->stale, ALL_BUFFERS, ports.lines);
}

bool segcom_tft_update(struct segcom_tft_picture *tft, const struct segcom_panel *panel,
		       const u8 *shadow, const struct segcom_tone *tone,
		       const struct segcom_rect *rect)
{
	u32 step = segcom_pixel_columns(panel);
	bool changed = false;

	for (u32 y = rect->y1; y < rect->y2; y++) {
		const u8 *line = shadow + y * panel->columns;
		u8 *codes = tft->codes + tft->row[y].bit;
		u8 differs = 0;

		for (u32 colour = 0; colour < step; colour++) {
			for (u32 x = rect->x1 + colour; x < rect->x2; x += step) {
				u8 code = tone->drive[colour][line[x]] >> 8;

				differs |= codes[tft->column[x]] ^ code;
				codes[tft->column[x]] = code;
			}
		}
		if (differs) {
			tft->stale[tft->row[y].bit / (panel->clocks * PORTS)] = ALL_BUFFERS;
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
static void draw_line(const struct segcom_tft_picture *tft, const struct segcom_panel *panel,
		      u8 *bytes, u32 line)
{
	const struct segcom_raster *raster = &tft->raster;
	u32 swizzle = raster->swizzle / 8;

	for (u32 port = 0; port < 2; port++) {
		const u8 *codes = tft->codes + line * panel->clocks * PORTS + 3 * port;
		u32 slot = line * (raster->pitch / 8) + raster->first / 8, bus = 0;

		for (u32 clock = 0; clock < panel->clocks; clock++) {
			u32 pixel = codes[0] | codes[1] << 8 | codes[2] << 16;
			bool pol = panel->has_pol && hweight32(pixel ^ bus) > 12;

			bus = pol ? pixel ^ PIXEL_MASK : pixel;
			put_port(bytes, slot, swizzle, port, bus, pol);
			slot += SEGCOM_SLOT_BYTES;
			codes += PORTS;
		}
		/* Back to zero in two halves too. */
		put_port(bytes, slot, swizzle, port, bus & 0xfff, false);
	}
}

static void stamp_ring(const struct segcom_raster *raster, unsigned long *words)
{
	for (u32 i = 0; i < 2; i++) {
		struct segcom_frame frame = { .words = words + i * BITS_TO_LONGS(raster->bits) };
		struct segcom_control control = { .marker = true, .lit = true };

		memset(control.fr, i ? 0x55 : 0xaa, sizeof(control.fr));
		segcom_tft_stamp(raster, &frame, &control);
	}
}

void segcom_tft_draw(struct segcom_tft_picture *tft, const struct segcom_panel *panel,
		     unsigned long *words, u32 buffer, bool ring)
{
	if (ring && !(tft->stamped & BIT(buffer)))
		stamp_ring(&tft->raster, words);
	tft->stamped |= BIT(buffer);

	for (u32 line = 0; line < panel->scan_lines; line++) {
		if (!(tft->stale[line] & BIT(buffer)))
			continue;
		tft->stale[line] &= ~BIT(buffer);
		draw_line(tft, panel, (u8 *)words, line);
		if (ring)
			draw_line(tft, panel, (u8 *)words + segcom_frame_size(&tft->raster), line);
	}
}
