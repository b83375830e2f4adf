/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SEGCOM_BED_LINK_H
#define SEGCOM_BED_LINK_H

#include "record.h"

/* Fills in the time and sends @record with its @bytes. For any context. */
void segcom_bed_send(struct segcom_bed_record *record, const void *bytes);

#endif
