/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where in the gray period each pixel starts, so that neighbours do not pulse together. */
#ifndef SEGCOM_PHASE_H
#define SEGCOM_PHASE_H

#include "base/port.h"

/* 1 to 2^@bits - 1. */
u8 segcom_phase(u32 bits, u32 x, u32 y);

#endif
