/* SPDX-License-Identifier: GPL-2.0-or-later */
/* cmocka, and panels for tests that need no device tree. */
#ifndef SEGCOM_UNIT_H
#define SEGCOM_UNIT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

#include "../support/plain-panel.h"

#endif
