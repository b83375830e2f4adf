/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The driver's portable code, put together as the module does it but in one thread. */
#ifndef SEGCOM_SIM_DRIVER_H
#define SEGCOM_SIM_DRIVER_H

#include "core/power.h"
#include "core/render.h"
#include "sim/bus.h"

struct segcom_sim_driver {
	const struct segcom_panel *panel;
	struct segcom_sim_bus *bus;
	struct segcom_power power;
	struct segcom_tone tone;
	struct segcom_renderer renderer;
	struct segcom_rhythm rhythm;
	struct segcom_fr fr;
	struct segcom_control control;
	struct segcom_frame frames[SEGCOM_RENDER_BUFFERS];
	struct segcom_orders orders;
	u32 back;
	bool new_picture;
	u8 *shadow;
	void *memory;
	size_t bytes_held;
};

/* What the module would make of @levels and the panel's FR on this @bus. */
struct segcom_rhythm segcom_sim_rhythm(const struct segcom_panel *panel,
				       const struct segcom_sim_bus *bus, u32 levels);

/* @bus must have its sink by the time anything is switched on. */
void segcom_sim_driver_init(struct segcom_sim_driver *driver, const struct segcom_panel *panel,
			    struct segcom_sim_bus *bus, const struct segcom_tone_params *params);
void segcom_sim_driver_release(struct segcom_sim_driver *driver);

/* @damage may be NULL for the whole screen. */
void segcom_sim_driver_commit(struct segcom_sim_driver *driver, const struct segcom_source *source,
			      const struct segcom_rect *damage);
/* Makes the next frame and its control lines without sending them. */
struct segcom_frame *segcom_sim_driver_prepare(struct segcom_sim_driver *driver);
void segcom_sim_driver_frame(struct segcom_sim_driver *driver);

#endif
