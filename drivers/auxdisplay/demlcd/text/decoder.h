/* SPDX-License-Identifier: GPL-2.0 */
/* From the bytes of text to characters. */
#ifndef DEMLCD_DECODER_H
#define DEMLCD_DECODER_H

#include "characters.h"
#include "screen.h"

/**
 * struct demlcd_decoder - a UTF-8 character that has not arrived whole
 * @bytes: what there is of it
 * @count: the number of @bytes
 * @shown: how many of @bytes stand on the screen and cannot be retracted
 * @draft: the draft that holds the other bytes between two writes, or 0
 */
struct demlcd_decoder {
	u8 bytes[DEMLCD_UTF8_MAX];
	u8 count;
	u8 shown;
	u64 draft;
};

void demlcd_decode(struct demlcd_decoder *decoder, struct demlcd_screen *screen, u8 byte);
void demlcd_decoder_flush(struct demlcd_decoder *decoder, struct demlcd_screen *screen);
void demlcd_decoder_pause(struct demlcd_decoder *decoder, struct demlcd_screen *screen);
void demlcd_decoder_resume(struct demlcd_decoder *decoder, struct demlcd_screen *screen);

#endif
