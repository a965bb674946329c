// SPDX-License-Identifier: GPL-2.0
/* The size and the first settings, from the device tree. */

#include <linux/device.h>
#include <linux/log2.h>
#include <linux/property.h>
#include <linux/string.h>

#include "display.h"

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
	[DEMLCD_WORD_WRAP] = "word-wrap",
};

/* An absent property leaves @value as it is. */
static int read_number(struct device *dev, const char *name, u32 limit, u32 *value)
{
	if (device_property_present(dev, name) &&
	    (device_property_read_u32(dev, name, value) || *value > limit))
		return dev_err_probe(dev, -EINVAL, "%s must be a number up to %u\n", name, limit);

	return 0;
}

/* Returns the index of the property's value in @choices, or 0 if it is absent. */
static int read_choice(struct device *dev, const char *name, const char *const *choices,
		       unsigned int count)
{
	unsigned int i, length = 0;
	const char *value = "";
	char list[64];
	int choice;

	if (!device_property_present(dev, name))
		return 0;

	device_property_read_string(dev, name, &value);
	choice = match_string(choices, count, value);
	if (choice >= 0)
		return choice;

	for (i = 0; i < count - 1; i++)
		length += scnprintf(list + length, sizeof(list) - length, "%s%s", i ? ", " : "",
				    choices[i]);

	return dev_err_probe(dev, choice, "%s must be %s or %s, not \"%s\"\n", name, list,
			     choices[count - 1], value);
}

static int read_rom(struct demlcd *lcd)
{
	static const char *const names[] = { "a00", "a02", "ascii" };
	static const struct demlcd_rom *const roms[] = {
		&demlcd_rom_a00, &demlcd_rom_a02, &demlcd_rom_ascii
	};
	int choice;

	if (!device_property_present(lcd->dev, VENDOR "rom"))
		return 0;

	choice = read_choice(lcd->dev, VENDOR "rom", names, ARRAY_SIZE(names));
	if (choice < 0)
		return choice;

	lcd->mapper.rom = roms[choice];

	return 0;
}

static int read_size(struct demlcd *lcd)
{
	u32 columns = lcd->variant->columns, rows = lcd->variant->rows;
	struct device *dev = lcd->dev;
	int ret;

	ret = read_number(dev, "display-width-chars", DEMLCD_LINE_CELLS, &columns);
	if (ret)
		return ret;

	ret = read_number(dev, "display-height-chars", DEMLCD_MAX_ROWS, &rows);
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

static int read_text_settings(struct device *dev, struct demlcd_screen *screen)
{
	int choice;

	choice = read_choice(dev, VENDOR "encoding", demlcd_encoding_names,
			     ARRAY_SIZE(demlcd_encoding_names));
	if (choice < 0)
		return choice;
	screen->encoding = choice;

	choice = read_choice(dev, VENDOR "overflow", demlcd_overflow_names,
			     ARRAY_SIZE(demlcd_overflow_names));
	if (choice < 0)
		return choice;
	screen->overflow = choice;

	screen->autoscroll = device_property_read_bool(dev, VENDOR "autoscroll");

	return 0;
}

static int read_intervals(struct demlcd *lcd)
{
	struct device *dev = lcd->dev;
	int ret;

	lcd->scroll_step_ms = DEFAULT_SCROLL_STEP_MS;
	ret = read_number(dev, VENDOR "scroll-step-ms", DEMLCD_MAX_INTERVAL_MS,
			  &lcd->scroll_step_ms);
	if (ret)
		return ret;

	ret = read_number(dev, VENDOR "refresh-ms", DEMLCD_MAX_INTERVAL_MS, &lcd->refresh_ms);
	if (ret)
		return ret;

	return read_number(dev, VENDOR "blank-after-sec", DEMLCD_MAX_INTERVAL_S,
			   &lcd->blank_after_s);
}

int demlcd_read_properties(struct demlcd *lcd)
{
	struct device *dev = lcd->dev;
	int ret;

	lcd->label = "";
	device_property_read_string(dev, "label", &lcd->label);

	ret = read_size(lcd);
	if (ret)
		return ret;

	ret = read_rom(lcd);
	if (ret)
		return ret;

	ret = read_text_settings(dev, &lcd->screen);
	if (ret)
		return ret;

	ret = read_intervals(lcd);
	if (ret)
		return ret;

	return read_number(dev, VENDOR "contrast", DEMLCD_MAX_CONTRAST, &lcd->panel.chip.contrast);
}
