#!/usr/bin/env bats
# Standard descriptors that are closed, shared or one and the same file.
load common

@test "with standard error closed, a note does not land in a spill" {
    noise u8 360000 1 >a.bin
    rawtopfm -quiet -width=300 -height=300 -type=int a.bin >wanted
    PFMUTILS_MEMORY=0 piped a.bin rawtopfm -width=300 -height=300 -type=int 2>&- | cmp - wanted
}

@test "a closed input or output is an error" {
    row 1 >a.pfm
    misused 'standard input: cannot read' sh -c 'pfmdiff a.pfm - <&-'
    misused '/dev/fd/3: cannot open' sh -c 'pfmdiff a.pfm /dev/fd/3 3<&-'
    refuses 'standard input: cannot read' sh -c 'pfmtopam <&-'
    misused 'cannot write' sh -c 'pfmdiff a.pfm a.pfm >&-'
    refuses 'cannot write' sh -c 'pfminfo a.pfm <&- >&-'
    sh -c 'pfmtocsv a.pfm <&- 2>&-' | is 1
}

@test "standard input is left just after what was consumed" {
    { row 1 && row 2 && echo rest; } >two.pfm
    { pfmtocsv -image=1 && pfmtocsv -image=1 && cat; } <two.pfm | is 1 2 rest
    { pfmtocsv -quiet && cat; } <two.pfm | is 1 '' 2
    { noisy_pfm Pf 300 300 1 && row 7; } >two.pfm
    { pnmflip-tb -image=1 >out && pfmtocsv; } <two.pfm | is 7
}

@test "an output that is also an input is refused before anything is written" {
    noisy_pfm Pf 30 30 1 0 1 | tee x y >kept
    echo P3 2 1 9 0 0 9 9 0 0 | tee ramp >ramp.kept
    ln x link
    for command in 'pnmflip-tb x 1<>x' 'pnmflip-tb <x 1<>link' 'pfmtopam x >>x' 'pfmview -pam y x 1<>x' \
        'pfminfo y - <x 1<>x' 'pfmtopam -palette=@ramp x 1<>ramp'; do
        refuses 'also the output' sh -c "$command"
    done
    misused 'also the output' sh -c 'pfmdiff -map y x 1<>x'
    cmp x kept
    cmp ramp ramp.kept
}

@test "a kernel's file that claims more than it has is read as through a pipe" {
    file=/sys/devices/system/cpu/online
    [ -r $file ] || skip 'there is no /sys'
    silent rawtopam -width=1 -height=1 $file | cmp - <(piped $file rawtopam -width=1 -height=1)
}

@test "an input that the shell has emptied is called that" {
    row 1 | tee s.pfm >t.pfm
    refuses 's.pfm: empty input: .*the shell emptied it' sh -c 'pfmcalc a s.pfm >s.pfm'
    refuses 'standard input: .*the shell emptied it' sh -c 'pfmtopam <t.pfm >t.pfm'
}
