/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What each board's GPIOs, SPI controller and DPI port can do, for planning without it. */
#ifndef SEGCOM_HOSTS_H
#define SEGCOM_HOSTS_H

#include "base/port.h"

/**
 * struct segcom_host - one board
 * @name: as --board takes it
 * @gpio_ns: an estimate of a write to a GPIO register
 * @gpio_bank_lines: its wiring has so many data lines in each bank
 * @mhz: of its CPU
 * @cores: likewise
 * @spi_source_hz: the clock that the SPI controller divides, once that is pinned
 * @spi_step: the divider is a multiple of this
 * @spi_max_bytes: in a transfer
 * @spi_words32: the controller takes 32-bit words
 * @dpi_port: the name of its entry in segcom_dpi_ports[]; NULL if the header lacks the pins
 */
struct segcom_host {
	const char *name;
	u32 gpio_ns, gpio_bank_lines, mhz, cores;
	u32 spi_source_hz, spi_step, spi_max_bytes;
	bool spi_words32;
	const char *dpi_port;
};

/* NULL if there is no such board. */
const struct segcom_host *segcom_host_find(const char *name);

#endif
