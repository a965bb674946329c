/* SPDX-License-Identifier: GPL-2.0 */
/* One display, as the files at the top of the driver share it. */
#ifndef DEMLCD_DISPLAY_H
#define DEMLCD_DISPLAY_H

#include <linux/device.h>
#include <linux/kref.h>
#include <linux/miscdevice.h>
#include <linux/notifier.h>
#include <linux/ratelimit.h>
#include <linux/workqueue.h>

#include "compat.h"
#include "font/mapper.h"
#include "panel/panel.h"

enum demlcd_at_shutdown {
	DEMLCD_SHUTDOWN_MESSAGE,
	DEMLCD_SHUTDOWN_KEEP,
	DEMLCD_SHUTDOWN_OFF,
};

/* One for each file of that name in sysfs; see settings.c */
struct demlcd_settings {
	u32 at_shutdown;
	u32 autoscroll;
	u32 blank_after_s;
	u32 contrast;
	u32 encoding;
	u32 flash_ms;
	u32 overflow;
	u32 refresh_ms;
	u32 scroll_step_ms;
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
 * struct demlcd_health - how one part of the hardware is doing
 * @error: the result of the last attempt to use it
 * @logged: the log says so
 */
struct demlcd_health {
	int error;
	bool logged;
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
 * @reboot: is told of halt, power-off and reboot
 * @update_work: updates the glass for a caller that cannot wait
 * @had_writer: the device has been opened for writing; set without the lock
 * @user_lock: programs queue here, before they take @lock
 * @lock: protects all below, and each open file's state; a lone number may be
 *	read without it
 * @gone: the device is unbound or the system is going down, so @dev, @label
 *	and @panel must not be used
 * @greeting_shown: the screen holds the greeting
 * @encoding_hinted: the log has suggested another encoding
 * @blanked: the screen saver is on
 * @flashing: the backlight is on for a moment
 * @settings: what the user has chosen
 * @controller: the health of the controller and its bus
 * @pwm: the health of the contrast's PWM
 * @light: the health of the backlight
 * @log_limit: keeps a loose wire from flooding the log
 * @retry_ms: the wait before the next try while one of those fails, or else 0
 * @next_try: until then, only the timer may try a part that fails
 * @verdict: the result of the last self-test, or ""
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
	struct work_struct update_work;
	bool had_writer;

	struct mutex user_lock; /* see demlcd_user_lock() */
	struct mutex lock; /* see above */
	bool gone;
	bool greeting_shown;
	bool encoding_hinted;
	bool blanked;
	bool flashing;
	struct demlcd_settings settings;
	struct demlcd_health controller;
	struct demlcd_health pwm;
	struct demlcd_health light;
	struct ratelimit_state log_limit;
	unsigned int retry_ms;
	ktime_t next_try;
	struct demlcd_verdict verdict;
	struct demlcd_timer timers[DEMLCD_TIMERS];
	struct demlcd_screen screen;
	struct demlcd_view view;
	struct demlcd_mapper mapper;
	struct demlcd_frame frame;
	struct demlcd_panel panel;
};

/* The display that a device in /sys/class/misc stands for */
static inline struct demlcd *to_demlcd(struct device *dev)
{
	return container_of(dev_get_drvdata(dev), struct demlcd, misc);
}

/* display.c */
struct demlcd *demlcd_alloc(void);
void demlcd_get(struct demlcd *lcd);
void demlcd_put(struct demlcd *lcd);
int demlcd_user_lock(struct demlcd *lcd);
void demlcd_user_unlock(struct demlcd *lcd);

/* update.c; the first three are called without the lock, the rest with it and while not gone */
void demlcd_update_init(struct demlcd *lcd);
void demlcd_update_cancel(struct demlcd *lcd);
void demlcd_update_soon(struct demlcd *lcd);
void demlcd_timer_rewind(struct demlcd *lcd, enum demlcd_timer_id id);
void demlcd_wake(struct demlcd *lcd);
bool demlcd_drop_greeting(struct demlcd *lcd);
int demlcd_first_paint(struct demlcd *lcd);
void demlcd_retry(struct demlcd *lcd);
int demlcd_update(struct demlcd *lcd);

/* properties.c */
int demlcd_get_number(struct device *dev, const char *name, u32 limit, u32 *value);
int demlcd_get_choice(struct device *dev, const char *name, const char *const *choices,
		      u32 *value);
int demlcd_read_properties(struct demlcd *lcd);

/* settings.c */
extern const struct attribute_group demlcd_settings_group;
int demlcd_settings_init(struct demlcd *lcd);

/* chardev.c */
int demlcd_chardev_register(struct demlcd *lcd);

/* sysfs.c */
extern const struct attribute_group *demlcd_groups[];

#endif
