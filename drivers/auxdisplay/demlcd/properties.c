// SPDX-License-Identifier: GPL-2.0
/* The size and the first settings, from the device tree. */

#include <linux/device.h>
#include <linux/log2.h>
#include <linux/property.h>
#include <linux/string.h>

#include "core.h"

#define VENDOR			"display-elektronik,"
#define DEFAULT_SCROLL_STEP_MS	500	/* as in line-display */

const char *const demlcd_encoding_names[] = {
	[DEMLCD_UTF8] = "utf-8",
	[DEMLCD_LATIN1] = "latin1",
	[DEMLCD_RAW] = "raw",
};

const char *const demlcd_overflow_names[] = {
	[DEMLCD_CLIP] = "clip",
	[DEMLCD_WRAP] = "wrap",
	[DEMLCD_MARQUEE] = "marquee",
};

/* An absent property leaves @value as it is. */
static int read_number(struct device *dev, const char *name, u32 limit, u32 *value)
{
	if (device_property_present(dev, name) &&
	    (device_property_read_u32(dev, name, value) || *value > limit))
		return dev_err_probe(dev, -EINVAL, "%s must be a number up to %u\n", name, limit);

	return 0;
}

/* Returns the index of the property's value, which is 0 if it is absent. */
static int read_choice(struct device *dev, const char *name, const char *const choices[3])
{
	const char *value = "";
	int choice;

	if (!device_property_present(dev, name))
		return 0;

	device_property_read_string(dev, name, &value);
	choice = match_string(choices, 3, value);
	if (choice < 0)
		return dev_err_probe(dev, choice, "%s must be %s, %s or %s, not \"%s\"\n",
				     name, choices[0], choices[1], choices[2], value);

	return choice;
}

static int read_size(struct demlcd *lcd)
{
	u32 columns = lcd->variant->columns, rows = lcd->variant->rows;
	struct device *dev = lcd->dev;
	int ret;

	ret = read_number(dev, "display-width-chars", DEMLCD_LINE_CELLS, &columns) ?:
	      read_number(dev, "display-height-chars", DEMLCD_MAX_ROWS, &rows);
	if (ret)
		return ret;

	if (!columns || !is_power_of_2(rows) || columns * rows > DEMLCD_DDRAM_CELLS)
		return dev_err_probe(dev, -EINVAL,
				     "impossible size %ux%u: the chip drives 1 or 2 rows of up to 40 characters, or 4 rows of up to 20\n",
				     columns, rows);

	lcd->screen.columns = columns;
	lcd->screen.rows = rows;

	return 0;
}

int demlcd_read_properties(struct demlcd *lcd)
{
	struct demlcd_screen *screen = &lcd->screen;
	struct device *dev = lcd->dev;
	int choice;

	lcd->label = "";
	device_property_read_string(dev, "label", &lcd->label);

	choice = read_choice(dev, VENDOR "encoding", demlcd_encoding_names);
	if (choice < 0)
		return choice;
	screen->encoding = choice;

	choice = read_choice(dev, VENDOR "overflow", demlcd_overflow_names);
	if (choice < 0)
		return choice;
	screen->overflow = choice;

	screen->autoscroll = device_property_read_bool(dev, VENDOR "autoscroll");
	lcd->scroll_step_ms = DEFAULT_SCROLL_STEP_MS;

	return read_size(lcd) ?:
	       read_number(dev, VENDOR "contrast", DEMLCD_MAX_CONTRAST,
			   &lcd->panel.chip.contrast) ?:
	       read_number(dev, VENDOR "scroll-step-ms", DEMLCD_MAX_INTERVAL_MS,
			   &lcd->scroll_step_ms) ?:
	       read_number(dev, VENDOR "refresh-ms", DEMLCD_MAX_INTERVAL_MS, &lcd->refresh_ms) ?:
	       read_number(dev, VENDOR "blank-after-sec", DEMLCD_MAX_INTERVAL_S,
			   &lcd->blank_after_s);
}
