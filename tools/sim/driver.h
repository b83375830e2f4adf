/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The driver without a kernel: its sequencer and its order of power, run in simulated time. */
#ifndef SEGCOM_SIM_DRIVER_H
#define SEGCOM_SIM_DRIVER_H

#include "panel/glass.h"
#include "picture/shadow.h"
#include "picture/tone.h"
#include "scan/power.h"
#include "sim/bus.h"

/**
 * struct segcom_sim_driver - one panel; switch it with segcom_power_up() and segcom_power_down()
 * @panel: its description
 * @glass: the operations for its glass
 * @bus: its transport
 * @power: what is switched on
 * @sequencer: decides every frame
 * @tone: the table from sRGB values to drive
 * @shadow: the picture
 * @renderer: the glass's
 * @balance: likewise
 * @frames: two frames, or two rings of frames
 * @dirty: the picture has changed since it was last drawn
 * @step: the sequencer's last
 * @in_frame: a frame has begun, and none of its lines has been sent
 * @frames_scanned: since the scan started
 * @bytes_held: the memory that the module would need for all this
 */
struct segcom_sim_driver {
	const struct segcom_panel *panel;
	const struct segcom_glass_ops *glass;
	struct segcom_sim_bus *bus;
	struct segcom_power power;
	struct segcom_sequencer sequencer;
	struct segcom_tone tone;
	struct segcom_shadow *shadow;
	void *renderer, *balance;
	struct segcom_frame frames[SEGCOM_RENDER_BUFFERS];
	bool dirty;
	struct segcom_step step;
	bool in_frame;
	u32 frames_scanned;
	size_t bytes_held;
};

/* What the module would make of @levels and the panel's FR on this @bus. */
struct segcom_modulation segcom_sim_modulation(const struct segcom_panel *panel,
					       const struct segcom_sim_bus *bus, u32 levels);

/* @bus must have its sink by the time anything is switched on. */
void segcom_sim_driver_init(struct segcom_sim_driver *driver, const struct segcom_panel *panel,
			    struct segcom_sim_bus *bus, const struct segcom_tone_params *params);
/* While the scan is stopped: goes on with another @bus of the same transport. */
void segcom_sim_driver_replan(struct segcom_sim_driver *driver, struct segcom_sim_bus *bus,
			      const struct segcom_tone_params *params);
void segcom_sim_driver_release(struct segcom_sim_driver *driver);

/* Takes a picture in, for the next frame that is drawn. @damage may be NULL for all of it. */
void segcom_sim_driver_commit(struct segcom_sim_driver *driver, const struct segcom_source *source,
			      const struct segcom_rect *damage);
/* Draws what is due, and scans one frame. */
void segcom_sim_driver_frame(struct segcom_sim_driver *driver);
/* Scans one frame without drawing first, as when the render worker is late. */
void segcom_sim_driver_late_frame(struct segcom_sim_driver *driver);

#endif
