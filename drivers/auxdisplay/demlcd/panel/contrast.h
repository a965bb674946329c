/* SPDX-License-Identifier: GPL-2.0 */
/* Contrast, in the chip's register or as a PWM signal. */
#ifndef DEMLCD_CONTRAST_H
#define DEMLCD_CONTRAST_H

#include "controller.h"

/**
 * struct demlcd_contrast - how &demlcd_chip.contrast reaches the glass
 * @pwm: the signal that sets it, or NULL
 * @stale: the value has yet to reach the hardware
 */
struct demlcd_contrast {
	struct pwm_device *pwm;
	bool stale;
};

int demlcd_contrast_init(struct demlcd_contrast *contrast, struct demlcd_chip *chip);
bool demlcd_has_contrast(const struct demlcd_contrast *contrast, const struct demlcd_chip *chip);
int demlcd_contrast_update_chip(struct demlcd_contrast *contrast, const struct demlcd_chip *chip);
int demlcd_contrast_update_pwm(struct demlcd_contrast *contrast, const struct demlcd_chip *chip);
void demlcd_contrast_off(struct demlcd_contrast *contrast);

#endif
