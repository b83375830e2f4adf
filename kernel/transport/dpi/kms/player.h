/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The thread that has the DPI port play a scan, from its start to its stop. */
#ifndef SEGCOM_DPI_PLAYER_H
#define SEGCOM_DPI_PLAYER_H

#include <linux/completion.h>

#include "drm/transport.h"
#include "transport/dpi/kms/port.h"

/**
 * struct segcom_dpi_player - the state of one display
 * @transport: gets the reports
 * @port: what plays
 * @screen: what it plays; replaced only between runs
 * @thread: exists for a run
 * @started: the port is on, or @error says why not
 * @stopping: the thread is to end
 * @ended: it has, with @error as its result
 * @error: see @started and @ended
 * @flush_frames: see &struct segcom_commands
 * @lock: for @next and @commanded
 * @next: the newest offer
 * @commanded: it has yet to be given to the port
 * @shown: the offer that the port plays
 * @flip: NULL, or the commit that is to replace that by @next
 * @report_lock: for @lost, and for each report
 * @lost: something else has changed the port, and the driver has been told
 * @takeovers: counts those times
 */
struct segcom_dpi_player {
	struct segcom_transport *transport;
	struct segcom_dpi_port port;
	struct segcom_dpi_screen screen;

	struct task_struct *thread;
	struct completion started, ended;
	bool stopping;
	int error;
	u32 flush_frames;

	spinlock_t lock; /* see above */
	struct segcom_offer next;
	bool commanded;

	struct segcom_offer shown;
	struct drm_crtc_commit *flip;

	struct mutex report_lock; /* see above */
	bool lost;
	u32 takeovers;
};

void segcom_dpi_player_init(struct segcom_dpi_player *player, struct segcom_transport *transport);
/* As @start, @command and @stop of &struct segcom_transport_ops. */
int segcom_dpi_player_start(struct segcom_dpi_player *player,
			    const struct segcom_commands *commands);
void segcom_dpi_player_command(struct segcom_dpi_player *player,
			       const struct segcom_commands *commands);
int segcom_dpi_player_stop(struct segcom_dpi_player *player);

#endif
