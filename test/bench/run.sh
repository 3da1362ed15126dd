#!/bin/bash
# run.sh BUILD [PATTERN]: times the jobs in jobs.bash whose names match, beside cat and their peers.
# ROUNDS is the count of runs. BENCH_DIR must be memory-backed, and have room for 7 GB.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd) build=$(cd "$1" && pwd) pattern=${2:-}
: "${ROUNDS:=11}" "${BENCH_DIR:=/dev/shm}" "${PEERS:=/usr/bin}"
for need in hyperfine /usr/bin/time; do
    command -v $need >/dev/null || { echo "make bench needs $need" >&2 && exit 1; }
done
work=$(mktemp -d "$BENCH_DIR/pfmutils.XXXXXX")
on_disk=$build/bench.cold.pfm
trap 'rm -rf "$work" "$on_disk"' EXIT
cd "$work"
export PATH=$build/bin:$build/test/helpers:$PATH TMPDIR=$work LC_ALL=C

# Makes each input that a command names, unless it is there. Inputs are called in.*.
provide() {
    local name
    while read -r name; do
        [ -e "$name" ] || { make_input "$name" >"$name.new" && mv "$name.new" "$name"; } || return
    done < <(grep -o '\bin\.[a-z0-9.]*' <<<"$*")
}

# The median of the Nth command's times, in ms.
median() {
    awk -F, -v n="$1" '$1 == "c" n { print $2 * 1000 }' timings | sort -g |
        awk '{ v[NR] = $1 } END { print (v[int((NR + 1) / 2)] + v[int(NR / 2) + 1]) / 2 }'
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

# job NAME GOAL COMMAND CHECK COPY [PEER_NAME PEER_COMMAND]...
# The command writes "out", which must pass the check. The goal is a multiple of the copy's time.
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
        printf ' %s %.1fx (%s MB)' "${peers[i]}" "$(awk "BEGIN { print $(median $((i + 2))) / $(median 0) }")" \
            "$(peak_megabytes "${commands[i + 2]}")"
    done
    echo
}

echo "$(sed -n 's/^model name.*: //p' /proc/cpuinfo | sort -u), $(nproc) cores; medians of $ROUNDS; ! marks a missed goal"
printf '%-36s %7s %7s %6s %4s  %4s  %s\n' job ms cat ratio goal MB 'how many times as long peers take'
# shellcheck source=test/inputs.bash
. "$here/../inputs.bash"
# shellcheck source=test/bench/inputs.bash
. "$here/inputs.bash"
# shellcheck source=test/bench/jobs.bash
. "$here/jobs.bash"
