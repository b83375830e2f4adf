/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The only header through which the portable code sees the kernel or the C
 * library: types, strings, arithmetic, registers and NEON. That code is
 * compiled unchanged into the modules and the tools, and allocates nothing. It
 * sleeps only in segcom_yield(), between the parts of a long calculation.
 */
#ifndef SEGCOM_PORT_H
#define SEGCOM_PORT_H

#if defined(__ASSEMBLER__) && defined(__KERNEL__)
#include <linux/linkage.h>
#elif defined(__ASSEMBLER__)
#include <segcom-host.inc>
#elif defined(__KERNEL__)
#include <linux/bitops.h>
#include <linux/build_bug.h>
#include <linux/compiler.h>
#include <linux/errno.h>
#include <linux/export.h>
#include <linux/io.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/sched.h>
#include <linux/string.h>
#include <linux/time64.h>
#include <linux/types.h>

#define segcom_yield()	cond_resched()

#define segcom_register_t			void __iomem
#define segcom_register_write(value, address)	writel_relaxed(value, address)
#define segcom_register_read(address)		readl(address)

#ifdef CONFIG_KERNEL_MODE_NEON
#include <asm/neon.h>
#include <asm/simd.h>

#define SEGCOM_NEON
/* The panic screen is drawn with interrupts off. */
#define segcom_may_use_neon()	(cpu_has_neon() && may_use_simd() && !irqs_disabled())
#ifdef scoped_ksimd
#define segcom_with_neon(call)	({ scoped_ksimd() call; })
#else
#define segcom_with_neon(call)	do { kernel_neon_begin(); call; kernel_neon_end(); } while (0)
#endif
#endif

#else
#include <segcom-host.h>

#define segcom_yield()	do {} while (0)
#endif

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "segcom lays out its frames for little-endian hosts"
#endif

#endif
