// SPDX-License-Identifier: GPL-2.0
/* Switching the backlight, and keeping the console from doing so. */

#include <linux/backlight.h>
#include <linux/device.h>

#include "../compat.h"
#include "panel.h"

/*
 * The backlight core assumes that every backlight belongs to a framebuffer. It
 * counts the framebuffers that are not blanked, and switches the light when that
 * count reaches or leaves zero. It has no call for other kinds of display, so
 * this one adds itself to the count. It adds far more than one, because from
 * Linux 6.16 blanking also subtracts framebuffers that were never counted.
 */
#define DISPLAY_USE_COUNT	0x10000

static void demlcd_backlight_count_users(struct backlight_device *device, int change)
{
	guard(mutex)(&device->ops_lock);
	device->use_count += change;
}

static void demlcd_backlight_unuse(void *device)
{
	demlcd_backlight_count_users(device, -DISPLAY_USE_COUNT);
}

static int demlcd_backlight_find(struct demlcd_backlight *backlight, struct device *dev)
{
	struct backlight_device *device = devm_of_find_backlight(dev);

	if (IS_ERR(device))
		return dev_err_probe(dev, PTR_ERR(device), "cannot get the backlight\n");

	if (device) {
		/* Unbind and suspend before the backlight does. Older kernels need to be told. */
		if (!device_link_add(dev, device->dev.parent, DL_FLAG_AUTOREMOVE_CONSUMER))
			return dev_err_probe(dev, -EINVAL, "cannot link to the backlight\n");

		backlight->device = device;
		return 0;
	}

	backlight->gpio = demlcd_get_gpio(dev, "backlight", 0, GPIOD_OUT_LOW);

	return PTR_ERR_OR_ZERO(backlight->gpio);
}

/**
 * demlcd_backlight_init() - find a display's backlight, if it has one
 * @backlight: filled in
 * @dev: the display's device, whose node may have "backlight" or "backlight-gpios"
 * @built_in: the bus's own backlight, which is used instead, or NULL
 *
 * Return: 0, or an error that has been logged.
 */
int demlcd_backlight_init(struct demlcd_backlight *backlight, struct device *dev,
			  struct backlight_device *built_in)
{
	int ret;

	backlight->device = built_in;
	if (!built_in) {
		ret = demlcd_backlight_find(backlight, dev);
		if (ret)
			return ret;
	}

	if (!backlight->device)
		return 0;

	demlcd_backlight_count_users(backlight->device, DISPLAY_USE_COUNT);

	return devm_add_action_or_reset(dev, demlcd_backlight_unuse, backlight->device);
}

/* Switch the light on or off. Its brightness belongs to the user, and stays as it is. */
int demlcd_backlight_set(struct demlcd_backlight *backlight, bool lit)
{
	struct backlight_device *device = backlight->device;
	int ret = 0;

	/* A user may have switched a backlight device through its own sysfs files. */
	if (backlight->stale && device && lit == backlight_is_blank(device))
		backlight->lit = !lit;
	backlight->stale = false;

	if (lit == backlight->lit && !(backlight->gpio && backlight->unsure))
		return 0;

	/* Unlike gpiod_set_value_cansleep(), this reports an expander's errors on every kernel. */
	if (backlight->gpio)
		ret = gpiod_direction_output(backlight->gpio, lit);
	else if (device)
		ret = lit ? backlight_enable(device) : backlight_disable(device);
	if (ret) {
		backlight->stale = true;
		return ret;
	}

	backlight->lit = lit;
	backlight->unsure = false;

	return 0;
}
