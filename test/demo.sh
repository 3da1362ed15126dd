#!/bin/sh
# demo.sh BUILD: takes a synthetic thermal scene through the tools, showing each command.
set -eu
build=$(cd "$1" && pwd)
PATH=$build/bin:$PATH
mkdir -p "$build/demo"
cd "$build/demo"

show() {
    printf '\n$ %s\n' "$1"
    eval "$1"
}

"$build/test/helpers/scene" f32 320 240 1 265 305 >house.bin
echo "house.bin is a sensor dump: 320x240 temperatures in kelvin, as floats with no header."
show 'rawtopfm -width=320 -height=240 -type=float house.bin | pfmtofpf > house.fpf'
show 'fpftopfm -unit=celsius house.fpf | pfminfo -stats'
show 'fpftopfm house.fpf | pfmtopng -range=minmax -palette=iron > house.png'
show 'pfmview -unit=celsius -palette=iron house.fpf'
printf '\nThe picture is in %s/demo/house.png\n' "$1"
