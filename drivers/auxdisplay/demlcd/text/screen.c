// SPDX-License-Identifier: GPL-2.0
/* Printing on the screen, and moving the cursor. */

#include <linux/minmax.h>
#include <linux/string.h>

#include "characters.h"
#include "screen.h"

static void copy_row(struct demlcd_row *to, const struct demlcd_row *from)
{
	to->length = from->length;
	memcpy(to->cells, from->cells, from->length * sizeof(*from->cells));
}

/*
 * Blank lines at the end of a write must not erase what that write printed, but
 * only the end of the write shows that they were the last thing in it. So keep
 * a copy of the rows before a blank line changes row @y for the first time.
 */
static void spare_own_text(struct demlcd_screen *screen, unsigned int y)
{
	struct demlcd_write *write = &screen->write;

	if (write->tail != DEMLCD_TAIL_BLANK || !(write->printed_rows & BIT(y)))
		return;

	for (y = 0; y < screen->rows; y++)
		copy_row(&write->spared[y], &screen->text.rows[y]);
	write->tail = DEMLCD_TAIL_SPARED;
}

/* Bring back what the write's last blank lines have erased of its own text. */
void demlcd_screen_end_write(struct demlcd_screen *screen)
{
	struct demlcd_write *write = &screen->write;
	struct demlcd_text *text = &screen->text;
	unsigned int y;

	/* Blanks that no line end follows are the indentation of a line to come. */
	if (write->tail == DEMLCD_TAIL_SPARED && !text->x && !text->x_before_cr)
		for (y = 0; y < screen->rows; y++)
			copy_row(&text->rows[y], &write->spared[y]);

	write->tail = DEMLCD_TAIL_TEXT;
	write->printed_rows = 0;
}

/* If a line end has put off moving the rows up, do it now. */
void demlcd_screen_finish_scroll(struct demlcd_screen *screen)
{
	struct demlcd_text *text = &screen->text;
	unsigned int y;

	if (!text->scroll_pending)
		return;

	spare_own_text(screen, 0);
	for (y = 1; y < screen->rows; y++)
		copy_row(&text->rows[y - 1], &text->rows[y]);
	text->rows[screen->rows - 1].length = 0;

	screen->write.printed_rows >>= 1;
	text->scroll_pending = false;
	text->saved.scroll_pending = false;
}

static void go_to_column(struct demlcd_text *text, unsigned int x)
{
	text->x = x;
	text->x_before_cr = 0;
	text->joinable = false;
	text->parked = false;
}

static void next_row(struct demlcd_screen *screen)
{
	struct demlcd_text *text = &screen->text;

	demlcd_screen_finish_scroll(screen);
	go_to_column(text, 0);

	if (text->y + 1 < screen->rows) {
		text->y++;
	} else if (screen->autoscroll) {
		text->y = screen->rows - 1;
		text->scroll_pending = true;
	} else {
		text->y = 0;
	}
}

void demlcd_screen_set_flow(struct demlcd_screen *screen, enum demlcd_overflow overflow,
			    bool autoscroll)
{
	struct demlcd_text *text = &screen->text;
	unsigned int y;

	screen->overflow = overflow;
	screen->autoscroll = autoscroll;
	screen->can_retract = false;
	screen->write.tail = DEMLCD_TAIL_TEXT;
	text->joinable = false;

	for (y = 0; y < screen->rows; y++)
		text->rows[y].length = min(text->rows[y].length, demlcd_screen_width(screen));

	if (text->scroll_pending && !autoscroll)
		demlcd_screen_set_y(screen, 0);
}

/* How many cells at the end of a full row belong to the word that @next continues. */
static unsigned int unfinished_word(const struct demlcd_screen *screen, u32 next)
{
	const struct demlcd_text *text = &screen->text;
	const struct demlcd_row *row = &text->rows[text->y];
	unsigned int length;

	if (!text->parked || text->word_ended)
		return 0;

	for (length = 0; length < screen->columns; length++)
		if (demlcd_cell_is_blank(demlcd_row_cell(row, screen->columns - length - 1)))
			return length;

	/* The word fills the row and must be cut, but not between a kana and its mark. */
	return demlcd_is_sound_mark(next) && screen->columns > 1 ? 1 : 0;
}

/* Go to the next row, and take along the word that @next continues. */
static void wrap_word(struct demlcd_screen *screen, u32 next)
{
	unsigned int length = unfinished_word(screen, next);
	struct demlcd_text *text = &screen->text;
	struct demlcd_row *row = &text->rows[text->y];
	u32 word[DEMLCD_DDRAM_CELLS];

	if (length) {
		row->length = screen->columns - length;
		memcpy(word, row->cells + row->length, length * sizeof(*word));
	}

	next_row(screen);
	demlcd_screen_finish_scroll(screen);

	row = &text->rows[text->y];
	memcpy(row->cells, word, length * sizeof(*word));
	row->length = max(row->length, length);
	text->x = length;
}

/* Make room for @cell after a full row. Returns false if the break takes its place. */
static bool wrap(struct demlcd_screen *screen, u32 cell)
{
	if (screen->overflow == DEMLCD_WRAP) {
		next_row(screen);
		return true;
	}

	if (cell == DEMLCD_BLANK) {
		screen->text.word_ended = true;
		screen->text.joinable = false;
		return false;
	}

	wrap_word(screen, cell);
	return true;
}

/* Print a character, or a code with %DEMLCD_CELL_IS_CODE set. */
void demlcd_screen_put(struct demlcd_screen *screen, u32 cell)
{
	bool wraps = screen->overflow == DEMLCD_WRAP || screen->overflow == DEMLCD_WORD_WRAP;
	struct demlcd_text *text = &screen->text;
	struct demlcd_row *row;

	if (cell != DEMLCD_BLANK)
		screen->write.tail = DEMLCD_TAIL_TEXT;

	if (text->x >= screen->columns && wraps && text->y < screen->rows && !wrap(screen, cell))
		return;
	if (text->scroll_pending)
		demlcd_screen_finish_scroll(screen);

	row = demlcd_screen_cursor_row(screen);
	text->x_before_cr = 0;
	text->joinable = row && text->x < demlcd_screen_width(screen);
	if (!text->joinable)
		return;

	if (cell == DEMLCD_BLANK)
		spare_own_text(screen, text->y);
	else
		screen->write.printed_rows |= BIT(text->y);

	while (row->length <= text->x)
		row->cells[row->length++] = DEMLCD_BLANK;

	row->cells[text->x++] = cell | DEMLCD_CELL_FRESH;
	text->parked = text->x == screen->columns;
	text->word_ended = false;
}

/* What was just printed, or a blank if the cursor has moved since. */
u32 demlcd_screen_last_printed(const struct demlcd_screen *screen)
{
	const struct demlcd_text *text = &screen->text;

	if (!text->joinable)
		return DEMLCD_BLANK;

	return text->rows[text->y].cells[text->x - 1] & DEMLCD_CELL_CONTENT;
}

/* Put a combining mark on the character just printed. */
void demlcd_screen_join(struct demlcd_screen *screen, u32 mark)
{
	struct demlcd_text *text = &screen->text;
	u32 joined;

	if (!text->joinable)
		return;

	joined = demlcd_unicode_compose(demlcd_screen_last_printed(screen), mark);
	if (joined)
		text->rows[text->y].cells[text->x - 1] = joined | DEMLCD_CELL_FRESH;
}

void demlcd_screen_carriage_return(struct demlcd_screen *screen)
{
	unsigned int end = max(screen->text.x, screen->text.x_before_cr);

	go_to_column(&screen->text, 0);
	screen->text.x_before_cr = end;
}

/* Blank the rest of the row, and go to the start of the next. */
void demlcd_screen_newline(struct demlcd_screen *screen)
{
	struct demlcd_row *row = demlcd_screen_cursor_row(screen);
	bool as_charlcd = screen->encoding == DEMLCD_RAW;
	struct demlcd_text *text = &screen->text;
	unsigned int end = text->x;

	/* To charlcd, CR LF means "wipe this row". To everyone else it ends a line. */
	if (text->x_before_cr && !as_charlcd)
		end = text->x_before_cr;

	if (row && end < row->length) {
		spare_own_text(screen, text->y);
		row->length = end;
	}
	next_row(screen);

	if (screen->write.tail == DEMLCD_TAIL_TEXT && !as_charlcd)
		screen->write.tail = DEMLCD_TAIL_BLANK;
}

void demlcd_screen_set_x(struct demlcd_screen *screen, unsigned int x)
{
	go_to_column(&screen->text, min_t(unsigned int, x, DEMLCD_ROW_CAPACITY));

	/* A program that places the cursor means to overwrite what is there. */
	screen->write.tail = DEMLCD_TAIL_TEXT;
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
	demlcd_screen_finish_scroll(screen);
	demlcd_screen_set_y(screen, clamp_t(int, screen->text.y + rows, 0, screen->rows - 1));
}

void demlcd_screen_save_cursor(struct demlcd_screen *screen)
{
	struct demlcd_text *text = &screen->text;

	text->saved = (struct demlcd_saved_cursor) { text->x, text->y, text->scroll_pending };
}

void demlcd_screen_restore_cursor(struct demlcd_screen *screen)
{
	struct demlcd_text *text = &screen->text;

	demlcd_screen_set_x(screen, text->saved.x);
	demlcd_screen_set_y(screen, text->saved.y);
	text->scroll_pending = text->saved.scroll_pending && screen->autoscroll;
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
