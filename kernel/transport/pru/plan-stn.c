// SPDX-License-Identifier: GPL-2.0-or-later
/* Plans the PRU's scan of STN glass. The numbers of cycles are those of firmware.S. */

#include "base/bits.h"
#include "stn/dc-limit.h"
#include "stn/frame-length.h"
#include "stn/signals.h"
#include "transport/pru/plan.h"

#define CYCLES_PER_SEC		(NSEC_PER_SEC / SEGCOM_PRU_CYCLE_NS)

/* XCK, without stretching. */
#define HIGH_CYCLES		3
#define LOW_CYCLES		7
/* What passes anyway around each of LP's three delays, and the shortest delay. */
#define BEFORE_CYCLES		24
#define PULSE_CYCLES		3
#define AFTER_CYCLES		16
#define MIN_DELAY		2
/* A line, beyond the counter's deadline and LP's high time. */
#define UNCOUNTED_CYCLES	29
/* A frame's first line, beyond its bursts, clocks and delays. */
#define LINE_CYCLES		156
/* A burst, beyond DDR's answer and two cycles a word. */
#define BURST_CYCLES		5

/* What is still allowed for DDR when the refresh rate leaves no room for the full figure. */
#define LEAST_DDR_NS		500

static u32 cycles(u32 ns)
{
	return DIV_ROUND_UP(ns, SEGCOM_PRU_CYCLE_NS);
}

/* The cycles to add to those @given, to have as many as @wanted. */
static u32 extra(u32 wanted, u32 given, u32 least)
{
	return max(wanted, given + least) - given;
}

/* Sets a stretch of @least cycles or just more, and returns how long it is. */
static u32 set_stretch(struct segcom_mailbox *mail, u32 back, u32 count, u32 least)
{
	u32 turns = DIV_ROUND_UP(extra(least, SEGCOM_PRU_SLED + 1, 1), 2);

	*segcom_mail(mail, back) = least <= SEGCOM_PRU_SLED ? least : SEGCOM_PRU_SLED + 3;
	*segcom_mail(mail, count) = turns;

	return least <= SEGCOM_PRU_SLED ? least : SEGCOM_PRU_SLED + 1 + 2 * turns;
}

/* Returns the period. @spare cycles a clock are not needed, and cables prefer a slower one. */
static u32 set_xck(struct segcom_mailbox *mail, const struct segcom_timing *t, u32 spare)
{
	u32 high = extra(cycles(max(t->xck_high, t->setup)), HIGH_CYCLES, 0);
	u32 low = extra(cycles(max(t->xck_low, t->hold)), LOW_CYCLES, 0);
	u32 least = HIGH_CYCLES + high + LOW_CYCLES + low;

	spare += extra(cycles(t->xck_period), least, 0);
	for (; spare; spare--)
		*(HIGH_CYCLES + high <= LOW_CYCLES + low ? &high : &low) += 1;

	return HIGH_CYCLES + set_stretch(mail, MAIL_HIGH_BACK, MAIL_HIGH_COUNT, high) +
	       LOW_CYCLES + set_stretch(mail, MAIL_LOW_BACK, MAIL_LOW_COUNT, low);
}

/* The pins of some host data @lines. */
static u32 pins_of(const struct segcom_pru_config *config, u32 lines)
{
	u32 pins = 0;

	for (; lines; lines &= lines - 1)
		pins |= BIT(config->data_pin[__ffs(lines)]);

	return pins;
}

/* A clock's bits go to R30 as they are, so a data line's place in the frame is its pin. */
static void set_raster(struct segcom_pru_plan *pru, const struct segcom_panel *panel)
{
	const struct segcom_pru_config *config = segcom_pru_config(panel);
	struct segcom_raster *raster = &pru->plan.raster;
	struct segcom_mailbox *mail = &pru->mail;
	u32 stride = 4, end;

	for (u32 i = 0; i < panel->wiring.data_lines; i++)
		while (stride <= config->data_pin[i])
			stride *= 2;
	if (!segcom_clock_is_plain(&panel->signals))
		stride = max(stride, config->pin[SEGCOM_PRU_XCK] >> 8 ? 16U : 8U);
	segcom_raster_plain(raster, &panel->wiring, segcom_frame_lines(panel, 0, 0), stride);
	memcpy(raster->lane, config->data_pin, panel->wiring.data_lines);

	end = MAIL_BUFFER + DIV_ROUND_UP(panel->wiring.clocks * stride, 8);
	*segcom_mail(mail, MAIL_LINES) = raster->lines;
	*segcom_mail(mail, MAIL_FRAME_BYTES) = segcom_frame_size(raster);
	*segcom_mail(mail, MAIL_LINE_BYTES) = raster->pitch / 8;
	*segcom_mail(mail, MAIL_CLOCK_BYTES) = stride / 8 | pru->rest << 16;
	*segcom_mail(mail, MAIL_SHIFT_END) = end;
	*segcom_mail(mail, MAIL_SHIFT_ODD_END) = panel->wiring.clocks * stride % 8 ? end : 0;
}

static void set_pins(struct segcom_pru_plan *pru, const struct segcom_panel *panel)
{
	const struct segcom_pru_config *config = segcom_pru_config(panel);
	u32 low = segcom_host_active_low(&panel->signals), xck = config->pin[SEGCOM_PRU_XCK];
	u32 second = pins_of(config, panel->signals.second_line);
	struct segcom_mailbox *mail = &pru->mail;

	pru->rest = (low & SEGCOM_SIGNAL_LP ? config->pin[SEGCOM_PRU_LP] : 0) |
		    (low & SEGCOM_SIGNAL_FLM ? config->pin[SEGCOM_PRU_FLM] : 0);
	*segcom_mail(mail, MAIL_XCK) = xck | (second ? xck | second : 0) << 16;
	*segcom_mail(mail, MAIL_LP) = config->pin[SEGCOM_PRU_LP] |
				      pins_of(config, segcom_early_lines(&panel->signals)) << 16;
	*segcom_mail(mail, MAIL_FLM) = config->pin[SEGCOM_PRU_FLM];
	*segcom_mail(mail, MAIL_FR) = config->pin[SEGCOM_PRU_FR];
	pru->dispoff = config->pin[SEGCOM_PRU_DISPOFF];
	if (panel->supplies.dispoff == SEGCOM_DISPOFF_FAST)
		*segcom_mail(mail, MAIL_SAFE) = pru->dispoff;
}

int segcom_pru_plan_stn(struct segcom_pru_plan *pru, const struct segcom_panel *panel,
			u32 refresh_hz, struct segcom_error *err)
{
	struct segcom_mailbox *mail = &pru->mail;
	u32 bytes, bursts, latch, work, line, period, spare;
	struct segcom_timing t;

	segcom_stn_timing(panel, &t);
	set_pins(pru, panel);
	set_raster(pru, panel);

	bytes = pru->plan.raster.pitch / 8;
	if (bytes > MAIL_BUFFER_SIZE)
		return segcom_refuse(err, "%s: segcom,data-lines: a line is %u bytes, and the PRU has room for %u",
				     panel->name, bytes, MAIL_BUFFER_SIZE);
	bursts = DIV_ROUND_UP(bytes, SEGCOM_PRU_BURST);

	*segcom_mail(mail, MAIL_LP_BEFORE) = extra(cycles(t.lp_before), BEFORE_CYCLES,
						   max_t(u32, cycles(t.flm_lead), MIN_DELAY));
	*segcom_mail(mail, MAIL_LP_HIGH) = extra(cycles(t.lp_high), PULSE_CYCLES, MIN_DELAY);
	*segcom_mail(mail, MAIL_LP_AFTER) = extra(cycles(t.lp_after), AFTER_CYCLES, MIN_DELAY);
	latch = UNCOUNTED_CYCLES + PULSE_CYCLES + *segcom_mail(mail, MAIL_LP_HIGH);
	if (segcom_early_lines(&panel->signals))
		latch += PULSE_CYCLES + 1 + *segcom_mail(mail, MAIL_LP_HIGH);
	work = latch + LINE_CYCLES + *segcom_mail(mail, MAIL_LP_BEFORE) +
	       *segcom_mail(mail, MAIL_LP_AFTER) +
	       bursts * BURST_CYCLES + bytes / 2;

	period = set_xck(mail, &t, 0);
	line = max_t(u32, CYCLES_PER_SEC / refresh_hz / pru->plan.raster.lines, cycles(t.line));
	line = max(line, DIV_ROUND_UP(cycles(t.frame), pru->plan.raster.lines));
	line = max(line, work + panel->wiring.clocks * period + bursts * cycles(LEAST_DDR_NS));

	/* Spend half of the spare time on a slower XCK, up to a period of 2 * SEGCOM_PRU_SLED. */
	spare = extra(line, work + panel->wiring.clocks * period +
		       bursts * cycles(SEGCOM_PRU_DDR_NS), 0);
	period = set_xck(mail, &t, min(spare / 2 / panel->wiring.clocks,
				       extra(2 * SEGCOM_PRU_SLED, period, 0)));

	*segcom_mail(mail, MAIL_DEADLINE) = line - latch;
	pru->ddr_ns = (line - work - panel->wiring.clocks * period) / bursts * SEGCOM_PRU_CYCLE_NS;
	pru->plan.xck_ns = period * SEGCOM_PRU_CYCLE_NS;
	pru->plan.line_ns = min_t(u64, (u64)line * SEGCOM_PRU_CYCLE_NS, U32_MAX);
	pru->plan.frame_ns = (u64)line * SEGCOM_PRU_CYCLE_NS * pru->plan.raster.lines;

	return segcom_stn_plan_check(&pru->plan, panel, "the chips' XCK period is the limit", err);
}

/* The firmware makes a pulse of XCK for each word. These bits make the module's clocks of it. */
void segcom_pru_template(const struct segcom_pru_plan *pru, const struct segcom_panel *panel,
			 unsigned long *words)
{
	const struct segcom_pru_config *config = segcom_pru_config(panel);
	const struct segcom_raster *raster = &pru->plan.raster;
	const u32 clocks = panel->wiring.clocks;

	for (u32 word = 0; !segcom_clock_is_plain(&panel->signals) && word < clocks; word++) {
		struct segcom_clock_levels first = segcom_clock_levels(&panel->signals, word,
								       clocks, false);
		u32 pins = pins_of(config, first.lines) |
			   (first.xck ? 0 : config->pin[SEGCOM_PRU_XCK]);

		for (; pins; pins &= pins - 1)
			for (u32 line = 0; line < raster->lines; line++)
				segcom_bit_put(words, line * raster->pitch + word * raster->stride +
					       __ffs(pins), true);
	}
}
