/* SPDX-License-Identifier: GPL-2.0 */
/* A display's files in sysfs. */
#ifndef DEMLCD_SYSFS_H
#define DEMLCD_SYSFS_H

#include <linux/sysfs.h>

extern const struct attribute_group *demlcd_groups[];

#endif
