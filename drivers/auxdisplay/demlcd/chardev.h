/* SPDX-License-Identifier: GPL-2.0 */
/* /dev/lcd */
#ifndef DEMLCD_CHARDEV_H
#define DEMLCD_CHARDEV_H

struct demlcd;

int demlcd_chardev_register(struct demlcd *lcd);

#endif
