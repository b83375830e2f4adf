/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The kernel's types and helpers that the portable code uses, for user space. */
#ifndef SEGCOM_HOST_H
#define SEGCOM_HOST_H

#include <assert.h>
#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef unsigned long long u64;
typedef int16_t s16;
typedef int32_t s32;
typedef long long s64;

#define U32_MAX			UINT32_MAX
#define U64_MAX			ULLONG_MAX
#define NSEC_PER_USEC		1000L
#define NSEC_PER_MSEC		1000000L
#define NSEC_PER_SEC		1000000000L
#define BITS_PER_LONG		(__SIZEOF_LONG__ * 8)

#define BIT(n)			(1UL << (n))
#define BIT_ULL(n)		(1ULL << (n))
#define ARRAY_SIZE(a)		(sizeof(a) / sizeof((a)[0]))
#define DIV_ROUND_UP(n, d)	(((n) + (d) - 1) / (d))
#define DIV_ROUND_CLOSEST(n, d)	(((n) + (d) / 2) / (d))
#define BITS_TO_LONGS(n)	DIV_ROUND_UP(n, BITS_PER_LONG)
#define roundup(n, d)		(DIV_ROUND_UP(n, d) * (d))
#define rounddown(n, d)		((n) / (d) * (d))
#define container_of(p, type, member) ((type *)((char *)(p) - offsetof(type, member)))

#ifndef min
#define min(a, b)	({ typeof(a) _la = (a); typeof(b) _lb = (b); _la < _lb ? _la : _lb; })
#define max(a, b)	({ typeof(a) _ha = (a); typeof(b) _hb = (b); _ha > _hb ? _ha : _hb; })
#endif
#define min_t(type, a, b)	min((type)(a), (type)(b))
#define max_t(type, a, b)	max((type)(a), (type)(b))
#define clamp_t(type, v, lo, hi) min_t(type, max_t(type, v, lo), hi)
#define swap(a, b)		do { typeof(a) old_ = (a); (a) = (b); (b) = old_; } while (0)

#define OPTIMIZER_HIDE_VAR(x)	asm("" : "=r" (x) : "0" (x))
#define READ_ONCE(x)		(x)
#define WRITE_ONCE(x, value)	((x) = (value))

#define fallthrough		__attribute__((fallthrough))
#define noinline		__attribute__((__noinline__))
#define __aligned(bytes)	__attribute__((aligned(bytes)))
#define __printf(f, a)		__attribute__((format(printf, f, a)))
#define __ffs(word)		((unsigned int)__builtin_ctzl(word))
#define __fls(word)		((unsigned int)(BITS_PER_LONG - 1 - __builtin_clzl(word)))
#define __ffs64(word)		((unsigned int)__builtin_ctzll(word))
#define hweight32(word)		((unsigned int)__builtin_popcount(word))
#define EXPORT_SYMBOL_GPL(symbol) extern typeof(symbol) symbol

/* A model of one register of a device. */
struct segcom_register {
	void (*write)(struct segcom_register *self, u32 value);
	u32 (*read)(struct segcom_register *self);
};

#define segcom_register_t			struct segcom_register
#define segcom_register_write(value, address)	((address)->write(address, value))
#define segcom_register_read(address)		((address)->read(address))

/* Only tests define SEGCOM_NEON in user space, and they define this too. */
extern bool segcom_neon_allowed;

#define segcom_may_use_neon()	segcom_neon_allowed
#define segcom_with_neon(call)	(call)

static inline s64 div_s64(s64 n, s32 d)
{
	return n / d;
}

static inline u64 div_u64(u64 n, u32 d)
{
	return n / d;
}

static inline u32 int_sqrt(u32 n)
{
	u32 root = 0;

	for (u32 bit = BIT(15); bit; bit /= 2)
		if ((root | bit) * (root | bit) <= n)
			root |= bit;

	return root;
}

static inline u64 div64_u64(u64 n, u64 d)
{
	return n / d;
}

#endif
