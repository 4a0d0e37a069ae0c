#!/bin/sh
# filter --as. The samples are what Guava 31.1 and DuckDB 1.5.1 wrote for cat, dog and emu, and for
# the longs 1, 2 and -3.
. tests/support/testing.sh
samples=$PWD/tests/data/foreign-filters
program=$PWD/tests/cli/foreign/RealGuava.java
guava=/usr/share/java/guava.jar

the_samples_are_built_again_and_read() {
    cd "$work"
    printf 'cat\ndog\nemu\n' >animals
    printf '1\n2\n-3\n' | "$HASHLAB" filter build --as guava --integers --n 10 -o longs
    cmp longs "$samples/longs.guava"
    "$HASHLAB" filter build --as guava --n 10 -o strings animals
    cmp strings "$samples/animals.guava"
    echo cat | "$HASHLAB" filter build --as parquet -o blocks
    gives 0 "$HASHLAB" filter add --as parquet blocks animals
    cmp blocks "$samples/animals.parquet-filter"
    [ "$(printf 'fox\nemu\n' | "$HASHLAB" filter query --as parquet blocks)" = emu ]
    [ "$(printf -- '-3\n3\n' | "$HASHLAB" filter query --as guava --integers longs)" = -3 ]
    gives 0 "$HASHLAB" filter info --as guava - <'strings'
    said 'estimated_count  3' && said 'fill  *0.1484' && said 'no checksum'
}

guava_and_hashlab_write_and_read_the_same() {
    skip_without javac
    [ -e $guava ] || { echo 'This test needs libguava-java.' && exit "$SKIPPED"; }
    cd "$work"
    awk 'BEGIN { for (i = 1; i <= 9000; i++) { printf "ké%d", i; for (j = 0; j < i % 40; j++) printf "x"; print "" } }' >all.strings
    { printf '%s\n' -9223372036854775808 9223372036854775807 && seq -4500 4497; } >all.longs
    for type in strings longs; do
        head -n 500 all.$type >first.$type
        sed -n 501,900p all.$type >more.$type
        flag=--raw
        [ $type = strings ] || flag=--integers
        for size in 1:0.3 900:0.01 1000:0.03 777:1e-9 5000:0.6; do
            name=$size.$type
            "$HASHLAB" filter build --quiet --as guava $flag --n "${size%:*}" --fpr "${size#*:}" -o "ours.$name" first.$type
            cp "ours.$name" "added.$name"
            echo "build real.$name first.$type ${size%:*} ${size#*:}"
            echo "add added.$name more.$type"
            echo "query ours.$name all.$type found.$name"
        done
    done | java -cp $guava "$program"
    for real in real.*; do
        name=${real#real.} type=${real##*.} flag=--raw
        [ "$type" = strings ] || flag=--integers
        cmp "$real" "ours.$name"
        "$HASHLAB" filter query --as guava $flag "$real" "all.$type" | cmp - "found.$name"
        "$HASHLAB" filter add --quiet --as guava $flag "$real" "more.$type"
        cmp "$real" "added.$name"
    done
    [ "$(cat found.* | wc -l)" -gt 5000 ]
}

a_large_parquet_filter_has_a_long_header_and_a_size_that_all_readers_take() {
    seq 50000 | "$HASHLAB" filter build --as parquet --integers -o "$work/big"
    [ "$(od -An -tx1 -N6 "$work/big")" = ' 15 80 80 10 1c 1c' ]
    [ "$(wc -c <"$work/big")" -eq $((131072 + 17)) ]
    [ "$(seq 50000 | "$HASHLAB" filter query --as parquet --integers "$work/big" | wc -l)" -eq 50000 ]
}

# refused FORM TEXT: the bytes on standard input are refused, and left alone.
refused() {
    cat >"$work/bad"
    cp "$work/bad" "$work/before"
    gives 2 "$HASHLAB" filter add --as "$1" "$work/bad" /dev/null
    gives 2 "$HASHLAB" filter info --as "$1" "$work/bad"
    said "$2"
    cmp "$work/bad" "$work/before"
}

a_cut_file_or_an_impossible_header_is_refused() {
    for length in 1 5 6 21; do
        head -c $length "$samples/animals.guava" | refused guava 'cut short'
        head -c $length "$samples/animals.parquet-filter" | refused parquet 'cut short'
    done
    printf '\001\007\177\377\377\377' | refused guava 'it has 17179869182 bytes'
    printf '\001\007\200\000\000\001' | refused guava 'does not start'
    printf '\001\000\000\000\000\00112345678' | refused guava 'does not start'
    printf '\000\007\000\000\000\00112345678' | refused guava MITZ_32
    printf '\025\101\034' | refused parquet 'a size that no such filter'
    printf '\025\377\377\377\377\377\001' | refused parquet 'a size that no such filter'
    echo PAR1 | refused parquet 'cut the filter out'
    cat "$samples/animals.guava" "$samples/animals.guava" | refused guava 'other bytes follow'
    refused parquet 'with --as guava' <"$samples/animals.guava"
    gives 2 "$HASHLAB" filter info "$samples/animals.parquet-filter"
    said 'with --as parquet'
    gives 2 "$HASHLAB" filter build --as guava --seed 3 -o "$work/new" /dev/null
    gives 2 "$HASHLAB" filter build --as parquet --n 2e9 -o "$work/new" /dev/null
    [ ! -e "$work/new" ]
}

the_floor_of_double_hashing_is_told_and_is_near_what_strangers_meet() {
    cd "$work"
    seq -f k%g 10 >keys
    for way in '--as guava --n 13' '--struct bloom:indexing=double' '--struct bloom:indexing=enhanced'; do
        # shellcheck disable=SC2086
        gives 0 "$HASHLAB" filter build $way --fpr 1e-4 -o "filter$way" keys
        said 'from two numbers'
    done
    for scheme in guava double enhanced cubic; do
        "$HASHLAB" measure fpr --struct bloom:indexing=$scheme --keys random --n 35 --slots 1024 --k 20 \
            --trials 20 --queries 100k --format json >rows 2>"$work/said"
        python3 -c '
import json, re
rate = next(row for row in json.load(open("rows")) if row["metric"] == "fpr")
told = float(re.search(r"about (\S+) to the rate", rate["note"])[1])
assert told / 2 < rate["value"] - rate["theory"] < told * 2, rate'
    done
    gives 0 "$HASHLAB" filter build --as guava --n 100k -o large keys
    not_said 'two numbers'
}

both_ways_of_indexing_and_the_quotient_filter_fit_theory() {
    gives 0 "$HASHLAB" measure fpr --struct bloom:indexing=guava,blocked-bloom:indexing=parquet,quotient --keys random
    [ "$(grep -c ' fpr .*agrees' "$work/said")" -eq 3 ]
    gives 0 "$HASHLAB" measure probes --struct quotient --keys random --load 0.5,0.9
    [ "$(grep -c agrees "$work/said")" -eq 4 ]
}

run_cases the_samples_are_built_again_and_read guava_and_hashlab_write_and_read_the_same \
    a_large_parquet_filter_has_a_long_header_and_a_size_that_all_readers_take \
    the_floor_of_double_hashing_is_told_and_is_near_what_strangers_meet \
    a_cut_file_or_an_impossible_header_is_refused both_ways_of_indexing_and_the_quotient_filter_fit_theory
