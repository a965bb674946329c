// SPDX-License-Identifier: GPL-2.0
/* Beside the kernel's own driver: both get the same bytes, and must show the same. */

#include "test.h"

#define STREAMS		6
#define WRITES		50

/* The glass, and the cursor if it shows */
static const char *observe(const struct lcd *lcd)
{
	struct emu_state now = state(lcd);

	if (!now.power.picture || !(now.underline || now.blink))
		return format("%s", glass_codes(&now));

	return format("%s\ncursor %d,%d underline %d blink %d", glass_codes(&now),
		      now.address_column, now.address_line, now.underline, now.blink);
}

static void start_hd44780(struct lcd *lcd, const char *size)
{
	require("modprobe hd44780");

	/* It does not wait out the chip's power-on time. */
	sleep_ms(50);
	lcd_load(lcd, format("hd44780%s", size));
	lcd->fd = open("/dev/lcd", O_WRONLY);
}

#define BYTES(literal)	{ literal, sizeof(literal) - 1 }

/* What programs for charlcd do, one write to an entry */
static const struct {
	const char *bytes;
	size_t count;
} scenes[] = {
	/* A boot script, with echo */
	BYTES("\e[LD\e[Lc\e[Lb\f"), BYTES("Mounting disks\n"), BYTES("Starting network\n"),
	BYTES("Ready\n"), BYTES("\n"), BYTES("a line that is far too long for its row\n"),
	BYTES("up\ndown\n\n\n"), BYTES("wiped\r\nkept"),

	/* A progress counter that rewrites its row */
	BYTES("\fCopying\n  0%"), BYTES("\r 45%"), BYTES("\r100%\tok"), BYTES("\r\e[Lkdone"),

	/* A weather station, with ROM codes and two glyphs */
	BYTES("\e[2J\e[LG0040a0a0e0e1f1f0e;\e[LG104040E0E1F1F0E00;"),
	BYTES("\0 -3.5\337C\n\1 81% \x7e \xe4g\\"), BYTES("\e[Lx2y0;12.0"),
	BYTES("\e[LG10000;"), BYTES("\e[Lx14y1;\x0e\x0f\e[Lx14;  "),

	/* A level meter from full and empty cells, with a glyph as its tip */
	BYTES("\e[H\xff\xfe\xfe\xfe\xfe\xfe\xfe\xfe\e[Lk"), BYTES("\e[Lx1;\xff\xff\2"),
	BYTES("\e[LG21818181818181818;"), BYTES("\e[LG21e1e1e1e1e1e1e1e;"),

	/* Entering a code, with the cursor on show */
	BYTES("\fPIN:\n\e[LC"), BYTES("*"), BYTES("**"), BYTES("\b"), BYTES("\e[LB\e[Ll\e[Ll"),
	BYTES("7\e[Lr"), BYTES("\e[Lc"), BYTES("\b\b\b\b"), BYTES("\e[Lb"),

	/* A menu that slides, and a display that sleeps */
	BYTES("\f> Radio\n  Alarm"), BYTES("\e[Ly0x0; \e[Ly1x0;>"), BYTES("\e[LR\e[LR\e[LR"),
	BYTES("\e[LL"), BYTES("\e[Ld"), BYTES("\e[Lx9y0;zz"), BYTES("\e[LD"), BYTES("\e[H*"),
	BYTES("\fback"),

	/* A daemon that starts afresh, and whose sequences are cut between writes */
	BYTES("\f\e[LI"), BYTES("\e[Lc\e[Lb\e"), BYTES("[Lx1"), BYTES("1y1;12:"), BYTES("00\e[L"),
	BYTES("N\e[Lx0y0;load 0.42"),
};

/* Write the scenes, and keep or check what the glass shows after each write. */
static void play_scenes(const struct lcd *lcd, char **seen)
{
	/* CGRAM starts with junk in it, and only this driver paints glyphs that are undefined. */
	for (int glyph = 0; glyph < 8; glyph++)
		put(lcd, format("\e[LG%d%016x;", glyph, glyph + 1));

	for (int i = 0; i < ARRAY_SIZE(scenes); i++) {
		lcd_write(lcd, scenes[i].bytes, scenes[i].count);
		if (seen[i])
			CHECK_STR(format("%d %s", i, observe(lcd)), seen[i]);
		seen[i] = strdup(format("%d %s", i, observe(lcd)));
	}
}

SYSTEM_TEST(scenes_match_hd44780, DEBUG, "dem16226,encoding=raw", "dem16207,encoding=raw")
{
	struct lcd lcd = lcd_plug("dem16226", 0);
	char *seen[ARRAY_SIZE(scenes)] = { };

	start_hd44780(&lcd, "");
	play_scenes(&lcd, seen);
	CHECK_STR(text(&lcd), "load 0.42\n           12:00");
	close(lcd.fd);
	lcd_stop_all();

	lcd = lcd_start(line);
	play_scenes(&lcd, seen);
}

struct stream {
	unsigned int seed, columns, rows;
	unsigned int x;		/* charlcd's column, to steer round its bugs */
	char bytes[4096];
	size_t length;
};

static unsigned int roll(struct stream *stream, unsigned int sides)
{
	return rand_r(&stream->seed) % sides;
}

static void add(struct stream *stream, const char *bytes)
{
	stream->length = stpcpy(stream->bytes + stream->length, bytes) - stream->bytes;
}

static void add_text(struct stream *stream)
{
	for (int count = roll(stream, 12); count >= 0; count--) {
		char byte = roll(stream, 4) ? ' ' + roll(stream, 95) : roll(stream, 256);

		if (byte && strchr("\b\n\f\r\e", byte))
			byte = '\t';
		stream->bytes[stream->length++] = byte;
		stream->x += stream->x < stream->columns;
	}
}

static void add_glyph(struct stream *stream, unsigned int glyph, unsigned int rows)
{
	add(stream, format("\e[LG%u", glyph));
	while (rows--)
		add(stream, format(roll(stream, 2) ? "%02x" : "%02X", roll(stream, 256)));
	add(stream, ";");
}

static void add_piece(struct stream *stream)
{
	static const char *const to_first_column[] = { "\f", "\e[2J", "\e[H", "\r" };
	bool inside = stream->x < stream->columns;
	unsigned int kind = roll(stream, 16);

	if (kind == 0) {
		add(stream, to_first_column[roll(stream, 4)]);
		stream->x = 0;
	} else if (kind <= 2) {
		add(stream, "\n");
		stream->x = 0;
	} else if (kind == 3) {
		stream->x = roll(stream, stream->columns);
		add(stream, format(roll(stream, 2) ? "\e[Lx%uy%u;" : "\e[Ly1x%03uy%u;", stream->x,
				   roll(stream, stream->rows)));
	} else if (kind <= 6) {
		add(stream, format("\e[L%c", "DDDdCcBb+-LRkfFN"[roll(stream, 16)]));
	} else if (kind == 7 && inside) {
		add_glyph(stream, roll(stream, 8), roll(stream, 9));
	} else if (kind == 8 && inside) {
		add(stream, roll(stream, 2) ? "\b" : "\e[Ll");
		stream->x -= stream->x > 0;
	} else if (kind == 9 && stream->x + 1 < stream->columns) {
		add(stream, "\e[Lr");
		stream->x++;
	} else if (kind == 10 && !roll(stream, 8)) {
		add(stream, "\f\e[LI");
		stream->x = 0;
	} else {
		add_text(stream);
	}
}

/* Write one stream, and keep or check what the glass shows after each write. */
static void play(const struct lcd *lcd, unsigned int seed, char *seen[WRITES])
{
	struct stream stream = { seed, lcd->columns, state(lcd).wiring.rows };

	add(&stream, "\f\e[LD\e[LC\e[Lb");
	for (int glyph = 0; glyph < 8; glyph++)
		add_glyph(&stream, glyph, 8);

	for (int i = 0; i < WRITES; i++) {
		size_t cut;

		for (int count = roll(&stream, 4); count >= 0; count--)
			add_piece(&stream);

		cut = roll(&stream, stream.length + 1);
		lcd_write(lcd, stream.bytes, cut);
		lcd_write(lcd, stream.bytes + cut, stream.length - cut);
		stream.length = 0;

		if (seen[i])
			CHECK_STR(format("%u/%d %s", seed, i, observe(lcd)), seen[i]);
		seen[i] = strdup(format("%u/%d %s", seed, i, observe(lcd)));
	}
}

SYSTEM_TEST(matches_hd44780, DEBUG, "", ",display_width=40", ",display_width=20,display_height=4")
{
	struct lcd lcd = lcd_plug(format("dem16226%s", line), 0);
	char *seen[STREAMS][WRITES] = { };

	start_hd44780(&lcd, line);
	for (int seed = 0; seed < STREAMS; seed++)
		play(&lcd, seed, seen[seed]);
	close(lcd.fd);
	overlay_remove_last();

	lcd_load(&lcd, format("dem16226,encoding=raw%s", line));
	lcd_open(&lcd);
	for (int seed = 0; seed < STREAMS; seed++)
		play(&lcd, seed, seen[seed]);
}

SYSTEM_TEST(coexists_with_hd44780, DEBUG, "dem16207")
{
	struct lcd theirs = lcd_plug("dem16226", 0), ours;

	start_hd44780(&theirs, "");
	ours = lcd_start(line);
	CHECK_STR(ours.name, "lcd1");

	put(&theirs, "theirs");
	put(&ours, "ours");
	CHECK_STR(text(&theirs), "theirs\n");
	CHECK_STR(text(&ours), "ours\n");
}
