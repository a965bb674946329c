/* SPDX-License-Identifier: GPL-2.0 */
/* What a complete escape sequence does to the screen. */
#ifndef DEMLCD_ESCAPES_H
#define DEMLCD_ESCAPES_H

#include <linux/limits.h>
#include <linux/minmax.h>

#include "screen.h"

/*
 * Read a decimal number and step over it. A number that is too large for any
 * screen becomes U16_MAX. Returns false, with @number 0, if there is no digit.
 */
static inline bool demlcd_read_number(const char **string, unsigned int *number)
{
	const char *start = *string;

	for (*number = 0; **string >= '0' && **string <= '9'; ++*string)
		*number = min_t(unsigned int, *number * 10 + **string - '0', U16_MAX);

	return *string != start;
}

/* Each takes a whole sequence, without the bytes that introduce it. */
void demlcd_run_escape(struct demlcd_screen *screen, const char *sequence);
void demlcd_run_csi(struct demlcd_screen *screen, const char *sequence);
void demlcd_run_charlcd(struct demlcd_screen *screen, const char *sequence);

#endif
