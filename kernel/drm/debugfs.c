// SPDX-License-Identifier: GPL-2.0-or-later
/* Counters, in dri/N/segcom. */

#include <linux/debugfs.h>
#include <linux/seq_file.h>

#include <drm/drm_file.h>

#include "segcom.h"

static int segcom_counters_show(struct seq_file *seq, void *unused)
{
	struct segcom_device *sdev = seq->private;
	const struct segcom_scanout *scanout = &sdev->scanout;
	u32 frame_ns = READ_ONCE(scanout->frame_ns);

	mutex_lock(&sdev->lock);
	seq_printf(seq, "frames: %u\n", READ_ONCE(scanout->frames));
	seq_printf(seq, "late_frames: %u\n", READ_ONCE(scanout->late_frames));
	seq_printf(seq, "errors: %d\n", atomic_read(&sdev->guard.errors));
	seq_printf(seq, "gray_levels: %u\n", scanout->rhythm.levels);
	seq_printf(seq, "fr_drifts: %d\n", scanout->rhythm.drifts);
	seq_printf(seq, "frames_twice: %d\n", scanout->rhythm.twice);
	seq_printf(seq, "planned_mhz: %u\n", sdev->refresh_mhz);
	seq_printf(seq, "refresh_mhz: %llu\n",
		   sdev->power.scanning ? div_u64(1000ULL * NSEC_PER_SEC, frame_ns ?: 1) : 0);
	if (sdev->transport && sdev->transport->ops->show)
		sdev->transport->ops->show(sdev->transport, seq);
	mutex_unlock(&sdev->lock);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(segcom_counters);

void segcom_debugfs_init(struct drm_minor *minor)
{
	debugfs_create_file("segcom", 0400, minor->debugfs_root, to_segcom(minor->dev),
			    &segcom_counters_fops);
}
