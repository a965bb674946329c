#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Build the manual in build/html. A warning is an error.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=tools/packaging/common.sh
. tools/packaging/common.sh

if ! command -v sphinx-build >/dev/null; then
	command -v apt-get >/dev/null || die "please install Sphinx"
	install_packages python3-sphinx
fi

# The manual includes the driver's own overview, without the marks of a comment.
mkdir -p build
sed -n '/DOC: overview/,/\*\// { /DOC:\|\*\//d; s/^ \* \?//p }' drivers/auxdisplay/demlcd/core.c \
	>build/overview.rst

sphinx-build -q -E -W --keep-going -n -C -D project=demlcd -D version="$(version)" \
	-D highlight_language=none -D html_show_copyright=0 -D smartquotes=0 Documentation build/html
echo "The manual is in build/html/index.html"
