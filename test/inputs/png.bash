# shellcheck shell=bash
# PNG in the shared tests. See ../inputs.bash.

# png_start WIDTH HEIGHT DEPTH TYPE [INTERLACED]
png_start() {
    printf '\211PNG\r\n\32\n'
    { pack u32be "$1" "$2" && pack u8 "$3" "$4" 0 0 "${5:-0}"; } | png chunks IHDR
}

png_end() {
    printf '\0\0\0\0IEND\256\102\140\202'
}

# Compresses standard input.
png_zlib() {
    local plain=plain.$BASHPID
    cat >"$plain"
    # shellcheck disable=SC2094 # both only read it
    gzip -n <"$plain" | png zlib "$plain"
    rm "$plain"
}

# The rest of a file, from its filtered rows.
png_data() {
    png_zlib | png chunks IDAT
    png_end
}

# png_of WIDTH HEIGHT DEPTH TYPE [INTERLACED [PALETTE]]: from levels as u16be. The palette is a file.
png_of() {
    local channels=(1 0 3 1 2 0 4)
    png_start "${@:1:5}"
    [ -z "${6:-}" ] || png chunks PLTE <"$6"
    png rows "$1" "$2" "${channels[$4]}" "$3" "${5:-0}" | png_data
}

samples_png() {
    noise u16be 20 1 | png_of 5 4 16 0 >sample.png
    noise u16be 30 2 0 4 | png_of 6 5 2 3 1 <(noise u8 12 3) >sample.palette.png
}

examples_png() {
    pack u16be 0 4847 12500 | png_of 3 1 16 0 >tum.png
    scene u16be 64 48 3 30000 36000 | png_of 64 48 16 2 >flow.png
}

seeds_png() { left_by_tests $'\x89PNG'; }

# png_annotated: an RGB pixel with every kind of chunk that is carried, and 4000 by 2000 to a metre.
png_annotated() {
    png_start 1 1 8 2
    pack u32be 45455 | png chunks gAMA
    pack u32be 1 2 3 4 5 6 7 8 | png chunks cHRM
    { printf 'profile\0\0' && echo bytes | png_zlib; } | png chunks iCCP
    pack u16be 1 2 3 | png chunks tRNS
    { pack u32be 4000 2000 && pack u8 1; } | png chunks pHYs
    printf 'Title\0caf\351' | png chunks tEXt
    { printf 'Comment\0\0' && echo words | png_zlib; } | png chunks zTXt
    printf 'Author\0\0\0en\0\0me' | png chunks iTXt
    pack u8 0 7 8 9 | png_data
}

seeds_level_writers() {
    left_by_tests NRRD
    png_annotated | pngtopfm -keep >annotated
    noise u16be 24 1 | png_of 3 2 16 6 | pngtopfm -keep >rgba
}
