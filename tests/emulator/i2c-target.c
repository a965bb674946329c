// SPDX-License-Identifier: GPL-2.0
/* The panels as I2C targets, byte by byte. All of this wants the board's lock held. */

#include "board.h"

static bool is_on_i2c(const struct emu_panel *panel)
{
	return emu_is_i2c(&panel->chip) || panel->chip.wiring.backpack;
}

u8 emu_held_low(int bus)
{
	u8 lines = 0;

	for_each_panel(panel)
		if (panel->chip.wiring.i2c_bus == bus)
			lines |= panel->held_low;

	return lines;
}

/* Returns the panel that acknowledges this address, or NULL. */
struct emu_panel *emu_target_start(int bus, u16 address, bool read)
{
	for_each_panel(panel) {
		struct emu_chip *chip = &panel->chip;
		bool answers;

		if (!is_on_i2c(panel) || chip->wiring.i2c_bus != bus ||
		    chip->wiring.i2c_address != address)
			continue;

		chip->counters.transfers++;
		chip->counters.wire_bytes++;
		emu_expander_start(chip);
		answers = chip->wiring.backpack ? panel->supplied : !read && emu_i2c_start(chip);

		return answers && !emu_fault_strikes(panel, &panel->nak) ? panel : NULL;
	}

	return NULL;
}

/* Returns true if the byte, whose last clock falls at @now, is acknowledged. */
bool emu_target_write(struct emu_panel *panel, u64 now, u8 byte)
{
	struct emu_chip *chip = &panel->chip;

	chip->counters.wire_bytes++;
	if (emu_fault_strikes(panel, &panel->nak))
		return false;

	if (chip->wiring.backpack) {
		emu_expander_write(chip, now, byte);
		emu_follow_backlight(panel);
	} else {
		emu_i2c_byte(chip, now, byte);
	}

	return true;
}

u8 emu_target_read(struct emu_panel *panel, u64 now)
{
	panel->chip.counters.wire_bytes++;

	return emu_expander_read(&panel->chip, now);
}
