/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One run of segcom-overlay, and the step that makes its overlay. */
#ifndef SEGCOM_OVERLAY_BUILD_H
#define SEGCOM_OVERLAY_BUILD_H

#include "overlay/boot.h"
#include "overlay/options.h"
#include "overlay/origin.h"

/**
 * struct segcom_overlay_job - starts as zero
 * @asked: the command line
 * @source: the panel's file
 * @host: what the scan is planned for
 * @hookup: the wiring that the panel fits
 * @blob: the overlay
 * @panel: as the driver will read that
 * @bus: its scan
 * @name: of the overlay
 * @boot: the file that enables it
 */
struct segcom_overlay_job {
	struct segcom_overlay_options asked;
	struct segcom_origin source;
	struct segcom_bus_options host;
	const struct segcom_hookup *hookup;
	struct segcom_input blob;
	struct segcom_panel panel;
	struct segcom_sim_bus *bus;
	char name[80];
	struct segcom_boot boot;
};

/* From @asked and @source, fills in all up to @name. A refusal names transports that would do. */
int segcom_overlay_build(struct segcom_overlay_job *job, struct segcom_error *err);
/* The same for @job on another @transport. @trial starts as zero, and may be used again. */
bool segcom_overlay_try(struct segcom_overlay_job *trial, const struct segcom_overlay_job *job,
			const struct segcom_transport_tools *transport, struct segcom_error *why);

#endif
