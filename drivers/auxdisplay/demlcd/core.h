/* SPDX-License-Identifier: GPL-2.0 */
/* One display, as the parts of the core share it. */
#ifndef DEMLCD_CORE_H
#define DEMLCD_CORE_H

#include <linux/kref.h>
#include <linux/miscdevice.h>
#include <linux/notifier.h>
#include <linux/workqueue.h>

#include "compat.h"
#include "font/mapper.h"
#include "panel/controller.h"

/* The longest interval of any setting. A day, so that no arithmetic overflows. */
#define DEMLCD_MAX_INTERVAL_S	86400
#define DEMLCD_MAX_INTERVAL_MS	(DEMLCD_MAX_INTERVAL_S * 1000)

enum demlcd_panel_state {
	DEMLCD_PANEL_OFF,	/* needs its supply */
	DEMLCD_PANEL_COLD,	/* needs the start-up sequence */
	DEMLCD_PANEL_UNSURE,	/* needs its registers restored */
	DEMLCD_PANEL_READY,	/* needs only the painter */
};

/**
 * struct demlcd_panel - the hardware
 * @controller: the kind of chip
 * @chip: its bus and register values
 * @painter: what it holds
 * @state: how much of that can be trusted
 * @failure: why the last attempt to reach it failed, or NULL
 * @supply: its regulator, or NULL
 * @reset: its reset line, or NULL
 * @pwm: its contrast signal, or NULL
 * @contrast_stale: &demlcd_chip.contrast has yet to reach the hardware
 * @backlight: its backlight, or NULL
 * @lit: what the backlight was last told
 * @backlight_stale: the backlight may have been told otherwise since
 */
struct demlcd_panel {
	const struct demlcd_controller *controller;
	struct demlcd_chip chip;
	struct demlcd_painter painter;
	enum demlcd_panel_state state;
	const char *failure;
	struct regulator *supply;
	struct gpio_desc *reset;
	struct pwm_device *pwm;
	bool contrast_stale;
	struct backlight_device *backlight;
	bool lit;
	bool backlight_stale;
};

/**
 * struct demlcd_timer - something that happens later, or again and again
 * @work: runs it
 * @lcd: its display
 * @running: it has been started and has not expired
 * @due: when it will, in jiffies
 * @expired: what happens; called with the display's lock held
 */
struct demlcd_timer {
	struct delayed_work work;
	struct demlcd *lcd;
	bool running;
	unsigned long due;
	void (*expired)(struct demlcd *lcd);
};

enum demlcd_timer_id {
	DEMLCD_TIMER_BLANK,
	DEMLCD_TIMER_FLASH,
	DEMLCD_TIMER_MARQUEE,
	DEMLCD_TIMER_REFRESH,
	DEMLCD_TIMER_REPAINT,
	DEMLCD_TIMERS
};

/**
 * struct demlcd - one display
 * @kref: held by the bound device and by each open file
 * @dev: the bus driver's device
 * @variant: the module
 * @label: the device tree's name for it, or ""
 * @misc: the character device
 * @name: its name
 * @number: the number in that name, or 0
 * @reboot: hears of halt, power-off and reboot
 * @lock: protects all below, and each open file's state
 * @gone: the device is unbound or the system is going down; @dev, @label and
 *	@panel are out of bounds
 * @greeting_shown: nobody has opened the device for writing yet
 * @blanked: the screen saver is on
 * @flashing: the backlight is on for a moment
 * @scroll_step_ms: the setting of that name
 * @refresh_ms: the setting of that name
 * @blank_after_s: the setting of that name
 * @retry_ms: the wait before the next try while the panel is lost, or else 0
 * @timers: see update.c
 * @screen: what has been written
 * @view: the part of it that is on show
 * @mapper: which character has which slot
 * @frame: what the chip should hold
 * @panel: the hardware
 */
struct demlcd {
	struct kref kref;
	struct device *dev;
	const struct demlcd_variant *variant;
	const char *label;
	struct miscdevice misc;
	char name[16];
	int number;
	struct notifier_block reboot;

	struct mutex lock; /* see above */
	bool gone;
	bool greeting_shown;
	bool blanked;
	bool flashing;
	u32 scroll_step_ms;
	u32 refresh_ms;
	u32 blank_after_s;
	unsigned int retry_ms;
	struct demlcd_timer timers[DEMLCD_TIMERS];
	struct demlcd_screen screen;
	struct demlcd_view view;
	struct demlcd_mapper mapper;
	struct demlcd_frame frame;
	struct demlcd_panel panel;
};

/* core.c */
void demlcd_put(struct demlcd *lcd);

/* chardev.c */
int demlcd_chardev_register(struct demlcd *lcd);

/* contrast.c */
int demlcd_contrast_init(struct demlcd_panel *panel);
bool demlcd_has_contrast(const struct demlcd_panel *panel);
int demlcd_contrast_apply(struct demlcd_panel *panel);
void demlcd_contrast_off(struct demlcd_panel *panel);

/* panel.c */
int demlcd_panel_init(struct demlcd_panel *panel, struct demlcd_bus *bus);
u8 demlcd_panel_function(const struct demlcd_panel *panel, const struct demlcd_modes *modes);
int demlcd_panel_show(struct demlcd_panel *panel, const struct demlcd_frame *frame, bool lit);
int demlcd_panel_restore(struct demlcd_panel *panel);
void demlcd_panel_restart(struct demlcd_panel *panel);
void demlcd_panel_off(struct demlcd_panel *panel);

/* properties.c */
extern const char *const demlcd_encoding_names[DEMLCD_RAW + 1];
extern const char *const demlcd_overflow_names[DEMLCD_MARQUEE + 1];
int demlcd_read_properties(struct demlcd *lcd);

/* sysfs.c */
extern const struct attribute_group *demlcd_groups[];

/* update.c */
void demlcd_timers_init(struct demlcd *lcd);
void demlcd_timers_cancel(struct demlcd *lcd);
void demlcd_timer_rewind(struct demlcd *lcd, enum demlcd_timer_id id);
void demlcd_wake(struct demlcd *lcd);
int demlcd_try_update(struct demlcd *lcd);
int demlcd_update(struct demlcd *lcd);

#endif
