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
	u32 *first = segcom_mail(mail, MAIL_FR_FIRST);

	*segcom_mail(mail, MAIL_RING) = commands->ring;
	*segcom_mail(mail, MAIL_PICTURE) = commands->picture;
	*segcom_mail(mail, MAIL_LIT) = commands->lit ? pru->dispoff : 0;
	*segcom_mail(mail, MAIL_FR_RUN) = (commands->fr.flip_lines ?: commands->fr.lines) |
				    commands->fr.paired << 16;

	memset(first, 0, 2 * MAIL_FR_PAIRS);
	for (u32 pair = 0; pair <= commands->fr.cycle / 2; pair++)
		first[pair / 2] |= segcom_fr_first_run(&commands->fr, pair) << pair % 2 * 16;
}

void segcom_pru_mail_start(struct segcom_mailbox *mail, const struct segcom_pru_plan *pru,
			   const struct segcom_commands *commands, u32 core, u32 event)
{
	*mail = pru->mail;
	*segcom_mail(mail, MAIL_HOST_MAGIC) = SEGCOM_PRU_MAGIC;
	*segcom_mail(mail, MAIL_HOST_VERSION) = SEGCOM_PRU_VERSION;
	*segcom_mail(mail, MAIL_CONTROL) = control_address[core];
	*segcom_mail(mail, MAIL_EVENT) = 32 + event - 16;
	*segcom_mail(mail, MAIL_FR_CYCLE) = commands->fr.cycle;
	*segcom_mail(mail, MAIL_RING_BYTES) = commands->ring_bytes;
	*segcom_mail(mail, MAIL_LAST_PICTURE) = commands->picture;
	*segcom_mail(mail, MAIL_FRAME_LIMIT) = commands->flush_frames;
	if (commands->flush_frames)
		*segcom_mail(mail, MAIL_FLM) = 0;
	segcom_pru_mail_commands(mail, pru, commands);
}
