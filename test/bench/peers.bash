# shellcheck shell=bash
# Finds the programs that the benchmark compares ours with. Each is the newest of its name on PATH.
# Their versions are added to the file that $versions names.
: "${PEERS:?}" "${versions:?}"

# version_of PROGRAM: fails for one of our own tools, which may have the name of Netpbm's.
version_of() {
    local flag said
    for flag in --version -V; do
        said=$("$1" $flag 2>&1 </dev/null) || true
        [[ $said != *pfmutils\ [0-9]* && $said != *'(pfmutils)'* ]] || return 1
        if [[ $said =~ [0-9]+(\.[0-9]+)+ ]]; then echo "${BASH_REMATCH[0]}" && return; fi
    done
    echo 0
}

# newest NAME: reads lines of a version and a path, and prints the path with the highest version.
newest() {
    local version path
    read -r version path < <(sort -s -k1,1Vr) || return
    echo "$1 $version" >>"$versions"
    echo "$path"
}

# link_peers FILE...: gives $PEERS a link to each program that those files name there, or ask "have" for.
link_peers() {
    local name path version
    for name in $(grep -ohE 'PEERS/[a-zA-Z0-9_.-]+|\bif have( [a-zA-Z0-9_.-]+)+' "$@" |
        sed 's,^PEERS/,,; s/^if have//' | xargs -n 1 | sort -u); do
        path=$(type -aP "$name" | while read -r path; do
            if version=$(version_of "$path"); then echo "$version $path"; fi
        done | newest "$name") || continue
        ln -s "$path" "$PEERS/$name"
    done
}

# have PROGRAM...: these peers are installed.
have() {
    local name
    for name; do [ -x "$PEERS/$name" ] || return; done
}

# python_with MODULES: prints the command for the Python with the newest of the first module, or a word
# that is no program. Settings that tie OpenBLAS to a CPU are left out: peers run with their defaults.
python_with() {
    local python first=${1%%[ ,.]*}
    python=$(type -aP python3 | awk '!seen[$0]++' | while read -r python; do
        "$python" -c "import sys, $1; print($first.__version__, sys.executable)" 2>/dev/null || true
    done | newest "$first") || { echo absent && return; }
    echo "/usr/bin/env -u OPENBLAS_CORETYPE -u OPENBLAS_L2_SIZE $python"
}
