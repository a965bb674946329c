/* SPDX-License-Identifier: GPL-2.0 */
/* The part of the screen that is on show, laid out as the chip's DDRAM is. */
#ifndef DEMLCD_VIEW_H
#define DEMLCD_VIEW_H

#include "screen.h"

#define DEMLCD_NO_CURSOR	(-1)

/**
 * struct demlcd_view - one moment of a screen; starts as zeroes
 * @cells: one for each cell of DDRAM, the first line's first
 * @modes: the screen's, as far as the controller can follow them
 * @columns: width of the glass
 * @rows: height of the glass
 * @line_cells: how many of @cells make a line
 * @cursor: the cursor's place in @cells, or %DEMLCD_NO_CURSOR
 * @has_5x8_glyphs: false while the large font changes the layout of CGRAM
 * @scrolling: some row is a marquee
 * @marquee: for each row, the cell that it starts with
 * @row_digest: for each row, a hash of its whole text
 * @digest: a hash of all that a program can make visible
 */
struct demlcd_view {
	u32 cells[DEMLCD_DDRAM_CELLS];
	struct demlcd_modes modes;
	unsigned int columns;
	unsigned int rows;
	unsigned int line_cells;
	int cursor;
	bool has_5x8_glyphs;
	bool scrolling;
	unsigned int marquee[DEMLCD_MAX_ROWS];
	u32 row_digest[DEMLCD_MAX_ROWS];
	u32 digest;
};

bool demlcd_view_update(struct demlcd_view *view, struct demlcd_screen *screen);
void demlcd_view_step(struct demlcd_view *view);
u32 demlcd_view_cell(const struct demlcd_view *view, unsigned int x, unsigned int y);

#endif
