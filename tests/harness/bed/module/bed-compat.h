/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Differences between kernels that concern only the stand-ins. */
#ifndef SEGCOM_BED_COMPAT_H
#define SEGCOM_BED_COMPAT_H

#include <linux/gpio/driver.h>

#include "compat.h"

/* What gpio_chip.set() returns: void, or from 6.17 on int. */
#define BED_SET_RESULT	typeof(((struct gpio_chip *)NULL)->set(NULL, 0, 0))

#endif
