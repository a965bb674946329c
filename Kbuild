# SPDX-License-Identifier: GPL-2.0
# Outside a kernel tree there is no Kconfig, so build what the kernel can support.

export CONFIG_DEMLCD := m
export CONFIG_DEMLCD_BACKPACK := $(if $(CONFIG_I2C),m)
export CONFIG_DEMLCD_GPIO := $(if $(CONFIG_GPIOLIB),m)
export CONFIG_DEMLCD_I2C := $(if $(CONFIG_I2C),m)

obj-m += drivers/auxdisplay/demlcd/
