// SPDX-License-Identifier: GPL-2.0-or-later
/* Compiles a panel with a board's wiring, and checks that the driver would scan the result. */

#include <err.h>
#include <libfdt.h>
#include <stdlib.h>

#include "lib/cli.h"
#include "lib/fdt-tree.h"
#include "lib/hosts.h"
#include "overlay/build.h"
#include "overlay/connector.h"
#include "overlay/extras.h"
#include "overlay/hat.h"
#include "overlay/hookups.h"

/* For the properties that options add. */
#define SPARE_BYTES	256

/* Once the panel is @known, only its pins are taken, and what depends on it is added. */
static int compile(struct segcom_overlay_job *job, const struct segcom_hookup *hookup,
		   bool known, struct segcom_error *err)
{
	u32 data_lines = known ? job->panel.wiring.data_lines : SEGCOM_MAX_BUS_WIDTH;
	const char *family = hookup->family, *transport = hookup->name;
	char text[4096] = "";
	FILE *source = fmemopen(text, sizeof(text) - 1, "w");

	if (!source)
		return segcom_refuse(err, "out of memory");
	job->hookup = hookup;
	fprintf(source, "#define SEGCOM_RPI_%s\n", job->asked.mainline ? "MAINLINE" : "OS");
	fprintf(source, "#define SEGCOM_ON_%s\n#define SEGCOM_DATA_LINES %u\n", transport,
		data_lines);
	if (!strcmp(job->asked.board->name, "pi4"))
		fputs("#define SEGCOM_RPI_4\n", source);
	if (job->source.generic)
		fprintf(source,
			"#undef SEGCOM_PANEL\n#include <overlays/generic/segcom-rpi-%s.dtso>\n",
			transport);
	else
		fprintf(source, "/dts-v1/;\n/plugin/;\n#include <boards/%s-%s%s.dtsi>\n", family,
			transport, hookup->tft ? "-tft" : "");
	if (job->asked.dac.name)
		segcom_dac_source(&job->asked.dac, job->asked.board->family, hookup->tft, source);
	if (known && job->asked.hat)
		segcom_hat_source(job, source);
	if (known)
		segcom_extras_source(job, source);
	fclose(source);
	snprintf(job->name, sizeof(job->name), "segcom-%s-%s%s%s", family, transport,
		 job->source.generic ? "" : "-", job->source.generic ? "" : job->source.stem);

	free(job->blob.bytes);
	job->blob = (struct segcom_input){};

	return segcom_origin_compile(&job->source, text, &job->blob, err);
}

static int apply_settings(struct segcom_overlay_job *job, struct segcom_error *err)
{
	const char *const properties[SEGCOM_SETTINGS] = {
		segcom_transport_named(job->asked.transport)->speed_property, "segcom,refresh-hz",
		"rotation"
	};
	size_t size = job->blob.size + SPARE_BYTES;
	char *fdt = segcom_zalloc(size, 1);
	int ret = fdt_open_into(job->blob.bytes, fdt, size);

	for (int i = 0; i < SEGCOM_SETTINGS && !ret; i++)
		if (job->asked.given[i])
			ret = fdt_setprop_u32(fdt, segcom_fdt_display(fdt), properties[i],
					      job->asked.setting[i]);
	ret = ret ?: fdt_pack(fdt);
	free(job->blob.bytes);
	job->blob = (struct segcom_input){ fdt, fdt_totalsize(fdt) };

	return ret ? segcom_refuse(err, "cannot set the options: %s", fdt_strerror(ret)) : 0;
}

static int describe(struct segcom_overlay_job *job, struct segcom_error *err)
{
	return apply_settings(job, err) ?:
	       segcom_panel_from_fdt(&job->panel, job->blob.bytes, job->blob.size,
				     job->source.path, err);
}

static int check_parts(const struct segcom_overlay_job *job, struct segcom_error *err)
{
	return segcom_connector_check(job->source.text.bytes, &job->panel, err) ?:
	       (job->asked.hat ? segcom_hat_check(job, err) : 0) ?: segcom_extras_check(job, err);
}

/* Compiles the panel with each hookup that the user's choice stands for, until it fits one. */
static int fit(struct segcom_overlay_job *job, bool tft, struct segcom_error *err)
{
	const struct segcom_family *family = job->asked.board->family;
	const struct segcom_hookup *hookup;

	hookup = segcom_hookup_next(family, job->asked.transport, tft, NULL);
	if (!hookup)
		return segcom_hookup_refuse(family, job->asked.transport, tft, err);

	for (; hookup; hookup = segcom_hookup_next(family, job->asked.transport, tft, hookup)) {
		if (compile(job, hookup, false, err))
			break;
		/* The panel's kind shows only once compiled, and may call for other wiring. */
		if (!tft && fdt_node_offset_by_compatible(job->blob.bytes, -1, "sharp,lh168r") >= 0)
			return fit(job, true, err);
		if (job->asked.dac.name && segcom_dac_check(job->asked.dac.name, tft, err))
			break;
		if (!describe(job, err))
			return check_parts(job, err) ?: compile(job, hookup, true, err) ?:
			       describe(job, err) ?: check_parts(job, err);
	}

	return -EINVAL;
}

/* For "any Raspberry Pi" the rate is a Pi 4's, whose limits are then only a warning. */
static int plan(struct segcom_overlay_job *job, bool quiet, struct segcom_error *err)
{
	const struct segcom_host *named = segcom_host_find(job->asked.board->name);
	u32 refresh_hz = job->panel.scan.refresh_hz;
	struct segcom_error why;

	job->host.gpio_ns = job->asked.gpio_ns;
	job->host.board = named ?: segcom_host_find("pi4");
	job->bus = segcom_sim_bus_new(&job->panel, refresh_hz, &job->host, &why);
	if (job->bus)
		return 0;
	if (named || quiet)
		return segcom_refuse(err, "on %s: %s", job->host.board->name, why.text);

	job->host.board = NULL;
	job->bus = segcom_sim_bus_new(&job->panel, refresh_hz, &job->host, err);
	if (!job->bus)
		return -EINVAL;
	warnx("a Pi 4 will refuse this, and other models may: %s", why.text);

	return 0;
}

static int build(struct segcom_overlay_job *job, bool quiet, struct segcom_error *err)
{
	const struct segcom_transport_tools *transport =
		segcom_transport_named(job->asked.transport);

	if (job->source.generic && !segcom_board_is_pi(job->asked.board))
		return segcom_refuse(err, "U-Boot passes no parameters to an overlay; name a panel");
	if (job->source.generic && transport->uses_display_port)
		return segcom_refuse(err, "this transport has no overlay with parameters; name a panel");
	if (transport->uses_display_port && job->asked.mainline &&
	    !segcom_host_find(job->asked.board->name))
		return segcom_refuse(err, "mainline's trees name their HDMI outputs differently; name the model with --board");
	if (fit(job, false, err))
		return -EINVAL;

	/* The driver also refuses a panel that the transport cannot scan. */
	return plan(job, quiet, err);
}

bool segcom_overlay_try(struct segcom_overlay_job *trial, const struct segcom_overlay_job *job,
			const struct segcom_transport_tools *transport, struct segcom_error *why)
{
	free(trial->blob.bytes);
	free(trial->bus);
	*trial = (struct segcom_overlay_job){ .asked = job->asked, .source = job->source };
	trial->asked.transport = transport->type->name;
	trial->asked.given[SEGCOM_SET_SPEED] &= !!transport->speed_property;

	return !build(trial, true, why);
}

static void name_others(const struct segcom_overlay_job *job, struct segcom_error *err)
{
	static struct segcom_overlay_job trial;
	const char *joint = "\nThis board can carry it with";

	for (u32 i = 0; segcom_transports[i]; i++) {
		size_t len = strlen(err->text);
		struct segcom_error why;

		if (segcom_transports[i] == segcom_transport_named(job->asked.transport) ||
		    !segcom_overlay_try(&trial, job, segcom_transports[i], &why))
			continue;
		snprintf(err->text + len, sizeof(err->text) - len, "%s -t %s (%.0f Hz)", joint,
			 trial.asked.transport, segcom_plan_millihertz(trial.bus->plan) / 1e3);
		joint = " or";
	}
}

/* The bridge leaves HDMI alone, so it has the panel if it comes near the aim. */
static const char *transport_for_hat(const struct segcom_overlay_job *job)
{
	static struct segcom_overlay_job trial;
	struct segcom_error why;

	if (!segcom_overlay_try(&trial, job, segcom_transport_named("spi"), &why))
		return "dpi";
	if (segcom_plan_millihertz(trial.bus->plan) >= trial.panel.scan.refresh_hz * 900)
		return "spi";

	return segcom_overlay_try(&trial, job, segcom_transport_named("dpi"), &why) ? "dpi" : "spi";
}

int segcom_overlay_build(struct segcom_overlay_job *job, struct segcom_error *err)
{
	int ret;

	job->asked.transport = job->asked.transport ?: transport_for_hat(job);
	ret = build(job, false, err);
	if (ret)
		name_others(job, err);

	return ret;
}
