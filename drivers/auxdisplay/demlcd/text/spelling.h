/* SPDX-License-Identifier: GPL-2.0 */
/* Characters that the display spells with one or more others. */
#ifndef DEMLCD_SPELLING_H
#define DEMLCD_SPELLING_H

#include <linux/types.h>

/* The half-width marks that turn ﾊ (ha) into ﾊﾞ (ba) and ﾊﾟ (pa) */
#define DEMLCD_VOICED_MARK	0xff9e
#define DEMLCD_SEMI_VOICED_MARK	0xff9f

static inline bool demlcd_is_sound_mark(u32 c)
{
	return c == DEMLCD_VOICED_MARK || c == DEMLCD_SEMI_VOICED_MARK;
}

const u16 *demlcd_spelling(u32 c);

#endif
