/* SPDX-License-Identifier: GPL-2.0-or-later */
/* An animated PNG that loops. libpng packs the pictures, but knows nothing of animation. */
#ifndef SEGCOM_APNG_WRITE_H
#define SEGCOM_APNG_WRITE_H

#include "lib/png-write.h"

struct segcom_apng {
	const char *name;	/* for messages; all else starts as zero */
	FILE *body;		/* the count comes first in the file, so the pictures wait here */
	u32 pictures, sequence;
	u8 header[13];
};

/* Every @source must have the size and channels of the first. */
int segcom_apng_add(struct segcom_apng *apng, const struct segcom_png_source *source,
		    double seconds, struct segcom_error *err);
/* Needs at least one picture. Errors of @file are left in it. */
int segcom_apng_write(struct segcom_apng *apng, FILE *file, struct segcom_error *err);
void segcom_apng_free(struct segcom_apng *apng);

#endif
