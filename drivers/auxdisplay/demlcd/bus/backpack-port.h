/* SPDX-License-Identifier: GPL-2.0 */
/* The eight pins of a PCF8574, set by a stream of bytes. */
#ifndef DEMLCD_BACKPACK_PORT_H
#define DEMLCD_BACKPACK_PORT_H

#include <linux/i2c.h>

#include "bus.h"

/* Half a frame of 40x2 at 100 kHz. Other chips on the bus then wait 16 ms at most. */
#define DEMLCD_PORT_QUEUE	176

/**
 * struct demlcd_port - a PCF8574
 * @bus: the bus that it serves
 * @no_acknowledge: what to tell the user if it does not answer
 * @step_ns: the least time between two bytes' changes of the pins, or 0 if unknown
 * @capacity: how many bytes one transfer can take
 * @levels: the last byte that was queued
 * @known: the pins will be at @levels; false at first, and after an error
 * @error: the first error since the last flush
 * @length: how many bytes are queued
 * @queue: those bytes
 */
struct demlcd_port {
	struct demlcd_bus *bus;
	const char *no_acknowledge;
	u32 step_ns;
	unsigned int capacity;
	u8 levels;
	bool known;
	int error;
	unsigned int length;
	u8 queue[DEMLCD_PORT_QUEUE];
};

int demlcd_port_init(struct demlcd_port *port, struct demlcd_bus *bus);
void demlcd_port_queue(struct demlcd_port *port, u8 levels);
int demlcd_port_flush(struct demlcd_port *port);
int demlcd_port_read(struct demlcd_port *port);

#endif
