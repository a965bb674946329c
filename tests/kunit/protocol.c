// SPDX-License-Identifier: GPL-2.0
/* Streams and their right results, each written whole and then byte by byte. */

#include <kunit/test.h>

#include "rig.h"

enum {
	RAW = 1, LATIN1 = 2, WRAP = 4, MARQUEE = 8, SCROLL = 16, FOUR_ROWS = 32, ST7032 = 64,
	RW1062 = 128,
};

/* In @glass, "|" ends a row, "<xx>" is a ROM code and "{n}" a slot of CGRAM. */
struct scene {
	const char *name;
	unsigned int flags;
	const char *bytes;
	size_t count;
	const char *glass;
};

#define SCENE(name, flags, bytes, glass)	{ name, flags, bytes, sizeof(bytes) - 1, glass }

#define ROW	"0123456789abcdef"
#define ROW_2	"ghijklmnopqrstuv"
#define TEN	"0;0;0;0;0;"
#define X64	"0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef"

static const struct scene scenes[] = {
	SCENE("LF blanks the rest", 0, "abcdef\rXY\n2", "XY|2"),
	SCENE("LF on the last row", 0, "aaa\nb\nc", "caa|b"),
	SCENE("full rows", 0, ROW "\n" ROW_2 "\n", ROW "|" ROW_2),
	SCENE("clip", 0, ROW "lost\nx", ROW "|x"),
	SCENE("clip on four rows", FOUR_ROWS, ROW "0123456789ab", ROW "0123|||"),
	SCENE("FF, TAB, BS", 0, "gone\n\fa\tbc\b", "a b|"),
	SCENE("BS in the first column", 0, "ab\r\b", " b|"),
	SCENE("BS in the last column", 0, ROW "\bX", "0123456789abcdeX|"),
	SCENE("other controls are codes", 0, "\x1a\x7f\x0b", "<1a><7f>{3}|"),

	SCENE("go to", 0, "\e[Lx3y1;A\e[Ly0;B\e[Lx0;C", "C   B|   A"),
	SCENE("go to, last one wins", 0, "\e[Lx9y0x02;A", "  A|"),
	SCENE("go to, malformed", 0, "A\e[Lx1yy2;B\e[Lx-1;C\e[Lx;D", "ABCD|"),
	SCENE("go to nowhere", 0, "\e[Lx999y999;A\e[Lx0;B\e[Lx99999999999999999y0;C", "|"),
	SCENE("back from nowhere", 0, "\e[Ly2;A\nB", "B|"),
	SCENE("go to, never ended", 0, "\e[Lx123456789012345678901text", "text|"),
	SCENE("left and right", 0, "ab\e[Ll\e[Ll\e[LlX\e[Lr\e[LrY", "Xb Y|"),
	SCENE("left from the last column", 0, ROW "\e[LlX", "0123456789abcdeX|"),
	SCENE("kill", 0, "abcdef\e[Lx2;\e[LkX", "abX|"),
	SCENE("shift", 0, "abc\ndef\e[LR\e[LR\e[LL", " abc| def"),
	SCENE("home keeps the shift", 0, "abc\e[LR\e[HX", " Xbc|"),
	SCENE("clear ends the shift", 0, "abc\e[LR\e[2JX", "X|"),
	SCENE("init goes home", 0, "\nabc\e[Ln\e[LIX\nY", "X|Y"),
	SCENE("two lines", 0, "\e[LNA", "A|"),
	SCENE("one line", 0, "a\nb\e[Ln", "a|"),
	SCENE("RW1062 keeps its lines", RW1062, "a\nb\e[Ln\e[LF", "a|b"),
	SCENE("unknown command", 0, "a\e[LZb", "ab|"),
	SCENE("glyph", 0, "A\e[LG01f1f1f1f1f1f1f1f;\0B", "A{0}B|"),
	SCENE("glyph 8", 0, "A\e[LG81f;B\e[LG;C", "ABC|"),

	SCENE("degree", 0, "30°C 30\337C", "30<df>C 30<df>C|"),
	SCENE("degree at the end", 0, "23\xdf", "23<df>|"),
	SCENE("true degree", ST7032, "°ﾟ", "<f2><df>|"),
	SCENE("ROM and drawn", 0, "äöüÄÖÜß€Ä", "<e1><ef><f5>{7}{6}{5}{4}{3}{7}|"),
	SCENE("another ROM", ST7032, "äÄéµ", "<84><8e><82>{7}|"),
	SCENE("unknown ROM", RW1062, "a$_ä", "a{7}{6}{5}|"),
	SCENE("combining", 0, "a\u0308E\u0301x\u0301", "<e1>{7}x|"),
	SCENE("combining in the last column", 0, "0123456789abcdea\xcc\x88",
	      "0123456789abcde<e1>|"),
	SCENE("combining after a clipped letter", 0, "0123456789abcdeao\xcc\x88",
	      "0123456789abcdea|"),
	SCENE("combining with nothing", 0, "a\n\xcc\x88", "a|"),
	SCENE("backslash and tilde", 0, "C:\\ ~", "C:{7} {6}|"),
	SCENE("raw", RAW, "\\~ä", "<5c><7e><c3><a4>|"),
	SCENE("look-alikes", 0, "РОСТ µ\xe2\x84\xa6\xc2\xa0Ａ", "POCT <e4><f4> A|"),
	SCENE("stand-ins", 0, "“a” ‘b’ – ệ 漢😀", "\"a\" 'b' - e ??|"),
	SCENE("out of slots", 0, "ÀÁÂÃÄÅÈÊÉЖ€", "{7}{6}{5}{4}{3}{2}{1}{0}EZE|"),
	SCENE("defined slots", 0, "\e[LG7;\e[LG5;ÀÁ", "{6}{4}|"),
	SCENE("used slots", 0, "\7À", "{7}{6}|"),
	SCENE("init keeps slots", 0, "\e[LG7;\e[LIÀ", "{6}|"),
	SCENE("reset frees slots", 0, "\e[LG7;x\ecÀ", "{7}|"),
	SCENE("no drawing in the 5x11 font", 0, "\e[Ln\e[LFÉ", "E|"),
	SCENE("BOM and CRLF", 0, "\ufeffone\r\ntwo\r\r\n", "one|two"),
	SCENE("CRLF blanks the rest", 0, "longer\n\nab\r\n", "ab|"),
	SCENE("CRLF is charlcd's in raw", RAW, "one\r\ntwo", "|two"),
	SCENE("zero width", 0, "a\u200bb\u00adc\ufe0fd", "abcd|"),
	SCENE("zero width at the edge", WRAP | SCROLL, "a\n" ROW "\xe2\x80\x8b", "a|" ROW),
	SCENE("overlong", 0, "\xc0\xaf\xe0\x80\xaf", "<c0><af><e0><80><af>|"),
	SCENE("surrogate", 0, "\xed\xa0\x80\xf4\x90", "<ed><a0><80><f4><90>|"),
	SCENE("cut short", 0, "\xe2\x82\n\xe2ä", "<e2><82>|<e2><e1>"),
	SCENE("Windows-1252", LATIN1, "\xe4\x80\x85\x92\x81!", "<e1>{7}{6}'!|"),

	SCENE("colour", 0, "\e[1;31mERR\e[0m ok\e[38:5:1m\e(B", "ERR ok|"),
	SCENE("clear(1)", 0, "text\e[H\e[2J\e[3J", "|"),
	SCENE("position", 0, "\e[2;3HA\e[;2fB\e[99;99HC", " B|  A            C"),
	SCENE("movement", FOUR_ROWS, "\e[2BA\e[A\e[2CB\e[9DC\e[ED\e[9FE\e[4d\e[5GF",
	      "E|C  B|D|    F"),
	SCENE("erase to the end", 0, "abcd\nefgh\e[1;3H\e[K", "ab|efgh"),
	SCENE("erase from the start", 0, "abcd\e[2G\e[1K", "  cd|"),
	SCENE("erase the row", 0, "abcd\e[2KX", "    X|"),
	SCENE("erase below", 0, "abcd\nefgh\e[1;3H\e[J", "ab|"),
	SCENE("erase above", 0, "abcd\nefgh\e[2;2H\e[1J", "|  gh"),
	SCENE("save and restore", 0, "a\e7\nb\e8c\e[s\n\e[ud", "acd|b"),
	SCENE("other CSI", 0, "a\e[?1049h\e[2 q\e[>c\e[1L\e[1;2;3Hb", "ab|"),
	SCENE("OSC", 0, "a\e]0;tïtle\ab\e]8;;x\e\\c", "abc|"),
	SCENE("CSI at its limit", 0, "\e[" TEN TEN TEN TEN TEN TEN "00mok", "ok|"),
	SCENE("CSI past its limit", 0, "\e[" TEN TEN TEN TEN TEN TEN "000mok", "mok|"),
	SCENE("OSC past its limit", 0, "\e]" X64 X64 X64 X64 X64 X64 X64 X64 "ok", "fok|"),
	SCENE("broken off", 0, "a\e[1\nb\e[\e[mc\e[ä\e]x\030d", "a|bc<e1>d"),

	SCENE("wrap", WRAP, ROW "gh", ROW "|gh"),
	SCENE("wrap, full rows", WRAP, ROW "\n" ROW_2 "\n", ROW "|" ROW_2),
	SCENE("wrap to the top", WRAP, ROW ROW_2 "X", "X123456789abcdef|" ROW_2),
	SCENE("scroll waits", SCROLL, "1\n2\n", "1|2"),
	SCENE("scroll", SCROLL, "1\n22\n3\n", "22|3"),
	SCENE("scroll an empty line", SCROLL, "1\n2\n\n3", "|3"),
	SCENE("scroll with grep's colours", SCROLL, "1\n2\r\n\e[m\e[K3\r\n", "2|3"),
	SCENE("go to cancels a scroll", SCROLL, "1\n2\n\e[HX", "X|2"),
	SCENE("wrap and scroll", WRAP | SCROLL, ROW ROW_2 "X", ROW_2 "|X"),
	SCENE("marquee starts at the start", MARQUEE, ROW "more\nx", ROW "|x"),
};

KUNIT_ARRAY_PARAM_DESC(scene, scenes, name);

static struct rig *start(struct kunit *test, unsigned int flags)
{
	struct rig *rig = kunit_kzalloc(test, sizeof(*rig), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, rig);
	rig_init(rig, flags & ST7032 ? EMU_ST7032 : flags & RW1062 ? EMU_RW1062 : EMU_ST7066U,
		 flags & FOUR_ROWS ? 20 : 16, flags & FOUR_ROWS ? 4 : 2);
	rig->screen.encoding = flags & RAW ? DEMLCD_RAW :
			       flags & LATIN1 ? DEMLCD_LATIN1 : DEMLCD_UTF8;
	demlcd_screen_set_flow(&rig->screen, flags & WRAP ? DEMLCD_WRAP :
			       flags & MARQUEE ? DEMLCD_MARQUEE : DEMLCD_CLIP, flags & SCROLL);

	return rig;
}

static const char *glass(const struct rig *rig)
{
	static char text[512];
	char *out = text;

	for (int y = 0; y < rig->screen.rows; y++) {
		const u8 *codes = rig->glass.codes[y];
		int length = rig->screen.columns;

		while (length && codes[length - 1] == ' ')
			length--;
		for (int x = 0; x < length; x++)
			out += sprintf(out, codes[x] < 16 ? "{%d}" :
					    codes[x] < ' ' || codes[x] > '{' || codes[x] == '\\' ?
					    "<%02x>" : "%c", codes[x]);
		*out++ = '|';
	}
	out[-1] = '\0';

	return rig_check_glass(rig) ?: text;
}

/* Write, and return the glass. */
static const char *put(struct rig *rig, const char *text)
{
	rig_write(rig, &rig->parser, text, strlen(text));

	return glass(rig);
}

static void scene_test(struct kunit *test)
{
	const struct scene *scene = test->param_value;
	struct rig *whole = start(test, scene->flags), *cut = start(test, scene->flags);

	rig_write(whole, &whole->parser, scene->bytes, scene->count);
	KUNIT_EXPECT_STREQ(test, glass(whole), scene->glass);

	for (size_t i = 0; i < scene->count; i++)
		rig_write(cut, &cut->parser, scene->bytes + i, 1);

	/* The same picture, though it may sit in another slot by now */
	KUNIT_EXPECT_NULL(test, rig_check_glass(cut));
	for (int y = 0; y < whole->screen.rows; y++) {
		for (int x = 0; x < whole->screen.columns; x++) {
			u8 a = whole->glass.codes[y][x], b = cut->glass.codes[y][x];

			if (a < 8 && b < 8)
				KUNIT_EXPECT_MEMEQ(test, whole->glass.cgram + 8 * a,
						   cut->glass.cgram + 8 * b, 8);
			else
				KUNIT_EXPECT_EQ(test, a, b);
		}
	}
}

static void glyph_rows_test(struct kunit *test)
{
	struct rig *rig = start(test, 0);

	put(rig, "\1\2\e[LG20102030405060708;\e[LG1FF0a1B0c0d0e0f10;\e[LG11112f;\e[LG1zz;");
	KUNIT_EXPECT_MEMEQ(test, rig->glass.cgram + 8, "\x11\x12\x1b\x0c\x0d\x0e\x0f\x10", 8);
	KUNIT_EXPECT_MEMEQ(test, rig->glass.cgram + 16, "\1\2\3\4\5\6\7\10", 8);
}

static void slots_are_reused_test(struct kunit *test)
{
	struct rig *rig = start(test, 0);

	put(rig, "ÀÁÂÃÄÅÈÊ");
	KUNIT_EXPECT_STREQ(test, put(rig, "\rÀÀЖЖÄÅÈЯ"), "{7}{7}{6}{6}{3}{2}{1}{5}|");
	KUNIT_EXPECT_STREQ(test, put(rig, "\fБГДЗИЙЛП"), "{7}{6}{5}{4}{3}{2}{1}{0}|");
}

static void shapes_last_test(struct kunit *test)
{
	struct rig *rig = start(test, SCROLL);

	KUNIT_EXPECT_STREQ(test, put(rig, "ÀÁÂÃÄÅÈÊ\nÉ"), "{7}{6}{5}{4}{3}{2}{1}{0}|E");
	KUNIT_EXPECT_STREQ(test, put(rig, "\nÑ"), "E|{7}");
	KUNIT_EXPECT_STREQ(test, put(rig, "\fÉ"), "{7}|");
}

static void program_takes_its_slot_test(struct kunit *test)
{
	struct rig *rig = start(test, 0);

	KUNIT_EXPECT_STREQ(test, put(rig, "€"), "{7}|");
	KUNIT_EXPECT_STREQ(test, put(rig, "\e[LG71f;\7"), "{6}{7}|");
}

static void two_writers_test(struct kunit *test)
{
	struct rig *rig = start(test, 0);
	struct demlcd_parser other = { };

	put(rig, "\xe2");
	rig_write(rig, &other, "a", 1);
	KUNIT_EXPECT_STREQ(test, put(rig, "\x88"), "<e2>a<88>|");
	KUNIT_EXPECT_STREQ(test, put(rig, "\x9e"), "<e2>a<f3>|");

	put(rig, "\xdf");
	rig_write(rig, &other, "b", 1);
	KUNIT_EXPECT_STREQ(test, put(rig, "C"), "<e2>a<f3><df>bC|");
}

static void cursor_test(struct kunit *test)
{
	struct rig *rig = start(test, 0);

	put(rig, "\n" ROW "\e[?25h");
	KUNIT_EXPECT_TRUE(test, rig->glass.underline && !rig->glass.blink);
	KUNIT_EXPECT_TRUE(test, rig->glass.cursor_x == 15 && rig->glass.cursor_y == 1);

	put(rig, "\e[LB\e[?12;25l");
	KUNIT_EXPECT_FALSE(test, rig->glass.underline || rig->glass.blink);
}

static void marquee_test(struct kunit *test)
{
	struct rig *rig = start(test, MARQUEE);
	const char *frame = "\f" X64 X64 X64 ROW ROW ROW ROW_2 "lost\n" ROW "     ";

	put(rig, frame);
	for (int step = 0; step < 250; step++) {
		demlcd_view_step(&rig->view);
		put(rig, frame);
	}

	KUNIT_EXPECT_STREQ(test, glass(rig), "qrstuv   0123456|" ROW);
	KUNIT_EXPECT_STREQ(test, put(rig, "\e[HX"), "X123456789abcdef|" ROW);

	demlcd_screen_set_flow(&rig->screen, DEMLCD_CLIP, false);
	put(rig, "");
	KUNIT_EXPECT_FALSE(test, rig->view.scrolling);
}

static struct kunit_case protocol_cases[] = {
	KUNIT_CASE_PARAM(scene_test, scene_gen_params),
	KUNIT_CASE(glyph_rows_test),
	KUNIT_CASE(slots_are_reused_test),
	KUNIT_CASE(shapes_last_test),
	KUNIT_CASE(program_takes_its_slot_test),
	KUNIT_CASE(two_writers_test),
	KUNIT_CASE(cursor_test),
	KUNIT_CASE(marquee_test),
	{ }
};

static struct kunit_suite protocol_suite = {
	.name = "demlcd-protocol",
	.test_cases = protocol_cases,
};

kunit_test_suite(protocol_suite);

MODULE_DESCRIPTION("KUnit suites for demlcd and its emulator");
MODULE_LICENSE("GPL");
