#!/bin/bash
# distcheck.sh TARBALL TESTS: builds, tests, installs, uses and removes a release, as a packager would.
set -euo pipefail
tarball=$(realpath "$1") make=${MAKE:-make}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'echo "distcheck: failed at line $LINENO" >&2' ERR
stage="$work/staging area"
tar -xzf "$tarball" -C "$work"
cd "$work"/pfmutils-*

./configure --prefix=/usr --program-prefix=pu- CFLAGS='-O2 -g' LDFLAGS=-Wl,-O1
"$make" -s BUILD=build TESTS="$2" check
"$make" -s BUILD=build dist
cmp build/pfmutils-*.tar.gz "$tarball"
"$make" -s BUILD=build install DESTDIR="$stage" >/dev/null

# Nothing can clash with Netpbm, and nothing names a tool without the prefix.
test -z "$(find "$stage" -type f ! -name 'pu-*' ! -name '*pfmutils*')"
test -z "$(grep -rIE '(^|[^-])(pfmtopam|pamtopfm|pfmview)|^\.Xr pfm 5' "$stage" || true)"
test -f "$stage/usr/share/man/man7/pfmutils-recipes.7"
if command -v mandoc >/dev/null; then mandoc -Tlint -Wwarning "$stage"/usr/share/man/man?/*; fi

mkdir "$work/use"
echo P2 2 1 4 1 4 >"$work/use/a.pgm"
echo 'include pfmutils.mk' >"$work/use/Makefile"
PATH=$stage/usr/bin:$PATH MAKEFLAGS='' "$make" -s -C "$work/use" -I "$stage/usr/include" a.csv a.png a.pgm.pfm
test "$(cat "$work/use/a.csv")" = 0.25,1

"$make" -s BUILD=build uninstall DESTDIR="$stage"
test -z "$(find "$stage" ! -type d)"
echo "$1 is ready"
