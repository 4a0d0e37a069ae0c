/* A user's program, which calls every function of a release. It is compiled against each release's
 * headers, and check.sh defines a macro for each later release. */
#undef NDEBUG
#include <assert.h>
#include <hashlab.h>
#include <stdlib.h>
#include <string.h>

#define EXPECT(status, call)       \
    do {                           \
        hl_status given = (call);  \
        assert(given == (status)); \
    } while (0)

static const hl_seed seed = {1, 2};
static const uint64_t integers[] = {0, 7, UINT64_MAX}, values[] = {10, 20, 30};
static size_t bytes_held;

static void *allocate(void *held, size_t bytes, size_t alignment)
{
    *(size_t *)held += bytes;
    return aligned_alloc(alignment, (bytes + alignment - 1) / alignment * alignment);
}

static void release(void *held, void *memory, size_t bytes, size_t alignment)
{
    (void)alignment;
    *(size_t *)held -= bytes;
    free(memory);
}

static const hl_allocator allocator = {allocate, release, &bytes_held};

static hl_dict *create(const hl_dict_type *type, hl_options options)
{
    options.size = sizeof options;
    options.seed = &seed;
    options.allocator = &allocator;
    hl_dict *dict;
    EXPECT(HL_OK, hl_dict_create(type, &options, &dict, NULL));
    return dict;
}

static void use_hashes(void)
{
    hl_hasher *hasher;
    const hl_hash_type *type;
    size_t count = 0;
    for (; (type = hl_hash_type_at(count)); count++) {
        assert(type == hl_hash_type_named(type->name) && type->size >= sizeof *type);
        EXPECT(HL_OK, hl_hasher_create(type, NULL, &seed, &allocator, &hasher, NULL));
        assert(hl_hash_integer(hasher, 7) == hl_hash_bytes(hasher, "\7\0\0\0\0\0\0", 8));
        hl_hasher_destroy(hasher);
    }
    assert(count >= 35);

    type = hl_hash_type_named("java");
    assert(type->width == 32 && type->end == HL_END_LOW && type->seeding == HL_SEEDING_START);
    EXPECT(HL_OK, hl_hasher_create(type, "seeded=1", NULL, NULL, &hasher, NULL));
    hl_hasher_reseed(hasher, (hl_seed){0, 0});
    assert(hl_hash_bytes(hasher, "Aa", 2) == 31 * 'A' + 'a');
    hl_hasher_destroy(hasher);
}

static bool add_value(void *sum, hl_key key, uint64_t value, uint64_t slot)
{
    (void)key;
    (void)slot;
    *(uint64_t *)sum += value;
    return true;
}

static void use_structure(const hl_dict_type *type, hl_key_type key_type, hl_keys keys)
{
    unsigned can = hl_dict_type_abilities(type);
    hl_dict *dict = create(type, (hl_options){.key_type = key_type, .capacity = 100});
    EXPECT(HL_OK, hl_dict_build(dict, keys, values, NULL));

    bool found[3];
    uint64_t got[3], sum = 0, expected_sum = can & HL_CAN_VALUES ? 60 : 0;
    hl_tally tally;
    EXPECT(HL_OK, hl_dict_find_many(dict, keys, found, got, &tally));
    assert(tally.done == 3 && tally.hits == 3 && tally.value_sum == expected_sum);
    assert(found[2] && got[2] == expected_sum / 2);
    EXPECT(can & HL_CAN_EXACT ? HL_OK : HL_MAYBE, hl_dict_find(dict, hl_keys_at(keys, 1), got));
    assert(got[0] == expected_sum / 3);
    EXPECT(can & HL_CAN_ITERATE ? HL_OK : HL_ERR_UNSUPPORTED, hl_dict_each(dict, add_value, &sum));
    assert(sum == expected_sum);

    hl_stats stats = {.size = sizeof stats};
    hl_dict_stats(dict, &stats);
    assert(stats.count == 3 && stats.bytes == bytes_held && stats.peak_bytes >= stats.bytes);

    EXPECT(can & HL_CAN_ERASE ? HL_OK : HL_ERR_UNSUPPORTED, hl_dict_erase_many(dict, keys, NULL));
    EXPECT(can & HL_CAN_INSERT ? HL_OK : HL_ERR_UNSUPPORTED,
           hl_dict_insert_many(dict, keys, values, NULL));
    hl_dict_destroy(dict);
}

static void use_structures(void)
{
    const hl_key strings[] = {hl_key_bytes(NULL, 0), hl_key_bytes("a\0b", 3),
                              hl_key_bytes("longer than sixteen bytes", 25)};
    const hl_dict_type *type;
    size_t count = 0;
    for (; (type = hl_dict_type_at(count)); count++) {
        assert(type == hl_dict_type_named(hl_dict_type_name(type)));
        use_structure(type, HL_KEYS_INTEGER, (hl_keys){integers, NULL, 3});
        use_structure(type, HL_KEYS_BYTES, (hl_keys){NULL, strings, 3});
    }
    assert(count >= 19);
}

static void keep_last_probe(void *slot, hl_event event, uint64_t number)
{
    if (event == HL_EVENT_PROBE)
        *(uint64_t *)slot = number;
}

/* Under the sum of the bytes, 3 and 11 both have slot 3 of 8 as their home. */
static void watch_a_collision(void)
{
    uint64_t slot = 0;
    hl_observer observer = {0, keep_last_probe, &slot};
    const hl_dict_type *linear = hl_dict_type_named("linear");
    hl_dict *dict = create(linear, (hl_options){.key_type = HL_KEYS_INTEGER,
                                                .flags = HL_FIXED_SIZE | HL_NO_PREFETCH,
                                                .slots = 8,
                                                .parameters = "max-load=0.5",
                                                .hash = hl_hash_type_named("additive"),
                                                .observer = &observer});
    EXPECT(HL_OK, hl_dict_insert(dict, hl_key_integer(3), 1));
    EXPECT(HL_OK, hl_dict_insert(dict, hl_key_integer(11), 2));
    assert(observer.probes == 3 && slot == 4);
    EXPECT(HL_UPDATED, hl_dict_insert(dict, hl_key_integer(3), 5));
    EXPECT(HL_OK, hl_dict_erase(dict, hl_key_integer(3)));
    EXPECT(HL_ABSENT, hl_dict_find(dict, hl_key_integer(3), NULL));
    EXPECT(HL_ERR_INVALID, hl_dict_insert(dict, hl_key_bytes("3", 1), 0));

    double max_load;
    EXPECT(HL_OK, hl_dict_detail(dict, "max_load", &max_load));
    assert(max_load == 0.5);
    hl_options options = {.size = sizeof options};
    const hl_dict_type *described = hl_dict_describe(dict, &options);
    assert(described == linear && options.slots == 8 && options.seed->high == seed.high);
    hl_dict_destroy(dict);
}

typedef struct tape {
    char bytes[4096];
    size_t written, read;
} tape;

static bool write_tape(void *context, const void *bytes, size_t length)
{
    tape *file = context;
    if (length > sizeof file->bytes - file->written)
        return false;
    memcpy(file->bytes + file->written, bytes, length);
    file->written += length;
    return true;
}

static bool read_tape(void *context, void *bytes, size_t length)
{
    tape *file = context;
    if (length > file->written - file->read)
        return false;
    memcpy(bytes, file->bytes + file->read, length);
    file->read += length;
    return true;
}

static void save_and_unite(void)
{
    hl_options options = {.capacity = 100, .fpr = 1e-6};
    hl_dict *saved = create(hl_dict_type_named("bloom"), options), *loaded;
    hl_dict *united = create(hl_dict_type_named("bloom"), options);
    hl_key key = hl_key_bytes("spider", 6);
    tape file = {0};
    EXPECT(HL_OK, hl_dict_insert(saved, key, 0));
    EXPECT(HL_OK, hl_dict_save(saved, write_tape, &file, NULL));
    EXPECT(HL_OK, hl_dict_load(read_tape, &file, file.written, &allocator, &loaded, NULL));
    EXPECT(HL_ABSENT, hl_dict_find(united, key, NULL));
    EXPECT(HL_OK, hl_dict_union(united, loaded, NULL));
    EXPECT(HL_MAYBE, hl_dict_find(united, key, NULL));
    hl_dict_destroy(saved);
    hl_dict_destroy(united);
    hl_dict_destroy(loaded);

    hl_error error = {""};
    EXPECT(HL_ERR_IO, hl_dict_load(read_tape, &file, file.written, NULL, &loaded, &error));
    assert(!loaded && *error.message && *hl_status_text(HL_ERR_IO));
}

#ifndef BEFORE_1_1_0
static void point_at_values(void)
{
    const hl_dict_type *type = hl_dict_type_named("swiss");
    assert(hl_dict_type_abilities(type) & HL_CAN_LOCATE);
    hl_dict *dict = create(
        type,
        (hl_options){.capacity = 100, .flags = HL_NO_INLINE, .value_size = HL_MAX_VALUE_SIZE});
    hl_key key = hl_key_bytes("spider", 6);
    const size_t last = HL_MAX_VALUE_SIZE / 8 - 1;
    void *value;
    EXPECT(HL_ABSENT, hl_dict_locate(dict, key, &value));
    EXPECT(HL_OK, hl_dict_emplace(dict, key, &value));
    assert(((uint64_t *)value)[last] == 0);
    ((uint64_t *)value)[last] = 8;
    EXPECT(HL_UPDATED, hl_dict_insert(dict, key, 5));
    EXPECT(HL_UPDATED, hl_dict_emplace(dict, key, &value));
    EXPECT(HL_OK, hl_dict_locate(dict, key, &value));
    assert(*(uint64_t *)value == 5 && ((uint64_t *)value)[last] == 8);
    hl_dict_destroy(dict);
}

static void intersect(void)
{
    hl_options options = {.key_type = HL_KEYS_INTEGER, .capacity = 100, .fpr = 1e-6};
    hl_dict *first = create(hl_dict_type_named("bloom"), options);
    hl_dict *second = create(hl_dict_type_named("bloom"), options);
    EXPECT(HL_OK, hl_dict_insert_many(first, (hl_keys){integers, NULL, 2}, NULL, NULL));
    EXPECT(HL_OK, hl_dict_insert_many(second, (hl_keys){integers + 1, NULL, 2}, NULL, NULL));
    EXPECT(HL_OK, hl_dict_intersect(first, second, NULL));
    for (size_t i = 0; i < 3; i++)
        EXPECT(i == 1 ? HL_MAYBE : HL_ABSENT,
               hl_dict_find(first, hl_key_integer(integers[i]), NULL));
    hl_dict_destroy(first);
    hl_dict_destroy(second);
}

static void save_a_perfect_hash(void)
{
    hl_options options = {.key_type = HL_KEYS_INTEGER, .parameters = "keys=none"};
    hl_dict *saved = create(hl_dict_type_named("mphf"), options), *loaded;
    hl_keys keys = {integers, NULL, 3};
    tape file = {0};
    uint64_t places[3];
    EXPECT(HL_OK, hl_dict_build(saved, keys, NULL, NULL));
    EXPECT(HL_OK, hl_dict_save(saved, write_tape, &file, NULL));
    EXPECT(HL_OK, hl_dict_load(read_tape, &file, file.written, &allocator, &loaded, NULL));
    EXPECT(HL_OK, hl_dict_find_many(loaded, keys, NULL, places, NULL));
    assert((1 << places[0] | 1 << places[1] | 1 << places[2]) == 7);
    hl_dict_destroy(saved);
    hl_dict_destroy(loaded);
}
#endif

#ifndef BEFORE_1_2_0
#include <hashlab/view.h>

static void look_up_inline(const char *name, bool (*has)(const hl_filter_view *, uint64_t))
{
    hl_dict *filter = create(hl_dict_type_named(name),
                             (hl_options){.key_type = HL_KEYS_INTEGER, .capacity = 100});
    EXPECT(HL_OK, hl_dict_build(filter, (hl_keys){integers, NULL, 3}, NULL, NULL));
    hl_filter_view view = {.size = sizeof view};
    EXPECT(HL_OK, hl_dict_view(filter, name, &view));
    for (uint64_t key = 0; key < 1000; key++)
        EXPECT(has(&view, hl_hash_integer(view.hasher, key)) ? HL_MAYBE : HL_ABSENT,
               hl_dict_find(filter, hl_key_integer(key), NULL));
    hl_dict_destroy(filter);
}

static size_t reallocations;

static void *reallocate(void *held, void *memory, size_t old_bytes, size_t new_bytes)
{
    reallocations++;
    *(size_t *)held += new_bytes - old_bytes;
    return realloc(memory, new_bytes);
}

static void grow_in_place(void)
{
    hl_dict *dict = create(hl_dict_type_named("flat"),
                           (hl_options){.key_type = HL_KEYS_INTEGER, .reallocate = reallocate});
    for (uint64_t key = 0; key < 1000; key++)
        EXPECT(HL_OK, hl_dict_insert(dict, hl_key_integer(key), key));
    assert(reallocations > 0);
    hl_dict_destroy(dict);
}
#endif

int main(void)
{
    use_hashes();
    use_structures();
    watch_a_collision();
    save_and_unite();
#ifndef BEFORE_1_1_0
    point_at_values();
    intersect();
    save_a_perfect_hash();
#endif
#ifndef BEFORE_1_2_0
    look_up_inline("blocked-bloom", hl_blocked_bloom_has);
    look_up_inline("fuse8", hl_fuse8_has);
    look_up_inline("fuse16", hl_fuse16_has);
    grow_in_place();
#endif
    assert(bytes_held == 0);
    return 0;
}
