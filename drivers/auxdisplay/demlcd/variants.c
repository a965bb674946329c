// SPDX-License-Identifier: GPL-2.0
/* The five modules. Sizes and voltages are the typical ones of their sheets. */

#include <linux/export.h>

#include "font/rom.h"
#include "panel/controller.h"

/* 37 us and 1.52 ms at 270 kHz, run at 190 kHz, and time for the address to settle */
#define ST7066U_TIMING		{ .byte_ns = 60000, .clear_ns = 2160000 }
/* DEM 16227 sheet, section 10, note 2: the maximum over temperature */
#define SPLC780D1_TIMING	{ .byte_ns = 100000, .clear_ns = 4100000 }
/* 26.3 us and 1.08 ms at 380 kHz, run at the ST7032 sheet's minimum of 350 kHz */
#define ST7032_TIMING		{ .byte_ns = 28600, .clear_ns = 1170000 }
/* The DEM 24253 sheet's delay, and what the RW1063 sheet waits after Clear Display */
#define RW1062_TIMING		{ .byte_ns = 39000, .clear_ns = 10000000 }

const struct demlcd_variant demlcd_variants[DEMLCD_MODELS] = {
	[DEMLCD_16207] = {
		.model = "DEM 16207", .columns = 16, .rows = 2,
		.controller = &demlcd_st7032, .rom = &demlcd_rom_st7032_0d,
		.timing = ST7032_TIMING, .vdd_mv = 4200, .vop_mv = 4200,
	},
	[DEMLCD_16226] = {
		.model = "DEM 16226", .columns = 16, .rows = 2,
		.controller = &demlcd_hd44780, .rom = &demlcd_rom_a00,
		.timing = ST7066U_TIMING, .vdd_mv = 5000, .vop_mv = 4500,
	},
	[DEMLCD_16227] = {
		.model = "DEM 16227", .columns = 16, .rows = 2,
		.controller = &demlcd_hd44780, .rom = &demlcd_rom_a00,
		.timing = SPLC780D1_TIMING, .vdd_mv = 5000, .vop_mv = 3900,
	},
	[DEMLCD_24253] = {
		.model = "DEM 24253", .columns = 24, .rows = 2,
		.controller = &demlcd_rw1062, .rom = &demlcd_rom_rw1062,
		.timing = RW1062_TIMING, .vdd_mv = 3000, .vop_mv = 4500,
	},
	[DEMLCD_40271] = {
		.model = "DEM 40271", .columns = 40, .rows = 2,
		.controller = &demlcd_hd44780, .rom = &demlcd_rom_a00,
		.timing = ST7066U_TIMING, .vdd_mv = 5000, .vop_mv = 4600,
	},
};
EXPORT_SYMBOL_GPL(demlcd_variants);
