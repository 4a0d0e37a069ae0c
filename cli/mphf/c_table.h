/* `mphf build --as c`: a set of keys as a header that finds them.
 *
 * Keys of one length form a group, whose slots are all of one size. So the header needs no start
 * and no length for each key, and is little more than the keys themselves.
 *
 *     text     | do B | if A | for C | @@@ @ | int D | ...    each key, and its place as a letter
 *                length 2      length 3, with a free slot
 *
 * Two letters of a key choose its slot if that works for every group, as it does for a language's
 * keywords. Otherwise the whole key is hashed. template.h is both compiled into these searches and
 * copied into the header. */
#ifndef CLI_MPHF_C_TABLE_H
#define CLI_MPHF_C_TABLE_H

#include <stdio.h>

#include "cli/mphf/template.h"
#include "harness/system/util.h"
#include "hashlab/dict.h"

enum {
    C_TABLE_MOST_KEYS = 10000000,
    C_TABLE_MOST_BYTES = 1 << 28,
    /* The text is written in rows. One holds the longest string that every compiler must take, and
     * its NUL. */
    C_ROW = 4096
};

typedef struct c_table {
    hl_keys keys;
    uint32_t digits, text_bytes;
    size_t group_count; /* a modulus under which all lengths of keys differ */
    KEYS_group *groups;
    uint32_t *group_sizes;
    uint32_t *key_slots; /* within the key's group */
    uint16_t *pilots;    /* for each bucket, or NULL if letters choose the slots */
    size_t buckets;
    uint64_t seed;
} c_table;

static inline size_t group_index(const c_table *made, size_t key)
{
    return made->keys.strings[key].number % made->group_count;
}

static inline uint32_t slot_start(const c_table *made, const KEYS_group *group, uint64_t slot)
{
    return group->start + (uint32_t)slot * (group->length + made->digits);
}

/* A slot over the end of a row stays free, to leave room for the NUL. Long keys cannot avoid that,
 * and their rows are written as lists of characters. */
static inline bool slot_is_cut(const c_table *made, const KEYS_group *group, uint64_t slot)
{
    uint32_t size = group->length + made->digits;
    return size <= C_ROW / 2 && slot_start(made, group, slot) % C_ROW + size >= C_ROW;
}

/* The keys are distinct strings, and are borrowed. Free the table either way. */
bool c_table_build(hl_keys keys, uint64_t seed, c_table *made, hl_error *error);
void c_table_free(c_table *made);

/* The two searches. Each lays out the groups, and gives every key its slot if it can. */
bool c_table_try_letters(c_table *made);
bool c_table_try_pilots(c_table *made);

/* The start of every name in the header at `path`. Free it. NULL if C cannot spell it. */
char *c_table_name(const char *path, hl_error *error);
void c_table_write(const c_table *made, const char *name, FILE *out);

#endif
