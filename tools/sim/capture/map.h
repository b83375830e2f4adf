/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Which channel of a capture is which pin: by --map, else by name, else by rate. */
#ifndef SEGCOM_CAPTURE_MAP_H
#define SEGCOM_CAPTURE_MAP_H

#include "sim/capture/capture.h"

#define SEGCOM_CAPTURE_MAX_BUS	16U

/*
 * Refuses a capture that lacks one of the pins in @needs. If those include no data line, it finds
 * how many there are. Afterwards the sample period is known.
 */
int segcom_capture_map(struct segcom_capture *capture, u64 needs, struct segcom_error *err);
/* The channels of some @pins. */
u64 segcom_capture_channels(const struct segcom_capture *capture, u64 pins);
/* The channels that are no pin, and are not ignored. */
u64 segcom_capture_spare(const struct segcom_capture *capture);
/* Prints the pins that have a channel as an argument for --map. */
void segcom_capture_print_map(const struct segcom_capture *capture, FILE *file);

#endif
