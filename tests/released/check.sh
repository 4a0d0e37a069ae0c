#!/usr/bin/env bash
# check.sh RELEASE: holds today's build to what a release promised, from outside and with no git
# history. RELEASE is a folder such as tests/data/release-1.0.0, whose README lists its files.
# mk/released.mk sets BUILD, CC and LIBRARY_LIBS.
set -uo pipefail
here=$(realpath "$(dirname "$0")") release=$(realpath "$1") build=$(realpath "${BUILD:?}")
hashlab=$build/hashlab
read -ra cc <<<"$CC"
read -ra libraries <<<"$LIBRARY_LIBS"
# The programs leave out what each later release added, under a macro such as BEFORE_1_1_0.
for version in "${release%-*}"-*; do
    version=${version##*-}
    printf '%s\n' "$version" "${release##*-}" | sort -CV || cc+=("-DBEFORE_${version//./_}")
done
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work" && cp "$release"/run/keys.* . || exit 2
passed=0 failed=0

# check TITLE COMMAND...: the command ends at its first failure, and only then is its output shown.
check() {
    (
        set -e
        "${@:2}"
    ) >log 2>&1 </dev/null
    local status=$?
    if ((status == 0)); then
        passed=$((passed + 1))
    else
        failed=$((failed + 1))
        echo "FAILED, with status $status: $1"
        sed 's/^/    /' log
    fi
}

entries() {
    sed '/^#/d; /^$/d' "$1"
}

# Fails if there is any input, and shows it.
nothing() {
    awk -v label="${1-}" '{ print label $0 } END { exit NR > 0 }'
}

# absent_from FILE: the lines of the input that the file lacks.
absent_from() {
    grep -vxFf "$1" || (($? == 1))
}

program_calls_everything() {
    "${cc[@]}" -std=c11 -I"$release/include" -c "$here/program.c" -o program.o
    nm --undefined-only program.o | awk '{ print $NF }' >called
    sed -n 's/^HL_API [^(]*[ *]\(hl_[a-z_]*\)(.*/\1/p' "$release"/include/hashlab/*.h >declared
    test -s declared
    absent_from called <declared | nothing 'never called: '
}

# program_runs ARGUMENT...: what to compile and link.
program_runs() {
    "${cc[@]}" -std=c11 "$@" -o program
    LD_LIBRARY_PATH=$build/lib ./program
}

flags_are_taken() {
    # Options are read in order, so a complaint of the last means that the others were accepted.
    local complaint
    complaint=$("$hashlab" "$@" --never-an-option 2>&1) || true
    echo "$complaint"
    [[ $complaint == *--never-an-option* ]]
}

unknown_flags_are_noticed() {
    if flags_are_taken run --unheard-of || flags_are_taken unheard-of; then return 1; fi
}

recipes_run() {
    mkdir mine
    cp "$release"/run/recipes/*.ini keys.* mine
    "$hashlab" run --quiet --jobs 2 --out fresh mine/*.ini
}

run_repeats() {
    cp -r "$release/run" stored
    "$hashlab" run --quiet --jobs 2 --from stored --out again
}

rows_are_the_same() {
    local pattern
    awk -f "$here/csv.awk" -f "$here/rows.awk" again/results.csv "$release/run/results.csv" >changes
    awk -v release="${release##*-}" '$1 == release { sub(/^[^ ]+ +/, ""); print }' \
        "$here/corrected.txt" >excuses
    while read -r pattern; do
        grep -qE -e "$pattern" changes || echo "corrected.txt excuses nothing with: $pattern"
    done <excuses | nothing
    { grep -vEf excuses changes || (($? == 1)); } | nothing
}

names_remain() {
    "$here/names.sh" "$hashlab" "$work/again" >names
    absent_from names <"$release/names.txt" | nothing 'lost: '
}

figures_are_drawn() {
    local file
    cp -r "$release/run" drawn
    "$hashlab" plot drawn
    sed -n 's/^file //p' "$release/names.txt" >files
    grep -q '\.svg$' files
    while read -r file; do
        test -s "drawn/$file" || echo "$file"
    done <files | nothing 'not drawn: '
}

# Each sentence of the stored templates has one blank, and is left out if that cannot be filled.
blanks_are_filled() {
    grep -oh 'The [a-z]* blank gives' "$release"/run/recipes/*.ini >sentences
    sed 's/<[^>]*>//g' drawn/index.html | tr -s '\n ' ' ' | grep -o 'The [a-z]* blank gives [^{. ]' |
        sed 's/ .$//' >filled
    absent_from filled <sentences | nothing 'not filled: '
}

# Timings and corrected rows may differ, which is status 1.
diff_reads_both_runs() {
    "$hashlab" diff stored again >differences || (($? == 1))
    grep 'Rows compared: [1-9]' differences
}

check 'the program calls every public function' program_calls_everything
check 'the old program, with the shared library' program_runs program.o "$build/lib/libhashlab.so.1"
check 'the old program, with the static library' \
    program_runs program.o "$build/lib/libhashlab.a" "${libraries[@]}"
check "the old program, with today's headers" \
    program_runs -I"$here/../../include" "$here/program.c" "$build/lib/libhashlab.so.1"
if [[ -f $release/include/hashlab/flat.h ]]; then
    check "flat.h's old program, with its own header" \
        program_runs -std=c99 -I"$release/include" "$here/flat.c"
    for vectors in -U -D; do
        check "flat.h's old program, with today's header and ${vectors}HL_FLAT_PORTABLE" \
            program_runs -std=c99 "${vectors}HL_FLAT_PORTABLE" -I"$here/../../include" "$here/flat.c"
    done
fi
check 'the plug-in compiles' \
    "${cc[@]}" -std=c11 -O2 -shared -fPIC -I"$release/include" "$here/plugin.c" -o plugin.so

check 'an unknown flag or command is noticed' unknown_flags_are_noticed
while read -ra words; do
    check "hashlab ${words[*]}" flags_are_taken "${words[@]}"
done < <(entries "$release/flags.txt")

check 'the recipes run, and meet their expectations' recipes_run
check 'the run repeats with --from' run_repeats
check 'the repeated run has the same counts and formulas' rows_are_the_same
check 'every name, column and figure remains' names_remain
check 'diff reads the stored and the repeated run' diff_reads_both_runs
check 'plot draws every figure of the stored run' figures_are_drawn
if grep -q '^answer' "$release"/run/recipes/*.ini; then
    check 'the blanks of its templates are filled' blanks_are_filled
fi

while read -r line; do
    check "$line" env PATH="$build:$PATH" bash -o pipefail -c "$line"
done < <(entries "$release/commands.txt")

echo "$passed passed, $failed failed"
((failed == 0))
