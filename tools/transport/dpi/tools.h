/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The DPI transport's part in the tools. */
#ifndef SEGCOM_DPI_TOOLS_H
#define SEGCOM_DPI_TOOLS_H

#include "transport/transports.h"

extern const struct segcom_transport_tools segcom_dpi_tools;

struct segcom_sim_bus *segcom_sim_dpi_new(const struct segcom_panel *panel, u32 refresh_hz,
					  const struct segcom_bus_options *options,
					  struct segcom_error *err);

#endif
