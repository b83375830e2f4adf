/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The driver with nothing behind it, a client's buffer, and the plain modulator. */
#ifndef SEGCOM_BENCH_RIG_H
#define SEGCOM_BENCH_RIG_H

#include "sim/driver.h"
#include "stn/render.h"
#include "transport/spi/wire.h"

/* A byte a pixel of level, of sum (1 to 2^@bits - 1) and of output. */
struct plain {
	u32 bits, pixels;
	u8 *level, *sum, *out;
};

void plain_step(const struct plain *plain);
/* The least that reading a picture costs. */
u32 plain_read(const u32 *pixels, u32 count);

/* All but the laptop's panel, which is in colour and dual scan on DPI, are on SPI. */
enum rig_glass { RIG_MONO, RIG_LAPTOP, RIG_TFT };

struct rig_options {
	enum rig_glass glass;
	enum segcom_format format;
	u32 rotation;
	bool dither, neon;
};

struct rig {
	struct segcom_panel panel;
	struct segcom_wire wire;
	struct segcom_sim_bus bus;
	struct segcom_sim_driver driver;
	struct segcom_source source;
	struct segcom_rect screen;
	struct plain plain;
	struct segcom_frame *sent;
	u32 *client;
	u32 seed;
};

enum rig_paint { RIG_GRAY, RIG_BLACK_WHITE, RIG_MIXED };

/* All memory comes from one static block, so that a run can be saved and taken up again. */
struct rig_heap {
	size_t used;
	u32 allocations;	/* from here and from the C library */
	unsigned long words[BIT(24) / sizeof(long)];
};

extern struct rig_heap rig_heap;

/* The linker's names for the C library's own. */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *old, size_t size);

struct rig *rig_new(u32 width, u32 rows, u32 levels, const struct rig_options *options);
/* Starts the scan, and sends its first two frames. */
void rig_start(struct rig *rig);
u32 rig_random(struct rig *rig, u32 below);
/* Paints noise into the client's buffer; with RIG_GRAY, every pixel gets another level. */
void rig_paint(struct rig *rig, const struct segcom_rect *rect, enum rig_paint paint);
void rig_commit(struct rig *rig, const struct segcom_rect *rect);
/* All that the driver does for a frame. */
struct segcom_frame *rig_frame(struct rig *rig);
/* Takes the plain modulator from the phases to the frame that is @frames after the first. */
void rig_plain_seek(struct rig *rig, u32 frames);
/* Ends the program unless @frame, read as the bridge would, has the plain modulator's pulses. */
void rig_compare(const struct rig *rig, const struct segcom_frame *frame);

#endif
