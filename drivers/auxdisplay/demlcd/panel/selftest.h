/* SPDX-License-Identifier: GPL-2.0 */
/* Finding wiring faults by reading the controller back. */
#ifndef DEMLCD_SELFTEST_H
#define DEMLCD_SELFTEST_H

#include "controller.h"

/* One line for a person: "passed", or "failed: " and the reason */
struct demlcd_verdict {
	char text[160];
};

void demlcd_self_test(const struct demlcd_chip *chip, struct demlcd_verdict *verdict);

#endif
