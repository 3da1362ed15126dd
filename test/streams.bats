#!/usr/bin/env bats
# Several images in one input, and the ways that input can arrive.
load common

@test "every tool converts each image of a stream, and -image picks one" {
    samples
    for tool in fitstopfm fpftopfm pamtopfm pamtoraw pfmtopam pfmtoraw pnmflip-tb rawtopam rawtopfm; do
        file=$(sample_for $tool)
        $tool "$file" >one
        { cat "$file" "$file" && echo && cat "$file"; } >three
        silent $tool three | cmp - <(cat one one one)
        piped three $tool -image=2 | cmp - one
        refuses 'no image 4: the input has 3 images' $tool -image=4 three
    done
    { row 1 2 && pfm PF 1 1 3 4 5; } | pfmtocsv | is 1,2 '' 3,4,5
}

@test "white space after an image is ignored, and other bytes are counted" {
    { row 1 && printf ' \n\t'; } | silent pfmtocsv | is 1
    { row 1 && printf 'junk\0'; } >a.pfm
    notes 'ignored 5 trailing bytes' pfmtocsv a.pfm | is 1
    notes 'ignored 5 trailing bytes' piped a.pfm pfmtocsv | is 1
    { row 1 && printf 'P5 1 1 1 \1'; } | refuses 'image 2: this is a PBM' pfmtocsv
}

@test "a file, a redirect at an offset, a pipe, a FIFO and a spill give the same bytes" {
    samples
    noisy_pfm PF 333 222 1 0 1 >sample.pfm
    noisy_pfm Pf 333 444 2 0 1e30 >sample.grey.pfm
    pfmtopam -pnm -maxval=1000 sample.pfm >sample.ppm
    pfmtoraw -bottomup sample.pfm >sample.raw
    pfmtofpf sample.grey.pfm >sample.fpf
    pfmtofits -topdown sample.pfm >sample.fits
    mkfifo fifo
    for tool in $(filters); do
        file=$(sample_for "$tool")
        use "$tool" <"$file" >wanted
        { echo skipped && cat "$file"; } >offset
        { read -r _ && use "$tool"; } <offset | cmp - wanted
        piped "$file" use "$tool" | cmp - wanted
        PFMUTILS_MEMORY=0 PFMUTILS_KERNELS=plain piped "$file" use "$tool" | cmp - wanted
        cat "$file" >fifo &
        use "$tool" <fifo | cmp - wanted
    done
}

@test "pixels that go unchanged from file to file are the same as through a pipe" {
    { echo skipped && noisy_pfm Pf 2100 40 1 && noisy_pfm Pf 2500 30 2; } >a.pfm
    for command in 'pnmflip-tb -quiet' 'pfmtoraw -bottomup'; do
        { read -r _ && $command; } <a.pfm >out
        tail -n +2 a.pfm | $command | cmp - out
    done
    tail -n +2 a.pfm >b.pfm
    (ulimit -f 100 && ends 1 'cannot write.*too large' pnmflip-tb b.pfm >out)
}

@test "a spool that is part memory and part file keeps the bytes" {
    noisy_pfm Pf 1001 1100 1 >a.pfm
    PFMUTILS_MEMORY=2 piped a.pfm pnmflip-tb | pnmflip-tb | tail -c 4404400 | cmp - <(tail -c 4404400 a.pfm)
}

@test "an image is written before the next is awaited" {
    samples
    mkfifo in out
    for tool in pfmtopam pamtopfm fpftopfm rawtopam fitstopfm pnmflip-tb; do
        $tool "$(sample_for $tool)" >wanted
        $tool <in >out &
        exec 5>in 6<out
        for _ in 1 2; do
            cat "$(sample_for $tool)" >&5
            timeout 20 head -c "$(wc -c <wanted)" <&6 | cmp - wanted
        done
        exec 5>&- 6<&-
        wait $!
    done
}

@test "pipes that do not block are waited for" {
    needs perl
    noisy_pfm PF 500 500 1 >a.pfm
    { sleep 0.2 && cat a.pfm; } |
        perl -MFcntl -e 'fcntl($_, F_SETFL, O_NONBLOCK) for *STDIN, *STDOUT; exec @ARGV' pfmtoraw |
        { sleep 0.5 && cmp - <(pfmtoraw a.pfm); }
}

@test "a short file is refused before anything is written, with the sizes" {
    { pfm PF 20 15 && zeros 3596; } >a.pfm
    ends 1 'pfmtopam: a.pfm: truncated: raster needs 3600 bytes, found 3596$' pfmtopam -topdown a.pfm | is ''
    refuses 'truncated: raster needs 3600 bytes, found 3596$' piped a.pfm pfmtopam
}

@test "rows longer than a block, and very short rows, are flipped" {
    noise u8 300001 1 >a && noise u8 300001 2 >b
    { echo P5 300001 2 255 && cat a b; } | pnmflip-tb | tail -c 600002 | cmp - <(cat b a)
    { echo P4 2400008 2 && cat a b; } | pnmflip-tb | tail -c 600002 | cmp - <(cat b a)
    { echo P5 1 300001 255 && cat a; } | pnmflip-tb | tail -c 300001 | unpack u8 | tr ' ' '\n' |
        cmp - <(unpack u8 <a | tr ' ' '\n' | tac)
}
