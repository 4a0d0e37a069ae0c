/* Hash and displace (Belazzougui, Botelho and Dietzfelbinger 2009): the fullest buckets choose
 * their pilots first, while most slots are still free. A bucket may hold keys of any lengths. */
#include <stdlib.h>

#include "cli/mphf/c_table.h"

enum {
    KEYS_A_BUCKET = 4,
    KEYS_A_SPARE_SLOT = 32,
    /* A group gets its first spare slot so early that its last key still has a fair chance. */
    KEYS_TO_FIRST_SPARE = 8
};

typedef struct member {
    uint64_t hash;
    uint32_t first_slot, slots; /* its group's part of `taken` */
    uint32_t key;
    struct member *next; /* in the bucket */
} member;

typedef struct search {
    member *members, **buckets;
    size_t *sizes, largest;
    bool *taken; /* the slots of all groups */
} search;

/* Gives each group's first slot in `taken`. Free them. */
static uint32_t *lay_out_groups(c_table *made, search *state)
{
    uint32_t *first_slots = xcalloc(made->group_count, sizeof *first_slots), all_slots = 0;
    /* A key has at most one spare slot, and no two slots in a row are cut. */
    state->taken = xcalloc(4 * made->keys.count, sizeof *state->taken);
    made->text_bytes = 0;
    for (size_t index = 0; index < made->group_count; index++) {
        KEYS_group *group = &made->groups[index];
        *group = (KEYS_group){.length = group->length, .start = made->text_bytes};
        first_slots[index] = all_slots;
        uint32_t wanted = made->group_sizes[index];
        wanted += (wanted + KEYS_A_SPARE_SLOT - KEYS_TO_FIRST_SPARE) / KEYS_A_SPARE_SLOT;
        for (; wanted > 0; group->slots++, all_slots++) {
            state->taken[all_slots] = slot_is_cut(made, group, group->slots);
            wanted -= !state->taken[all_slots];
        }
        made->text_bytes = slot_start(made, group, group->slots);
    }
    return first_slots;
}

static search fill_buckets(c_table *made)
{
    search state = {.members = xcalloc(made->keys.count, sizeof *state.members),
                    .buckets = xcalloc(made->buckets, sizeof(member *)),
                    .sizes = xcalloc(made->buckets, sizeof *state.sizes)};
    uint32_t *first_slots = lay_out_groups(made, &state);
    for (uint32_t key = 0; key < made->keys.count; key++) {
        hl_key text = made->keys.strings[key];
        uint64_t hash = KEYS_hash(text.bytes, text.number, made->seed);
        size_t bucket = KEYS_bucket(hash, made->buckets), index = group_index(made, key);
        state.members[key] = (member){hash, first_slots[index], made->groups[index].slots, key,
                                      state.buckets[bucket]};
        state.buckets[bucket] = &state.members[key];
        state.largest = hl_max(state.largest, ++state.sizes[bucket]);
    }
    free(first_slots);
    return state;
}

/* Takes a slot for each member from `at` on, or for none. */
static bool try_pilot(c_table *made, const member *at, uint64_t pilot, bool *taken)
{
    if (!at)
        return true;
    uint64_t slot = KEYS_slot_by_pilot(at->hash, pilot, at->slots);
    if (taken[at->first_slot + slot])
        return false;
    taken[at->first_slot + slot] = true;
    if (!try_pilot(made, at->next, pilot, taken))
        return taken[at->first_slot + slot] = false;
    made->key_slots[at->key] = (uint32_t)slot;
    return true;
}

static bool find_pilot(c_table *made, const search *state, size_t bucket)
{
    /* The pilot 0 would pick slots by the very bits that the bucket's keys share. */
    while (++made->pilots[bucket] != 0)
        if (try_pilot(made, state->buckets[bucket], made->pilots[bucket], state->taken))
            return true;
    return false;
}

bool c_table_try_pilots(c_table *made)
{
    free(made->pilots);
    made->buckets = made->keys.count / KEYS_A_BUCKET + 1;
    made->pilots = xcalloc(made->buckets, sizeof *made->pilots);
    search state = fill_buckets(made);
    bool placed = true;
    for (size_t size = state.largest; size > 0; size--)
        for (size_t bucket = 0; placed && bucket < made->buckets; bucket++)
            placed = state.sizes[bucket] != size || find_pilot(made, &state, bucket);
    free(state.members);
    free(state.buckets);
    free(state.sizes);
    free(state.taken);
    return placed;
}
