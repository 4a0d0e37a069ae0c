/* Groups the keys of a c_table by length, and runs the searches for their slots. */
#include "cli/mphf/c_table.h"

#include <stdlib.h>

#include "base/random.h"

enum {
    MOST_EVEN_GROUPS = 256,
    MOST_SEEDS = 64
};

static bool try_grouping(c_table *made)
{
    made->groups = xcalloc(made->group_count, sizeof *made->groups);
    made->group_sizes = xcalloc(made->group_count, sizeof *made->group_sizes);
    /* A group without keys needs a length that never leads to it. */
    made->groups[0].length = 1;
    for (size_t key = 0; key < made->keys.count; key++) {
        size_t index = group_index(made, key), length = made->keys.strings[key].number;
        if (made->group_sizes[index]++ > 0 && made->groups[index].length != length) {
            free(made->groups);
            free(made->group_sizes);
            return false;
        }
        made->groups[index].length = (uint32_t)length;
    }
    return true;
}

bool c_table_build(hl_keys keys, uint64_t seed, c_table *made, hl_error *error)
{
    *made = (c_table){.keys = keys, .digits = 1, .group_count = 2, .seed = seed};
    uint64_t bytes = 0;
    for (size_t i = 0; i < keys.count; i++)
        bytes += keys.strings[i].number;
    if (keys.count > C_TABLE_MOST_KEYS || bytes > C_TABLE_MOST_BYTES)
        return fail(error, "a header takes at most %d keys, with %d MiB in all", C_TABLE_MOST_KEYS,
                    C_TABLE_MOST_BYTES >> 20);
    while (keys.count >> 6 * made->digits)
        made->digits++;
    /* A power of two is quickest, but lengths such as 4,096 and 8,192 would need a large one. */
    while (!try_grouping(made))
        made->group_count += made->group_count + (made->group_count >= MOST_EVEN_GROUPS);
    made->key_slots = xcalloc(keys.count + 1, sizeof *made->key_slots);
    if (c_table_try_letters(made))
        return true;
    for (uint64_t tries = 0; tries < MOST_SEEDS; tries++) {
        made->seed = hl_derive(seed, tries) | 1;
        if (c_table_try_pilots(made))
            return true;
    }
    return fail(error, "none of %d seeds gave these keys a perfect hash", MOST_SEEDS);
}

void c_table_free(c_table *made)
{
    free(made->groups);
    free(made->group_sizes);
    free(made->key_slots);
    free(made->pilots);
}
