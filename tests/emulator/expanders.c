// SPDX-License-Identifier: GPL-2.0
/*
 * The chips that turn I2C bytes into a parallel module's pins.
 *
 * PCF8574, from the Philips sheet of 2002: every byte sets the pins. One that is
 * written as 0 is pulled low. One that is written as 1 has only a weak pull-up,
 * so the module can drive it.
 *
 * MCP23008 and PCA9554: a transfer's first byte chooses a register. The pins are
 * inputs at power-on, and as outputs they drive both ways.
 */

#include <linux/bits.h>

#include "chip.h"

/* Both chips with registers have these, at different addresses. */
static const struct layout {
	u8 inputs, polarity, levels, latch, last;
	u8 latch_at_reset;
	u16 output_valid_ns;	/* the pins change at some time up to this long after a byte */
} layouts[] = {
	[EMU_PCF8574] = { .latch_at_reset = 0xff, .output_valid_ns = 4000 },
	[EMU_MCP23008] = { 0x00, 0x01, 0x09, 0x0a, 0x0a, 0x00, 500 },
	[EMU_PCA9554] = { 0x03, 0x02, 0x00, 0x01, 0x03, 0xff, 200 },
};

#define MCP23008_IOCON		0x05
#define MCP23008_IOCON_SEQOP	BIT(5)

static const struct layout *layout_of(const struct emu_chip *chip)
{
	return &layouts[chip->wiring.backpack];
}

static u8 mask_of(int pin)
{
	return pin == EMU_NONE ? 0 : BIT(pin);
}

static u8 outputs(const struct emu_chip *chip)
{
	const struct layout *layout = layout_of(chip);

	return ~chip->expander.registers[layout->last ? layout->inputs : layout->latch];
}

/* The module pulls up every pin but E, and only the MCP23008 has no pull-ups of its own. */
static u8 levels_of(const struct emu_chip *chip)
{
	const struct emu_wiring *wiring = &chip->wiring;
	u8 idle = 0xff, driven = outputs(chip);

	if (wiring->backpack == EMU_MCP23008)
		idle &= ~(mask_of(wiring->enable) | mask_of(wiring->backlight));

	return (chip->expander.registers[layout_of(chip)->latch] & driven) | (idle & ~driven);
}

static struct emu_pins pins_of(const struct emu_chip *chip)
{
	const struct emu_wiring *wiring = &chip->wiring;
	u8 levels = levels_of(chip), driven = outputs(chip);
	struct emu_pins pins = {
		.data = 0x0f,	/* eight pins are too few for D0 to D3 */
		.enable = levels & mask_of(wiring->enable),
		.rs = levels & mask_of(wiring->rs),
		.rw = levels & mask_of(wiring->rw),
	};

	for (int bit = 4; bit < 8; bit++) {
		pins.data |= (levels >> wiring->data[bit] & 1) << bit;
		pins.driven |= (driven >> wiring->data[bit] & 1) << bit;
	}

	return pins;
}

/* Call before the chip gets its power. */
void emu_expander_reset(struct emu_chip *chip)
{
	const struct layout *layout = layout_of(chip);

	chip->expander = (struct emu_expander) { };
	chip->expander.registers[layout->inputs] = 0xff;
	chip->expander.registers[layout->latch] = layout->latch_at_reset;
	chip->pins = pins_of(chip);
}

void emu_expander_start(struct emu_chip *chip)
{
	chip->expander.pointer_next = layout_of(chip)->last;
}

/* The register for this byte. The MCP23008 then moves on, unless it is told not to. */
static u8 next_register(struct emu_chip *chip)
{
	struct emu_expander *expander = &chip->expander;
	u8 address = expander->pointer;

	if (chip->wiring.backpack == EMU_MCP23008 &&
	    !(expander->registers[MCP23008_IOCON] & MCP23008_IOCON_SEQOP))
		expander->pointer = address == layout_of(chip)->last ? 0 : address + 1;

	return address;
}

/* The worst case for the wait between two bytes: E rises at once, and falls late. */
void emu_expander_write(struct emu_chip *chip, u64 now, u8 byte)
{
	struct emu_expander *expander = &chip->expander;
	const struct layout *layout = layout_of(chip);
	struct emu_pins pins;
	u8 address;

	if (expander->pointer_next) {
		expander->pointer_next = false;
		expander->pointer = byte;
		return;
	}

	address = next_register(chip);
	if (address == layout->levels && chip->wiring.backpack == EMU_MCP23008)
		address = layout->latch;

	chip->counters.register_writes++;
	if (address > layout->last)
		chip->counters.violations[EMU_FORBIDDEN]++;
	else
		expander->registers[address] = byte;

	pins = pins_of(chip);
	emu_set_pins(chip, now + (pins.enable ? 0 : layout->output_valid_ns), pins);
}

u8 emu_expander_read(struct emu_chip *chip, u64 now)
{
	const struct layout *layout = layout_of(chip);
	const struct emu_wiring *wiring = &chip->wiring;
	u8 address = next_register(chip), levels = levels_of(chip), pulled_low = 0, data;

	/* No sheet says what a register that does not exist gives. */
	if (address != layout->levels)
		return address > layout->last ? 0 : chip->expander.registers[address];

	data = emu_read_data(chip, now);
	for (int bit = 4; bit < 8; bit++)
		if (!(data & BIT(bit)))
			pulled_low |= mask_of(wiring->data[bit]);

	/* The base of the backlight's transistor keeps its pin below the input threshold. */
	if (!wiring->backlight_active_low)
		pulled_low |= mask_of(wiring->backlight);

	if (chip->damage.rw_grounded)
		pulled_low |= mask_of(wiring->rw);

	levels &= ~pulled_low | outputs(chip);

	return layout->last ? levels ^ chip->expander.registers[layout->polarity] : levels;
}

bool emu_expander_is_lit(const struct emu_chip *chip)
{
	const struct emu_wiring *wiring = &chip->wiring;

	return wiring->backlight == EMU_NONE ||
	       !!(levels_of(chip) & BIT(wiring->backlight)) != wiring->backlight_active_low;
}
