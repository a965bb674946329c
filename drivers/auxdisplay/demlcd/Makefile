# SPDX-License-Identifier: GPL-2.0

obj-$(CONFIG_DEMLCD)		+= demlcd.o
obj-$(CONFIG_DEMLCD_GPIO)	+= demlcd_gpio.o
obj-$(CONFIG_DEMLCD_I2C)	+= demlcd_i2c.o

# The device and its life cycle
demlcd-y := core.o chardev.o contrast.o panel.o properties.o sysfs.o update.o
# From bytes to instructions, free of hardware
demlcd-y += parser.o escapes-ansi.o escapes-charlcd.o decoder.o screen.o view.o
demlcd-y += mapper.o font.o rom.o unicode.o painter.o
# The chips
demlcd-y += bus.o hd44780.o rw1062.o st7032.o variants.o

demlcd_gpio-y := gpio.o
demlcd_i2c-y := i2c.o
