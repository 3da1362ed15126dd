#!/usr/bin/env bats
# Seeded checks over many inputs.
load common

@test "each vector kernel gives the bits of its plain twin" {
    if [ -z "$EMULATOR" ] && grep -q 'HAVE_AVX2 1' "$BUILD/config.h" && grep -qs avx2 /proc/cpuinfo; then
        "$PROGRAMS/test/unit/kernels" | is 'compared avx2'
    else
        "$PROGRAMS/test/unit/kernels"
    fi
}

@test "a float's text reads back, and no shorter text does" {
    "$PROGRAMS/test/unit/numbers"
}

@test "pfmtopam's levels are those of Netpbm's arithmetic, at any maxval" {
    for header in 'PF 6000 -1.0 f32le 1' 'Pf 18000 3.7 f32be 3.69'; do
        read -r magic width scale form top <<<"$header"
        noise "$form" 18000 1 0 "$top" >values
        { printf '%s\n%s 1\n%s\n' "$magic" "$width" "$scale" && cat values; } >a.pfm
        for maxval in 1 100 255 256 4095 65535; do
            # Splitting a double by 2^29 + 1 rounds it to a float.
            unpack "$form" 17 <values | tr ' ' '\n' | awk -v scale="${scale#-}" -v maxval=$maxval '
                function float(x, big) { big = x * 536870913; return big - (big - x) }
                { print int(float(float($1 / float(scale)) * maxval) + 0.5) }' >wanted
            pfmtopam -quiet -maxval=$maxval a.pfm | levels | sed 's/.*: //' | tr ' ' '\n' | cmp - wanted
        done
    done
}

@test "a file cut at any byte is no whole image" {
    samples
    for file in sample.*; do
        echo "$file"
        whole_at=whole_at_${file//[.-]/_}
        defined "$whole_at" || whole_at=true
        "$PROGRAMS/test/unit/cuts" "$file" | is "$("$whole_at")"
    done
}

@test "each writer, then its reader, is the identity" {
    for seed in $(seq 12); do
        read -r width height < <(noise u16 2 "$seed" 1 $((seed * seed * 3 + 2)) | unpack u16)
        noisy_pfm Pf "$width" "$height" "$seed" >grey.pfm
        noisy_pfm PF "$height" "$width" "$seed" >colour.pfm
        cat grey.pfm colour.pfm >both.pfm
        order=-topdown endian=big maxval=$((seed * 5461))
        if ((seed % 2)); then order=-bottomup; fi
        if ((seed % 3)); then endian=little maxval=$((seed * 21)); fi
        pfmtoraw -noheader -bottomup -endian=little both.pfm >wanted
        cmp wanted <(tail -c $((width * height * 4)) grey.pfm && tail -c $((width * height * 12)) colour.pfm)
        stored() { pfmtoraw -noheader -bottomup -endian=little; }

        pfmtoraw $order -endian=$endian both.pfm | rawtopfm | stored | cmp - wanted
        pfmtofits $order both.pfm | fitstopfm -hdu=all | stored | cmp - wanted
        pnmflip-tb both.pfm | pnmflip-tb | stored | cmp - wanted
        pfmtofpf grey.pfm | fpftopfm -endian=$endian | stored | cmp - <(head -c $((width * height * 4)) wanted)
        pfmtoraw -type=double both.pfm | rawtopfm | pfmdiff - both.pfm >out

        pfmtopam -quiet -maxval=$maxval both.pfm >a.pam
        pamtopfm -endian=$endian a.pam | pfmtopam -maxval=$maxval | cmp - a.pam
        pamtoraw $order -endian=$endian a.pam | rawtopam | pfmdiff - a.pam >out
        pfmtopam -quiet -pnm -plain -maxval=$maxval both.pfm | pfmdiff - a.pam >out
    done
}

@test "results are the same on every machine" {
    noisy_pfm PF 97 31 1 >any.pfm
    noisy_pfm Pf 97 31 2 -300 300 >grey.pfm
    results() {
        pfmtopam -quiet -maxval=65535 any.pfm
        pfmtopam -range=minmax -maxval=1000 any.pfm
        pfmtopam -range=-7.3:251 -maxval=65535 grey.pfm | pamtopfm -endian=big -scale=0.3
        pfmtopng -range=99% -palette=iron grey.pfm
        pfmtocsv any.pfm
        pfmtofits any.pfm
        pfmtofpf -unit=fahrenheit grey.pfm | fpftopfm -unit=celsius -endian=little
        noise f64be 999 3 -1e9 1e9 | rawtopam -width=999 -height=1 -type=double -endian=big
    }
    # REFERENCE_BIN names the tools of another build, as .ci/run does for those that it ports.
    results | cmp - <(PATH=${REFERENCE_BIN:+$REFERENCE_BIN:}$PATH PFMUTILS_KERNELS=plain results)
}
