/* Changing a quotient filter, by fingerprints alone. quotient.h has the layout. */
#include "structs/filters/quotient_runs.h"

/* One word more, for a load from the last remainder. */
static uint64_t word_count(const quotient_filter *filter)
{
    return filter->slots / BLOCK_SLOTS * (BOOKKEEPING + filter->r) + 1;
}

hl_status hl_quotient_allocate(quotient_filter *filter)
{
    filter->count = 0;
    filter->lanes = 57 / filter->r;
    filter->lane_ones = low_bits((uint64_t)filter->lanes * filter->r) / low_bits(filter->r);
    filter->core.looks_ahead = hl_core_from(filter->core.setup, true).looks_ahead;
    hl_filter_plan_prefetch(&filter->core, 8 * word_count(filter));
    filter->words = hl_allocate_zeroed(filter->core.allocator, word_count(filter), 8);
    return filter->words ? HL_OK : HL_ERR_NO_MEMORY;
}

void hl_quotient_release(const quotient_filter *filter)
{
    hl_release(filter->core.allocator, filter->words, word_count(filter), 8);
}

/* ---- One fingerprint ---- */

HL_INLINE void set_bit(const quotient_filter *filter, unsigned word, uint64_t slot, bool value)
{
    uint64_t *bits = &block_at(filter, slot)[word];
    *bits ^= (uint64_t)(bit_at(filter, word, slot) ^ value) << slot % BLOCK_SLOTS;
}

HL_INLINE void write_slot(const quotient_filter *filter, uint64_t slot, uint64_t remainder,
                          bool ends)
{
    uint64_t change = (remainder_at(filter, slot) ^ remainder) << slot * filter->r % 8;
    uint8_t *at = remainder_bytes(block_at(filter, slot), filter->r, slot % BLOCK_SLOTS);
    uint64_t bytes = hl_load64(at) ^ change;
    memcpy(at, &bytes, sizeof bytes);
    set_bit(filter, ENDS, slot, ends);
}

/* The runs of `home` and of all later homes up to `last` have moved by one slot. */
static void change_spills(const quotient_filter *filter, uint64_t home, uint64_t last, int by)
{
    for (uint64_t slot = (home | (BLOCK_SLOTS - 1)) + 1; slot <= last; slot += BLOCK_SLOTS)
        block_at(filter, slot)[SPILL] += (uint64_t)by;
}

/* The filter must have a free slot. */
static void store(const quotient_filter *filter, copies at, uint64_t fingerprint)
{
    uint64_t free_slot = at.run.end;
    for (uint64_t end; (end = run_of(filter, free_slot).end) > free_slot;)
        free_slot = end;
    for (uint64_t slot = free_slot; slot > at.end; slot--)
        write_slot(filter, slot, remainder_at(filter, slot - 1), bit_at(filter, ENDS, slot - 1));
    bool is_last = at.end == at.run.end;
    write_slot(filter, at.end, fingerprint & low_bits(filter->r), is_last);
    if (is_last && at.end > at.run.start)
        set_bit(filter, ENDS, at.end - 1, false);
    set_bit(filter, HOMES, at.home, true);
    change_spills(filter, at.home, free_slot, 1);
}

/* Takes out the last of the copies. Later runs move back, up to one that is at its home. */
static void take_out(quotient_filter *filter, copies at)
{
    uint64_t stop = at.run.end;
    for (uint64_t end; (end = run_of(filter, stop - 1).end) > stop;)
        stop = end;
    if (at.run.end - at.run.start == 1)
        set_bit(filter, HOMES, at.home, false);
    else if (at.end == at.run.end)
        set_bit(filter, ENDS, at.end - 2, true);
    for (uint64_t slot = at.end; slot < stop; slot++)
        write_slot(filter, slot - 1, remainder_at(filter, slot), bit_at(filter, ENDS, slot));
    write_slot(filter, stop - 1, 0, false);
    change_spills(filter, at.home, stop - 1, -1);
    filter->count--;
}

/* ---- Whole filters ---- */

static unsigned fingerprint_bits(const quotient_filter *filter)
{
    return hl_ceil_log2(filter->slots) + filter->r;
}

static uint64_t room_in(const quotient_filter *filter, uint64_t slots)
{
    bool is_fixed = filter->core.setup->flags & HL_FIXED_SIZE;
    return is_fixed ? slots - 1 : (uint64_t)(QUOTIENT_MAX_LOAD * (double)slots);
}

/* A fingerprint that is too long for `to` loses its low bits. */
static void copy_fingerprints(quotient_filter *to, const quotient_filter *from)
{
    unsigned lost = fingerprint_bits(from) - fingerprint_bits(to);
    for (uint64_t home = 0; home < from->slots; home++) {
        slot_run run = bit_at(from, HOMES, home) ? run_of(from, home) : (slot_run){0};
        for (uint64_t slot = run.start; slot < run.end; slot++) {
            uint64_t fingerprint = (home << from->r | remainder_at(from, slot)) >> lost;
            copies at = copies_of(to, fingerprint);
            if (at.count < STUCK_COPIES) {
                store(to, at, fingerprint);
                to->count++;
            }
        }
    }
}

/* Makes room for `count` fingerprints of so many bits, and takes those of `other` too, unless it is
 * NULL. Each doubling moves a bit from the remainder to the quotient. */
static hl_status rebuild(quotient_filter *filter, uint64_t count, unsigned bits,
                         const quotient_filter *other)
{
    unsigned q = (unsigned)hl_min(hl_ceil_log2(filter->slots), bits - 1);
    while (count > room_in(filter, UINT64_C(1) << q))
        q++;
    quotient_filter fresh = {.core = filter->core,
                             .uses_bmi2 = filter->uses_bmi2,
                             .slots = UINT64_C(1) << q,
                             .r = bits - q};
    if (q >= bits || q > MOST_QUOTIENT_BITS ||
        (fresh.slots != filter->slots && (filter->core.setup->flags & HL_FIXED_SIZE)))
        return HL_ERR_FULL;
    if (hl_quotient_allocate(&fresh) != HL_OK)
        return HL_ERR_NO_MEMORY;
    copy_fingerprints(&fresh, filter);
    if (other)
        copy_fingerprints(&fresh, other);
    hl_quotient_release(filter);
    *filter = fresh;
    hl_observe(&filter->core, HL_EVENT_RESIZE, filter->slots, filter->core.mode);
    return HL_OK;
}

hl_status hl_quotient_add(quotient_filter *filter, uint64_t fingerprint)
{
    copies at = copies_of(filter, fingerprint);
    if (at.count == STUCK_COPIES)
        return HL_UPDATED;
    if (filter->count >= room_in(filter, filter->slots)) {
        hl_status status = rebuild(filter, filter->count + 1, fingerprint_bits(filter), NULL);
        if (status != HL_OK)
            return status;
        at = copies_of(filter, fingerprint);
    }
    store(filter, at, fingerprint);
    filter->count++;
    return hl_filter_inserted(at.count > 0);
}

hl_status hl_quotient_remove(quotient_filter *filter, uint64_t fingerprint)
{
    copies at = copies_of(filter, fingerprint);
    if (at.count > 0 && at.count < STUCK_COPIES)
        take_out(filter, at);
    return at.count > 0 ? HL_OK : HL_ABSENT;
}

hl_status hl_quotient_unite(void *state, const void *other_state)
{
    quotient_filter *filter = state;
    const quotient_filter *other = other_state;
    unsigned bits = (unsigned)hl_min(fingerprint_bits(filter), fingerprint_bits(other));
    return rebuild(filter, filter->count + other->count, bits, other);
}

/* Going through a run backwards leaves the slots that are yet to come where they are. */
void hl_quotient_intersect(void *state, const void *other_state)
{
    quotient_filter *filter = state;
    for (uint64_t home = 0; home < filter->slots; home++) {
        slot_run run = run_of(filter, home);
        for (uint64_t slot = run.end; slot-- > run.start;) {
            uint64_t fingerprint = home << filter->r | remainder_at(filter, slot);
            copies own = copies_of(filter, fingerprint);
            if (own.count > copies_of(other_state, fingerprint).count)
                take_out(filter, own);
        }
    }
}
