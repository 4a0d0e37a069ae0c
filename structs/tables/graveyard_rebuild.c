/* The rebuild of `graveyard`: three passes in place, which need no memory and no hash. */
#include "structs/tables/graveyard_slots.h"

static uint64_t an_empty_slot(const graveyard *table)
{
    uint64_t slot = 0;
    while (table->marks[slot] != EMPTY)
        slot++;
    return slot;
}

/* Each key moves down over the gap before it, but not past its home. */
HL_INLINE void clear_tombstones(const graveyard *table, hl_mode mode)
{
    uint64_t slot = an_empty_slot(table), gap = 0;
    for (uint64_t left = table->range.slots; left > 0; left--, slot = after(table, slot, 1, mode)) {
        if (!has_key(table, slot)) {
            table->marks[slot] = EMPTY;
            gap++;
            continue;
        }
        uint64_t reach = reach_in(table, slot);
        gap = hl_min(gap, reach - 1);
        if (gap > 0) {
            move_key(table, before(table, slot, gap, mode), slot, reach - gap, mode);
            table->marks[slot] = EMPTY;
        }
    }
}

/* Tombstone i of t has the home floor(i m / t). */
static uint64_t planted_home(uint64_t slots, uint64_t planted, uint64_t i)
{
    return (uint64_t)((hl_u128)i * slots / planted);
}

/* Which slots are in use does not depend on the order within runs. So this marks those that plain
 * linear probing would give to the new tombstones. */
HL_INLINE void reserve_slots(const graveyard *table, uint64_t planted, hl_mode mode)
{
    uint64_t unwrapped = 0;
    for (uint64_t i = 0; i < planted; i++) {
        unwrapped = hl_max(unwrapped, planted_home(table->range.slots, planted, i));
        while (table->marks[after(table, 0, unwrapped, mode)] != EMPTY)
            unwrapped++;
        set_mark(table, after(table, 0, unwrapped, mode), 1, TOMBSTONE);
    }
}

/* Goes once round the table backwards from an empty slot, and fills each run from its end with its
 * keys and tombstones, merged by home. Places count from 0 to 2m, so that they never wrap. */
HL_INLINE void merge_tombstones(const graveyard *table, uint64_t planted, hl_mode mode)
{
    uint64_t m = table->range.slots, first = an_empty_slot(table), to = first + m;
    uint64_t next = planted + (uint64_t)(((hl_u128)first * planted + m - 1) / m);
    uint64_t next_home = planted_home(m, planted, --next);
    for (uint64_t from = first + m; from-- > first;) {
        uint64_t slot = after(table, 0, from, mode);
        if (!has_key(table, slot) && table->marks[slot] != EMPTY)
            continue;
        uint64_t reach = reach_in(table, slot), home = from + 1 - reach;
        /* A key goes before a tombstone of its own home. An empty slot ends the run above it. */
        bool is_key = reach > 0;
        for (; next_home >= home; next_home = next ? planted_home(m, planted, --next) : 0) {
            to--;
            set_tombstone(table, after(table, 0, to, mode), to - next_home + 1, mode);
        }
        to--;
        if (is_key && to != from)
            move_key(table, after(table, 0, to, mode), slot, to - home + 1, mode);
    }
}

/* On a copy, which no store into the slots can change. */
HL_INLINE bool replant(graveyard table, uint64_t planted, hl_mode mode)
{
    if (table.tombstones > 0)
        clear_tombstones(&table, mode);
    if (planted > 0) {
        reserve_slots(&table, planted, mode);
        merge_tombstones(&table, planted, mode);
    }
    return true;
}

void hl_graveyard_rebuild(graveyard *table)
{
    uint64_t free_slots = table->range.slots - table->count;
    /* The last two free slots are for the next key, and to stay empty. */
    uint64_t planted = table->plants && free_slots > 2 ? free_slots / 2 : 0;
    HL_TABLE_SPECIALISED(table->core.mode, replant, *table, planted);
    table->tombstones = planted;
    table->updates_left = updates_between_rebuilds(free_slots);
    hl_observe(&table->core, HL_EVENT_RESIZE, table->range.slots, table->core.mode);
}
