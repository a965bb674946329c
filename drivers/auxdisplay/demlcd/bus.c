// SPDX-License-Identifier: GPL-2.0
/* Timing, as both bus drivers need it. */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/hrtimer.h>
#include <linux/math64.h>
#include <linux/property.h>
#include <linux/sched.h>

#include "demlcd.h"

#define EXECUTION_TIME		"display-elektronik,execution-time-us"
#define EXECUTION_TIME_MAX_US	1000

/* No CPU goes to sleep and wakes up again in less. */
#define SPIN_LIMIT_NS		NSEC_PER_USEC

/**
 * demlcd_bus_init() - find out which module is on a bus, and how fast it is
 * @bus: the bus to fill in
 * @dev: the bus driver's device, whose match data is a &struct demlcd_variant
 * @ops: the bus driver's operations
 *
 * Return: 0, or an error that has been logged.
 */
int demlcd_bus_init(struct demlcd_bus *bus, struct device *dev,
		    const struct demlcd_bus_ops *ops)
{
	struct demlcd_timing *timing = &bus->timing;
	u32 sheet_us, us;

	bus->variant = device_get_match_data(dev);
	if (!bus->variant)
		return dev_err_probe(dev, -ENODEV, "needs a device tree node\n");

	bus->dev = dev;
	bus->ops = ops;
	bus->move_cost = 1;
	*timing = bus->variant->timing;

	if (!device_property_present(dev, EXECUTION_TIME))
		return 0;

	sheet_us = DIV_ROUND_UP(timing->byte_ns, NSEC_PER_USEC);
	if (device_property_read_u32(dev, EXECUTION_TIME, &us) ||
	    us < sheet_us || us > EXECUTION_TIME_MAX_US)
		return dev_err_probe(dev, -EINVAL, EXECUTION_TIME " must be %u to %u\n",
				     sheet_us, EXECUTION_TIME_MAX_US);

	/* One oscillator paces every instruction, so all slow down alike. */
	timing->clear_ns = div_u64((u64)timing->clear_ns * us * NSEC_PER_USEC, timing->byte_ns);
	timing->byte_ns = us * NSEC_PER_USEC;

	return 0;
}
EXPORT_SYMBOL_GPL(demlcd_bus_init);

/**
 * demlcd_wait_until() - sleep until a deadline, which no signal cuts short
 * @deadline: in the time of ktime_get()
 *
 * The usleep_range() family starts counting when it is called and adds slack.
 * Both would be paid for again with every byte.
 */
void demlcd_wait_until(ktime_t deadline)
{
	ktime_t alarm = ktime_sub_ns(deadline, SPIN_LIMIT_NS);

	while (ktime_before(ktime_get(), alarm)) {
		set_current_state(TASK_UNINTERRUPTIBLE);
		schedule_hrtimeout(&alarm, HRTIMER_MODE_ABS);
	}

	while (ktime_before(ktime_get(), deadline))
		cpu_relax();
}
EXPORT_SYMBOL_GPL(demlcd_wait_until);
