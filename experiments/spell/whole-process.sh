#!/bin/sh
# Times `hashlab spell --list` beside aspell and hunspell, start-up included, and takes its peak
# memory on the text and on ten copies of it. `make setup spell-speed` installs what it needs.
#
# usage: whole-process.sh HASHLAB FOLDER [TEXT]
#
# The text is by default the first 9 MB of WordNet's definitions (Debian: dict-wn). RUNS sets the
# number of rounds, and HUNSPELL=no leaves out the slowest. Status 1 if the target is missed.
set -eu

TARGET=5
WORDNET=/usr/share/dictd/wn.dict.dz

refuse() {
    echo "whole-process.sh: $1" >&2
    exit 2
}

[ $# -eq 2 ] || [ $# -eq 3 ] || refuse 'usage: whole-process.sh HASHLAB FOLDER [TEXT]'
for tool in hyperfine aspell hunspell /usr/bin/time "$1"; do
    command -v "$tool" >/dev/null || refuse "$tool is missing: run 'make setup spell-speed'"
done
[ -r "${3:-$WORDNET}" ] || refuse "cannot read ${3:-$WORDNET}"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$2"
folder=$(realpath "$2")
ln -s "$(realpath "$(command -v "$1")")" "$work/hashlab"
if [ $# -eq 3 ]; then cat "$3"; else zcat "$WORDNET" | head -c 9000000; fi >"$work/text"
cd "$work"
export LC_ALL=C.UTF-8

# Status 1 means misspellings, so hyperfine has to ignore failures. This run does not.
./hashlab spell --list <text >ours || [ $? -eq 1 ] || refuse 'hashlab failed'
aspell -l en_US list <text >theirs || refuse 'aspell failed'

set -- --ignore-failure --runs 2 --export-csv round.csv \
    -n hashlab './hashlab spell --list <text' -n aspell 'aspell -l en_US list <text'
if hyperfine --output pipe --runs 2 true >/dev/null 2>&1; then
    set -- --output pipe "$@"
else
    echo 'whole-process.sh: before 1.14, hyperfine sends the output to /dev/null, not to a pipe' >&2
fi
[ "${HUNSPELL:-yes}" = no ] || echo word | hunspell -d en_US -l || refuse 'hunspell failed'

# hyperfine does not interleave its commands, so it is called once a round.
for round in $(seq "${RUNS:-15}"); do
    if [ "$round" -le 3 ] && [ "${HUNSPELL:-yes}" != no ]; then
        hyperfine "$@" -n hunspell 'hunspell -d en_US -l <text'
    else
        hyperfine "$@"
    fi >log 2>&1 || refuse "hyperfine failed: $(tail -n 1 log)"
    tail -n "+$((round > 1 ? 2 : 1))" round.csv
done >"$folder/spell-speed.csv"

# peak_memory COPIES
peak_memory() {
    for _ in $(seq "$1"); do cat text; done |
        /usr/bin/time --quiet -f %M -o memory ./hashlab spell --list >/dev/null || [ $? -eq 1 ]
    echo "peak memory on $(($1 * $(wc -c <text))) bytes: $(cat memory) KiB"
}

# spread PROGRAM EXPRESSION: the median, least and greatest over that program's rounds.
spread() {
    awk -F, -v program="$1" '$1 == "hashlab" { ours = $2 } $1 == program { print '"$2"' }' \
        "$folder/spell-speed.csv" | sort -g | awk '{ sorted[NR] = $1 } END {
            if (NR) printf "%.3g (%.3g to %.3g)", (sorted[int((NR + 1) / 2)] + sorted[int(NR / 2) + 1]) / 2,
                sorted[1], sorted[NR] }'
}

echo "unknown words: hashlab $(wc -l <ours), aspell $(wc -l <theirs), of about $(wc -w <text)"
peak_memory 1
peak_memory 10
for program in hashlab aspell hunspell; do
    # shellcheck disable=SC2016 # the expressions are awk's
    grep -q "^$program," "$folder/spell-speed.csv" &&
        echo "$program: $(spread "$program" '$2') seconds; over hashlab's time, $(spread "$program" '$2 / ours')"
done
# shellcheck disable=SC2016
spread aspell '$2 / ours' | awk -v target="$TARGET" '{
    print "the target of " target " times as fast as aspell is " ($1 >= target ? "met" : "missed")
    exit $1 < target }'
