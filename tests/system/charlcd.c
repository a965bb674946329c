// SPDX-License-Identifier: GPL-2.0
/* Beside the kernel's own driver: from a recording, and live. */

#include "test.h"

#define STREAMS		6
#define WRITES		50

/* Glass and cursor, in the recording's own notation */
static const char *observe(const struct lcd *lcd)
{
	struct emu_state now = state(lcd);
	const char *rows = "";

	for (const char *c = glass_codes(&now); *c;) {
		int plain = strcspn(c, "\n\"");

		rows = format("%s%.*s%s", rows, plain, c,
			      c[plain] == '\n' ? "\", \"" : c[plain] ? "\\\"" : "");
		c += plain + !!c[plain];
	}

	if (!now.power.picture || !(now.underline || now.blink))
		return format("\"rows\": [\"%s\"], \"cursor\": null}", rows);

	return format("\"rows\": [\"%s\"], \"cursor\": [%d, %d, %s, %s]}", rows, now.address_column,
		      now.address_line, now.underline ? "true" : "false",
		      now.blink ? "true" : "false");
}

SYSTEM_TEST(matches_the_recording, DEBUG, "dem16226,encoding=raw", "dem16207,encoding=raw")
{
	char *scene, *scenes = load_data("charlcd-reference.jsonl");
	int writes = 0;

	while ((scene = strsep(&scenes, "\n")) && *scene) {
		struct lcd lcd = lcd_start(line);

		while ((scene = strstr(scene, "\"hex\": \""))) {
			uint8_t bytes[1024];
			size_t count = 0;
			const char *seen;

			for (scene += strlen("\"hex\": \""); *scene != '"'; scene += 2)
				CHECK(sscanf(scene, "%2hhx", &bytes[count++]) == 1);
			scene += strlen("\", ");

			lcd_open(&lcd);
			lcd_write(&lcd, bytes, count);
			seen = observe(&lcd);
			CHECK_STR(seen, format("%.*s", (int)strlen(seen), scene));
			writes++;
		}

		CHECK_EQ(violations(&lcd), 0);
		lcd_stop_all();
	}

	CHECK_RANGE(writes, 90, 1000);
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

static void start_hd44780(struct lcd *lcd, const char *size)
{
	require("modprobe hd44780");

	/* It does not wait out the chip's power-on time. */
	sleep_ms(50);
	lcd_load(lcd, format("hd44780%s", size));
	lcd->fd = open("/dev/lcd", O_WRONLY);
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
