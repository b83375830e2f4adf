/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SEGCOM_BED_LINK_H
#define SEGCOM_BED_LINK_H

#include "record.h"

/* Fills in the time and sends @record with its @bytes. For any context. */
void segcom_bed_send(struct segcom_bed_record *record, const void *bytes);

/* Likewise, with the record's own time. Its bytes are @head, and then those at @memory. */
void segcom_bed_send_memory(struct segcom_bed_record *record, const void *head, size_t head_len,
			    phys_addr_t memory);

/* Returns the system events raised since the last step. Interrupts must be off. */
u32 segcom_bed_step_pru(const struct segcom_bed_pru_step *step);

/* bed-pruss has this one, for pruss/registers.h. */
void segcom_bed_pruss_write(u32 value, void __iomem *address);

#endif
