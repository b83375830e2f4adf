// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Turns the DPI port on, flips to each offer, reports each frame, and parks the pins.
 *
 * The port repeats its pair of frames by itself, so nothing here is urgent for the
 * glass. Its vblank begins a pair, and a timer marks the second frame. At both, the
 * port is checked for changes by others, since no hook tells of a plane.
 */

#include <linux/kthread.h>
#include <linux/sched.h>
#include <linux/sched/task.h>

#include <drm/drm_atomic.h>
#include <drm/drm_drv.h>
#include <drm/drm_vblank.h>

#include "transport/dpi/kms/player.h"

/* Where the thread stands in a run. */
struct position {
	u64 first_vblank, vblank;
	ktime_t pair_began;
	bool second_frame;
};

static u64 frame_ns(const struct segcom_dpi_player *player)
{
	return player->screen.plan.plan.frame_ns;
}

static unsigned long pair_timeout(const struct segcom_dpi_player *player)
{
	return nsecs_to_jiffies(6 * frame_ns(player)) + HZ / 10;
}

static void lose(void *data)
{
	struct segcom_dpi_player *player = data;

	mutex_lock(&player->report_lock);
	if (!player->lost) {
		WRITE_ONCE(player->lost, true);
		WRITE_ONCE(player->takeovers, player->takeovers + 1);
		segcom_scan_lost(player->transport);
		dev_warn_ratelimited(player->transport->dev,
				     "something else has changed the DPI port, so the panel starts again; keep programs off %s's card, as segcom's udev rule does\n",
				     player->port.client.dev->driver->name);
	}
	mutex_unlock(&player->report_lock);
}

/* A flip that finds no memory is tried again with the next frame. */
static int flip_or_check(struct segcom_dpi_player *player)
{
	struct drm_crtc_commit *flip;

	if (player->flip || !READ_ONCE(player->commanded))
		return segcom_dpi_port_check(&player->port, &player->screen,
					     player->shown.buffer != !!player->flip);

	flip = segcom_dpi_port_flip(&player->port, &player->screen, player->shown.buffer);
	if (IS_ERR(flip))
		return PTR_ERR(flip);
	player->flip = flip;

	return 0;
}

static void end_flip(struct segcom_dpi_player *player)
{
	drm_crtc_commit_put(player->flip);
	player->flip = NULL;

	spin_lock(&player->lock);
	player->shown = player->next;
	player->commanded = false;
	spin_unlock(&player->lock);
}

static void report(struct segcom_dpi_player *player, const struct position *at)
{
	s64 late_ns = ktime_sub(ktime_get(), at->pair_began) - at->second_frame * frame_ns(player);
	const struct segcom_report report = {
		.frames = 2 * (at->vblank - at->first_vblank) + 1 + at->second_frame,
		.serial = player->shown.serial,
		.phase = player->shown.fr.phase,
		.late_ns = clamp_t(s64, late_ns, 0, frame_ns(player)),
	};

	mutex_lock(&player->report_lock);
	if (!player->lost)
		segcom_frame_begins(player->transport, &report);
	mutex_unlock(&player->report_lock);
}

/* vc4 gives the time at which the blanking will end. */
static void begin_pair(struct segcom_dpi_player *player, struct position *at)
{
	at->vblank = drm_crtc_vblank_count_and_time(player->port.crtc, &at->pair_began);
	at->pair_began = min(at->pair_began, ktime_get());
	at->second_frame = false;
}

static bool has_new_pair(const struct segcom_dpi_player *player, const struct position *at)
{
	return drm_crtc_vblank_count(player->port.crtc) != at->vblank;
}

/* Returns whether a frame has begun. With @for_offer, it also ends for a command. */
static bool wait_for_frame(struct segcom_dpi_player *player, struct position *at, bool for_offer)
{
	ktime_t halfway = ktime_add_ns(at->pair_began, frame_ns(player));
	ktime_t left = at->second_frame ? KTIME_MAX : ktime_sub(halfway, ktime_get());

	if (left > 0)
		wait_event_interruptible_hrtimeout(*drm_crtc_vblank_waitqueue(player->port.crtc),
						   has_new_pair(player, at) ||
						   READ_ONCE(player->stopping) ||
						   (for_offer && READ_ONCE(player->commanded)),
						   left);

	if (!at->second_frame && (ktime_get() >= halfway || has_new_pair(player, at))) {
		at->second_frame = true;
		return true;
	}
	if (!has_new_pair(player, at))
		return false;

	begin_pair(player, at);
	if (player->flip && completion_done(&player->flip->flip_done))
		end_flip(player);

	return true;
}

static void play_picture(struct segcom_dpi_player *player)
{
	struct position at;
	int ret = 0;

	begin_pair(player, &at);
	at.first_vblank = at.vblank;
	while (!READ_ONCE(player->stopping)) {
		if (wait_for_frame(player, &at, !player->flip && !ret))
			report(player, &at);
		ret = READ_ONCE(player->lost) ? -ESTALE : flip_or_check(player);
		if (ret == -ESTALE || ret == -ENODEV) {
			lose(player);
			return;
		}
	}
}

static int wait_for_pairs(struct segcom_dpi_player *player, u32 pairs)
{
	struct drm_crtc *crtc = player->port.crtc;
	int ret = drm_crtc_vblank_get(crtc);
	u64 first;

	if (ret)
		return ret;
	first = drm_crtc_vblank_count(crtc);
	if (!wait_event_timeout(*drm_crtc_vblank_waitqueue(crtc),
				drm_crtc_vblank_count(crtc) - first >= pairs,
				pairs * pair_timeout(player)))
		ret = -ETIMEDOUT;
	drm_crtc_vblank_put(crtc);

	return ret;
}

/* The pair that is under way when the pins are parked ends first, and makes up for the first. */
static int play_flush(struct segcom_dpi_player *player)
{
	return wait_for_pairs(player, DIV_ROUND_UP(player->flush_frames, 2)) ?:
	       segcom_dpi_port_check(&player->port, &player->screen, player->shown.buffer);
}

/* A port that is turned off may stop anywhere in a line, so it first plays a pair that is low. */
static int park(struct segcom_dpi_player *player)
{
	struct segcom_dpi_screen *screen = &player->screen;
	u32 buffer;

	if (player->flip) {
		wait_for_completion_timeout(&player->flip->flip_done, pair_timeout(player));
		end_flip(player);
	}
	buffer = !player->shown.buffer;
	segcom_dpi_paint_park(&screen->pattern[buffer], &screen->plan);

	return segcom_dpi_port_set(&player->port, screen, buffer) ?: wait_for_pairs(player, 1);
}

static void wait_for_stop(const struct segcom_dpi_player *player)
{
	for (;;) {
		set_current_state(TASK_IDLE);
		if (READ_ONCE(player->stopping))
			break;
		schedule();
	}
	__set_current_state(TASK_RUNNING);
}

static int segcom_dpi_thread(void *data)
{
	struct segcom_dpi_player *player = data;
	struct segcom_dpi_port *port = &player->port;
	int parked, ret = segcom_dpi_port_set(port, &player->screen, player->shown.buffer) ?:
		  drm_crtc_vblank_get(port->crtc);

	player->error = ret;
	if (!ret && !player->flush_frames)
		segcom_dpi_bridge_watch(port->bridge, lose, player);
	complete(&player->started);

	if (!ret) {
		if (player->flush_frames)
			ret = play_flush(player);
		else
			play_picture(player);
		wait_for_stop(player);
		segcom_dpi_bridge_watch(port->bridge, NULL, NULL);
		drm_crtc_vblank_put(port->crtc);
		parked = park(player);
		if (parked)
			ret = parked;
	} else {
		wait_for_stop(player);
	}

	player->error = segcom_dpi_port_set(port, NULL, 0) ?: ret;
	kthread_complete_and_exit(&player->ended, 0);
}

int segcom_dpi_player_start(struct segcom_dpi_player *player,
			    const struct segcom_commands *commands)
{
	struct segcom_dpi_screen *screen = &player->screen;
	int ret;

	player->shown = commands->offer;
	player->flush_frames = commands->flush_frames;
	player->commanded = false;
	player->lost = false;
	player->stopping = false;
	if (player->flush_frames)
		segcom_dpi_paint_flush(&screen->pattern[player->shown.buffer], &screen->plan);
	reinit_completion(&player->started);
	reinit_completion(&player->ended);

	player->thread = kthread_run(segcom_dpi_thread, player, "segcom-dpi/%s",
				     dev_name(player->transport->dev));
	if (IS_ERR(player->thread))
		return PTR_ERR(player->thread);
	sched_set_fifo(player->thread);
	wait_for_completion(&player->started);
	ret = player->error;
	if (ret)
		segcom_dpi_player_stop(player);

	return ret;
}

/* The sequencer makes no other offer until this one has been reported as shown. */
void segcom_dpi_player_command(struct segcom_dpi_player *player,
			       const struct segcom_commands *commands)
{
	spin_lock(&player->lock);
	player->next = commands->offer;
	WRITE_ONCE(player->commanded, true);
	spin_unlock(&player->lock);
	wake_up_process(player->thread);
}

/* Not kthread_stop(): its signal would break off the commits that park the port and turn it off. */
int segcom_dpi_player_stop(struct segcom_dpi_player *player)
{
	get_task_struct(player->thread);
	smp_store_release(&player->stopping, true); /* only now may the thread end */
	wake_up_process(player->thread);
	wait_for_completion(&player->ended);
	put_task_struct(player->thread);

	return player->error;
}

void segcom_dpi_player_init(struct segcom_dpi_player *player, struct segcom_transport *transport)
{
	player->transport = transport;
	init_completion(&player->started);
	init_completion(&player->ended);
	spin_lock_init(&player->lock);
	mutex_init(&player->report_lock);
}
