// SPDX-License-Identifier: GPL-2.0
/* How much goes over the bus, and that it is paced right. */

#include "test.h"

static struct emu_counters cost_of(const struct lcd *lcd, const char *bytes)
{
	CHECK_EQ(violations(lcd), 0);
	fault(lcd, "zero", 0, 0);
	put(lcd, bytes);

	return state(lcd).counters;
}

SYSTEM_TEST(only_changes_are_sent, TIMED, ALL_WIRINGS)
{
	const char *frame = "\f\e[LG0001f001f001f001f;\e[L+Süße\n12:34:56";
	struct lcd lcd = lcd_start(line);
	struct emu_counters counters;

	put(&lcd, frame);
	counters = cost_of(&lcd, frame);
	CHECK_EQ(counters.bytes + counters.wire_bytes + counters.gpio_calls, 0);

	counters = cost_of(&lcd, "\fSüße\n12:34:57");
	CHECK_EQ(counters.bytes, 2);
	CHECK_EQ(counters.blankings, 0);
	CHECK_STR(text(&lcd), "Süße\n12:34:57");

	CHECK_EQ(cost_of(&lcd, "\e[LL").bytes, 1);
}

SYSTEM_TEST(whole_frame_on_the_wire, TIMED, "dem16207 40", "dem16207" FAST_I2C " 69",
	    "dem16207" UNSTATED_I2C " 102", "dem16207,exec_us=100 69", "dem24253 56",
	    "dem24253" FAST_I2C " 101")
{
	char *bytes = strdup(line);
	struct lcd lcd = lcd_start(strsep(&bytes, " "));

	/* Leave the address in the middle of a row. */
	put(&lcd, "\fmiddle");
	CHECK_EQ(cost_of(&lcd, format("\f%0*d\n%0*d", lcd.columns, 0, lcd.columns, 0)).wire_bytes,
		 atoi(bytes));
}

SYSTEM_TEST(gaps_are_weighed_by_the_bus, TIMED, "dem16207")
{
	struct lcd lcd = lcd_start(line);

	put(&lcd, "................");
	CHECK_EQ(cost_of(&lcd, "\r###..###........").wire_bytes, 4 + 8);
	CHECK_EQ(cost_of(&lcd, "\r***..###.....***").wire_bytes, 4 + 3 + 4 + 3);
}

SYSTEM_TEST(posted_gpio_writes, TIMED, "dem16226", "dem16227" EIGHT_BITS, "dem16227" BUSY_POLL)
{
	struct lcd lcd = lcd_plug(line, 0);

	fault(&lcd, "posted", 1, 0);
	lcd_load(&lcd, line);
	lcd_open(&lcd);
	put(&lcd, "Raspberry Pi 5\nover PCIe");
	CHECK_STR(text(&lcd), "Raspberry Pi 5\nover PCIe");
}

SYSTEM_TEST(busy_flag_paces_any_oscillator, TIMED, "dem16226" BUSY_POLL,
	    "dem16226" EIGHT_BITS BUSY_POLL)
{
	for (int khz = 190; khz <= 350; khz += 40) {
		struct lcd lcd = lcd_plug(line, khz);

		lcd_load(&lcd, line);
		lcd_open(&lcd);
		for (int i = 1; i <= 9; i++) {
			const char *rows = format("%016lld\n%d", i * 1111111111111111LL, khz);
			struct emu_counters counters = cost_of(&lcd, format("\f%s", rows));

			CHECK_RANGE(counters.flag_reads, counters.bytes, 3 * counters.bytes);
			CHECK_STR(text(&lcd), rows);
		}

		CHECK_EQ(violations(&lcd), 0);
		lcd_stop_all();
	}
}

SYSTEM_TEST(flag_is_read_only_on_request, TIMED, "dem16226,pin_rw=16")
{
	struct lcd lcd = lcd_start(line);

	put(&lcd, "write only");
	CHECK_STR(text(&lcd), "write only\n");
	CHECK_EQ(state(&lcd).counters.flag_reads, 0);
}

SYSTEM_TEST(stuck_flag_falls_back, TIMED | DEBUG, "dem16226" BUSY_POLL)
{
	struct lcd lcd = lcd_start(line);

	fault(&lcd, "stuck", 1, 0);
	put(&lcd, "stuck");
	CHECK_STR(text(&lcd), "stuck\n");
	CHECK_EQ(cost_of(&lcd, "\ntimed").flag_reads, 0);
	CHECK_STR(text(&lcd), "stuck\ntimed");
	CHECK_EQ(logged("busy flag is stuck"), 1);
}
