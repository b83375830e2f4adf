/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The kernel's macros that the vector loops use, for the tests that run those in user space. */

#define SYM_FUNC_START(name)	.global name; .type name, %function; name:
#define SYM_FUNC_END(name)	.size name, . - name
