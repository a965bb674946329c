/* SPDX-License-Identifier: GPL-2.0 */
/* What sets one module apart from the others. */
#ifndef DEMLCD_VARIANTS_H
#define DEMLCD_VARIANTS_H

#include <linux/types.h>

struct demlcd_controller;
struct demlcd_rom;

/**
 * struct demlcd_timing - how long the slowest legal chip stays busy
 * @byte_ns: after most instructions and after a data byte
 * @clear_ns: after Clear Display and Return Home
 * @safe_byte_ns: if @byte_ns is only a typical time, the least that is used instead
 * @first_read_ns: how long after a byte the busy flag must be left alone
 */
struct demlcd_timing {
	u32 byte_ns;
	u32 clear_ns;
	u32 safe_byte_ns;
	u32 first_read_ns;
};

/**
 * struct demlcd_variant - one kind of module
 * @model: its name, for people
 * @columns: characters in a row
 * @rows: rows of characters
 * @controller: the chip's instruction set
 * @rom: the chip's character set
 * @timing: the chip's speed
 * @vdd_mv: typical supply voltage
 * @vop_mv: typical voltage across the glass
 */
struct demlcd_variant {
	const char *model;
	u8 columns;
	u8 rows;
	const struct demlcd_controller *controller;
	const struct demlcd_rom *rom;
	const struct demlcd_timing *timing;
	u16 vdd_mv;
	u16 vop_mv;
};

enum demlcd_model {
	DEMLCD_16207,
	DEMLCD_16226,
	DEMLCD_16227,
	DEMLCD_24253,
	DEMLCD_40271,
	DEMLCD_MODELS
};

extern const struct demlcd_variant demlcd_variants[DEMLCD_MODELS];

#endif
