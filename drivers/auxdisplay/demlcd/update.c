// SPDX-License-Identifier: GPL-2.0
/*
 * Keeping the glass up to date: now, after a fault, and as time passes.
 *
 * A timer runs only while it has something to do. All of them are frozen with
 * user space, so nothing calls in here between suspend and resume.
 */

#include <linux/delay.h>
#include <linux/device.h>

#include "core.h"

#define QUICK_TRIES		3
#define QUICK_RETRY_US		5000
#define FIRST_RETRY_MS		50
/* Timers may run an eighth late, and the promise is two seconds. */
#define LONGEST_RETRY_MS	1600

#define FLASH_MS		4000	/* as in charlcd */

/* Start a timer unless it is running, or stop it if @ms is 0. */
static void demlcd_timer_keep(struct demlcd *lcd, enum demlcd_timer_id id, unsigned int ms)
{
	struct demlcd_timer *timer = &lcd->timers[id];

	if (ms && !timer->running) {
		timer->due = jiffies + msecs_to_jiffies(ms);
		mod_delayed_work(system_freezable_wq, &timer->work, msecs_to_jiffies(ms));
	} else if (!ms && timer->running) {
		cancel_delayed_work(&timer->work);
	}

	timer->running = ms;
}

/* Make a timer count from the next update. */
void demlcd_timer_rewind(struct demlcd *lcd, enum demlcd_timer_id id)
{
	demlcd_timer_keep(lcd, id, 0);
}

/* End the screen saver, or put it off, with effect from the next update. */
void demlcd_wake(struct demlcd *lcd)
{
	lcd->blanked = false;
	demlcd_timer_rewind(lcd, DEMLCD_TIMER_BLANK);
}

static void demlcd_serve_requests(struct demlcd *lcd)
{
	unsigned int requests = lcd->screen.requests;

	lcd->screen.requests = 0;

	if (requests & DEMLCD_REQUEST_INIT)
		demlcd_panel_restart(&lcd->panel);
	if (requests & DEMLCD_REQUEST_BACKLIGHT)
		lcd->panel.backlight_stale = true;
	if (requests & DEMLCD_REQUEST_FLASH) {
		lcd->flashing = true;
		demlcd_wake(lcd);
		demlcd_timer_rewind(lcd, DEMLCD_TIMER_FLASH);
	}
}

static void demlcd_keep_timers(struct demlcd *lcd, bool reachable)
{
	bool moving = lcd->view.scrolling && lcd->frame.control & DEMLCD_CONTROL_DISPLAY;

	demlcd_timer_keep(lcd, DEMLCD_TIMER_BLANK,
			  lcd->blanked ? 0 : lcd->blank_after_s * MSEC_PER_SEC);
	demlcd_timer_keep(lcd, DEMLCD_TIMER_FLASH, lcd->flashing ? FLASH_MS : 0);
	demlcd_timer_keep(lcd, DEMLCD_TIMER_MARQUEE, reachable && moving ? lcd->scroll_step_ms : 0);
	demlcd_timer_keep(lcd, DEMLCD_TIMER_REFRESH, reachable ? lcd->refresh_ms : 0);
}

/* As demlcd_update(), but a failure is neither logged nor retried later. */
int demlcd_try_update(struct demlcd *lcd)
{
	unsigned int tries = lcd->retry_ms ? 1 : QUICK_TRIES;
	bool lit;
	int ret;

	lockdep_assert_held(&lcd->lock);

	demlcd_serve_requests(lcd);
	if (demlcd_view_update(&lcd->view, &lcd->screen))
		demlcd_wake(lcd);

	demlcd_map(&lcd->mapper, &lcd->view, &lcd->frame);
	lcd->frame.function = demlcd_panel_function(&lcd->panel, &lcd->view.modes);
	if (lcd->blanked)
		lcd->frame.control = DEMLCD_CONTROL;
	lit = !lcd->blanked && (lcd->view.modes.backlight || lcd->flashing);

	while ((ret = demlcd_panel_show(&lcd->panel, &lcd->frame, lit)) && --tries)
		fsleep(QUICK_RETRY_US);

	demlcd_keep_timers(lcd, !ret);

	return ret;
}

/**
 * demlcd_update() - bring the glass up to date with the screen
 * @lcd: the display, locked and not gone
 *
 * Return: 0 once the glass is right. After an error it keeps trying by itself.
 */
int demlcd_update(struct demlcd *lcd)
{
	int ret = demlcd_try_update(lcd);

	if (ret) {
		if (!lcd->retry_ms)
			dev_err_ratelimited(lcd->dev, "display lost (%pe), retrying: %s\n",
					    ERR_PTR(ret), lcd->panel.failure);
		lcd->retry_ms = clamp_t(unsigned int, 2 * lcd->retry_ms, FIRST_RETRY_MS,
					LONGEST_RETRY_MS);
		demlcd_panel_restart(&lcd->panel);
	} else if (lcd->retry_ms) {
		dev_info_ratelimited(lcd->dev, "display is back\n");
		lcd->retry_ms = 0;
	}

	demlcd_timer_keep(lcd, DEMLCD_TIMER_REPAINT, lcd->retry_ms);

	return ret;
}

static void demlcd_repaint(struct demlcd *lcd)
{
	demlcd_update(lcd);
}

static void demlcd_blank(struct demlcd *lcd)
{
	lcd->blanked = true;
	demlcd_update(lcd);
}

static void demlcd_end_flash(struct demlcd *lcd)
{
	lcd->flashing = false;
	demlcd_update(lcd);
}

static void demlcd_step_marquee(struct demlcd *lcd)
{
	demlcd_view_step(&lcd->view);
	demlcd_update(lcd);
}

static void demlcd_refresh(struct demlcd *lcd)
{
	unsigned int settle_ms = lcd->panel.controller->settle_ms;

	/* The wait matters only if power was lost, so writers need not share in it. */
	if (!demlcd_panel_restore(&lcd->panel) && settle_ms)
		demlcd_timer_keep(lcd, DEMLCD_TIMER_REPAINT, settle_ms + jiffies_to_msecs(1));
	else
		demlcd_update(lcd);
}

static void demlcd_timer_work(struct work_struct *work)
{
	struct demlcd_timer *timer = container_of(work, struct demlcd_timer, work.work);
	struct demlcd *lcd = timer->lcd;

	guard(mutex)(&lcd->lock);

	/* It may have been stopped or rewound while this waited for the lock. */
	if (lcd->gone || !timer->running || time_before(jiffies, timer->due))
		return;

	timer->running = false;
	timer->expired(lcd);
}

void demlcd_timers_init(struct demlcd *lcd)
{
	static void (*const expired[DEMLCD_TIMERS])(struct demlcd *lcd) = {
		[DEMLCD_TIMER_BLANK] = demlcd_blank,
		[DEMLCD_TIMER_FLASH] = demlcd_end_flash,
		[DEMLCD_TIMER_MARQUEE] = demlcd_step_marquee,
		[DEMLCD_TIMER_REFRESH] = demlcd_refresh,
		[DEMLCD_TIMER_REPAINT] = demlcd_repaint,
	};
	unsigned int id;

	for (id = 0; id < DEMLCD_TIMERS; id++) {
		INIT_DELAYED_WORK(&lcd->timers[id].work, demlcd_timer_work);
		lcd->timers[id].lcd = lcd;
		lcd->timers[id].expired = expired[id];
	}
}

/* Call without the lock, once the display is gone. */
void demlcd_timers_cancel(struct demlcd *lcd)
{
	unsigned int id;

	for (id = 0; id < DEMLCD_TIMERS; id++)
		cancel_delayed_work_sync(&lcd->timers[id].work);
}
