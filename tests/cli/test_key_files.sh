#!/bin/sh
# Key files of every layout, through the commands that take them.
. tests/support/testing.sh
program=$(realpath "$HASHLAB")

hashlab() { "$program" "$@"; }

# prints TEXT COMMAND...
prints() {
    text=$1
    shift
    printed=$("$@")
    [ "$printed" = "$text" ] || fail "$* printed '$printed', not '$text'"
}

# The numbers on standard input, each below 65536, as u64.
as_u64() {
    printf '%b' "$(awk '{ printf "\\0%o\\0%o\\00\\00\\00\\00\\00\\00", $1 % 256, int($1 / 256) }')"
}

need_compressors() {
    for packer in gzip zstd xz bzip2; do skip_without "$packer"; done
}

only_a_dic_is_a_dictionary() {
    cd "$work"
    printf '4\nsrc/main\nsrc/util\ndocs/api\ndocs/faq\n' >paths.txt
    hashlab filter build -o f.hlf paths.txt
    hashlab filter query f.hlf <paths.txt >found
    cmp found paths.txt
}

compressed_lists_are_whole_or_refused() {
    need_compressors
    cd "$work"
    seq -f 'key%g' 30000 >list
    hashlab filter build -o plain.hlf list
    for packer in gzip zstd xz bzip2; do
        { head -c 100001 list | $packer && $packer </dev/null && tail -c +100002 list | $packer; } >packed
        hashlab filter build --raw -o file.hlf packed
        $packer <list | hashlab filter build -o pipe.hlf
        cmp plain.hlf file.hlf
        cmp plain.hlf pipe.hlf
        head -c -1 packed >short
        gives 2 hashlab filter add file.hlf short
        said "short:[0-9]*: the $packer data is cut short"
        echo more >>packed
        gives 2 hashlab compare packed
    done
}

# Past the signature, by which the format is known.
damage_never_gives_other_lines() {
    need_compressors
    cd "$work"
    seq 8 | hashlab hash - >whole
    for packer in gzip zstd xz bzip2; do
        seq 8 | $packer >packed
        for at in $(seq 10 $(($(wc -c <packed) - 1))); do
            head -c "$at" packed >bad
            gives 2 hashlab hash - <bad
            { printf U && tail -c +$((at + 2)) packed; } >>bad
            ! hashlab hash - <bad >got 2>&1 || cmp got whole
        done
    done
}

binary_files_name_their_option() {
    cd "$work"
    seq 1001 1100 | as_u64 >plain
    gives 2 hashlab filter build -o f.hlf plain
    said --key-format
    gives 0 hashlab filter build --raw -o f.hlf plain
    said 'warning.*--key-format'
    seq 1001 1100 | hashlab filter build --integers -o text.hlf
    { echo 100 | as_u64 && cat plain; } | gzip >counted
    for file in plain counted; do
        hashlab filter build --key-format u64 -o f.hlf $file
        cmp f.hlf text.hlf
        prints "$(seq 1001 1100)" hashlab filter query --key-format u64 f.hlf $file
    done
    gzip -d <counted | head -c -8 >short
    gives 0 hashlab filter build --key-format u64 -o f.hlf short
    said 'begins with 100, which looks like a count, but fewer'
    printf '0x%05x\n' 1 2 3 >text
    gives 0 hashlab hash --key-format u64 - <text
    said 'looks like text.*--integers'
    # Larger than any buffer, so the keys after the first wait on disk.
    seq 20000 60000 | as_u64 | gzip >large
    prints "$(seq 20000 60000 | hashlab hash --integers -)" hashlab hash --key-format u64 - <large
}

a_filter_remembers_that_it_holds_integers() {
    cd "$work"
    seq 100 >list
    for structure in bloom cuckoo-filter; do
        hashlab filter build --struct $structure --integers --n 200 --fpr 1e-6 -o f.hlf list
        echo -1 | hashlab filter add f.hlf
        printf '0x10\n101\n007\n18446744073709551615\n' >asked
        prints "$(grep -v 101 asked)" hashlab filter query f.hlf asked
    done
    gives 0 hashlab filter build -o strings.hlf list
    said 'holds only integers.*--integers'
    gives 2 hashlab filter query --integers strings.hlf list
    said 'built from strings'
    prints 000000000000002a hashlab hash --hash identity --integers 042
}

a_query_tests_the_column_and_prints_the_row() {
    cd "$work"
    printf 'id,host\n1,alpha.test\n2,beta.test\n' | hashlab filter build --column host --fpr 1e-6 -o f.hlf
    printf 'note;host\n"a\nb"; beta.test\nalpha.test;other\n' >rows
    prints "$(printf '"a\nb"; beta.test')" hashlab filter query --column host f.hlf rows
    prints 'alpha.test;other' hashlab filter query --absent --column host f.hlf rows
    printf '>a\nAACG\n' | hashlab filter build --key-format kmers:k=4 --fpr 1e-6 -o f.hlf
    printf '@b\nCGTTA\n+\n@IIII\n' >reads
    prints AACG hashlab filter query --key-format kmers:k=4 f.hlf reads
}

rows_that_a_quote_joins_are_named_and_raw_parts_them() {
    cd "$work"
    printf 'word\tcount\nthe\t100\n"\t90\nof\t80\nand\t70\n"\t60\nto\t50\n' >words.tsv
    printf 'id\ttitle\n1\t"Half a quote\n2\tplain\n3\tpipe of 12"\n4\tlast\n' >titles.tsv
    gives 0 hashlab filter build --column word -o f.hlf words.tsv
    said 'words.tsv: .* lines 3 to 6 .*--raw'
    gives 0 hashlab hash --column id - <titles.tsv
    said 'lines 2 to 4 .*--raw'
    gives 0 hashlab filter build --raw --column word --fpr 1e-6 -o f.hlf words.tsv
    not_said 'quoted'
    sed '1d; s/\t.*//' words.tsv >words
    prints "$(cat words)" hashlab filter query f.hlf words
    prints "$(seq 4 | hashlab hash -)" hashlab hash --raw --column id - <titles.tsv
    for lines in 3 4; do
        head -n $lines titles.tsv | sed 's/12"/12" wide/' >broken.tsv
        gives 2 hashlab hash --column id - <broken.tsv
        said 'quote.*--raw'
    done
}

a_trace_names_its_joined_rows_too() {
    cd "$work"
    printf 'op,key\nset,"a\nset,b\nget,c"\nget,b\n' >trace.csv
    gives 0 hashlab measure workloads --trace trace.csv --struct linear --trials 1
    said 'lines 2 to 4 .*--raw'
    said '^hits  *0$'
    gives 0 hashlab measure workloads --trace trace.csv --struct linear --trials 1 --raw
    said '^hits  *1$'
}

thousands_of_joined_rows_get_four_notices() {
    cd "$work"
    seq -f 'k%g,"two@lines"' 5000 | tr @ '\n' >notes.csv
    gives 0 hashlab filter build --column 1 -o f.hlf notes.csv
    said 'lines 5 to 6 '
    said '10000 lines into 5000 rows'
    prints 4 grep -c quoted said
}

# converse PACKER ROW OPTION...: the answer must come while the question's pipe is still open.
converse() {
    packer=$1 rows=$2
    shift 2
    rm -f in out
    mkfifo in out
    hashlab filter query "$@" f.hlf <in >out &
    exec 3>in 4<out
    printf '%b' "$rows" | $packer >&3
    timeout 60 head -n 1 <&4 | grep -q B || fail "no answer to $rows through $packer"
    exec 3>&- 4<&-
    wait
}

a_pipe_is_answered_line_by_line() {
    need_compressors
    cd "$work"
    echo B | hashlab filter build -o f.hlf
    for packer in cat gzip zstd xz bzip2; do
        converse "$packer" 'B\n'
        converse "$packer" '1,B\n' --column 2
        converse "$packer" 'Title\nid,key\n1,B\n' --column key
    done
}

# fits KILOBYTES COMMAND...
fits() {
    most=$1
    shift
    gives 0 env time -f %M -o peak "$program" "$@"
    [ "$(cat peak)" -lt "$most" ] || fail "$* took $(cat peak) kB"
}

long_keys_fit_in_little_memory() {
    [ -x /usr/bin/time ] || skip_without /usr/bin/time
    cd "$work"
    seq 50000 | tr -d '\n' | fold -w 40000 | head -n 3 >three
    fits 200000 compare three --struct linear,bloom --trials 1
    said 'lookups stand in'
    fits 200000 measure speed --keys three --struct linear --trials 1
}

a_run_repeats_how_it_read_its_keys() {
    skip_without gnuplot
    cd "$work"
    { echo 'name:the id' && seq 400 | awk '{ print "n" $1 ":" $1 * 64 }'; } | gzip >keys.gz
    printf '[recipe]\nexperiment = probes\n[sweep]\nkeys = keys.gz\nstruct = linear, double\nslots = 64\nload = 0.5\ntrials = 3\n' >r.ini
    set -- --column 'the id' --separator : --integers
    hashlab run r.ini --out first "$@"
    hashlab run --from first --out again
    hashlab run --resume --out first
    for part in 1 2; do hashlab run r.ini --shard $part/2 --out shard$part "$@"; done
    hashlab merge shard1 shard2 --out merged
    hashlab run --from merged --out remerged
    grep -q -e '--column .*the id.* --separator .*--integers' first/index.html
    gives 2 hashlab run r.ini --resume --out first --column name --separator :
    said 'other keys'
    printf 'column = the id\nseparator = :\nintegers = yes\n' >>r.ini
    hashlab run r.ini --out written
    hashlab run --from written --out rewritten
    for run in again merged remerged written rewritten; do cmp first/results.csv $run/results.csv; done
    printf '[sweep other]\nkeys = keys.gz\n' >>r.ini
    gives 2 hashlab run r.ini --out twice
    said 'in another way'
    echo 'column = 0' >>r.ini
    gives 2 hashlab run r.ini --out bad
    said 'r.ini:14: --column takes'
}

run_cases only_a_dic_is_a_dictionary compressed_lists_are_whole_or_refused \
    damage_never_gives_other_lines binary_files_name_their_option \
    a_filter_remembers_that_it_holds_integers a_query_tests_the_column_and_prints_the_row \
    rows_that_a_quote_joins_are_named_and_raw_parts_them a_trace_names_its_joined_rows_too \
    thousands_of_joined_rows_get_four_notices \
    a_pipe_is_answered_line_by_line long_keys_fit_in_little_memory a_run_repeats_how_it_read_its_keys
