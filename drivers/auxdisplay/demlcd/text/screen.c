// SPDX-License-Identifier: GPL-2.0
/* Editing the screen. */

#include <linux/minmax.h>
#include <linux/string.h>

#include "characters.h"
#include "screen.h"

/* The row that the cursor is on, or NULL if that row is not on the screen. */
static struct demlcd_row *cursor_row(struct demlcd_screen *screen)
{
	struct demlcd_text *text = &screen->text;

	return text->y < screen->rows && !text->scroll_pending ? &text->rows[text->y] : NULL;
}

static void finish_scroll(struct demlcd_screen *screen)
{
	struct demlcd_row *rows = screen->text.rows;
	unsigned int y;

	if (!screen->text.scroll_pending)
		return;

	for (y = 1; y < screen->rows; y++) {
		rows[y - 1].length = rows[y].length;
		memcpy(rows[y - 1].cells, rows[y].cells, rows[y].length * sizeof(*rows->cells));
	}
	rows[screen->rows - 1].length = 0;
	screen->text.scroll_pending = false;
}

static void next_row(struct demlcd_screen *screen)
{
	struct demlcd_text *text = &screen->text;

	finish_scroll(screen);
	demlcd_screen_set_x(screen, 0);

	if (text->y + 1 < screen->rows) {
		text->y++;
	} else if (screen->autoscroll) {
		text->y = screen->rows - 1;
		text->scroll_pending = true;
	} else {
		text->y = 0;
	}
}

/* Bring back everything that a program can change; the settings stay. */
void demlcd_screen_reset(struct demlcd_screen *screen)
{
	screen->modes = (struct demlcd_modes) {
		.display = true,
		.backlight = true,
		.one_line = screen->rows == 1,
	};
	screen->saved_x = 0;
	screen->saved_y = 0;
	demlcd_screen_erase(screen, DEMLCD_ERASE_ALL);
}

void demlcd_screen_set_flow(struct demlcd_screen *screen, enum demlcd_overflow overflow,
			    bool autoscroll)
{
	struct demlcd_text *text = &screen->text;
	unsigned int y;

	screen->overflow = overflow;
	screen->autoscroll = autoscroll;
	screen->can_retract = false;
	text->joinable = false;

	for (y = 0; y < screen->rows; y++)
		text->rows[y].length = min(text->rows[y].length, demlcd_screen_width(screen));

	if (text->scroll_pending && !autoscroll)
		demlcd_screen_set_y(screen, 0);
}

void demlcd_screen_put(struct demlcd_screen *screen, u32 cell)
{
	struct demlcd_text *text = &screen->text;
	struct demlcd_row *row;

	if (screen->overflow == DEMLCD_WRAP && text->x >= screen->columns && text->y < screen->rows)
		next_row(screen);
	finish_scroll(screen);

	row = cursor_row(screen);
	text->x_before_cr = 0;
	text->joinable = row && text->x < demlcd_screen_width(screen);
	if (!text->joinable)
		return;

	while (row->length <= text->x)
		row->cells[row->length++] = DEMLCD_BLANK;

	row->cells[text->x++] = cell | DEMLCD_CELL_FRESH;
	text->parked = text->x == screen->columns;
}

/* Put a combining mark on the character just printed. */
void demlcd_screen_join(struct demlcd_screen *screen, u32 mark)
{
	struct demlcd_text *text = &screen->text;
	u32 *cell, joined;

	if (!text->joinable)
		return;

	cell = &text->rows[text->y].cells[text->x - 1];
	joined = demlcd_unicode_compose(*cell & DEMLCD_CELL_CONTENT, mark);
	if (joined)
		*cell = joined | DEMLCD_CELL_FRESH;
}

/* Backspace rubs out, and in the first column it does so on the spot. */
void demlcd_screen_backspace(struct demlcd_screen *screen)
{
	struct demlcd_row *row = cursor_row(screen);
	unsigned int x = max(screen->text.x, 1U) - 1;

	demlcd_screen_set_x(screen, x);
	if (row && x < row->length)
		row->cells[x] = DEMLCD_BLANK;
}

void demlcd_screen_carriage_return(struct demlcd_screen *screen)
{
	unsigned int end = max(screen->text.x, screen->text.x_before_cr);

	demlcd_screen_set_x(screen, 0);
	screen->text.x_before_cr = end;
}

void demlcd_screen_newline(struct demlcd_screen *screen)
{
	/* To charlcd, CR LF means "wipe this row". To everyone else it ends a line. */
	if (screen->encoding != DEMLCD_RAW && screen->text.x_before_cr)
		demlcd_screen_set_x(screen, screen->text.x_before_cr);

	demlcd_screen_erase_row(screen, DEMLCD_ERASE_TO_END);
	next_row(screen);
}

void demlcd_screen_set_x(struct demlcd_screen *screen, unsigned int x)
{
	struct demlcd_text *text = &screen->text;

	text->x = min_t(unsigned int, x, DEMLCD_ROW_CAPACITY);
	text->x_before_cr = 0;
	text->joinable = false;
	text->parked = false;
}

void demlcd_screen_set_y(struct demlcd_screen *screen, unsigned int y)
{
	screen->text.y = min(y, screen->rows);
	screen->text.scroll_pending = false;
	demlcd_screen_set_x(screen, screen->text.x);
}

/* Move down, or up if @rows is negative, and stop at the edge. */
void demlcd_screen_move_y(struct demlcd_screen *screen, int rows)
{
	finish_scroll(screen);
	demlcd_screen_set_y(screen, clamp_t(int, screen->text.y + rows, 0, screen->rows - 1));
}

void demlcd_screen_erase_row(struct demlcd_screen *screen, enum demlcd_erase part)
{
	struct demlcd_row *row = cursor_row(screen);
	unsigned int x = screen->text.x;

	screen->text.joinable = false;
	if (!row)
		return;

	if (part == DEMLCD_ERASE_TO_END)
		row->length = min(row->length, x);
	else if (part == DEMLCD_ERASE_FROM_START && x < row->length)
		memset32(row->cells, DEMLCD_BLANK, x + 1);
	else
		row->length = 0;
}

/* Erasing all is the chip's Clear Display, which also goes home and unshifts. */
void demlcd_screen_erase(struct demlcd_screen *screen, enum demlcd_erase part)
{
	struct demlcd_text *text = &screen->text;
	unsigned int y;

	if (part != DEMLCD_ERASE_TO_END)
		finish_scroll(screen);

	demlcd_screen_erase_row(screen, part);
	for (y = 0; y < screen->rows; y++)
		if ((y < text->y && part != DEMLCD_ERASE_TO_END) ||
		    (y > text->y && part != DEMLCD_ERASE_FROM_START))
			text->rows[y].length = 0;

	if (part == DEMLCD_ERASE_ALL) {
		demlcd_screen_set_x(screen, 0);
		demlcd_screen_set_y(screen, 0);
		screen->modes.shift = 0;
	}
}

/**
 * demlcd_screen_begin_draft() - make the printing that follows undoable
 * @screen: the screen
 *
 * A write may end in bytes whose meaning depends on the next write. They are
 * shown at once as a draft, which the next write retracts and reads again.
 *
 * Return: the draft's number, which is never 0.
 */
u64 demlcd_screen_begin_draft(struct demlcd_screen *screen)
{
	screen->before_draft = screen->text;
	screen->can_retract = true;

	return ++screen->drafts;
}

/**
 * demlcd_screen_retract() - undo the caller's draft, and make any other final
 * @screen: the screen
 * @draft: the caller's latest draft, or 0
 *
 * Return: true if the draft is gone, false if something else came after it.
 */
bool demlcd_screen_retract(struct demlcd_screen *screen, u64 draft)
{
	bool retract = screen->can_retract && draft == screen->drafts;

	if (retract)
		screen->text = screen->before_draft;
	screen->can_retract = false;

	return retract;
}
