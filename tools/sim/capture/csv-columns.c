// SPDX-License-Identifier: GPL-2.0-or-later

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <time.h>

#include "sim/capture/csv-columns.h"

/* Saleae's files do not say how many channels their numbers hold. Its largest analyser has 16. */
#define UNSTATED_BITS	16

struct segcom_pod segcom_pod_of(const char *heading)
{
	static const struct {
		const char *name;
		u32 base;
	} bases[] = { { "[hex]", 16 }, { "(hex)", 16 }, { "[dec]", 10 }, { "[bin]", 2 } };
	u32 high, low;
	int used = 0;

	if (sscanf(heading, "D%2u-D%2u%n", &high, &low, &used) == 2 && !heading[used] &&
	    high > low && high - low < UNSTATED_BITS)
		return (struct segcom_pod){ high - low + 1, low, 16 };
	for (size_t i = 0; i < ARRAY_SIZE(bases); i++)
		if (strcasestr(heading, bases[i].name))
			return (struct segcom_pod){ UNSTATED_BITS, 0, bases[i].base };

	return (struct segcom_pod){};
}

bool segcom_pod_parse(const struct segcom_pod *pod, const char *cell, u64 *levels)
{
	char *end;

	if (pod->base == 2 && !strncmp(cell, "0b", 2))
		cell += 2;
	*levels = strtoull(cell, &end, pod->base);

	return isxdigit((unsigned char)*cell) && !*end && !(*levels >> pod->bits);
}

double segcom_heading_unit_ps(const char *heading)
{
	static const char *const units[] = {
		" ps psec psecs picoseconds пс ",
		" ns nsec nsecs nanoseconds nanosekunden nanosecondes nanosegundos нс 纳秒 ナノ秒 ",
		" us usec usecs \xb5s µs μs µsec microseconds mikrosekunden microsecondes microsegundos мкс 微秒 マイクロ秒 ",
		" ms msec msecs milliseconds millisekunden millisecondes milisegundos мс 毫秒 ミリ秒 ",
		" s sec secs seconds sekunden secondes segundos secondi с сек 秒 ",
	};
	char text[128], word[sizeof(text) + 2] = "";
	u32 words = 0;

	/* Chinese and Japanese have brackets of their own. */
	snprintf(text, sizeof(text), "%s", heading);
	for (char *at; (at = strstr(text, "（") ?: strstr(text, "）"));)
		memset(at, ' ', strlen("（"));
	for (char *rest = text, *next; (next = strsep(&rest, "[]()<>_/,- "));) {
		if (*next) {
			snprintf(word, sizeof(word), " %s ", next);
			words++;
		}
	}
	if (words == 1 && !strncasecmp(word, " time", 5))
		memmove(word + 1, word + 5, strlen(word + 5) + 1);
	/* A channel may be called S. */
	else if (words == 1 && strlen(word) == 3 && strlen(heading) == 1)
		return 0;

	for (size_t i = 0; words && i < ARRAY_SIZE(units); i++)
		if (strcasestr(units[i], word))
			return pow(1000, i);

	return 0;
}

bool segcom_iso_time_parse(const char *cell, s64 *seconds, double *fraction)
{
	struct tm time = {}, zone = {};
	const char *rest = strptime(cell, "%Y-%m-%dT%T", &time) ?:
			   strptime(cell, "%Y-%m-%d %T", &time);

	*fraction = 0;
	if (rest && (*rest == '.' || *rest == ','))
		for (double unit = 0.1; isdigit((unsigned char)*++rest); unit /= 10)
			*fraction += (*rest - '0') * unit;
	if (rest && *rest)
		rest = strptime(rest, "%z", &zone);
	*seconds = timegm(&time) - zone.tm_gmtoff;

	return rest && !*rest;
}
