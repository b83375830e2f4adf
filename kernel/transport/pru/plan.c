// SPDX-License-Identifier: GPL-2.0-or-later
/* Chooses the PRU's planner that suits the glass, and puts commands into the mailbox. */

#include "transport/pru/plan.h"

/* Of each core's control registers, as the core sees them. */
static const u32 control_address[] = { 0x22000, 0x24000 };

const struct segcom_pru_format *segcom_pru_format(const struct segcom_glass *glass)
{
	static const struct segcom_pru_format formats[SEGCOM_GLASS_KINDS] = {
		[SEGCOM_GLASS_STN] = { segcom_pru_describe_stn, segcom_pru_plan_stn },
		[SEGCOM_GLASS_TFT] = { segcom_pru_describe_tft, segcom_pru_plan_tft },
	};

	return &formats[glass->kind];
}

int segcom_pru_plan(struct segcom_pru_plan *pru, const struct segcom_panel *panel, u32 refresh_hz,
		    struct segcom_error *err)
{
	memset(pru, 0, sizeof(*pru));

	return segcom_pru_format(&panel->glass)->plan(pru, panel, refresh_hz, err);
}

void segcom_pru_mail_commands(struct segcom_mailbox *mail, const struct segcom_pru_plan *pru,
			      const struct segcom_commands *commands)
{
	const struct segcom_offer *offer = &commands->offer;
	const struct segcom_fr *fr = &offer->fr;
	u32 frame_bytes = *segcom_mail(mail, MAIL_FRAME_BYTES);
	u32 *first = segcom_mail(mail, MAIL_FR_FIRST);

	*segcom_mail(mail, MAIL_SERIAL) = offer->serial;
	*segcom_mail(mail, MAIL_RING) = commands->ring;
	*segcom_mail(mail, MAIL_OFFSET) = fr->phase * frame_bytes % max(commands->ring_bytes, 1U);
	*segcom_mail(mail, MAIL_FR_RUNS) = fr->run | segcom_fr_first_run(fr, fr->phase) << 16;
	*segcom_mail(mail, MAIL_PHASE) = fr->phase | offer->odd << 8 | offer->steady << 16;
	*segcom_mail(mail, MAIL_LIT) = pru->rest | (offer->lit ? pru->dispoff : 0);
	*segcom_mail(mail, MAIL_FOLLOWS) = offer->follows;
	*segcom_mail(mail, MAIL_SERIAL_AGAIN) = offer->serial;

	/* An earlier offer may be steady, and still be using the table. */
	if (!offer->steady)
		return;
	memset(first, 0, 2 * MAIL_FR_PAIRS);
	for (u32 phase = 0; phase < fr->cycle; phase += 2)
		first[phase / 4] |= segcom_fr_first_run(fr, phase) << phase % 4 * 8;
}

void segcom_pru_mail_start(struct segcom_mailbox *mail, const struct segcom_pru_plan *pru,
			   const struct segcom_commands *commands, u32 core, u32 event)
{
	*mail = pru->mail;
	*segcom_mail(mail, MAIL_HOST_MAGIC) = SEGCOM_PRU_MAGIC;
	*segcom_mail(mail, MAIL_HOST_VERSION) = SEGCOM_PRU_VERSION;
	*segcom_mail(mail, MAIL_CONTROL) = control_address[core];
	*segcom_mail(mail, MAIL_EVENT) = 32 + event - 16;
	*segcom_mail(mail, MAIL_FR_CYCLE) = commands->offer.fr.cycle;
	*segcom_mail(mail, MAIL_RING_BYTES) = commands->ring_bytes;
	*segcom_mail(mail, MAIL_FRAME_LIMIT) = commands->flush_frames;
	if (commands->flush_frames)
		*segcom_mail(mail, MAIL_FLM) = 0;
	segcom_pru_mail_commands(mail, pru, commands);
	/* The first offer is as good as taken, since the host may replace it at once. */
	memcpy(segcom_mail(mail, MAIL_SHOWN(MAIL_SERIAL)), segcom_mail(mail, MAIL_SERIAL),
	       MAIL_FOLLOWS - MAIL_SERIAL);
}
