/* The cuckoo filter (Fan, Andersen, Kaminsky and Mitzenmacher 2014): a key's fingerprint of f bits
 * lies in one of two buckets of four slots. Slots are packed end to end, and 0 is an empty one.
 *
 *                      "cat" is 5e, here ...           ... or here
 *     buckets    | ... | 91 5e 00 00 | ...          | 07 c4 2b 00 | ... |
 *                        bucket i                     bucket (offset(5e) - i) mod buckets
 *
 * Either bucket and the fingerprint give the other bucket, so a fingerprint can move without its
 * key. Subtracting, where the paper has an exclusive or, works at sizes that are no power of two.
 * The size is even and the offset odd, so the two buckets always differ.
 *
 * Every insert stores a copy, since an equal fingerprint may be another key's. A key inserted twice
 * takes two erases, and its ninth copy is HL_ERR_FULL. */
#include <math.h>
#include <stdio.h>

#include "base/parameters.h"
#include "base/random.h"
#include "structs/filters/cuckoo_buckets.h"
#include "structs/structure.h"

#define MAX_BUCKETS (UINT64_C(1) << 32)
/* Buckets of four fill up at a load of 0.98; the bounded search gives up a little before. */
#define MAX_LOAD 0.95
enum {
    /* Narrower fingerprints give so few pairs of buckets that a large filter would overfill one. */
    LEAST_WIDTH = 6,
    MOST_WIDTH = 32,
    /* A key's two buckets, and all that are up to five moves away. */
    SEARCHED_BUCKETS = 2 * (1 + 4 + 16 + 64 + 256 + 1024)
};

typedef cuckoo_filter self_type;

HL_INLINE place place_of(const cuckoo_filter *filter, uint64_t hash, hl_mode mode)
{
    place at = {.first = hl_stream_next(&hash, filter->buckets)};
    at.fingerprint = 1 + hl_stream_next(&hash, filter->mask);
    at.second = other_bucket(filter, at.first, at.fingerprint);
    hl_count_probe(&filter->core, at.first, mode);
    hl_count_probe(&filter->core, at.second, mode);
    return at;
}

/* ---- Making room ---- */

/* The search is a tree in an array: after the key's own two buckets, node 2 + 4p + s is where the
 * fingerprint in slot s of node p could go. */
static uint64_t slot_leading_to(const uint32_t *tree, unsigned node)
{
    return (uint64_t)tree[(node - 2) / SLOTS] * SLOTS + (node - 2) % SLOTS;
}

/* Nothing moves until the whole path is known, and no random choice is made. */
__attribute__((noinline)) bool hl_cuckoo_filter_make_room(cuckoo_filter *filter, place at,
                                                          uint64_t *hole)
{
    hl_mode mode = filter->core.mode;
    uint32_t tree[SEARCHED_BUCKETS];
    tree[0] = (uint32_t)at.first;
    tree[1] = (uint32_t)at.second;
    unsigned node = 1;
    uint64_t empty = 0;
    while (!empty) {
        if (++node == SEARCHED_BUCKETS)
            return false;
        uint64_t slot = slot_leading_to(tree, node);
        tree[node] = (uint32_t)other_bucket(filter, slot / SLOTS, fingerprint_in(filter, slot));
        hl_count_probe(&filter->core, tree[node], mode);
        empty = matches(filter, tree[node], 0);
    }
    for (*hole = first_match(filter, tree[node], empty); node >= 2; node = (node - 2) / SLOTS) {
        uint64_t from = slot_leading_to(tree, node), fingerprint = fingerprint_in(filter, from);
        toggle(filter, from, fingerprint);
        toggle(filter, *hole, fingerprint);
        hl_observe(&filter->core, HL_EVENT_MOVE, *hole / SLOTS, mode);
        *hole = from;
    }
    return true;
}

/* ---- Operations ---- */

#define HL_HAS_INSERT
HL_INLINE hl_status insert(cuckoo_filter *filter, hl_query query, uint64_t value)
{
    (void)value;
    place at = place_of(filter, query.hash, query.mode);
    bool seen = holds(filter, at);
    return store(filter, at) ? hl_filter_inserted(seen) : HL_ERR_FULL;
}

HL_INLINE hl_status find(const cuckoo_filter *filter, hl_query query, uint64_t *value)
{
    (void)value;
    return hl_filter_found(holds(filter, place_of(filter, query.hash, query.mode)));
}

#define HL_HAS_ERASE
HL_INLINE hl_status erase(cuckoo_filter *filter, hl_query query)
{
    if (HL_UNLIKELY(filter->shares_copies))
        return HL_ERR_UNSUPPORTED;
    place at = place_of(filter, query.hash, query.mode);
    uint64_t slot;
    if (!slot_with(filter, at, at.fingerprint, &slot))
        return HL_ABSENT;
    toggle(filter, slot, at.fingerprint);
    filter->count -= filter->count > 0;
    return HL_OK;
}

#define HL_HAS_PREFETCH
HL_INLINE void prefetch(const cuckoo_filter *filter, uint64_t hash, hl_stage stage, hl_mode mode)
{
    if (stage != HL_STAGE_FIRST)
        return;
    place at = place_of(filter, hash, mode);
    __builtin_prefetch(filter->bytes + at.first * SLOTS * filter->width / 8);
    __builtin_prefetch(filter->bytes + at.second * SLOTS * filter->width / 8);
}

#include "structs/specialise.h"

/* ---- Setting up ---- */

static double buckets_for(double slots)
{
    return 2 * ceil(slots / (2 * SLOTS));
}

/* A number of bits gets the widest fingerprints that leave room for the capacity, and a rate gets
 * the narrowest that meet it. Small filters fill unevenly, and get slots to spare. */
static hl_status plan(const hl_setup *setup, hl_filter_shape *shape, hl_error *error)
{
    double n = (double)hl_filter_capacity(setup), bits = (double)setup->slots;
    double buckets = buckets_for(n / MAX_LOAD + 2 * sqrt(n) + 24);
    double width = ceil(log2(1 + 2 * n / buckets / hl_filter_rate(setup)));
    if (bits > 0 && setup->capacity)
        width = fmin(floor(bits / (buckets * SLOTS)), MOST_WIDTH);
    if (width > MOST_WIDTH)
        return hl_fail(error, HL_ERR_INVALID,
                       "a rate of %g needs fingerprints past cuckoo-filter's limit of %d bits",
                       setup->fpr, MOST_WIDTH);
    width = fmax(width, LEAST_WIDTH);
    if (bits > 0)
        buckets = buckets_for(bits / width);
    if (buckets > (double)MAX_BUCKETS)
        return hl_fail(error, HL_ERR_TOO_LARGE,
                       "this cuckoo-filter needs more than its limit of 2^32 buckets");
    *shape =
        (hl_filter_shape){.m = (uint64_t)buckets * SLOTS, .cell_bits = (uint64_t)width, .k = 2};
    return HL_OK;
}

static hl_status restore(void *state, const hl_setup *setup, const hl_filter_shape *shape,
                         hl_error *error)
{
    cuckoo_filter *filter = state;
    filter->core = hl_core_from(setup, true);
    filter->buckets = shape->m / SLOTS;
    filter->width = (unsigned)shape->cell_bits;
    filter->count = shape->count;
    if (filter->buckets == 0 || filter->buckets % 2 != 0 || filter->buckets > MAX_BUCKETS ||
        filter->width < LEAST_WIDTH || shape->count > shape->m + 1)
        return hl_filter_refuse_shape(error);
    int removable = 0;
    if (hl_parameter_choice(setup->parameters, "removable", "off on", &removable, error) != HL_OK)
        return HL_ERR_INVALID;
    filter->removable = removable;
    filter->mask = (UINT64_C(1) << filter->width) - 1;
    for (unsigned i = 0; i < SLOTS; i++)
        filter->slot_ones = filter->slot_ones << filter->width | 1;
    hl_filter_plan_prefetch(&filter->core, byte_count(filter));
    filter->bytes = hl_allocate_zeroed(setup->allocator, byte_count(filter), 1);
    return filter->bytes ? HL_OK : HL_ERR_NO_MEMORY;
}

static void destroy(void *state)
{
    cuckoo_filter *filter = state;
    hl_release(filter->core.allocator, filter->bytes, byte_count(filter), 1);
}

static void stats(const void *state, hl_stats *figures)
{
    const cuckoo_filter *filter = state;
    figures->count = filter->count;
    figures->slots = bit_count(filter);
}

/* How many combinations of a fingerprint and its pair of buckets the filter holds. */
static uint64_t distinct_places(const cuckoo_filter *filter)
{
    uint64_t distinct = 0;
    for (uint64_t slot = 0; slot < filter->buckets * SLOTS; slot++) {
        uint64_t fingerprint = fingerprint_in(filter, slot), bucket = slot / SLOTS, first_copy;
        uint64_t other = other_bucket(filter, bucket, fingerprint);
        place at = {hl_min(bucket, other), hl_max(bucket, other), fingerprint};
        distinct +=
            fingerprint && slot_with(filter, at, fingerprint, &first_copy) && first_copy == slot;
    }
    return distinct;
}

static bool detail(const void *state, const char *name, double *value)
{
    const cuckoo_filter *filter = state;
    hl_detail shape[] = {{"fingerprint_bits", filter->width},
                         {"removable", filter->removable},
                         {"buckets", (double)filter->buckets},
                         {"floor", hl_filter_floor(filter->core.setup, filter->count)},
                         {"fill", (double)filter->count / (double)(filter->buckets * SLOTS)}};
    if (hl_detail_among(shape, HL_COUNT(shape), name, value))
        return true;
    double held = (double)distinct_places(filter);
    double places = (double)filter->buckets / 2 * (double)filter->mask;
    hl_detail scanned[] = {{"fpr", held / places},
                           {"estimated_count", hl_filter_estimate(held, places, 1)}};
    return hl_detail_among(scanned, HL_COUNT(scanned), name, value);
}

/* ---- Saving ---- */

/* A saved count that is above the number of fingerprints says that keys share them. */
static void describe(const void *state, hl_filter_image *image)
{
    const cuckoo_filter *filter = state;
    image->shape = (hl_filter_shape){.m = filter->buckets * SLOTS,
                                     .cell_bits = filter->width,
                                     .k = 2,
                                     .count = filter->count + filter->shares_copies};
    image->cells = filter->bytes;
    if (filter->removable) {
        snprintf(image->parameters, sizeof image->parameters, "removable=on");
        image->name_suffix = "+removable";
    }
}

static bool loaded(void *state)
{
    cuckoo_filter *filter = state;
    uint64_t held = 0;
    for (uint64_t slot = 0; slot < filter->buckets * SLOTS; slot++)
        held += fingerprint_in(filter, slot) != 0;
    filter->shares_copies = filter->count > held;
    filter->count = held;
    return true;
}

static const hl_filter_storage storage = {
    .plan = plan,
    .restore = restore,
    .loaded = loaded,
    .describe = describe,
    .unite = hl_cuckoo_filter_unite,
    .intersect = hl_cuckoo_filter_intersect,
};

static hl_status create(void *state, const hl_setup *setup, hl_error *error)
{
    return hl_filter_create(&storage, state, setup, error);
}

/* ---- Theory, and the record ---- */

/* A fingerprint pairs the buckets off, and a key matches those with its fingerprint and pair. */
static double fpr(const hl_dict *dict, double n)
{
    double fingerprints = exp2(dict_detail(dict, "fingerprint_bits")) - 1;
    return hl_chance_of_sharing(fingerprints * dict_detail(dict, "buckets") / 2, n);
}

static hl_bytes predicted_bytes(const hl_filled *of)
{
    return hl_filter_bytes(of, of->m / 8 + 8);
}

const hl_structure hl_cuckoo_filter = {
    .type = {HL_OWN_CALLS, .name = "cuckoo-filter",
             .summary = "cuckoo filter: fingerprints in two buckets of four, which can be erased",
             .parameters = "removable",
             .abilities =
                 HL_CAN_INSERT | HL_CAN_ERASE | HL_CAN_OBSERVE | HL_CAN_FIX_SIZE | HL_CAN_HASH,
             .build = hl_filter_insert_distinct, .detail = detail},
    .families = HL_FAMILY_FILTER,
    .colour = "#8c510a",
    .drawing = {.kind = HL_LAYOUT_CELLS, .group_cells = SLOTS},
    .theory = {.bytes = predicted_bytes, .fpr = fpr},
    .storage = &storage,
};
