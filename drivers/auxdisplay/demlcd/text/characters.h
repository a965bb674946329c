/* SPDX-License-Identifier: GPL-2.0 */
/* What Unicode says about characters, as far as a few rows of text need it. */
#ifndef DEMLCD_CHARACTERS_H
#define DEMLCD_CHARACTERS_H

#include <linux/types.h>

#define DEMLCD_UTF8_MAX			4
#define DEMLCD_UTF8_TAIL_BITS		6
#define DEMLCD_REPLACEMENT_CHARACTER	0xfffd

u32 demlcd_unicode_look_up(const u16 *const *table, u32 c);
bool demlcd_unicode_is_zero_width(u32 c);
u32 demlcd_unicode_compose(u32 letter, u32 mark);
u32 demlcd_unicode_remove_mark(u32 c);
u32 demlcd_unicode_from_cp1252(u8 byte);
unsigned int demlcd_unicode_to_utf8(u32 c, char *out);

#endif
