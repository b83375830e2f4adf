/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Code only: the host fills the data RAM before it boots the core, and loading must spare that. */

ENTRY(_start)

/* GNU tools tell code from data by this origin, which pru_rproc cuts off. */
MEMORY { iram (x) : ORIGIN = 0x20000000, LENGTH = 8K }

PHDRS { code PT_LOAD FLAGS(5); }

SECTIONS
{
	.text : { *(.text*) } > iram :code
	.data : { *(.data* .rodata* .bss* COMMON) } > iram :code
	ASSERT(SIZEOF(.data) == 0, "the firmware may have no data: the mailbox is there")
}
