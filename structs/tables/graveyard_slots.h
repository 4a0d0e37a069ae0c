/* The slots of `graveyard`, which its operations and its rebuild share.
 *
 * A mark is  | reach: 13 bits | tag: 3 bits |.  The reach is 1 at home, 2 in the next slot, and 0
 * in an empty one. A tombstone has the tag 0. The field stops at FAR; from there on the reach is
 * worked out from the key's hash, or from the home that a tombstone keeps in its entry. */
#ifndef STRUCTS_TABLES_GRAVEYARD_SLOTS_H
#define STRUCTS_TABLES_GRAVEYARD_SLOTS_H

#include "structs/entry.h"
#include "structs/tables/sizing.h"

enum {
    EMPTY = 0,
    TOMBSTONE = 0, /* a tag */
    TAG_BITS = 3,
    TAG_MASK = (1 << TAG_BITS) - 1,
    FAR = UINT16_MAX >> TAG_BITS
};

typedef struct graveyard {
    hl_core core;
    hl_range range;
    uint16_t *marks;
    void *entries;
    uint64_t count, tombstones;
    uint64_t room;         /* the most keys at this size; it leaves a slot empty */
    uint64_t updates_left; /* the update that uses up the last one rebuilds */
    hl_sizing sizing;
    bool plants;
} graveyard;

HL_INLINE hl_entry *entry_in(const graveyard *table, uint64_t slot, hl_mode mode)
{
    return hl_entry_at(table->entries, slot, mode);
}

HL_INLINE uint64_t after(const graveyard *table, uint64_t slot, uint64_t steps, hl_mode mode)
{
    return hl_slot_after(&table->range, slot, steps, mode);
}

HL_INLINE uint64_t before(const graveyard *table, uint64_t slot, uint64_t steps, hl_mode mode)
{
    return after(table, slot, table->range.slots - steps, mode);
}

HL_INLINE unsigned tag_in(const graveyard *table, uint64_t slot)
{
    return table->marks[slot] & TAG_MASK;
}

HL_INLINE bool has_key(const graveyard *table, uint64_t slot)
{
    return tag_in(table, slot) != TOMBSTONE;
}

HL_INLINE void set_mark(const graveyard *table, uint64_t slot, uint64_t reach, unsigned tag)
{
    table->marks[slot] = (uint16_t)(hl_min(reach, FAR) << TAG_BITS | tag);
}

HL_COLD uint64_t far_reach(const graveyard *table, uint64_t slot)
{
    hl_mode mode = table->core.mode;
    const hl_entry *entry = entry_in(table, slot, mode);
    uint64_t home = has_key(table, slot)
                        ? hl_slot_of(&table->range, hl_entry_hash(&table->core, entry, mode), mode)
                        : hl_entry_words(entry)[0];
    return before(table, slot, home, mode) + 1;
}

HL_INLINE uint64_t reach_in(const graveyard *table, uint64_t slot)
{
    uint64_t reach = table->marks[slot] >> TAG_BITS;
    return HL_LIKELY(reach < FAR) ? reach : far_reach(table, slot);
}

HL_INLINE void set_tombstone(const graveyard *table, uint64_t slot, uint64_t reach, hl_mode mode)
{
    hl_entry_words(entry_in(table, slot, mode))[0] = before(table, slot, reach - 1, mode);
    set_mark(table, slot, reach, TOMBSTONE);
}

/* `reach` is the key's in its new slot, which may be its old one. */
HL_INLINE void move_key(const graveyard *table, uint64_t to, uint64_t from, uint64_t reach,
                        hl_mode mode)
{
    memmove(entry_in(table, to, mode), entry_in(table, from, mode), hl_entry_size(mode));
    set_mark(table, to, reach, tag_in(table, from));
}

static inline uint64_t updates_between_rebuilds(uint64_t free_slots)
{
    return hl_max(free_slots / 4, 1);
}

/* Clears the tombstones, and plants new ones. It cannot fail. */
void hl_graveyard_rebuild(graveyard *table);

#endif
