/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Keeps the console's coloured text legible on monochrome glass. */
#ifndef SEGCOM_CONSOLE_H
#define SEGCOM_CONSOLE_H

struct segcom_device;

/* Does nothing until the console's framebuffer exists, or if it has been done. */
void segcom_console_attach(struct segcom_device *sdev);

#endif
