/* SPDX-License-Identifier: GPL-2.0 */
/* What the core offers a bus driver, and what it asks of one. */
#ifndef DEMLCD_BUS_H
#define DEMLCD_BUS_H

#include <linux/ktime.h>
#include <linux/pm.h>
#include <linux/types.h>

#include "../instructions.h"

struct demlcd_bus;
struct demlcd_controller;
struct demlcd_rom;
struct device;

/**
 * struct demlcd_timing - how long the slowest legal chip stays busy
 * @byte_ns: after most instructions and after a data byte
 * @clear_ns: after Clear Display and Return Home
 */
struct demlcd_timing {
	u32 byte_ns;
	u32 clear_ns;
};

/**
 * struct demlcd_variant - all that sets one module apart from the others
 * @model: its name, for people
 * @columns: characters in a row
 * @rows: rows of characters
 * @controller: the chip's instruction set
 * @rom: the chip's character set
 * @timing: the chip's speed
 * @vdd_mv: typical supply voltage
 * @vop_mv: typical voltage across the glass
 */
struct demlcd_variant {
	const char *model;
	u8 columns;
	u8 rows;
	const struct demlcd_controller *controller;
	const struct demlcd_rom *rom;
	struct demlcd_timing timing;
	u16 vdd_mv;
	u16 vop_mv;
};

enum demlcd_model {
	DEMLCD_16207,
	DEMLCD_16226,
	DEMLCD_16227,
	DEMLCD_24253,
	DEMLCD_40271,
	DEMLCD_MODELS
};

extern const struct demlcd_variant demlcd_variants[DEMLCD_MODELS];

/**
 * struct demlcd_bus_ops - how bytes reach the controller
 * @synchronize: get the chip's attention, whatever state it is in, and give it
 *	the Function Set instruction @function
 * @write: send words (see instructions.h), each once the chip is ready for it
 * @release: optional; stop feeding a chip that is about to lose its supply
 *
 * The core serialises all calls. They may sleep.
 */
struct demlcd_bus_ops {
	int (*synchronize)(struct demlcd_bus *bus, u8 function);
	int (*write)(struct demlcd_bus *bus, const u16 *words, unsigned int count);
	int (*release)(struct demlcd_bus *bus);
};

/**
 * struct demlcd_bus - one controller's connection
 * @dev: the bus driver's device
 * @variant: the module at the other end
 * @ops: the bus driver's operations
 * @timing: the variant's, or longer if the device tree says so
 * @ready: when the chip can take the next byte
 * @tick_ns: the resolution of ktime_get()
 * @wake_up_ns: the shortest time that waking from a sleep has lately taken
 * @failure_hint: what to tell the user if the chip cannot be reached
 * @move_cost: how many data bytes cost as much as moving the address
 * @four_bits: bytes travel as two nibbles
 */
struct demlcd_bus {
	struct device *dev;
	const struct demlcd_variant *variant;
	const struct demlcd_bus_ops *ops;
	struct demlcd_timing timing;
	ktime_t ready;
	u32 tick_ns;
	u32 wake_up_ns;
	const char *failure_hint;
	u8 move_cost;
	bool four_bits;
};

static inline u32 demlcd_busy_ns(const struct demlcd_bus *bus, u16 word)
{
	return word & DEMLCD_WORD_SLOW ? bus->timing.clear_ns : bus->timing.byte_ns;
}

int demlcd_bus_init(struct demlcd_bus *bus, struct device *dev,
		    const struct demlcd_bus_ops *ops);
void demlcd_wait_until(struct demlcd_bus *bus, ktime_t deadline);
int demlcd_probe(struct demlcd_bus *bus);

extern const struct dev_pm_ops demlcd_pm_ops;

#endif
