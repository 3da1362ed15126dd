# shellcheck shell=bash
# NRRD, and the tools that move samples, in the shared tests. See ../inputs.bash.

# nrrd TYPE SIZES LINE...: a header for raw little-endian samples, unless the lines say otherwise.
nrrd() {
    local sizes
    read -ra sizes <<<"$2"
    printf 'NRRD0004\ntype: %s\ndimension: %s\nsizes: %s\n' "$1" ${#sizes[@]} "$2"
    [[ $* == *encoding:* ]] || echo 'encoding: raw'
    [[ $* == *endian:* ]] || echo 'endian: little'
    printf '%s\n' "${@:3}" ''
}

# on_map TYPE SIZES X Y LINE...: a header whose pixels are 10 wide, with the first centre at X, Y.
on_map() {
    nrrd "$1" "$2" 'space dimension: 2' 'space directions: (10,0) (0,-10)' "space origin: ($3,$4)" "${@:5}"
}

# field NAME: the value of that field or key, in the NRRD header on standard input.
field() {
    sed -n "/^\$/q; s/^$1:[ =]//p"
    cat >/dev/null
}

# stored FORM: the samples of the one NRRD array on standard input. FORM is as f32 or u8.
stored() {
    local line order=le
    while read -r line && [ -n "$line" ]; do
        [ "$line" != 'endian: big' ] || order=be
    done
    [[ $1 != ?8 ]] || order=''
    unpack "$1$order"
}

arguments_for_pfmflip() { echo -r90; }
arguments_for_pfmcat() { echo -leftright; }

samples_nrrd() {
    { nrrd uint8 '2 3 2 2' 'kinds: list domain domain space' 'space: LPS' 'a:=b' \
        'space directions: none (1,0,0) (0,1,0) (0,0,2)' 'space origin: (1,2,3)' && noise u8 24 1; } >sample.cube.nrrd
    { on_map short '3 2' 5 5 pfmutils_nodata:=7 pfmutils_channel_names:=height 'pfmutils_header:=none a%00' \
        'pfmutils_source_directions:=(5,0) (0,-5)' 'pfmutils_source_corner:=(0,0)' pfmutils_place_header:=same &&
        noise u8 12 2; } >sample.nrrd
    { nrrd float '2 2' 'encoding: gzip' && pack f32le 1 2 3 4 | gzip -n; } >sample.gzip.nrrd
    { nrrd int '2 1 2' 'kinds: domain domain time' 'encoding: text' && printf '1 2 3 4'; } >sample.text.nrrd
}

examples_nrrd() {
    { nrrd ushort '64 48 3' 'space dimension: 3' 'space directions: (0.5,0,0) (0,0.5,0) (0,0,2)' &&
        scene u16le 64 144 1 0 999; } >volume.nrrd
}

seeds_nrrd() { left_by_tests NRRD; }
