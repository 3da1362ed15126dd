#!/bin/bash
# run.sh BUILD [PATTERN]: times the jobs in jobs/ whose names match, beside cat and their peers.
# ROUNDS is the count of runs. BENCH_DIR must be memory-backed, and have room for 7 GB.
# CLOCK=cpu counts user and system time in place of wall time, which suits a busy machine.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd) build=$(cd "$1" && pwd) pattern=${2:-}
: "${ROUNDS:=11}" "${BENCH_DIR:=/dev/shm}" "${PEERS:=/usr/bin}" "${CLOCK:=wall}"
for need in hyperfine /usr/bin/time; do
    command -v $need >/dev/null || { echo "make bench needs $need" >&2 && exit 1; }
done
work=$(mktemp -d "$BENCH_DIR/pfmutils.XXXXXX")
on_disk=$build/bench.cold.pfm
trap 'rm -rf "$work" "$on_disk"' EXIT
cd "$work"
export PATH=$build/bin:$build/test/helpers:$PATH TMPDIR=$work LC_ALL=C

# input NAME COMMAND: the command prints that input, and may name others. Inputs are called in.*.
declare -A recipes
input() {
    recipes[$1]=$2
}

# Makes each input that a command names, unless it is there.
provide() {
    local name names
    mapfile -t names < <(grep -o '\bin\.[a-z0-9.]*[a-z0-9]' <<<"$*")
    for name in "${names[@]}"; do
        [ ! -e "$name" ] || continue
        provide "${recipes[$name]:?no recipe for $name}"
        (eval "${recipes[$name]}") >making
        mv making "$name"
    done
}

# have PROGRAM...: these peers are installed.
have() {
    local name
    for name; do [ -x "$PEERS/$name" ] || return; done
}

# python_with MODULES: prints the command for the peers' Python, or a word that is no program.
# Settings that tie OpenBLAS to a CPU are left out: peers run with their defaults.
python_with() {
    local python="/usr/bin/env -u OPENBLAS_CORETYPE -u OPENBLAS_L2_SIZE $PEERS/python3"
    if $python -c "import $1" 2>/dev/null; then echo "$python"; else echo absent; fi
}

# The median of the Nth command's times, in ms.
median() {
    awk -F, -v n="$1" -v clock="$CLOCK" '$1 == "c" n { print 1000 * (clock == "cpu" ? $5 + $6 : $2) }' timings |
        sort -g | awk '{ v[NR] = $1 } END { print (v[int((NR + 1) / 2)] + v[int(NR / 2) + 1]) / 2 }'
}

# In each round every command runs once, so that all meet the same conditions.
time_in_turn() {
    local round named=() n=0 command
    for command; do named+=(-n "c$((n++))" "$command"); done
    for ((round = 0; round < ${rounds:-$ROUNDS}; round++)); do
        hyperfine --style none --runs 1 --prepare "rm -rf out out.*; ${prepare:-:}" \
            --export-csv round "${named[@]}" 2>errors || { cat errors >&2 && exit 1; }
        cat round
    done >timings
}

peak_megabytes() {
    rm -rf out out.*
    /usr/bin/time -f %M -o peak sh -c "$1" 2>errors
    awk '{ printf "%.0f", $1 / 1024 }' peak
}

# against PEER_NAME ITS_MS OUR_MS ITS_MB
against() {
    awk -v peer="$1" -v theirs="$2" -v ours="$3" -v mb="$4" 'BEGIN {
        has_goal = split(peer, part, ">=") == 2
        printf " %s %.2fx%s (%s%d MB)", part[1], theirs / ours, (has_goal && theirs / ours < part[2] ? "!" : ""),
            (has_goal ? "goal " part[2] ", " : ""), mb }'
}

# job NAME GOAL COMMAND CHECK COPY [PEER_NAME PEER_COMMAND]...
# The command writes "out", which must pass the check. The goal is a multiple of the copy's time,
# or -. A peer named as 'vips>=1.3' is to take that many times as long as we do. A peer's command
# starts with a program's full path, and is left out if there is no such program.
job() {
    local name=$1 goal=$2 commands=("$3" "$5") check=$4 peers=() i memory
    [[ $name =~ $pattern ]] || return 0
    for ((i = 6; i < $#; i += 2)); do
        local command=${*:i+1:1}
        if [ -x "${command%% *}" ]; then peers+=("${!i}") commands+=("$command"); fi
    done
    provide "${commands[@]}" "$check"
    memory=$(peak_megabytes "${commands[0]}")
    (eval "$check") >errors 2>&1 || { echo "$name: wrong output" && cat errors && exit 1; } >&2
    time_in_turn "${commands[@]}"
    awk -v name="$name" -v goal="$goal" -v ours="$(median 0)" -v copy="$(median 1)" -v mb="$memory" 'BEGIN {
        printf "%-36s %7.1f %7.1f %6.2f %4s%s %4d ", name, ours, copy, ours / copy, goal,
            (goal != "-" && ours / copy > goal ? "!" : " "), mb }'
    for i in "${!peers[@]}"; do
        against "${peers[i]}" "$(median $((i + 2)))" "$(median 0)" "$(peak_megabytes "${commands[i + 2]}")"
    done
    echo
}

echo "$(sed -n 's/^model name.*: //p' /proc/cpuinfo | sort -u), $(nproc) cores; medians of $ROUNDS, $CLOCK time; ! marks a missed goal"
printf '%-36s %7s %7s %6s %4s  %4s  %s\n' job ms cat ratio goal MB 'how many times as long peers take'
# shellcheck source=test/inputs.bash
. "$here/../inputs.bash"
# shellcheck source=test/bench/inputs.bash
. "$here/inputs.bash"
for jobs in "$here"/jobs/*.bash; do
    # shellcheck source=/dev/null
    (. "$jobs")
    # Inputs that many are made from are worth their room.
    find . -mindepth 1 -maxdepth 1 ! -name 'in.rgb.raw' ! -name 'in.grey.raw' -exec rm -rf {} +
done
