/* SPDX-License-Identifier: GPL-2.0 */
/* Pictures for the characters that a ROM may lack. */
#ifndef DEMLCD_FONT_H
#define DEMLCD_FONT_H

#include <linux/types.h>

#include "../instructions.h"

bool demlcd_font_draw(u32 c, u8 picture[DEMLCD_GLYPH_HEIGHT]);

#endif
