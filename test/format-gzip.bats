#!/usr/bin/env bats
# Inflate, and gzip around a stream.
load common

# bytes FILE: a PGM of them.
bytes() {
    echo P5 "$(wc -c <"$1")" 1 255
    cat "$1"
}

gzip_header() {
    printf '\37\213\10\0\0\0\0\0\0\3'
}

# stored FILE: a block that is not the last, and then an empty one, as a flush makes.
stored() {
    local size
    size=$(wc -c <"$1")
    printf '\0' && pack u16le "$size" $((size ^ 65535)) && cat "$1" && printf '\0\0\0\377\377'
}

@test "noise, short and long matches, runs and rare bytes are unpacked, by both twins" {
    {
        scene u16be 400 300 1 0 16384 && noise u8 70000 1 && noise u8 70000 2 0 3
        for period in 1 2 3 7 15 16 17 300; do yes "$(seq 200 | tr -d '\n' | cut -c -$period)" | head -c 3000 || true; done
        zeros 200000 && seq 30000
        for top in 256 64 16 4 2; do noise u8 $((40000 / top)) $top 0 $top; done
    } >data
    bytes data >a.pgm
    for level in 1 9; do
        gzip -$level <a.pgm >a.gz
        pfmdiff a.gz a.pgm >out
        piped a.gz env PFMUTILS_KERNELS=plain pfmdiff - a.pgm >out
    done
}

@test "small files are unpacked, which start the fuzzer off" {
    for top in 3 300 16384; do
        { echo P5 40 30 65535 && scene u16be 40 30 1 0 $top; } >a.pgm
        gzip -n <a.pgm >$top.gz
        pfmdiff $top.gz a.pgm >out
    done
}

@test "a match cannot reach into the member before" {
    { echo P5 9 1 255 | gzip && gzip_header && printf '\3\2\0' && zeros 40; } | refuses 'bad distance' pfminfo
}

@test "bad codes are refused by their fault" {
    for damage in '\33\3:bad code' '\113\4\76:bad distance' '\5\0\222\4:bad block header' \
        '\5\0\2\44:bad block header' '\5\0\200\344\377\377:bad block header'; do
        { gzip_header && printf %b "${damage%:*}" && zeros 40; } | refuses "gzip data: ${damage#*:}$" pfminfo
    done
}

@test "a live stream gives each frame that has been flushed" {
    printf 'P5 1 1 255 \7' >frame
    { gzip_header && stored frame; } >stored.gz
    # The same frame in fixed codes, with a flush, as zlib writes it.
    { gzip_header && printf '\12\60\125\60\4\102\43\123\123\5\166\0\0\0\0\377\377'; } >coded.gz
    gzip <frame >member.gz
    mkfifo back
    for start in stored coded member; do
        # shellcheck disable=SC2094 # the writer waits for the answer
        {
            cat $start.gz
            read -r -t 20 _ <back || exit
            [ $start = member ] || { printf '\3\0' && tail -c 8 member.gz; }
            cat member.gz
        } | pfminfo -get=max | tee got 1<>back
        is 7 7 <got
    done
}

@test "a file that is cut short or damaged gives the whole images before that, and then the error" {
    for seed in 1 2 3 4; do echo P5 100 100 255 && noise u8 10000 $seed 0 50; done >four.pgm
    gzip <four.pgm >a.gz
    size=$(wc -c <a.gz)
    for cut in $((size / 8)):0 $((size * 3 / 8)):1 $((size * 7 / 8)):3 $((size - 8)):4 $((size - 1)):4; do
        head -c "${cut%:*}" a.gz >cut.gz
        ends 1 'truncated: the gzip data ends early' pfminfo -get=max cut.gz | wc -l | is "${cut#*:}"
    done
    printf '\377\377' | poke a.gz $((size - 8))
    ends 1 'CRC does not match' anytopfm a.gz | cmp - <(anytopfm four.pgm)
    { gzip_header && stored four.pgm && printf '\7'; } >bad.gz
    ends 1 'bad block header' anytopfm bad.gz | cmp - <(anytopfm four.pgm)
    head -c 25000 bad.gz | ends 1 'ends early' pfminfo -get=max | is 49 49
}
