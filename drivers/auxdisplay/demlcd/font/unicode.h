/* SPDX-License-Identifier: GPL-2.0 */
/* As much of Unicode as a few rows of text need. */
#ifndef DEMLCD_UNICODE_H
#define DEMLCD_UNICODE_H

#include "../text/characters.h"

int demlcd_unicode_index(const u16 *string, u32 c);
u32 demlcd_unicode_same_shape(u32 c);
u32 demlcd_unicode_simplify(u32 c);

#endif
