// SPDX-License-Identifier: GPL-2.0
/*
 * Keeping the glass up to date: now, after a fault, and as time passes.
 *
 * A display has five timers. Each runs only while it has something to do, so
 * an idle display causes no wake-ups.
 *
 * BLANK starts the screen saver, blank_after_s after the last visible change.
 *
 * FLASH ends the flash_ms of backlight that ESC[L* asks for.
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

#include "display.h"

/* A brief glitch is retried within the same write. */
#define QUICK_TRIES		3
#define QUICK_RETRY_US		5000
#define FIRST_RETRY_MS		50
/* The manual promises a try every two seconds, and timers may run an eighth late. */
#define LONGEST_RETRY_MS	1600
/* However fast programs write, they cause no more than one try in this time. */
#define WRITE_RETRY_MS		1000
/* A stuck bus can spin until it times out. Resting this much longer keeps that at 4 %. */
#define REST_FACTOR		24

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
		lcd->flashing = lcd->settings.flash_ms;
		demlcd_wake(lcd);
		demlcd_timer_rewind(lcd, DEMLCD_TIMER_FLASH);
		demlcd_timer_keep(lcd, DEMLCD_TIMER_FLASH, lcd->settings.flash_ms);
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
	const struct demlcd_settings *settings = &lcd->settings;
	bool lost = lcd->controller.error;

	demlcd_timer_keep(lcd, DEMLCD_TIMER_BLANK,
			  lcd->blanked ? 0 : settings->blank_after_s * MSEC_PER_SEC);
	demlcd_timer_keep(lcd, DEMLCD_TIMER_MARQUEE,
			  moving && !lost ? settings->scroll_step_ms : 0);
	demlcd_timer_keep(lcd, DEMLCD_TIMER_REFRESH, lost ? 0 : settings->refresh_ms);
	demlcd_timer_keep(lcd, DEMLCD_TIMER_REPAINT, lcd->retry_ms);
}

static void demlcd_compose_frame(struct demlcd *lcd)
{
	lockdep_assert_held(&lcd->lock);

	demlcd_drop_greeting(lcd);
	demlcd_serve_requests(lcd);
	if (demlcd_view_update(&lcd->view, &lcd->screen))
		demlcd_wake(lcd);

	demlcd_map(&lcd->mapper, &lcd->view, &lcd->frame);
	lcd->frame.function = demlcd_panel_function(&lcd->panel, &lcd->view.modes);
	if (lcd->blanked)
		lcd->frame.control = DEMLCD_CONTROL;
}

/* The pause after a try that was too slow for the usual pace, or else 0 */
static unsigned int demlcd_rest_ms(const struct demlcd *lcd)
{
	unsigned int ms = lcd->panel.refusal_ms * REST_FACTOR;

	return ms > LONGEST_RETRY_MS ? ms : 0;
}

static int demlcd_show_frame(struct demlcd *lcd)
{
	unsigned int tries = lcd->controller.error ? 1 : QUICK_TRIES;
	int ret;

	while ((ret = demlcd_panel_show(&lcd->panel, &lcd->frame)) && --tries &&
	       !demlcd_rest_ms(lcd))
		fsleep(QUICK_RETRY_US);

	return ret;
}

/* Unlike in an update, a failure is neither logged nor retried later. */
int demlcd_first_paint(struct demlcd *lcd)
{
	demlcd_compose_frame(lcd);

	return demlcd_show_frame(lcd);
}

static void demlcd_plan_retry(struct demlcd *lcd, bool is_new)
{
	unsigned int rest_ms = demlcd_rest_ms(lcd);

	if (is_new || rest_ms) {
		lcd->next_try = ktime_add_ms(ktime_get(), rest_ms ?: WRITE_RETRY_MS);
		lcd->retry_ms = rest_ms ?: FIRST_RETRY_MS;
		demlcd_timer_rewind(lcd, DEMLCD_TIMER_REPAINT);
	} else {
		lcd->retry_ms = min_t(unsigned int, 2 * lcd->retry_ms, LONGEST_RETRY_MS);
	}
}

/*
 * Record a result, and return true if it is to be logged: a failure when it
 * begins, or at a later retry if the log was busy then, and the end of one.
 */
static bool demlcd_is_news(struct demlcd *lcd, struct demlcd_health *health, int error)
{
	if (error)
		demlcd_plan_retry(lcd, !health->error);

	health->error = error;
	if (health->logged == !!error || (error && !__ratelimit(&lcd->log_limit)))
		return false;

	health->logged = error;

	return true;
}

static void demlcd_update_glass(struct demlcd *lcd)
{
	int ret = demlcd_show_frame(lcd);

	if (ret)
		demlcd_panel_restart(&lcd->panel);

	if (!demlcd_is_news(lcd, &lcd->controller, ret))
		return;

	if (ret)
		dev_err(lcd->dev, "display lost (%pe), retrying: %s\n", ERR_PTR(ret),
			lcd->panel.failure);
	else
		dev_info(lcd->dev, "display is back\n");
}

static void demlcd_update_pwm(struct demlcd *lcd)
{
	int ret = demlcd_contrast_update_pwm(&lcd->panel.contrast, &lcd->panel.chip);

	if (demlcd_is_news(lcd, &lcd->pwm, ret) && ret)
		dev_err(lcd->dev, "cannot set the contrast (%pe), retrying\n", ERR_PTR(ret));
}

static void demlcd_update_light(struct demlcd *lcd)
{
	bool lit = !lcd->blanked && (lcd->view.modes.backlight || lcd->flashing);
	int ret = demlcd_backlight_set(&lcd->panel.backlight, lit);

	if (demlcd_is_news(lcd, &lcd->light, ret) && ret)
		dev_err(lcd->dev, "cannot switch the backlight (%pe), retrying\n", ERR_PTR(ret));
}

static bool demlcd_is_failing(const struct demlcd *lcd)
{
	return lcd->controller.error || lcd->pwm.error || lcd->light.error;
}

/* Update each part that works, and with @retry also those that do not. */
static int demlcd_update_parts(struct demlcd *lcd, bool retry)
{
	demlcd_compose_frame(lcd);

	if (retry || !lcd->controller.error)
		demlcd_update_glass(lcd);
	if (!lcd->controller.error && (retry || !lcd->pwm.error))
		demlcd_update_pwm(lcd);
	if (!lcd->controller.error && (retry || !lcd->light.error))
		demlcd_update_light(lcd);

	if (!demlcd_is_failing(lcd))
		lcd->retry_ms = 0;
	demlcd_keep_timers(lcd);

	return lcd->controller.error;
}

/**
 * demlcd_update() - bring the hardware up to date with the screen and the settings
 * @lcd: the display, locked and not gone
 *
 * Whatever fails is logged, and retried by a timer until it works. Until
 * &demlcd.next_try, this leaves it to that timer.
 *
 * Return: 0 if the glass is right, even if the PWM or the backlight has failed.
 * Otherwise the last try's error.
 */
int demlcd_update(struct demlcd *lcd)
{
	bool retry = demlcd_is_failing(lcd) && !ktime_before(ktime_get(), lcd->next_try);

	if (retry)
		lcd->next_try = ktime_add_ms(ktime_get(), WRITE_RETRY_MS);

	return demlcd_update_parts(lcd, retry);
}

/* An update that tries at once whatever has failed */
void demlcd_retry(struct demlcd *lcd)
{
	demlcd_update_parts(lcd, true);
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
		[DEMLCD_TIMER_REPAINT] = demlcd_retry,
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
