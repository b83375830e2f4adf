// SPDX-License-Identifier: GPL-2.0-or-later
/* Chooses the wire format that suits the glass, and finds a clock that the controller has. */

#include "transport/spi/wire.h"

const struct segcom_wire_format *segcom_wire_format(const struct segcom_glass *glass)
{
	static const struct segcom_wire_format *const formats[SEGCOM_GLASS_KINDS] = {
		[SEGCOM_GLASS_STN] = &segcom_wire_stn,
		[SEGCOM_GLASS_TFT] = &segcom_wire_tft,
	};

	return formats[glass->kind];
}

/**
 * segcom_wire_plan() - shape the transfer for a panel
 * @wire: filled in
 * @panel: the panel
 * @refresh_hz: the aim, which is met or just passed if the clock allows
 * @host: the controller
 * @err: why not
 *
 * Return: 0, or -EINVAL if this controller cannot scan this panel.
 */
int segcom_wire_plan(struct segcom_wire *wire, const struct segcom_panel *panel, u32 refresh_hz,
		     struct segcom_wire_host *host, struct segcom_error *err)
{
	return segcom_wire_format(&panel->glass)->plan(wire, panel, refresh_hz, host, err);
}

void segcom_wire_template(const struct segcom_wire *wire, unsigned long *words)
{
	if (wire->format->template)
		wire->format->template(wire, words);
}

void segcom_wire_write_control(const struct segcom_wire *wire, struct segcom_frame *frame,
			       const struct segcom_control *control)
{
	wire->format->write_control(wire, frame, control);
}

/* Controllers divide their clock and round down, so ask for more until it is enough. */
int segcom_wire_find_clock(struct segcom_wire *w, const struct segcom_panel *panel,
			   struct segcom_wire_host *host, u32 needed, u32 highest,
			   struct segcom_error *err)
{
	for (w->ask_hz = needed; ; w->ask_hz = min(w->ask_hz + w->ask_hz / 32, highest)) {
		w->sclk_hz = host->clock(host, w->ask_hz);
		w->hz = w->sclk_hz && host->rate ? host->rate(host, w->ask_hz, w->sclk_hz) :
						   w->sclk_hz;
		if (!w->hz || w->hz >= needed || w->ask_hz == highest)
			break;
	}
	if (!w->hz || w->sclk_hz > highest)
		return segcom_refuse(err, "%s: spi-max-frequency: the controller gives no clock of %u Hz or less",
				     panel->name, highest);

	return 0;
}
