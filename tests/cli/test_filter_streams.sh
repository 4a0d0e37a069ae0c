#!/bin/sh
# Filters for keys whose number is not known: --print-new, and a quotient filter that grows.
. tests/support/testing.sh

only_the_first_of_each_key_is_printed() {
    cd "$work"
    awk 'BEGIN { for (i = 0; i < 20000; i++) print "k" (i * i) % 7001 }' >keys
    for structure in bloom blocked-bloom counting-bloom cuckoo-filter quotient; do
        "$HASHLAB" filter build --quiet --struct $structure --n 4000 --fpr 1e-8 -o $structure /dev/null
        "$HASHLAB" filter add --print-new $structure keys >new 2>said
        awk '!seen[$0]++' keys | cmp - new
        said '3501 of 20000 keys were new. A false positive drops'
        [ "$(printf 'k1\nz\nz\n' | "$HASHLAB" filter add --quiet --print-new $structure)" = z ]
    done
    [ "$(printf 'id,n\nz,1\ny,2\ny,3\n' | "$HASHLAB" filter add --quiet --print-new --column id bloom | tail -n 1)" = y,2 ]
}

a_closed_pipe_a_full_disk_or_an_interrupt_leaves_the_old_file() {
    cd "$work"
    "$HASHLAB" filter build --quiet --n 1M -o seen /dev/null
    cp seen old
    seq 500000 | "$HASHLAB" filter add --print-new seen | head -n 1
    seq 500000 | (trap '' PIPE && exec "$HASHLAB" filter add --print-new seen) | head -n 1
    ! echo one | "$HASHLAB" filter add --print-new seen >/dev/full || fail 'the full disk went unseen'
    mkfifo keys new
    "$HASHLAB" filter add --print-new seen keys >new &
    exec 4<new 3>keys
    echo cat >&3
    read -r first <&4
    [ "$first" = cat ]
    kill $!
    ! wait $! || fail 'it was not stopped'
    cmp seen old
    [ ! -e .seen.hashlab-draft ]
}

a_quotient_filter_grows_shrinks_merges_and_at_last_refuses() {
    cd "$work"
    seq -f k%g 3000 >keys
    "$HASHLAB" filter build --quiet --struct quotient --n 100 --fpr 0.1% -o grown /dev/null
    gives 0 "$HASHLAB" filter add grown keys
    said 'rate is now 0.022.*past its target.*4096 slots, and can double 4 more times'
    not_said rebuild
    seq -f z%g 50 | "$HASHLAB" filter build --struct quotient --fpr 1e-6 -o small
    "$HASHLAB" filter union --quiet -o both grown small
    seq -f z%g 50 | cat keys - | "$HASHLAB" filter query --absent both | cmp - /dev/null
    seq -f z%g 50 | "$HASHLAB" filter remove --quiet both
    cmp both grown
    seq -f m%g 60000 >many
    gives 2 "$HASHLAB" filter add both many
    said 'no bits left'
    cmp both grown
}

quotient_filters_intersect_however_often_each_has_doubled() {
    cd "$work"
    for count in 50 1000; do
        seq -f k%g $count | "$HASHLAB" filter build --quiet --struct quotient --n 100 --fpr 1e-7 -o $count
    done
    for order in '50 1000' '1000 50'; do
        # shellcheck disable=SC2086
        "$HASHLAB" filter intersect --quiet -o both $order
        [ "$(seq -f k%g 2000 | "$HASHLAB" filter query both)" = "$(seq -f k%g 50)" ]
    done
    "$HASHLAB" filter build --quiet --struct quotient --n 100 -o coarse /dev/null
    gives 2 "$HASHLAB" filter intersect -o both 1000 coarse
    said 'fingerprint bits (30 and 14)'
}

run_cases only_the_first_of_each_key_is_printed \
    quotient_filters_intersect_however_often_each_has_doubled \
    a_closed_pipe_a_full_disk_or_an_interrupt_leaves_the_old_file \
    a_quotient_filter_grows_shrinks_merges_and_at_last_refuses
