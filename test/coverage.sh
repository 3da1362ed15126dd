#!/bin/bash
# coverage.sh BUILD TESTS: runs the tests under gcov, and fails unless 95% of lib's lines were run.
set -euo pipefail
./configure --builddir="$1" CC=gcc CFLAGS='-O0 --coverage'
find "$1" -name '*.gcda' -delete
"${MAKE:-make}" -s BUILD="$1" TESTS="$2" check >"$1/check.log" || { grep -v '^ok' "$1/check.log" && exit 1; }

# A line of a header counts once, if any file that includes it ran it.
find "$1/obj/lib" -name '*.gcno' -exec gcov --stdout {} + 2>"$1/gcov.log" | awk -F: -v list="$1/missed" '
    $3 == "Source" { file = $4 }
    file ~ /^lib/ && $1 ~ /[0-9#]/ && $2 + 0 { ran[file ":" $2 + 0] += $1 !~ /#/ }
    END {
        printf "" >list
        for (line in ran) { total++; if (ran[line]) run++; else print line >list }
        printf "%.1f%% of the %d lines in lib were run; the others are listed in %s\n",
            100 * run / total, total, list
        exit run < 0.95 * total
    }'
