/* A user's program in C99, with every call and option that hashlab/flat.h had in a release. */
#undef NDEBUG
#include <assert.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define HL_FLAT_NAME counts
#define HL_FLAT_KEY uint32_t
#define HL_FLAT_VALUE uint32_t
#include <hashlab/flat.h>

static void *resize(void *held, void *block, size_t old_bytes, size_t new_bytes)
{
    *(size_t *)held += new_bytes - old_bytes;
    void *moved = new_bytes > 0 ? calloc(new_bytes, 1) : NULL;
    if (moved && block)
        memcpy(moved, block, old_bytes < new_bytes ? old_bytes : new_bytes);
    assert(moved || new_bytes == 0);
    free(block);
    return moved;
}

#define HL_FLAT_NAME words
#define HL_FLAT_KEY const char *
#define HL_FLAT_VALUE double
#define HL_FLAT_HASH(key, seed) hl_flat_hash_bytes(key, strlen(key), hl_flat_hash_integer(1, seed))
#define HL_FLAT_EQUAL(a, b) ((a) && strcmp(a, b) == 0)
#define HL_FLAT_RESIZE resize
#include <hashlab/flat.h>

static void count_integers(void)
{
    counts table = {0};
    assert(!counts_get(&table, 0) && counts_reserve(&table, 100));
    for (uint32_t key = 0; key < 2000; key++)
        ++*counts_put(&table, key % 1000);
    assert(counts_count(&table) == 1000 && *counts_get(&table, 999) == 2);
    assert(counts_erase(&table, 999) && !counts_erase(&table, 999));
    counts_erase_entry(&table, counts_put_entry(&table, 998));
    uint32_t sum = 0;
    for (counts_entry *entry = NULL; (entry = counts_next(&table, entry));)
        sum += entry->key * entry->value;
    assert(sum == 997 * 998);
    counts_free(&table);
    assert(counts_count(&table) == 0 && *counts_put(&table, 5) == 0);
    counts_free(&table);
}

static void borrow_strings(void)
{
    size_t held = 0;
    const char *key = "spider", copy[] = "spider";
    words table = {.seed = 7, .context = &held};
    *words_put(&table, key) = 0.5;
    assert(*words_get(&table, copy) == 0.5 && words_next(&table, NULL)->key == key);
    assert(table.seed == 7 && held > 0);
    words_free(&table);
    assert(held == 0);
}

#ifndef BEFORE_1_2_0
static size_t destroyed;

#define HL_FLAT_NAME names
#define HL_FLAT_STRING_KEY
#define HL_FLAT_DESTROY(entry) (destroyed += strlen((entry)->key))
#include <hashlab/flat.h>

static void own_strings(void)
{
    names set = {0}, copy;
    char key[] = "spider";
    bool is_new;
    assert(names_insert(&set, key, &is_new) && is_new);
    key[0] = 'S';
    assert(names_contains(&set, "spider") && !names_contains(&set, key));
    assert(names_clone(&copy, &set));
    names_entry taken;
    assert(names_pop(&set, &taken) && strcmp(taken.key, "spider") == 0 && destroyed == 0);
    names_clear(&copy);
    assert(destroyed == 6 && names_shrink(&copy) && !names_pop(&copy, &taken));
    names_free(&set);
    names_free(&copy);
}

static void get_many(void)
{
    counts table = {0};
    const uint32_t keys[] = {1, 2};
    uint32_t *values[2];
    *counts_put(&table, 2) = 20;
    assert(counts_get_many(&table, keys, 2, values) == 1 && !values[0] && *values[1] == 20);
    counts_free(&table);
}
#endif

int main(void)
{
    count_integers();
    borrow_strings();
#ifndef BEFORE_1_2_0
    own_strings();
    get_many();
#endif
    return 0;
}
