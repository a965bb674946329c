// SPDX-License-Identifier: GPL-2.0
/*
 * The eight pins of a PCF8574. The chip has no registers: each byte that is
 * written sets the pins, and a byte that is read gives their levels.
 */

#include <linux/property.h>

#include "backpack.h"
#include "i2c-adapter.h"

/* Boards with a PCF8574 come at the first address, those with a PCF8574A at the second. */
#define USUAL_ADDRESS		0x27
#define USUAL_ADDRESS_A		0x3f

static struct i2c_client *client_of(const struct demlcd_port *port)
{
	return to_i2c_client(port->bus->dev);
}

static int port_failed(struct demlcd_port *port, int error)
{
	port->known = false;
	port->bus->failure = demlcd_i2c_explain(error, port->no_acknowledge);

	return error;
}

static void send_queue(struct demlcd_port *port)
{
	int ret;

	/* This call also works on adapters that can do nothing but SMBus. */
	if (port->length == 1)
		ret = i2c_smbus_write_byte(client_of(port), port->queue[0]);
	else
		ret = i2c_master_send(client_of(port), port->queue, port->length);

	if (ret < 0)
		port->error = port_failed(port, ret);
	else if (port->length > 1 && ret != port->length)
		port->error = port_failed(port, -EIO);
	port->length = 0;
}

/* Set the pins, now or later. After an error, bytes are dropped until the next flush. */
void demlcd_port_queue(struct demlcd_port *port, u8 levels)
{
	if (port->error)
		return;

	port->levels = levels;
	port->queue[port->length++] = levels;
	if (port->length == port->capacity)
		send_queue(port);
}

/* Send what is still queued. Returns the first error since the last call. */
int demlcd_port_flush(struct demlcd_port *port)
{
	int ret;

	if (port->length)
		send_queue(port);

	ret = port->error;
	port->error = 0;

	return ret;
}

/* Flush, and return the levels of the pins. A pin that is set high is also an input. */
int demlcd_port_read(struct demlcd_port *port)
{
	int ret = demlcd_port_flush(port);

	if (ret)
		return ret;

	ret = i2c_smbus_read_byte(client_of(port));

	return ret < 0 ? port_failed(port, ret) : ret;
}

static const char *describe_absence(struct i2c_client *client)
{
	const char *other = "0x27 or 0x3f";

	if (client->addr == USUAL_ADDRESS)
		other = "0x3f";
	else if (client->addr == USUAL_ADDRESS_A)
		other = "0x27";

	return devm_kasprintf(&client->dev, GFP_KERNEL,
			      "no acknowledge at 0x%02x: check the backpack's supply, SDA and SCL, or try the address %s",
			      client->addr, other);
}

/* Returns 0, or an error that has been logged. The chip is not touched yet. */
int demlcd_port_init(struct demlcd_port *port, struct demlcd_bus *bus)
{
	struct i2c_client *client = to_i2c_client(bus->dev);
	struct i2c_adapter *adapter = client->adapter;

	if (!i2c_check_functionality(adapter, I2C_FUNC_SMBUS_BYTE))
		return dev_err_probe(bus->dev, -ENODEV,
				     "the adapter cannot read and write single bytes\n");

	port->bus = bus;
	port->capacity = 1;
	if (i2c_check_functionality(adapter, I2C_FUNC_I2C) &&
	    !device_property_read_bool(bus->dev, "display-elektronik,single-bytes"))
		port->capacity = demlcd_i2c_max_write(adapter, DEMLCD_PORT_QUEUE);

	/* A byte that travels alone also needs the address. */
	port->step_ns = demlcd_i2c_byte_ns(adapter) * (port->capacity == 1 ? 2 : 1);

	port->no_acknowledge = describe_absence(client);

	return port->no_acknowledge ? 0 : -ENOMEM;
}
