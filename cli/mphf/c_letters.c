/* For each group of a short list, draws two letters and a multiplier until no keys share a slot.
 * A lookup then has no branch on the key's length, which is what makes gperf quick. */
#include "base/random.h"
#include "cli/mphf/c_table.h"

enum {
    MOST_KEYS = 1024,
    MOST_SLOTS = 64, /* in a group */
    DRAWS_A_SPARE_SLOT = 1 << 10,
    MOST_DRAWS = 1 << 17
};

static bool try_draw(c_table *made, const KEYS_group *group, const size_t *members, size_t count)
{
    uint64_t taken = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t slot = KEYS_slot_by_letters(made->keys.strings[members[i]].bytes, group);
        if (taken >> slot & 1 || slot_is_cut(made, group, slot))
            return false;
        taken |= UINT64_C(1) << slot;
        made->key_slots[members[i]] = (uint32_t)slot;
    }
    return true;
}

static bool try_group(c_table *made, size_t index, hl_random *random)
{
    KEYS_group *group = &made->groups[index];
    if (made->group_sizes[index] > MOST_SLOTS || group->length == 0)
        return false;
    size_t members[MOST_SLOTS], count = 0;
    for (size_t key = 0; key < made->keys.count; key++)
        if (group_index(made, key) == index)
            members[count++] = key;
    size_t most_slots = hl_min(2 * count, MOST_SLOTS);
    group->start = made->text_bytes;
    for (size_t draw = 0; draw < MOST_DRAWS; draw++) {
        group->slots = (uint32_t)hl_min(count + draw / DRAWS_A_SPARE_SLOT, most_slots);
        group->multiplier = (uint32_t)hl_random_next(random);
        for (size_t i = 0; i < HL_COUNT(group->letters); i++)
            group->letters[i] = (uint32_t)hl_random_below(random, group->length);
        if (try_draw(made, group, members, count)) {
            made->text_bytes = slot_start(made, group, group->slots);
            return true;
        }
    }
    return false;
}

bool c_table_try_letters(c_table *made)
{
    if (made->keys.count > MOST_KEYS)
        return false;
    hl_random random = {made->seed};
    for (size_t index = 0; index < made->group_count; index++)
        if (made->group_sizes[index] > 0 && !try_group(made, index, &random))
            return false;
    return true;
}
