// SPDX-License-Identifier: GPL-2.0
/*
 * Keeping the glass up to date: now, after a fault, and as time passes.
 *
 * A display has five timers. Each runs only while it has something to do, so
 * an idle display causes no wake-ups.
 *
 * BLANK starts the screen saver, blank_after_s after the last visible change.
 *
 * FLASH ends the four seconds of backlight that ESC[L* asks for.
 *
 * MARQUEE moves long rows by one cell every scroll_step_ms, while there is such
 * a row and the display is on.
 *
 * REFRESH sends everything to the controller again every refresh_ms, to undo
 * damage from noise, which the driver cannot see.
 *
 * REPAINT tries again after a failure, at growing intervals. It also finishes a
 * refresh on a controller whose supply needs time to rise.
 *
 * The timers are frozen together with user space, so nothing calls in here
 * between suspend and resume.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/sched/signal.h>

#include "display.h"

/* A brief glitch is retried within the same write. */
#define QUICK_TRIES		3
#define QUICK_RETRY_US		5000
#define FIRST_RETRY_MS		50
/* The manual promises a try every two seconds, and timers may run an eighth late. */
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

/* Clear the greeting if the device has been opened for writing. Returns true if it did. */
bool demlcd_drop_greeting(struct demlcd *lcd)
{
	if (!lcd->greeting_shown || !READ_ONCE(lcd->had_writer))
		return false;

	lcd->greeting_shown = false;
	demlcd_screen_erase(&lcd->screen, DEMLCD_ERASE_ALL);

	return true;
}

static void demlcd_serve_requests(struct demlcd *lcd)
{
	unsigned int requests = lcd->screen.requests;

	lcd->screen.requests = 0;

	if (requests & DEMLCD_REQUEST_INIT)
		demlcd_panel_restart(&lcd->panel);
	if (requests & DEMLCD_REQUEST_BACKLIGHT)
		lcd->panel.backlight.stale = true;
	if (requests & DEMLCD_REQUEST_FLASH) {
		lcd->flashing = true;
		demlcd_wake(lcd);
		demlcd_timer_rewind(lcd, DEMLCD_TIMER_FLASH);
	}
	if (requests & DEMLCD_REQUEST_ENCODING_HINT && !lcd->encoding_hinted) {
		lcd->encoding_hinted = true;
		dev_info(lcd->dev,
			 "bytes that are not UTF-8 are shown as ROM codes; for Windows text, set encoding=latin1\n");
	}
}

static void demlcd_keep_timers(struct demlcd *lcd)
{
	bool moving = lcd->view.scrolling && lcd->frame.control & DEMLCD_CONTROL_DISPLAY;
	bool lost = lcd->controller.failing;

	demlcd_timer_keep(lcd, DEMLCD_TIMER_BLANK,
			  lcd->blanked ? 0 : lcd->blank_after_s * MSEC_PER_SEC);
	demlcd_timer_keep(lcd, DEMLCD_TIMER_FLASH, lcd->flashing ? FLASH_MS : 0);
	demlcd_timer_keep(lcd, DEMLCD_TIMER_MARQUEE, moving && !lost ? lcd->scroll_step_ms : 0);
	demlcd_timer_keep(lcd, DEMLCD_TIMER_REFRESH, lost ? 0 : lcd->refresh_ms);
	demlcd_timer_keep(lcd, DEMLCD_TIMER_REPAINT, lcd->retry_ms);
}

/* The first half of demlcd_update(). A failure is neither logged nor retried later. */
int demlcd_paint_glass(struct demlcd *lcd)
{
	unsigned int tries = lcd->controller.failing ? 1 : QUICK_TRIES;
	int ret;

	lockdep_assert_held(&lcd->lock);

	demlcd_drop_greeting(lcd);
	demlcd_serve_requests(lcd);
	if (demlcd_view_update(&lcd->view, &lcd->screen))
		demlcd_wake(lcd);

	demlcd_map(&lcd->mapper, &lcd->view, &lcd->frame);
	lcd->frame.function = demlcd_panel_function(&lcd->panel, &lcd->view.modes);
	if (lcd->blanked)
		lcd->frame.control = DEMLCD_CONTROL;

	for (;;) {
		ret = demlcd_panel_show(&lcd->panel, &lcd->frame);

		/* On a bus that times out, each try can take a second. */
		if (!ret || !--tries || fatal_signal_pending(current))
			return ret;

		fsleep(QUICK_RETRY_US);
	}
}

/*
 * Record a result, and return true if it is to be logged: a failure when it
 * begins, or at a later retry if the log was busy then, and the end of one.
 */
static bool demlcd_is_news(struct demlcd *lcd, struct demlcd_health *health, int error)
{
	health->failing = error;
	if (health->failing == health->logged)
		return false;
	if (health->failing && !__ratelimit(&lcd->log_limit))
		return false;

	health->logged = health->failing;

	return true;
}

static void demlcd_update_contrast_and_backlight(struct demlcd *lcd)
{
	bool lit = !lcd->blanked && (lcd->view.modes.backlight || lcd->flashing);
	struct demlcd_panel *panel = &lcd->panel;
	int ret;

	ret = demlcd_contrast_update_pwm(&panel->contrast, &panel->chip);
	if (demlcd_is_news(lcd, &lcd->pwm, ret) && ret)
		dev_err(lcd->dev, "cannot set the contrast (%pe), retrying\n", ERR_PTR(ret));

	ret = demlcd_backlight_set(&panel->backlight, lit);
	if (demlcd_is_news(lcd, &lcd->light, ret) && ret)
		dev_err(lcd->dev, "cannot switch the backlight (%pe), retrying\n", ERR_PTR(ret));
}

/**
 * demlcd_update() - bring the hardware up to date with the screen and the settings
 * @lcd: the display, locked and not gone
 *
 * Whatever fails is logged, and retried by a timer until it works.
 *
 * Return: 0 if the glass is right, even if the PWM or the backlight has failed.
 */
int demlcd_update(struct demlcd *lcd)
{
	int ret = demlcd_paint_glass(lcd);

	/* A new outage starts with short waits, even if the backlight has failed for long. */
	if (ret && !lcd->controller.failing) {
		lcd->retry_ms = 0;
		demlcd_timer_rewind(lcd, DEMLCD_TIMER_REPAINT);
	}

	if (demlcd_is_news(lcd, &lcd->controller, ret)) {
		if (ret)
			dev_err(lcd->dev, "display lost (%pe), retrying: %s\n", ERR_PTR(ret),
				lcd->panel.failure);
		else
			dev_info(lcd->dev, "display is back\n");
	}

	if (ret)
		demlcd_panel_restart(&lcd->panel);
	else
		demlcd_update_contrast_and_backlight(lcd);

	if (lcd->controller.failing || lcd->pwm.failing || lcd->light.failing)
		lcd->retry_ms = clamp_t(unsigned int, 2 * lcd->retry_ms, FIRST_RETRY_MS,
					LONGEST_RETRY_MS);
	else
		lcd->retry_ms = 0;

	demlcd_keep_timers(lcd);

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
	unsigned int settle_ms = lcd->panel.chip.controller->settle_ms;

	/*
	 * The supply needs time to rise only if the chip had lost power, which is
	 * rare. So wait on a timer, and let programs write meanwhile.
	 */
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

static void demlcd_update_work(struct work_struct *work)
{
	struct demlcd *lcd = container_of(work, struct demlcd, update_work);

	guard(mutex)(&lcd->lock);

	if (!lcd->gone)
		demlcd_update(lcd);
}

/* Ask for an update without waiting for it, or for the lock. */
void demlcd_update_soon(struct demlcd *lcd)
{
	queue_work(system_freezable_wq, &lcd->update_work);
}

void demlcd_update_init(struct demlcd *lcd)
{
	static void (*const expired[DEMLCD_TIMERS])(struct demlcd *lcd) = {
		[DEMLCD_TIMER_BLANK] = demlcd_blank,
		[DEMLCD_TIMER_FLASH] = demlcd_end_flash,
		[DEMLCD_TIMER_MARQUEE] = demlcd_step_marquee,
		[DEMLCD_TIMER_REFRESH] = demlcd_refresh,
		[DEMLCD_TIMER_REPAINT] = demlcd_repaint,
	};
	unsigned int id;

	INIT_WORK(&lcd->update_work, demlcd_update_work);

	for (id = 0; id < DEMLCD_TIMERS; id++) {
		INIT_DELAYED_WORK(&lcd->timers[id].work, demlcd_timer_work);
		lcd->timers[id].lcd = lcd;
		lcd->timers[id].expired = expired[id];
	}
}

/* Call once the display is gone, so that no timer starts again. */
void demlcd_update_cancel(struct demlcd *lcd)
{
	unsigned int id;

	cancel_work_sync(&lcd->update_work);

	for (id = 0; id < DEMLCD_TIMERS; id++)
		cancel_delayed_work_sync(&lcd->timers[id].work);
}
