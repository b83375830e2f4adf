// SPDX-License-Identifier: GPL-2.0-or-later
/* PNM pictures. PNG is libpng's to parse. */

#include "fuzz.h"
#include "lib/cli.h"
#include "lib/image.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct segcom_input input = { segcom_zalloc(size + 1, 1), size };
	struct segcom_error err = {};
	struct segcom_image image = {};

	memcpy(input.bytes, data, size);
	if (input.bytes[0] != '\x89' &&
	    !segcom_fuzz_refused(segcom_image_decode(&image, &input, "input", &err), &err)) {
		u64 pixels = (u64)image.width * image.height;

		segcom_fuzz_require(pixels && pixels <= 8 * size, "more pixels than the file has bits");
		for (u32 i = 0; i < pixels; i++)
			segcom_fuzz_require(image.pixels[i] <= 0xffffff, "a sample is above 255");
	}
	free(image.pixels);
	free(input.bytes);

	return 0;
}
