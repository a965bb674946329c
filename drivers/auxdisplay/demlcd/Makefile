# SPDX-License-Identifier: GPL-2.0

obj-$(CONFIG_DEMLCD)		+= demlcd.o
obj-$(CONFIG_DEMLCD_GPIO)	+= demlcd_gpio.o
obj-$(CONFIG_DEMLCD_I2C)	+= demlcd_i2c.o

# One display, and its interfaces
demlcd-y := core.o chardev.o properties.o sysfs.o update.o variants.o

# From frames to instructions, and power
demlcd-y += panel/painter.o panel/panel.o panel/contrast.o
demlcd-y += panel/hd44780.o panel/rw1062.o panel/st7032.o

# Bytes on the wire
demlcd-y += bus/bus.o
demlcd_gpio-y := bus/gpio.o
demlcd_i2c-y := bus/i2c.o

# From bytes to Unicode cells, and on to ROM codes and glyph slots
demlcd-y += $(patsubst $(src)/%.c,%.o,$(wildcard $(src)/text/*.c $(src)/font/*.c))
