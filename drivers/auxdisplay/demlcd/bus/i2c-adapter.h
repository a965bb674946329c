/* SPDX-License-Identifier: GPL-2.0 */
/* What both I2C drivers need to know about their adapter. */
#ifndef DEMLCD_I2C_ADAPTER_H
#define DEMLCD_I2C_ADAPTER_H

#include <linux/i2c.h>

#include "bus.h"

u32 demlcd_i2c_byte_ns(struct i2c_adapter *adapter);
unsigned int demlcd_i2c_max_write(const struct i2c_adapter *adapter, unsigned int wanted);
const char *demlcd_i2c_explain(int error, const char *no_acknowledge);

#endif
