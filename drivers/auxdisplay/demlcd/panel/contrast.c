// SPDX-License-Identifier: GPL-2.0
/* Contrast, in the chip's register or as a PWM signal. */

#include <linux/device.h>
#include <linux/property.h>
#include <linux/pwm.h>

#include "../core.h"

#define PERMILLE	1000

int demlcd_contrast_init(struct demlcd_panel *panel)
{
	const struct demlcd_controller *controller = panel->controller;
	struct device *dev = panel->chip.bus->dev;
	int contrast = DIV_ROUND_UP(DEMLCD_MAX_CONTRAST, 2);

	if (controller->default_contrast)
		contrast = controller->default_contrast(&panel->chip);
	panel->chip.contrast = clamp(contrast, 0, DEMLCD_MAX_CONTRAST);

	if (!device_property_present(dev, "pwms"))
		return 0;
	if (!controller->pwm_permille)
		return dev_err_probe(dev, -EINVAL, "pwms: this module's contrast is in its chip\n");

	panel->pwm = devm_pwm_get(dev, NULL);
	if (IS_ERR(panel->pwm))
		return dev_err_probe(dev, PTR_ERR(panel->pwm), "cannot get the contrast PWM\n");

	return 0;
}

bool demlcd_has_contrast(const struct demlcd_panel *panel)
{
	return panel->pwm || panel->controller->set_contrast;
}

int demlcd_contrast_apply(struct demlcd_panel *panel)
{
	const struct demlcd_controller *controller = panel->controller;
	struct pwm_state state;
	int ret = 0;

	if (!panel->contrast_stale)
		return 0;

	if (panel->pwm) {
		pwm_init_state(panel->pwm, &state);
		pwm_set_relative_duty_cycle(&state, controller->pwm_permille(&panel->chip),
					    PERMILLE);
		state.enabled = true;
		ret = pwm_apply_might_sleep(panel->pwm, &state);
	} else if (controller->set_contrast) {
		ret = controller->set_contrast(&panel->chip);
	}

	panel->contrast_stale = ret;
	return ret;
}

void demlcd_contrast_off(struct demlcd_panel *panel)
{
	if (panel->pwm)
		pwm_disable(panel->pwm);
}
