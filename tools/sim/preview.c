// SPDX-License-Identifier: GPL-2.0-or-later
/* segcom-sim preview: trace and show in one step. */

#include "lib/cli.h"
#include "lib/paths.h"
#include "lib/temporary.h"
#include "sim/commands.h"

static const char usage[] =
	"usage: segcom-sim preview PANEL PICTURE [OPTION]...\n"
	"Scales a picture to the panel, runs the driver on it, and draws the glass.\n"
	"  -o, --output FILE  the glass, as a PNG (default: preview.png)\n"
	"  --invert           as the sysfs knob\n"
	"  --dither           as the sysfs knob\n";

static int run(int (*command)(int argc, char **argv), const char **words)
{
	int count = 0;

	while (words[count])
		count++;
	optind = 0;

	return command(count, (char **)words);
}

int segcom_cmd_preview(int argc, char **argv)
{
	static const struct option options[] = {
		{ "output", required_argument, NULL, 'o' },
		{ "invert", no_argument, NULL, 'i' },
		{ "dither", no_argument, NULL, 'd' },
		{ "help", no_argument, NULL, 'h' },
		{}
	};
	const char *output = "preview.png", *invert = "--fit", *dither = "--fit", *panel, *picture;
	char trace[32];
	int option, status;
	FILE *file;

	while ((option = segcom_cli_option(argc, argv, "o:h", options, usage)) != -1) {
		if (option == 'o')
			output = optarg;
		else if (option == 'i')
			invert = "--invert";
		else
			dither = "--dither";
	}
	if (argc - optind != 2)
		return segcom_cli_misuse(usage, "preview takes a panel and a picture");
	panel = argv[optind];
	picture = argv[optind + 1];
	if (segcom_path_overwrites(output, picture))
		return segcom_cli_fail("%s: the output would overwrite the picture", output);

	file = segcom_temporary();
	if (!file)
		return segcom_cli_fail("no temporary file: %s", strerror(errno));
	snprintf(trace, sizeof(trace), "/proc/self/fd/%d", fileno(file));
	status = run(segcom_cmd_trace, (const char *[]){
		"trace", "--fit", invert, dither, "-o", trace, "--", panel, picture, NULL
	}) ?: run(segcom_cmd_show, (const char *[]){
		"show", "-o", output, "--", panel, trace, NULL
	});
	fclose(file);
	if (!status && strcmp(output, "-"))
		printf("Wrote %s\n", output);

	return status;
}
