/* The quotient filter's portable path, its sizing and its theory. quotient.h has the layout. */
#include "structs/filters/quotient.h"

#include <math.h>

#include "structs/filters/quotient_ops.h"
#include "structs/simd.h"
#include "structs/structure.h"

/* ---- Setting up ---- */

/* The fewest slots that hold the capacity, with remainders that meet the rate or fill the bits. */
static hl_status plan(const hl_setup *setup, hl_filter_shape *shape, hl_error *error)
{
    double n = (double)hl_filter_capacity(setup), bits = (double)setup->slots;
    double slots = fmax(exp2(ceil(log2(n / QUOTIENT_MAX_LOAD))), BLOCK_SLOTS);
    double load = bits > 0 && !setup->capacity ? QUOTIENT_MAX_LOAD : n / slots;
    double r = fmax(ceil(log2(load / hl_filter_rate(setup))), 1);
    if (bits > 0 && setup->capacity)
        r = fmin(fmax(ceil(bits / slots) - BOOKKEEPING, 1), MOST_REMAINDER_BITS);
    if (r > MOST_REMAINDER_BITS)
        return hl_fail(error, HL_ERR_INVALID,
                       "a rate of %g needs remainders past quotient's limit of %d bits", setup->fpr,
                       MOST_REMAINDER_BITS);
    if (bits > 0)
        slots = fmax(exp2(ceil(log2(bits / (r + BOOKKEEPING)))), BLOCK_SLOTS);
    if (slots > ldexp(1, MOST_QUOTIENT_BITS))
        return hl_fail(error, HL_ERR_TOO_LARGE,
                       "this quotient filter needs more than its limit of 2^%d slots",
                       MOST_QUOTIENT_BITS);
    *shape =
        (hl_filter_shape){.m = (uint64_t)slots, .cell_bits = (uint64_t)r + BOOKKEEPING, .k = 1};
    return HL_OK;
}

static hl_status restore(void *state, const hl_setup *setup, const hl_filter_shape *shape,
                         hl_error *error)
{
    quotient_filter *filter = state;
    filter->core = hl_core_from(setup, true);
    if (!hl_is_power_of_two(shape->m) || shape->m < BLOCK_SLOTS ||
        shape->m > UINT64_C(1) << MOST_QUOTIENT_BITS || shape->cell_bits <= BOOKKEEPING ||
        shape->count >= shape->m)
        return hl_filter_refuse_shape(error);
    filter->slots = shape->m;
    filter->r = (unsigned)shape->cell_bits - BOOKKEEPING;
    hl_status status = hl_simd_allowed(setup, &filter->uses_bmi2, error);
    if (status == HL_OK)
        status = hl_quotient_allocate(filter);
    filter->count = shape->count;
    return status;
}

static void destroy(void *state)
{
    hl_quotient_release(state);
}

static const hl_key_ops *choose_key_ops(const void *state)
{
    const quotient_filter *filter = state;
    return filter->uses_bmi2 && hl_quotient_bmi2(filter) ? hl_quotient_bmi2(filter)
                                                         : key_ops(state);
}

static void stats(const void *state, hl_stats *figures)
{
    const quotient_filter *filter = state;
    figures->count = filter->count;
    figures->slots = filter->slots * (filter->r + BOOKKEEPING);
}

/* Walks the slots in order without trusting them, and counts the distinct fingerprints. False
 * unless inserts could have left just these bytes. */
static bool survey(const quotient_filter *filter, uint64_t *distinct)
{
    uint64_t slot = filter->words[SPILL], end = slot + filter->slots, count = 0;
    bool sound = slot < filter->slots;
    for (uint64_t home = 0; sound && home < filter->slots; home++) {
        sound = home % BLOCK_SLOTS != 0 || block_at(filter, home)[SPILL] == slot - home;
        bool goes_on = bit_at(filter, HOMES, home);
        if (!goes_on && slot == home) {
            sound &= !bit_at(filter, ENDS, slot) && remainder_at(filter, slot) == 0;
            slot++;
        }
        for (uint64_t last = 0, repeats = 0; sound && goes_on; slot++, count++) {
            uint64_t remainder = remainder_at(filter, slot);
            repeats = remainder == last ? repeats + 1 : 1;
            *distinct += repeats == 1;
            sound = slot < end && remainder >= last && repeats <= STUCK_COPIES;
            last = remainder;
            goes_on = !bit_at(filter, ENDS, slot);
        }
    }
    return sound && slot == end && count == filter->count;
}

static bool detail(const void *state, const char *name, double *value)
{
    const quotient_filter *filter = state;
    hl_detail shape[] = {{"remainder_bits", filter->r},
                         {"fingerprint_bits", hl_ceil_log2(filter->slots) + filter->r},
                         {"removable", true},
                         {"floor", hl_filter_floor(filter->core.setup, filter->count)},
                         {"fill", (double)filter->count / (double)filter->slots}};
    if (hl_detail_among(shape, HL_COUNT(shape), name, value))
        return true;
    uint64_t distinct = 0;
    survey(filter, &distinct);
    double possible = (double)(filter->slots << filter->r);
    hl_detail scanned[] = {{"fpr", (double)distinct / possible},
                           {"estimated_count", hl_filter_estimate((double)distinct, possible, 1)}};
    return hl_detail_among(scanned, HL_COUNT(scanned), name, value);
}

/* ---- Saving ---- */

static void describe(const void *state, hl_filter_image *image)
{
    const quotient_filter *filter = state;
    image->shape = (hl_filter_shape){
        .m = filter->slots, .cell_bits = filter->r + BOOKKEEPING, .k = 1, .count = filter->count};
    image->cells = (uint8_t *)filter->words;
}

static bool loaded(void *state)
{
    return survey(state, &(uint64_t){0});
}

static const hl_filter_storage storage = {
    .plan = plan,
    .restore = restore,
    .loaded = loaded,
    .describe = describe,
    .unite = hl_quotient_unite,
    .intersect = hl_quotient_intersect,
    .doubles = true,
};

static hl_status create(void *state, const hl_setup *setup, hl_error *error)
{
    return hl_filter_create(&storage, state, setup, error);
}

/* ---- Theory, and the record ---- */

static double fpr(const hl_dict *dict, double n)
{
    return hl_chance_of_sharing(exp2(dict_detail(dict, "fingerprint_bits")), n);
}

/* Remainders lie where Robin Hood hashing would put them, so a hit is as in linear probing. A miss
 * reads only its home if that has no run. Otherwise it passes the a (hit - 1) remainders that
 * earlier homes push there, and the run. That takes the two to be independent, and fingerprints to
 * differ. */
static hl_costs costs_given(double hit, double load)
{
    double no_run = exp(-load);
    return hl_costs_of(THEORY_ASYMPTOTIC, hit, no_run + (1 - no_run) * load * (hit - 1) + load);
}

static hl_costs mean_probes(double m, double n)
{
    return costs_given((1 + hl_knuth_q(0, m, n - 1)) / 2, n / m);
}

static hl_costs probes_limit(double load)
{
    return costs_given((1 + 1 / (1 - load)) / 2, load);
}

static hl_bytes predicted_bytes(const hl_filled *of)
{
    return hl_filter_bytes(of, of->m / 8 + 8);
}

const hl_structure hl_quotient = {
    .type = {.size = sizeof(hl_dict_type),
             .name = "quotient",
             .parameters = "simd",
             .summary = "quotient filter: erases, doubles and merges without its keys",
             .abilities =
                 HL_CAN_INSERT | HL_CAN_ERASE | HL_CAN_OBSERVE | HL_CAN_FIX_SIZE | HL_CAN_HASH,
             .state_size = sizeof(quotient_filter),
             .create = create,
             .destroy = destroy,
             .key_ops = choose_key_ops,
             .stats = stats,
             .build = hl_filter_insert_distinct,
             .detail = detail},
    .families = HL_FAMILY_FILTER,
    .colour = "#6b8e23",
    .theory = {.probes = mean_probes,
               .probes_limit = probes_limit,
               .bytes = predicted_bytes,
               .fpr = fpr},
    .lacks = "drawing",
    .storage = &storage,
};
