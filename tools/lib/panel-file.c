// SPDX-License-Identifier: GPL-2.0-or-later
/* A panel from a file: a blob as it is, source once it is compiled. */

#include <libfdt.h>
#include <stdlib.h>

#include "lib/dtc.h"
#include "lib/fdt-tree.h"
#include "lib/library.h"
#include "lib/panel-file.h"
#include "transport/transports.h"

/* Each has every pin that a panel could want. A phandle that leads nowhere is taken on trust. */
#define PIN(name)	name "-gpios = <1 0 0>;"
#define DISPOFF		"dispoff-gpios = <1 0 1>;"
#define EIGHT_PINS	" 1 0 0 1 0 0 1 0 0 1 0 0 1 0 0 1 0 0 1 0 0 1 0 0"

static const char *const stand_in_hosts[] = {
	"compatible = \"segcom,segcom-spi\"; spi-max-frequency = <28000000>;",
	"compatible = \"segcom,segcom-dpi\";" DISPOFF,
	"compatible = \"segcom,segcom-gpio\";" PIN("xck") PIN("lp") PIN("flm") PIN("fr")
	DISPOFF "data-gpios = <" EIGHT_PINS EIGHT_PINS EIGHT_PINS EIGHT_PINS ">;",
};

static int compile(struct segcom_input *blob, const char *text, const char *path, const char *host,
		   struct segcom_error *err)
{
	char *tree = NULL;
	size_t size;
	FILE *source;
	int ret;

	if (!host)
		return segcom_dtc_compile(text, path, NULL, blob, err);
	source = open_memstream(&tree, &size);
	if (!source)
		return segcom_refuse(err, "out of memory");
	fprintf(source, "/dts-v1/;\n/ { display { %s vdd-supply = <1>; vlcd-supply = <1>;\n", host);
	segcom_dtc_mark(source, path);
	fprintf(source, "%s\n}; };\n", text);
	fclose(source);
	ret = segcom_dtc_compile(tree, path, NULL, blob, err);
	free(tree);

	return ret;
}

static bool is_carried(const struct segcom_panel *panel, struct segcom_error *err)
{
	struct segcom_sim_bus *bus = segcom_sim_bus_new(panel, panel->scan.refresh_hz,
							&(struct segcom_bus_options){}, err);
	bool carried = bus;

	free(bus);

	return carried;
}

/* If no host will do, the first one's reason is given. */
static int load_source(struct segcom_panel *panel, const char *text, const char *path,
		       struct segcom_error *err)
{
	const char *dot = strrchr(path, '.');
	bool whole = strstr(text, "/dts-v1/") || !dot || strcasecmp(dot, ".dtsi");
	struct segcom_error later = {};

	for (size_t i = 0; i < (whole ? 1 : ARRAY_SIZE(stand_in_hosts)); i++) {
		struct segcom_error *why = i ? &later : err;
		struct segcom_input blob = {};
		int ret;

		if (compile(&blob, text, path, whole ? NULL : stand_in_hosts[i], why))
			break;
		ret = segcom_panel_from_fdt(panel, blob.bytes, blob.size, path, why);
		free(blob.bytes);
		if (!ret && (whole || is_carried(panel, why)))
			return 0;
	}

	return -EINVAL;
}

int segcom_panel_load(struct segcom_panel *panel, const char *name, struct segcom_error *err)
{
	struct segcom_input file = {};
	char path[PATH_MAX];
	int ret = segcom_library_find(path, name, err) ?:
		  segcom_input_load(&file, path, SEGCOM_TREE_MAX_BYTES, err);

	if (!ret && file.size >= sizeof(fdt32_t) && fdt_magic(file.bytes) == FDT_MAGIC)
		ret = segcom_panel_from_fdt(panel, file.bytes, file.size, path, err);
	else if (!ret)
		ret = segcom_input_to_text(&file, path, err) ?:
		      load_source(panel, file.bytes, path, err);
	free(file.bytes);

	return ret;
}
