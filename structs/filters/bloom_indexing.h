/* The ways in which a Bloom filter gets k bit positions from a key: its parameter `indexing`. */
#ifndef STRUCTS_FILTERS_BLOOM_INDEXING_H
#define STRUCTS_FILTERS_BLOOM_INDEXING_H

#include "hashes/zoo.h"
#include "structs/filters/bloom_slices.h"
#include "structs/filters/filter.h"
#include "structs/reduction.h"

typedef enum hl_indexing_scheme {
    HL_INDEX_STREAM,    /* one hash starts a 64-bit linear congruential generator */
    HL_INDEX_SEEDS,     /* one hash under k seeds */
    HL_INDEX_SALTED,    /* one hash of the key with k different bytes before it */
    HL_INDEX_FUNCTIONS, /* k different hashes */
    HL_INDEX_CLASSICS,  /* the eleven classic string hashes, or the first k of them */
    HL_INDEX_SLICES,    /* pieces of one SHA-1 digest */
    HL_INDEX_GUAVA,     /* double hashing modulo 2^63, from the two words of MurmurHash3 */
    HL_INDEX_DOUBLE,    /* h1 + i h2 (Kirsch and Mitzenmacher) */
    HL_INDEX_ENHANCED,  /* h1 + i h2 + i^2 (Kirsch and Mitzenmacher too) */
    HL_INDEX_CUBIC,     /* h1 + i h2 + (i^3 - i)/6 (Dillinger and Manolios) */
} hl_indexing_scheme;

typedef struct hl_index_function {
    hl_hasher *hasher;
    hl_range range;
} hl_index_function;

typedef struct hl_indexing {
    uint8_t scheme; /* an hl_indexing_scheme */
    uint8_t cell_bits;
    unsigned k;
    hl_range range;               /* over the filter's m cells */
    hl_index_function *functions; /* k of them for seeds, functions and classics; else NULL */
} hl_indexing;

/* Chooses m and k from the options and the parameters `indexing`, `k` and `functions`. */
hl_status hl_indexing_plan(const hl_setup *setup, unsigned cell_bits, hl_filter_shape *shape,
                           hl_error *error);
hl_status hl_indexing_create(hl_indexing *indexing, const hl_setup *setup,
                             const hl_filter_shape *given, hl_error *error);
/* Also after a failed create. */
void hl_indexing_destroy(hl_indexing *indexing, const hl_allocator *allocator);

/* Sets the image's m, k, width of cells and parameters. */
void hl_indexing_describe(const hl_indexing *indexing, hl_filter_image *image);

/* The name of what these parameters hash with in place of the filter's own hash, or NULL. */
const char *hl_indexing_hash_name(const char *parameters);
/* The hasher whose value starts a key's positions. */
hl_hasher *hl_indexing_first_hasher(const hl_indexing *indexing, const hl_setup *setup);

/* The details `k`; `patterns`, the most sets of positions that keys can have (2^width where one
 * hash value gives them all, m^2 where two positions do, else infinity); `two_value_floor`, which
 * double hashing adds to the rate; and `floor`, the sum of that and n / 2^width. */
bool hl_indexing_detail(const hl_indexing *indexing, const hl_setup *setup, uint64_t count,
                        const char *name, double *value);

/* A key's progress through its positions. No call may get its address, or it would have to live in
 * memory and not in registers. */
typedef struct hl_positions {
    const hl_indexing *indexing;
    const hl_core *core;
    hl_query query;
    uint64_t m; /* this and k are copies, which no store to the cells can change */
    unsigned k, taken;
    uint64_t state, step; /* `state` starts as the key's hash */
    hl_slices slices;
} hl_positions;

/* Position number `i` under the schemes that hash the key again, or slice its digest. */
uint64_t hl_position_by_scheme(const hl_indexing *indexing, const hl_core *core, hl_query query,
                               hl_slices *slices, unsigned i);

HL_INLINE uint64_t hl_position_at(hl_positions *positions, unsigned i)
{
    const hl_indexing *indexing = positions->indexing;
    if ((positions->query.mode & HL_MODE_DEFAULTS) || indexing->scheme == HL_INDEX_STREAM)
        return hl_stream_next(&positions->state, positions->m);
    if (indexing->scheme == HL_INDEX_GUAVA) {
        if (i == 0) {
            hl_key key = positions->query.key;
            uint32_t seed = (uint32_t)positions->core->setup->seed.low;
            hl_u128 words = key.bytes ? hl_murmur3_128(seed, key.bytes, (size_t)key.number)
                                      : hl_murmur3_128(seed, &key.number, sizeof key.number);
            positions->state = (uint64_t)words;
            positions->step = (uint64_t)(words >> 64);
        }
        return ((positions->state + i * positions->step) & INT64_MAX) % positions->m;
    }
    if (indexing->scheme < HL_INDEX_DOUBLE) {
        hl_slices slices = positions->slices;
        uint64_t position =
            hl_position_by_scheme(indexing, positions->core, positions->query, &slices, i);
        positions->slices = slices;
        return position;
    }
    const hl_range *range = &indexing->range;
    if (i == 0) {
        positions->step = hl_second_slot_of(range, positions->state, 0);
        return positions->state = hl_slot_of(range, positions->state, 0);
    }
    /* i^2 - (i - 1)^2 is 1, 3, 5, ... */
    if (indexing->scheme == HL_INDEX_ENHANCED)
        positions->step = hl_slot_after(range, positions->step, hl_min(i, 2) % range->slots, 0);
    /* The differences of (i^3 - i)/6 are 0, 1, 3, 6, ... */
    if (indexing->scheme == HL_INDEX_CUBIC)
        positions->step = hl_slot_after(range, positions->step, (i - 1) % range->slots, 0);
    return positions->state = hl_slot_after(range, positions->state, positions->step, 0);
}

HL_INLINE bool hl_has_next(const hl_positions *positions)
{
    return positions->taken < positions->k;
}

/* Each position that is taken counts as a probe. */
HL_INLINE uint64_t hl_next_position(hl_positions *positions)
{
    uint64_t position = hl_position_at(positions, positions->taken++);
    hl_count_probe(positions->core, position, positions->query.mode);
    return position;
}

#endif
