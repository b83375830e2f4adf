// SPDX-License-Identifier: GPL-2.0-or-later

#include <ctype.h>
#include <err.h>
#include <libfdt.h>
#include <stdlib.h>

#include "lib/fdt-tree.h"
#include "lib/library.h"
#include "lib/temporary.h"
#include "overlay/origin.h"
#include "lib/panel-kind.h"

/* Chains, then chips. */
#define PANEL_DEPTH	2

int segcom_origin_compile(const struct segcom_origin *source, const char *text,
			  struct segcom_input *blob, struct segcom_error *err)
{
	char body[64];

	/* By its descriptor, since #include cannot spell every file name. */
	if (source->body)
		snprintf(body, sizeof(body), "-DSEGCOM_PANEL=\"/proc/self/fd/%d\"",
			 fileno(source->body));

	return segcom_dtc_compile(text, source->path, source->body ? body : NULL, blob, err);
}

static bool describes_glass(const char *name)
{
	if (!strncmp(name, "segcom,", 7))
		return strncmp(name + 7, "pru-", 4);

	return !strcmp(name, "rotation") || !strcmp(name, "width-mm") || !strcmp(name, "height-mm");
}

static bool is_for_dpi(const char *name)
{
	return !strncmp(name, "segcom,dpi-", strlen("segcom,dpi-"));
}

/* A blob's names may hold anything, and these become source. */
static bool is_plain(const char *name)
{
	while (isalnum((u8)*name) || (*name && strchr(",._+#@-", *name)))
		name++;

	return !*name;
}

static void copy_node(FILE *body, const void *fdt, int node, int depth)
{
	int offset, len;

	fdt_for_each_property_offset(offset, fdt, node) {
		const char *name;
		const u8 *value = fdt_getprop_by_offset(fdt, offset, &name, &len);

		if (!is_plain(name) || strstr(name, "phandle") || !(depth || describes_glass(name)))
			continue;
		if (is_for_dpi(name))
			fputs("#ifdef SEGCOM_ON_dpi\n", body);
		fprintf(body, "\\%s = [", name);
		for (int i = 0; i < len; i++)
			fprintf(body, " %02x", value[i]);
		fputs(is_for_dpi(name) ? " ];\n#endif\n" : " ];\n", body);
	}
	fdt_for_each_subnode(offset, fdt, node) {
		const char *name = fdt_get_name(fdt, offset, NULL);

		if (depth == PANEL_DEPTH || !is_plain(name) || (!depth && !strcmp(name, "port")))
			continue;
		fprintf(body, "%s {\n", name);
		copy_node(body, fdt, offset, depth + 1);
		fputs("};\n", body);
	}
}

/* Takes the panel out of a tree that has a host of its own. */
static int lift(struct segcom_origin *source, const struct segcom_input *tree,
		struct segcom_error *err)
{
	static struct segcom_panel panel;
	const void *fdt = tree->bytes;
	int node;

	if (segcom_panel_from_fdt(&panel, fdt, tree->size, source->path, err))
		return -EINVAL;
	node = segcom_fdt_display(fdt);
	if (fdt_getprop(fdt, node, "io-channels", NULL))
		return segcom_refuse(err, "%s: io-channels names another host's DACs; take it out, and use --dac",
				     source->path);
	if (fdt_getprop(fdt, node, "backlight", NULL))
		warnx("%s: the backlight is the old host's, and is left out", source->path);

	/* A GPIO host says these two by leaving a pin out, which the new host will not. */
	if (panel.scan.module_fr && !fdt_getprop(fdt, node, "segcom,module-fr", NULL) &&
	    !fdt_getprop(fdt, node, "segcom,module-fr-lines", NULL))
		fputs("segcom,module-fr;\n", source->body);
	if (!segcom_is_tft(&panel) && panel.supplies.dispoff == SEGCOM_DISPOFF_NONE &&
	    !fdt_getprop(fdt, node, "segcom,no-dispoff", NULL))
		fputs("segcom,no-dispoff;\n", source->body);
	copy_node(source->body, fdt, node, 0);

	return 0;
}

static int locate(struct segcom_origin *source, const char *name, struct segcom_error *err)
{
	const char *base = strrchr(name, '/') ? strrchr(name, '/') + 1 : name;
	size_t len = strrchr(base, '.') ? (size_t)(strrchr(base, '.') - base) : strlen(base);

	for (size_t i = 0; i < len && i + 1 < sizeof(source->stem); i++)
		source->stem[i] = isalnum((u8)base[i]) ? tolower((u8)base[i]) : '-';

	source->generic = !strcasecmp(name, "generic");
	if (!source->generic)
		return segcom_library_find(source->path, name, err);
	snprintf(source->path, PATH_MAX, "%s/overlays/generic/panel.dtsi", segcom_dtc_library());

	return 0;
}

int segcom_origin_open(struct segcom_origin *source, const char *name, struct segcom_error *err)
{
	struct segcom_input *text = &source->text, tree = {};
	int ret = 0;

	if (locate(source, name, err) ||
	    segcom_input_load(text, source->path, SEGCOM_TREE_MAX_BYTES, err))
		return -EINVAL;

	if (text->size >= sizeof(fdt32_t) && fdt_magic(text->bytes) == FDT_MAGIC) {
		tree = *text;
		*text = (struct segcom_input){};
	} else if (segcom_input_to_text(text, source->path, err) ||
		   (strstr(text->bytes, "/dts-v1/") &&
		    segcom_origin_compile(source, text->bytes, &tree, err))) {
		return -EINVAL;
	}

	source->body = segcom_temporary();
	if (source->body && tree.bytes) {
		ret = lift(source, &tree, err);
	} else if (source->body) {
		segcom_dtc_mark(source->body, source->path);
		fprintf(source->body, "%s\n", text->bytes);
	}
	if (!ret && (!source->body || fflush(source->body)))
		ret = segcom_refuse(err, "no temporary file: %s", strerror(errno));
	free(tree.bytes);

	return ret;
}

void segcom_origin_close(struct segcom_origin *source)
{
	if (source->body)
		fclose(source->body);
	free(source->text.bytes);
}
