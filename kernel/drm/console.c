// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * No gray for each colour can keep text legible: blue must show on black and on gray, and green
 * both as text and behind it. Only fbcon's drawing calls know a character's two colours, so those
 * are wrapped. The background becomes black or white, and the text the other. What a program
 * writes into the framebuffer itself keeps its tones.
 */

#include <linux/fb.h>

#include <drm/drm_fb_helper.h>

#include "compat.h"
#include "drm/console.h"
#include "drm/device.h"
#include "picture/tone.h"

#ifdef CONFIG_DRM_FBDEV_EMULATION

/* Above the palette's dark gray and magenta, and below its green. */
#define LIGHT_LUMA	90
#define COLOURS		16

/* The helper's own operations are the same for every panel. */
static DEFINE_MUTEX(ops_lock);
static const struct fb_ops *plain_ops;
static struct fb_ops legible_ops;

/* Colours stay in &fb_info.cmap, where the core puts them. The drawing palette is ours. */
static int segcom_console_setcmap(struct fb_cmap *cmap, struct fb_info *info)
{
	return 0;
}

static void set_black_and_white(struct fb_info *info)
{
	u32 *palette = info->pseudo_palette;

	palette[0] = 0;
	palette[1] = BIT(min(info->var.bits_per_pixel, 24U)) - 1;
}

static u32 colour_of(const struct fb_info *info, u32 index)
{
	const struct fb_cmap *cmap = &info->cmap;

	index %= COLOURS;

	return cmap->red[index] >> 8 << 16 | (cmap->green[index] & 0xff00) | cmap->blue[index] >> 8;
}

static bool is_light(const struct fb_info *info, u32 index)
{
	const struct drm_fb_helper *helper = info->par;
	u32 rgb = colour_of(info, index);

	return (segcom_luma(rgb >> 16, rgb >> 8 & 0xff, rgb & 0xff) >= LIGHT_LUMA) !=
	       to_segcom(helper->dev)->panel.glass.dark_text;
}

static void segcom_console_imageblit(struct fb_info *info, const struct fb_image *image)
{
	struct fb_image text = *image;

	if (image->depth == 1) {
		text.bg_color = is_light(info, image->bg_color);
		text.fg_color = text.bg_color ^ (colour_of(info, image->fg_color) !=
						 colour_of(info, image->bg_color));
		set_black_and_white(info);
	}
	plain_ops->fb_imageblit(info, &text);
}

static void segcom_console_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	struct fb_fillrect background = *rect;

	background.color = is_light(info, rect->color);
	set_black_and_white(info);
	plain_ops->fb_fillrect(info, &background);
}

void segcom_console_attach(struct segcom_device *sdev)
{
	const struct segcom_glass *glass = &sdev->panel.glass;
	struct drm_fb_helper *helper = sdev->drm.fb_helper;
	struct fb_info *info = helper ? segcom_fb_helper_info(helper) : NULL;

	if (!info || !info->fbops || (glass->subpixels != SEGCOM_MONO && !glass->dark_text))
		return;

	mutex_lock(&ops_lock);
	if (!plain_ops) {
		plain_ops = info->fbops;
		legible_ops = *plain_ops;
		legible_ops.fb_setcmap = segcom_console_setcmap;
		legible_ops.fb_imageblit = segcom_console_imageblit;
		legible_ops.fb_fillrect = segcom_console_fillrect;
	}
	if (info->fbops == plain_ops)
		WRITE_ONCE(info->fbops, &legible_ops);
	mutex_unlock(&ops_lock);
}

#else

void segcom_console_attach(struct segcom_device *sdev)
{
}

#endif
