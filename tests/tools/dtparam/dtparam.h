/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DTPARAM_H
#define DTPARAM_H

void *dtparam_apply(const char *directory, const char *line);

#endif
