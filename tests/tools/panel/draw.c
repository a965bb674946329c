// SPDX-License-Identifier: GPL-2.0
/* The glass, dot for dot, in a terminal. */

#include <string.h>

#include "ascii.h"
#include "font/font.h"
#include "emulated.h"

#define PITCH_X		6
#define PITCH_Y		10
#define MARGIN		2

/* The liquid crystal begins to turn at the first voltage, and is clear at the second. */
#define THRESHOLD_MV	3200
#define SATURATION_MV	4500

static bool dots[EMU_MAX_ROWS * PITCH_Y + 2 * MARGIN][EMU_MAX_COLUMNS * PITCH_X + 2 * MARGIN];

static bool ascii_picture(uint32_t c, uint8_t *picture)
{
	for (const struct ascii_strip *strip = ascii_font; c < 0x7f && strip->characters; strip++) {
		const char *found = strchr(strip->characters, c);
		int left;

		if (!found)
			continue;

		left = (found - strip->characters) * PITCH_X;
		for (int y = 0; y < 8; y++)
			for (int x = 0; x < 5; x++)
				if (strip->rows[y][left + x] == '#')
					picture[y] |= 0x10 >> x;
		return true;
	}

	return false;
}

static void place_cell(const struct emu_state *state, int column, int row)
{
	uint8_t picture[8] = { }, code = state->codes[row][column];
	uint32_t c = demlcd_unicode_same_shape(rom_character(state, code));
	bool has_cursor = column == state->cursor_x && row == state->cursor_y;

	/* The few ROM characters that have no picture here show as a box. */
	if (code < 16)
		memcpy(picture, state->cgram + code % 8 * 8, sizeof(picture));
	else if (c != ' ' && !ascii_picture(c, picture) && !demlcd_font_draw(c, picture))
		demlcd_font_draw(u'□', picture);

	for (int y = 0; y < 8; y++)
		for (int x = 0; x < 5; x++)
			dots[MARGIN + row * PITCH_Y + y][MARGIN + column * PITCH_X + x] =
				picture[y] & 0x10 >> x || (has_cursor && (state->blink || y == 7));
}

static void set_colours(const struct emu_state *state)
{
	static const char *const shades[] = { "27", "69", "111", "153", "195", "231" };
	int last = ARRAY_SIZE(shades) - 1, vop_mv = state->vop_mv ?: SATURATION_MV;
	int shade = (vop_mv - THRESHOLD_MV) * last / (SATURATION_MV - THRESHOLD_MV);

	if (state->power.backlight)
		printf("\033[48;5;20;38;5;%sm", shades[clamp_t(int, shade, 0, last)]);
	else
		printf("\033[48;5;16;38;5;18m");
}

static void print_half_blocks(int y, int width)
{
	static const char *const blocks[] = { " ", "▀", "▄", "█" };

	for (int x = 0; x < width; x++)
		fputs(blocks[dots[y][x] | dots[y + 1][x] << 1], stdout);
}

static void print_braille(int y, int width)
{
	static const uint8_t bits[4][2] = { { 1, 8 }, { 2, 16 }, { 4, 32 }, { 64, 128 } };
	char utf8[DEMLCD_UTF8_MAX];

	for (int x = 0; x < width; x += 2) {
		uint32_t c = u'⠀';

		for (int dot = 0; dot < 8; dot++)
			c |= dots[y + dot / 2][x + dot % 2] * bits[dot / 2][dot % 2];
		fwrite(utf8, 1, demlcd_unicode_to_utf8(c, utf8), stdout);
	}
}

void draw_glass(const struct emu_state *state, unsigned int terminal_width, bool colour)
{
	unsigned int width = state->wiring.columns * PITCH_X + 2 * MARGIN - 1;
	unsigned int height = state->wiring.rows * PITCH_Y + MARGIN;
	bool fits = width <= terminal_width;

	memset(dots, 0, sizeof(dots));
	for (unsigned int row = 0; row < state->wiring.rows && state->power.picture; row++)
		for (unsigned int column = 0; column < state->wiring.columns; column++)
			place_cell(state, column, row);

	/* Cut off what is too wide even for Braille, rather than let it wrap. */
	for (unsigned int y = 0; y < height; y += fits ? 2 : 4) {
		if (colour)
			set_colours(state);
		if (fits)
			print_half_blocks(y, width);
		else
			print_braille(y, min(width, 2 * terminal_width));
		puts(colour ? "\033[0m" : "");
	}

	if (width > 2 * terminal_width)
		printf("(the whole glass needs a terminal of %u columns)\n", (width + 1) / 2);
}
