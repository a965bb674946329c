// SPDX-License-Identifier: GPL-2.0

#include <linux/kernel.h>
#include <linux/prandom.h>
#include <linux/string.h>

#include "font/font.h"
#include "rig.h"

#define LONG_ENOUGH_NS	50000000

static void join_halves(struct emu_state *glass)
{
	unsigned int half = glass->wiring.columns;

	memcpy(glass->codes[0] + half, glass->codes[1], half);
	if (glass->cursor_y == 1) {
		glass->cursor_x += half;
		glass->cursor_y = 0;
	}
}

static void rig_show(struct rig *rig)
{
	const struct demlcd_modes *modes = &rig->view.modes;
	unsigned int i;

	demlcd_view_update(&rig->view, &rig->screen);
	demlcd_map(&rig->mapper, &rig->view, &rig->frame);
	rig->frame.function = rig->chip.wiring.kind == EMU_RW1062 ? 0x30 :
			      0x30 | !modes->one_line << 3 | modes->large_font << 2;
	demlcd_paint(&rig->painter, &rig->frame);

	for (i = 0; i < rig->painter.count; i++) {
		rig->now += LONG_ENOUGH_NS;
		emu_execute(&rig->chip, rig->now, rig->painter.words[i] & DEMLCD_WORD_DATA,
			    rig->painter.words[i]);
	}

	emu_look(&rig->chip, &rig->glass);
	if (rig->screen.split)
		join_halves(&rig->glass);
}

/* Make the one row of @rig out of two lines side by side. */
void rig_split(struct rig *rig)
{
	rig->chip.wiring.columns /= 2;
	rig->chip.wiring.rows = 2;
	rig->screen.split = true;
	rig_show(rig);
}

void rig_init(struct rig *rig, enum emu_kind kind, unsigned int columns, unsigned int rows)
{
	memset(rig, 0, sizeof(*rig));
	rig->chip.wiring = (struct emu_wiring) { .kind = kind, .columns = columns, .rows = rows };
	emu_power(&rig->chip, 0, true);

	rig->screen.columns = columns;
	rig->screen.rows = rows;
	rig->screen.large_font = DEMLCD_LARGE_FONT_5X11;
	rig->mapper.rom = &demlcd_rom_a00;
	if (kind == EMU_ST7032) {
		rig->screen.large_font = DEMLCD_LARGE_FONT_DOUBLE_HEIGHT;
		rig->mapper.rom = &demlcd_rom_st7032_0d;
	} else if (kind == EMU_RW1062) {
		rig->screen.large_font = DEMLCD_LARGE_FONT_NONE;
		rig->mapper.rom = &demlcd_rom_ascii;
	}
	rig->painter.move_cost = emu_is_i2c(&rig->chip) ? 4 : 1;
	rig->painter.address_wraps = kind != EMU_RW1062;

	demlcd_screen_reset(&rig->screen);
	demlcd_painter_forget(&rig->painter);
	rig_show(rig);
}

void rig_write(struct rig *rig, struct demlcd_parser *parser, const u8 *bytes, size_t count)
{
	demlcd_parse(parser, &rig->screen, bytes, count);
	if (rig->spares_nothing)
		rig->screen.write.tail = DEMLCD_TAIL_TEXT;
	demlcd_parse_pause(parser, &rig->screen);
	rig_show(rig);
}

static bool slot_shows(const struct rig *rig, u8 slot, const u8 *picture)
{
	return !memcmp(rig->glass.cgram + slot * DEMLCD_GLYPH_HEIGHT, picture, DEMLCD_GLYPH_HEIGHT);
}

/* The glass must show the first relative of @c that the ROM has, or a picture of a nearer one. */
static const char *check_character(const struct rig *rig, u32 c, u8 code)
{
	const struct demlcd_rom *rom = rig->mapper.rom;
	u8 picture[DEMLCD_GLYPH_HEIGHT];
	enum demlcd_loss loss;

	for (; c; c = demlcd_unicode_simplify(c, &loss)) {
		int in_rom = demlcd_rom_code(rom, c);
		u32 shape;

		if (in_rom == code)
			return NULL;

		shape = demlcd_unicode_same_shape(c);
		if (in_rom < 0)
			in_rom = demlcd_rom_code(rom, shape);

		/* A digit gives way to "?" where it would join a number. */
		if (in_rom >= 0)
			return code == in_rom || (code == '?' && c >= '0' && c <= '9') ? NULL :
			       "a stand-in is wrong";

		if (code < DEMLCD_GLYPHS && demlcd_font_draw(shape, picture))
			return slot_shows(rig, code, picture) && rig->mapper.slots[code] == shape ?
			       NULL : "a drawn character is wrong";
	}

	return code == '?' ? NULL : "the last resort is wrong";
}

static const char *check_cell(const struct rig *rig, u32 cell, u8 code)
{
	u8 wanted = cell;

	if (!(cell & DEMLCD_CELL_IS_CODE))
		return check_character(rig, cell, code);

	if (wanted >= DEMLCD_GLYPH_CODES)
		return code == wanted ? NULL : "a code was changed";

	if (code != wanted % DEMLCD_GLYPHS ||
	    !slot_shows(rig, code, rig->screen.modes.glyphs[code]))
		return "a program's glyph is wrong";

	return NULL;
}

const char *rig_check_glass(const struct rig *rig)
{
	const struct demlcd_view *view = &rig->view;
	const struct emu_state *glass = &rig->glass;
	const char *problem = NULL;
	unsigned int i, x, y;

	for (i = 0; i < EMU_VIOLATIONS; i++)
		if (glass->counters.violations[i])
			return "the chip got something forbidden";

	if (rig->screen.text.x > DEMLCD_ROW_CAPACITY || rig->screen.text.y > view->rows)
		return "the cursor is out of bounds";

	if (rig->chip.reg.display != view->modes.display)
		return "the display is switched wrongly";

	if (rig->frame.cursor == DEMLCD_NO_CURSOR ? glass->underline || glass->blink :
	    glass->underline != view->modes.cursor || glass->blink != view->modes.blink ||
	    glass->address_line * DEMLCD_LINE_CELLS + glass->address_column != rig->frame.cursor)
		return "the cursor is wrong";

	for (y = 0; y < view->rows; y++) {
		if (rig->screen.text.rows[y].length > demlcd_screen_width(&rig->screen))
			return "a row is too long";

		for (x = 0; x < view->columns && !problem; x++)
			problem = check_cell(rig, demlcd_view_cell(view, x, y), glass->codes[y][x]);
	}

	return problem;
}

static bool same_screen(const struct demlcd_screen *a, const struct demlcd_screen *b)
{
	unsigned int x, y;

	for (y = 0; y < a->rows; y++)
		for (x = 0; x < DEMLCD_ROW_CAPACITY; x++)
			if ((demlcd_row_cell(&a->text.rows[y], x) ^
			     demlcd_row_cell(&b->text.rows[y], x)) & DEMLCD_CELL_CONTENT)
				return false;

	return a->text.x == b->text.x && a->text.y == b->text.y && a->requests == b->requests &&
	       a->text.scroll_pending == b->text.scroll_pending &&
	       !memcmp(&a->modes, &b->modes, sizeof(a->modes));
}

static void rig_init_from(struct rig *rig, u32 seed)
{
	static const u8 sizes[][2] = {
		{ 16, 2 }, { 40, 2 }, { 24, 2 }, { 8, 2 }, { 16, 1 }, { 16, 4 }, { 20, 4 }, { 1, 1 }
	};
	const u8 *size = sizes[seed % ARRAY_SIZE(sizes)];

	rig_init(rig, EMU_ST7066U + (seed >> 3 & 3), size[0], size[1]);
	if (size[0] == 16 && size[1] == 1 && seed >> 16 & 1)
		rig_split(rig);
	rig->screen.encoding = seed >> 5 & 1 ? DEMLCD_UTF8 : (seed >> 6 & 3) % 3;
	demlcd_screen_set_flow(&rig->screen, seed >> 8 & 3, seed >> 10 & 1);
	if (seed >> 14 & 1)
		rig->mapper.rom = seed >> 15 & 1 ? &demlcd_rom_a02 : &demlcd_rom_ascii;
}

/* What else goes on between two writes: another writer, a marquee, a setting, a refresh. */
static void disturb(struct rig *rig, struct demlcd_parser *other, u32 dice, const u8 *bytes,
		    size_t count)
{
	if (dice % 4 == 0)
		demlcd_view_step(&rig->view);
	else if (dice % 16 == 1)
		demlcd_screen_set_flow(&rig->screen, dice >> 4 & 3, dice >> 8 & 1);
	else if (dice % 16 == 5)
		rig->screen.encoding = (dice >> 4) % 3;
	else if (dice % 16 == 2)
		demlcd_painter_forget(&rig->painter);

	rig_write(rig, other, bytes, dice % 4 == 3 ? count : 0);
}

/*
 * @seed chooses the display, its settings and where the writes are cut. After
 * each write the glass must agree with the screen. In the end the screen must be
 * what a single write makes, unless @seed has also chosen to disturb it.
 *
 * Two things depend on the cuts by design: which blank lines end a write, and how
 * much of a stream is there to tell UTF-16 from a bar. The comparison leaves them out.
 */
const char *rig_check_stream(struct rig rigs[2], u32 seed, const u8 *bytes, size_t count)
{
	struct rig *whole = &rigs[0], *cut = &rigs[1];
	bool disturbed = (seed >> 11 & 3) == 3;
	struct demlcd_parser other = { };
	struct rnd_state random;
	const char *problem;
	size_t done, size;

	rig_init_from(whole, seed);
	whole->spares_nothing = !disturbed;
	rig_write(whole, &whole->parser, bytes, count);
	problem = rig_check_glass(whole);

	rig_init_from(cut, seed);
	cut->spares_nothing = !disturbed;
	prandom_seed_state(&random, seed);
	for (done = 0; done < count && !problem; done += size) {
		size = min_t(size_t, 1 + prandom_u32_state(&random) % (seed >> 13 & 1 ? 2 : 24),
			     count - done);
		rig_write(cut, &cut->parser, bytes + done, size);
		problem = rig_check_glass(cut);

		if (disturbed && !problem) {
			disturb(cut, &other, prandom_u32_state(&random), bytes + done / 2, size);
			problem = rig_check_glass(cut);
		}
	}

	if (problem || disturbed || whole->parser.utf16.order != cut->parser.utf16.order)
		return problem;

	return same_screen(&whole->screen, &cut->screen) ? NULL :
	       "cutting the stream changed the screen";
}
