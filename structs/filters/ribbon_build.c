/* Building a ribbon filter. Each cell can hold one equation that begins there. A new equation that
 * finds its first cell taken subtracts the one there, and so begins further on, until it finds a
 * free cell or nothing is left of it. At the end the cells are solved from the last to the first.
 *
 * Buckets go in from left to right, but each bucket's keys from right to left, as it is the first
 * starts that the earlier buckets spill over. A zone is the starts between two thresholds. If one
 * of its equations comes to nothing, the zone and those to its left are bumped.
 *
 * Whether that happens does not depend on the order within the zone, and nor do the solved cells.
 * So the result depends on the seed and the set of keys, and not on their order or repeats. */
#include "base/counting_sort.h"
#include "structs/filters/ribbon.h"

enum {
    ZONES = 3,
    /* At 1040 the filter is 0.3% smaller, but bumps twice the keys and builds a fifth slower. */
    KEYS_PER_1000_CELLS = 1015,
    FEWEST_TO_BUMP = 512, /* fewer keys need no more room without bumping */
    MAX_TRIES = 64
};

typedef struct word_list {
    uint64_t *words;
    uint64_t count, room;
} word_list;

/* One layer's equations, each at the cell where it begins. */
typedef struct band {
    uint64_t cells;
    uint64_t *coefficients; /* 0 for a free cell */
    uint16_t *fingerprints;
    uint8_t *bumps; /* a bucket: the index of its threshold */
} band;

static uint64_t buckets_in(uint64_t cells)
{
    return (cells + HL_RIBBON_BUCKET - 1) / HL_RIBBON_BUCKET;
}

static bool band_create(const hl_allocator *allocator, uint64_t cells, band *rows)
{
    *rows = (band){cells, hl_allocate_zeroed(allocator, cells, sizeof *rows->coefficients),
                   hl_allocate_zeroed(allocator, cells, sizeof *rows->fingerprints),
                   hl_allocate_zeroed(allocator, buckets_in(cells), 1)};
    return rows->coefficients && rows->fingerprints && rows->bumps;
}

static void band_release(const hl_allocator *allocator, band *rows)
{
    hl_release(allocator, rows->coefficients, rows->cells, sizeof *rows->coefficients);
    hl_release(allocator, rows->fingerprints, rows->cells, sizeof *rows->fingerprints);
    hl_release(allocator, rows->bumps, buckets_in(rows->cells), 1);
    *rows = (band){0};
}

/* ---- Elimination ---- */

/* Gives the cell that took the equation, or false if it is a sum of others. */
HL_INLINE bool eliminate(band rows, uint64_t word, uint64_t *cell)
{
    hl_ribbon_equation row = hl_ribbon_equation_of(word, rows.cells);
    while (rows.coefficients[row.start]) {
        row.coefficients ^= rows.coefficients[row.start];
        row.fingerprint ^= rows.fingerprints[row.start];
        if (HL_UNLIKELY(!row.coefficients))
            return false;
        unsigned zeros = (unsigned)__builtin_ctzll(row.coefficients);
        row.coefficients >>= zeros;
        row.start += zeros;
    }
    rows.coefficients[row.start] = row.coefficients;
    rows.fingerprints[row.start] = (uint16_t)row.fingerprint;
    *cell = row.start;
    return true;
}

/* Adds all of a zone's equations or none. The newest can be taken back, as none depends on them. */
static bool add_zone(band rows, const uint64_t *words, uint64_t count)
{
    uint64_t cells[HL_RIBBON_BUCKET + HL_RIBBON_WIDTH]; /* all that a bucket can reach */
    uint64_t added = 0;
    while (added < count && eliminate(rows, words[added], &cells[added]))
        added++;
    if (added == count)
        return true;
    while (added-- > 0) {
        rows.coefficients[cells[added]] = 0;
        rows.fingerprints[cells[added]] = 0;
    }
    return false;
}

/* Zones are numbered in the order in which they go in. */
HL_INLINE uint64_t zone_of(uint64_t word, uint64_t cells)
{
    uint64_t start = hl_ribbon_equation_of(word, cells).start, offset = start % HL_RIBBON_BUCKET;
    return start / HL_RIBBON_BUCKET * ZONES + (offset < hl_ribbon_thresholds[2]) +
           (offset < hl_ribbon_thresholds[1]);
}

/* A counting sort, which turns `ends` from zeros into the end of each zone. */
static bool sort_by_zone(const hl_allocator *allocator, word_list *keys, uint64_t cells,
                         uint32_t *ends)
{
    const word_list from = *keys;
    uint64_t *sorted = hl_allocate(allocator, from.count, sizeof *sorted);
    if (!sorted)
        return false;
    for (uint64_t i = 0; i < from.count; i++)
        ends[zone_of(from.words[i], cells)]++;
    hl_lengths_to_starts(ends, (size_t)(ZONES * buckets_in(cells)), 0);
    for (uint64_t i = 0; i < from.count; i++)
        sorted[ends[zone_of(from.words[i], cells)]++] = from.words[i];
    hl_release(allocator, from.words, from.room, sizeof *sorted);
    *keys = (word_list){sorted, from.count, from.count};
    return true;
}

/* Leaves in `keys` those that were bumped. */
static void add_buckets(band rows, word_list *keys, const uint32_t *ends)
{
    uint64_t next = 0, bumped = 0;
    for (uint64_t bucket = 0; bucket < buckets_in(rows.cells); bucket++, ends += ZONES) {
        unsigned zone = 0;
        while (zone < ZONES && add_zone(rows, keys->words + next, ends[zone] - next))
            next = ends[zone++];
        rows.bumps[bucket] = (uint8_t)(ZONES - zone);
        while (next < ends[ZONES - 1])
            keys->words[bumped++] = hl_ribbon_next_word(keys->words[next++]);
    }
    keys->count = bumped;
}

static hl_status fill_bumping_layer(const hl_allocator *allocator, word_list *keys, band *rows)
{
    uint64_t buckets = buckets_in(keys->count * 1000 / KEYS_PER_1000_CELLS);
    uint64_t cells = buckets * HL_RIBBON_BUCKET;
    uint32_t *ends = hl_allocate_zeroed(allocator, ZONES * buckets, sizeof *ends);
    bool ready =
        ends && sort_by_zone(allocator, keys, cells, ends) && band_create(allocator, cells, rows);
    if (ready)
        add_buckets(*rows, keys, ends);
    hl_release(allocator, ends, ZONES * buckets, sizeof *ends);
    return ready ? HL_OK : HL_ERR_NO_MEMORY;
}

/* Each try has more cells, which also gives the keys other starts. HL_ERR_FULL after the last. */
static hl_status fill_last_layer(hl_ribbon *filter, word_list keys, band *rows)
{
    /* The spare share that a plain ribbon needs grows as the logarithm of its keys. */
    uint64_t spare = keys.count * (hl_max(hl_ceil_log2(keys.count), 9) - 9) / 80;
    uint64_t blocks = (keys.count + spare) / HL_RIBBON_WIDTH + 1;
    for (; filter->tries < MAX_TRIES; blocks += blocks / 32 + 1) {
        filter->tries++;
        if (!band_create(filter->core.allocator, blocks * HL_RIBBON_WIDTH, rows))
            return HL_ERR_NO_MEMORY;
        uint64_t added = 0, cell;
        while (added < keys.count && eliminate(*rows, keys.words[added], &cell))
            added++;
        if (added == keys.count)
            return HL_OK;
        band_release(filter->core.allocator, rows);
    }
    return HL_ERR_FULL;
}

/* ---- Solving ---- */

/* `known[j]` is bit j of the 64 cells from this one on. A free cell becomes 0. */
static void substitute(band rows, unsigned bits, uint64_t *blocks)
{
    uint64_t known[HL_RIBBON_MAX_BITS] = {0};
    for (uint64_t cell = rows.cells; cell-- > 0;) {
        uint64_t coefficients = rows.coefficients[cell], fingerprint = rows.fingerprints[cell];
        for (unsigned j = 0; j < bits; j++, fingerprint >>= 1) {
            uint64_t later = known[j] << 1;
            known[j] =
                later | (((unsigned)__builtin_parityll(later & coefficients) ^ fingerprint) & 1);
        }
        if (cell % HL_RIBBON_WIDTH == 0)
            memcpy(blocks + cell / HL_RIBBON_WIDTH * bits, known, bits * sizeof *known);
    }
}

static hl_status solve(hl_ribbon *filter, const band *bands)
{
    for (uint64_t i = 0, first = 0; i <= filter->last; first += bands[i++].cells)
        filter->layers[i] = (hl_ribbon_layer){first, bands[i].cells};
    hl_status status = hl_ribbon_allocate(filter);
    for (uint64_t i = 0, bucket = 0; status == HL_OK && i <= filter->last; i++) {
        substitute(bands[i], filter->bits,
                   filter->blocks + filter->layers[i].first / HL_RIBBON_WIDTH * filter->bits);
        for (uint64_t own = 0; i < filter->last && own < buckets_in(bands[i].cells);
             own++, bucket++)
            filter->bumps[bucket / 4] |= (uint8_t)(bands[i].bumps[own] << bucket % 4 * 2);
    }
    return status;
}

hl_status hl_ribbon_build(void *state, hl_keys keys, const uint64_t *values, hl_error *error)
{
    (void)values;
    hl_ribbon *filter = state;
    const hl_allocator *allocator = filter->core.allocator;
    if (keys.count > HL_MAX_WORDS)
        return hl_fail(error, HL_ERR_TOO_LARGE, "a ribbon filter takes at most 2^31 keys");
    if (keys.count == 0)
        return HL_OK;
    filter->maker.salt = hl_random_from(filter->core.setup->seed).state | 1;
    uint64_t *words = hl_distinct_words(&filter->core, filter->maker, keys, &filter->count);
    word_list left = {words, filter->count, keys.count};
    band bands[HL_RIBBON_LAYERS] = {{0}};
    hl_status status = words ? HL_OK : HL_ERR_NO_MEMORY;
    while (status == HL_OK && filter->last + 1 < HL_RIBBON_LAYERS && left.count >= FEWEST_TO_BUMP)
        status = fill_bumping_layer(allocator, &left, &bands[filter->last++]);
    if (status == HL_OK)
        status = fill_last_layer(filter, left, &bands[filter->last]);
    hl_release(allocator, left.words, left.room, sizeof *words);
    if (status == HL_OK)
        status = solve(filter, bands);
    for (size_t i = 0; i < HL_RIBBON_LAYERS; i++)
        band_release(allocator, &bands[i]);
    if (status == HL_ERR_FULL)
        return hl_fail(error, HL_ERR_WEAK_HASH,
                       "no ribbon filter was found for these keys in %d tries; try another seed",
                       MAX_TRIES);
    return status;
}
