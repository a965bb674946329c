/* SPDX-License-Identifier: GPL-2.0 */
/* The size and the first settings, from the device tree. */
#ifndef DEMLCD_PROPERTIES_H
#define DEMLCD_PROPERTIES_H

#include "display.h"

extern const char *const demlcd_encoding_names[DEMLCD_RAW + 1];
extern const char *const demlcd_overflow_names[DEMLCD_WORD_WRAP + 1];

int demlcd_read_properties(struct demlcd *lcd);

#endif
