// SPDX-License-Identifier: GPL-2.0
/* Bringing the hardware to show a frame, from whatever state it is in. */

#include <linux/backlight.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/regulator/consumer.h>

#include "../core.h"

/* From a stable supply or a reset to the first instruction, in every controller's sheet */
#define POWER_ON_MS	40
/* The ST7032 needs 100 us. The RW1062's figure is unknown, so be generous. */
#define RESET_PULSE_US	1000

static int demlcd_panel_get_supply(struct demlcd_panel *panel, struct device *dev)
{
	struct regulator *supply = devm_regulator_get_optional(dev, "vdd");

	if (PTR_ERR_OR_ZERO(supply) == -ENODEV)
		return 0;
	if (IS_ERR(supply))
		return dev_err_probe(dev, PTR_ERR(supply), "cannot get vdd-supply\n");

	panel->supply = supply;
	panel->chip.vdd_mv = max(regulator_get_voltage(supply), 0) / 1000;

	return 0;
}

static int demlcd_panel_get_backlight(struct demlcd_panel *panel, struct device *dev)
{
	panel->backlight = devm_of_find_backlight(dev);
	if (IS_ERR(panel->backlight))
		return dev_err_probe(dev, PTR_ERR(panel->backlight), "cannot get the backlight\n");

	/* Unbind and suspend before the backlight does. Older kernels do not see to that. */
	if (panel->backlight &&
	    !device_link_add(dev, panel->backlight->dev.parent, DL_FLAG_AUTOREMOVE_CONSUMER))
		return dev_err_probe(dev, -EINVAL, "cannot link to the backlight\n");

	return 0;
}

/* Collect the resources, but switch nothing on yet. */
int demlcd_panel_init(struct demlcd_panel *panel, struct demlcd_bus *bus)
{
	struct device *dev = bus->dev;

	panel->controller = bus->variant->controller;
	panel->chip.bus = bus;
	panel->painter.move_cost = bus->move_cost;
	panel->painter.address_wraps = panel->controller->address_wraps;

	panel->reset = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_HIGH);
	if (IS_ERR(panel->reset))
		return dev_err_probe(dev, PTR_ERR(panel->reset), "cannot get reset-gpios\n");

	return demlcd_panel_get_supply(panel, dev) ?:
	       demlcd_panel_get_backlight(panel, dev) ?:
	       demlcd_contrast_init(panel);
}

/* The Function Set instruction for this chip on this bus. */
u8 demlcd_panel_function(const struct demlcd_panel *panel, const struct demlcd_modes *modes)
{
	u8 function = DEMLCD_FUNCTION;

	if (!panel->chip.bus->four_bits)
		function |= DEMLCD_FUNCTION_8_BITS;
	if (!modes->one_line && panel->controller->large_font != DEMLCD_LARGE_FONT_NONE)
		function |= DEMLCD_FUNCTION_TWO_LINES;
	if (modes->large_font)
		function |= DEMLCD_FUNCTION_LARGE_FONT;

	return function;
}

static int demlcd_panel_fail(struct demlcd_panel *panel, int error, const char *why)
{
	panel->failure = why;
	panel->state = min_t(enum demlcd_panel_state, panel->state, DEMLCD_PANEL_UNSURE);

	return error;
}

static int demlcd_panel_pulse_reset(struct demlcd_panel *panel)
{
	int ret;

	if (!panel->reset)
		return 0;

	ret = gpiod_direction_output(panel->reset, 1);
	if (ret)
		return ret;

	fsleep(RESET_PULSE_US);

	return gpiod_direction_output(panel->reset, 0);
}

/*
 * A chip that failed may have lost power, and may still be in its own reset
 * when it first answers again. So the power-on time counts from that answer.
 */
static int demlcd_panel_await_chip(struct demlcd_panel *panel)
{
	int ret;

	if (panel->state == DEMLCD_PANEL_COLD) {
		ret = demlcd_panel_pulse_reset(panel);
		if (ret)
			return ret;

		demlcd_wait_ms(&panel->chip, POWER_ON_MS);
	}

	if (panel->failure) {
		ret = demlcd_synchronize(&panel->chip);
		if (ret)
			return ret;

		demlcd_wait_ms(&panel->chip, POWER_ON_MS);
	}

	return 0;
}

/**
 * demlcd_panel_restore() - trust nothing that the chip holds, but do not blank it
 * @panel: a panel that has been initialised
 *
 * The next frame is painted in full. It should wait for &demlcd_controller.settle_ms.
 *
 * Return: 0, or the bus's error.
 */
int demlcd_panel_restore(struct demlcd_panel *panel)
{
	int ret;

	demlcd_painter_forget(&panel->painter);

	ret = panel->controller->restore(&panel->chip);
	if (ret)
		return demlcd_panel_fail(panel, ret, panel->chip.bus->failure_hint);

	return 0;
}

static int demlcd_panel_prepare(struct demlcd_panel *panel)
{
	int ret;

	if (panel->state == DEMLCD_PANEL_READY)
		return 0;

	ret = demlcd_panel_await_chip(panel);
	if (ret)
		return ret;

	if (panel->state == DEMLCD_PANEL_COLD) {
		demlcd_painter_assume_clear(&panel->painter, panel->chip.function);
		return panel->controller->init(&panel->chip);
	}

	ret = demlcd_panel_restore(panel);
	if (!ret)
		demlcd_wait_ms(&panel->chip, panel->controller->settle_ms);

	return ret;
}

static int demlcd_panel_paint(struct demlcd_panel *panel, const struct demlcd_frame *frame)
{
	struct demlcd_painter *painter = &panel->painter;
	int ret;

	panel->chip.function = frame->function;

	ret = demlcd_panel_prepare(panel);
	if (ret)
		return ret;

	panel->state = DEMLCD_PANEL_READY;
	demlcd_paint(painter, frame);

	return demlcd_send(&panel->chip, painter->words, painter->count);
}

static int demlcd_panel_light(struct demlcd_panel *panel, bool lit)
{
	struct backlight_device *backlight = panel->backlight;
	int ret = 0;

	/* Neither call touches the brightness, which is the user's. */
	if (lit != panel->lit ||
	    (panel->backlight_stale && backlight && lit == backlight_is_blank(backlight)))
		ret = lit ? backlight_enable(backlight) : backlight_disable(backlight);
	if (ret)
		return ret;

	panel->lit = lit;
	panel->backlight_stale = false;

	return 0;
}

/**
 * demlcd_panel_show() - make one attempt at showing a frame
 * @panel: the panel, in any state
 * @frame: what its chip should hold
 * @lit: whether its backlight should be on
 *
 * Return: 0, or an error that &demlcd_panel.failure explains.
 */
int demlcd_panel_show(struct demlcd_panel *panel, const struct demlcd_frame *frame, bool lit)
{
	int ret;

	if (panel->state == DEMLCD_PANEL_OFF) {
		ret = panel->supply ? regulator_enable(panel->supply) : 0;
		if (ret)
			return demlcd_panel_fail(panel, ret, "cannot switch on vdd-supply");

		panel->state = DEMLCD_PANEL_COLD;
		panel->contrast_stale = true;
		panel->backlight_stale = true;
	}

	ret = demlcd_panel_paint(panel, frame);
	if (ret)
		return demlcd_panel_fail(panel, ret, panel->chip.bus->failure_hint);

	ret = demlcd_contrast_apply(panel);
	if (ret)
		return demlcd_panel_fail(panel, ret, "cannot set the contrast");

	ret = demlcd_panel_light(panel, lit);
	if (ret)
		return demlcd_panel_fail(panel, ret, "cannot switch the backlight");

	panel->failure = NULL;

	return 0;
}

/* The next frame begins with the start-up sequence. */
void demlcd_panel_restart(struct demlcd_panel *panel)
{
	panel->state = min_t(enum demlcd_panel_state, panel->state, DEMLCD_PANEL_COLD);
}

/* Switch off as much as will go off. Errors change nothing: there is no way back. */
void demlcd_panel_off(struct demlcd_panel *panel)
{
	const u16 words[] = { panel->chip.function, DEMLCD_CONTROL };
	struct demlcd_bus *bus = panel->chip.bus;

	if (panel->state == DEMLCD_PANEL_OFF)
		return;

	panel->backlight_stale = true;
	demlcd_panel_light(panel, false);

	/* The supply may be one that stays on, and a refresh may have left IS set. */
	if (panel->state == DEMLCD_PANEL_READY) {
		demlcd_send(&panel->chip, words, ARRAY_SIZE(words));
		demlcd_wait_until(bus, bus->ready);
	}

	demlcd_contrast_off(panel);
	gpiod_set_value_cansleep(panel->reset, 1);
	if (bus->ops->release)
		bus->ops->release(bus);
	if (panel->supply)
		regulator_disable(panel->supply);

	panel->state = DEMLCD_PANEL_OFF;
}
