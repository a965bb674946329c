// SPDX-License-Identifier: GPL-2.0
/* Display Elektronik character LCDs on 4 or 8 GPIO data lines. */

#include <linux/gpio/consumer.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "bus.h"

/*
 * The longest figures of the ST7066U and SPLC780D sheets, at any supply. Data
 * is in place when E rises, so the pulse covers its set-up time of 195 ns.
 */
#define ADDRESS_SETUP_NS	60
#define ENABLE_HIGH_NS		460
#define ENABLE_CYCLE_NS		1200
#define HOLD_NS			20

/* "Initializing by instruction", in the ST7066 and SPLC780D sheets */
#define SYNC_FIRST_WAIT_NS	4100000
#define SYNC_SECOND_WAIT_NS	100000

/*
 * HD44780U sheet, tADD: an instruction takes 10 clocks, and the address counter
 * settles 1.5 clocks after the busy flag has cleared.
 */
#define SETTLE_PERCENT		15

/* The flag is stuck if it is still set this long after the slowest chip is done. */
#define BUSY_TIMEOUT_NS		10000000
/* Look at a set flag again after this fraction of the time it has been set. */
#define POLL_BACKOFF		16
/* The first look moves by these fractions: a little sooner each time, later after a miss. */
#define POLL_SOONER		4096
#define POLL_LATER		128

#define MAX_DATA_LINES		8

/**
 * struct demlcd_gpio - a parallel bus
 * @bus: the core's view of it
 * @lines: RS, the data lines from the lowest bit, and E, to set neighbours at once
 * @rs: RS
 * @data: the data lines, within @lines
 * @enable: E
 * @rw: R/W, or NULL if it is tied to ground
 * @width: the number of data lines
 * @reading: the data lines may be inputs
 * @can_read_back: the GPIO controller can read @enable
 * @poll: use the busy flag
 * @pollable: the flag tells when the last word is done
 * @slow: the last word was a slow one
 * @changed: when the last change of a line was complete
 * @next_pulse: when E may rise again
 * @sent: when the last word went out
 * @first_poll_ns: how long after a word this chip's flag is worth a look
 */
struct demlcd_gpio {
	struct demlcd_bus bus;
	struct gpio_desc *lines[1 + MAX_DATA_LINES + 1];
	struct gpio_desc *rs;
	struct gpio_desc **data;
	struct gpio_desc *enable;
	struct gpio_desc *rw;
	unsigned int width;
	bool reading;
	bool can_read_back;
	bool poll;
	bool pollable;
	bool slow;
	ktime_t changed;
	ktime_t next_pulse;
	ktime_t sent;
	u32 first_poll_ns;
};

#define to_demlcd_gpio(b)	container_of(b, struct demlcd_gpio, bus)

/*
 * Keep the lines as they are for @ns. A Raspberry Pi 5 posts its GPIO writes
 * over PCIe, so the time starts only when a read has pushed them out.
 */
static int demlcd_gpio_hold(struct demlcd_gpio *gpio, unsigned int ns)
{
	int ret = gpio->can_read_back ? gpiod_get_value_cansleep(gpio->enable) : 0;

	gpio->changed = ktime_get();
	demlcd_wait_until(&gpio->bus, ktime_add_ns(gpio->changed, ns));

	return min(ret, 0);
}

static int demlcd_gpio_set(struct gpio_desc *line, unsigned long level)
{
	/* An expander can fail, which only the slower array call reports on every kernel. */
	if (gpiod_cansleep(line))
		return gpiod_set_array_value_cansleep(1, &line, NULL, &level);

	gpiod_set_value(line, level);
	return 0;
}

/* Take the lines back from the chip, each at the level that it is needed at next. */
static int demlcd_gpio_stop_reading(struct demlcd_gpio *gpio, u8 bits, bool rs)
{
	unsigned int i;
	int ret;

	ret = demlcd_gpio_set(gpio->rw, 0);
	for (i = 0; !ret && i < gpio->width; i++)
		ret = gpiod_direction_output(gpio->data[i], bits >> i & 1);
	if (ret)
		return ret;

	gpio->reading = false;

	return demlcd_gpio_set(gpio->rs, rs);
}

static int demlcd_gpio_present(struct demlcd_gpio *gpio, u8 bits, bool rs)
{
	unsigned long levels = bits << 1 | rs;
	int ret;

	if (gpio->reading)
		ret = demlcd_gpio_stop_reading(gpio, bits, rs);
	else
		ret = gpiod_set_array_value_cansleep(1 + gpio->width, gpio->lines, NULL, &levels);

	return ret ?: demlcd_gpio_hold(gpio, ADDRESS_SETUP_NS);
}

static int demlcd_gpio_hold_pulse(struct demlcd_gpio *gpio)
{
	int ret = demlcd_gpio_hold(gpio, ENABLE_HIGH_NS);

	gpio->next_pulse = ktime_add_ns(gpio->changed, ENABLE_CYCLE_NS);

	return ret;
}

static int demlcd_gpio_raise_enable(struct demlcd_gpio *gpio)
{
	demlcd_wait_until(&gpio->bus, gpio->next_pulse);

	return demlcd_gpio_set(gpio->enable, 1) ?: demlcd_gpio_hold_pulse(gpio);
}

static int demlcd_gpio_lower_enable(struct demlcd_gpio *gpio)
{
	return demlcd_gpio_set(gpio->enable, 0) ?: demlcd_gpio_hold(gpio, HOLD_NS);
}

static int demlcd_gpio_pulse(struct demlcd_gpio *gpio)
{
	return demlcd_gpio_raise_enable(gpio) ?: demlcd_gpio_lower_enable(gpio);
}

/* The host lets go of the data lines before the chip is told to drive them. */
static int demlcd_gpio_start_reading(struct demlcd_gpio *gpio)
{
	unsigned int i;
	int ret;

	gpio->reading = true;

	ret = demlcd_gpio_set(gpio->rs, 0);
	for (i = 0; !ret && i < gpio->width; i++)
		ret = gpiod_direction_input(gpio->data[i]);

	return ret ?: demlcd_gpio_set(gpio->rw, 1) ?: demlcd_gpio_hold(gpio, ADDRESS_SETUP_NS);
}

/* Returns the flag, and in @age_ns how old the last word was once it was read. */
static int demlcd_gpio_read_busy(struct demlcd_gpio *gpio, s64 *age_ns)
{
	int busy, ret;

	ret = demlcd_gpio_raise_enable(gpio);
	if (ret)
		return ret;

	busy = gpiod_get_value_cansleep(gpio->data[gpio->width - 1]);
	*age_ns = ktime_to_ns(ktime_sub(ktime_get(), gpio->sent));

	ret = demlcd_gpio_lower_enable(gpio);
	if (!ret && gpio->bus.four_bits)
		ret = demlcd_gpio_pulse(gpio);

	return ret ?: busy;
}

/*
 * Sleep through most of the instruction, then watch the flag and work out
 * bus.ready from it. The first look creeps earlier until it comes too soon,
 * which follows the chip's oscillator at little more than one look a byte.
 */
static int demlcd_gpio_poll(struct demlcd_gpio *gpio)
{
	struct demlcd_bus *bus = &gpio->bus;
	ktime_t timeout = ktime_add_ns(bus->ready, BUSY_TIMEOUT_NS);
	ktime_t look = ktime_add_ns(gpio->sent, gpio->first_poll_ns);
	s64 age_ns;
	int ret;

	if (ktime_after(ktime_get(), timeout))
		return 0;

	ret = demlcd_gpio_start_reading(gpio);
	if (ret)
		return ret;

	if (ktime_before(ktime_get(), look))
		gpio->first_poll_ns -= gpio->first_poll_ns / POLL_SOONER;

	for (;;) {
		gpio->next_pulse = max(gpio->next_pulse, look);
		ret = demlcd_gpio_read_busy(gpio, &age_ns);
		if (ret <= 0)
			break;

		if (ktime_after(look, timeout)) {
			dev_warn(bus->dev, "busy flag is stuck, using timed writes from now on\n");
			gpio->poll = false;
			return -ETIMEDOUT;
		}

		if (!gpio->slow && gpio->first_poll_ns < bus->timing.byte_ns)
			gpio->first_poll_ns += gpio->first_poll_ns / POLL_LATER;
		look = ktime_add_ns(gpio->sent, age_ns + div_s64(age_ns, POLL_BACKOFF));
	}
	if (ret)
		return ret;

	bus->ready = ktime_add_ns(gpio->sent, age_ns + min_t(u32, age_ns, bus->timing.byte_ns) *
						       SETTLE_PERCENT / 100);

	return 0;
}

/* Clock in what the data lines can carry of a word: all of it, or its high nibble. */
static int demlcd_gpio_begin_word(struct demlcd_gpio *gpio, u16 word)
{
	int ret;

	/* The chip ignores its inputs while E is low, so this need not wait. */
	ret = demlcd_gpio_present(gpio, (u8)word >> (BITS_PER_BYTE - gpio->width),
				  word & DEMLCD_WORD_DATA);
	if (ret)
		return ret;

	gpio->next_pulse = max(gpio->next_pulse, gpio->bus.ready);

	return demlcd_gpio_pulse(gpio);
}

/* Clock in the low nibble. Data counts only when E falls, so it may change as E rises. */
static int demlcd_gpio_end_word(struct demlcd_gpio *gpio, u16 word)
{
	unsigned long levels = (word & GENMASK(gpio->width - 1, 0)) | BIT(gpio->width);

	demlcd_wait_until(&gpio->bus, gpio->next_pulse);

	return gpiod_set_array_value_cansleep(gpio->width + 1, gpio->data, NULL, &levels) ?:
	       demlcd_gpio_hold_pulse(gpio) ?:
	       demlcd_gpio_lower_enable(gpio);
}

static void demlcd_gpio_busy_for(struct demlcd_gpio *gpio, u32 ns)
{
	gpio->sent = gpio->changed;
	gpio->bus.ready = ktime_add_ns(gpio->sent, ns);
}

static int demlcd_gpio_write(struct demlcd_bus *bus, const u16 *words, unsigned int count)
{
	struct demlcd_gpio *gpio = to_demlcd_gpio(bus);
	int ret = 0;

	for (; count && !ret; count--, words++) {
		if (gpio->pollable)
			ret = demlcd_gpio_poll(gpio);
		if (!ret)
			ret = demlcd_gpio_begin_word(gpio, *words);
		if (!ret && bus->four_bits)
			ret = demlcd_gpio_end_word(gpio, *words);

		demlcd_gpio_busy_for(gpio, demlcd_busy_ns(bus, *words));
		gpio->slow = *words & DEMLCD_WORD_SLOW;
		gpio->pollable = gpio->poll;
	}

	return ret;
}

/* Drive every line low, also from wherever a failure has left them. */
static int demlcd_gpio_release(struct demlcd_bus *bus)
{
	struct demlcd_gpio *gpio = to_demlcd_gpio(bus);

	gpio->pollable = false;

	return demlcd_gpio_lower_enable(gpio) ?: demlcd_gpio_present(gpio, 0, false);
}

/*
 * Three times "8 bits" reaches that mode from either mode and from the middle
 * of a byte. In that case the first one completes an unknown instruction.
 */
static int demlcd_gpio_synchronize(struct demlcd_bus *bus, u8 function)
{
	struct demlcd_gpio *gpio = to_demlcd_gpio(bus);
	const u16 final = function, eight_bits = function | DEMLCD_FUNCTION_8_BITS;
	const struct {
		u16 word;
		u32 wait_ns;
	} steps[] = {
		{ eight_bits, max_t(u32, SYNC_FIRST_WAIT_NS, bus->timing.clear_ns) },
		{ eight_bits, max_t(u32, SYNC_SECOND_WAIT_NS, bus->timing.byte_ns) },
		{ eight_bits, bus->timing.byte_ns },
		{ final, bus->timing.byte_ns },
	};
	unsigned int i;
	int ret;

	ret = demlcd_gpio_release(bus);

	/* Noise may have started any instruction just now. */
	demlcd_gpio_busy_for(gpio, bus->timing.clear_ns);

	for (i = 0; !ret && i < ARRAY_SIZE(steps); i++) {
		ret = demlcd_gpio_begin_word(gpio, steps[i].word);
		demlcd_gpio_busy_for(gpio, steps[i].wait_ns);
	}

	/* Only now can four lines carry the instruction's low nibble. */
	if (!ret && bus->four_bits)
		ret = demlcd_gpio_write(bus, &final, 1);

	return ret;
}

static const struct demlcd_bus_ops demlcd_gpio_ops = {
	.synchronize = demlcd_gpio_synchronize,
	.write = demlcd_gpio_write,
	.release = demlcd_gpio_release,
};

static int demlcd_gpio_get(struct device *dev, const char *name, unsigned int index,
			   struct gpio_desc **line)
{
	*line = devm_gpiod_get_index(dev, name, index, GPIOD_OUT_LOW);
	if (!IS_ERR(*line))
		return 0;

	return dev_err_probe(dev, PTR_ERR(*line), "%s-gpios: line %u is %s\n", name, index,
			     PTR_ERR(*line) == -ENOENT ? "missing" :
			     PTR_ERR(*line) == -EBUSY ? "in use" : "not available");
}

static int demlcd_gpio_get_lines(struct demlcd_gpio *gpio, struct device *dev)
{
	int i, ret, width = gpiod_count(dev, "data");

	if (width != 4 && width != 8)
		return dev_err_probe(dev, -EINVAL, "data-gpios must have 4 or 8 lines, not %d\n",
				     max(width, 0));

	gpio->data = &gpio->lines[1];
	gpio->width = width;
	gpio->bus.four_bits = width == 4;

	/* E and R/W first: until both are low, the chip may be driving the data lines. */
	ret = demlcd_gpio_get(dev, "enable", 0, &gpio->enable);
	if (!ret && (gpio->poll || gpiod_count(dev, "rw") > 0))
		ret = demlcd_gpio_get(dev, "rw", 0, &gpio->rw);
	if (!ret)
		ret = demlcd_gpio_get(dev, "rs", 0, &gpio->rs);
	for (i = 0; !ret && i < width; i++)
		ret = demlcd_gpio_get(dev, "data", i, &gpio->data[i]);

	gpio->lines[0] = gpio->rs;
	gpio->lines[1 + width] = gpio->enable;

	return ret;
}

static int demlcd_gpio_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct demlcd_gpio *gpio;
	int ret;

	gpio = devm_kzalloc(dev, sizeof(*gpio), GFP_KERNEL);
	if (!gpio)
		return -ENOMEM;

	ret = demlcd_bus_init(&gpio->bus, dev, &demlcd_gpio_ops);
	if (ret)
		return ret;

	gpio->poll = device_property_read_bool(dev, "display-elektronik,busy-poll");
	gpio->first_poll_ns = gpio->bus.timing.byte_ns / 2;
	gpio->bus.failure_hint = "the GPIO controller reports an error";

	ret = demlcd_gpio_get_lines(gpio, dev);
	if (ret)
		return ret;

	/* Shift registers and latches have no way to read. */
	gpio->can_read_back = gpiod_get_value_cansleep(gpio->enable) >= 0;

	return demlcd_probe(&gpio->bus);
}

static const struct of_device_id demlcd_gpio_of_match[] = {
	{ .compatible = "display-elektronik,dem16226", .data = &demlcd_variants[DEMLCD_16226] },
	{ .compatible = "display-elektronik,dem16227", .data = &demlcd_variants[DEMLCD_16227] },
	{ .compatible = "display-elektronik,dem40271", .data = &demlcd_variants[DEMLCD_40271] },
	{ }
};
MODULE_DEVICE_TABLE(of, demlcd_gpio_of_match);

static struct platform_driver demlcd_gpio_driver = {
	.driver = {
		.name = "demlcd_gpio",
		.of_match_table = demlcd_gpio_of_match,
		.pm = pm_sleep_ptr(&demlcd_pm_ops),
	},
	.probe = demlcd_gpio_probe,
};
module_platform_driver(demlcd_gpio_driver);

MODULE_DESCRIPTION("Display Elektronik character LCDs on GPIO");
MODULE_LICENSE("GPL");
