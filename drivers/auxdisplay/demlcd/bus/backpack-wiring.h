/* SPDX-License-Identifier: GPL-2.0 */
/* Which pin of a backpack's PCF8574 leads where. */
#ifndef DEMLCD_BACKPACK_WIRING_H
#define DEMLCD_BACKPACK_WIRING_H

#include <linux/types.h>

#define DEMLCD_BACKPACK_DATA_LINES	4

struct device;

/**
 * struct demlcd_wiring - a board's pins, each as a mask of the port
 * @name: for a common board, the overlay parameters that select it
 * @data: D4 to D7
 * @enable: E
 * @rs: RS
 * @rw: R/W, or 0 if it is tied to ground
 * @light: the backlight's switch, or 0
 * @light_active_low: a low level on @light means on
 */
struct demlcd_wiring {
	const char *name;
	u8 data[DEMLCD_BACKPACK_DATA_LINES];
	u8 enable;
	u8 rs;
	u8 rw;
	u8 light;
	bool light_active_low;
};

int demlcd_wiring_read(struct demlcd_wiring *wiring, struct device *dev);
const struct demlcd_wiring *demlcd_common_wiring(unsigned int number);

#endif
