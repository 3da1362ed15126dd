#!/bin/bash
# sweep.sh PROGRAM INPUT [ARG...]: makes each call of each kind fail in turn (see calls.c), with
# the input as a file and as a pipe. Every outcome must be the right output, or a message and exit.
# There are thousands of attempts in a run of the tests, so each starts as few programs as it can.
set -u
program=$1 input=$2 args=("${@:3}")
causes='out of memory|cannot (open|read|write|create)|truncated'
work=$(mktemp -d "$PWD/fault.XXXXXX")
trap 'rm -rf "$work"' EXIT
export FAULT FAULT_AT FAULT_MARK FAULT_FILE=$work/input

attempt() {
    FAULT_MARK=$work/$way.$FAULT.$FAULT_AT
    if [ "$way" = file ]; then
        "$program" "${args[@]}" "$FAULT_FILE"
    else
        "$program" "${args[@]}" - < <(exec cat "$input")
    fi >"$work/out" 2>"$work/errors"
    status=$?
    if [ "$FAULT" = shrink ]; then cp "$input" "$FAULT_FILE"; fi
    read -r -d '' said <"$work/errors"
}

die() {
    printf '%s\n' "${program##*/} ${args[*]} $input, $way, $FAULT at call $FAULT_AT: $1" "$said"
    exit 1
}

cp "$input" "$FAULT_FILE"
for way in file pipe; do
    FAULT=none FAULT_AT=0
    attempt
    [ $status = 0 ] || die "fails with no fault"
    mv "$work/out" "$work/right"
    for FAULT in alloc open read write close thread shrink stutter; do
        [ "$way $FAULT" != "pipe shrink" ] || continue
        refusals=0
        for ((FAULT_AT = 1; ; FAULT_AT++)); do
            attempt
            if [ $status = 0 ]; then
                cmp -s "$work/out" "$work/right" || die "exit 0 with the wrong output"
            elif [ $status -gt 2 ] || [ $FAULT = stutter ] || [ $FAULT = thread ]; then
                die "exit $status"
            else
                [[ $said =~ $causes ]] || die "the message does not name the cause"
                refusals=$((refusals + 1))
            fi
            if [ ! -e "$FAULT_MARK" ] || [ $FAULT = stutter ]; then break; fi
        done
        case $FAULT in
        alloc | read | write | close) [ $refusals -gt 0 ] || die "no fault had any effect" ;;
        stutter) [ -e "$FAULT_MARK" ] || die "the fault was never reached" ;;
        esac
    done
done
