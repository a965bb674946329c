// SPDX-License-Identifier: GPL-2.0
/* dtparam DIRECTORY NAME[,PARAMETER[=VALUE]]... writes a plain overlay to standard output. */

#include <err.h>
#include <libfdt.h>
#include <stdio.h>

#include "dtparam.h"

int main(int argc, char **argv)
{
	void *fdt;

	if (argc != 3)
		errx(2, "usage: dtparam DIRECTORY NAME[,PARAMETER[=VALUE]]...");

	fdt = dtparam_apply(argv[1], argv[2]);

	return !fwrite(fdt, fdt_totalsize(fdt), 1, stdout);
}
