#!/bin/bash
# run.sh BUILD SECONDS: runs each fuzzer for that long, seeded with the inputs that the tests make.
set -euo pipefail
work=$(cd "$1" && pwd)/fuzz seconds=$2
sanitizers='-fsanitize=address,undefined -fno-sanitize-recover=all'

./configure --builddir="$work" CC=clang CFLAGS="-O1 -g $sanitizers -fsanitize=fuzzer-no-link"
"${MAKE:-make}" -s BUILD="$work" fuzzers
mkdir -p "$work/seeds"
SEEDS=$work/seeds "${MAKE:-make}" -s BUILD="$1" check TESTS="$(echo test/format-*.bats)" >/dev/null

# fuzz NAME PATTERN: its seeds start with the pattern.
fuzz() {
    local seed start
    mkdir -p "$work/corpus/$1"
    for seed in "$work"/seeds/*; do
        LC_ALL=C read -r -n 8 start <"$seed" || true
        # shellcheck disable=SC2053 # it is a pattern
        if [[ $start == $2* ]]; then cp "$seed" "$work/corpus/$1"; fi
    done
    if ! "$work/test/fuzz/$1" -seed=1 -max_total_time="$seconds" -max_len=20000 -timeout=20 \
        -malloc_limit_mb=128 -artifact_prefix="$work/$1-" "$work/corpus/$1" 2>"$work/$1.log"; then
        tail -n 40 "$work/$1.log"
        return 1
    fi
    echo "$1: $(tail -n 1 "$work/$1.log")"
}

status=0
{ fuzz fits SIMPLE && fuzz inflate $'\x1f' && fuzz rice ''; } &
fuzz pnm 'P[1-7]' && fuzz pfm 'P[FfHh]' && fuzz raw '[Mm][Aa]' && fuzz fpf FPF || status=1
wait $! && exit $status
