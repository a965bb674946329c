/* SPDX-License-Identifier: GPL-2.0 */
/* Pacing a parallel bus by the controller's busy flag. */
#ifndef DEMLCD_GPIO_BUSY_H
#define DEMLCD_GPIO_BUSY_H

#include "gpio-pins.h"

/**
 * struct demlcd_busy - what is known about a chip's busy flag
 * @enabled: the flag is to be used
 * @pending: a word has been sent, and the flag will tell when it is done
 * @slow: that word is a slow one
 * @sent: when it was sent
 * @trust: for how many more words a clear flag is believed
 * @first_look_ns: how long this chip seems to take for an ordinary word
 */
struct demlcd_busy {
	bool enabled;
	bool pending;
	bool slow;
	ktime_t sent;
	unsigned int trust;
	u32 first_look_ns;
};

void demlcd_busy_note_word(struct demlcd_busy *busy, u16 word, ktime_t sent);
int demlcd_busy_poll(struct demlcd_busy *busy, struct demlcd_pins *pins);

#endif
