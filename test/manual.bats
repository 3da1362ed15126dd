#!/usr/bin/env bats
# The README and the manual say what is true.
load common

# The files that examples name.
example_files() {
    copy_of examples_
    # This machine stands in for a cluster: ":" is parallel's name for it.
    echo : >hosts
    # shellcheck disable=SC2317 # examples call it
    sbatch() {
        for task in $(seq 0 "${1##*-}"); do SLURM_ARRAY_TASK_ID=$task sh "$2"; done
    }
    export HOME=$PWD MAKEFLAGS="-I$ROOT/src" PARALLEL=--will-cite
    export -f sbatch
}

# Runs the commands on standard input, which follow "$ " and go on after | or \. Other lines are
# what the command must print, or for cat, what the file holds.
run_examples() {
    awk 'function finish() {
            if (command ~ /^cat [^ ]*$/) printf "cat >%s <<\\END\n%sEND\n", substr(command, 5), text
            else if (text != "") printf "{ %s; } | diff - <(cat <<\\END\n%sEND\n)\n", command, text
            else if (command != "") printf "{ %s; } >/dev/null\n", command
            command = text = ""
        }
        /^\$ / { finish(); command = substr($0, 3); next }
        command ~ /[|\\]$/ { command = command "\n" $0; next }
        { text = text $0 "\n" }
        END { finish() }' >examples.sh
    [ -s examples.sh ] || fail 'there are no examples'
    bash -e -o pipefail examples.sh </dev/null 2>errors || fail "$(cat examples.sh errors)"
    is '' <errors
}

examples_in() {
    sed -n '/^\.Sh EXAMPLES/,/^\.Sh [^E]/p' "$1" | sed -n '/^\.Bd/,/^\.Ed/{/^\./d;s/\\e/\\/g;p;}'
}

@test "each tool's examples work" {
    example_files
    # pfmdiff -map exits 1 where images differ, which a plain pipeline passes over.
    for tool in $(tools); do
        examples_in "$ROOT/man/$tool.1" | sed 's/^\$ \(pfmdiff -map [^|]*\)/$ { \1|| [ $? = 1 ]; } /' | run_examples
    done
}

@test "the recipes in pfmutils(7) work" {
    needs ffmpeg ffprobe pngtopam parallel make
    example_files
    examples_in "$ROOT/man/pfmutils.7" | run_examples
    ffprobe -v error -show_entries stream=width,nb_frames -of csv=p=0 heat.mp4 | is 64,2
    run -1 pfmdiff -tolerance=0.001954 depth.pfm back.pfm
    has '^differ +1$' <<<"$output"
    pfminfo -get=nan back.pfm | is 1
    pfmview -png frame2.fpf | cmp - frame2.png
}

@test "the README's examples work" {
    example_files
    sed -n 's/^    \(\$ \)/\1/p' "$ROOT/README" | run_examples
}

@test "each tool's page names all of its options, and no others are listed" {
    for tool in $(tools); do
        grep '^\.It Fl' "$ROOT/man/$tool.1" | grep -o 'Fl [a-z]*' | cut -c 4- | sort |
            is "$("$tool" -help | sed -n 's/^  -\([a-z]*\).*/\1/p' | sort)"
    done
}

@test "the demo ends with a picture in the terminal and one on disk" {
    mkdir -p build/test
    ln -s "$PROGRAMS/bin" build/bin
    ln -s "$PROGRAMS/test/helpers" build/test/helpers
    "$ROOT/test/demo.sh" build | has '^house.fpf: 320x240'
    head -c 4 build/demo/house.png | tail -c 3 | is PNG
}
