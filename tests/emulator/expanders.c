// SPDX-License-Identifier: GPL-2.0
/*
 * A PCF8574 in front of a parallel chip, from the Philips sheet of 2002. A pin
 * that is written as 0 is pulled low. One that is written as 1 has only a weak
 * pull-up, so the module can drive it.
 */

#include <linux/bits.h>

#include "chip.h"

/* tpv: the pins change at some time up to this long after the acknowledge. */
#define OUTPUT_VALID_NS	4000

static bool is_high(const struct emu_chip *chip, int pin)
{
	return pin == EMU_NONE || chip->port & BIT(pin);
}

static struct emu_pins pins_of(const struct emu_chip *chip)
{
	const struct emu_wiring *wiring = &chip->wiring;
	struct emu_pins pins = {
		.enable = is_high(chip, wiring->enable),
		.rs = is_high(chip, wiring->rs),
		.rw = wiring->rw != EMU_NONE && is_high(chip, wiring->rw),
	};

	for (int bit = 0; bit < 8; bit++)
		pins.data |= is_high(chip, wiring->data[bit]) << bit;
	pins.driven = ~pins.data;

	return pins;
}

/* Call before the chip gets its power: every pin starts high. */
void emu_pcf8574_reset(struct emu_chip *chip)
{
	chip->port = 0xff;
	chip->pins = pins_of(chip);
}

/* The worst case for the wait between two bytes: E rises at once, and falls late. */
void emu_pcf8574_write(struct emu_chip *chip, u64 now, u8 byte)
{
	struct emu_pins pins;

	chip->port = byte;
	pins = pins_of(chip);
	emu_set_pins(chip, now + (pins.enable ? 0 : OUTPUT_VALID_NS), pins);
}

u8 emu_pcf8574_read(struct emu_chip *chip, u64 now)
{
	const struct emu_wiring *wiring = &chip->wiring;
	u8 levels = chip->port, data = emu_read_data(chip, now);

	for (int bit = 0; bit < 8; bit++)
		if (wiring->data[bit] != EMU_NONE && !(data & BIT(bit)))
			levels &= ~BIT(wiring->data[bit]);

	/* The base of the backlight's transistor keeps its pin below the input threshold. */
	if (wiring->backlight != EMU_NONE && !wiring->backlight_active_low)
		levels &= ~BIT(wiring->backlight);

	return levels;
}

bool emu_pcf8574_is_lit(const struct emu_chip *chip)
{
	const struct emu_wiring *wiring = &chip->wiring;

	return wiring->backlight == EMU_NONE ||
	       is_high(chip, wiring->backlight) != wiring->backlight_active_low;
}
