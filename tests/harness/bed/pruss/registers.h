/* SPDX-License-Identifier: GPL-2.0-or-later */
/* RAM does nothing when it is written, so writes to registers go through bed-pruss. */
#include <linux/io.h>

void segcom_bed_pruss_write(u32 value, void __iomem *address);

#undef writel_relaxed
#define writel_relaxed segcom_bed_pruss_write
