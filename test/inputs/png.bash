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
