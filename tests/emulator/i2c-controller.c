// SPDX-License-Identifier: GPL-2.0
/* An I2C adapter that takes as long as the wire would, and sleeps meanwhile. */

#include <linux/hrtimer.h>
#include <linux/i2c.h>
#include <linux/mod_devicetable.h>

#include "board.h"

/* An adapter that does not state its clock may well have the fastest. */
#define UNSTATED_HZ	I2C_MAX_FAST_MODE_PLUS_FREQ
#define CLOCKS_PER_BYTE	9
#define TIMEOUT_NS	(100 * NSEC_PER_MSEC)

struct emu_i2c {
	struct i2c_adapter adapter;
	u32 byte_ns;
};

/* Each byte is stamped with the time at which its last clock will fall. */
static int send_message(const struct emu_i2c *i2c, const struct i2c_msg *message, u64 *now)
{
	bool read = message->flags & I2C_M_RD;
	struct emu_panel *panel;
	u8 held;

	guard(raw_spinlock_irqsave)(&emu_board.lock);

	held = emu_held_low(i2c->adapter.nr);
	if (held & EMU_SCL) {
		*now += TIMEOUT_NS;
		return -ETIMEDOUT;
	}

	/* To an adapter that ignores arbitration, as the Pi's does, every bit is an acknowledge. */
	if (held & EMU_SDA) {
		*now += (1 + message->len) * i2c->byte_ns;
		memset(message->buf, 0, read ? message->len : 0);
		return 0;
	}

	*now += i2c->byte_ns;
	panel = emu_target_start(i2c->adapter.nr, message->addr, read);
	if (!panel)
		return -ENXIO;

	for (int i = 0; i < message->len; i++) {
		/* An expander looks at its pins before it sends a byte. */
		if (read)
			message->buf[i] = emu_target_read(panel, *now);

		*now += i2c->byte_ns;
		if (!read && !emu_target_write(panel, *now, message->buf[i]))
			return -EREMOTEIO;
	}

	return 0;
}

static int emu_i2c_transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	struct emu_i2c *i2c = container_of(adapter, struct emu_i2c, adapter);
	u64 now = ktime_get_ns();
	int ret = 0;

	for (int i = 0; i < count && !ret; i++)
		ret = send_message(i2c, &messages[i], &now);

	while (ktime_get_ns() < now) {
		ktime_t end = ns_to_ktime(now);

		set_current_state(TASK_UNINTERRUPTIBLE);
		schedule_hrtimeout(&end, HRTIMER_MODE_ABS);
	}

	return ret ?: count;
}

static int emu_smbus_transfer(struct i2c_adapter *adapter, u16 address, unsigned short flags,
			      char direction, u8 command, int size, union i2c_smbus_data *data)
{
	bool read = direction == I2C_SMBUS_READ, has_data = size == I2C_SMBUS_BYTE_DATA;
	u8 bytes[] = { command, has_data && !read ? data->byte : 0 };
	struct i2c_msg messages[] = {
		{ address, 0, 1 + (has_data && !read), bytes },
		{ address, I2C_M_RD, 1, read ? &data->byte : NULL },
	};
	int ret;

	if (!has_data && size != I2C_SMBUS_BYTE)
		return -EOPNOTSUPP;

	ret = emu_i2c_transfer(adapter, messages + (read && !has_data), 1 + (read && has_data));

	return min(ret, 0);
}

static u32 emu_i2c_functionality(struct i2c_adapter *adapter)
{
	return adapter->algo->master_xfer ? I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL :
					    I2C_FUNC_SMBUS_BYTE | I2C_FUNC_SMBUS_BYTE_DATA;
}

static const struct i2c_algorithm emu_i2c_algorithm = {
	.master_xfer = emu_i2c_transfer,
	.functionality = emu_i2c_functionality,
};

static const struct i2c_algorithm emu_smbus_algorithm = {
	.smbus_xfer = emu_smbus_transfer,
	.functionality = emu_i2c_functionality,
};

static int emu_i2c_probe(struct platform_device *pdev)
{
	struct emu_i2c *i2c = devm_kzalloc(&pdev->dev, sizeof(*i2c), GFP_KERNEL);
	u32 hz = UNSTATED_HZ;

	if (!i2c)
		return -ENOMEM;

	device_property_read_u32(&pdev->dev, "clock-frequency", &hz);
	i2c->byte_ns = NSEC_PER_SEC / hz * CLOCKS_PER_BYTE;

	strscpy(i2c->adapter.name, "lcd-emulator");
	i2c->adapter.owner = THIS_MODULE;
	i2c->adapter.algo = device_property_read_bool(&pdev->dev, "smbus-only") ?
			    &emu_smbus_algorithm : &emu_i2c_algorithm;
	i2c->adapter.dev.parent = &pdev->dev;
	i2c->adapter.dev.of_node = pdev->dev.of_node;

	return devm_i2c_add_adapter(&pdev->dev, &i2c->adapter);
}

static const struct of_device_id emu_i2c_of_match[] = {
	{ .compatible = "test,lcd-emulator-i2c" },
	{ }
};

struct platform_driver emu_i2c_driver = {
	.driver = { .name = "lcd-emulator-i2c", .of_match_table = emu_i2c_of_match },
	.probe = emu_i2c_probe,
};
