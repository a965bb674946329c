#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The manual's examples and recipes, run as they stand by Debian's own programs.
set -euo pipefail
# shellcheck source=tests/tools/vm/guest.sh
. "$(dirname "$0")/../tools/vm/guest.sh"

pages=("$top/README.md" "$top"/Documentation/*.rst)

# Each block of code becomes a file in $1, named "page:line.language". The default language is sh.
extract_blocks() {
	mkdir -p "$1"
	awk -v folder="$1" '
		function begin(language) {
			file = FILENAME
			sub(/.*\//, "", file)
			file = sprintf("%s/%s:%03d.%s", folder, file, FNR, language)
			outside = /^```/ ? 0 : indent
			margin = 0
		}
		{ indent = match($0, /[^ ]/) }
		FNR == 1 || /^```$/ || (indent && indent <= outside) { file = "" }
		file && indent { print substr($0, margin ? margin : margin = indent) >file; next }
		/^```./ { begin(substr($0, 4)) }
		/^ *\.\. code:: / { begin($3) }
		/::$/ && !/^ *\.\./ { begin("sh") }' "${pages[@]}"
}

prepare_guest stock
add_debian lcdproc bsdutils dash i2c-tools procps python3-gpiozero
system=$root/debian
mkdir -p "$system"/usr/{lib/modules,share/demlcd}
cp -r "$top/tools/examples" "$system/usr/share/demlcd"
tic -x -o "$system/usr/share/terminfo" "$top/tools/demlcd.terminfo"
ln -sf mawk "$system/usr/bin/awk"
printf '#!/bin/sh\nexec "$@"\n' | install /dev/stdin "$system/usr/bin/sudo"
install /dev/stdin "$root/bin/in-debian" <<'EOF'
#!/bin/sh
exec chroot /debian /usr/bin/env --default-signal PATH=/usr/bin:/usr/sbin "$@"
EOF

extract_blocks "$system/manual"
cat "${pages[@]}" >"$root/pages"
cp "$top"/Documentation/{settings.rst,ABI/testing/sysfs-class-misc-demlcd} "$root"

# Address 0x27 stays free for the example that adds a display by hand.
script_tests 0 1 examples.sh dem16226-i2c,addr=0x3f dem16227
