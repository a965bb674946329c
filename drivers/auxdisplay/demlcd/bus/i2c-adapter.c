// SPDX-License-Identifier: GPL-2.0
/* What both I2C drivers need to know about their adapter. */

#include <linux/export.h>
#include <linux/of.h>
#include <linux/property.h>

#include "i2c-adapter.h"

#define CLOCKS_PER_BYTE			9	/* eight bits and the acknowledge */

/* What the i2c-gpio driver uses if its node names no delay */
#define I2C_GPIO_DELAY_US		5
#define I2C_GPIO_OUTPUT_ONLY_DELAY_US	50

/* Counting a slower clock as this one is safe, and keeps the arithmetic small. */
#define LONGEST_CLOCK_US		10000U

/* i2c-gpio waits for its delay twice in every clock. The GPIO calls only add to that. */
static u32 i2c_gpio_clock_ns(struct device *dev)
{
	u32 delay_us = 0;

	device_property_read_u32(dev, "i2c-gpio,delay-us", &delay_us);
	if (!delay_us && device_property_read_bool(dev, "i2c-gpio,scl-output-only"))
		delay_us = I2C_GPIO_OUTPUT_ONLY_DELAY_US;
	else if (!delay_us)
		delay_us = I2C_GPIO_DELAY_US;

	return 2 * min(delay_us, LONGEST_CLOCK_US / 2) * NSEC_PER_USEC;
}

/* The least time that a byte takes on the wire, or 0 if the clock is unknown. */
u32 demlcd_i2c_byte_ns(struct i2c_adapter *adapter)
{
	u32 hz;

	/* Behind a multiplexer, the clock is still the root adapter's. */
	while (i2c_parent_is_i2c_adapter(adapter))
		adapter = i2c_parent_is_i2c_adapter(adapter);

	if (of_device_is_compatible(adapter->dev.of_node, "i2c-gpio"))
		return CLOCKS_PER_BYTE * i2c_gpio_clock_ns(&adapter->dev);

	if (device_property_read_u32(&adapter->dev, "clock-frequency", &hz) || !hz)
		return 0;

	return CLOCKS_PER_BYTE * min_t(u32, NSEC_PER_SEC / hz, LONGEST_CLOCK_US * NSEC_PER_USEC);
}
EXPORT_SYMBOL_GPL(demlcd_i2c_byte_ns);

/* How many of the @wanted bytes the adapter can send in one transfer. */
unsigned int demlcd_i2c_max_write(const struct i2c_adapter *adapter, unsigned int wanted)
{
	const struct i2c_adapter_quirks *quirks = adapter->quirks;

	return quirks ? min_not_zero(wanted, (unsigned int)quirks->max_write_len) : wanted;
}
EXPORT_SYMBOL_GPL(demlcd_i2c_max_write);

/* The cause of an adapter's error, as Documentation/i2c/fault-codes.rst has it. */
const char *demlcd_i2c_explain(int error, const char *no_acknowledge)
{
	switch (error) {
	case -ENXIO:
	case -EREMOTEIO:
		return no_acknowledge;
	case -ETIMEDOUT:
	case -EBUSY:
		return "the I2C bus timed out: SDA or SCL is held low, or has no pull-up";
	case -EAGAIN:
		return "I2C arbitration was lost, to another controller or to noise on SDA";
	default:
		return "the I2C adapter reports an error";
	}
}
EXPORT_SYMBOL_GPL(demlcd_i2c_explain);
