#!/usr/bin/env bats
load common

three() { row 1 && row 2 && row 3; }
files() { find "$1" -mindepth 1 -maxdepth 1 | sed 's,.*/,,' | sort; }

@test "each image goes to a file, numbered from 1" {
    umask 027
    three | silent pfmsplit 'a %%%03d.pfm' | is ''
    files . | is 'a %001.pfm' 'a %002.pfm' 'a %003.pfm'
    floats <'a %002.pfm' | is 'Pf 1 1: 2'
    find . -name 'a %001.pfm' -perm 640 | is './a %001.pfm'
    mkdir d
    { nrrd uchar '1 1 3' 'kinds: domain domain domain' && pack u8 7 8 9; } | pfmsplit -image=2: d/%d
    files d | is 2 3
    field sizes <d/3 | is '1 1'
    stored u8 <d/3 | is 9
    for pattern in a %s %d%d %5d %; do misused 'bad pattern' pfmsplit "$pattern"; done
    misused 'needs a pattern' pfmsplit
}

@test "-through gives the command's output, and never shows it the name" {
    # shellcheck disable=SC2016 # the name is to look like a command
    three | silent pfmsplit -through='pfmcalc a+27 | pfmtocsv' '$(touch x);%d'
    files . | wc -l | is 3
    cat ./*3 | is 30
    noisy_pfm Pf 900 900 1 | silent pfmsplit -through='head -c 2' %d.start
    is Pf <1.start
    row 1 | notes '1.none is empty' pfmsplit -through='cat >elsewhere' %d.none
}

@test "no file is replaced without -force, and none is left by a failure" {
    echo mine >./2
    ln -s nowhere 3.link
    three | refuses '2 exists already; -force' pfmsplit %d
    is mine <./2
    three | refuses '3.link exists' pfmsplit -image=3 %d.link
    three | refuses 'exit status 3, so 1 was not written' pfmsplit -force -through='cat; exit 3' %d
    floats <./1 | is 'Pf 1 1: 1'
    three | refuses 'signal 9' pfmsplit -through='kill -9 $$' new%d
    noisy_pfm Pf 300 300 1 | first -c 200000 | refuses truncated pfmsplit -through='head -c 2' new%d
    three | refuses 'cannot create absent/1: No such' pfmsplit absent/%d
    refuses 'also the output 1' pfmsplit -force %d 1
    (ulimit -f 10 && noisy_pfm Pf 100 100 1 | refuses 'cannot write new1: File too large' pfmsplit new%d)
    # shellcheck disable=SC2016 # the command's shell expands it
    run -143 pfmsplit -through='kill $PPID' new%d 1
    files . | is 1 2 3.link
    three | silent pfmsplit -force %d
    floats <./2 | is 'Pf 1 1: 2'
}

@test "each failing call leaves the right file or none" {
    row 1 2 >a.pfm
    for fault in alloc open read write close; do
        for ((at = 1; ; at++)); do
            rm -f reached 1
            if FAULT=$fault FAULT_AT=$at FAULT_MARK=reached "$PROGRAMS/test/faulty/pfmsplit" %d a.pfm 2>errors; then
                [ -e 1 ]
            else
                has 'out of memory|cannot' <errors
            fi
            [ ! -e 1 ] || floats <./1 | is 'Pf 2 1: 1 2'
            find . -name '.pfmutils*' | is ''
            [ -e reached ] || break
        done
    done
}
