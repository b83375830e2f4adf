// SPDX-License-Identifier: GPL-2.0-or-later
/* The front end of the scan: picks the runner, and applies new pictures, plans and blanking. */

#include <linux/gpio/consumer.h>
#include <linux/slab.h>

#include <drm/drm_device.h>
#include <drm/drm_managed.h>

#include "drm/scan.h"
#include "drm/vblank.h"

static void segcom_scan_release(struct drm_device *drm, void *balance)
{
	kvfree(balance);
}

int segcom_scan_init(struct segcom_scan *scan, struct drm_device *drm, struct drm_crtc *crtc,
		     struct segcom_transport *transport, struct segcom_picture *picture,
		     struct segcom_faults *faults)
{
	bool has_ring = transport->ops->start;

	scan->transport = transport;
	scan->runner = has_ring ? &segcom_ring_runner : &segcom_thread_runner;
	scan->crtc = crtc;
	scan->picture = picture;
	scan->faults = faults;
	scan->fr_lines = picture->panel->scan.fr_lines;
	init_waitqueue_head(&scan->counter.wait);
	spin_lock_init(&scan->lock);
	segcom_sequencer_init(&scan->sequencer, picture->panel, has_ring);

	scan->dispoff = devm_gpiod_get_optional(drm->dev, "dispoff", GPIOD_OUT_HIGH);
	if (IS_ERR(scan->dispoff))
		return dev_err_probe(drm->dev, PTR_ERR(scan->dispoff),
				     "dispoff-gpios: cannot claim the pin\n");

	if (!picture->glass->balance)
		return 0;
	scan->balance = kvzalloc(picture->glass->balance->size(picture->panel), GFP_KERNEL);
	if (!scan->balance)
		return -ENOMEM;

	return drmm_add_action_or_reset(drm, segcom_scan_release, scan->balance);
}

void segcom_scan_publish(struct segcom_scan *scan, struct drm_crtc_state *state)
{
	lockdep_assert_held(&scan->picture->lock);
	if (scan->picture->buffers)
		scan->runner->publish(scan, state);
	else if (state)
		segcom_vblank_arm_event(state);
}

static struct segcom_modulation choose_modulation(struct segcom_scan *scan,
						  const struct segcom_plan *plan, u32 levels)
{
	return scan->picture->glass->choose_modulation(scan->picture->panel, plan, levels,
						       scan->fr_lines);
}

static void apply_plan(struct segcom_scan *scan, struct segcom_buffers *buffers,
		       const struct segcom_modulation *modulation)
{
	struct segcom_transport *transport = scan->transport;
	struct segcom_rings rings = { .bytes = buffers->ring_bytes };

	for (u32 i = 0; i < SEGCOM_RENDER_BUFFERS; i++)
		rings.address[i] = buffers->ring[i];

	mutex_lock(&scan->picture->lock);
	transport->ops->apply_plan(transport);
	if (transport->ops->template)
		transport->ops->template(transport, buffers->frames[0].words);
	segcom_picture_set_buffers(scan->picture, buffers);
	scan->counter.planned_ns = buffers->plan.frame_ns;
	WRITE_ONCE(scan->counter.mean_ns, buffers->plan.frame_ns);
	if (scan->balance)
		scan->picture->glass->balance->plan(scan->balance, scan->picture->panel,
						    &buffers->plan, buffers->levels,
						    buffers->ring_bytes);

	spin_lock_irq(&scan->lock);
	segcom_sequencer_plan(&scan->sequencer, &buffers->plan, modulation, &rings);
	spin_unlock_irq(&scan->lock);
	segcom_scan_publish(scan, NULL);
	mutex_unlock(&scan->picture->lock);
}

/* Only while the scan is stopped. */
int segcom_scan_plan(struct segcom_scan *scan, u32 refresh_hz, u32 levels, struct segcom_error *err)
{
	struct segcom_transport *transport = scan->transport;
	struct segcom_modulation modulation;
	struct segcom_buffers *buffers;
	struct segcom_plan plan;
	int ret;

	ret = transport->ops->plan(transport, refresh_hz, &plan, err);
	if (ret)
		return ret;
	modulation = choose_modulation(scan, &plan, levels);
	buffers = segcom_buffers_new(transport->dev, scan->picture->panel, &plan, modulation.levels,
				     segcom_sequencer_draws_rings(&scan->sequencer));
	if (!buffers) {
		segcom_refuse(err, "no memory for the frames of %u gray levels", levels);
		return -ENOMEM;
	}

	apply_plan(scan, buffers, &modulation);
	if (modulation.levels < levels)
		dev_info_ratelimited(transport->dev,
				     "showing %u gray levels, since %u would leave too much DC at this refresh\n",
				     modulation.levels, levels);
	WRITE_ONCE(scan->gray_levels, levels);
	WRITE_ONCE(scan->refresh_hz, refresh_hz);
	WRITE_ONCE(scan->refresh_mhz, segcom_plan_millihertz(&plan));

	return 0;
}

void segcom_scan_set_real_rate(struct segcom_scan *scan, u32 mhz)
{
	WRITE_ONCE(scan->refresh_mhz, mhz);
	scan->counter.planned_ns = div_u64(1000ULL * NSEC_PER_SEC, mhz);
}

void segcom_scan_set_fr_lines(struct segcom_scan *scan, u32 fr_lines)
{
	struct segcom_modulation modulation;

	WRITE_ONCE(scan->fr_lines, fr_lines);
	modulation = choose_modulation(scan, &scan->picture->buffers->plan, scan->gray_levels);

	mutex_lock(&scan->picture->lock);
	spin_lock_irq(&scan->lock);
	segcom_sequencer_modulate(&scan->sequencer, &modulation);
	spin_unlock_irq(&scan->lock);
	segcom_scan_publish(scan, NULL);
	mutex_unlock(&scan->picture->lock);
}

static void blank_by_picture(struct segcom_scan *scan, bool blank)
{
	if (scan->picture->params.blank == blank)
		return;
	scan->picture->params.blank = blank;
	segcom_picture_apply_params(scan->picture);
	segcom_scan_publish(scan, NULL);
}

static void blank_by_dispoff(struct segcom_scan *scan, bool blank)
{
	if (scan->sequencer.blank == blank)
		return;
	spin_lock_irq(&scan->lock);
	segcom_sequencer_blank(&scan->sequencer, blank);
	spin_unlock_irq(&scan->lock);
	segcom_scan_publish(scan, NULL);
}

void segcom_scan_blank(struct segcom_scan *scan, bool blank)
{
	mutex_lock(&scan->picture->lock);
	if (scan->picture->glass->holds_charge)
		blank_by_picture(scan, blank);
	else
		blank_by_dispoff(scan, blank);
	mutex_unlock(&scan->picture->lock);
}

/* Once the blank picture has begun, a stop lets it have both polarities. */
void segcom_scan_drain(struct segcom_scan *scan)
{
	if (!scan->picture->glass->holds_charge || !segcom_sequencer_scanning(&scan->sequencer))
		return;

	segcom_scan_blank(scan, true);
	while (segcom_scan_ask(scan, segcom_sequencer_picture_awaited))
		if (!segcom_frame_counter_wait(&scan->counter, &scan->counter.frames))
			break;
}

void segcom_scan_vlcd_moved(struct segcom_scan *scan, u32 by_uv)
{
	spin_lock_irq(&scan->lock);
	segcom_sequencer_vlcd_moved(&scan->sequencer, by_uv);
	spin_unlock_irq(&scan->lock);
}

/* The glass may have to rest first, for three seconds at most. */
void segcom_scan_before_vlcd(struct segcom_scan *scan, bool on)
{
	mutex_lock(&scan->picture->lock);
	spin_lock_irq(&scan->lock);
	segcom_sequencer_switch(&scan->sequencer, on);
	spin_unlock_irq(&scan->lock);
	segcom_scan_publish(scan, NULL);
	mutex_unlock(&scan->picture->lock);

	while (!segcom_scan_ask(scan, segcom_sequencer_switch_due) &&
	       !segcom_sequencer_stalled(&scan->sequencer))
		if (!segcom_frame_counter_wait(&scan->counter, &scan->counter.frames))
			break;
}

void segcom_scan_after_vlcd(struct segcom_scan *scan, bool on)
{
	spin_lock_irq(&scan->lock);
	segcom_sequencer_switched(&scan->sequencer, on, segcom_scan_now());
	spin_unlock_irq(&scan->lock);
	kthread_queue_work(&scan->render_worker, &scan->render);
}
