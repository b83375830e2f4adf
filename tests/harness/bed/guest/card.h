/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What kms-conform and kms-stress share. Whatever returns no error ends the program on one. */
#ifndef SEGCOM_BED_CARD_H
#define SEGCOM_BED_CARD_H

#include <err.h>
#include <errno.h>
#include <stdbool.h>
#include <stdint.h>

#include <drm_fourcc.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))

#define CHECK(condition)	card_check(condition, #condition, __FILE__, __LINE__)
#define REFUSED(call, error)	CHECK((call) && errno == (error))

struct card {
	int fd;
	uint32_t crtc, connector, plane, width, height;
	drmModeModeInfo mode;
};

struct buffer {
	uint32_t id, handle, pitch;
	uint64_t size;
	uint8_t *bytes;
};

struct setting {
	uint32_t object;
	const char *name;
	uint64_t value;
};

extern struct card card;

void card_check(bool holds, const char *condition, const char *file, int line);
void card_open(void);
/* Mapped, and with no framebuffer yet. */
struct buffer card_memory(uint32_t width, uint32_t height);
int card_add(struct buffer *buffer, uint32_t format, uint32_t pitch, uint32_t offset);
/* Of the screen's size, with every byte set to @fill. */
struct buffer card_buffer(uint8_t fill);
int card_show(const struct buffer *buffer);
int card_flip(const struct buffer *buffer, void *data);
int card_dpms(bool on);
uint32_t card_property(uint32_t object, const char *name, uint64_t *value);
uint32_t card_blob(const void *bytes, size_t size);
/* @settings ends with an empty one. */
int card_commit(uint32_t flags, const struct setting *settings);
#define COMMIT(flags, ...)	card_commit(flags, (const struct setting[]){ __VA_ARGS__, { 0 } })
struct drm_event_vblank card_event(void);
bool readable(int fd, int within_ms);
int write_file(const char *path, const char *text);
int64_t now_us(void);

#endif
