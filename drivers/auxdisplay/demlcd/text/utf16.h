/* SPDX-License-Identifier: GPL-2.0 */
/* UTF-16, as in files saved on Windows and in the kernel's L"..." strings. */
#ifndef DEMLCD_UTF16_H
#define DEMLCD_UTF16_H

#include <linux/types.h>

/* A character from U+10000 on takes two units, its surrogates. Source: RFC 2781, section 2. */
#define DEMLCD_HIGH_SURROGATES	0xd800
#define DEMLCD_LOW_SURROGATES	0xdc00
#define DEMLCD_SURROGATE_BITS	10
#define DEMLCD_FIRST_PAIR	0x10000

/* How much of a stream's start demlcd_utf16_detect() is given at most */
#define DEMLCD_UTF16_SAMPLE	128

enum demlcd_byte_order {
	DEMLCD_ORDER_UNDECIDED,
	DEMLCD_NOT_UTF16,
	DEMLCD_LITTLE_ENDIAN,
	DEMLCD_BIG_ENDIAN,
};

/**
 * struct demlcd_utf16 - the state of one stream; starts as zeroes
 * @order: what its start has shown
 * @has_byte: half of a 16-bit unit has arrived
 * @byte: that half
 * @surrogate: the first unit of a character that takes two, or 0
 */
struct demlcd_utf16 {
	enum demlcd_byte_order order;
	bool has_byte;
	u8 byte;
	u16 surrogate;
};

static inline bool demlcd_is_high_surrogate(u16 unit)
{
	return unit >> DEMLCD_SURROGATE_BITS == DEMLCD_HIGH_SURROGATES >> DEMLCD_SURROGATE_BITS;
}

static inline bool demlcd_is_low_surrogate(u16 unit)
{
	return unit >> DEMLCD_SURROGATE_BITS == DEMLCD_LOW_SURROGATES >> DEMLCD_SURROGATE_BITS;
}

static inline u32 demlcd_utf16_pair(u16 high, u16 low)
{
	return DEMLCD_FIRST_PAIR + ((high - DEMLCD_HIGH_SURROGATES) << DEMLCD_SURROGATE_BITS) +
	       (low - DEMLCD_LOW_SURROGATES);
}

/* Read one character of an L"..." string, and step over it. */
static inline u32 demlcd_utf16_next(const u16 **string)
{
	u16 unit = *(*string)++;

	return demlcd_is_high_surrogate(unit) ? demlcd_utf16_pair(unit, *(*string)++) : unit;
}

enum demlcd_byte_order demlcd_utf16_detect(const u8 *start, size_t count);
unsigned int demlcd_utf16_to_utf8(struct demlcd_utf16 *utf16, u8 byte, char *out);

#endif
