/* SPDX-License-Identifier: GPL-2.0 */
/* The controllers' parallel interface, whether GPIO lines or a backpack drive it. */
#ifndef DEMLCD_PARALLEL_H
#define DEMLCD_PARALLEL_H

#include "bus.h"

int demlcd_parallel_pulse(struct demlcd_bus *bus, u16 word, u32 wait_ns);
int demlcd_parallel_sample(struct demlcd_bus *bus, bool rs);
int demlcd_parallel_synchronize(struct demlcd_bus *bus, u8 function);

#endif
