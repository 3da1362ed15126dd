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

# The literal text of the mdoc on standard input.
displays() {
    sed -n '/^\.Bd/,/^\.Ed/{/^\./d;s/\\e/\\/g;p;}'
}

examples_in() {
    sed -n '/^\.Sh EXAMPLES/,/^\.Sh [^E]/p' "$1" | displays
}

@test "the examples of each tool and format work" {
    local page
    for page in "$ROOT"/man/*.[15]; do
        [[ $page == *.1 ]] || grep -q '^\.Sh EXAMPLES' "$page" || continue
        echo "$page"
        mkdir "../${page##*/}"
        cd "../${page##*/}"
        example_files
        # pfmdiff -map exits 1 where images differ, which a plain pipeline passes over.
        examples_in "$page" | sed 's/^\$ \(pfmdiff -map [^|]*\)/$ { \1|| [ $? = 1 ]; } /' | run_examples
    done
}

# recipes FIELD: runs that section of pfmutils-recipes(7).
recipes() {
    example_files
    sed -n "/^\.Sh $1/,/^\.Sh /p" "$ROOT/man/pfmutils-recipes.7" | displays | run_examples
}

@test "every section of the recipes has its test" {
    sed -n 's/^\.Sh //p' "$ROOT/man/pfmutils-recipes.7" | grep -Ev '^(NAME|DESCRIPTION|SEE ALSO)$' |
        is "$(sed -n "s/^    recipes '\(.*\)'$/\1/p" "$BATS_TEST_FILENAME")"
}

@test "the recipes for depth and stereo work" {
    recipes 'DEPTH AND STEREO'
    pfminfo -get=nan back.pfm | is 1
    run -1 pfmdiff -tolerance=0.001954 disp0GT.pfm back.pfm
    has '^differ +1$' <<<"$output"
    pfminfo -at=1,47 distance.pfm | near 1e-4 "$(pfminfo -at=1,47 disparity.pfm | awk '{ print 48 / $1 }')"
    pfminfo -get=width,height,nan half.pfm | is '32 24 0'
}

@test "the thermal recipes work" {
    needs ffmpeg ffprobe
    recipes 'THERMAL'
    ffprobe -v error -show_entries stream=width,nb_frames -of csv=p=0 heat.mp4 | is 64,2
}

@test "the recipes for astronomy work" {
    recipes 'ASTRONOMY'
    pfminfo -get=format,width,height calibrated.fits | is 'fits 64 48'
    pfminfo -at=0,0 core.fits | is "$(pfminfo -region=20,10,2,2 -get=sum m33.fits)"
    pfminfo -get=OBJECT core.fits | is M33
}

@test "the recipes for renders work" {
    recipes 'RENDERS'
    pfmdiff -tolerance=0.001 render.pfm render.exr >out
}

@test "the recipes for GIS work" {
    recipes 'GIS'
    pfminfo -get=epsg height.tif slope.tif ndvi.tif | is 32633 32633 32633
    pfmdiff mosaic.tif surface.tif >out
    needs gdaldem
    gdaldem slope -q ground.tif wanted.tif
    pfmdiff -tolerance=0.001 wanted.tif slope.tif >out
    gdaldem hillshade -q ground.tif wanted.tif
    pfmdiff -valid -tolerance=1.5 wanted.tif relief.png >out
}

@test "the recipes for microscopy work" {
    recipes 'MICROSCOPY'
    pfminfo -get=type max.tif | is u16
    pfminfo -image=1 -get=shape smooth.npy | is '3 48 64'
}

@test "the recipes for sensors work" {
    recipes 'SENSORS'
    pfminfo -get=width,height,channels sensor.png | is '64 48 3'
}

@test "the recipes for many files work" {
    needs parallel
    recipes 'MANY FILES'
    pfmview -png -unit=celsius -range=0:30 -palette=iron frame2.fpf | cmp - frame2.fpf.png
    pfmview -png frame2.fpf | cmp - frame2.png
}

@test "the README's examples work" {
    example_files
    sed -n '/^    \$ /,/^$/s/^    //p' "$ROOT/README" | run_examples
}

@test "each tool's page names all of its options, and no others are listed" {
    options() { sed -n 's/^  -\([a-z]*\).*/\1/p' | sort -u; }
    for tool in $(tools); do
        echo "$tool"
        "$tool" -help >help
        # A tool that reads any format leaves each format's options to its converter's page.
        case $tool in
        anytopfm | pfminfo | pfmview | pfmdiff) sed '/ input:$/,$d' help | options >needed ;;
        *) options <help >needed ;;
        esac
        grep '^\.It Fl' "$ROOT/man/$tool.1" | grep -o 'Fl [a-z]*' | cut -c 4- | sort -u >listed
        comm -23 needed listed | is ''
        options <help | comm -13 - listed | is ''
    done
}

@test "the demo ends with a picture in the terminal and one on disk" {
    mkdir -p build/test
    ln -s "$PROGRAMS/bin" build/bin
    ln -s "$PROGRAMS/test/helpers" build/test/helpers
    "$ROOT/test/demo.sh" build | has '^house.fpf: 320x240'
    head -c 4 build/demo/house.png | tail -c 3 | is PNG
}
