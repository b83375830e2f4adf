// SPDX-License-Identifier: GPL-2.0-or-later
/* segcomctl gamma curve and gamma fit. */

#include <math.h>
#include <stdlib.h>

#include "panel/chips.h"
#include "base/number.h"
#include "tft/references.h"
#include "ctl/commands.h"
#include "ctl/kms.h"
#include "ctl/plot.h"
#include "lib/cli.h"
#include "lib/output.h"
#include "lib/paths.h"

/* What the binding assumes. */

static const char usage[] =
	"usage: segcomctl gamma curve R1,...,R18\n"
	"       segcomctl gamma fit POINTS.csv --target 2.2|srgb [OPTION...]\n"
	"curve prints code,vh_uV,vl_uV for the 256 codes of an LH168R. The references are in\n"
	"microvolts and in the order of gamma_refs: VH0 to VH256, then VL256 to VL0.\n"
	"fit prints the references and a GAMMA_LUT for glass whose brightness has been\n"
	"measured. POINTS.csv has two columns: volts across the glass, and brightness.\n"
	"  --target T          an exponent from 1 to 3, or srgb\n"
	"  --vls-microvolt N   the chip's supply; 12000000, or with --apply the panel's\n"
	"  --refs R1,...,R18   keep these references, as of a fixed ladder; fit only the table\n"
	"  -o, --plot OUT.svg  draw the result\n"
	"  --apply             set gamma_refs and GAMMA_LUT of the panel\n";

struct request {
	const char *points, *plot, *refs;
	bool apply;
	struct segcom_card card;
};

static int parse_references(const char *text, u32 *uv, struct segcom_error *err)
{
	struct segcom_error why;

	if (segcom_number_list(text, strlen(text), uv, SEGCOM_REFERENCES, &why))
		return segcom_refuse(err, "the list of references, in microvolts: %s", why.text);
	for (u32 i = 1; i < SEGCOM_REFERENCES; i++)
		if (uv[i] > uv[i - 1])
			return segcom_refuse(err, "%s, %u uV, is above %s, %u uV; the order is VH0 to VH256, then VL256 to VL0",
					     segcom_channel_names[i], uv[i],
					     segcom_channel_names[i - 1], uv[i - 1]);

	return 0;
}

static int curve(int argc, char **argv)
{
	static const struct option options[] = { { "help", no_argument, NULL, 'h' }, {} };
	u32 uv[SEGCOM_REFERENCES];
	struct segcom_error err;

	/* A negative voltage is a bad value, not an option. */
	if (argc != 2 || !strchr(argv[1], ','))
		segcom_cli_option(argc, argv, "h", options, usage);
	if (argc != 2)
		return segcom_cli_misuse(usage, "curve takes one list of references");
	if (parse_references(argv[1], uv, &err))
		return segcom_cli_fail("%s", err.text);

	for (u32 code = 0; code < SEGCOM_CODES; code++)
		printf("%u,%lld,%lld\n", code, llround(segcom_curve_high_uv(uv, code)),
		       llround(segcom_curve_low_uv(uv, code)));

	return SEGCOM_EXIT_OK;
}

static double parse_target(const char *text)
{
	char *end;
	double exponent = strtod(text, &end);

	if (!strcasecmp(text, "srgb"))
		return 0;
	if (*end || !(exponent >= 1 && exponent <= 3))
		exit(segcom_cli_misuse(usage, "--target takes srgb or a number from 1 to 3, not '%s'",
				       text));

	return exponent;
}

static void parse_request(int argc, char **argv, struct request *request, struct segcom_fit *fit)
{
	static const struct option options[] = {
		{ "target", required_argument, NULL, 't' },
		{ "vls-microvolt", required_argument, NULL, 'v' },
		{ "refs", required_argument, NULL, 'r' },
		{ "plot", required_argument, NULL, 'o' },
		{ "apply", no_argument, NULL, 'a' },
		{ "help", no_argument, NULL, 'h' },
		{}
	};
	const struct segcom_chip_info *chip = &segcom_chips[SEGCOM_LH168R];
	const char *target = NULL;
	int option;

	while ((option = segcom_cli_option(argc, argv, "ho:", options, usage)) != -1) {
		if (option == 't')
			target = optarg;
		else if (option == 'v')
			fit->vls_uv = segcom_cli_argument("--vls-microvolt", chip->vlcd_min_uv,
							  chip->vlcd_max_uv, usage);
		else if (option == 'r')
			request->refs = optarg;
		else if (option == 'o')
			request->plot = optarg;
		else
			request->apply = true;
	}
	if (optind != argc - 1 || !target)
		exit(segcom_cli_misuse(usage, "fit takes one file of points and --target"));
	if (request->plot && strcasecmp(strrchr(request->plot, '.') ?: "", ".svg"))
		exit(segcom_cli_misuse(usage, "the plot is an SVG file; end its name in .svg"));
	request->points = argv[optind];
	fit->exponent = parse_target(target);
}

/* Takes VLS from the panel, and makes sure that the points can be of its glass. */
static int match_panel(struct request *request, struct segcom_fit *fit, struct segcom_error *err)
{
	struct segcom_card *card = &request->card;
	char knob[SEGCOM_KNOB_BYTES];
	u32 vls_uv = SEGCOM_DEFAULT_VLS_UV;
	bool black = fit->response.normally_black;

	if (segcom_card_find(card, err) || segcom_card_get(card, "gamma_refs", knob, err))
		return -EINVAL;
	segcom_card_property(card, "segcom,vlcd-microvolt", &vls_uv);
	if (fit->vls_uv && fit->vls_uv != vls_uv)
		return segcom_refuse(err, "--vls-microvolt: the panel's VLS is %u", vls_uv);
	fit->vls_uv = vls_uv;
	if (segcom_card_property(card, "segcom,negative", NULL) != black)
		return segcom_refuse(err, "%s: this glass is normally %s, but the panel %s segcom,negative",
				     request->points, black ? "black" : "white",
				     black ? "lacks" : "has");

	return 0;
}

static int compute(struct request *request, struct segcom_fit *fit, struct segcom_error *err)
{
	if (segcom_points_load(&fit->points, request->points, err) ||
	    segcom_response_init(&fit->response, &fit->points, request->points, err) ||
	    (request->apply && match_panel(request, fit, err)))
		return -EINVAL;

	fit->vls_uv = fit->vls_uv ?: SEGCOM_DEFAULT_VLS_UV;
	if (!request->refs)
		segcom_fit_references(fit);
	else if (parse_references(request->refs, fit->refs_uv, err))
		return -EINVAL;

	return segcom_fit_lut(fit, err);
}

static int write_plot(const struct request *request, const struct segcom_fit *fit,
		      struct segcom_error *err)
{
	struct segcom_output out;

	if (segcom_path_overwrites(request->plot, request->points))
		return segcom_refuse(err, "%s: the plot would replace the points", request->plot);
	if (segcom_output_open(&out, request->plot, err))
		return -EINVAL;
	segcom_fit_plot(fit, out.file);

	return segcom_output_commit(&out, err);
}

static void format_references(char *text, const u32 *uv)
{
	for (u32 i = 0; i < SEGCOM_REFERENCES; i++)
		text += sprintf(text, "%s%u", i ? "," : "", uv[i]);
}

static u16 lut_entry(const struct segcom_fit *fit, u32 value)
{
	return fit->lut[value] * 0x101;
}

/* Both or neither: the display is claimed first, and the references go back if the table fails. */
static int apply(const struct segcom_card *card, const struct segcom_fit *fit,
		 struct segcom_error *err)
{
	char before[SEGCOM_KNOB_BYTES], after[SEGCOM_KNOB_BYTES];
	struct segcom_lut lut = { .present = true };
	struct segcom_kms kms;
	int ret;

	format_references(after, fit->refs_uv);
	for (u32 colour = 0; colour < ARRAY_SIZE(lut.entry); colour++)
		for (u32 value = 0; value < SEGCOM_LUT_SIZE; value++)
			lut.entry[colour][value] = lut_entry(fit, value);
	if (segcom_kms_open(&kms, card, err))
		return -EINVAL;

	ret = segcom_card_get(card, "gamma_refs", before, err) ?:
	      segcom_card_set(card, "gamma_refs", after, err);
	if (!ret && segcom_kms_write_lut(&kms, &lut, err)) {
		segcom_card_set(card, "gamma_refs", before, err);
		ret = -EINVAL;
	}
	segcom_kms_close(&kms);

	return ret;
}

static void report(const struct segcom_fit *fit)
{
	char refs[SEGCOM_KNOB_BYTES];
	double before = 0, after = 0;

	for (u32 value = 0; value < SEGCOM_CODES; value++) {
		double shown = fit->light[fit->lut[value]];

		before = fmax(before, fabs(segcom_fit_error(fit, value, fit->light[value])));
		after = fmax(after, fabs(segcom_fit_error(fit, value, shown)));
	}
	format_references(refs, fit->refs_uv);

	printf("columns: the drive from column %u, in units of %g V; brightness from column %u\n",
	       fit->points.columns.volts + 1, fit->points.columns.volts_per_unit,
	       fit->points.columns.brightness + 1);
	printf("glass: normally %s, %u points, brightness %.4g to %.4g at a VLS of %g V\n",
	       fit->response.normally_black ? "black" : "white", fit->points.count, fit->black,
	       fit->white, fit->vls_uv / 1e6);
	printf("largest error: %.2f L* with the references alone, %.2f L* with the table\n", before,
	       after);
	printf("gamma_refs: %s\nGAMMA_LUT: ", refs);
	for (u32 value = 0; value < SEGCOM_CODES; value++)
		printf("%u%c", lut_entry(fit, value), value + 1 < SEGCOM_CODES ? ',' : '\n');
}

static int fit_points(int argc, char **argv)
{
	static struct segcom_fit fit;
	struct request request = {};
	struct segcom_error err;

	parse_request(argc, argv, &request, &fit);
	if (compute(&request, &fit, &err) || (request.plot && write_plot(&request, &fit, &err)) ||
	    (request.apply && apply(&request.card, &fit, &err)))
		return segcom_cli_fail("%s", err.text);
	report(&fit);

	return SEGCOM_EXIT_OK;
}

int segcom_ctl_gamma(int argc, char **argv)
{
	static const struct segcom_command commands[] = {
		{ "curve", curve },
		{ "fit", fit_points },
	};

	return segcom_cli_dispatch(argc, argv, commands, ARRAY_SIZE(commands), usage);
}
