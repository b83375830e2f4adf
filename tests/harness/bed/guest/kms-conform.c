// SPDX-License-Identifier: GPL-2.0-or-later
/* What DRM's and fbdev's interfaces promise a client, and what they must refuse. */
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <linux/fb.h>

#include "card.h"

#define FRAMES		30
#define NO_SUCH_ID	0xdead
#define MODESET		DRM_MODE_ATOMIC_ALLOW_MODESET
#define EVENT		DRM_MODE_PAGE_FLIP_EVENT

static struct buffer black, white;

static void pause_for_host(void)
{
	puts("paused");
	fflush(stdout);
	getchar();
}

static int64_t event_us(const struct drm_event_vblank *event)
{
	return event->tv_sec * 1000000LL + event->tv_usec;
}

/* Within half a percent of the mode's timings. */
static void check_period(int64_t us, uint32_t frames)
{
	double mode_us = 1e3 * card.mode.htotal * card.mode.vtotal / card.mode.clock * frames;

	if (us < 0.995 * mode_us || us > 1.005 * mode_us)
		errx(1, "%u frames took %lld us, and the mode says %.0f", frames, us, mode_us);
}

static int add(struct drm_mode_fb_cmd2 command)
{
	return drmIoctl(card.fd, DRM_IOCTL_MODE_ADDFB2, &command);
}

#define ADD_WITH(change)	({ struct drm_mode_fb_cmd2 fb = good; (change); add(fb); })

static void addfb(void)
{
	const struct drm_mode_fb_cmd2 good = {
		.width = card.width, .height = card.height, .pixel_format = DRM_FORMAT_XRGB8888,
		.handles = { black.handle }, .pitches = { black.pitch },
	};
	const uint32_t pitches[] = { 0, 1, 4 * card.width - 1, black.size, 1U << 31, UINT_MAX };
	const uint32_t offsets[] = { black.size - black.pitch * card.height + 1, 1U << 31, -4 };
	uint32_t id, pitch;
	uint64_t size;

	CHECK(!add(good));
	CHECK(!ADD_WITH(fb.flags = DRM_MODE_FB_MODIFIERS));
	CHECK(!drmModeAddFB(card.fd, card.width, card.height, 24, 32, black.pitch, black.handle,
			    &id));
	CHECK(!drmModeRmFB(card.fd, id));
	REFUSED(drmModeRmFB(card.fd, id), ENOENT);

	for (size_t i = 0; i < ARRAY_SIZE(pitches); i++)
		CHECK(ADD_WITH(fb.pitches[0] = pitches[i]) && (errno == EINVAL || errno == ERANGE));
	for (size_t i = 0; i < ARRAY_SIZE(offsets); i++)
		CHECK(ADD_WITH(fb.offsets[0] = offsets[i]) && (errno == EINVAL || errno == ERANGE));
	REFUSED(ADD_WITH(fb.handles[0] = 0), EINVAL);
	REFUSED(ADD_WITH(fb.handles[0] = NO_SUCH_ID), ENOENT);
	REFUSED(ADD_WITH(fb.width = 0), EINVAL);
	REFUSED(ADD_WITH(fb.height = 0), EINVAL);
	REFUSED(ADD_WITH(fb.width = UINT_MAX), EINVAL);
	REFUSED(ADD_WITH(fb.height = black.size / black.pitch + 1), EINVAL);
	REFUSED(ADD_WITH(fb.flags = 1U << 31), EINVAL);
	REFUSED(ADD_WITH(fb.pixel_format = 0), EINVAL);
	REFUSED(ADD_WITH(fb.pixel_format = DRM_FORMAT_XRGB2101010), EINVAL);
	REFUSED(ADD_WITH(fb.modifier[0] = I915_FORMAT_MOD_X_TILED), EINVAL);
	REFUSED(ADD_WITH((fb.flags = DRM_MODE_FB_MODIFIERS, fb.modifier[0] = ~0ULL)), EINVAL);
	REFUSED(ADD_WITH((fb.flags = DRM_MODE_FB_MODIFIERS, fb.handles[1] = black.handle)), EINVAL);
	REFUSED(drmModeCreateDumbBuffer(card.fd, 0, 1, 32, 0, &id, &pitch, &size), EINVAL);
	REFUSED(drmModeCreateDumbBuffer(card.fd, 1 << 16, 1 << 16, 32, 0, &id, &pitch, &size),
		EINVAL);
}

static uint64_t value_of(uint32_t object, const char *name)
{
	uint64_t value;

	card_property(object, name, &value);
	return value;
}

static void atomic(void)
{
	const uint32_t plane = card.plane, crtc = card.crtc;
	drmModeModeInfo wider = card.mode;
	struct drm_event_vblank event;
	int64_t asked_us;
	int fence = -1;

	CHECK(!COMMIT(DRM_MODE_ATOMIC_TEST_ONLY, { plane, "FB_ID", white.id }));
	REFUSED(COMMIT(DRM_MODE_ATOMIC_TEST_ONLY | EVENT, { plane, "FB_ID", white.id }), EINVAL);
	REFUSED(COMMIT(1U << 31, { plane, "FB_ID", white.id }), EINVAL);
	REFUSED(COMMIT(DRM_MODE_PAGE_FLIP_ASYNC, { plane, "FB_ID", white.id }), EINVAL);
	REFUSED(COMMIT(0, { plane, "FB_ID", crtc }), EINVAL);
	REFUSED(COMMIT(0, { plane, "FB_ID", 0 }), EINVAL);
	REFUSED(COMMIT(0, { plane, "CRTC_ID", 0 }), EINVAL);
	REFUSED(COMMIT(0, { plane, "CRTC_X", INT_MAX }), ERANGE);
	REFUSED(COMMIT(0, { plane, "CRTC_X", 1 }), EINVAL);
	REFUSED(COMMIT(0, { plane, "SRC_X", 1 }), ENOSPC);
	REFUSED(COMMIT(0, { plane, "SRC_W", UINT_MAX }), ENOSPC);
	REFUSED(COMMIT(0, { plane, "SRC_W", card.width << 15 }), ERANGE);
	REFUSED(COMMIT(0, { crtc, "ACTIVE", 0 }), EINVAL);
	REFUSED(COMMIT(0, { crtc, "GAMMA_LUT", card_blob(white.bytes, 8) }), EINVAL);
	REFUSED(COMMIT(MODESET, { crtc, "MODE_ID", 0 }), EINVAL);
	REFUSED(COMMIT(MODESET, { crtc, "MODE_ID", card_blob(&wider, sizeof(wider) - 1) }), EINVAL);
	wider.hdisplay++;
	REFUSED(COMMIT(MODESET, { crtc, "MODE_ID", card_blob(&wider, sizeof(wider)) }), EINVAL);
	REFUSED(COMMIT(0, { crtc, "OUT_FENCE_PTR", 4 }), EFAULT);
	CHECK(value_of(plane, "FB_ID") == black.id && value_of(crtc, "ACTIVE"));

	asked_us = now_us();
	CHECK(!COMMIT(DRM_MODE_ATOMIC_NONBLOCK | EVENT, { plane, "FB_ID", white.id },
		      { crtc, "OUT_FENCE_PTR", (uintptr_t)&fence }));
	/* The frame may have begun by now, but the fence never comes without its event. */
	CHECK(!readable(fence, 0) || readable(card.fd, 0));
	event = card_event();
	CHECK(event.crtc_id == crtc && asked_us <= event_us(&event) && readable(fence, 0));
	CHECK(value_of(plane, "FB_ID") == white.id);

	/* Each of these owes exactly one event. */
	CHECK(!COMMIT(MODESET | EVENT, { crtc, "ACTIVE", 0 }));
	card_event();
	REFUSED(COMMIT(EVENT, { crtc, "ACTIVE", 0 }), EINVAL);
	CHECK(!COMMIT(MODESET | EVENT, { crtc, "ACTIVE", 1 }));
	card_event();

	/* The plane may stay on a CRTC that loses its mode, and may be changed there. */
	CHECK(!COMMIT(MODESET | EVENT, { crtc, "ACTIVE", 0 }, { crtc, "MODE_ID", 0 },
		      { card.connector, "CRTC_ID", 0 }));
	card_event();
	CHECK(!COMMIT(0, { plane, "FB_ID", black.id }));
	CHECK(!COMMIT(MODESET | EVENT, { crtc, "ACTIVE", 1 }, { card.connector, "CRTC_ID", crtc },
		      { crtc, "MODE_ID", card_blob(&card.mode, sizeof(card.mode)) }));
	card_event();
	CHECK(value_of(plane, "FB_ID") == black.id);

	CHECK(!COMMIT(EVENT, { plane, "FB_ID", 0 }, { plane, "CRTC_ID", 0 }));
	card_event();
	CHECK(!readable(card.fd, 50));
}

static void flip(void)
{
	struct drm_event_vblank first = { 0 }, event;

	for (uint32_t i = 0; i <= FRAMES; i++) {
		int64_t asked_us = now_us();

		CHECK(!card_flip(i % 2 ? &black : &white, &event));
		REFUSED(card_flip(&black, NULL), EBUSY);
		event = card_event();
		CHECK(event.base.type == DRM_EVENT_FLIP_COMPLETE && event.crtc_id == card.crtc);
		CHECK(event.user_data == (uintptr_t)&event);
		CHECK(asked_us <= event_us(&event) && event_us(&event) <= now_us());
		if (!i)
			first = event;
		CHECK(event.sequence == first.sequence + i);
	}
	check_period(event_us(&event) - event_us(&first), FRAMES);
	REFUSED(card_flip(&(struct buffer){ .id = NO_SUCH_ID }, NULL), ENOENT);

	/* A flip that is overtaken still has its event. */
	CHECK(!card_flip(&black, NULL) && !card_dpms(false));
	CHECK(card_event().sequence > event.sequence);
	REFUSED(card_flip(&white, NULL), EINVAL);
	CHECK(!card_dpms(true) && !card_flip(&white, NULL) && !drmModeRmFB(card.fd, white.id));
	card_event();
	CHECK(!readable(card.fd, 50));

	/* And one whose client has gone hurts nobody. */
	CHECK(!card_show(&black) && !card_flip(&black, NULL));
}

static drmVBlankReply reply;

static int wait_vblank(uint32_t type, uint32_t sequence)
{
	drmVBlank vblank = { .request = { .type = type, .sequence = sequence } };
	int ret = drmWaitVBlank(card.fd, &vblank);

	reply = vblank.reply;
	return ret;
}

static int64_t reply_us(void)
{
	return reply.tval_sec * 1000000LL + reply.tval_usec;
}

static void vblank(void)
{
	struct drm_event_vblank event;
	uint64_t sequence, ns;
	uint32_t first;
	int64_t first_us;

	CHECK(!wait_vblank(DRM_VBLANK_RELATIVE, 1));
	first = reply.sequence;
	first_us = reply_us();
	CHECK(!wait_vblank(DRM_VBLANK_RELATIVE, 0));
	CHECK(reply.sequence == first && reply_us() == first_us);
	CHECK(!drmCrtcGetSequence(card.fd, card.crtc, &sequence, &ns));
	CHECK(sequence == first && (int64_t)ns / 1000 == first_us);

	/* The count goes on while nobody waits. */
	usleep(100000);
	CHECK(!wait_vblank(DRM_VBLANK_ABSOLUTE, first + FRAMES));
	CHECK(reply.sequence == first + FRAMES);
	check_period(reply_us() - first_us, FRAMES);

	/* An event and a wait for one vblank agree. */
	CHECK(!wait_vblank(DRM_VBLANK_RELATIVE | DRM_VBLANK_EVENT, 2));
	CHECK(!wait_vblank(DRM_VBLANK_ABSOLUTE, reply.sequence));
	event = card_event();
	CHECK(event.base.type == DRM_EVENT_VBLANK && event.crtc_id == card.crtc);
	CHECK(event.sequence == first + FRAMES + 2 && event_us(&event) == reply_us());

	REFUSED(wait_vblank(DRM_VBLANK_RELATIVE | DRM_VBLANK_SECONDARY, 1), EINVAL);
	REFUSED(wait_vblank(DRM_VBLANK_RELATIVE | DRM_VBLANK_SIGNAL, 1), EINVAL);

	/* Switching off delivers what is pending, and the count never goes back. */
	CHECK(!wait_vblank(DRM_VBLANK_RELATIVE | DRM_VBLANK_EVENT, 10000) && !card_dpms(false));
	event = card_event();
	REFUSED(wait_vblank(DRM_VBLANK_RELATIVE, 1), EINVAL);
	CHECK(!card_dpms(true) && !wait_vblank(DRM_VBLANK_RELATIVE, 1));
	CHECK(reply.sequence - event.sequence - 1 < 10 && reply_us() > event_us(&event));
}

/* Every single frame has the mode's length, whether the picture stands still or changes. */
static void steady(void)
{
	int64_t last_us;

	CHECK(!wait_vblank(DRM_VBLANK_RELATIVE, 4));
	last_us = reply_us();
	for (uint32_t i = 0; i < 2 * FRAMES; i++) {
		struct drm_event_vblank event;

		if (i < FRAMES)
			CHECK(!wait_vblank(DRM_VBLANK_RELATIVE | DRM_VBLANK_EVENT, 1));
		else
			CHECK(!card_flip(i % 2 ? &black : &white, NULL));
		event = card_event();
		check_period(event_us(&event) - last_us, 1);
		last_us = event_us(&event);
	}
}

static struct fb_fix_screeninfo fixed;
static uint8_t *screen;

static int open_fbdev(void)
{
	int fd = open("/dev/fb0", O_RDWR);

	CHECK(fd >= 0 && !ioctl(fd, FBIOGET_FSCREENINFO, &fixed));
	screen = mmap(NULL, fixed.smem_len, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	CHECK(screen != MAP_FAILED);
	return fd;
}

static void fbdev(void)
{
	struct fb_var_screeninfo var;
	int fd = open_fbdev();
	uint32_t end = fixed.smem_len;
	char bytes[8];

	CHECK(!drmDropMaster(card.fd) && !ioctl(fd, FBIOGET_VSCREENINFO, &var));
	CHECK(var.xres == card.width && var.yres == card.height);
	CHECK(fixed.line_length >= var.xres_virtual * var.bits_per_pixel / 8);
	CHECK(end >= fixed.line_length * var.yres_virtual);

	CHECK(pwrite(fd, "unaligned", 7, 1) == 7 && !memcmp(screen + 1, "unalign", 7));
	memcpy(screen + end - 3, "end", 3);
	CHECK(pread(fd, bytes, 8, end - 3) == 3 && !memcmp(bytes, "end", 3));
	CHECK(pread(fd, bytes, 8, end) == 0);
	CHECK(pwrite(fd, bytes, 8, end - 3) == 3);
	REFUSED(pwrite(fd, bytes, 8, end) < 0, ENOSPC);
	REFUSED(pwrite(fd, bytes, 8, end + 1) < 0, EFBIG);
	CHECK(!fsync(fd) && !ioctl(fd, FBIOPAN_DISPLAY, &var));

	var.yoffset = var.yres_virtual;
	REFUSED(ioctl(fd, FBIOPAN_DISPLAY, &var), EINVAL);
	var.yoffset = 0;
	var.xres++;
	REFUSED(ioctl(fd, FBIOPUT_VSCREENINFO, &var), EINVAL);
	CHECK(!ioctl(fd, FBIOBLANK, FB_BLANK_POWERDOWN) && !ioctl(fd, FBIOBLANK, FB_BLANK_UNBLANK));
}

/* The host takes the device away at the pause, with everything open, mapped and pending. */
static void unplug(void)
{
	struct fb_var_screeninfo var;
	int fd = open_fbdev(), counters = open("/sys/kernel/debug/dri/0/segcom", O_RDONLY);
	char byte;

	CHECK(counters >= 0 && !wait_vblank(DRM_VBLANK_RELATIVE | DRM_VBLANK_EVENT, 10000));
	memset(screen, 1, fixed.smem_len);
	CHECK(!card_flip(&white, NULL));
	pause_for_host();

	CHECK(card_event().base.type == DRM_EVENT_FLIP_COMPLETE);
	CHECK(card_event().base.type == DRM_EVENT_VBLANK);
	REFUSED(card_flip(&black, NULL), ENODEV);
	REFUSED(card_show(&black), ENODEV);
	REFUSED(ioctl(fd, FBIOGET_VSCREENINFO, &var), ENODEV);
	REFUSED(read(counters, &byte, 1) < 0, EIO);
	memset(white.bytes, 0x55, white.size);
	memset(screen, 0x55, fixed.smem_len);
	usleep(200000);
	close(counters);
}

/* Shows diagonal stripes in each format, from an odd place up to the memory's very last byte. */
static void pitches(void)
{
	static const uint32_t formats[][2] = {
		{ DRM_FORMAT_XRGB8888, 32 }, { DRM_FORMAT_RGB565, 16 }, { DRM_FORMAT_R8, 8 },
		{ fourcc_code('R', '1', ' ', ' '), 1 },
	};

	for (uint32_t i = 0; i < ARRAY_SIZE(formats); i++) {
		struct buffer odd = card_memory(card.width + 2, card.height);
		uint32_t bits = formats[i][1], row = card.width * bits / 8, pitch = row + 3;
		uint32_t offset = odd.size - (card.height - 1) * pitch - row;

		for (uint32_t y = 0; y < card.height; y++)
			for (uint32_t bit = 0; bit < 8 * row; bit++)
				if ((bit / bits + y + i) % 5 < 2)
					odd.bytes[offset + y * pitch + bit / 8] |= 0x80 >> bit % 8;
		REFUSED(card_add(&odd, formats[i][0], pitch, offset + 1), EINVAL);
		CHECK(!card_add(&odd, formats[i][0], pitch, offset) && !card_show(&odd));
		pause_for_host();
	}
}

static int commit_damage(struct drm_mode_rect rect)
{
	return COMMIT(0, { card.plane, "FB_DAMAGE_CLIPS", card_blob(&rect, sizeof(rect)) });
}

static int dirty(const struct buffer *buffer, struct drm_mode_rect rect)
{
	drmModeClip clip = { rect.x1, rect.y1, rect.x2, rect.y2 };

	return drmModeDirtyFB(card.fd, buffer->id, &clip, 1);
}

/* The screen is still black at the first pause, and white at the second. */
static void damage(void)
{
	const int w = card.width, h = card.height;
	const struct drm_mode_rect bad[] = { { -1, 0, 1, 1 }, { 5, 5, 2, 2 }, { 3, 3, 3, 3 } };
	/* DRM lets these through. */
	const struct drm_mode_rect beyond[] = {
		{ w, 0, w + 1, h }, { 0, h, w, h + 1 }, { w, h, 65535, 65535 },
	};
	struct buffer large = card_memory(2 * w, 2 * h);

	memset(black.bytes, 0xff, black.size);
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		REFUSED(commit_damage(bad[i]), EINVAL);
		REFUSED(dirty(&black, bad[i]), EINVAL);
	}
	for (size_t i = 0; i < ARRAY_SIZE(beyond); i++)
		CHECK(!commit_damage(beyond[i]) && !dirty(&black, beyond[i]));
	REFUSED(commit_damage((struct drm_mode_rect){ 0, 0, INT_MAX, INT_MAX }), EINVAL);
	REFUSED(COMMIT(0, { card.plane, "FB_DAMAGE_CLIPS", card_blob(bad, 7) }), EINVAL);
	pause_for_host();

	/* Inside a larger buffer, but across the edge of a source that starts between pixels. */
	memset(large.bytes, 0xff, large.size);
	CHECK(!drmModeAddFB(card.fd, 2 * w, 2 * h, 24, 32, large.pitch, large.handle, &large.id));
	CHECK(!COMMIT(0, { card.plane, "FB_ID", large.id }, { card.plane, "SRC_X", (w << 16) - 1 },
		      { card.plane, "SRC_Y", (h << 16) - 1 }));
	CHECK(!dirty(&large, (struct drm_mode_rect){ 0, 0, 65535, 65535 }));
	CHECK(!dirty(&large, (struct drm_mode_rect){ 0, 0, 1, 1 }));
	pause_for_host();

	/* A plane that comes back is shown whole, however little of it is said to have changed. */
	CHECK(!COMMIT(0, { card.plane, "FB_ID", 0 }, { card.plane, "CRTC_ID", 0 }));
	CHECK(!COMMIT(0, { card.plane, "FB_ID", large.id }, { card.plane, "CRTC_ID", card.crtc },
		      { card.plane, "FB_DAMAGE_CLIPS", card_blob(beyond, sizeof(*beyond)) }));
	pause_for_host();
}

static const struct {
	const char *name;
	void (*run)(void);
} cases[] = {
	{ "addfb", addfb }, { "atomic", atomic }, { "flip", flip }, { "vblank", vblank },
	{ "fbdev", fbdev }, { "unplug", unplug }, { "pitches", pitches }, { "damage", damage },
	{ "steady", steady },
};

int main(int argc, char **argv)
{
	for (size_t i = 0; argc == 2 && i < ARRAY_SIZE(cases); i++) {
		if (strcmp(argv[1], cases[i].name))
			continue;
		card_open();
		black = card_buffer(0);
		white = card_buffer(0xff);
		CHECK(!card_show(&black));
		cases[i].run();
		return 0;
	}
	errx(2, "Usage: kms-conform addfb|atomic|flip|vblank|fbdev|unplug|pitches|damage|steady");
}
