// SPDX-License-Identifier: GPL-2.0
/* Each fault is noticed, is named rightly, and costs no more than it must. */

#include "scene.h"

static void check_glass_was_left_alone(const struct lcd *lcd)
{
	CHECK_EQ(state(lcd).counters.bytes, 0);
	CHECK_RANGE(state(lcd).counters.faults, 5, 20);
	check_outages(lcd, 0);
}

SYSTEM_TEST(failing_pwm_is_retried_alone, DEBUG, "dem16226")
{
	struct lcd lcd = lcd_start(line);

	fault(&lcd, "pwm", 0, FOREVER);
	set(&lcd, "contrast", "63");
	put(&lcd, "\e[L-still works");
	CHECK_STR(text(&lcd), "still works\n");
	CHECK(!state(&lcd).power.backlight);

	fault(&lcd, "zero", 0, 0);
	sleep_ms(10000);
	check_glass_was_left_alone(&lcd);

	fault(&lcd, "pwm", 0, 0);
	sleep_ms(2000);
	CHECK_EQ(state(&lcd).vop_mv, 5000);
	CHECK_EQ(logged("cannot set the contrast (-EIO)"), 1);
}

SYSTEM_TEST(failing_backlight_is_retried_alone, DEBUG, "dem16226,backlight=off,backlight_gpios")
{
	struct lcd lcd = lcd_start(line);

	fault(&lcd, "light", 0, FOREVER);
	put(&lcd, "\e[L-still works");
	CHECK_STR(text(&lcd), "still works\n");

	fault(&lcd, "zero", 0, 0);
	sleep_ms(10000);
	check_glass_was_left_alone(&lcd);

	fault(&lcd, "light", 0, 0);
	sleep_ms(2000);
	CHECK(!state(&lcd).power.backlight);
	CHECK_EQ(logged("cannot switch the backlight (-EIO)"), 1);
}

SYSTEM_TEST(settings_are_taken_during_an_outage, DEBUG, "dem16207")
{
	struct lcd lcd = lcd_start(line);

	fault(&lcd, "nak", 0, FOREVER);
	set(&lcd, "contrast", "17");
	set(&lcd, "overflow", "wrap");
	CHECK_STR(get(&lcd, "contrast"), "17");
	CHECK_STR(get(&lcd, "overflow"), "wrap");

	fault(&lcd, "nak", 0, 0);
	sleep_ms(2500);
	CHECK_EQ(state(&lcd).contrast, 17);
	check_outages(&lcd, 1);
}

SYSTEM_TEST(timeout_is_not_called_a_missing_acknowledge, DEBUG, "dem16207", "dem16226-i2c")
{
	struct lcd lcd = lcd_start(line);

	fault(&lcd, "hang", 1, 0);
	CHECK_ERRNO(write(lcd.fd, "x", 1), ETIMEDOUT);
	CHECK_EQ(logged("display lost (-ETIMEDOUT), retrying: the I2C bus timed out"), 1);

	fault(&lcd, "hang", 0, 0);
	CHECK_STR(await_text(&lcd, "x\n", 2500), "x\n");
}

/* Its driver, like many, has no way to report a failed write. */
SYSTEM_TEST(dead_expander_is_noticed_by_the_end_of_the_write, DEBUG, "dem16226,expander")
{
	struct lcd lcd = lcd_start(line);

	fault(&lcd, "mute", 1, 0);
	fault(&lcd, "gpio", 0, FOREVER);
	CHECK_ERRNO(write(lcd.fd, "x", 1), EIO);

	fault(&lcd, "gpio", 0, 0);
	CHECK_STR(await_text(&lcd, "x\n", 2500), "x\n");
	check_outages(&lcd, 1);
}

SYSTEM_TEST(failing_reset_line_is_named, DEBUG, "dem16207,pin_rst=4")
{
	struct lcd lcd = lcd_start(line);

	fault(&lcd, "gpio", 0, FOREVER);
	CHECK_ERRNO(write(lcd.fd, "\e[LIx", 5), EIO);
	CHECK_EQ(logged("display lost (-EIO), retrying: cannot pulse reset-gpios"), 1);

	fault(&lcd, "gpio", 0, 0);
	CHECK_STR(await_text(&lcd, "x\n", 2500), "x\n");
}

/* Any complaint of the kernel's fails the test. */
SYSTEM_TEST(two_supplies_have_two_names, DEBUG, "dem16207")
{
	struct lcd first = lcd_start(line);
	struct lcd second = lcd_start(format("%s,pin_bl=17" FAST_I2C, line));

	put(&first, "one");
	put(&second, "two");
	CHECK_STR(format("%s%s", text(&first), text(&second)), "one\ntwo\n");
	require("[ $(cat /sys/class/regulator/*/name | grep lcd | sort -u | wc -l) = 2 ]");
}
