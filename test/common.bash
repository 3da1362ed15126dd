# shellcheck shell=bash
# What every test file loads. "make check" sets BUILD, EMULATOR, PROGRAM_PREFIX and SKIPPED.
bats_require_minimum_version 1.5.0
load inputs
ROOT=$(cd "$BATS_TEST_DIRNAME/.." && pwd)
: "${BUILD:=$ROOT/build}" "${EMULATOR=}" "${PROGRAM_PREFIX=}"

# Under an emulator, the tests run wrappers in place of the programs.
PROGRAMS=${EMULATOR:+$BATS_FILE_TMPDIR}
: "${PROGRAMS:=$BUILD}"

setup_file() {
    local program wrapper native
    [ -n "$EMULATOR" ] || return 0
    for program in "$BUILD"/bin/* "$BUILD"/test/*/*; do
        wrapper=$PROGRAMS${program#"$BUILD"}
        [ -d "${wrapper%/*}" ] || mkdir -p "${wrapper%/*}"
        native=${REFERENCE_BIN:+$REFERENCE_BIN/..${program#"$BUILD"}}
        {
            echo '#!/bin/sh'
            # A native build's helpers are quicker, and write the same, but for the host's byte order.
            if [[ $native == */helpers/* ]]; then
                echo "case \$1 in [fiu]16 | [fiu]32 | [fiu]64) ;; *) exec '$native' \"\$@\" ;; esac"
            fi
            echo "exec $EMULATOR '$program' \"\$@\""
        } >"$wrapper"
    done
    chmod -R +x "$PROGRAMS"
}

setup() {
    set -o pipefail
    # Bats records a stack trace before every command, which takes a third of the time.
    # The test's own lines will do.
    if defined bats_debug_trap; then
        trap '[[ ${FUNCNAME[0]-} != "$BATS_TEST_NAME" ]] || bats_debug_trap "${BASH_SOURCE[0]}"' DEBUG
    fi
    # The helpers are not under test, and those of a plain build are quicker.
    local helpers=$PROGRAMS/test/helpers
    [[ -n $EMULATOR || -z ${REFERENCE_BIN:-} ]] || helpers=$REFERENCE_BIN/../test/helpers
    SYSTEM_PATH=$PATH
    PATH=$PROGRAMS/bin:$helpers:$PATH
    export LC_ALL=C TERM=xterm ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99
    unset NO_COLOR COLORTERM COLUMNS LINES PFMUTILS_MEMORY MAKEFLAGS MAKELEVEL MFLAGS
    mkdir "$BATS_TEST_TMPDIR/work"
    cd "$BATS_TEST_TMPDIR/work" || return
    exec </dev/null
}

# "make check" ends by saying what was skipped. The fuzzers start from the small files that are left.
teardown() {
    local sum size file
    if [ -n "${BATS_TEST_SKIPPED:-}" ]; then echo "$BATS_TEST_SKIPPED" >>"${SKIPPED:-/dev/null}"; fi
    [ -n "${SEEDS:-}" ] || return 0
    find . -maxdepth 1 -type f -size -20001c -exec cksum {} + | while read -r sum size file; do
        [ -e "$SEEDS/$sum-$size" ] || [ ! -f "$file" ] || cp "$file" "$SEEDS/$sum-$size"
    done
}

tools() {
    local source
    for source in "$ROOT"/src/*.c; do basename "$source" .c; done
}

# Every tool but pfmdiff, which takes two inputs, and pfmsplit, which writes files.
filters() {
    tools | grep -Ev 'pfmdiff|pfmsplit'
}

# copy_of PREFIX: the files that the functions with that prefix write. They are made once in a run.
copy_of() {
    local kept=$BATS_SUITE_TMPDIR/$1 made=$BATS_TEST_TMPDIR/$1
    if [ ! -d "$kept" ]; then
        mkdir "$made"
        (cd "$made" && bash -e -o pipefail -c '. "$0" && call_all "$1"' "$ROOT/test/inputs.bash" "$1")
        # A test that runs beside this one may get there first.
        mv "$made" "$BATS_SUITE_TMPDIR" 2>/dev/null || true
    fi
    cp -R "$kept"/. .
}

samples() {
    copy_of samples_
}

sample_for() {
    if defined "sample_for_$1"; then "sample_for_$1" && return; fi
    case $1 in
    pam* | pnm*) echo sample.ppm ;;
    pfm* | any*) echo sample.pfm ;;
    *) echo "sample.${1%to*}" ;;
    esac
}

arguments_for() {
    if defined "arguments_for_$1"; then "arguments_for_$1"; fi
}

# use TOOL ARG...: runs it, with the arguments that it cannot do without.
use() {
    local needed
    read -ra needed <<<"$(arguments_for "$1")"
    "$1" "${needed[@]}" "${@:2}"
}

# sweep TOOL INPUT ARG...: each of its calls fails in turn.
sweep() {
    "$ROOT/test/faults/sweep.sh" "$PROGRAMS/test/faulty/$1" "${@:2}"
}

# Sanitizers and emulators need more address space for themselves, so they get only the time limit.
capped() (
    if (ulimit -v 65536 && pfminfo -version) >/dev/null 2>&1; then ulimit -v 65536; fi
    timeout 200 "$@"
)

fail() {
    printf '%s\n' "$@" >&2
    return 1
}

# is LINE...: standard input is these lines.
is() {
    local got wanted
    got=$(cat) wanted=$(printf '%s\n' "$@")
    [ "$got" = "$wanted" ] || fail "wanted: $wanted" "got:    $got"
}

# has PATTERN: a line of standard input matches.
has() {
    local got
    got=$(cat)
    grep -aEq -- "$1" <<<"$got" || fail "wanted: $1" "got:    $got"
}

# near TOLERANCE NUMBER...: standard input is these numbers, after any colon.
near() {
    awk -v tolerance="$1" -v list="${*:2}" '{ sub(/.*: /, ""); got = got " " $0 } END {
        n = split(list, want); bad = split(got, have) != n
        for (i = 1; i <= n; i++)
            if (have[i] !~ /^-?[0-9]/ || (have[i] - want[i]) ^ 2 > tolerance ^ 2) bad = 1
        if (bad) { print "wanted: " list "\ngot:   " got; exit 1 } }' >&2
}

# ends STATUS PATTERN COMMAND...: it exits so, and says one line that matches, or with '' nothing.
ends() {
    local status=0 said
    { said=$("${@:3}" 2>&1 >&4) || status=$?; } 4>&1
    cat >/dev/null
    [ "$status" = "$1" ] || fail "${*:3}: exit $status, not $1" "$said" || return
    if [ -z "$2" ]; then
        [ -z "$said" ] || fail "${*:3}: it said" "$said"
    else
        [[ $said != *$'\n'* ]] || fail "${*:3}: it said more than a line" "$said" || return
        has "$2" <<<"$said"
    fi
}

silent() { ends 0 '' "$@"; }
notes() { ends 0 "$@"; }
refuses() { ends 1 "$@" >/dev/null; }
misused() { ends 2 "$@" >/dev/null; }

# piped FILE COMMAND...: gives the file to the command through a pipe.
piped() {
    "${@:2}" < <(cat "$1")
}

needs() {
    local name
    for name; do
        PATH=$SYSTEM_PATH command -v "$name" >/dev/null || skip "$name is not installed"
    done
}

# netpbm TOOL ARG...: Netpbm's tool, even where we have one of that name.
netpbm() {
    "$(dirname "$(PATH=$SYSTEM_PATH command -v pamflip)")/$1" -quiet "${@:2}"
}

# Sets PYTHON to an interpreter that has these modules.
needs_python() {
    for PYTHON in python3 /usr/bin/python3; do
        if "$PYTHON" -c "import $1" 2>/dev/null; then return; fi
    done
    skip "Python with $1 is not installed"
}

# These print the one image on standard input, without the help of the code under test.

floats() {
    local magic size scale order=be
    read -r magic && read -r size && read -r scale
    [[ $scale != -* ]] || order=le
    echo "$magic $size: $(unpack f32$order "$@")"
}

levels() {
    local key value size='' form=u8
    while read -r key value && [ "$key" != ENDHDR ]; do
        [[ $key == P7 || $key == TUPLTYPE ]] || size="${size:+$size }$value"
        [[ $key != MAXVAL || $value -le 255 ]] || form=u16be
    done
    echo "$size: $(unpack $form)"
}

# The first N bytes or lines, while reading the rest, so that the writer is not killed.
first() {
    head "$@"
    cat >/dev/null
}
