/* SPDX-License-Identifier: GPL-2.0 */
#ifndef ASCII_H
#define ASCII_H

struct ascii_strip {
	const char *characters;
	const char *rows[8];
};

extern const struct ascii_strip ascii_font[];

#endif
