/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The driver on a simulated transport, with the virtual panel on its pins. */
#ifndef SEGCOM_WATCHED_PANEL_H
#define SEGCOM_WATCHED_PANEL_H

#include "unit.h"

#include "sim/driver.h"
#include "sim/virtual/virtual.h"
#include "transport/dpi/describe.h"
#include "transport/pru/describe.h"
#include "transport/transports.h"

#define WATCHED_MAX_COLUMNS	320
#define WATCHED_MAX_ROWS	480

enum watched_bus { ON_SPI, ON_GPIO, ON_PRU, ON_DPI };
/* Those that can show a frame once. */
#define WATCHED_BUSES		ON_DPI

struct watched {
	struct segcom_panel panel;
	struct segcom_sim_bus *bus;
	struct segcom_sim_driver driver;
	struct segcom_virtual *glass;
	u8 picture[WATCHED_MAX_ROWS][WATCHED_MAX_COLUMNS];	/* sRGB; black is driven */
};

/* Usual glass with switched supplies. The description may be changed until watched_start(). */
static inline void watched_describe(struct watched *w, enum watched_bus bus, u32 columns, u32 rows)
{
	static const struct segcom_transport_type *const types[] = {
		&segcom_spi_type, &segcom_gpio_type, &segcom_pru_type, &segcom_dpi_type
	};
	struct segcom_panel *panel = &w->panel;

	plain_panel(panel, types[bus], columns, rows);
	for (u32 i = 0; i < 2; i++)
		panel->wiring.chip[i].timing = (struct segcom_generic_timing){
			100, 50, 30, 30, 50
		};
	panel->glass.bias = max(lround(sqrt(rows)) + 1, 5L);
	panel->scan = (struct segcom_scan_settings){
		.refresh_hz = 70, .min_refresh_hz = 1, .gray_levels = 16,
	};
	panel->scan.fr_lines = min(rows, 13U);
	panel->supplies = (struct segcom_supplies){
		.rails = 1, .vdd_switched = true, .vlcd_switched = true, .vdd_delay_us = 100,
		.vlcd_on_delay_us = 100, .vlcd_off_delay_us = 100, .vlcd_off_delay_stated = true,
		.dispoff_gpio = bus == ON_GPIO || bus == ON_DPI,
	};
	if (bus == ON_PRU)
		*segcom_pru_config(panel) = (struct segcom_pru_config){
			.core = 1, .data_pin = { 0, 1, 2, 3 },
			.pin = { BIT(4), BIT(5), BIT(6), BIT(7), BIT(8) },
		};
	if (bus == ON_DPI)
		*segcom_dpi_config(panel) = (struct segcom_dpi_config){ 48, 16 };
	memset(w->picture, 255, sizeof(w->picture));
}

static inline void watched_commit(struct watched *w)
{
	const struct segcom_source source = {
		&w->picture[0][0], WATCHED_MAX_COLUMNS, 0, 0, SEGCOM_R8
	};

	segcom_sim_driver_commit(&w->driver, &source, NULL);
}

static inline struct segcom_sim_bus *watched_bus(struct watched *w, u32 refresh_hz)
{
	struct segcom_error err;

	return segcom_sim_bus_new(&w->panel, refresh_hz, &(struct segcom_bus_options){}, &err);
}

/* Powers up with the picture as it is. Returns whether the driver takes the description. */
static inline bool watched_start(struct watched *w)
{
	w->bus = watched_bus(w, w->panel.scan.refresh_hz);
	if (!w->bus)
		return false;
	w->glass = segcom_virtual_new(&w->panel, &(struct segcom_virtual_options){});
	w->bus->sink = &w->glass->sink;
	w->bus->sink->pins(w->bus->sink, 0, 0);
	w->bus->now_ps = 10 * NSEC_PER_USEC * SEGCOM_PS_PER_NS;
	segcom_sim_driver_init(&w->driver, &w->panel, w->bus, &(struct segcom_tone_params){
		.levels = w->panel.scan.gray_levels
	});
	watched_commit(w);
	segcom_power_up(&w->driver.power);

	return true;
}

static inline double watched_seconds(const struct watched *w)
{
	return w->bus->now_ps / 1e12;
}

/* Powers down, and returns the worst DC in mV. Any other violation fails the test. */
static inline double watched_end(struct watched *w)
{
	const struct segcom_violations *log = &w->glass->board.log;
	double mv;

	segcom_power_down(&w->driver.power);
	w->bus->sink->pins(w->bus->sink, w->bus->now_ps + 2 * SEGCOM_PS_PER_SEC, w->bus->levels);
	segcom_virtual_end(w->glass);
	for (u32 i = 0; i < log->kinds; i++) {
		if (!strcmp(log->list[i].symbol, "DC"))
			continue;
		segcom_violations_print(log, &w->panel, stdout);
		fail();
	}
	mv = w->glass->dc.worst_volts * 1000;
	segcom_virtual_free(w->glass);
	segcom_sim_driver_release(&w->driver);
	free(w->bus);

	return mv;
}

#endif
