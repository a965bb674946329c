/* SPDX-License-Identifier: GPL-2.0 */
/* From a stream of bytes to edits of the screen. */
#ifndef DEMLCD_PARSER_H
#define DEMLCD_PARSER_H

#include "decoder.h"
#include "screen.h"

/* The most bytes that may follow ESC in each kind of sequence */
#define DEMLCD_CHARLCD_LIMIT	24	/* as in charlcd */
#define DEMLCD_ANSI_LIMIT	64
#define DEMLCD_OSC_LIMIT	512

enum demlcd_parser_state {
	DEMLCD_IN_TEXT,
	DEMLCD_IN_ESCAPE,
	DEMLCD_IN_CSI,
	DEMLCD_IN_OSC,
	DEMLCD_IN_CHARLCD,
};

/**
 * struct demlcd_parser - what one writer has left unfinished; starts as zeroes
 * @decoder: its part of a character
 * @state: the kind of sequence that it is in
 * @length: bytes received since ESC
 * @sequence: the first of those bytes, as a string
 */
struct demlcd_parser {
	struct demlcd_decoder decoder;
	enum demlcd_parser_state state;
	unsigned int length;
	char sequence[DEMLCD_ANSI_LIMIT + 1];
};

void demlcd_parse(struct demlcd_parser *parser, struct demlcd_screen *screen,
		  const u8 *bytes, size_t count);
void demlcd_parse_pause(struct demlcd_parser *parser, struct demlcd_screen *screen);

#endif
