/* The quotient filter's operations on keys, compiled once for each instruction set. */
#include "structs/filters/quotient_runs.h"

typedef quotient_filter self_type;

/* A shorter fingerprint of the same key is the top of a longer one, so any two filters can merge.
 */
HL_INLINE uint64_t fingerprint_of(const quotient_filter *filter, uint64_t hash)
{
    return hl_stream_next(&hash, filter->slots << filter->r);
}

/* A probe is a slot from the home up to the remainder, or to the end of the run. Rank and select
 * pass over many of them at once. */
static void count_probes(const quotient_filter *filter, uint64_t fingerprint, hl_mode mode)
{
    copies at = copies_of(filter, fingerprint);
    uint64_t last = at.count > 0                ? at.end - at.count
                    : at.run.end > at.run.start ? at.run.end - 1
                                                : at.home;
    for (uint64_t slot = at.home; slot <= last; slot++)
        hl_count_probe(&filter->core, slot & (filter->slots - 1), mode);
}

__attribute__((noinline)) static hl_status find_anywhere(const quotient_filter *filter,
                                                         uint64_t fingerprint)
{
    return hl_filter_found(copies_of(filter, fingerprint).count > 0);
}

/* The run may go on into the next cache line, or the next block. */
HL_INLINE void prefetch_run(const quotient_filter *filter, uint64_t home)
{
    const uint8_t *bytes = remainder_bytes(home_block(filter, home), filter->r, home % BLOCK_SLOTS);
    __builtin_prefetch(bytes);
    __builtin_prefetch(bytes + 8);
}

/* What every operation does first. Gives the key's fingerprint. */
HL_INLINE uint64_t start_on(const quotient_filter *filter, hl_query query)
{
    uint64_t fingerprint = fingerprint_of(filter, query.hash);
    prefetch_run(filter, fingerprint >> filter->r);
    if (query.mode & HL_MODE_OBSERVED)
        count_probes(filter, fingerprint, query.mode);
    return fingerprint;
}

/* Compares the first `count` lanes at once. */
HL_INLINE bool is_among(const quotient_filter *filter, uint64_t lanes, uint64_t count,
                        uint64_t remainder)
{
    uint64_t differences = lanes ^ remainder * filter->lane_ones;
    uint64_t tops = filter->lane_ones << (filter->r - 1) & low_bits(count * filter->r);
    return (differences - filter->lane_ones) & ~differences & tops;
}

/* Nearly every run lies in its home's block, and is compared in one load. As few instructions as
 * possible wait for that block, so that the next lookups can start while it comes from memory. */
HL_INLINE hl_status find(const quotient_filter *filter, hl_query query, uint64_t *value)
{
    (void)value;
    uint64_t fingerprint = start_on(filter, query), home = fingerprint >> filter->r;
    const uint64_t *block = home_block(filter, home);
    uint64_t run = 0, remainder = fingerprint & low_bits(filter->r);
    if (HL_UNLIKELY(!run_within(block, home % BLOCK_SLOTS, &run)))
        return find_anywhere(filter, fingerprint);
    uint64_t place = (unsigned)__builtin_ctzll(run | UINT64_C(1) << 63), count = count_ones(run);
    for (; HL_UNLIKELY(count > filter->lanes); place += filter->lanes, count -= filter->lanes)
        if (is_among(filter, remainders_from(block, filter->r, place), filter->lanes, remainder))
            return HL_MAYBE;
    return hl_filter_found(
        is_among(filter, remainders_from(block, filter->r, place), count, remainder));
}

#define HL_HAS_INSERT
HL_INLINE hl_status insert(quotient_filter *filter, hl_query query, uint64_t value)
{
    (void)value;
    return hl_quotient_add(filter, start_on(filter, query));
}

#define HL_HAS_ERASE
HL_INLINE hl_status erase(quotient_filter *filter, hl_query query)
{
    return hl_quotient_remove(filter, start_on(filter, query));
}

#define HL_HAS_PREFETCH
HL_INLINE void prefetch(const quotient_filter *filter, uint64_t hash, hl_stage stage, hl_mode mode)
{
    (void)mode;
    if (stage != HL_STAGE_FIRST)
        return;
    uint64_t home = fingerprint_of(filter, hash) >> filter->r;
    __builtin_prefetch(home_block(filter, home));
    prefetch_run(filter, home);
}

#include "structs/specialise.h"
