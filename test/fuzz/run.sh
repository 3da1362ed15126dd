#!/bin/bash
# run.sh BUILD SECONDS [PATTERN [TEST...]]: runs each fuzzer whose name matches for that long, one to
# a core. Fuzzer NAME starts from the files that seeds_NAME writes (see ../inputs.bash), or else
# from all the small files that the tests leave. SEEDS may name a directory that has those already.
set -euo pipefail
build=$(cd "$1" && pwd) seconds=$2 pattern=${3:-} tests=("${@:4}")
export work=$build/fuzz seconds
sanitizers='-fsanitize=address,undefined -fno-sanitize-recover=all'
mapfile -t fuzzers < <(basename -s .c test/fuzz/*.c | grep -vx harness | grep -E -- "$pattern")
[ ${#fuzzers[@]} -gt 0 ] || { echo "no fuzzer matches $pattern" >&2 && exit 1; }

[ -f "$work/config.mk" ] ||
    ./configure --builddir="$work" CC=clang CFLAGS="-O1 -g $sanitizers -fsanitize=fuzzer-no-link"
"${MAKE:-make}" -s BUILD="$work" "${fuzzers[@]/#/$work/test/fuzz/}"

if [ -z "${SEEDS:-}" ]; then
    export SEEDS=$work/seeds
    mkdir -p "$SEEDS"
    [ ${#tests[@]} -gt 0 ] || tests=(test/format-*.bats test/peers*.bats)
    "${MAKE:-make}" -s BUILD="$1" check TESTS="${tests[*]}" >"$work/tests.log" ||
        { grep -v '^ok' "$work/tests.log" && exit 1; }
fi

# left_by_tests PATTERN: copies the tests' files that start so. Zero bytes are passed over.
left_by_tests() {
    local seed start chosen=() LC_ALL=C
    for seed in "$SEEDS"/*; do
        IFS= read -r -N 16 start <"$seed" || true
        # shellcheck disable=SC2053 # it is a pattern
        if [[ $start == $1* ]]; then chosen+=("$seed"); fi
    done
    [ ${#chosen[@]} = 0 ] || cp "${chosen[@]}" .
}

# shellcheck disable=SC2030 # the settings are for this function alone
seed() (
    # Apart from what earlier runs have found, since seeds_NAME may rework every file that it sees.
    rm -rf "$work/sowing"
    mkdir -p "$work/sowing" "$work/corpus/$1"
    cd "$work/sowing"
    export PATH=$build/bin:$build/test/helpers:$PATH TMPDIR=$work LC_ALL=C
    if defined "seeds_$1"; then "seeds_$1"; else left_by_tests ''; fi
    [ -n "$(find . -type f -size +0)" ] || { echo "$1 has no seeds" >&2 && exit 1; }
    cp -R . "$work/corpus/$1"
)

fuzz() {
    if ! "$work/test/fuzz/$1" -seed=1 -max_total_time="$seconds" -max_len=20000 -timeout=20 \
        -malloc_limit_mb=128 -artifact_prefix="$work/$1-" "$work/corpus/$1" 2>"$work/$1.log"; then
        tail -n 40 "$work/$1.log"
        return 1
    fi
    echo "$1: $(tail -n 1 "$work/$1.log")"
}
export -f fuzz

# shellcheck source=test/inputs.bash
. test/inputs.bash
for name in "${fuzzers[@]}"; do seed "$name"; done
# shellcheck disable=SC2016 # the inner shell expands it
printf '%s\n' "${fuzzers[@]}" | xargs -n 1 -P "$(nproc)" bash -c 'fuzz "$0"'
