/* The packed buckets of `cuckoo-filter`, which cuckoo_filter.c explains. */
#ifndef STRUCTS_FILTERS_CUCKOO_BUCKETS_H
#define STRUCTS_FILTERS_CUCKOO_BUCKETS_H

#include "base/random.h"
#include "structs/filters/filter.h"

enum {
    SLOTS = 4,
    WIDEST_IN_WORD = 16 /* up to this width, one load reads a bucket */
};

typedef struct cuckoo_filter {
    hl_core core;
    uint8_t *bytes;
    uint64_t buckets;
    uint64_t count;
    unsigned width;
    bool shares_copies; /* one fingerprint may stand for two keys, so none may be erased */
    bool removable;     /* whoever fills it promises that this will never be so */
    uint64_t mask;      /* of one slot */
    uint64_t slot_ones; /* 1 in each slot of a bucket that fits a word */
} cuckoo_filter;

static inline uint64_t bit_count(const cuckoo_filter *filter)
{
    return filter->buckets * SLOTS * filter->width;
}

/* With room for a whole load at the last slot. */
static inline uint64_t byte_count(const cuckoo_filter *filter)
{
    return bit_count(filter) / 8 + sizeof(uint64_t);
}

/* The bits from this slot on. */
HL_INLINE uint64_t bits_from(const cuckoo_filter *filter, uint64_t slot)
{
    uint64_t bit = slot * filter->width;
    return hl_load64(filter->bytes + bit / 8) >> bit % 8;
}

HL_INLINE uint64_t fingerprint_in(const cuckoo_filter *filter, uint64_t slot)
{
    return bits_from(filter, slot) & filter->mask;
}

/* Fills an empty slot, or empties one that holds this fingerprint. */
HL_INLINE void toggle(cuckoo_filter *filter, uint64_t slot, uint64_t fingerprint)
{
    uint64_t bit = slot * filter->width;
    uint64_t word = hl_load64(filter->bytes + bit / 8) ^ fingerprint << bit % 8;
    memcpy(filter->bytes + bit / 8, &word, sizeof word);
}

/* Nonzero if a slot of the bucket holds the fingerprint, which may be 0; `first_match` tells which.
 * Subtracting 1 from every slot at once turns on the top bit of the first that is zero. */
HL_INLINE uint64_t matches(const cuckoo_filter *filter, uint64_t bucket, uint64_t fingerprint)
{
    if (HL_LIKELY(filter->width <= WIDEST_IN_WORD)) {
        uint64_t others = bits_from(filter, bucket * SLOTS) ^ fingerprint * filter->slot_ones;
        return (others - filter->slot_ones) & ~others & filter->slot_ones << (filter->width - 1);
    }
    uint64_t found = 0;
    for (unsigned i = 0; i < SLOTS; i++)
        found |= (uint64_t)(fingerprint_in(filter, bucket * SLOTS + i) == fingerprint) << i;
    return found;
}

HL_INLINE uint64_t first_match(const cuckoo_filter *filter, uint64_t bucket, uint64_t found)
{
    unsigned bit = (unsigned)__builtin_ctzll(found), width = filter->width;
    if (width > WIDEST_IN_WORD)
        return bucket * SLOTS + bit;
    return bucket * SLOTS + (bit >= width) + (bit >= 2 * width) + (bit >= 3 * width);
}

HL_INLINE uint64_t other_bucket(const cuckoo_filter *filter, uint64_t bucket, uint64_t fingerprint)
{
    /* Squared, since offsets in arithmetic progression would lead to few buckets. */
    uint64_t offset = hl_multiply_high(fingerprint * fingerprint * HL_GOLDEN, filter->buckets) | 1;
    return offset - bucket + (filter->buckets & -(uint64_t)(offset < bucket));
}

typedef struct place {
    uint64_t first, second, fingerprint;
} place;

HL_INLINE bool holds(const cuckoo_filter *filter, place at)
{
    return matches(filter, at.first, at.fingerprint) | matches(filter, at.second, at.fingerprint);
}

/* Finds a slot of either bucket that holds `content`. */
HL_INLINE bool slot_with(const cuckoo_filter *filter, place at, uint64_t content, uint64_t *slot)
{
    uint64_t in_first = matches(filter, at.first, content);
    uint64_t in_second = matches(filter, at.second, content);
    if (!(in_first | in_second))
        return false;
    *slot = first_match(filter, in_first ? at.first : at.second, in_first ? in_first : in_second);
    return true;
}

/* Frees a slot in one of two full buckets, by the fewest moves. A refusal changes nothing. */
bool hl_cuckoo_filter_make_room(cuckoo_filter *filter, place at, uint64_t *hole);

HL_INLINE bool store(cuckoo_filter *filter, place at)
{
    uint64_t slot;
    if (!slot_with(filter, at, 0, &slot) && !hl_cuckoo_filter_make_room(filter, at, &slot))
        return false;
    toggle(filter, slot, at.fingerprint);
    filter->count++;
    return true;
}

/* For hl_filter_storage. */
hl_status hl_cuckoo_filter_unite(void *state, const void *other_state);
void hl_cuckoo_filter_intersect(void *state, const void *other_state);

#endif
