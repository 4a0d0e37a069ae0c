/* A user's plug-in, compiled against each release's headers. Its structure hands each call to
 * `chained`, so the calls cross the interface in both directions. */
#include <hashlab/plugin.h>
#include <string.h>

typedef struct wrapper {
    hl_dict *inner;
} wrapper;

static hl_dict *inner(const void *self)
{
    return ((const wrapper *)self)->inner;
}

static hl_status create(void *self, const hl_setup *setup, hl_error *error)
{
    hl_options options = {.size = sizeof options,
                          .key_type = setup->key_type,
                          .flags = setup->flags,
                          .capacity = setup->capacity,
                          .slots = setup->slots,
                          .parameters = setup->parameters,
                          .hash = setup->hash,
                          .hash_parameters = setup->hash_parameters,
                          .seed = &setup->seed,
                          .allocator = setup->allocator,
                          .observer = setup->observer};
#ifndef BEFORE_1_1_0
    options.value_size = setup->value_size;
#endif
#ifndef BEFORE_1_2_0
    options.reallocate = setup->reallocate;
#endif
    return hl_dict_create(hl_dict_type_named("chained"), &options, &((wrapper *)self)->inner,
                          error);
}

static void destroy(void *self)
{
    hl_dict_destroy(inner(self));
}

static hl_status insert(void *self, hl_key key, uint64_t value)
{
    return hl_dict_insert(inner(self), key, value);
}

static hl_status find(const void *self, hl_key key, uint64_t *value)
{
    return hl_dict_find(inner(self), key, value);
}

static hl_status erase(void *self, hl_key key)
{
    return hl_dict_erase(inner(self), key);
}

static hl_status find_many(const void *self, hl_keys keys, bool *found, uint64_t *values,
                           hl_tally *tally)
{
    return hl_dict_find_many(inner(self), keys, found, values, tally);
}

#ifndef BEFORE_1_1_0
static hl_status locate(void *self, hl_key key, bool inserts, void **value)
{
    return inserts ? hl_dict_emplace(inner(self), key, value)
                   : hl_dict_locate(inner(self), key, value);
}
#define LATER_OPERATIONS .locate = locate
#define LATER_ABILITIES HL_CAN_LOCATE
#else
#define LATER_OPERATIONS
#define LATER_ABILITIES 0
#endif

static const hl_key_ops *key_ops(const void *self)
{
    static const hl_key_ops ops = {sizeof ops,      insert, find, erase, .find_many = find_many,
                                   LATER_OPERATIONS};
    (void)self;
    return &ops;
}

static void stats(const void *self, hl_stats *figures)
{
    hl_stats within = {.size = sizeof within};
    hl_dict_stats(inner(self), &within);
    figures->count = within.count;
    figures->slots = within.slots;
}

static void each(const void *self, hl_visitor visit, void *context)
{
    hl_dict_each(inner(self), visit, context);
}

#ifndef BEFORE_1_2_0
static hl_theory_kind predict(const hl_question *asked, double *value)
{
    *value = 1 + (asked->n - 1) / (2 * asked->m);
    return strcmp(asked->metric, "probes_hit") == 0 ? HL_THEORY_EXACT : HL_THEORY_NONE;
}
#endif

static const hl_dict_type wrapped = {
    .size = sizeof wrapped,
    .name = "wrapped",
    .summary = "a chained table behind a plug-in",
    .parameters = "max-load",
    .default_hash = "siphash13",
    .abilities = HL_CAN_EXACT | HL_CAN_INSERT | HL_CAN_ERASE | HL_CAN_VALUES | HL_CAN_ITERATE |
                 HL_CAN_OBSERVE | HL_CAN_FIX_SIZE | HL_CAN_OVERFILL | HL_CAN_HASH | LATER_ABILITIES,
    .state_size = sizeof(wrapper),
    .create = create,
    .destroy = destroy,
    .key_ops = key_ops,
    .stats = stats,
#ifndef BEFORE_1_2_0
    .families = "table linked",
    .predict = predict,
#endif
    .each = each};

static void keep_seed(void *state, hl_seed seed)
{
    *(uint64_t *)state = seed.low;
}

static uint64_t hash_bytes(const void *state, const void *bytes, size_t length)
{
    uint64_t hash = *(const uint64_t *)state;
    for (size_t i = 0; i < length; i++)
        hash = 257 * hash + ((const unsigned char *)bytes)[i];
    return (uint32_t)hash;
}

static const hl_hash_type base257 = {.size = sizeof base257,
                                     .name = "base257",
                                     .summary = "the seed and the bytes as digits in base 257",
                                     .flooding = "no",
                                     .width = 32,
                                     .end = HL_END_LOW,
                                     .seeding = HL_SEEDING_MIXED,
                                     .state_size = sizeof(uint64_t),
                                     .seed = keep_seed,
                                     .hash_bytes = hash_bytes};

/* For --plugin plugin.so:bare_hash. */
uint64_t bare_hash(const void *key, size_t length, uint64_t seed);
uint64_t bare_hash(const void *key, size_t length, uint64_t seed)
{
    return hash_bytes(&seed, key, length);
}

static const hl_dict_type *const structures[] = {&wrapped, NULL};
static const hl_hash_type *const hashes[] = {&base257, NULL};
const hl_plugin hashlab_plugin = {sizeof(hl_plugin), HL_PLUGIN_VERSION, structures, hashes};
