/* SPDX-License-Identifier: GPL-2.0 */
/* As much of Unicode as a few rows of text need. */
#ifndef DEMLCD_UNICODE_H
#define DEMLCD_UNICODE_H

#include <linux/types.h>

#define DEMLCD_UTF8_MAX			4
#define DEMLCD_UTF8_TAIL_BITS		6
#define DEMLCD_REPLACEMENT_CHARACTER	0xfffd

int demlcd_unicode_index(const u16 *string, u32 c);
bool demlcd_unicode_is_zero_width(u32 c);
u32 demlcd_unicode_compose(u32 letter, u32 mark);
u32 demlcd_unicode_same_shape(u32 c);
u32 demlcd_unicode_simplify(u32 c);
u32 demlcd_unicode_from_cp1252(u8 byte);
unsigned int demlcd_unicode_to_utf8(u32 c, char *out);

#endif
