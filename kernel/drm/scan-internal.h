/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The state of a scan, and what its two runners have in common. A runner carries
 * out the sequencer's steps: scan-thread.c for a transport that is sent each frame,
 * scan-ring.c for one that scans by itself. The rest of the driver uses scan.h.
 */
#ifndef SEGCOM_SCAN_INTERNAL_H
#define SEGCOM_SCAN_INTERNAL_H

#include <linux/gpio/consumer.h>
#include <linux/kthread.h>
#include <linux/spinlock.h>
#include <linux/timekeeping.h>

#include "drm/faults.h"
#include "drm/frame-counter.h"
#include "drm/picture.h"
#include "drm/transport.h"
#include "scan/sequencer.h"

struct drm_crtc_state;
struct segcom_scan;

/**
 * struct segcom_runner - one way to run the sequencer
 * @publish: draw the next frame if that is needed, and arm the event of @state, which
 *	may be NULL. Needs &segcom_picture.lock.
 * @flush: see &struct segcom_power_ops
 * @start: start the scan
 * @stop: end the pair of frames, blank, and take every pin low
 */
struct segcom_runner {
	void (*publish)(struct segcom_scan *scan, struct drm_crtc_state *state);
	int (*flush)(struct segcom_scan *scan);
	int (*start)(struct segcom_scan *scan);
	void (*stop)(struct segcom_scan *scan);
};

extern const struct segcom_runner segcom_thread_runner, segcom_ring_runner;

/**
 * struct segcom_scan - the scan of one panel
 * @transport: valid until the device is unbound
 * @runner: the one that the transport needs
 * @crtc: for its vblank
 * @picture: what is shown
 * @faults: where failures are reported
 * @dispoff: the /DISPOFF GPIO, or NULL; asserted blanks
 * @balance: for &segcom_balance_ops, under &segcom_picture.lock
 * @fr_lines: a knob, like the next two; changed under &segcom_device.lock, read without it
 * @gray_levels: the levels requested; the DC limit may allow fewer
 * @refresh_hz: the requested rate
 * @refresh_mhz: what the plan reaches, or the real rate if that has come to differ
 * @counter: of frames
 * @lock: for @sequencer and @event; taken in a ring's interrupt
 * @sequencer: decides every frame
 * @event: to be sent when the newest picture's first frame begins
 * @thread: scan thread: sends frames
 * @render_worker: offers the next frame while one is on the bus
 * @render_thread: runs @render_worker
 * @render: its work
 */
struct segcom_scan {
	struct segcom_transport *transport;
	const struct segcom_runner *runner;
	struct drm_crtc *crtc;
	struct segcom_picture *picture;
	struct segcom_faults *faults;
	struct gpio_desc *dispoff;
	void *balance;
	u32 fr_lines, gray_levels, refresh_hz, refresh_mhz;
	struct segcom_frame_counter counter;

	spinlock_t lock; /* see above */
	struct segcom_sequencer sequencer;
	struct drm_pending_vblank_event *event;

	struct task_struct *thread;
	struct kthread_worker render_worker;
	struct task_struct *render_thread;
	struct kthread_work render;
};

static inline u64 segcom_scan_now(void)
{
	return ktime_get_ns();
}

/* Gives the sequencer an event that has no arguments. */
static inline void segcom_scan_tell(struct segcom_scan *scan,
				    void (*event)(struct segcom_sequencer *seq))
{
	spin_lock_irq(&scan->lock);
	event(&scan->sequencer);
	spin_unlock_irq(&scan->lock);
}

static inline bool segcom_scan_ask(struct segcom_scan *scan,
				   bool (*question)(const struct segcom_sequencer *seq))
{
	bool answer;

	spin_lock_irq(&scan->lock);
	answer = question(&scan->sequencer);
	spin_unlock_irq(&scan->lock);

	return answer;
}

/* Waits for a pair of frames to end, when changing a voltage leaves the least DC. */
static inline void segcom_scan_wait_pair(struct segcom_scan *scan)
{
	if (segcom_sequencer_scanning(&scan->sequencer) &&
	    !segcom_sequencer_stalled(&scan->sequencer))
		segcom_frame_counter_wait(&scan->counter, &scan->counter.pairs);
}

/* Carries out SEGCOM_SET_DISPOFF. */
static inline void segcom_scan_set_dispoff(struct segcom_scan *scan, bool lit)
{
	gpiod_set_value_cansleep(scan->dispoff, !lit);
	/* The stall watchdog may have blanked since @lit was decided. Pairs with act_on_stall(). */
	mb();
	if (lit && segcom_sequencer_stalled(&scan->sequencer))
		gpiod_set_value_cansleep(scan->dispoff, 1);
}

/* scan-draw.c. The first is &segcom_runner.publish, less any steps that it makes due. */
void segcom_scan_draw(struct segcom_scan *scan, struct drm_crtc_state *state);
/* Sends &segcom_scan.event if its time has come; needs &segcom_scan.lock. */
void segcom_scan_send_event(struct segcom_scan *scan);
int segcom_scan_start_worker(struct segcom_scan *scan);
/* After the scan has stopped. The worker draws once more, so that the end is counted. */
void segcom_scan_stop_worker(struct segcom_scan *scan);

/* For a panic: draws the picture into a ring and shows it, without any lock. */
void segcom_ring_show_now(struct segcom_scan *scan);

#endif
