// SPDX-License-Identifier: GPL-2.0
/*
 * The eight pins of a backpack's chip, set by a stream of bytes.
 *
 * A PCF8574 has no registers: each byte that is written sets the pins, and a
 * byte that is read gives their levels. An MCP23008 can be set up to do the same,
 * once the first byte of the transfer has named a register.
 */

#include <linux/property.h>

#include "backpack.h"

/* Boards with a PCF8574 come at the first address, those with a PCF8574A at the second. */
#define USUAL_ADDRESS		0x27
#define USUAL_ADDRESS_A		0x3f

/* Microchip DS21919E */
#define MCP23008_IODIR		0x00	/* 0 makes a pin an output */
#define MCP23008_IPOL		0x01	/* 0 reads a pin as it is */
#define MCP23008_IOCON		0x05
#define MCP23008_IOCON_SEQOP	BIT(5)	/* further bytes go to the same register */
#define MCP23008_GPIO		0x09
#define MCP23008_OLAT		0x0a

static int note_result(struct demlcd_port *port, int ret)
{
	if (ret < 0)
		port->known = false;

	return ret;
}

/* Inlined, it would slow the queueing of every byte. */
static noinline void send_queue(struct demlcd_port *port)
{
	unsigned int address_bytes = port->mcp23008;
	const u8 *start = port->transfer + 1 - address_bytes;

	port->error = demlcd_link_send(&port->link, start, address_bytes + port->length);
	port->length = 0;
	note_result(port, port->error);
}

/* Set the pins, now or later. After an error, bytes are dropped until the next flush. */
void demlcd_port_queue(struct demlcd_port *port, u8 levels)
{
	if (port->error)
		return;

	port->levels = levels;
	port->transfer[++port->length] = levels;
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

/* Flush, and return the levels of the pins. On a PCF8574, one that is set high is an input. */
int demlcd_port_read(struct demlcd_port *port)
{
	int reg = port->mcp23008 ? MCP23008_GPIO : DEMLCD_NO_REGISTER;
	int ret = demlcd_port_flush(port);

	return ret ? ret : note_result(port, demlcd_link_receive(&port->link, reg));
}

/* Give an MCP23008 the settings that it lacks after power-on. */
int demlcd_port_set_up(struct demlcd_port *port)
{
	static const u8 settings[][2] = {
		{ MCP23008_IOCON, MCP23008_IOCON_SEQOP },
		{ MCP23008_IPOL, 0 },
		{ MCP23008_IODIR, 0 },
	};
	unsigned int i;
	int ret = 0;

	for (i = 0; port->mcp23008 && i < ARRAY_SIZE(settings) && !ret; i++)
		ret = demlcd_link_send(&port->link, settings[i], sizeof(settings[i]));

	return note_result(port, ret);
}

/*
 * Returns 0 if the pins are where they were left. An MCP23008 is asked, because
 * after a loss of power it would spread a stream over all its registers.
 */
int demlcd_port_check(struct demlcd_port *port)
{
	int ret;

	if (!port->known)
		return -EIO;
	if (!port->mcp23008)
		return 0;

	ret = demlcd_link_receive(&port->link, MCP23008_IOCON);
	if (ret >= 0 && ret != MCP23008_IOCON_SEQOP) {
		port->link.bus->failure = "the MCP23008 has lost its settings: check its supply";
		ret = -EIO;
	}

	return note_result(port, min(ret, 0));
}

static int refuse_chip(struct demlcd_port *port)
{
	port->link.bus->failure = port->impostor;

	return note_result(port, demlcd_link_check_sda(&port->link) ?: -EPROTO);
}

/* Set the pins and read them back. One that is set low reads low, whatever it is wired to. */
static int echo(struct demlcd_port *port, u8 levels)
{
	int ret;

	demlcd_port_queue(port, levels);
	ret = demlcd_port_read(port);

	return ret >= 0 && ret & ~levels ? refuse_chip(port) : ret;
}

/**
 * demlcd_port_prove() - make sure that the chip is what the device tree says
 * @port: a port with nothing queued, and E low
 * @wiring: its pins
 *
 * The proof is a pin that follows what it is told. That is normally RS, which the
 * module ignores now. With a short or another pin map RS may be held low, and then
 * a data line serves. Each byte for a PCF8574 travels alone, so that a chip with
 * registers takes it for an address, and changes nothing.
 *
 * Return: 0, or an error that &demlcd_bus.failure explains.
 */
int demlcd_port_prove(struct demlcd_port *port, const struct demlcd_wiring *wiring)
{
	u8 levels = port->levels;
	int i, high, low;

	for (i = 0; i <= DEMLCD_NIBBLE_BITS; i++) {
		u8 pin = i ? wiring->data[i - 1] : wiring->rs;

		high = echo(port, levels | pin);
		if (high < 0)
			return high;

		low = echo(port, levels & ~pin);
		if (low < 0 || high & pin)
			return min(low, 0);
	}

	return refuse_chip(port);
}

static int describe_faults(struct demlcd_port *port, struct device *dev)
{
	const char *other = "0x27 or 0x3f";
	u16 address = port->link.client->addr;

	if (port->mcp23008)
		other = "that its jumpers give, 0x20 to 0x27";
	else if (address == USUAL_ADDRESS)
		other = "0x3f";
	else if (address == USUAL_ADDRESS_A)
		other = "0x27";

	port->link.no_acknowledge =
		devm_kasprintf(dev, GFP_KERNEL,
			       "no acknowledge at 0x%02x: check the backpack's supply, SDA and SCL, or try the address %s (but relay boards use the same chip)",
			       address, other);

	if (port->mcp23008)
		port->impostor = "the chip is no MCP23008: for a PCF8574, leave out mcp23008";
	else
		port->impostor =
			devm_kasprintf(dev, GFP_KERNEL,
				       "the chip is no PCF8574: if it is an MCP23008, use mcp23008,addr=0x%02x",
				       address);

	return port->link.no_acknowledge && port->impostor ? 0 : -ENOMEM;
}

/* Returns 0, or an error that has been logged. The chip is not touched yet. */
int demlcd_port_init(struct demlcd_port *port, struct demlcd_bus *bus)
{
	struct demlcd_link *link = &port->link;
	int ret;

	port->mcp23008 = device_property_read_bool(bus->dev, DEMLCD_VENDOR "mcp23008");
	port->transfer[0] = MCP23008_OLAT;

	ret = demlcd_link_init(link, bus,
			       port->mcp23008 ? I2C_FUNC_SMBUS_BYTE_DATA : I2C_FUNC_SMBUS_BYTE);
	if (ret)
		return ret;

	port->capacity = 1;
	if (!device_property_read_bool(bus->dev, DEMLCD_VENDOR "single-bytes"))
		port->capacity = clamp(link->max_write - port->mcp23008, 1, DEMLCD_PORT_QUEUE);

	/* A byte that travels alone also needs the chip's address. */
	port->step_ns = link->byte_ns * (port->capacity == 1 ? 2 : 1);

	return describe_faults(port, bus->dev);
}
