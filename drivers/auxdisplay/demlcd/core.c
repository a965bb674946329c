// SPDX-License-Identifier: GPL-2.0
/*
 * Display Elektronik character LCDs: a display's life, from probe to unbind.
 *
 * The screen is the truth and the glass is a cache of it. Data flows one way:
 *
 *	write() -> parser -> screen -> view -> mapper -> painter -> bus
 */

#include <linux/device.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/reboot.h>
#include <linux/slab.h>
#include <linux/utsname.h>

#include "core.h"
#include "text/parser.h"

static void demlcd_free(struct kref *kref)
{
	struct demlcd *lcd = container_of(kref, struct demlcd, kref);

	mutex_destroy(&lcd->lock);
	kvfree(lcd);
}

void demlcd_put(struct demlcd *lcd)
{
	kref_put(&lcd->kref, demlcd_free);
}

static void demlcd_print(struct demlcd *lcd, const char *text)
{
	struct demlcd_parser parser = { };

	demlcd_parse(&parser, &lcd->screen, text, strlen(text));
	demlcd_parse_pause(&parser, &lcd->screen);
}

static int demlcd_greet(struct demlcd *lcd)
{
	const char *greeting;

	guard(mutex)(&lcd->lock);

	demlcd_screen_reset(&lcd->screen);
	lcd->greeting_shown = true;

	if (!device_property_read_string(lcd->dev, "display-elektronik,greeting", &greeting)) {
		demlcd_print(lcd, greeting);
	} else {
		demlcd_print(lcd, lcd->variant->model);
		if (lcd->screen.rows > 1) {
			char line[DEMLCD_LINE_CELLS + 1];

			scnprintf(line, lcd->screen.columns + 1, "Linux %s",
				  init_utsname()->release);
			demlcd_print(lcd, "\n");
			demlcd_print(lcd, line);
		}
	}

	return demlcd_try_update(lcd);
}

static int demlcd_say_goodbye(struct notifier_block *block, unsigned long event, void *unused)
{
	struct demlcd *lcd = container_of(block, struct demlcd, reboot);

	guard(mutex)(&lcd->lock);

	demlcd_print(lcd, "\033c");
	demlcd_print(lcd, event == SYS_HALT ? "System halted" :
			  event == SYS_POWER_OFF ? "Power off" : "Rebooting");
	demlcd_update(lcd);

	/* This is the last word: no straggler overwrites it, no timer blanks it. */
	lcd->gone = true;

	return NOTIFY_DONE;
}

static int demlcd_suspend(struct device *dev)
{
	struct demlcd *lcd = dev_get_drvdata(dev);

	guard(mutex)(&lcd->lock);
	demlcd_panel_off(&lcd->panel);

	return 0;
}

static int demlcd_resume(struct device *dev)
{
	struct demlcd *lcd = dev_get_drvdata(dev);

	guard(mutex)(&lcd->lock);

	/* A failure is logged and retried like any other. */
	demlcd_update(lcd);

	return 0;
}

const struct dev_pm_ops demlcd_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(demlcd_suspend, demlcd_resume)
};
EXPORT_SYMBOL_GPL(demlcd_pm_ops);

static void demlcd_stop(void *data)
{
	struct demlcd *lcd = data;

	mutex_lock(&lcd->lock);
	lcd->gone = true;
	demlcd_panel_off(&lcd->panel);
	mutex_unlock(&lcd->lock);

	demlcd_timers_cancel(lcd);
}

static void demlcd_put_action(void *lcd)
{
	demlcd_put(lcd);
}

/**
 * demlcd_probe() - bring up the display on a bus and offer it to user space
 * @bus: set up by demlcd_bus_init(), and valid until its device is unbound
 *
 * Everything is undone when the device is unbound. The core owns its drvdata.
 *
 * Return: 0, or an error that has been logged.
 */
int demlcd_probe(struct demlcd_bus *bus)
{
	struct device *dev = bus->dev;
	struct demlcd *lcd;
	int ret;

	/* Not managed memory: open files outlive the binding. */
	lcd = kvzalloc(sizeof(*lcd), GFP_KERNEL);
	if (!lcd)
		return -ENOMEM;

	kref_init(&lcd->kref);
	mutex_init(&lcd->lock);
	demlcd_timers_init(lcd);
	lcd->dev = dev;
	lcd->variant = bus->variant;
	lcd->mapper.rom = bus->variant->rom;
	lcd->screen.large_font = bus->variant->controller->large_font;
	lcd->reboot.notifier_call = demlcd_say_goodbye;
	dev_set_drvdata(dev, lcd);

	ret = devm_add_action_or_reset(dev, demlcd_put_action, lcd);
	if (ret)
		return ret;

	ret = demlcd_panel_init(&lcd->panel, bus);
	if (ret)
		return ret;

	ret = demlcd_read_properties(lcd);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(dev, demlcd_stop, lcd);
	if (ret)
		return ret;

	ret = demlcd_greet(lcd);
	if (ret)
		return dev_err_probe(dev, ret, "%s\n", lcd->panel.failure);

	ret = demlcd_chardev_register(lcd);
	if (ret)
		return dev_err_probe(dev, ret, "cannot register the character device\n");

	return devm_register_reboot_notifier(dev, &lcd->reboot);
}
EXPORT_SYMBOL_GPL(demlcd_probe);

MODULE_DESCRIPTION("Display Elektronik character LCDs, core");
MODULE_LICENSE("GPL");
