/* SPDX-License-Identifier: GPL-2.0 */
/* From the bytes of text to characters. */
#ifndef DEMLCD_DECODER_H
#define DEMLCD_DECODER_H

#include "characters.h"
#include "screen.h"

/**
 * struct demlcd_decoder - one writer's decoder
 * @encoding: how to read its bytes
 * @bytes: the start of a UTF-8 character that has not arrived whole
 * @count: the number of @bytes
 * @shown: how many of @bytes have been printed as codes for good
 */
struct demlcd_decoder {
	enum demlcd_encoding encoding;
	u8 bytes[DEMLCD_UTF8_MAX];
	u8 count;
	u8 shown;
};

void demlcd_decode(struct demlcd_decoder *decoder, struct demlcd_screen *screen, u8 byte);
void demlcd_decoder_flush(struct demlcd_decoder *decoder, struct demlcd_screen *screen);

#endif
