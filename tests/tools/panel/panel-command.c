// SPDX-License-Identifier: GPL-2.0
/*
 * panel plug LINE [N]	wire panel N, or 0, as the overlay LINE expects
 * panel text [N]	print its glass as text
 * panel draw		draw panel 0; heeds COLUMNS and NO_COLOR
 *
 * The last two fail if the emulator has counted a violation.
 */

#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "emulated.h"

static void print_caption(const struct emu_state *state)
{
	printf("backlight %s, ", state->power.backlight ? "on" : "off");
	if (state->vop_mv)
		printf("LCD voltage %.2f V, ", state->vop_mv / 1000.0);
	printf("%u data sheet violations\n", count_violations(state));
}

int main(int argc, char **argv)
{
	const char *command = argc > 1 ? argv[1] : "", *no_colour = getenv("NO_COLOR") ?: "";
	struct emu_state state;

	if (!strcmp(command, "plug") && argc > 2) {
		struct emu_wiring wiring = wiring_for(argv[2]);

		panel_plug(argc > 3 ? atoi(argv[3]) : 0, &wiring);
		return 0;
	}

	state = panel_state(argc > 2 ? atoi(argv[2]) : 0);
	if (!strcmp(command, "text")) {
		puts(glass_text(&state));
	} else if (!strcmp(command, "draw")) {
		draw_glass(&state, atoi(getenv("COLUMNS") ?: "80"), !*no_colour);
		print_caption(&state);
	} else {
		errx(2, "usage: panel plug LINE [N] | text [N] | draw");
	}

	return count_violations(&state) > 0;
}
