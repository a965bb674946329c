/* SPDX-License-Identifier: GPL-2.0 */
/* The controllers' character ROMs. */
#ifndef DEMLCD_ROM_H
#define DEMLCD_ROM_H

#include <linux/types.h>

struct demlcd_rom;

extern const struct demlcd_rom demlcd_rom_a00;
extern const struct demlcd_rom demlcd_rom_a02;
extern const struct demlcd_rom demlcd_rom_ascii;
extern const struct demlcd_rom demlcd_rom_rw1062;
extern const struct demlcd_rom demlcd_rom_st7032_0d;

int demlcd_rom_code(const struct demlcd_rom *rom, u32 c);
u32 demlcd_rom_character(const struct demlcd_rom *rom, u8 code);

#endif
