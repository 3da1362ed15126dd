#!/usr/bin/env bats
# Tests that are slow for sheer size. "make check" leaves them to "make check-all".
load common

@test "a sparse image of over 4 GiB is converted" {
    pfm Pf 32768 32769 1 >a.pfm
    pack f32le 0.2 | poke a.pfm $((20 + 32768 * 32769 * 4 - 4))
    pfminfo -at=32767,0 a.pfm | is 0.2
    capped pnmflip-tb a.pfm | cmp - <(printf 'Pf\n32768 32769\n-1.000000\n' && zeros $((32767 * 4)) &&
        pack f32le 0.2 && zeros $((32768 * 32767 * 4)) && pack f32le 1 && zeros $((32767 * 4)))
    # Emulated arithmetic on so many samples would take minutes.
    [ -z "$EMULATOR" ] || return 0
    wanted() {
        printf 'P5\n32768 32769\n255\n' && zeros 32767 && pack u8 51
        zeros $((32768 * 32767)) && pack u8 255 && zeros 32767
    }
    pfmtopam -pnm -range=0:1 a.pfm | cmp - <(wanted)
}
