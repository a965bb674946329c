// SPDX-License-Identifier: GPL-2.0
/* Telling text, control characters and escape sequences apart. */

#include <linux/string.h>

#include "escapes.h"
#include "parser.h"

#define ASCII_BEL	0x07
#define ASCII_CAN	0x18
#define ASCII_SUB	0x1a
#define ASCII_ESC	0x1b

/* ECMA-48, section 5.4: the lowest byte that ends each kind of sequence */
#define ESCAPE_FINAL	0x30
#define CSI_FINAL	0x40

#define CSI_PREFIX	"["
#define OSC_PREFIX	"]"
#define CHARLCD_PREFIX	"[L"

static void parse_text(struct demlcd_parser *parser, struct demlcd_screen *screen, u8 byte)
{
	if (byte < ' ')
		demlcd_decoder_flush(&parser->decoder, screen);

	switch (byte) {
	case ASCII_ESC:
		parser->state = DEMLCD_IN_ESCAPE;
		parser->length = 0;
		break;
	case '\b':
		demlcd_screen_backspace(screen);
		break;
	case '\t':
		demlcd_screen_put(screen, DEMLCD_BLANK);
		break;
	case '\n':
		demlcd_screen_newline(screen);
		break;
	case '\f':
		demlcd_screen_erase(screen, DEMLCD_ERASE_ALL);
		break;
	case '\r':
		demlcd_screen_carriage_return(screen);
		break;
	default:
		demlcd_decode(&parser->decoder, screen, byte);
	}
}

/* The next four return the state that follows @byte, which is already stored. */

static enum demlcd_parser_state parse_escape(struct demlcd_parser *parser,
					     struct demlcd_screen *screen, u8 byte)
{
	if (!strcmp(parser->sequence, CSI_PREFIX))
		return DEMLCD_IN_CSI;
	if (!strcmp(parser->sequence, OSC_PREFIX))
		return DEMLCD_IN_OSC;
	if (byte < ESCAPE_FINAL)
		return parser->length < DEMLCD_ANSI_LIMIT ? DEMLCD_IN_ESCAPE : DEMLCD_IN_TEXT;

	demlcd_run_escape(screen, parser->sequence);
	return DEMLCD_IN_TEXT;
}

static enum demlcd_parser_state parse_csi(struct demlcd_parser *parser,
					  struct demlcd_screen *screen, u8 byte)
{
	if (byte < CSI_FINAL)
		return parser->length < DEMLCD_ANSI_LIMIT ? DEMLCD_IN_CSI : DEMLCD_IN_TEXT;
	if (!strcmp(parser->sequence, CHARLCD_PREFIX))
		return DEMLCD_IN_CHARLCD;

	demlcd_run_csi(screen, parser->sequence + strlen(CSI_PREFIX));
	return DEMLCD_IN_TEXT;
}

/* The other terminator, ESC \, is an escape sequence like any other. */
static enum demlcd_parser_state parse_osc(struct demlcd_parser *parser, u8 byte)
{
	return byte != ASCII_BEL && parser->length < DEMLCD_OSC_LIMIT ? DEMLCD_IN_OSC :
									DEMLCD_IN_TEXT;
}

static enum demlcd_parser_state parse_charlcd(struct demlcd_parser *parser,
					      struct demlcd_screen *screen, u8 byte)
{
	const char *command = parser->sequence + strlen(CHARLCD_PREFIX);

	if (strchr("Gxy", *command) && byte != ';')
		return parser->length < DEMLCD_CHARLCD_LIMIT ? DEMLCD_IN_CHARLCD : DEMLCD_IN_TEXT;

	demlcd_run_charlcd(screen, command);
	return DEMLCD_IN_TEXT;
}

static bool fits_sequence(const struct demlcd_parser *parser, u8 byte)
{
	if (parser->state == DEMLCD_IN_OSC)
		return byte >= ' ' || byte == ASCII_BEL;

	return byte >= ' ' && byte <= '~';
}

static void parse_byte(struct demlcd_parser *parser, struct demlcd_screen *screen, u8 byte)
{
	if (parser->state != DEMLCD_IN_TEXT) {
		if (!fits_sequence(parser, byte)) {
			parser->state = DEMLCD_IN_TEXT;
			if (byte == ASCII_CAN || byte == ASCII_SUB)
				return;
		} else if (parser->length++ < DEMLCD_ANSI_LIMIT) {
			parser->sequence[parser->length - 1] = byte;
			parser->sequence[parser->length] = '\0';
		}
	}

	switch (parser->state) {
	case DEMLCD_IN_TEXT:
		parse_text(parser, screen, byte);
		break;
	case DEMLCD_IN_ESCAPE:
		parser->state = parse_escape(parser, screen, byte);
		break;
	case DEMLCD_IN_CSI:
		parser->state = parse_csi(parser, screen, byte);
		break;
	case DEMLCD_IN_OSC:
		parser->state = parse_osc(parser, byte);
		break;
	case DEMLCD_IN_CHARLCD:
		parser->state = parse_charlcd(parser, screen, byte);
		break;
	}
}

/* Apply the next part of a writer's stream. It may be cut anywhere. */
void demlcd_parse(struct demlcd_parser *parser, struct demlcd_screen *screen,
		  const u8 *bytes, size_t count)
{
	demlcd_decoder_resume(&parser->decoder, screen);

	while (count--)
		parse_byte(parser, screen, *bytes++);
}

/* Call after demlcd_parse() when the writer expects to see all it has sent. */
void demlcd_parse_pause(struct demlcd_parser *parser, struct demlcd_screen *screen)
{
	demlcd_decoder_pause(&parser->decoder, screen);
}
