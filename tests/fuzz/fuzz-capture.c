// SPDX-License-Identifier: GPL-2.0-or-later
/* VCD and CSV, as "identify" reads them and as "show" plays them into a small panel. */

#include "fuzz.h"
#include "lib/fdt-tree.h"
#include "sim/capture/map.h"
#include "sim/virtual/virtual.h"

struct clock_check {
	struct segcom_sink sink, *next;
	u64 time_ps;
};

static void check_time(struct segcom_sink *sink, u64 time_ps, u64 levels)
{
	struct clock_check *check = container_of(sink, struct clock_check, sink);

	segcom_fuzz_require(time_ps >= check->time_ps, "time goes back");
	segcom_fuzz_require(time_ps <= SEGCOM_MAX_TIME_PS, "a time is beyond the limit");
	check->time_ps = time_ps;
	if (check->next)
		check->next->pins(check->next, time_ps, levels);
}

static void play(struct segcom_capture *capture, const struct segcom_panel *panel)
{
	const struct segcom_virtual_options options = {
		.missing_wires = ~capture->wires,
		.sample_ps = capture->channels.sample_ps,
	};
	struct segcom_virtual *virt = panel ? segcom_virtual_new(panel, &options) : NULL;
	struct clock_check check = { .sink.pins = check_time, .next = virt ? &virt->sink : NULL };
	struct segcom_error err = {};

	if (!segcom_fuzz_refused(segcom_capture_play(capture, &check.sink, &err), &err) && virt)
		segcom_virtual_end(virt);
	if (virt)
		segcom_virtual_free(virt);
}

static void read_capture(const u8 *data, size_t size, const struct segcom_panel *panel,
			 const struct segcom_capture_options *options)
{
	u64 needs = panel ? segcom_virtual_needs(panel) :
			    SEGCOM_WIRE(XCK) | SEGCOM_WIRE(LP) | SEGCOM_WIRE(FLM);
	FILE *file = fmemopen((void *)data, size, "r");
	struct segcom_capture *capture;
	struct segcom_error err = {};

	segcom_fuzz_require(file, "fmemopen() fails");
	capture = segcom_capture_new(file, "input", panel, options, &err);
	if (!segcom_fuzz_refused(!capture, &err) &&
	    !segcom_fuzz_refused(segcom_capture_map(capture, needs, &err), &err))
		play(capture, panel);
	segcom_capture_free(capture);
	fclose(file);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	static const struct segcom_capture_options plain, with_rate = { .rate_hz = 1e6 };
	static u64 fdt[SEGCOM_FUZZ_TREE_BYTES / sizeof(u64)];
	static struct segcom_panel panel;
	struct segcom_error err;

	if (!panel.wiring.chips) {
		segcom_fuzz_tree(fdt, data, 0);
		segcom_fuzz_require(!segcom_panel_from_fdt(&panel, fdt, sizeof(fdt), "", &err),
				    "the plainest panel is refused");
	}
	read_capture(data, size, &panel, &plain);
	read_capture(data, size, NULL, &with_rate);

	return 0;
}
