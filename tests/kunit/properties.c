// SPDX-License-Identifier: GPL-2.0
/* What must hold for every stream, and for every character. */

#include <kunit/test.h>
#include <linux/prandom.h>

#include "font/font.h"
#include "font/unicode.h"
#include "rig.h"

#define STREAMS		300
#define STREAM_BYTES	200
#define MAX_STEPS	8

/* Whole sequences, halves of them, and the bytes that they are made of */
static const char *const pieces[] = {
	"\n", "\n", "\r", "\f", "\b", "\t", "\e", "\e[", "\e[L", "\e]", "\a", ";", "1", "19", "x",
	"y", "H", "J", "K", "A", "B", "C", "D", "L", "R", "n", "N", "F", "I", "k", "\ec", "\e7",
	"\e8", "\e[LC", "\e[LB", "\e[LL", "\e[LR", "\e[Ln", "\e[LN", "\e[LF", "\e[Lx7y1;",
	"\e[LG", "\e[LG31f0a;", "\e[?25h", "some words ", "0123456789abcdef", "ä", "ÀÁÂÃÅ",
	"ЖДЯЮ", "€", "😀", "\xcc\x88", "\xef\xbb\xbf", "\xdf", "\xe2\x82", "\3", "\\",
};

static void any_stream_test(struct kunit *test)
{
	struct rig *rigs = kunit_kcalloc(test, 2, sizeof(*rigs), GFP_KERNEL);
	u8 bytes[STREAM_BYTES + 32];
	struct rnd_state random;

	KUNIT_ASSERT_NOT_NULL(test, rigs);

	for (int stream = 0; stream < STREAMS; stream++) {
		const char *problem;
		size_t count = 0;

		prandom_seed_state(&random, stream);
		while (count < STREAM_BYTES) {
			u32 dice = prandom_u32_state(&random);
			const char *piece = pieces[dice / 16 % ARRAY_SIZE(pieces)];

			if (dice % 16)
				count += strscpy(bytes + count, piece, 32);
			else
				bytes[count++] = dice / 16;
		}

		problem = rig_check_stream(rigs, prandom_u32_state(&random), bytes, count);
		KUNIT_ASSERT_NULL_MSG(test, problem, "stream %d: %s", stream, problem);
	}
}

static bool has_stand_in(u32 c)
{
	for (int step = 0; c && step < MAX_STEPS; step++, c = demlcd_unicode_simplify(c))
		if (demlcd_rom_code(&demlcd_rom_rw1062, c) >= 0)
			return true;

	return false;
}

static void coverage_test(struct kunit *test)
{
	static const u16 ranges[][2] = {
		{ 0x0020, 0x007e }, { 0x00a0, 0x00ac }, { 0x00ae, 0x017f }, { 0x0218, 0x021b },
		{ 0x0388, 0x038a }, { 0x038e, 0x03a1 }, { 0x03a3, 0x03ce }, { 0x0400, 0x045f },
		{ 0x0490, 0x0491 }, { 0x20ac, 0x20ac }, { 0x2190, 0x2199 }, { 0x2580, 0x2595 },
	};
	u8 picture[DEMLCD_GLYPH_HEIGHT];

	/* Even the smallest ROM has or can draw each of them, and has a stand-in for it. */
	for (int i = 0; i < ARRAY_SIZE(ranges); i++) {
		for (u32 c = ranges[i][0]; c <= ranges[i][1]; c++) {
			u32 plain = demlcd_unicode_same_shape(c);

			KUNIT_EXPECT_TRUE_MSG(test,
					      demlcd_rom_code(&demlcd_rom_rw1062, plain) >= 0 ||
					      demlcd_font_draw(plain, picture), "U+%04X", c);

			/* Any one character would misstate a fraction. */
			if (demlcd_unicode_index(L"¼½¾", c) < 0)
				KUNIT_EXPECT_TRUE_MSG(test, has_stand_in(c), "U+%04X", c);
		}
	}
}

static void tables_are_sound_test(struct kunit *test)
{
	const int room = 512, last_in_tables = 0x27ff;
	u64 *pictures = kunit_kcalloc(test, room, sizeof(*pictures), GFP_KERNEL);
	int count = 0;

	KUNIT_ASSERT_NOT_NULL(test, pictures);

	for (u32 c = 1; c <= last_in_tables && count < room; c++) {
		int steps = 0;

		for (u32 plain = c; plain; plain = demlcd_unicode_simplify(plain))
			KUNIT_ASSERT_LT_MSG(test, steps++, MAX_STEPS, "U+%04X has no end", c);

		if (!demlcd_font_draw(c, (u8 *)&pictures[count]))
			continue;

		KUNIT_EXPECT_EQ_MSG(test, demlcd_unicode_same_shape(c), c,
				    "U+%04X is never drawn", c);
		for (int other = 0; other < count; other++)
			if (pictures[other] == pictures[count])
				KUNIT_FAIL(test, "U+%04X repeats a picture", c);
		count++;
	}

	KUNIT_EXPECT_GT(test, count, 400);
}

static struct kunit_case property_cases[] = {
	KUNIT_CASE_SLOW(any_stream_test),
	KUNIT_CASE_SLOW(coverage_test),
	KUNIT_CASE_SLOW(tables_are_sound_test),
	{ }
};

static struct kunit_suite property_suite = {
	.name = "demlcd-properties",
	.test_cases = property_cases,
};

kunit_test_suite(property_suite);
