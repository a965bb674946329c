/* SPDX-License-Identifier: GPL-2.0 */
/* All the hardware of one display. */
#ifndef DEMLCD_PANEL_H
#define DEMLCD_PANEL_H

#include "backlight.h"
#include "contrast.h"
#include "controller.h"
#include "painter.h"

enum demlcd_panel_state {
	DEMLCD_PANEL_OFF,	/* needs its supply */
	DEMLCD_PANEL_COLD,	/* needs the start-up sequence */
	DEMLCD_PANEL_UNSURE,	/* needs its registers restored */
	DEMLCD_PANEL_READY,	/* needs only the painter */
};

/**
 * struct demlcd_panel - the hardware
 * @chip: the controller, its bus and its register values
 * @painter: what the controller holds
 * @state: how much of that can be trusted
 * @failure: why the last attempt to reach the controller failed, or NULL
 * @supply: its regulator, or NULL
 * @reset: its reset line, or NULL
 * @contrast: how &demlcd_chip.contrast reaches the glass
 * @backlight: the light behind the glass
 */
struct demlcd_panel {
	struct demlcd_chip chip;
	struct demlcd_painter painter;
	enum demlcd_panel_state state;
	const char *failure;
	struct regulator *supply;
	struct gpio_desc *reset;
	struct demlcd_contrast contrast;
	struct demlcd_backlight backlight;
};

int demlcd_panel_init(struct demlcd_panel *panel, struct demlcd_bus *bus);
u8 demlcd_panel_function(const struct demlcd_panel *panel, const struct demlcd_modes *modes);
int demlcd_panel_show(struct demlcd_panel *panel, const struct demlcd_frame *frame);
int demlcd_panel_restore(struct demlcd_panel *panel);
void demlcd_panel_restart(struct demlcd_panel *panel);
void demlcd_panel_off(struct demlcd_panel *panel);

#endif
