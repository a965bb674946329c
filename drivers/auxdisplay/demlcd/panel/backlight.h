/* SPDX-License-Identifier: GPL-2.0 */
/* The light behind the glass. */
#ifndef DEMLCD_BACKLIGHT_H
#define DEMLCD_BACKLIGHT_H

#include <linux/types.h>

struct device;

/**
 * struct demlcd_backlight - a backlight device, a plain GPIO line, or neither
 * @device: the backlight device, or NULL
 * @gpio: the line, or NULL
 * @lit: what it was last told
 * @stale: check whether someone else has switched it since
 */
struct demlcd_backlight {
	struct backlight_device *device;
	struct gpio_desc *gpio;
	bool lit;
	bool stale;
};

int demlcd_backlight_init(struct demlcd_backlight *backlight, struct device *dev,
			  struct backlight_device *built_in);
int demlcd_backlight_set(struct demlcd_backlight *backlight, bool lit);

#endif
