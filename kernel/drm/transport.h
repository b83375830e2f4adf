/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a transport module needs of the segcom module, and gives to it. */
#ifndef SEGCOM_TRANSPORT_H
#define SEGCOM_TRANSPORT_H

#include <linux/device.h>
#include <linux/pm.h>

#include <drm/drm_mode.h>

#include "panel/describe.h"
#include "scan/sequencer.h"

struct seq_file;
struct segcom_scan;
struct segcom_transport;

/**
 * struct segcom_transport_ops - bus access; these may sleep and are serialized, unless noted
 * @plan: work out a scan at @refresh_hz without applying it. The scan is
 *	stopped and every pin must stay low: the panel may have no supply.
 * @apply_plan: apply the last plan
 * @plan_is_stale: optional; whether the running scan has shown that a new plan for
 *	@refresh_hz would differ clearly, since the last was measured at a bad moment
 * @template: optional; write the transport's own bits into a zeroed frame
 * @prepare: optional; do to a frame ahead of time what @send would have to do first.
 *	@control is only a forecast. May run during the @send or @park of another frame.
 *	A transport that paints pairs does so here; in a panic, it must not sleep.
 * @send: scan one frame, and return when it ends
 * @park: end the last row of the frame that was sent with @last, and take every pin low
 * @start: instead of @send and @park: begin to scan without the CPU, and report
 *	each frame with segcom_frame_begins()
 * @command: with @start: replace the offer; must not sleep
 * @stop: with @start: let the pair of frames, or all of a flush, end; take every pin low
 * @close_gates: optional; stop charging TFT glass, from any context and at any time
 * @show: optional; add "name: value" lines to the debugfs file. May run at any time.
 */
struct segcom_transport_ops {
	int (*plan)(struct segcom_transport *transport, u32 refresh_hz, struct segcom_plan *plan,
		    struct segcom_error *err);
	void (*apply_plan)(struct segcom_transport *transport);
	bool (*plan_is_stale)(struct segcom_transport *transport, u32 refresh_hz);
	void (*template)(struct segcom_transport *transport, unsigned long *words);
	void (*prepare)(struct segcom_transport *transport, struct segcom_frame *frame,
			const struct segcom_control *control);
	int (*send)(struct segcom_transport *transport, struct segcom_frame *frame,
		    const struct segcom_control *control);
	int (*park)(struct segcom_transport *transport, const struct segcom_control *last);
	int (*start)(struct segcom_transport *transport, const struct segcom_commands *commands);
	void (*command)(struct segcom_transport *transport,
			const struct segcom_commands *commands);
	int (*stop)(struct segcom_transport *transport);
	void (*close_gates)(struct segcom_transport *transport);
	void (*show)(struct segcom_transport *transport, struct seq_file *seq);
};

/**
 * struct segcom_transport - part of a transport's own state, which lasts until the unbind
 * @ops: its operations
 * @dev: its device
 * @connector_type: DRM_MODE_CONNECTOR_*
 * @lines_sent: counts the lines sent, if the CPU sends each; else NULL
 * @late_ns: see &struct segcom_unknowns; NULL if the transport cannot tell
 * @panel: filled in by segcom_describe()
 * @scan: private to the segcom module: the running scan, for segcom_frame_begins()
 */
struct segcom_transport {
	const struct segcom_transport_ops *ops;
	struct device *dev;
	int connector_type;
	const u32 *lines_sent, *late_ns;
	struct segcom_panel panel;
	struct segcom_scan *scan;
};

/* Reads and checks the device's node into @transport->panel; comes before any pin is claimed. */
int segcom_describe(struct segcom_transport *transport, const struct segcom_transport_type *type);
int segcom_probe(struct segcom_transport *transport);
void segcom_remove(struct device *dev);
void segcom_shutdown(struct device *dev);
void segcom_frame_begins(struct segcom_transport *transport, const struct segcom_report *report);
void segcom_scan_lost(struct segcom_transport *transport);

extern const struct attribute_group *segcom_groups[];
extern const struct dev_pm_ops segcom_pm_ops;

#endif
