#!/bin/sh
# mphf build --as c.
. tests/support/testing.sh
strict='-Werror -Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow -Wcast-qual -Wundef'

# Prints the place of each line. A key has a block of its own, so that a read past it is caught.
write_program() {
    cat >main.c <<'END'
#include <stdio.h>
#include <stdlib.h>
#include "my-keys.h"
#include "my-keys.h"
int main(void)
{
    char *line = NULL;
    size_t room = 0;
    for (ssize_t length; (length = getline(&line, &room, stdin)) > 0;) {
        char *key = malloc(--length);
        printf("%ld\n", my_keys_find(memcpy(key, line, length), length));
        free(key);
    }
    free(line);
}
END
    cc -fsanitize=address,undefined -fno-sanitize-recover=all main.c -o lookup
}

# finds_its_keys_by WAY: the header of the file `keys` is clean, gives each distinct line its place,
# and finds no stranger. Free slots are filled with @, so strangers of that letter are tried too.
finds_its_keys_by() {
    "$HASHLAB" mphf build --quiet --raw --as c -o my-keys.h keys
    grep -q "slot = my_keys_slot_by_$1" my-keys.h
    echo '#include "my-keys.h"' >alone.c
    for compiler in 'cc -std=c99' 'clang -std=c11' 'g++ -x c++ -std=c++11 -Wold-style-cast' 'i686-linux-gnu-gcc -std=c99'; do
        # shellcheck disable=SC2086
        ! command -v "${compiler%% *}" >/dev/null || $compiler $strict -O2 -c alone.c
    done
    write_program
    { cat keys && echo && LC_ALL=C sed 's/$/!/; p; s/.!$/!/; p; s/./@/g' keys; } >queries
    python3 -c '
def lines(name): return open(name, "rb").read().split(b"\n")[:-1]
places = {key: place for place, key in enumerate(dict.fromkeys(lines("keys")))}
for query in lines("queries"): print(places.get(query, -1))' >places
    ./lookup <queries | cmp - places
}

awkward_keys() {
    printf '%s\n' '"' "\\" '*/' '??/' '??=' '%s%n' '#endif' KEYS_find '"); exit(1); //' é a ab a ' ' @@
    printf 'nul\000\nnul\0001\n\0011\n\377\376\n'
}

# keys_of_lengths COPIES LENGTH...
keys_of_lengths() {
    copies=$1
    shift
    for length; do
        seq -f "%0${length}g" "$copies"
    done
}

any_bytes_stay_data_in_a_short_list() {
    cd "$work"
    { awkward_keys && keys_of_lengths 3 $(seq 60 90) && keys_of_lengths 1 2046 2047 4095 9000; } >keys
    finds_its_keys_by letters
}

any_bytes_stay_data_in_a_long_list() {
    cd "$work"
    { awkward_keys && echo && seq -f 'word%g' 5000 && keys_of_lengths 2 $(seq 70) $(seq 4090 4098); } >keys
    keys_of_lengths 9 2044 2045 2046 >>keys
    finds_its_keys_by pilot
}

keys_that_count_in_several_fields_are_told_apart() {
    cd "$work"
    awk 'BEGIN { for (i = 0; i < 4096; i++) printf "%08x%04x%04x\n", i % 16, i / 16 % 16, i / 256 }' >keys
    finds_its_keys_by pilot
}

a_header_is_little_more_than_its_keys() {
    cd "$work"
    seq -f 'word%g' 10000 >keys
    "$HASHLAB" mphf build --quiet --as c -o keys.h keys
    [ "$(wc -c <keys.h)" -lt $(($(wc -c <keys) * 3 / 2)) ]
    keys_of_lengths 1 4 65540 | "$HASHLAB" mphf build --quiet --as c -o far-apart.h
    [ "$(wc -c <far-apart.h)" -lt 500000 ]
}

lists_of_every_small_size_work() {
    cd "$work"
    for count in 1 2 3 5 63 64 65 300; do
        seq -f 'k%g' $count | "$HASHLAB" mphf build --quiet --as c -o list$count.h
        echo "#include \"list$count.h\"" >>main.c
        echo "for (int i = 0; i <= 400; i++) wrong |= list${count}_find(key, sprintf(key, \"k%d\", i)) != (i <= $count ? i - 1 : -1);" >>checks
        echo "wrong |= list${count}_find(NULL, 0) != -1;" >>checks
    done
    printf '#include <stdio.h>\nint main(void) { char key[9]; int wrong = 0;\n%s\nreturn wrong; }\n' "$(cat checks)" >>main.c
    cc -fsanitize=undefined -fno-sanitize-recover=all main.c && ./a.out
}

what_cannot_be_done_is_refused_and_nothing_is_lost() {
    cd "$work"
    echo 'int mine;' >mine.h
    gives 2 "$HASHLAB" mphf build --as c -o mine.h /dev/null
    [ "$(cat mine.h)" = 'int mine;' ]
    echo cat | gives 2 "$HASHLAB" mphf build --as c -o 2nd.h
    said 'start with a letter'
    gives 2 "$HASHLAB" mphf build --as c --integers -o numbers.h /dev/null
    gives 2 "$HASHLAB" mphf build --as rust -o keys.h /dev/null
    echo cat | "$HASHLAB" mphf build --as c -o keys.h
    echo dog | "$HASHLAB" mphf build --as c -o keys.h
    grep -q '"dog' keys.h
    [ "$(echo ./*.h .*draft)" = './keys.h ./mine.h .*draft' ]
}

run_cases any_bytes_stay_data_in_a_short_list any_bytes_stay_data_in_a_long_list \
    keys_that_count_in_several_fields_are_told_apart a_header_is_little_more_than_its_keys \
    lists_of_every_small_size_work what_cannot_be_done_is_refused_and_nothing_is_lost
