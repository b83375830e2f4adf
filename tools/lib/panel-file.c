// SPDX-License-Identifier: GPL-2.0-or-later
/* A panel from a file: a blob as it is, source through cpp and dtc as in a kernel build. */

#include <libfdt.h>
#include <libgen.h>
#include <stdlib.h>
#include <unistd.h>

#include "lib/fdt-tree.h"
#include "lib/input.h"
#include "lib/panel-file.h"
#include "lib/run.h"

#define MAX_FILE_SIZE	(4 << 20)

/* The project's dts/: beside bin/ once installed, two up in a build tree. */
static void find_library(char *dir, size_t size)
{
	char self[PATH_MAX] = "";
	ssize_t len = readlink("/proc/self/exe", self, sizeof(self) - 1);
	const char *bin = len > 0 ? dirname(self) : ".";

	snprintf(dir, size, "%s/../share/segcom/dts", bin);
	if (access(dir, F_OK))
		snprintf(dir, size, "%s/../../dts", bin);
}

/* A copy for the compilers to read, marked so that their messages name the original. */
static FILE *marked_copy(const struct segcom_input *source, const char *path)
{
	FILE *copy = tmpfile();

	if (!copy)
		return NULL;
	fputs("# 1 \"", copy);
	for (; *path; path++)
		fputc(strchr("\"\\\n", *path) ? '?' : *path, copy);
	fprintf(copy, "\"\n%s\n", source->bytes);
	fflush(copy);

	return copy;
}

static int compile(struct segcom_input *input, const char *path, struct segcom_error *err)
{
	char here[PATH_MAX], library[PATH_MAX + 32], headers[PATH_MAX + 48];
	const char *const cpp[] = {
		"cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp",
		"-I", here, "-I", library, "-I", headers, "-", NULL
	};
	const char *const dtc[] = {
		"dtc", "-q", "-I", "dts", "-O", "dtb", "-i", here, "-i", library, "-", NULL
	};
	const char *slash = strrchr(path, '/');
	struct segcom_error why = { "no temporary file" };
	FILE *file, *next;
	int ret;

	if (segcom_input_to_text(input, path, err))
		return -EINVAL;
	snprintf(here, sizeof(here), "%s%.*s", *path == '/' ? "" : "./",
		 slash ? (int)(slash - path + 1) : 0, path);
	find_library(library, sizeof(library));
	snprintf(headers, sizeof(headers), "%s/include", library);

	file = marked_copy(input, path);
	if (file && (strstr(input->bytes, "#include") || strstr(input->bytes, "#define"))) {
		next = segcom_run(cpp, file, &why);
		fclose(file);
		file = next;
	}
	if (file) {
		next = segcom_run(dtc, file, &why);
		fclose(file);
		file = next;
	}
	if (!file)
		return segcom_refuse(err, "%s: not compiled as device-tree source: %s", path,
				     why.text);

	free(input->bytes);
	ret = segcom_input_read(input, file, path, MAX_FILE_SIZE, err);
	fclose(file);

	return ret;
}

int segcom_panel_load(struct segcom_panel *panel, const char *path, struct segcom_error *err)
{
	struct segcom_input input;
	int ret = segcom_input_load(&input, path, MAX_FILE_SIZE, err);

	if (!ret && (input.size < sizeof(fdt32_t) || fdt_magic(input.bytes) != FDT_MAGIC))
		ret = compile(&input, path, err);
	if (!ret)
		ret = segcom_panel_from_fdt(panel, input.bytes, input.size, path, err);
	free(input.bytes);

	return ret;
}
