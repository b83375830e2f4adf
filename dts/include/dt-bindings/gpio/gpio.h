/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The two GPIO flags that a panel needs, so that trees compile without kernel headers. */
#ifndef _DT_BINDINGS_GPIO_GPIO_H
#define _DT_BINDINGS_GPIO_GPIO_H

#define GPIO_ACTIVE_HIGH	0
#define GPIO_ACTIVE_LOW		1

#endif
