// SPDX-License-Identifier: GPL-2.0-or-later

#include "ctl/canvas.h"
#include "lib/cli.h"
#include "lib/output.h"
#include "lib/png-write.h"

#define GLYPH_WIDTH	5
#define GLYPH_HEIGHT	7

static const char letters[] = "0123456789.CFS";
static const u8 glyphs[][GLYPH_HEIGHT] = {
	{ 14, 17, 17, 17, 17, 17, 14 }, { 4, 12, 20, 4, 4, 4, 31 }, { 14, 17, 1, 2, 4, 8, 31 },
	{ 30, 1, 1, 14, 1, 1, 30 }, { 2, 6, 10, 18, 31, 2, 2 }, { 31, 16, 16, 30, 1, 1, 30 },
	{ 6, 8, 16, 30, 17, 17, 14 }, { 31, 1, 2, 4, 4, 8, 8 }, { 14, 17, 17, 14, 17, 17, 14 },
	{ 14, 17, 17, 15, 1, 2, 12 }, { 0, 0, 0, 0, 0, 12, 12 }, { 14, 17, 16, 16, 16, 17, 14 },
	{ 31, 16, 16, 30, 16, 16, 16 }, { 14, 17, 16, 14, 1, 17, 14 },
};

struct canvas_source {
	struct segcom_png_source png;
	const u32 *pixels;
};

void segcom_canvas_init(struct segcom_image *canvas, const struct segcom_panel *panel)
{
	segcom_screen_size(&panel->glass, &canvas->width, &canvas->height);
	canvas->pixels = segcom_zalloc(canvas->width * canvas->height, sizeof(u32));
}

void segcom_canvas_fill(struct segcom_image *canvas, int x, int y, int width, int height, u32 rgb)
{
	int right = min_t(int, x + width, canvas->width);
	int bottom = min_t(int, y + height, canvas->height);

	for (int row = max(y, 0); row < bottom; row++)
		for (int column = max(x, 0); column < right; column++)
			canvas->pixels[row * canvas->width + column] = rgb;
}

/* At 90 degrees the screen's top is at the glass's right. */
void segcom_canvas_fill_glass(struct segcom_image *canvas, const struct segcom_panel *panel, int x,
			      int y, int width, int height, u32 rgb)
{
	if (panel->glass.rotation == 90 || panel->glass.rotation == 180)
		x = (int)segcom_glass_width(&panel->glass) - x - width;
	if (panel->glass.rotation >= 180)
		y = (int)panel->glass.rows - y - height;

	if (panel->glass.rotation % 180)
		segcom_canvas_fill(canvas, y, x, height, width, rgb);
	else
		segcom_canvas_fill(canvas, x, y, width, height, rgb);
}

void segcom_canvas_label(struct segcom_image *canvas, const struct segcom_panel *panel, int x,
			 int y, int scale, const char *text)
{
	int pitch = (GLYPH_WIDTH + 1) * scale;
	int width = (int)strlen(text) * pitch + scale, height = (GLYPH_HEIGHT + 2) * scale;

	x -= width / 2;
	y -= height / 2;
	segcom_canvas_fill_glass(canvas, panel, x, y, width, height, SEGCOM_WHITE);
	for (; *text; text++, x += pitch) {
		const char *letter = strchr(letters, *text);

		for (int dot = 0; letter && dot < GLYPH_WIDTH * GLYPH_HEIGHT; dot++) {
			int row = dot / GLYPH_WIDTH, bit = dot % GLYPH_WIDTH;

			if (glyphs[letter - letters][row] & BIT(bit))
				segcom_canvas_fill_glass(canvas, panel,
							 x + (GLYPH_WIDTH - bit) * scale,
							 y + (row + 1) * scale, scale, scale,
							 SEGCOM_BLACK);
		}
	}
}

static void canvas_row(const struct segcom_png_source *png, u32 y, u8 *bytes)
{
	const u32 *pixels = container_of(png, struct canvas_source, png)->pixels + y * png->width;

	for (u32 i = 0; i < 3 * png->width; i++)
		bytes[i] = pixels[i / 3] >> 8 * (2 - i % 3);
}

int segcom_canvas_save(const struct segcom_image *canvas, const char *path,
		       struct segcom_error *err)
{
	const struct canvas_source source = {
		{ canvas->width, canvas->height, 3, canvas_row }, canvas->pixels
	};
	struct segcom_output out;

	if (segcom_output_open(&out, path, err))
		return -EINVAL;
	if (!segcom_png_write(out.file, path, &source.png, err))
		return segcom_output_commit(&out, err);
	segcom_output_discard(&out);

	return -EINVAL;
}
