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
show 'pfminfo -unit=celsius -region=90,125,30,35 -get=mean,max,max_at house.fpf'
printf '\nWhat each square metre radiates, in watts, by the Stefan-Boltzmann law:'
show "pfmcalc '0.95 * 5.67e-8 * a^4' house.fpf | pfminfo -get=min,median,max"
show 'pfmview -unit=celsius -palette=iron -legend -png house.fpf > house.png'
show 'pfmview -unit=celsius -palette=iron house.fpf'
printf '\nThe picture, with its legend, is in %s/demo/house.png\n' "$1"
