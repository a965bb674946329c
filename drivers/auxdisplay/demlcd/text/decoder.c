// SPDX-License-Identifier: GPL-2.0
/* The three encodings. Whatever is not text in them is a code for the chip. */

#include "decoder.h"

#define ASCII_DEL		0x7f

#define NEXT_LINE		0x0085
#define LINE_SEPARATOR		0x2028
#define PARAGRAPH_SEPARATOR	0x2029

/* The length of the sequence that @lead starts, or 0. Source: RFC 3629, section 4. */
static unsigned int utf8_length(u8 lead)
{
	switch (lead) {
	case 0xc2 ... 0xdf:
		return 2;
	case 0xe0 ... 0xef:
		return 3;
	case 0xf0 ... 0xf4:
		return 4;
	default:
		return 0;
	}
}

static bool utf8_continues(const struct demlcd_decoder *decoder, u8 byte)
{
	if (byte < 0x80 || byte > 0xbf)
		return false;
	if (decoder->count > 1)
		return true;

	/* No overlong forms, no surrogates, nothing beyond U+10FFFF */
	switch (decoder->bytes[0]) {
	case 0xe0:
		return byte >= 0xa0;
	case 0xed:
		return byte < 0xa0;
	case 0xf0:
		return byte >= 0x90;
	case 0xf4:
		return byte < 0x90;
	default:
		return true;
	}
}

static u32 utf8_value(const u8 *bytes, unsigned int count)
{
	u32 c = bytes[0] & GENMASK(DEMLCD_UTF8_TAIL_BITS - count, 0);
	unsigned int i;

	for (i = 1; i < count; i++)
		c = c << DEMLCD_UTF8_TAIL_BITS | (bytes[i] & GENMASK(DEMLCD_UTF8_TAIL_BITS - 1, 0));

	return c;
}

static void put_code(struct demlcd_screen *screen, u8 code)
{
	demlcd_screen_put(screen, code == DEMLCD_BLANK ? code : code | DEMLCD_CELL_IS_CODE);
}

static void put_character(struct demlcd_screen *screen, u32 c)
{
	if (c == NEXT_LINE || c == LINE_SEPARATOR || c == PARAGRAPH_SEPARATOR)
		demlcd_screen_newline(screen);
	else if (demlcd_unicode_is_zero_width(c))
		demlcd_screen_join(screen, c);
	else
		demlcd_screen_put(screen, c);
}

static void finish_character(struct demlcd_decoder *decoder, struct demlcd_screen *screen)
{
	put_character(screen, utf8_value(decoder->bytes, decoder->count));
	*decoder = (struct demlcd_decoder) { };
}

/* Take one byte that is neither a control character nor part of an escape sequence. */
void demlcd_decode(struct demlcd_decoder *decoder, struct demlcd_screen *screen, u8 byte)
{
	if (decoder->count && utf8_continues(decoder, byte)) {
		decoder->bytes[decoder->count++] = byte;
		if (decoder->count == utf8_length(decoder->bytes[0]))
			finish_character(decoder, screen);
		return;
	}

	demlcd_decoder_flush(decoder, screen);

	if (screen->encoding != DEMLCD_RAW && byte >= ' ' && byte < ASCII_DEL)
		demlcd_screen_put(screen, byte);
	else if (screen->encoding == DEMLCD_LATIN1 && byte > ASCII_DEL)
		put_character(screen, demlcd_unicode_from_cp1252(byte));
	else if (screen->encoding == DEMLCD_UTF8 && utf8_length(byte))
		decoder->bytes[decoder->count++] = byte;
	else
		put_code(screen, byte);
}

/* The character will not be finished, so its bytes were codes. */
void demlcd_decoder_flush(struct demlcd_decoder *decoder, struct demlcd_screen *screen)
{
	unsigned int i;

	if (!decoder->count)
		return;

	for (i = decoder->shown; i < decoder->count; i++)
		put_code(screen, decoder->bytes[i]);

	*decoder = (struct demlcd_decoder) { };
}

/*
 * A write that ends in 0xdf may be an old program's degree sign, which must
 * show now, or half a character. Show the code, and be ready to take it back.
 */
void demlcd_decoder_pause(struct demlcd_decoder *decoder, struct demlcd_screen *screen)
{
	struct demlcd_decoder unfinished = *decoder;

	if (decoder->count == decoder->shown)
		return;

	decoder->draft = demlcd_screen_begin_draft(screen);
	demlcd_decoder_flush(&unfinished, screen);
}

void demlcd_decoder_resume(struct demlcd_decoder *decoder, struct demlcd_screen *screen)
{
	if (!demlcd_screen_retract(screen, decoder->draft) && decoder->draft)
		decoder->shown = decoder->count;

	decoder->draft = 0;
}
