#!/bin/bash
# sweep.sh PROGRAM INPUT [ARG...]: makes each call of each kind fail in turn (see calls.c), with
# the input as a file and as a pipe. Every outcome must be the right output, or a message and exit.
set -u
program=$1 input=$2 args=("${@:3}")
export FAULT FAULT_AT FAULT_MARK=fault.mark FAULT_FILE=fault.input

attempt() {
    rm -f "$FAULT_MARK"
    if [ "$way" = file ]; then
        cp "$input" "$FAULT_FILE"
        "$program" "${args[@]}" "$FAULT_FILE"
    else
        "$program" "${args[@]}" - < <(cat "$input")
    fi >fault.out 2>fault.err
}

die() {
    echo "${program##*/} ${args[*]}, $way, $FAULT at call $FAULT_AT: $1"
    cat fault.err
    exit 1
}

for way in file pipe; do
    FAULT=none FAULT_AT=0
    attempt || die "fails with no fault"
    mv fault.out fault.right
    for FAULT in alloc open read write close shrink stutter; do
        [ "$way $FAULT" != "pipe shrink" ] || continue
        refusals=0
        for ((FAULT_AT = 1; ; FAULT_AT++)); do
            attempt
            status=$?
            if [ $status = 0 ]; then
                cmp -s fault.out fault.right || die "exit 0 with the wrong output"
            elif [ $status -gt 2 ] || [ $FAULT = stutter ]; then
                die "exit $status"
            else
                grep -Eq 'out of memory|cannot (open|read|write|create)|truncated' fault.err ||
                    die "the message does not name the cause"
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
