#!/bin/bash
# run.sh BUILD [PATTERN]: times the jobs in jobs/ whose names match, beside cat and their peers.
#   ROUNDS      the count of runs. Below 5, a peer that takes over 2 s is run only once.
#   BASELINE    a directory with the tools of another build, to time beside ours
#   BENCH_DIR   must be memory-backed, and have room for 7 GB
#   CLOCK=cpu   counts user and system time in place of wall time, which suits a busy machine
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd) build=$(cd "$1" && pwd) pattern=${2:-}
: "${ROUNDS:=11}" "${BENCH_DIR:=/dev/shm}" "${CLOCK:=wall}"
for need in hyperfine /usr/bin/time; do
    command -v $need >/dev/null || { echo "make bench needs $need" >&2 && exit 1; }
done
baseline_path=${BASELINE:+$(cd "$BASELINE" && pwd):$PATH}
top=$(mktemp -d "$BENCH_DIR/pfmutils.XXXXXX")
on_disk=$build/bench.cold.pfm work=$top/work PEERS=$top/peers versions=$top/versions cores=$(nproc)
trap 'rm -rf "$top" "$on_disk"' EXIT
mkdir "$work" "$PEERS"
: >"$versions"
cd "$work"
export TMPDIR=$work LC_ALL=C GDAL_NUM_THREADS=ALL_CPUS
unset PFMUTILS_THREADS
# shellcheck source=test/bench/peers.bash
. "$here/peers.bash"
link_peers "$here"/inputs.bash "$here"/jobs/*.bash
PATH=$build/bin:$build/test/helpers:$PATH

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

# try COMMAND: runs it once, and sets $megabytes and $milliseconds.
try() {
    rm -rf out out.*
    /usr/bin/time -f '%M %e %U %S' -o usage sh -c "$1" >/dev/null 2>errors || return
    read -r megabytes milliseconds < <(awk -v clock="$CLOCK" \
        '{ printf "%.0f %.0f\n", $1 / 1024, 1000 * (clock == "cpu" ? $3 + $4 : $2) }' usage)
}

# passes COMMAND CHECK: its output is right. What it would throw away is kept for the check.
passes() {
    try "${1/%>\/dev\/null/>out}" && (eval "$2") >errors 2>&1
}

give_up() {
    echo "$1" >&2
    cat errors >&2
    exit 1
}

# enter KEY COMMAND: adds a command to those that the job times. Its times go to the file times.KEY.
enter() {
    entries+=(-n "$1" "$2")
}

# In each round every command runs once, and another goes first, so that all meet the same conditions.
time_entries() {
    local round
    for ((round = 0; round < ROUNDS && round < ${rounds:-$ROUNDS}; round++)); do
        hyperfine --style none --runs 1 --prepare "rm -rf out out.*; ${prepare:-:}" \
            --export-csv round "${entries[@]}" 2>errors || give_up 'a command failed'
        awk -F, -v clock="$CLOCK" 'NR > 1 { print 1000 * (clock == "cpu" ? $5 + $6 : $2) >>("times." $1) }' round
        entries=("${entries[@]:3}" "${entries[@]:0:3}")
    done
}

# median KEY: of that command's times, in ms.
median() {
    sort -g "times.$1" | awk '{ v[NR] = $1 } END { print (v[int((NR + 1) / 2)] + v[int(NR / 2) + 1]) / 2 }'
}

# enter_peer NUMBER NAME COMMAND
enter_peer() {
    local command=$3
    [[ $2 != *@* ]] || command="($3) | awk 'END { print 1000 * \$1 }' >>times.own$1"
    # Builds of a peer differ in the formats that they know.
    try "$command" || { echo "(${2%%[@>]*} is left out of the next job: $(head -n 1 errors))" && return; }
    peer_names[$1]=$2 peer_megabytes[$1]=$megabytes
    if [ "$ROUNDS" -lt 5 ] && [ "$milliseconds" -gt 2000 ]; then
        echo "$milliseconds" >"times.peer$1"
    else
        rm -f "times.own$1"
        enter "peer$1" "$command"
    fi
}

# report_peer NUMBER
report_peer() {
    local key=peer$1
    [[ ${peer_names[$1]} != *@* ]] || key=own$1
    awk -v peer="${peer_names[$1]/@/}" -v theirs="$(median "$key")" -v ours="$(median ours)" \
        -v mb="${peer_megabytes[$1]}" 'BEGIN {
        has_goal = split(peer, part, ">=") == 2
        printf " %s %.2fx%s (%s%d MB)", part[1], theirs / ours, (has_goal && theirs / ours < part[2] ? "!" : ""),
            (has_goal ? "goal " part[2] ", " : ""), mb }'
}

# report_baseline KEY LABEL: up to 5% is taken for noise.
report_baseline() {
    awk -v label="$2" -v theirs="$(median baseline)" -v ours="$(median "$1")" 'BEGIN {
        printf " %s %.2fx%s", label, theirs / ours, (ours > 1.05 * theirs ? "!" : "") }'
}

# By Amdahl's law, two threads take s + (1 - s) / 2 of the time of one, where s is the serial share.
report_threads() {
    awk -v one="$(median one)" -v two="$(median "$1")" 'BEGIN {
        serial = 2 * two / one - 1
        printf "    one thread %.1f ms; two are %.2fx as fast, so %.0f%% is serial", one, one / two,
            100 * (serial < 0 ? 0 : serial > 1 ? 1 : serial) }'
    [ ! -e times.baseline ] || report_baseline one '(against one thread) baseline'
    echo
}

# job NAME GOAL COMMAND CHECK COPY [PEER_NAME PEER_COMMAND]...
# The command writes "out", which must pass the check, or it ends in >/dev/null. The goal is a multiple
# of the copy's time, or -. A peer named as 'vips>=1.3' is to take that many times as long as we do.
# One named with @, as in 'OpenEXR@>=1', prints its own time in seconds on its last line. A peer's
# command starts with a program's full path, and is left out if there is no such program.
# These variables may be set before it:
#   threaded=1   also time it with one thread and with two
#   rounds=N     at most so many runs
#   prepare=CMD  run this before each run
job() {
    local name=$1 goal=$2 command=$3 check=$4 entries=() peer_names=() peer_megabytes=() i memory two=ours
    [[ $name =~ $pattern ]] || return 0
    rm -f times.*
    provide "$command" "$check" "$5"
    passes "$command" "$check" || give_up "$name: wrong output"
    memory=$megabytes
    enter ours "$command"
    enter copy "$5"
    if [ -n "${threaded:-}" ]; then
        enter one "export PFMUTILS_THREADS=1; $command"
        [ "$cores" = 2 ] || { two=two && enter two "export PFMUTILS_THREADS=2; $command"; }
    fi
    if [ -n "$baseline_path" ] && try "PATH='$baseline_path'; $command"; then
        enter baseline "PATH='$baseline_path'; $command"
    fi
    for ((i = 6; i < $#; i += 2)); do
        local peer_command=${*:i+1:1}
        [ -x "${peer_command%% *}" ] || continue
        provide "$peer_command"
        enter_peer "$i" "${!i}" "$peer_command"
    done
    time_entries
    awk -v name="$name" -v goal="$goal" -v ours="$(median ours)" -v copy="$(median copy)" -v mb="$memory" 'BEGIN {
        printf "%-36s %7.1f %7.1f %6.2f %4s%s %4d ", name, ours, copy, ours / copy, goal,
            (goal != "-" && ours / copy > goal ? "!" : " "), mb }'
    [ ! -e times.baseline ] || report_baseline ours baseline
    for i in "${!peer_names[@]}"; do report_peer "$i"; done
    echo
    [ -z "${threaded:-}" ] || report_threads $two
}

echo "$(sed -n 's/^model name.*: //p' /proc/cpuinfo | sort -u), $cores cores; medians of $ROUNDS, $CLOCK time; ! marks a missed goal"
printf '%-36s %7s %7s %6s %4s  %4s  %s\n' job ms cat ratio goal MB 'how many times as long others take'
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
echo "Peers: $(sort -u "$versions" | paste -sd, - | sed 's/,/, /g')"
