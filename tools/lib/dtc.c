// SPDX-License-Identifier: GPL-2.0-or-later

#include <libgen.h>
#include <unistd.h>

#include "lib/dtc.h"
#include "lib/run.h"
#include "lib/temporary.h"

const char *segcom_dtc_library(void)
{
	static char dir[PATH_MAX];
	char self[PATH_MAX] = "";
	ssize_t len = readlink("/proc/self/exe", self, sizeof(self) - 1);
	const char *bin = len > 0 ? dirname(self) : ".";

	snprintf(dir, sizeof(dir), "%s/../share/segcom/dts", bin);
	if (access(dir, F_OK))
		snprintf(dir, sizeof(dir), "%s/../../dts", bin);

	return dir;
}

void segcom_dtc_mark(FILE *file, const char *path)
{
	fputs("# 1 \"", file);
	for (; *path; path++)
		fputc(strchr("\"\\\n", *path) ? '?' : *path, file);
	fputs("\"\n", file);
}

int segcom_dtc_compile(const char *text, const char *path, const char *define,
		       struct segcom_input *blob, struct segcom_error *err)
{
	const char *library = segcom_dtc_library(), *slash = strrchr(path, '/');
	char here[PATH_MAX + 2], headers[PATH_MAX + 16], boards[PATH_MAX + 16];
	/* A file beside the user's comes first, but never in place of a board's that we name. */
	const char *const cpp[] = {
		"cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp",
		"-I", define ? library : here, "-I", define ? here : library, "-I", headers,
		"-I", boards, "-", define, NULL
	};
	const char *const dtc[] = {
		"dtc", "-q", "-@", "-I", "dts", "-O", "dtb", "-i", here, "-i", library, "-", NULL
	};
	const char *const *steps[] = { cpp, dtc };
	bool plain = !strstr(text, "#include") && !strstr(text, "#define");
	struct segcom_error why = { "no temporary file, for which TMPDIR names the folder" };
	FILE *file = segcom_temporary();
	int ret;

	snprintf(here, sizeof(here), "%s%.*s", *path == '/' ? "" : "./",
		 slash ? (int)(slash - path + 1) : 0, path);
	snprintf(headers, sizeof(headers), "%s/include", library);
	/* A copy of a board's file names the others as if it were still beside them. */
	snprintf(boards, sizeof(boards), "%s/boards", library);

	if (file) {
		segcom_dtc_mark(file, path);
		fprintf(file, "%s\n", text);
	}
	for (size_t i = plain; file && i < ARRAY_SIZE(steps); i++) {
		FILE *next = segcom_run(steps[i], file, &why);

		fclose(file);
		file = next;
	}
	if (!file)
		return segcom_refuse(err, "%s: not compiled as device-tree source: %s", path,
				     why.text);
	ret = segcom_input_read(blob, file, path, SEGCOM_TREE_MAX_BYTES, err);
	fclose(file);

	return ret;
}
