#!/bin/sh
# hashlab exercise, and what replay has for exercises.
. tests/support/testing.sh

# solved FEATURES OPTION...
solved() {
    features=$1
    shift
    "$HASHLAB" exercise --count 30 --format csv --feature "$features" "$@" >"$work/rows"
    # shellcheck disable=SC2046 # a word for each feature
    python3 tests/demos/homework/solver.py 30 $(echo "$features" | tr , ' ') <"$work/rows" || fail "in: $*"
}

a_solver_gets_the_same_answers_from_the_tasks() {
    skip_without python3
    for structure in linear quadratic quadratic:c1=1:c2=3 quadratic:steps=squares double double:step-mod=10 double:step-from=7; do
        for features in '' wrap tombstone,wrap growth; do
            solved "$features" --struct $structure --slots 11
        done
        solved wrap --struct $structure --slots 16 --hash carter-wegman
    done
    for features in '' growth; do
        solved "$features" --struct chained --slots 7
        solved "$features" --struct chained --slots 9 --hash carter-wegman
        solved "$features" --struct robin-hood --slots 13
        solved "$features" --struct python-dict --slots 8
        solved "$features" --struct java-hashmap --slots 16
    done
    solved tombstone --probe '2*k+5+i*(7-mod(k,7))' --slots 11
    solved '' --struct python-dict
    solved '' --struct fks --slots 6
    solved '' --struct fks --slots 5 --hash identity
    solved false-positive --struct bloom --slots 13
    solved '' --struct bloom --slots 16 --hash carter-wegman
}

the_same_seed_gives_the_same_sheets_and_they_compile() {
    for folder in one two; do
        gives 0 "$HASHLAB" exercise --struct double --count 10 --seed 5 --out "$work/$folder" --page 'https://a.example/c%20d_~.html?a&b'
    done
    diff -r "$work/one" "$work/two"
    gives 0 "$HASHLAB" exercise --struct double --count 10 --seed 6 --out "$work/two"
    gives 1 cmp "$work/one/key.md" "$work/two/key.md"
    gives 2 "$HASHLAB" exercise --struct double --count 3 --out "$work/two"
    said 'another assignment'
    grep -q 'html?a&b#view=tables&struct=double&' "$work/one/sheet-10.md"
    gives 0 "$HASHLAB" exercise --struct double --out "$work/marked" --page none
    gives 1 grep -r 'view=' "$work/marked"
    gives 0 "$HASHLAB" exercise --probe 'i < 2 ? h + i : h + i^2' --feature tombstone --out "$work/two/probe"
    gives 0 "$HASHLAB" exercise --struct bloom --out "$work/two/bloom"
    skip_without pdflatex
    for file in one/sheet-01 one/key two/probe/sheet-1 two/probe/key two/bloom/sheet-1; do
        gives 0 pdflatex -halt-on-error -output-directory "$work" "$work/$file.tex"
        not_said Overfull
    done
}

# refused REASON OPTION...
refused() {
    reason=$1
    shift
    gives 2 "$HASHLAB" exercise "$@"
    said "$reason"
}

what_cannot_be_met_is_refused() {
    refused pencil --struct swiss
    refused pencil --struct linear --hash xxh3
    refused 'no tombstones' --struct chained --feature tombstone
    refused 'never grows' --probe 'h + i' --feature growth
    refused 'room for only 11' --struct linear --n 12
    refused 'try 16' --struct python-dict --slots 11
    refused 'hardly any' --probe h
    refused 'different exercises' --struct linear --slots 3 --hash carter-wegman:a=1:b=0:p=7 --count 100
    refused "nearest is 'wrap'" --struct linear --feature warp
}

# Homes 0 to 10 take 3, 2, 1, 1, 10, 9, 8, 7, 6, 5 and 4 probes in the first table.
mean_gives_the_probes_of_a_hit_and_of_a_miss() {
    printf 'put %s\n' 10 22 31 4 15 28 17 88 59 | sed '$a mean' >"$work/script"
    gives 0 "$HASHLAB" replay --integers --hash identity --slots 11 --struct linear "$work/script"
    said '^1.77778 5.09091$'
    gives 0 "$HASHLAB" replay --integers --hash identity --slots 11 --struct chained "$work/script"
    said '^1.55556 0.818182$'
    gives 0 "$HASHLAB" replay --integers --hash identity --slots 11 --struct double:step-mod=10 "$work/script"
    by_formula=$("$HASHLAB" replay --slots 11 --probe 'k + i*(1 + mod(k, 10))' "$work/script" | tail -n 1)
    said "^$by_formula\$"
    # A model of CPython's probing gives 2.662 over a million random hashes.
    printf 'put %s\n' 0 8 16 1 32 | sed '$a mean' >"$work/python"
    gives 0 "$HASHLAB" replay --integers --struct python-dict "$work/python"
    said '^2.2 2.66'
    gives 2 "$HASHLAB" replay --integers --struct bst "$work/script"
}

letters_count_from_one() {
    printf 'put A\nput l\nget L\ndump\n' >"$work/script"
    gives 0 "$HASHLAB" replay --letters --hash identity --slots 11 --struct linear --format csv "$work/script"
    said '^2,put,L,new,2$'
    said '^4,dump,,.- A L - '
    echo 'put AB' >"$work/script"
    gives 2 "$HASHLAB" replay --letters --struct linear "$work/script"
    said 'not one letter'
}

# shows KEYS OPTION...
shows() {
    echo "$1" | tr , '\n' >"$work/script"
    shift
    gives 0 env COLUMNS=200 "$HASHLAB" replay --show --integers "$@" "$work/script"
}

the_arithmetic_and_the_reasons_are_shown() {
    shows 'put 0,put 32' --struct python-dict
    said 'perturb = 32 >> 5 = 1, (5\*0 + 1 + 1) mod 8 = 2'
    shows "$(seq -f 'put %g' 0 64 640),get 130,get 704" --struct java-hashmap
    said 'becomes a red-black tree'
    said 'level 2 of the tree holds 320, and 704 is greater'
    shows 'put 25' --struct bloom --hash identity --slots 11
    said '(25 + 1\*floor(25 / 11)) mod 11 = 5'
    shows 'put 25,put 27,get 25' --struct fks --hash carter-wegman:a=3:b=42:p=101
    said 'in the bucket: (([0-9]*\*25 + [0-9]*) mod 101) mod 4'
    shows 'put 0,put 1,put 5,put 3,put 4' --struct robin-hood --hash identity --slots 5
    said '1 is 0 from its home and 5 would be 1, so 5 takes its place'
    said 'keeps a slot empty'
    shows 'put 1,put 2,put 3' --struct linear:max-load=0.5 --hash identity --slots 4
    said '3 keys in 4 slots would pass the load limit of 0.5'
    shows 'put -30' --struct double --hash identity --slots 7
    said 'step = floor(-30 / 7) mod 7 = 2$'
}

run_cases a_solver_gets_the_same_answers_from_the_tasks the_same_seed_gives_the_same_sheets_and_they_compile \
    what_cannot_be_met_is_refused mean_gives_the_probes_of_a_hit_and_of_a_miss letters_count_from_one \
    the_arithmetic_and_the_reasons_are_shown
