/* SPDX-License-Identifier: GPL-2.0 */
/* From a stream of bytes to edits of the screen. */
#ifndef DEMLCD_PARSER_H
#define DEMLCD_PARSER_H

#include "decoder.h"
#include "screen.h"
#include "utf16.h"

/* The most bytes that may follow ESC in each kind of sequence */
#define DEMLCD_CHARLCD_LIMIT	24	/* as in charlcd */
#define DEMLCD_ANSI_LIMIT	64
#define DEMLCD_OSC_LIMIT	512

enum demlcd_parser_state {
	DEMLCD_IN_TEXT,
	DEMLCD_AFTER_ANSI,	/* in text, directly after a terminal sequence */
	DEMLCD_IN_ESCAPE,	/* after ESC */
	DEMLCD_IN_CSI,		/* after ESC [ */
	DEMLCD_IN_OSC,		/* after ESC ] */
	DEMLCD_IN_CHARLCD,	/* after ESC [ L */
};

/**
 * struct demlcd_parser - what one writer has left unfinished; starts as zeroes
 * @utf16: whether its stream is UTF-16
 * @start: the stream's first bytes, held back until that is decided
 * @start_length: the number of bytes in @start
 * @draft: the draft that shows held-back bytes between two writes, or 0
 * @decoder: its part of a character
 * @state: the kind of sequence that it is in
 * @length: bytes received since ESC
 * @sequence: the first of those bytes, as a string
 */
struct demlcd_parser {
	struct demlcd_utf16 utf16;
	u8 start[DEMLCD_UTF16_SAMPLE];
	size_t start_length;
	u64 draft;
	struct demlcd_decoder decoder;
	enum demlcd_parser_state state;
	unsigned int length;
	char sequence[DEMLCD_ANSI_LIMIT + 1];
};

void demlcd_parse(struct demlcd_parser *parser, struct demlcd_screen *screen,
		  const u8 *bytes, size_t count);
void demlcd_parse_pause(struct demlcd_parser *parser, struct demlcd_screen *screen);

#endif
