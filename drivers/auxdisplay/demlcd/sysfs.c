// SPDX-License-Identifier: GPL-2.0
/* The settings. Documentation/ABI/testing/sysfs-class-misc-demlcd describes each. */

#include <linux/device.h>
#include <linux/kstrtox.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "display.h"

static struct demlcd *to_demlcd(struct device *dev)
{
	return container_of(dev_get_drvdata(dev), struct demlcd, misc);
}

/*
 * Change a setting, and bring the glass up to date. The setting is kept even if
 * the display cannot be reached, so that is no error: a later retry applies it.
 */
static ssize_t demlcd_store(struct device *dev, void (*set)(struct demlcd *lcd, u32 value),
			    u32 value, size_t count)
{
	struct demlcd *lcd = to_demlcd(dev);
	int ret;

	ret = demlcd_user_lock(lcd);
	if (ret)
		return ret;

	set(lcd, value);
	demlcd_update(lcd);
	demlcd_user_unlock(lcd);

	return count;
}

static ssize_t demlcd_store_number(struct device *dev, void (*set)(struct demlcd *lcd, u32 value),
				   u32 limit, const char *buf, size_t count)
{
	u32 value;

	if (kstrtou32(buf, 10, &value) || value > limit)
		return -EINVAL;

	return demlcd_store(dev, set, value, count);
}

static ssize_t model_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", to_demlcd(dev)->variant->model);
}
static DEVICE_ATTR_RO(model);

static ssize_t label_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", to_demlcd(dev)->label);
}
static DEVICE_ATTR_RO(label);

static ssize_t columns_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", to_demlcd(dev)->screen.columns);
}
static DEVICE_ATTR_RO(columns);

static ssize_t rows_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", to_demlcd(dev)->screen.rows);
}
static DEVICE_ATTR_RO(rows);

static ssize_t max_contrast_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", DEMLCD_MAX_CONTRAST);
}
static DEVICE_ATTR_RO(max_contrast);

static void set_contrast(struct demlcd *lcd, u32 value)
{
	lcd->panel.chip.contrast = value;
	lcd->panel.contrast.stale = true;
	demlcd_wake(lcd);
}

static ssize_t contrast_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", to_demlcd(dev)->panel.chip.contrast);
}

static ssize_t contrast_store(struct device *dev, struct device_attribute *attr,
			      const char *buf, size_t count)
{
	return demlcd_store_number(dev, set_contrast, DEMLCD_MAX_CONTRAST, buf, count);
}
static DEVICE_ATTR_RW(contrast);

static void set_encoding(struct demlcd *lcd, u32 value)
{
	lcd->screen.encoding = value;
}

static ssize_t encoding_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", demlcd_encoding_names[to_demlcd(dev)->screen.encoding]);
}

static ssize_t encoding_store(struct device *dev, struct device_attribute *attr,
			      const char *buf, size_t count)
{
	int choice = sysfs_match_string(demlcd_encoding_names, buf);

	return choice < 0 ? choice : demlcd_store(dev, set_encoding, choice, count);
}
static DEVICE_ATTR_RW(encoding);

static void set_overflow(struct demlcd *lcd, u32 value)
{
	demlcd_screen_set_flow(&lcd->screen, value, lcd->screen.autoscroll);
}

static ssize_t overflow_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", demlcd_overflow_names[to_demlcd(dev)->screen.overflow]);
}

static ssize_t overflow_store(struct device *dev, struct device_attribute *attr,
			      const char *buf, size_t count)
{
	int choice = sysfs_match_string(demlcd_overflow_names, buf);

	return choice < 0 ? choice : demlcd_store(dev, set_overflow, choice, count);
}
static DEVICE_ATTR_RW(overflow);

static void set_autoscroll(struct demlcd *lcd, u32 value)
{
	demlcd_screen_set_flow(&lcd->screen, lcd->screen.overflow, value);
}

static ssize_t autoscroll_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", to_demlcd(dev)->screen.autoscroll);
}

static ssize_t autoscroll_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	return demlcd_store_number(dev, set_autoscroll, 1, buf, count);
}
static DEVICE_ATTR_RW(autoscroll);

static void set_scroll_step_ms(struct demlcd *lcd, u32 value)
{
	lcd->scroll_step_ms = value;
	demlcd_timer_rewind(lcd, DEMLCD_TIMER_MARQUEE);
}

static ssize_t scroll_step_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", to_demlcd(dev)->scroll_step_ms);
}

static ssize_t scroll_step_ms_store(struct device *dev, struct device_attribute *attr,
				    const char *buf, size_t count)
{
	return demlcd_store_number(dev, set_scroll_step_ms, DEMLCD_MAX_INTERVAL_MS, buf, count);
}
static DEVICE_ATTR_RW(scroll_step_ms);

static void set_refresh_ms(struct demlcd *lcd, u32 value)
{
	lcd->refresh_ms = value;
	demlcd_timer_rewind(lcd, DEMLCD_TIMER_REFRESH);
}

static ssize_t refresh_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", to_demlcd(dev)->refresh_ms);
}

static ssize_t refresh_ms_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	return demlcd_store_number(dev, set_refresh_ms, DEMLCD_MAX_INTERVAL_MS, buf, count);
}
static DEVICE_ATTR_RW(refresh_ms);

static void set_blank_after_s(struct demlcd *lcd, u32 value)
{
	lcd->blank_after_s = value;
	demlcd_wake(lcd);
}

static ssize_t blank_after_s_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", to_demlcd(dev)->blank_after_s);
}

static ssize_t blank_after_s_store(struct device *dev, struct device_attribute *attr,
				   const char *buf, size_t count)
{
	return demlcd_store_number(dev, set_blank_after_s, DEMLCD_MAX_INTERVAL_S, buf, count);
}
static DEVICE_ATTR_RW(blank_after_s);

static void run_self_test(struct demlcd *lcd, u32 value)
{
	if (lcd->panel.state == DEMLCD_PANEL_OFF) {
		snprintf(lcd->verdict.text, sizeof(lcd->verdict.text), "failed: %s",
			 lcd->panel.failure);
		return;
	}

	demlcd_self_test(&lcd->panel.chip, &lcd->verdict);

	/* The test has overwritten the controller's memory and registers. */
	demlcd_panel_restart(&lcd->panel);
}

static ssize_t self_test_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct demlcd *lcd = to_demlcd(dev);
	int ret;

	ret = demlcd_user_lock(lcd);
	if (ret)
		return ret;

	ret = sysfs_emit(buf, "%s\n", *lcd->verdict.text ? lcd->verdict.text : "not run");
	demlcd_user_unlock(lcd);

	return ret;
}

static ssize_t self_test_store(struct device *dev, struct device_attribute *attr,
			       const char *buf, size_t count)
{
	if (!sysfs_streq(buf, "1"))
		return -EINVAL;

	return demlcd_store(dev, run_self_test, 1, count);
}
static DEVICE_ATTR_RW(self_test);

static struct attribute *demlcd_attrs[] = {
	&dev_attr_model.attr,
	&dev_attr_label.attr,
	&dev_attr_columns.attr,
	&dev_attr_rows.attr,
	&dev_attr_contrast.attr,
	&dev_attr_max_contrast.attr,
	&dev_attr_encoding.attr,
	&dev_attr_overflow.attr,
	&dev_attr_autoscroll.attr,
	&dev_attr_scroll_step_ms.attr,
	&dev_attr_refresh_ms.attr,
	&dev_attr_blank_after_s.attr,
	&dev_attr_self_test.attr,
	NULL
};

static umode_t demlcd_attr_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	const struct demlcd_panel *panel = &to_demlcd(kobj_to_dev(kobj))->panel;

	if (attr == &dev_attr_contrast.attr || attr == &dev_attr_max_contrast.attr)
		return demlcd_has_contrast(&panel->contrast, &panel->chip) ? attr->mode : 0;
	if (attr == &dev_attr_self_test.attr)
		return panel->chip.bus->can_read ? attr->mode : 0;

	return attr->mode;
}

static const struct attribute_group demlcd_group = {
	.attrs = demlcd_attrs,
	.is_visible = demlcd_attr_is_visible,
};

const struct attribute_group *demlcd_groups[] = { &demlcd_group, NULL };
