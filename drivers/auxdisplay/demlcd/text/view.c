// SPDX-License-Identifier: GPL-2.0
/* Geometry and marquee. */

#include <linux/jhash.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "view.h"

/* Blanks between the end of a marquee and its next round */
#define MARQUEE_GAP	3

/* Odd rows are the second line, which the chip may not be driving. */
static bool row_is_driven(const struct demlcd_view *view, unsigned int y)
{
	return y < view->rows && !(y % 2 && view->modes.one_line);
}

/* On a glass of four rows, the lower two continue the lines of the upper two. */
static unsigned int cell_index(const struct demlcd_view *view, unsigned int x, unsigned int y)
{
	return y % 2 * DEMLCD_LINE_CELLS + (y / 2 * view->columns + x) % view->line_cells;
}

static void take_modes(struct demlcd_view *view, const struct demlcd_screen *screen)
{
	struct demlcd_modes *modes = &view->modes;
	bool double_height;

	*modes = screen->modes;
	modes->one_line &= screen->large_font != DEMLCD_LARGE_FONT_NONE;
	modes->large_font &= modes->one_line;
	double_height = modes->large_font && screen->large_font == DEMLCD_LARGE_FONT_DOUBLE_HEIGHT;

	view->columns = screen->columns;
	view->rows = screen->rows;
	view->has_5x8_glyphs = !modes->large_font || double_height;
	view->line_cells = modes->one_line && !double_height ? DEMLCD_DDRAM_CELLS :
							       DEMLCD_LINE_CELLS;
	modes->shift %= view->line_cells;
}

static unsigned int text_length(const struct demlcd_row *row)
{
	unsigned int length = row->length;

	while (length && (row->cells[length - 1] & DEMLCD_CELL_CONTENT) == DEMLCD_BLANK)
		length--;

	return length;
}

/* The number of steps in one round of the row's marquee, or 0 if it stands still. */
static unsigned int marquee_period(const struct demlcd_view *view, const struct demlcd_row *row)
{
	unsigned int length = text_length(row);

	return length > view->columns ? length + MARQUEE_GAP : 0;
}

static void take_row(struct demlcd_view *view, const struct demlcd_row *row, unsigned int y)
{
	unsigned int x, length = text_length(row), period = marquee_period(view, row);
	u32 digest = 0;

	for (x = 0; x < length; x++)
		digest = jhash_1word(row->cells[x] & DEMLCD_CELL_CONTENT, digest);

	/* New text starts from its beginning. The same text again keeps moving. */
	view->marquee[y] = period && digest == view->row_digest[y] ? view->marquee[y] % period : 0;
	view->row_digest[y] = digest;

	if (!row_is_driven(view, y))
		return;

	for (x = 0; x < view->columns; x++)
		view->cells[cell_index(view, x, y)] =
			demlcd_row_cell(row, period ? (view->marquee[y] + x) % period : x);

	view->scrolling |= period > 0;
}

static int find_cursor(const struct demlcd_view *view, const struct demlcd_text *text)
{
	unsigned int period, x = text->x;

	if (!(view->modes.cursor || view->modes.blink) || !row_is_driven(view, text->y))
		return DEMLCD_NO_CURSOR;

	period = marquee_period(view, &text->rows[text->y]);
	if (period) {
		x = (x + period - view->marquee[text->y]) % period;
		return x < view->columns ? cell_index(view, x, text->y) : DEMLCD_NO_CURSOR;
	}

	/* As in charlcd, it may leave the glass but not enter another row. */
	x = min(x - text->parked, (view->rows > 2 ? view->columns : DEMLCD_LINE_CELLS) - 1);

	return cell_index(view, x, text->y);
}

static void mark_seen(struct demlcd_text *text)
{
	unsigned int x, y;

	for (y = 0; y < DEMLCD_MAX_ROWS; y++)
		for (x = 0; x < text->rows[y].length; x++)
			text->rows[y].cells[x] &= ~DEMLCD_CELL_FRESH;
}

/**
 * demlcd_view_update() - look at the screen again
 * @view: the previous view of it
 * @screen: the screen, whose cells stop being fresh
 *
 * Return: true if the screen differs from last time. A marquee's step is no difference.
 */
bool demlcd_view_update(struct demlcd_view *view, struct demlcd_screen *screen)
{
	const struct demlcd_text *text = &screen->text;
	u32 previous = view->digest;
	unsigned int y;

	take_modes(view, screen);

	memset32(view->cells, DEMLCD_BLANK, DEMLCD_DDRAM_CELLS);
	view->scrolling = false;
	for (y = 0; y < screen->rows; y++)
		take_row(view, &text->rows[y], y);

	view->cursor = find_cursor(view, text);

	mark_seen(&screen->text);
	if (screen->can_retract)
		mark_seen(&screen->before_draft);

	view->digest = jhash(&view->modes, sizeof(view->modes), 0);
	view->digest = jhash2(view->row_digest, screen->rows, view->digest);
	if (view->modes.cursor || view->modes.blink)
		view->digest = jhash_2words(text->x, text->y, view->digest);

	return view->digest != previous;
}

/* Move every marquee on by one cell, with effect from the next update. */
void demlcd_view_step(struct demlcd_view *view)
{
	unsigned int y;

	for (y = 0; y < view->rows; y++)
		view->marquee[y]++;
}

/* The content of the cell at a place on the glass. */
u32 demlcd_view_cell(const struct demlcd_view *view, unsigned int x, unsigned int y)
{
	if (!row_is_driven(view, y))
		return DEMLCD_BLANK;

	return view->cells[cell_index(view, x + view->modes.shift, y)] & DEMLCD_CELL_CONTENT;
}
