/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Working out the PRU firmware's parameters for a panel. */
#ifndef SEGCOM_PRU_PLAN_H
#define SEGCOM_PRU_PLAN_H

#include "scan/sequencer.h"
#include "transport/pru/describe.h"
#include "transport/pru/mailbox.h"

#define SEGCOM_PRU_CYCLE_NS	5
#define SEGCOM_PRU_FIRMWARE	"segcom-pru.elf"
/* No bound is published for a read of DDR. One takes 215 ns when nothing else wants the bus. */
#define SEGCOM_PRU_DDR_NS	2000

struct segcom_mailbox {
	u32 word[MAIL_SIZE / 4];
};

/* The word at one of the MAIL_ offsets. */
static inline u32 *segcom_mail(struct segcom_mailbox *mail, u32 offset)
{
	return &mail->word[offset / 4];
}

/**
 * struct segcom_pru_plan - a scan by the firmware
 * @plan: for the segcom module
 * @ddr_ns: every read of DDR may take this long without moving an LP
 * @dispoff: the /DISPOFF pin as a mask, or 0
 * @rest: the pins that rest high
 * @mail: what is fixed by the panel
 */
struct segcom_pru_plan {
	struct segcom_plan plan;
	u32 ddr_ns;
	u32 dispoff, rest;
	struct segcom_mailbox mail;
};

int segcom_pru_plan(struct segcom_pru_plan *pru, const struct segcom_panel *panel, u32 refresh_hz,
		    struct segcom_error *err);

/* What differs with the kind of glass. */
struct segcom_pru_format {
	void (*describe)(struct segcom_panel *panel, const struct segcom_node *node);
	int (*plan)(struct segcom_pru_plan *pru, const struct segcom_panel *panel, u32 refresh_hz,
		    struct segcom_error *err);
};

const struct segcom_pru_format *segcom_pru_format(const struct segcom_glass *glass);
int segcom_pru_plan_stn(struct segcom_pru_plan *pru, const struct segcom_panel *panel,
			u32 refresh_hz, struct segcom_error *err);
int segcom_pru_plan_tft(struct segcom_pru_plan *pru, const struct segcom_panel *panel,
			u32 refresh_hz, struct segcom_error *err);

/* Writes the transport's own bits into a zeroed frame. */
void segcom_pru_template(const struct segcom_pru_plan *pru, const struct segcom_panel *panel,
			 unsigned long *words);

/* The whole mailbox for a run on @core, which raises system event @event with each frame. */
void segcom_pru_mail_start(struct segcom_mailbox *mail, const struct segcom_pru_plan *pru,
			   const struct segcom_commands *commands, u32 core, u32 event);
/* Changes only the words for which segcom_pru_is_command() holds. Write them from the top down. */
void segcom_pru_mail_commands(struct segcom_mailbox *mail, const struct segcom_pru_plan *pru,
			      const struct segcom_commands *commands);

static inline bool segcom_pru_is_command(u32 offset)
{
	return (offset >= MAIL_SERIAL && offset <= MAIL_SERIAL_AGAIN) ||
	       (offset >= MAIL_FR_FIRST && offset < MAIL_FR_FIRST + 2 * MAIL_FR_PAIRS);
}

#endif
