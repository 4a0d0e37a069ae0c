#!/bin/sh
# What a command leaves when it cannot finish.
. tests/support/testing.sh

a_run_that_never_wrote_its_manifest_is_not_resumed_as_every_recipe() {
    cd "$work"
    "$HASHLAB" run --quiet fks --shard 9999/10000 --out cut >/dev/null
    rm cut/manifest.json
    gives 2 "$HASHLAB" run --resume --out cut
    said 'give its command again'
    gives 0 "$HASHLAB" run fks --shard 9999/10000 --resume --out cut
    gives 0 "$HASHLAB" run --shard 9999/10000 --resume --out mistyped
    said 'mistyped has no run to resume'
}

a_build_that_runs_out_of_memory_leaves_no_draft() {
    cd "$work"
    for command in 'mphf build -o out.hlp' 'mphf build --as c -o out.h' 'filter build -o out.hlf'; do
        # shellcheck disable=SC2086,SC3045
        seq 100000000 | (ulimit -v 150000 && gives 2 "$HASHLAB" $command)
        said memory
        [ -z "$(find . -name '*draft' -o -name 'out.*')" ]
    done
}

a_closed_stream_never_ends_up_in_a_file() {
    cd "$work"
    echo old | "$HASHLAB" filter build --n 100 -o seen
    cp seen old
    ! echo new | "$HASHLAB" filter add --print-new seen >&- || fail 'the closed output went unseen'
    gives 2 "$HASHLAB" filter add seen <&-
    cmp seen old
    echo new | "$HASHLAB" filter add --print-new seen 2>&-
    [ "$(echo new | "$HASHLAB" filter query seen)" = new ]
}

run_cases a_closed_stream_never_ends_up_in_a_file \
    a_run_that_never_wrote_its_manifest_is_not_resumed_as_every_recipe \
    a_build_that_runs_out_of_memory_leaves_no_draft
