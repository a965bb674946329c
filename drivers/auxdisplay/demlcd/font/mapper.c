// SPDX-License-Identifier: GPL-2.0
/*
 * A character comes from the ROM if it is there, else from a picture drawn into
 * a free slot of CGRAM, else a plainer character stands in for it. Whichever it
 * gets, it keeps for as long as it stays on show.
 */

#include <linux/errno.h>
#include <linux/string.h>

#include "font.h"
#include "mapper.h"
#include "unicode.h"

#define LAST_RESORT	'?'

/**
 * struct mapping - the work on one frame
 * @mapper: what lasts from frame to frame
 * @taken: a bit for each slot that is not free
 * @old_stand_ins: the characters that had a stand-in in the last frame
 */
struct mapping {
	struct demlcd_mapper *mapper;
	u8 taken;
	struct demlcd_charset old_stand_ins;
};

static int find(const u32 *characters, unsigned int count, u32 c)
{
	while (count--)
		if (characters[count] == c)
			return count;

	return -ENOENT;
}

static bool charset_has(const struct demlcd_charset *set, u32 c)
{
	return find(set->characters, set->count, c) >= 0;
}

/* The cell's character, in the one spelling that ROM and font know it by. */
static u32 character_of(u32 cell)
{
	return demlcd_unicode_same_shape(cell & DEMLCD_CELL_VALUE);
}

static int fixed_code(const struct demlcd_rom *rom, u32 cell)
{
	u32 value = cell & DEMLCD_CELL_VALUE;
	int code;

	if (cell & DEMLCD_CELL_IS_CODE)
		return value < DEMLCD_GLYPH_CODES ? value % DEMLCD_GLYPHS : value;

	code = demlcd_rom_code(rom, value);

	return code >= 0 ? code : demlcd_rom_code(rom, character_of(cell));
}

static u8 stand_in_code(const struct demlcd_rom *rom, u32 c)
{
	while ((c = demlcd_unicode_simplify(c))) {
		int code = demlcd_rom_code(rom, c);

		if (code >= 0)
			return code;
	}

	return LAST_RESORT;
}

/* Programs count their glyphs from 0, so start at the other end. Spare old pictures. */
static int free_slot(const struct mapping *mapping)
{
	int slot, found = -ENOSPC;

	for (slot = DEMLCD_GLYPHS - 1; slot >= 0; slot--) {
		if (mapping->taken & BIT(slot))
			continue;
		if (!mapping->mapper->slots[slot])
			return slot;
		if (found < 0)
			found = slot;
	}

	return found;
}

static int draw(struct mapping *mapping, u32 c)
{
	struct demlcd_mapper *mapper = mapping->mapper;
	int slot = free_slot(mapping);

	if (slot < 0 || !demlcd_font_draw(c, mapper->pictures[slot]))
		return -ENOENT;

	mapper->slots[slot] = c;
	mapping->taken |= BIT(slot);

	return slot;
}

static u8 drawn_code(struct mapping *mapping, u32 cell)
{
	struct demlcd_mapper *mapper = mapping->mapper;
	struct demlcd_charset *stand_ins = &mapper->stand_ins;
	u32 c = character_of(cell);
	int slot = find(mapper->slots, DEMLCD_GLYPHS, c);

	if (slot < 0 && !charset_has(stand_ins, c)) {
		if (cell & DEMLCD_CELL_FRESH || !charset_has(&mapping->old_stand_ins, c))
			slot = draw(mapping, c);
		if (slot < 0)
			stand_ins->characters[stand_ins->count++] = c;
	}

	return slot < 0 ? stand_in_code(mapper->rom, cell & DEMLCD_CELL_VALUE) : slot;
}

/* Settle the cells that need no drawing. Returns the slots that belong to programs. */
static u8 map_fixed(struct demlcd_mapper *mapper, const struct demlcd_view *view, s16 *codes)
{
	u8 reserved = view->has_5x8_glyphs ? view->modes.defined : GENMASK(DEMLCD_GLYPHS - 1, 0);
	unsigned int i;

	for (i = 0; i < DEMLCD_DDRAM_CELLS; i++) {
		codes[i] = fixed_code(mapper->rom, view->cells[i]);

		/* A program may use a glyph first and define it later. */
		if (codes[i] >= 0 && codes[i] < DEMLCD_GLYPHS)
			reserved |= BIT(codes[i]);
	}

	for (i = 0; i < DEMLCD_GLYPHS; i++)
		if (reserved & BIT(i))
			mapper->slots[i] = 0;

	return reserved;
}

/* Settle the other cells. Returns the slots that are in use. */
static u8 map_drawn(struct demlcd_mapper *mapper, const struct demlcd_view *view, s16 *codes,
		    u8 reserved)
{
	struct mapping mapping = { mapper, reserved, mapper->stand_ins };
	unsigned int i;

	mapper->stand_ins.count = 0;

	/* Characters that have a slot keep it, */
	for (i = 0; i < DEMLCD_DDRAM_CELLS; i++) {
		if (codes[i] >= 0)
			continue;

		codes[i] = find(mapper->slots, DEMLCD_GLYPHS, character_of(view->cells[i]));
		if (codes[i] >= 0)
			mapping.taken |= BIT(codes[i]);
	}

	/* then come those that were here before, */
	for (i = 0; i < DEMLCD_DDRAM_CELLS; i++)
		if (codes[i] < 0 && !(view->cells[i] & DEMLCD_CELL_FRESH))
			codes[i] = drawn_code(&mapping, view->cells[i]);

	/* and the new ones share what is left. */
	for (i = 0; i < DEMLCD_DDRAM_CELLS; i++)
		if (codes[i] < 0)
			codes[i] = drawn_code(&mapping, view->cells[i]);

	return mapping.taken;
}

static void map_modes(const struct demlcd_view *view, struct demlcd_frame *frame)
{
	const struct demlcd_modes *modes = &view->modes;

	frame->one_line = modes->one_line;
	frame->line_cells = view->line_cells;
	frame->shift = modes->shift;
	frame->cursor = view->cursor;
	frame->control = DEMLCD_CONTROL;

	if (modes->display)
		frame->control |= DEMLCD_CONTROL_DISPLAY;
	if (modes->cursor && view->cursor != DEMLCD_NO_CURSOR)
		frame->control |= DEMLCD_CONTROL_CURSOR;
	if (modes->blink && view->cursor != DEMLCD_NO_CURSOR)
		frame->control |= DEMLCD_CONTROL_BLINK;
}

/* Fill in @frame, but for its function, which is the controller's matter. */
void demlcd_map(struct demlcd_mapper *mapper, const struct demlcd_view *view,
		struct demlcd_frame *frame)
{
	s16 *codes = frame->ram + DEMLCD_DDRAM_START;
	u8 reserved = map_fixed(mapper, view, codes);
	u8 used = map_drawn(mapper, view, codes, reserved);
	unsigned int i;

	for (i = 0; i < DEMLCD_CGRAM_BYTES; i++) {
		unsigned int slot = i / DEMLCD_GLYPH_HEIGHT, row = i % DEMLCD_GLYPH_HEIGHT;

		if (reserved & BIT(slot))
			frame->ram[i] = view->modes.glyphs[slot][row];
		else
			frame->ram[i] = used & BIT(slot) ? mapper->pictures[slot][row] : DEMLCD_ANY;
	}

	map_modes(view, frame);
}
