/* The quotient filter (Bender et al. 2012), with rank and select (Pandey et al. 2017). A key is
 * known by a fingerprint of q + r bits. The top q bits name its home slot, and only the other r,
 * its remainder, are stored. A home's remainders form a run. Runs lie in the order of their homes,
 * each as near to its home as the earlier ones let it, as in Robin Hood hashing.
 *
 *     slot          0    1    2    3    4    5    6    7
 *     homes       | 0  | 1  | 1  | 0  | 1  | 0  | 0  | 0  |     which homes have a run
 *     ends        | 0  | 0  | 1  | 0  | 1  | 1  | 0  | 0  |     where each run ends
 *     remainders  |    | 1a | 3f | 07 | 5c | 22 |    |    |     of the homes 1, 1, 2, 2 and 4
 *
 * The j-th home that has a run owns the j-th end. Each block of 64 slots also says how many of its
 * slots the runs of earlier blocks have spilled into, so that the counting can start there. The
 * last block spills into the first, and slot numbers simply go on past the end.
 *
 * Whole fingerprints can be read back, so the filter can erase, double and merge without its keys.
 * Every insert stores a copy, since an equal fingerprint may be another key's. */
#ifndef STRUCTS_FILTERS_QUOTIENT_H
#define STRUCTS_FILTERS_QUOTIENT_H

#include "structs/filters/filter.h"

#define QUOTIENT_MAX_LOAD 0.9
enum {
    BLOCK_SLOTS = 64,
    /* A fingerprint with so many copies has lost count, and stays for good. So a key that is
     * repeated without end cannot make a run without end. */
    STUCK_COPIES = 15,
    MOST_REMAINDER_BITS = 29,
    MOST_QUOTIENT_BITS = 34
};

/* The words of a block. Its remainders take r more. */
enum {
    HOMES,
    ENDS,
    SPILL,
    BOOKKEEPING
};

typedef struct quotient_filter {
    hl_core core;
    uint64_t *words;
    uint64_t slots, count;
    bool uses_bmi2;
    unsigned r;
    unsigned lanes;     /* the remainders that one load takes in */
    uint64_t lane_ones; /* the lowest bit of each */
} quotient_filter;

/* The slots from `start` up to `end`. A home without a run gives the place where it would lie. */
typedef struct slot_run {
    uint64_t start, end;
} slot_run;

HL_INLINE uint64_t low_bits(uint64_t count)
{
    return (UINT64_C(1) << count) - 1;
}

HL_INLINE uint64_t *home_block(const quotient_filter *filter, uint64_t home)
{
    return filter->words + home / BLOCK_SLOTS * (BOOKKEEPING + filter->r);
}

/* Unlike a home, a slot may be numbered past the end. */
HL_INLINE uint64_t *block_at(const quotient_filter *filter, uint64_t slot)
{
    return home_block(filter, slot & (filter->slots - 1));
}

HL_INLINE bool bit_at(const quotient_filter *filter, unsigned word, uint64_t slot)
{
    return block_at(filter, slot)[word] >> slot % BLOCK_SLOTS & 1;
}

HL_INLINE uint8_t *remainder_bytes(const uint64_t *block, uint64_t r, uint64_t place)
{
    return (uint8_t *)(block + BOOKKEEPING) + place * r / 8;
}

/* At least 57 bits of the block, from the remainder at this place on. */
HL_INLINE uint64_t remainders_from(const uint64_t *block, uint64_t r, uint64_t place)
{
    return hl_load64(remainder_bytes(block, r, place)) >> place * r % 8;
}

HL_INLINE uint64_t remainder_at(const quotient_filter *filter, uint64_t slot)
{
    return remainders_from(block_at(filter, slot), filter->r, slot % BLOCK_SLOTS) &
           low_bits(filter->r);
}

/* NULL where the processor has no BMI2. */
const hl_key_ops *hl_quotient_bmi2(const quotient_filter *filter);

/* ---- quotient_change.c ---- */

/* An empty array for the filter's `slots` and `r`. */
hl_status hl_quotient_allocate(quotient_filter *filter);
void hl_quotient_release(const quotient_filter *filter);
/* HL_OK, or HL_UPDATED where the fingerprint was there. Doubles the filter if it must. */
hl_status hl_quotient_add(quotient_filter *filter, uint64_t fingerprint);
hl_status hl_quotient_remove(quotient_filter *filter, uint64_t fingerprint);
hl_status hl_quotient_unite(void *state, const void *other_state);
void hl_quotient_intersect(void *state, const void *other_state);

#endif
