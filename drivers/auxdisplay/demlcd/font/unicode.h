/* SPDX-License-Identifier: GPL-2.0 */
/* Which characters look alike, and which may stand in for one another. */
#ifndef DEMLCD_UNICODE_H
#define DEMLCD_UNICODE_H

#include "../text/characters.h"

/* What a reader loses when a character is not shown as itself, from least to most */
enum demlcd_loss {
	DEMLCD_LOSS_STYLE,	/* B for в */
	DEMLCD_LOSS_DETAIL,	/* E for É */
	DEMLCD_LOSS_ALL,	/* ? for ж */
};

int demlcd_unicode_index(const u16 *string, u32 c);
u32 demlcd_unicode_same_shape(u32 c);
u32 demlcd_unicode_simplify(u32 c, enum demlcd_loss *loss);

#endif
