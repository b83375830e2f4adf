/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A fit as an SVG picture. */
#ifndef SEGCOM_CTL_PLOT_H
#define SEGCOM_CTL_PLOT_H

#include "ctl/fit.h"

void segcom_fit_plot(const struct segcom_fit *fit, FILE *file);

#endif
