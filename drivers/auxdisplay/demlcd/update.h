/* SPDX-License-Identifier: GPL-2.0 */
/* Keeping the glass up to date. */
#ifndef DEMLCD_UPDATE_H
#define DEMLCD_UPDATE_H

#include "display.h"

/* These are called without the display's lock. */
void demlcd_update_init(struct demlcd *lcd);
void demlcd_update_cancel(struct demlcd *lcd);
void demlcd_update_soon(struct demlcd *lcd);

/* These need the lock, and a display that is not gone. */
void demlcd_timer_rewind(struct demlcd *lcd, enum demlcd_timer_id id);
void demlcd_wake(struct demlcd *lcd);
bool demlcd_drop_greeting(struct demlcd *lcd);
int demlcd_paint_glass(struct demlcd *lcd);
int demlcd_update(struct demlcd *lcd);

#endif
