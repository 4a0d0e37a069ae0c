/* Graveyard hashing (Bender, Kuszmaul and Kuszmaul 2021): linear probing in order of home slot,
 * with tombstones that are planted on purpose.
 *
 *     slot      0   1   2   3   4   5   6   7
 *     home    | 0 | 0 | 1 | 2+| 3 | 4 |   | 7 |     + is a tombstone, which has a home too
 *     put 0   | 0 | 0 | 0 | 1 | 3 | 4 |   | 7 |     the run moves up only as far as that
 *
 * At a load of 1 - 1/x the next empty slot is about x^2/2 away. So a rebuild clears the old
 * tombstones and plants one for every 2x homes, which takes half of the free slots. The next
 * rebuild comes after m/4x inserts and erases, before they can use up the half that was planted.
 * Every operation then takes O(x), and so does its share of the rebuilds. */
#include "base/parameters.h"
#include "structs/structure.h"
#include "structs/tables/graveyard_slots.h"

typedef graveyard self_type;

/* ---- Operations ---- */

HL_INLINE unsigned tag_of(uint64_t hash, hl_mode mode)
{
    return 1 + ((unsigned)hl_tag_bits(hash, mode) * TAG_MASK >> 8);
}

typedef struct probe {
    uint64_t slot, reach;
} probe;

/* Leaves `*at` where the key is, or where it belongs: on a tombstone of its own home if there is
 * one, and else after all that have this home or an earlier one. */
HL_INLINE bool search(const graveyard *table, hl_query query, probe *at)
{
    hl_mode mode = query.mode;
    probe here = {hl_slot_of(&table->range, query.hash, mode), 1}, reusable = {0};
    for (;; here = (probe){after(table, here.slot, 1, mode), here.reach + 1}) {
        hl_count_probe(&table->core, here.slot, mode);
        /* Nearly every probe ends here, on something with an earlier home. */
        if (HL_LIKELY(table->marks[here.slot] >> TAG_BITS > here.reach))
            continue;
        uint64_t reach = reach_in(table, here.slot);
        if (reach < here.reach) {
            *at = reusable.reach ? reusable : here;
            return false;
        }
        if (reach == here.reach && !has_key(table, here.slot)) {
            reusable = here;
        } else if (!(mode & HL_MODE_ABSENT) &&
                   tag_in(table, here.slot) == tag_of(query.hash, mode) &&
                   hl_entry_matches(entry_in(table, here.slot, mode), query)) {
            *at = here;
            return true;
        }
    }
}

HL_INLINE hl_status find(const graveyard *table, hl_query query, uint64_t *value)
{
    probe at;
    if (!search(table, query, &at))
        return HL_ABSENT;
    return hl_entry_read(entry_in(table, at.slot, query.mode), query, value);
}

/* Where a key that is known to be absent belongs. Its probes belong to a rebuild. */
HL_INLINE probe place_for(const graveyard *table, uint64_t hash, hl_mode mode)
{
    probe at;
    search(table,
           (hl_query){.hash = hash, .mode = (mode & ~(hl_mode)HL_MODE_OBSERVED) | HL_MODE_ABSENT},
           &at);
    return at;
}

/* Moves the keys up by one, as far as the next tombstone or empty slot. */
HL_INLINE hl_entry *claim_slot(graveyard *table, probe at, uint64_t hash, hl_mode mode)
{
    uint64_t hole = at.slot;
    while (has_key(table, hole)) {
        hole = after(table, hole, 1, mode);
        hl_count_probe(&table->core, hole, mode);
    }
    table->tombstones -= table->marks[hole] != EMPTY;
    while (hole != at.slot) {
        uint64_t from = before(table, hole, 1, mode);
        hl_observe(&table->core, HL_EVENT_MOVE, hole, mode);
        move_key(table, hole, from, (table->marks[from] >> TAG_BITS) + 1U, mode);
        hole = from;
    }
    set_mark(table, hole, at.reach, tag_of(hash, mode));
    return entry_in(table, hole, mode);
}

static hl_status grow(graveyard *table);

#define HL_HAS_INSERT
HL_INLINE hl_status insert(graveyard *table, hl_query query, uint64_t value)
{
    probe at;
    if (search(table, query, &at))
        return hl_entry_update(entry_in(table, at.slot, query.mode), query, value);
    hl_key_copy copy = hl_key_copy_take(&table->core, query);
    if (copy.failed)
        return HL_ERR_NO_MEMORY;
    bool is_full = table->count >= table->room;
    if (HL_UNLIKELY(is_full || --table->updates_left == 0)) {
        hl_status status = is_full ? grow(table) : HL_OK;
        if (status != HL_OK) {
            hl_key_copy_drop(&table->core, query.key, copy);
            return status;
        }
        hl_graveyard_rebuild(table);
        at = place_for(table, query.hash, query.mode);
    }
    table->count++;
    hl_entry_set(claim_slot(table, at, query.hash, query.mode), query, copy, value);
    return HL_OK;
}

#define HL_HAS_ERASE
HL_INLINE hl_status erase(graveyard *table, hl_query query)
{
    probe at;
    if (!search(table, query, &at))
        return HL_ABSENT;
    hl_entry_release(&table->core, entry_in(table, at.slot, query.mode), query.mode);
    set_tombstone(table, at.slot, at.reach, query.mode);
    table->count--;
    table->tombstones++;
    if (HL_UNLIKELY(--table->updates_left == 0))
        hl_graveyard_rebuild(table);
    return HL_OK;
}

#define HL_HAS_PREFETCH
HL_INLINE void prefetch(const graveyard *table, uint64_t hash, hl_stage stage, hl_mode mode)
{
    if (stage != HL_STAGE_FIRST)
        return;
    uint64_t home = hl_slot_of(&table->range, hash, mode);
    __builtin_prefetch(&table->marks[home]);
    __builtin_prefetch(entry_in(table, home, mode));
}

#include "structs/specialise.h"

/* ---- Size ---- */

static void release_arrays(const graveyard *table)
{
    const hl_core *core = &table->core;
    hl_release(core->allocator, table->marks, table->range.slots, sizeof *table->marks);
    hl_release(core->allocator, table->entries, table->range.slots, hl_entry_size(core->mode));
}

/* Release the arrays even if this fails. */
static hl_status allocate_arrays(graveyard *table)
{
    const hl_core *core = &table->core;
    uint64_t slots = table->range.slots;
    table->entries = hl_allocate(core->allocator, slots, hl_entry_size(core->mode));
    table->marks =
        table->entries ? hl_allocate_zeroed(core->allocator, slots, sizeof *table->marks) : NULL;
    table->tombstones = 0;
    table->room = table->sizing.fixed ? slots - 1 : hl_sizing_room(&table->sizing, slots);
    table->updates_left = updates_between_rebuilds(slots);
    return table->marks ? HL_OK : HL_ERR_NO_MEMORY;
}

HL_INLINE bool rehash(graveyard to, graveyard from, hl_mode mode)
{
    mode &= ~(hl_mode)HL_MODE_OBSERVED;
    for (uint64_t old = 0; old < from.range.slots; old++) {
        if (!has_key(&from, old))
            continue;
        const hl_entry *entry = entry_in(&from, old, mode);
        uint64_t hash = hl_entry_hash(&to.core, entry, mode);
        hl_entry_move(claim_slot(&to, place_for(&to, hash, mode), hash, mode), entry, mode);
    }
    return true;
}

static hl_status grow(graveyard *table)
{
    if (table->sizing.fixed)
        return HL_ERR_FULL;
    graveyard grown = *table;
    hl_status status =
        hl_sizing_grow(&table->sizing, table->core.setup->hash, table->count + 1, &grown.range);
    if (status != HL_OK)
        return status;
    status = allocate_arrays(&grown);
    if (status == HL_OK)
        HL_TABLE_SPECIALISED(table->core.mode, rehash, grown, *table);
    release_arrays(status == HL_OK ? table : &grown);
    if (status == HL_OK)
        *table = grown;
    return status;
}

static hl_status create(void *state, const hl_setup *setup, hl_error *error)
{
    graveyard *table = state;
    int plants = true;
    hl_sizing_rules rules = {.default_load = 0.9, .highest_load = 0.99};
    hl_status status = hl_parameter_choice(setup->parameters, "plant", "off on", &plants, error);
    if (status == HL_OK)
        status = hl_sizing_start(&table->sizing, &table->range, setup, rules, error);
    table->core = hl_table_core_from(setup, hl_range_is_default(&table->range));
    table->plants = plants;
    return status == HL_OK ? allocate_arrays(table) : status;
}

static void destroy(void *state)
{
    graveyard *table = state;
    hl_mode mode = table->core.mode;
    if (table->count > 0 && (mode & HL_MODE_STRINGS))
        for (uint64_t slot = 0; slot < table->range.slots; slot++)
            if (has_key(table, slot))
                hl_entry_release(&table->core, entry_in(table, slot, mode), mode);
    release_arrays(table);
}

/* ---- Looking inside ---- */

static void stats(const void *state, hl_stats *stats)
{
    const graveyard *table = state;
    stats->count = table->count;
    stats->slots = table->range.slots;
}

static void each(const void *state, hl_visitor visit, void *context)
{
    const graveyard *table = state;
    hl_mode mode = table->core.mode;
    for (uint64_t slot = 0; slot < table->range.slots; slot++)
        if (has_key(table, slot) &&
            !hl_entry_visit(entry_in(table, slot, mode), slot, visit, context, mode))
            return;
}

static bool detail(const void *state, const char *name, double *value)
{
    const graveyard *table = state;
    hl_detail details[] = {{"tombstones", (double)table->tombstones},
                           {"max_load", table->sizing.max_load}};
    return hl_detail_among(details, HL_COUNT(details), name, value);
}

static bool is_tombstone(const void *state, uint64_t slot)
{
    const graveyard *table = state;
    return table->marks[slot] != EMPTY && !has_key(table, slot);
}

/* ---- Theory, and the record ---- */

/* Between rebuilds, a third of the free slots at least are empty. What is displaced past a slot is
 * then a queue whose arrivals have a variance below 1, and fall short of its service by 1/3x. */
static hl_costs probes_bound(double m, double n)
{
    double bound = 1.5 * m / (m - n) + 3;
    return hl_costs_of(THEORY_UPPER_BOUND, bound, bound);
}

static double arrays(const hl_filled *of, double m, double n)
{
    (void)n;
    return m * (of->entry + 2);
}

static hl_bytes bytes(const hl_filled *of)
{
    return hl_doubling_table_bytes(of, 8, arrays);
}

/* A mark has two bytes, and only keys of the same home can match it by chance. */
static hl_reads reads(const hl_lookups *of)
{
    double entries = of->hits + of->n / of->m / (of->hits ? 2 : 1) / TAG_MASK;
    return (hl_reads){{2 * of->m, of->lines, of->waits},
                      {of->m * of->entry, entries, entries},
                      of->wrong_guesses};
}

const hl_structure hl_graveyard = {
    .type = {HL_OWN_CALLS, .name = "graveyard",
             .summary =
                 "linear probing in order of home, with tombstones planted for inserts to use",
             .parameters = HL_TABLE_PARAMETERS " plant", .abilities = HL_TABLE_ABILITIES,
             .each = each, .detail = detail},
    .families = HL_FAMILY_TABLE | HL_FAMILY_MODERN,
    .colour = "#6a7fdb",
    .drawing = {.kind = HL_LAYOUT_SLOTS,
                .range_at = offsetof(graveyard, range),
                .is_tombstone = is_tombstone},
    .theory = {.probes = probes_bound,
               .flood_probes = hl_flood_of_one_path,
               .reads = reads,
               .bounds_hold_under_churn = true,
               .bytes = bytes},
    .rekey_limit = hl_longest_run,
};
