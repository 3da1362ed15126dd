#!/usr/bin/env bats
# shellcheck disable=SC2088 # the tildes are to reach configure as they are
# configure and the Makefile. These make builds of their own, with no part of the library.
load common

# The compiler of the build under test.
compiler() {
    sed -n 's/^CC = //p' "$BUILD/config.mk"
}

configure() {
    env -u CFLAGS -u CPPFLAGS -u LDFLAGS "$ROOT/configure" --builddir="$PWD/build" CC="$(compiler)" "$@"
}

make_here() {
    make -s -C "$ROOT" BUILD="$PWD/build" "$@"
}

@test "no flag for fast math loses the smallest float" {
    [ -z "$EMULATOR" ] || skip 'this is a cross build'
    configure CFLAGS=-Ofast >/dev/null
    for flags in CFLAGS=-Ofast CFLAGS=-ffast-math CFLAGS=-funsafe-math-optimizations LDFLAGS=-Ofast \
        LDFLAGS=-ffast-math "CC=$(compiler) -Ofast"; do
        rm -rf build/obj
        make_here CFLAGS= "$flags" LIBRARY= "$PWD/build/test/helpers/unpack"
        pack u32le 1 | build/test/helpers/unpack f32le 2 | is 1.4e-45
    done
}

@test "a tilde in a directory is the home directory, or is refused" {
    HOME='/my home' configure '--prefix=~/x' --mandir '~' >/dev/null
    make_here -n uninstall >commands
    has "'/my home/x/bin/pfmtopam'" <commands
    has "'/my home/man7/pfmutils.7'" <commands
    refuses 'without the tilde' configure '--bindir=~someone/bin'
    run -2 make_here -n -o all install 'prefix=~/x'
    has 'without the tilde' <<<"$output"
}

@test "a directory that an earlier configure wrote is configured again, with its settings" {
    # shellcheck disable=SC2016 # the dollar is to reach the compiler's shell
    configure --prefix='/my #1' --mandir=/man --program-prefix=pu- --disable-extras CPPFLAGS='-DA=\$B' >/dev/null
    cp -R build wanted
    grep -v -e ^CONFIGURE_CHECKSUM -e ^THREAD_FLAGS wanted/config.mk >build/config.mk
    grep -v AFFINITY wanted/config.h >build/config.h
    CC=false make_here "$PWD/build/config.mk" | has '^configured'
    cmp build/config.mk wanted/config.mk
    cmp build/config.h wanted/config.h
    make_here "$PWD/build/config.mk" | is ''
}

@test "make prints a short line for each file, and the command with V=1" {
    mkdir build
    cp "$BUILD"/config.{mk,h} build
    object=$PWD/build/obj/src/pfmcut.o
    make --no-print-directory -C "$ROOT" BUILD="$PWD/build" "$object" | is "compile $object"
    rm "$object"
    make -C "$ROOT" BUILD="$PWD/build" V=1 "$object" | has ' -std=c11 .* src/pfmcut.c$'
}
