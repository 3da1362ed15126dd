#!/bin/bash
# run.sh BUILD SECONDS: runs each fuzzer for that long, seeded with the inputs that the tests make.
set -euo pipefail
work=$(cd "$1" && pwd)/fuzz
sanitizers='-fsanitize=address,undefined -fno-sanitize-recover=all'

./configure --builddir="$work" CC=clang CFLAGS="-O1 -g $sanitizers -fsanitize=fuzzer-no-link"
"${MAKE:-make}" -s BUILD="$work" fuzzers
mkdir -p "$work/seeds"
SEEDS=$work/seeds "${MAKE:-make}" -s BUILD="$1" check TESTS="$(echo test/format-*.bats)" >/dev/null

# The name of each fuzzer, and how its seeds start.
for target in 'pfm P[FfHh]' 'pnm P[1-7]' 'raw [Mm][Aa]' 'fpf FPF' 'fits SIMPLE' 'rice ' $'inflate \x1f'; do
    name=${target%% *}
    mkdir -p "$work/corpus/$name"
    for seed in "$work"/seeds/*; do
        LC_ALL=C read -r -n 8 start <"$seed" || true
        # shellcheck disable=SC2053 # it is a pattern
        if [[ $start == ${target#* }* ]]; then cp "$seed" "$work/corpus/$name"; fi
    done
    if ! "$work/test/fuzz/$name" -seed=1 -max_total_time="$2" -max_len=20000 -timeout=20 \
        -malloc_limit_mb=128 -artifact_prefix="$work/$name-" "$work/corpus/$name" \
        2>"$work/$name.log"; then
        tail -n 40 "$work/$name.log"
        exit 1
    fi
    echo "$name: $(tail -n 1 "$work/$name.log")"
done
