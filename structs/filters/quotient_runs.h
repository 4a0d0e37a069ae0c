/* Finding a home's run by rank and select. A file that defines QUOTIENT_BMI2 gets the instructions
 * that x86 has for them. */
#ifndef STRUCTS_FILTERS_QUOTIENT_RUNS_H
#define STRUCTS_FILTERS_QUOTIENT_RUNS_H

#include "structs/filters/quotient.h"

#define EACH_BYTE UINT64_C(0x0101010101010101)

/* Byte i counts the set bits of the bytes 0 to i. */
HL_INLINE uint64_t running_counts(uint64_t bits)
{
    bits -= bits >> 1 & EACH_BYTE * 0x55;
    bits = (bits & EACH_BYTE * 0x33) + (bits >> 2 & EACH_BYTE * 0x33);
    return ((bits + (bits >> 4)) & EACH_BYTE * 0x0f) * EACH_BYTE;
}

HL_INLINE uint64_t count_ones(uint64_t bits)
{
#ifdef QUOTIENT_BMI2
    return (uint64_t)__builtin_popcountll(bits);
#else
    return running_counts(bits) >> 56;
#endif
}

/* Eight times the number of the first byte that is above `rank`. */
HL_INLINE unsigned first_byte_above(uint64_t counts, uint64_t rank)
{
    return (unsigned)__builtin_ctzll((counts + EACH_BYTE * (127 - rank)) & EACH_BYTE * 128) - 7;
}

/* The place of the set bit that has `rank` others below it. */
HL_INLINE unsigned select_bit(uint64_t bits, uint64_t rank)
{
    uint64_t counts = running_counts(bits);
    unsigned shift = first_byte_above(counts, rank);
    uint64_t one_a_byte = (bits >> shift & 255) * EACH_BYTE & UINT64_C(0x8040201008040201);
    uint64_t within = ((one_a_byte + EACH_BYTE * 127) >> 7 & EACH_BYTE) * EACH_BYTE;
    return shift + first_byte_above(within, rank - (counts << 8 >> shift & 255)) / 8;
}

/* The set bit just below `place`, or bit 0. */
HL_INLINE unsigned bit_before(uint64_t bits, unsigned place)
{
    return 63 ^ (unsigned)__builtin_clzll((bits & low_bits(place)) | 1);
}

/* Wherever the run lies, and however long it is. */
HL_INLINE slot_run run_of(const quotient_filter *filter, uint64_t home)
{
    const uint64_t *block = block_at(filter, home);
    uint64_t homes = block[HOMES] << (63 - home % BLOCK_SLOTS), rank = count_ones(homes);
    uint64_t slot = home - home % BLOCK_SLOTS + block[SPILL];
    slot_run run = {slot, slot};
    for (; rank > 0; slot = (slot | (BLOCK_SLOTS - 1)) + 1) {
        uint64_t ends = block_at(filter, slot)[ENDS] >> slot % BLOCK_SLOTS;
        uint64_t taken = hl_min(count_ones(ends), rank);
        if (HL_LIKELY(taken > 0)) {
            unsigned last = select_bit(ends, taken - 1);
            run.start = taken > 1 ? slot + bit_before(ends, last) + 1 : run.end;
            run.end = slot + last + 1;
        }
        rank -= taken;
    }
    run.end = hl_max(run.end, home);
    run.start = run.end - ((run.end - hl_max(run.start, home)) & -(homes >> 63));
    return run;
}

typedef struct copies {
    uint64_t home;
    slot_run run;
    uint64_t end, count; /* the slot after them, or where the first would go */
} copies;

/* A run is sorted, so that the same fingerprints always give the same bytes. */
static inline copies copies_of(const quotient_filter *filter, uint64_t fingerprint)
{
    uint64_t home = fingerprint >> filter->r, remainder = fingerprint & low_bits(filter->r);
    copies found = {.home = home, .run = run_of(filter, home)};
    for (found.end = found.run.start;
         found.end < found.run.end && remainder_at(filter, found.end) <= remainder; found.end++)
        found.count += remainder_at(filter, found.end) == remainder;
    return found;
}

/* The slots of a home's run, as bits of the home's block. False if they may lie beyond it. Half of
 * all misses find no run, so a branch on that would be a coin toss. */
HL_INLINE bool run_within(const uint64_t *block, uint64_t place, uint64_t *run)
{
    uint64_t spill = block[SPILL], has_run = block[HOMES] >> place & 1;
    uint64_t earlier = count_ones(block[HOMES] & low_bits(place));
    /* Bit i says that a run stops before the slot spill + i. */
    uint64_t stops = block[ENDS] >> spill % BLOCK_SLOTS << 1 | 1, start, end;
#ifdef QUOTIENT_BMI2
    /* Before Zen 3, AMD's processors take hundreds of cycles over pdep. */
    if (HL_LIKELY(!__builtin_cpu_is("amdfam15h") && !__builtin_cpu_is("amdfam17h"))) {
        start = _pdep_u64(UINT64_C(1) << earlier, stops);
        end = _pdep_u64((1 + has_run) << earlier, stops);
    } else
#endif
    {
        if (HL_UNLIKELY(earlier + has_run >= count_ones(stops)))
            return false;
        unsigned stop = select_bit(stops, earlier + has_run);
        end = UINT64_C(1) << stop;
        start = end >> ((stop - bit_before(stops, stop)) & -has_run);
    }
    *run = (end - start) << spill % BLOCK_SLOTS & ~low_bits(place);
    return spill < BLOCK_SLOTS && end != 0;
}

#endif
