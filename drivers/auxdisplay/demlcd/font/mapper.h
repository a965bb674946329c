/* SPDX-License-Identifier: GPL-2.0 */
/* From characters to ROM codes and CGRAM slots. */
#ifndef DEMLCD_MAPPER_H
#define DEMLCD_MAPPER_H

#include "../panel/painter.h"
#include "../text/view.h"
#include "rom.h"

struct demlcd_charset {
	unsigned int count;
	u32 characters[DEMLCD_DDRAM_CELLS];
};

/**
 * struct demlcd_mapper - who has which slot; starts as zeroes but for @rom
 * @rom: the chip's character set
 * @slots: the character last drawn into each slot, or 0
 * @pictures: its picture
 * @stand_ins: the characters on show that have no picture, or found no slot
 */
struct demlcd_mapper {
	const struct demlcd_rom *rom;
	u32 slots[DEMLCD_GLYPHS];
	u8 pictures[DEMLCD_GLYPHS][DEMLCD_GLYPH_HEIGHT];
	struct demlcd_charset stand_ins;
};

void demlcd_map(struct demlcd_mapper *mapper, const struct demlcd_view *view,
		struct demlcd_frame *frame);

#endif
