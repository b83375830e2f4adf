/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The only header through which the portable code sees the kernel or the C
 * library: types, string functions and arithmetic. That code is compiled
 * unchanged into the modules and the tools, and allocates nothing. It sleeps
 * only in segcom_yield(), between the parts of a long calculation.
 */
#ifndef SEGCOM_PORT_H
#define SEGCOM_PORT_H

#ifdef __KERNEL__
#include <linux/bitops.h>
#include <linux/build_bug.h>
#include <linux/compiler.h>
#include <linux/errno.h>
#include <linux/export.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/sched.h>
#include <linux/string.h>
#include <linux/time64.h>
#include <linux/types.h>

#define segcom_yield()	cond_resched()
#else
#include <segcom-host.h>

#define segcom_yield()	do {} while (0)
#endif

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "segcom lays out its frames for little-endian hosts"
#endif

#endif
