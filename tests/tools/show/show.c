// SPDX-License-Identifier: GPL-2.0
/*
 * show COLUMNS ROWS [OPTION...]: write standard input to the driver's stages on
 * the host, and print the glass. The options are:
 *
 *   latin1 raw wrap word-wrap marquee autoscroll   the driver's settings
 *   st7032 rw1062   another chip than the ST7066U
 *   cells           print what reading /dev/lcd would give, and then the cursor
 *   each            treat each piece that ends in a zero byte as a write of its own
 */

#include <linux/kernel.h>

#include "../../kunit/rig.h"
#include "../panel/emulated.h"

#define CHUNK		4096
#define INPUT_MAX	(32 << 20)

static struct rig rig;
static char **options;

static bool has(const char *option)
{
	for (char **each = options; *each; each++)
		if (!strcmp(*each, option))
			return true;

	return false;
}

/* The place in @names of the last one that is among the options, or 0. */
static unsigned int choice(const char *const *names, unsigned int count)
{
	while (--count && !(names[count] && has(names[count])))
		;

	return count;
}

static void start(unsigned int columns, unsigned int rows)
{
	static const char *const encodings[] = { [DEMLCD_LATIN1] = "latin1", [DEMLCD_RAW] = "raw" };
	static const char *const chips[] = { [EMU_ST7032] = "st7032", [EMU_RW1062] = "rw1062" };
	static const char *const overflows[] = { "clip", "wrap", "marquee", "word-wrap" };

	rig_init(&rig, choice(chips, ARRAY_SIZE(chips)) ?: EMU_ST7066U, columns, rows);
	rig.screen.encoding = choice(encodings, ARRAY_SIZE(encodings));
	demlcd_screen_set_flow(&rig.screen, choice(overflows, ARRAY_SIZE(overflows)),
			       has("autoscroll"));
}

static void print_cells(void)
{
	char utf8[DEMLCD_UTF8_MAX];

	for (unsigned int y = 0; y < rig.view.rows; y++) {
		for (unsigned int x = 0; x < rig.view.columns; x++) {
			u32 c = demlcd_view_cell(&rig.view, x, y);

			if (c & DEMLCD_CELL_IS_CODE)
				c = demlcd_rom_character(rig.mapper.rom, c);
			fwrite(utf8, 1, demlcd_unicode_to_utf8(c, utf8), stdout);
		}
		puts("");
	}

	printf("cursor %u %u\n", rig.screen.text.cursor.x, rig.screen.text.cursor.y);
}

static void write_and_print(const u8 *bytes, size_t count)
{
	for (; count > CHUNK; bytes += CHUNK, count -= CHUNK)
		demlcd_parse(&rig.parser, &rig.screen, bytes, CHUNK);
	rig_write(&rig, &rig.parser, bytes, count);

	rig.glass.wiring = rig.chip.wiring;
	rig.glass.power.picture = rig.chip.reg.display;
	if (has("cells"))
		print_cells();
	else
		puts(glass_text(&rig.glass));
}

int main(int argc, char **argv)
{
	static char input[INPUT_MAX + 1];
	int columns = argc > 2 ? atoi(argv[1]) : 0, rows = argc > 2 ? atoi(argv[2]) : 0;
	size_t count;

	if (columns < 1 || columns > DEMLCD_LINE_CELLS || rows < 1 || rows > DEMLCD_MAX_ROWS ||
	    columns * rows > DEMLCD_DDRAM_CELLS) {
		fputs("usage: show COLUMNS ROWS [OPTION...]\n", stderr);
		return 2;
	}

	options = argv + 3;
	start(columns, rows);
	count = fread(input, 1, INPUT_MAX, stdin);

	if (!has("each"))
		write_and_print(input, count);
	for (char *piece = input; has("each") && piece < input + count; piece += strlen(piece) + 1)
		write_and_print(piece, strlen(piece));

	return 0;
}
