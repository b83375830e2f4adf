// SPDX-License-Identifier: GPL-2.0-or-later
/* Shows the scan's counters in debugfs, as dri/N/segcom. */

#include <linux/debugfs.h>
#include <linux/seq_file.h>

#include <drm/drm_file.h>

#include "drm/device.h"

static int segcom_counters_show(struct seq_file *seq, void *unused)
{
	struct segcom_device *sdev = seq->private;
	struct segcom_scan *scan = &sdev->scan;
	const struct segcom_modulation *modulation = &scan->sequencer.modulation;
	u32 frame_ns = READ_ONCE(scan->counter.mean_ns);

	mutex_lock(&sdev->lock);
	seq_printf(seq, "frames: %u\n", READ_ONCE(scan->counter.frames));
	seq_printf(seq, "late_frames: %u\n", READ_ONCE(scan->sequencer.late_frames));
	seq_printf(seq, "repeated_frames: %u\n", READ_ONCE(scan->sequencer.repeats));
	seq_printf(seq, "errors: %d\n", atomic_read(&sdev->faults.count));
	seq_printf(seq, "gray_levels: %u\n", modulation->levels);
	seq_printf(seq, "fr_drifts: %d\n", !!READ_ONCE(scan->sequencer.shown.fr.drift));
	seq_printf(seq, "frames_twice: %d\n",
		   modulation->paired || READ_ONCE(scan->sequencer.shown.steady) == 2);
	seq_printf(seq, "planned_mhz: %u\n", segcom_plan_millihertz(&sdev->picture.buffers->plan));
	seq_printf(seq, "refresh_mhz: %llu\n",
		   sdev->power.scanning ? div_u64(1000ULL * NSEC_PER_SEC, frame_ns ?: 1) : 0);
	if (!sdev->detached && scan->transport->ops->show)
		scan->transport->ops->show(scan->transport, seq);
	mutex_unlock(&sdev->lock);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(segcom_counters);

void segcom_debugfs_init(struct drm_minor *minor)
{
	debugfs_create_file("segcom", 0400, minor->debugfs_root, to_segcom(minor->dev),
			    &segcom_counters_fops);
}
