#include "structs/filters/bloom_indexing.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "base/nearest.h"
#include "base/parameters.h"
#include "base/random.h"

enum {
    SALTED_BYTES = 1024
};

/* In the order of hl_indexing_scheme. */
static const char schemes[] =
    "stream seeds salted functions classics slices guava double enhanced cubic";

static const char classic_functions[] = "rs+js+pjw+elf+bkdr+sdbm+djb+dek+bp+fnv0+ap";

/* The strongest first. */
static const char default_functions[] =
    "xxh3+murmur3-64+siphash24+carter-wegman+murmur3-32+fnv1a-64+multiply-shift+fnv1-64+fnv1a-32+"
    "fnv1-32+djb2x+djb2+java";

/* ---- Positions ---- */

/* Past SALTED_BYTES, the hash of the whole key stands for the rest, so no memory is needed. */
static uint64_t salted_hash(const hl_hasher *hasher, hl_query query, unsigned salt)
{
    uint8_t salted[1 + SALTED_BYTES + sizeof query.hash];
    hl_key key = query.key;
    size_t length = key.bytes ? (size_t)hl_min(key.number, SALTED_BYTES) : sizeof key.number;
    salted[0] = (uint8_t)salt;
    memcpy(salted + 1, key.bytes ? key.bytes : &key.number, length);
    if (key.bytes && key.number > SALTED_BYTES) {
        memcpy(salted + 1 + length, &query.hash, sizeof query.hash);
        length += sizeof query.hash;
    }
    return hl_hasher_bytes(hasher, salted, 1 + length);
}

uint64_t hl_position_by_scheme(const hl_indexing *indexing, const hl_core *core, hl_query query,
                               hl_slices *slices, unsigned i)
{
    if (indexing->scheme == HL_INDEX_SLICES) {
        if (i == 0)
            *slices = hl_slices_of(query.key, core->mode);
        return hl_slices_next(slices, indexing->range.slots);
    }
    /* The key has been hashed once already: with the empty salt, or the first seed or function. */
    uint64_t hash = query.hash;
    if (indexing->scheme == HL_INDEX_SALTED)
        return hl_slot_of(&indexing->range, i ? salted_hash(core->hasher, query, i) : hash, 0);
    const hl_index_function *function = &indexing->functions[i];
    if (i > 0)
        hash = hl_hash_with(function->hasher, query.key, core->mode);
    return hl_slot_of(&function->range, hash, 0);
}

/* Of the one hash value that gives all positions; infinity where there are several. */
static double value_count(const hl_indexing *indexing, const hl_hash_type *hash)
{
    if (indexing->scheme == HL_INDEX_SLICES)
        return ldexp(1, HL_SLICED_BITS);
    if (indexing->scheme == HL_INDEX_GUAVA)
        return 0x1p128;
    bool one_value = indexing->scheme == HL_INDEX_STREAM || indexing->scheme >= HL_INDEX_DOUBLE;
    return one_value ? ldexp(1, (int)hash->width) : INFINITY;
}

/* Roughly what it adds to the rate that two numbers give all positions. An absent key may follow a
 * present one's path, in either direction and from a little way off. Its step may also be so short
 * that it meets few cells. Guava's wrap at 2^63 hides most of both unless m is a power of two. */
static double two_value_floor(const hl_indexing *indexing, double n)
{
    if (indexing->scheme < HL_INDEX_GUAVA || indexing->k < 3)
        return 0;
    double m = (double)indexing->range.slots;
    double odds_of_set = fmin(expm1(indexing->k * n / m), indexing->k);
    double paths = indexing->scheme == HL_INDEX_CUBIC ? 1 : 2 + 4 * odds_of_set;
    double short_steps = indexing->scheme <= HL_INDEX_DOUBLE ? odds_of_set : 0;
    return fmin(1, (paths * n / m + short_steps) / m);
}

bool hl_indexing_detail(const hl_indexing *indexing, const hl_setup *setup, uint64_t count,
                        const char *name, double *value)
{
    double m = (double)indexing->range.slots, values = value_count(indexing, setup->hash);
    double n = (double)hl_max(setup->capacity, count), added = two_value_floor(indexing, n);
    bool two_positions =
        indexing->scheme >= HL_INDEX_DOUBLE ||
        (indexing->scheme == HL_INDEX_GUAVA && hl_is_power_of_two(indexing->range.slots));
    hl_detail details[] = {
        {"k", indexing->k},
        {"patterns", fmin(values, two_positions ? m * m : INFINITY)},
        {"floor", fmin(1, n / values + added)},
        {"two_value_floor", added},
    };
    return hl_detail_among(details, HL_COUNT(details), name, value);
}

/* ---- Setting up ---- */

typedef struct function_list {
    const char *names; /* joined by '+' */
    size_t length;
    unsigned count;
    bool given;
} function_list;

static bool lists_functions(int scheme)
{
    return scheme == HL_INDEX_FUNCTIONS || scheme == HL_INDEX_CLASSICS;
}

static function_list functions_of(const hl_setup *setup, int scheme)
{
    function_list list = {.count = 1};
    list.names = hl_parameter_text(setup->parameters, "functions", &list.length);
    list.given = list.names != NULL;
    if (!list.given) {
        list.names = scheme == HL_INDEX_CLASSICS ? classic_functions : default_functions;
        list.length = strlen(list.names);
    }
    for (size_t i = 0; i < list.length; i++)
        list.count += list.names[i] == '+';
    return list;
}

static hl_status take_function(function_list *list, const hl_hash_type **type, hl_error *error)
{
    size_t length = strcspn(list->names, "+:");
    hl_nearest nearest = {.typed = list->names, .typed_length = length};
    for (size_t i = 0; (*type = hl_hash_type_at(i)); i++) {
        if (hl_word_index((*type)->name, list->names, length) == 0) {
            list->names += length + (list->names[length] == '+');
            return HL_OK;
        }
        hl_nearest_offer(&nearest, (*type)->name, strlen((*type)->name));
    }
    return hl_fail(error, HL_ERR_INVALID, "unknown hash '%.*s' in functions%s", (int)length,
                   list->names, hl_nearest_advice(&nearest, ""));
}

static hl_status create_functions(hl_indexing *indexing, const hl_setup *setup, hl_error *error)
{
    bool by_seed = indexing->scheme == HL_INDEX_SEEDS;
    function_list list = functions_of(setup, indexing->scheme);
    if (by_seed && !setup->hasher->uses_seed)
        return hl_fail(error, HL_ERR_WEAK_HASH,
                       "indexing=seeds needs a seeded hash, and %s ignores its seed%s",
                       setup->hash->name,
                       setup->hash->seeding == HL_SEEDING_START ? " without seeded=1" : "");
    if (!by_seed && indexing->k > list.count)
        return hl_fail(error, HL_ERR_WEAK_HASH, "k = %u needs more than the %u %s", indexing->k,
                       list.count,
                       indexing->scheme == HL_INDEX_CLASSICS ? "classics" : "functions listed");
    indexing->functions =
        hl_allocate_zeroed(setup->allocator, indexing->k, sizeof *indexing->functions);
    hl_status status = indexing->functions ? HL_OK : HL_ERR_NO_MEMORY;
    for (unsigned i = 0; status == HL_OK && i < indexing->k; i++) {
        hl_index_function *function = &indexing->functions[i];
        const hl_hash_type *type = setup->hash;
        hl_seed seed = hl_seed_derive(setup->seed, i);
        status = by_seed ? HL_OK : take_function(&list, &type, error);
        if (status == HL_OK)
            status = hl_range_settle(&function->range, type, HL_REDUCE_AUTOMATIC,
                                     indexing->range.slots, error);
        if (status == HL_OK && (i > 0 || !by_seed))
            status = hl_hasher_create(type, by_seed ? setup->hash_parameters : NULL, &seed,
                                      setup->allocator, &function->hasher, error);
    }
    return status;
}

/* `shape->k` comes in as the caller's k, or 0. */
static hl_status choose_shape(const hl_setup *setup, unsigned cell_bits, hl_bloom_shape *shape,
                              hl_error *error)
{
    double rate = hl_filter_rate(setup);
    if (setup->slots > HL_BLOOM_MAX_BITS)
        return hl_fail(error, HL_ERR_TOO_LARGE, "%" PRIu64 " bits is past the limit of 2^48",
                       setup->slots);
    if (setup->slots) {
        shape->m = (setup->slots + cell_bits - 1) / cell_bits;
        if (!shape->k)
            shape->k = setup->capacity ? hl_bloom_best_k(shape->m, setup->capacity)
                                       : (unsigned)ceil(-log2(rate));
        return HL_OK;
    }
    if (hl_bloom_size(hl_filter_capacity(setup), rate, shape->k, shape))
        return HL_OK;
    return hl_fail(error, HL_ERR_TOO_LARGE,
                   "%" PRIu64 " keys at a rate of %g need more than the limit of 2^48 bits",
                   hl_filter_capacity(setup), rate);
}

/* By the textbook's formula and in whole words, exactly as Guava's BloomFilter.create does. */
static hl_bloom_shape shape_as_guava(const hl_setup *setup, hl_bloom_shape chosen, uint64_t given_k)
{
    if (!setup->slots) {
        double n = (double)hl_filter_capacity(setup);
        double bits = fmax(floor(-n * log(hl_filter_rate(setup)) / (M_LN2 * M_LN2)), 1);
        chosen.m = (uint64_t)bits;
        chosen.k = (unsigned)(given_k ? (double)given_k : fmax(round(bits / n * M_LN2), 1));
    }
    chosen.m = (chosen.m + 63) / 64 * 64;
    return chosen;
}

/* The stream, unless one 64-bit value a key would spoil the rate by more than a ten-thousandth. */
static int default_scheme(const hl_setup *setup)
{
    bool floor_shows = ldexp((double)hl_filter_capacity(setup), -64) > hl_filter_rate(setup) * 1e-4;
    bool can_reseed = setup->hash->width == 64 && setup->hasher->uses_seed;
    return floor_shows && can_reseed ? HL_INDEX_SEEDS : HL_INDEX_STREAM;
}

/* Leaves `*scheme` alone where the parameters do not choose one. */
static hl_status read_scheme(const char *parameters, int *scheme, hl_error *error)
{
    if (hl_parameter_given(parameters, "functions"))
        *scheme = HL_INDEX_FUNCTIONS;
    return hl_parameter_choice(parameters, "indexing", schemes, scheme, error);
}

const char *hl_indexing_hash_name(const char *parameters)
{
    int scheme = HL_INDEX_STREAM;
    read_scheme(parameters, &scheme, NULL);
    return scheme == HL_INDEX_SLICES      ? "sha1"
           : scheme == HL_INDEX_GUAVA     ? "murmur3-128"
           : scheme == HL_INDEX_CLASSICS  ? "classics"
           : scheme == HL_INDEX_FUNCTIONS ? "several"
                                          : NULL;
}

hl_hasher *hl_indexing_first_hasher(const hl_indexing *indexing, const hl_setup *setup)
{
    return lists_functions(indexing->scheme) ? indexing->functions[0].hasher : setup->hasher;
}

/* The scheme, as read_scheme gives it, and k, which is 0 where the parameters leave it open. */
static hl_status read_wishes(const hl_setup *setup, int *scheme, uint64_t *k, hl_error *error)
{
    if (hl_filter_rate(setup) < HL_BLOOM_MIN_RATE)
        return hl_fail(error, HL_ERR_INVALID, "a rate of %g is below the limit of %g", setup->fpr,
                       HL_BLOOM_MIN_RATE);
    hl_status status = read_scheme(setup->parameters, scheme, error);
    function_list list = functions_of(setup, *scheme);
    *k = list.given || *scheme == HL_INDEX_CLASSICS ? hl_min(list.count, HL_BLOOM_MAX_K) : 0;
    if (status == HL_OK)
        status = hl_parameter_count(setup->parameters, "k", 1, HL_BLOOM_MAX_K, k, error);
    if (status == HL_OK && list.given && *scheme != HL_INDEX_FUNCTIONS)
        return hl_fail(error, HL_ERR_INVALID, "a list of functions goes with indexing=functions");
    return status;
}

hl_status hl_indexing_plan(const hl_setup *setup, unsigned cell_bits, hl_filter_shape *shape,
                           hl_error *error)
{
    int scheme = HL_INDEX_STREAM;
    uint64_t k = 0;
    hl_status status = read_wishes(setup, &scheme, &k, error);
    hl_bloom_shape chosen = {.k = (unsigned)k};
    if (status == HL_OK)
        status = choose_shape(setup, cell_bits, &chosen, error);
    if (status == HL_OK && scheme == HL_INDEX_GUAVA)
        chosen = shape_as_guava(setup, chosen, k);
    *shape = (hl_filter_shape){.m = chosen.m, .cell_bits = cell_bits, .k = chosen.k};
    return status;
}

hl_status hl_indexing_create(hl_indexing *indexing, const hl_setup *setup,
                             const hl_filter_shape *given, hl_error *error)
{
    int scheme = default_scheme(setup);
    hl_status status = read_wishes(setup, &scheme, &(uint64_t){0}, error);
    if (status != HL_OK)
        return status;
    if (given->m == 0 || given->k == 0 || given->k > HL_BLOOM_MAX_K)
        return hl_filter_refuse_shape(error);
    hl_bloom_shape shape = {given->m, (unsigned)given->k};
    *indexing = (hl_indexing){
        (uint8_t)scheme, (uint8_t)given->cell_bits, shape.k, {.slots = shape.m}, NULL};
    if (scheme == HL_INDEX_STREAM || scheme == HL_INDEX_GUAVA)
        return HL_OK;
    if (scheme == HL_INDEX_SLICES)
        return hl_slices_check(shape, error);
    if (scheme == HL_INDEX_SEEDS || lists_functions(scheme))
        return create_functions(indexing, setup, error);
    return hl_range_settle(&indexing->range, setup->hash, HL_REDUCE_AUTOMATIC, shape.m, error);
}

void hl_indexing_describe(const hl_indexing *indexing, hl_filter_image *image)
{
    image->shape.m = indexing->range.slots;
    image->shape.k = indexing->k;
    image->shape.cell_bits = indexing->cell_bits;
    const char *name = schemes;
    for (unsigned i = 0; i < indexing->scheme; i++)
        name += strcspn(name, " ") + 1;
    char *text = image->parameters;
    snprintf(text, HL_IMAGE_TEXT, "indexing=%.*s", (int)strcspn(name, " "), name);
    for (unsigned i = 0; indexing->scheme == HL_INDEX_FUNCTIONS && i < indexing->k; i++)
        snprintf(text + strlen(text), HL_IMAGE_TEXT - strlen(text), "%s%s",
                 i ? "+" : ":functions=", indexing->functions[i].hasher->type->name);
}

void hl_indexing_destroy(hl_indexing *indexing, const hl_allocator *allocator)
{
    for (unsigned i = 0; indexing->functions && i < indexing->k; i++)
        hl_hasher_destroy(indexing->functions[i].hasher);
    hl_release(allocator, indexing->functions, indexing->k, sizeof *indexing->functions);
}
