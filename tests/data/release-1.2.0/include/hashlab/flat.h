/* A typed hash table in one header, for C99 and C++11. It needs no library. This counts words:
 *
 *     #include <stdio.h>
 *     #define HL_FLAT_NAME counts
 *     #define HL_FLAT_STRING_KEY
 *     #define HL_FLAT_VALUE int
 *     #include <hashlab/flat.h>
 *
 *     int main(void)
 *     {
 *         counts table = {0};
 *         for (char word[100]; scanf("%99s", word) == 1;)
 *             ++*counts_put(&table, word);
 *         for (counts_entry *e = NULL; (e = counts_next(&table, e));)
 *             printf("%d %s\n", e->value, e->key);
 *         counts_free(&table);
 *     }
 *
 * Include it once for each type of table, after these macros:
 *
 *     HL_FLAT_NAME               the type, and the start of its functions' names
 *     HL_FLAT_KEY                a type that is copied as bytes
 *     HL_FLAT_STRING_KEY         in place of that: `const char *`, of which the table owns copies
 *     HL_FLAT_VALUE              a type that is copied as bytes; leave it out for a set
 *     HL_FLAT_HASH(key, seed)    32 or 64 good bits; needed unless the key is an integer or string
 *     HL_FLAT_EQUAL(a, b)        likewise; hl_flat_hash_bytes and hl_flat_hash_integer can help
 *     HL_FLAT_DESTROY(entry)     optional: gets a pointer to each entry that is erased or cleared
 *     HL_FLAT_RESIZE(context, block, old_bytes, new_bytes)
 *                                optional: realloc, or free where `new_bytes` is 0
 *     HL_FLAT_PORTABLE           optional, before the first inclusion: no vector instructions
 *
 * The calls are at the end of this file, each under its contract. In short:
 *
 *     value = counts_put(&table, key);             zeroed if the key is new; NULL without memory
 *     entry = counts_insert(&table, key, &is_new); the same, but gives the key and the value
 *     value = counts_get(&table, key);             NULL if absent
 *     counts_contains, counts_get_many, counts_count, counts_next
 *     counts_erase, counts_erase_entry, counts_pop, counts_clear, counts_free
 *     counts_reserve, counts_shrink, counts_clone
 *
 * A put, an insert, a reserve or a shrink may move every entry. That makes all pointers stale,
 * among them an entry's `key` if it is a string. An erase moves nothing, so a loop may erase the
 * entry that it is at. A call that fails leaves the table as it was.
 *
 * Each table draws a seed of its own, unless you set `seed` first. That keeps the order of one
 * table from being another's worst case. It is no secret key: against an attacker, give SipHash.
 *
 *                         home
 *     entries     | k, v | k, v | k, v |      | k, v | ...
 *     tags        |  t   |  t   |  t   |  0   |  t   | ...      a byte a slot
 *     overflows      0      1      0      0      0     ...      a bit a slot
 *                        `-- a window of 16 slots ---- ...
 *
 * The hash gives a key its home and its tag. The key takes the first free slot in the window that
 * starts at its home. One instruction compares the window's tags, so a miss seldom reads an entry.
 * Most keys lie at or near their home, so a hit fetches the entry while it waits for the tags.
 * A key whose window is full sets that window's bit, and tries another at random. A search goes on
 * only past a set bit, so there are no tombstones. The table doubles at a load of 7/8, in place.
 * The tags are the idea of Abseil's tables, and the overflow bits that of Boost's. */
#ifndef HASHLAB_FLAT_H
#define HASHLAB_FLAT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#if defined(__SSE2__) && !defined(HL_FLAT_PORTABLE)
#define HL_FLAT_SSE2
#include <emmintrin.h>
#elif defined(__AARCH64EL__) && defined(__ARM_NEON) && !defined(HL_FLAT_PORTABLE)
#define HL_FLAT_NEON
#include <arm_neon.h>
#endif

#define HL_FLAT_INLINE static inline __attribute__((always_inline, unused))
#define HL_FLAT_RARE static __attribute__((noinline, unused))
#define HL_FLAT_SELDOM(condition) __builtin_expect(!!(condition), 0)
#ifdef __cplusplus
#include <type_traits>
#define HL_FLAT_CAST(type, value) static_cast<type>(value)
#define HL_FLAT_NULL nullptr
#define HL_FLAT_IS_INTEGER(type)  \
    (std::is_enum<type>::value || \
     (std::is_convertible<type, uint64_t>::value && !std::is_floating_point<type>::value))
#else
#define HL_FLAT_CAST(type, value) ((type)(value))
#define HL_FLAT_NULL NULL
#define HL_FLAT_IS_INTEGER(type) (__builtin_classify_type(*(type *)0) < 5)
#endif
/* NOLINTNEXTLINE(bugprone-macro-parentheses): a type cannot stand in parentheses */
#define HL_FLAT_AT(type, address) HL_FLAT_CAST(type *, HL_FLAT_CAST(void *, address))

/* Your names may be those of our variables, such as `table` or `key`. */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wshadow"

/* ---- Hashes ---- */

/* The top half of a 128-bit product. */
HL_FLAT_INLINE uint64_t hl_flat_high(uint64_t a, uint64_t b)
{
#ifdef __SIZEOF_INT128__
    const __uint128_t wide = a;
    return HL_FLAT_CAST(uint64_t, wide * b >> 64);
#else
    const uint64_t half = UINT32_MAX, low = (a & half) * (b & half);
    const uint64_t first = (a >> 32) * (b & half) + (low >> 32);
    const uint64_t second = (a & half) * (b >> 32) + (first & half);
    return (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32);
#endif
}

HL_FLAT_INLINE uint64_t hl_flat_fold(uint64_t a, uint64_t b)
{
    return a * b ^ hl_flat_high(a, b);
}

#define HL_FLAT_GOLDEN UINT64_C(0x9e3779b97f4a7c15)

HL_FLAT_INLINE uint64_t hl_flat_hash_integer(uint64_t key, uint64_t seed)
{
    return hl_flat_fold(key ^ seed, HL_FLAT_GOLDEN);
}

HL_FLAT_INLINE uint64_t hl_flat_hash_bytes(const void *key, size_t length, uint64_t seed)
{
    const char *bytes = HL_FLAT_CAST(const char *, key);
    uint64_t hash = hl_flat_hash_integer(length, seed), word;
    for (; length >= 8; length -= 8, bytes += 8) {
        memcpy(&word, bytes, 8);
        hash = hl_flat_hash_integer(word, hash);
    }
    for (word = 0; length > 0; length--)
        word = word << 8 | HL_FLAT_CAST(uint8_t, bytes[length - 1]);
    return hl_flat_hash_integer(word, hash);
}

/* A product with a constant crowds keys that are evenly spaced, under some seeds. This second step
 * multiplies that product by itself, so no spacing survives. */
HL_FLAT_INLINE uint64_t hl_flat_scatter(uint64_t product)
{
    return __builtin_bswap64(product) * (product + HL_FLAT_GOLDEN);
}

/* What an integer key, or your hash, goes through. `salt` is odd. */
HL_FLAT_INLINE uint64_t hl_flat_mix(uint64_t word, uint64_t salt)
{
    return hl_flat_scatter(word * salt);
}

HL_FLAT_INLINE uint64_t hl_flat_mix_two(const uint64_t words[2], uint64_t salt)
{
    return hl_flat_scatter(hl_flat_hash_integer(words[0], salt) + words[1] * salt);
}

/* From the clock, and from addresses that the system has placed at random. */
HL_FLAT_RARE uint64_t hl_flat_draw_seed(const void *table, const void *block, uint64_t previous)
{
#ifdef TIME_UTC
    struct timespec now = {0, 0};
    timespec_get(&now, TIME_UTC);
#else
    clock_t now = clock();
#endif
    const void *places[] = {table, block, &now};
    previous = hl_flat_hash_bytes(&now, sizeof now, previous);
    return hl_flat_hash_bytes(places, sizeof places, previous) | 1;
}

/* ---- Strings ----
 * An entry has two words beside its `key`. They settle most comparisons, and give the hash.
 *
 *     up to 15 bytes    | the bytes, zeros       , 15 - length |     `key` points here
 *     longer            | their hash   | length  , 0xff        |     `key` points to a copy */

/* Between a number and its bytes in memory, lowest first. */
HL_FLAT_INLINE uint64_t hl_flat_little(uint64_t word)
{
    return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_bswap64(word) : word;
}

HL_FLAT_INLINE uint64_t hl_flat_load(const void *bytes, size_t count)
{
    uint64_t word = 0;
    memcpy(&word, bytes, count);
    return hl_flat_little(word);
}

HL_FLAT_INLINE void hl_flat_pack(const char *bytes, size_t length, uint64_t salt, uint64_t words[2])
{
    uint64_t low = 0, high = (UINT64_C(15) - length) << 56;
    if (length > 15) {
        low = salt * HL_FLAT_GOLDEN;
        for (size_t at = 0; at + 16 < length; at += 16)
            low = hl_flat_fold(hl_flat_load(bytes + at, 8) ^ salt,
                               hl_flat_load(bytes + at + 8, 8) ^ low);
        low = hl_flat_fold(hl_flat_load(bytes + length - 16, 8) ^ salt,
                           hl_flat_load(bytes + length - 8, 8) ^ low);
        high = UINT64_C(0xff) << 56 | length;
    } else if (length >= 8) {
        low = hl_flat_load(bytes, 8);
        high |= hl_flat_load(bytes + length - 8, 8) >> 8 >> 8 * (15 - length);
    } else if (length >= 4) {
        low = hl_flat_load(bytes, 4) | hl_flat_load(bytes + length - 4, 4) << 8 * (length - 4);
    } else if (length > 0) {
        low = hl_flat_load(bytes, 1) | hl_flat_load(bytes + length / 2, 1) << 8 * (length / 2) |
              hl_flat_load(bytes + length - 1, 1) << 8 * (length - 1);
    }
    words[0] = hl_flat_little(low);
    words[1] = hl_flat_little(high);
}

HL_FLAT_INLINE bool hl_flat_is_long(const uint64_t words[2])
{
    return hl_flat_little(words[1]) >> 56 == 0xff;
}

HL_FLAT_INLINE size_t hl_flat_length(const uint64_t words[2])
{
    const uint64_t high = hl_flat_little(words[1]);
    return (hl_flat_is_long(words) ? high << 8 >> 8 : 15 - (high >> 56)) & SIZE_MAX;
}

/* ---- Windows. A set of a window's slots has bit i for slot i. ---- */

enum {
    HL_FLAT_WINDOW = 16,
    HL_FLAT_FREE = 0, /* the tag of a free slot */
    HL_FLAT_STRAY = 1 /* while the table is rebuilt, that of a key that has yet to move */
};

#define HL_FLAT_BATCH 128U /* the keys that get_many works on at once */

/* Where a search ended, and how many windows it passed before that one. */
typedef struct hl_flat_place {
    size_t slot, jumps;
} hl_flat_place;

/* All of a table that does not depend on its types. */
typedef struct hl_flat_index {
    uint8_t *tags;       /* NULL while the table has no memory */
    uint32_t *overflows; /* a bit for each home */
    size_t homes;        /* the last one's window takes 15 slots more */
    size_t fresh_bits;   /* those set since the last rebuild */
    size_t most_jumps;   /* that any key has made */
} hl_flat_index;

/* The homes keep the order of the hashes, so growth moves nearly every key upwards. */
HL_FLAT_INLINE size_t hl_flat_home(const hl_flat_index *index, uint64_t hash)
{
    return hl_flat_high(hash, index->homes) & SIZE_MAX;
}

/* The hash whose home is a key's next window. The sequence reaches every value. */
HL_FLAT_INLINE uint64_t hl_flat_jump(uint64_t hash)
{
    return hash * HL_FLAT_GOLDEN + 1;
}

HL_FLAT_INLINE bool hl_flat_overflowed(const hl_flat_index *index, size_t home)
{
    return index->overflows[home / 32] >> home % 32 & 1;
}

/* A key's tag four times over, ready to be spread across a vector. It is a byte of the hash, kept
 * clear of the two tags that mean something else; looking that up takes the fewest steps. */
HL_FLAT_INLINE uint32_t hl_flat_tag(uint64_t hash)
{
#define HL_FLAT_1(tag) (((tag) < 2 ? (tag) + 8 : (tag)) * 0x01010101U)
#define HL_FLAT_4(t) HL_FLAT_1(t), HL_FLAT_1((t) + 1), HL_FLAT_1((t) + 2), HL_FLAT_1((t) + 3)
#define HL_FLAT_16(t) HL_FLAT_4(t), HL_FLAT_4((t) + 4), HL_FLAT_4((t) + 8), HL_FLAT_4((t) + 12)
#define HL_FLAT_64(t) \
    HL_FLAT_16(t), HL_FLAT_16((t) + 16), HL_FLAT_16((t) + 32), HL_FLAT_16((t) + 48)
    static const uint32_t tags[] = {HL_FLAT_64(0U), HL_FLAT_64(64U), HL_FLAT_64(128U),
                                    HL_FLAT_64(192U)};
    return tags[hash >> 8 & 255];
}

HL_FLAT_INLINE unsigned hl_flat_tagged(const uint8_t *window, uint32_t tag)
{
#if defined(HL_FLAT_SSE2)
    __m128i tags;
    memcpy(&tags, window, sizeof tags);
    const __m128i equal = _mm_cmpeq_epi8(tags, _mm_set1_epi32(HL_FLAT_CAST(int, tag)));
    return HL_FLAT_CAST(unsigned, _mm_movemask_epi8(equal));
#elif defined(HL_FLAT_NEON)
    const uint8x16_t equal = vceqq_u8(vld1q_u8(window), vreinterpretq_u8_u32(vdupq_n_u32(tag)));
    const uint8x16_t weights = vreinterpretq_u8_u64(vdupq_n_u64(UINT64_C(0x8040201008040201)));
    const uint8x16_t bits = vandq_u8(equal, weights);
    return vaddvq_u16(vreinterpretq_u16_u8(vzip1q_u8(bits, vextq_u8(bits, bits, 8))));
#else
    const uint64_t ones = UINT64_C(0x0101010101010101), low_bits = 0x7f * ones;
    uint64_t slots = 0;
    for (size_t at = 0; at < HL_FLAT_WINDOW; at += 8) {
        const uint64_t word = hl_flat_load(window + at, 8) ^ (tag & 0xff) * ones;
        /* The top bit of each zero byte; a product then gathers those eight bits. */
        const uint64_t zeros = ~(((word & low_bits) + low_bits) | word | low_bits);
        slots |= zeros * UINT64_C(0x0002040810204081) >> 56 << at;
    }
    return slots & 0xffff;
#endif
}

HL_FLAT_INLINE unsigned hl_flat_held(const uint8_t *window)
{
    return hl_flat_tagged(window, HL_FLAT_FREE) ^ 0xffff;
}

HL_FLAT_INLINE size_t hl_flat_lowest(unsigned slots)
{
#if defined(__x86_64__) && !defined(__BMI__) && !defined(HL_FLAT_PORTABLE)
    /* This is tzcnt wherever that exists. Clang would choose bsf, which AMD's processors crawl on.
     */
    size_t slot = slots;
    __asm__("rep bsf %k0, %k0" : "+r"(slot) : : "cc");
    return slot;
#else
    return HL_FLAT_CAST(unsigned, __builtin_ctz(slots));
#endif
}

/* Tags the first free slot on a key's path, and returns it. */
HL_FLAT_INLINE size_t hl_flat_claim(hl_flat_index *index, uint64_t hash)
{
    const uint32_t tag = hl_flat_tag(hash);
    size_t at = hl_flat_home(index, hash);
    unsigned vacant;
    for (size_t jumps = 1; !(vacant = hl_flat_tagged(index->tags + at, HL_FLAT_FREE)); jumps++) {
        index->fresh_bits += !hl_flat_overflowed(index, at);
        index->overflows[at / 32] |= UINT32_C(1) << at % 32;
        index->most_jumps = jumps > index->most_jumps ? jumps : index->most_jumps;
        at = hl_flat_home(index, hash = hl_flat_jump(hash));
    }
    index->tags[at + hl_flat_lowest(vacant)] = tag & 0xff;
    return at + hl_flat_lowest(vacant);
}

/* ---- Memory ---- */

HL_FLAT_INLINE size_t hl_flat_room(size_t homes)
{
    return homes - homes / 8;
}

/* The sizes are 119/128 of a power of two, so that a block with its tags and bits stays under one.
 */
HL_FLAT_INLINE size_t hl_flat_homes_for(size_t count)
{
    size_t sixteenths = 119;
    while (hl_flat_room(sixteenths / 16) < count)
        sixteenths *= 2;
    return sixteenths / 16;
}

/* Rounded up to a whole number of windows. */
HL_FLAT_INLINE size_t hl_flat_whole(size_t bytes)
{
    return (bytes + HL_FLAT_WINDOW - 1) / HL_FLAT_WINDOW * HL_FLAT_WINDOW;
}

HL_FLAT_INLINE size_t hl_flat_tag_bytes(size_t homes)
{
    return hl_flat_whole(homes + HL_FLAT_WINDOW - 1);
}

HL_FLAT_INLINE size_t hl_flat_index_bytes(size_t homes)
{
    return hl_flat_tag_bytes(homes) + (homes + 31) / 32 * 4;
}

/* Frees every slot from `kept` on, and clears the overflow bits. */
HL_FLAT_INLINE void hl_flat_wipe(hl_flat_index *index, size_t kept)
{
    memset(index->tags + kept, 0, hl_flat_index_bytes(index->homes) - kept);
    index->fresh_bits = index->most_jumps = 0;
}

/* The bytes from a block's start to its first address with this alignment. */
HL_FLAT_INLINE size_t hl_flat_gap(const void *block, size_t alignment)
{
    uintptr_t address;
    memcpy(&address, &block, sizeof address);
    return alignment > 8 ? (0 - address) & (alignment - 1) : 0;
}

HL_FLAT_INLINE void *hl_flat_resize(void *block, size_t bytes)
{
    if (bytes > 0)
        return realloc(block, bytes);
    free(block);
    return HL_FLAT_NULL;
}

#pragma GCC diagnostic pop

/* Each type of table has its own of these. The names let the code below read as plain C. */
#define HL_FLAT_JOINED(a, b) a##b
#define HL_FLAT_JOIN(a, b) HL_FLAT_JOINED(a, b)
#define HL_FLAT_(suffix) HL_FLAT_JOIN(HL_FLAT_NAME, _##suffix)
#define hl_flat_table HL_FLAT_(hl_table)
#define hl_flat_key HL_FLAT_(hl_key)
#define hl_flat_value HL_FLAT_(hl_value)
#define hl_flat_entry HL_FLAT_(entry)
#define hl_flat_query HL_FLAT_(hl_query)
#define hl_flat_allocate HL_FLAT_(hl_allocate)
#define hl_flat_users_hash HL_FLAT_(hl_users_hash)
#define hl_flat_equal HL_FLAT_(hl_equal)
#define hl_flat_destroy HL_FLAT_(hl_destroy)
#define hl_flat_hash HL_FLAT_(hl_hash)
#define hl_flat_ask HL_FLAT_(hl_ask)
#define hl_flat_ask_bytes HL_FLAT_(hl_ask_bytes)
#define hl_flat_answers HL_FLAT_(hl_answers)
#define hl_flat_own_key HL_FLAT_(hl_own_key)
#define hl_flat_drop_key HL_FLAT_(hl_drop_key)
#define hl_flat_key_in HL_FLAT_(hl_key_in)
#define hl_flat_keep_popped HL_FLAT_(hl_keep_popped)
#define hl_flat_settle HL_FLAT_(hl_settle)
#define hl_flat_move HL_FLAT_(hl_move)
#define hl_flat_value_of HL_FLAT_(hl_value_of)
#define hl_flat_alignment HL_FLAT_(hl_alignment)
#define hl_flat_entry_bytes HL_FLAT_(hl_entry_bytes)
#define hl_flat_bytes HL_FLAT_(hl_bytes)
#define hl_flat_lay_out HL_FLAT_(hl_lay_out)
#define hl_flat_rebuild HL_FLAT_(hl_rebuild)
#define hl_flat_make_room HL_FLAT_(hl_make_room)
#define hl_flat_search_window HL_FLAT_(hl_search_window)
#define hl_flat_search HL_FLAT_(hl_search)
#define hl_flat_add HL_FLAT_(hl_add)
#define hl_flat_remove HL_FLAT_(hl_remove)
#define hl_flat_erase HL_FLAT_(hl_erase)
#define hl_flat_release HL_FLAT_(hl_release)
#define hl_flat_blank HL_FLAT_(hl_blank)
#define hl_flat_reserve HL_FLAT_(reserve)
#define hl_flat_next HL_FLAT_(next)
#define hl_flat_insert HL_FLAT_(insert)
#define hl_flat_clear HL_FLAT_(clear)
#define hl_flat_free HL_FLAT_(free)

#endif

/* ---- One type of table ---- */

#if !defined(HL_FLAT_NAME)
#if defined(HL_FLAT_KEY) || defined(HL_FLAT_STRING_KEY) || defined(HL_FLAT_VALUE)
#error "define HL_FLAT_NAME, the name of the table's type"
#endif
#elif defined(HL_FLAT_KEY) == defined(HL_FLAT_STRING_KEY)
#error "define either HL_FLAT_KEY, the type of a key, or HL_FLAT_STRING_KEY"
#elif defined(HL_FLAT_STRING_KEY) && defined(HL_FLAT_EQUAL) && !defined(HL_FLAT_HASH)
#error "strings with your own HL_FLAT_EQUAL need an HL_FLAT_HASH that agrees with it"
#else
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wshadow"

#ifdef HL_FLAT_STRING_KEY
typedef const char *hl_flat_key;
#else
typedef HL_FLAT_KEY hl_flat_key;
#endif
#ifdef HL_FLAT_VALUE
typedef HL_FLAT_VALUE hl_flat_value;
#endif

typedef struct hl_flat_entry {
    hl_flat_key key;
#ifdef HL_FLAT_VALUE
    hl_flat_value value;
#endif
#ifdef HL_FLAT_STRING_KEY
    uint64_t hl_words[2];
#endif
} hl_flat_entry;

#ifndef HL_FLAT_VALUE
typedef hl_flat_entry hl_flat_value; /* a set gives the entry where a map gives the value */
#endif

/* A key on its way through a call. */
typedef struct hl_flat_query {
    hl_flat_key key;
    uint64_t hash;
#ifdef HL_FLAT_STRING_KEY
    uint64_t hl_words[2];
#endif
} hl_flat_query;

#ifdef __cplusplus
static_assert(std::is_trivially_copyable<hl_flat_entry>::value,
              "keys and values are copied as bytes");
#endif

/* All zeros is an empty table. You may set `seed` and `context` while it has no memory. */
typedef struct HL_FLAT_NAME {
    hl_flat_entry *entries;
    hl_flat_index index;
    size_t last; /* the last slot */
    size_t count;
    uint64_t seed;
    void *context;        /* for HL_FLAT_RESIZE */
    void *block;          /* holds the entries, the tags and the overflow bits */
    size_t room;          /* the count at which it grows */
    size_t pop_at;        /* the window that the last pop took from */
    uint64_t salt;        /* the seed, mixed */
    uint64_t drawn_seed;  /* tells a seed that it drew from one of yours */
#ifdef HL_FLAT_STRING_KEY
    hl_flat_query popped; /* owns the key that the last pop gave */
#endif
} HL_FLAT_NAME, hl_flat_table;

/* ---- Your macros. Only these functions expand them, so they need no parentheses. ---- */

HL_FLAT_INLINE void *hl_flat_allocate(void *hl_context, void *hl_block, size_t hl_old_bytes,
                                      size_t hl_new_bytes)
{
    (void)hl_context;
    (void)hl_old_bytes;
#ifdef HL_FLAT_RESIZE
    return HL_FLAT_RESIZE(hl_context, hl_block, hl_old_bytes, hl_new_bytes);
#else
    return hl_flat_resize(hl_block, hl_new_bytes);
#endif
}

#ifdef HL_FLAT_HASH
HL_FLAT_INLINE uint64_t hl_flat_users_hash(hl_flat_key hl_key_, uint64_t hl_seed_)
{
    (void)hl_seed_;
    return HL_FLAT_HASH(hl_key_, hl_seed_);
}
#elif !defined(HL_FLAT_STRING_KEY)
typedef char
    HL_FLAT_(needs_HL_FLAT_HASH_as_its_key_is_no_integer)[HL_FLAT_IS_INTEGER(hl_flat_key) ? 1 : -1];
#endif

HL_FLAT_INLINE bool hl_flat_equal(hl_flat_key hl_a, hl_flat_key hl_b)
{
#if defined(HL_FLAT_EQUAL)
    return HL_FLAT_EQUAL(hl_a, hl_b);
#elif defined(HL_FLAT_HASH)
    return hl_a == hl_b; /* a key that is a struct needs HL_FLAT_EQUAL */
#else
    return memcmp(&hl_a, &hl_b, sizeof hl_a) == 0;
#endif
}

HL_FLAT_INLINE void hl_flat_destroy(hl_flat_entry *hl_entry_)
{
    (void)hl_entry_;
#ifdef HL_FLAT_DESTROY
    HL_FLAT_DESTROY(hl_entry_);
#endif
}

/* ---- The two kinds of key ---- */

#ifdef HL_FLAT_STRING_KEY

HL_FLAT_INLINE hl_flat_query hl_flat_key_in(const hl_flat_entry *entry)
{
    const hl_flat_query query = {entry->key, 0, {entry->hl_words[0], entry->hl_words[1]}};
    return query;
}

HL_FLAT_INLINE uint64_t hl_flat_hash(const hl_flat_table *table, hl_flat_query query)
{
#ifdef HL_FLAT_HASH
    return hl_flat_mix(hl_flat_users_hash(query.key, table->seed), table->salt);
#else
    return hl_flat_mix_two(query.hl_words, table->salt);
#endif
}

HL_FLAT_INLINE hl_flat_query hl_flat_ask_bytes(const hl_flat_table *table, const void *bytes,
                                               size_t length)
{
    hl_flat_query query = {HL_FLAT_CAST(const char *, bytes), 0, {0, 0}};
    hl_flat_pack(query.key, length, table->salt, query.hl_words);
    query.hash = hl_flat_hash(table, query);
    return query;
}

HL_FLAT_INLINE hl_flat_query hl_flat_ask(const hl_flat_table *table, hl_flat_key key)
{
    return hl_flat_ask_bytes(table, key, strlen(key));
}

HL_FLAT_INLINE bool hl_flat_answers(const hl_flat_entry *entry, hl_flat_query query)
{
#ifdef HL_FLAT_EQUAL
    return hl_flat_equal(entry->key, query.key);
#else
    const uint64_t *words = query.hl_words;
    return ((entry->hl_words[0] ^ words[0]) | (entry->hl_words[1] ^ words[1])) == 0 &&
           (!hl_flat_is_long(words) || memcmp(entry->key, query.key, hl_flat_length(words)) == 0);
#endif
}

/* Gives the query a copy of its key, if that is long. False without memory. */
HL_FLAT_INLINE bool hl_flat_own_key(const hl_flat_table *table, hl_flat_query *query)
{
    if (!hl_flat_is_long(query->hl_words))
        return true;
    const size_t length = hl_flat_length(query->hl_words);
    char *copy =
        HL_FLAT_CAST(char *, hl_flat_allocate(table->context, HL_FLAT_NULL, 0, length + 1));
    if (!copy)
        return false;
    memcpy(copy, query->key, length);
    copy[length] = '\0';
    query->key = copy;
    return true;
}

HL_FLAT_INLINE void hl_flat_drop_key(const hl_flat_table *table, hl_flat_query owner)
{
    void *copy;
    memcpy(&copy, &owner.key, sizeof copy); /* sheds the const */
    if (hl_flat_is_long(owner.hl_words))
        hl_flat_allocate(table->context, copy, hl_flat_length(owner.hl_words) + 1, 0);
}

/* Writes the key into an entry, which must be where it is to stay. */
HL_FLAT_INLINE void hl_flat_settle(hl_flat_entry *entry, hl_flat_query owner)
{
    const void *inside = entry->hl_words;
    entry->key = hl_flat_is_long(owner.hl_words) ? owner.key : HL_FLAT_CAST(const char *, inside);
    entry->hl_words[0] = owner.hl_words[0];
    entry->hl_words[1] = owner.hl_words[1];
}

/* Frees the key that the last pop gave, and keeps this entry's in its place, or none. */
HL_FLAT_INLINE void hl_flat_keep_popped(hl_flat_table *table, const hl_flat_entry *entry)
{
    const hl_flat_query none = {HL_FLAT_NULL, 0, {0, 0}};
    hl_flat_drop_key(table, table->popped);
    table->popped = entry ? hl_flat_key_in(entry) : none;
}

#else

HL_FLAT_INLINE hl_flat_query hl_flat_key_in(const hl_flat_entry *entry)
{
    const hl_flat_query query = {entry->key, 0};
    return query;
}

HL_FLAT_INLINE uint64_t hl_flat_hash(const hl_flat_table *table, hl_flat_query query)
{
#ifdef HL_FLAT_HASH
    return hl_flat_mix(hl_flat_users_hash(query.key, table->seed), table->salt);
#else
    uint64_t words[2] = {0, 0};
    memcpy(words, &query.key, sizeof query.key < 16 ? sizeof query.key : 16);
    return sizeof query.key > 8 ? hl_flat_mix_two(words, table->salt)
                                : hl_flat_mix(words[0], table->salt);
#endif
}

HL_FLAT_INLINE hl_flat_query hl_flat_ask(const hl_flat_table *table, hl_flat_key key)
{
    hl_flat_query query = {key, 0};
    query.hash = hl_flat_hash(table, query);
    return query;
}

HL_FLAT_INLINE bool hl_flat_answers(const hl_flat_entry *entry, hl_flat_query query)
{
    return hl_flat_equal(entry->key, query.key);
}

HL_FLAT_INLINE bool hl_flat_own_key(const hl_flat_table *table, hl_flat_query *query)
{
    (void)table;
    (void)query;
    return true;
}

HL_FLAT_INLINE void hl_flat_drop_key(const hl_flat_table *table, hl_flat_query owner)
{
    (void)table;
    (void)owner;
}

HL_FLAT_INLINE void hl_flat_settle(hl_flat_entry *entry, hl_flat_query owner)
{
    entry->key = owner.key;
}

HL_FLAT_INLINE void hl_flat_keep_popped(hl_flat_table *table, const hl_flat_entry *entry)
{
    (void)table;
    (void)entry;
}

#endif

/* ---- Entries, and their memory ---- */

HL_FLAT_INLINE hl_flat_value *hl_flat_value_of(hl_flat_entry *entry)
{
#ifdef HL_FLAT_VALUE
    return entry ? &entry->value : HL_FLAT_NULL;
#else
    return entry;
#endif
}

HL_FLAT_INLINE void hl_flat_move(hl_flat_entry *to, const hl_flat_entry *from)
{
    const hl_flat_query owner = hl_flat_key_in(from);
    *to = *from;
    hl_flat_settle(to, owner);
}

/* Entries of 32 or 64 bytes are aligned to that, so that each lies in one cache line. */
HL_FLAT_INLINE size_t hl_flat_alignment(void)
{
    const size_t size = sizeof(hl_flat_entry);
    return size == 32 || size == 64 ? size : __alignof__(hl_flat_entry);
}

HL_FLAT_INLINE size_t hl_flat_entry_bytes(size_t homes)
{
    return hl_flat_whole((homes + HL_FLAT_WINDOW - 1) * sizeof(hl_flat_entry));
}

/* Of the block. An allocator is trusted to align to 8 bytes, and no more. */
HL_FLAT_INLINE size_t hl_flat_bytes(size_t homes)
{
    const size_t padding = hl_flat_alignment() > 8 ? hl_flat_alignment() : 0;
    return homes ? padding + hl_flat_entry_bytes(homes) + hl_flat_index_bytes(homes) : 0;
}

/* Makes the block, or lengthens it. Every key keeps its slot. False without memory. */
HL_FLAT_RARE bool hl_flat_lay_out(hl_flat_table *table, size_t homes)
{
    const size_t old = table->index.homes;
    /* Or gcc works it out after the realloc, and then warns that the old block is gone. */
    const volatile size_t old_gap = hl_flat_gap(table->block, hl_flat_alignment());
    char *block = HL_FLAT_CAST(char *, hl_flat_allocate(table->context, table->block,
                                                        hl_flat_bytes(old), hl_flat_bytes(homes)));
    if (!block)
        return false;
    char *entries = block + hl_flat_gap(block, hl_flat_alignment());
    char *tags = entries + hl_flat_entry_bytes(homes);
    if (old)
        memmove(tags, block + old_gap + hl_flat_entry_bytes(old), hl_flat_tag_bytes(old));
    if (old && entries != block + old_gap)
        memmove(entries, block + old_gap, hl_flat_entry_bytes(old));
    if (table->seed == 0)
        table->seed = table->drawn_seed = hl_flat_draw_seed(table, block, table->drawn_seed);
    table->salt = hl_flat_hash_bytes(&table->seed, sizeof table->seed, 0) | 1;
    table->block = block;
    table->entries = HL_FLAT_AT(hl_flat_entry, entries);
    table->index.tags = HL_FLAT_AT(uint8_t, tags);
    table->index.overflows = HL_FLAT_AT(uint32_t, tags + hl_flat_tag_bytes(homes));
    table->index.homes = homes;
    table->last = homes + HL_FLAT_WINDOW - 2;
    table->room = hl_flat_room(homes);
    hl_flat_wipe(&table->index, old ? hl_flat_tag_bytes(old) : 0);
    return true;
}

/* A table with this one's seed and context, and no memory. */
HL_FLAT_INLINE hl_flat_table hl_flat_blank(const hl_flat_table *table)
{
    hl_flat_table blank;
    memset(HL_FLAT_CAST(void *, &blank), 0, sizeof blank);
    blank.seed = table->seed;
    blank.context = table->context;
    blank.drawn_seed = table->drawn_seed;
    return blank;
}

/* Puts the keys of the first `slots` slots where they now belong, and sets only the overflow bits
 * that they need. It works from the top down, so a key that moves up lands among finished slots. */
HL_FLAT_RARE void hl_flat_rebuild(hl_flat_table *original, size_t slots)
{
    hl_flat_table table = *original; /* stays in registers */
    uint8_t *tags = table.index.tags;
    hl_flat_wipe(&table.index, hl_flat_tag_bytes(table.index.homes));
    for (size_t end = slots; end > 0; end -= HL_FLAT_WINDOW) {
        for (unsigned held = hl_flat_held(tags + end - HL_FLAT_WINDOW); held; held &= held - 1) {
            const size_t from = end - HL_FLAT_WINDOW + hl_flat_lowest(held);
            hl_flat_entry *entry = &table.entries[from];
            hl_flat_settle(entry, hl_flat_key_in(entry)); /* the block may have moved */
            const size_t home =
                hl_flat_home(&table.index, hl_flat_hash(&table, hl_flat_key_in(entry)));
            if (from - home < HL_FLAT_WINDOW)
                continue;
            /* A byte at a time: a vector load would wait for the tag that was just stored. */
            size_t to = home;
            while (tags[to] != HL_FLAT_FREE && to < home + HL_FLAT_WINDOW - 1)
                to++;
            if (HL_FLAT_SELDOM(home < end || tags[to] != HL_FLAT_FREE)) {
                tags[from] = HL_FLAT_STRAY;
                continue;
            }
            tags[to] = tags[from];
            tags[from] = HL_FLAT_FREE;
            hl_flat_move(&table.entries[to], entry);
        }
    }
    for (size_t at = 0; at < slots; at += HL_FLAT_WINDOW) {
        const unsigned strays = hl_flat_tagged(tags + at, HL_FLAT_STRAY * 0x01010101U);
        for (unsigned left = strays; left; left &= left - 1) {
            const hl_flat_entry *stray = &table.entries[at + hl_flat_lowest(left)];
            const uint64_t hash = hl_flat_hash(&table, hl_flat_key_in(stray));
            tags[at + hl_flat_lowest(left)] = HL_FLAT_FREE;
            hl_flat_move(&table.entries[hl_flat_claim(&table.index, hash)], stray);
        }
    }
    table.index.fresh_bits = 0;
    original->index = table.index;
}

/* Makes room for `count` keys, so that no put up to there needs memory, except for the copy of a
 * string of over 15 bytes. False without memory. */
HL_FLAT_RARE bool hl_flat_reserve(hl_flat_table *table, size_t count)
{
    const size_t old = table->index.homes;
    if (old && count <= table->room)
        return true;
    if (count > SIZE_MAX / 8 / (sizeof(hl_flat_entry) + 8) ||
        !hl_flat_lay_out(table, hl_flat_homes_for(count)))
        return false;
    if (table->count > 0)
        hl_flat_rebuild(table, hl_flat_tag_bytes(old));
    return true;
}

/* ---- Searching and changing a table that has memory ---- */

/* The key's entry in the window at `at`, or NULL. `*slot` is then that entry's slot. */
HL_FLAT_INLINE hl_flat_entry *hl_flat_search_window(const hl_flat_table *table, size_t at,
                                                    hl_flat_query query, size_t *slot)
{
    unsigned slots = hl_flat_tagged(table->index.tags + at, hl_flat_tag(query.hash));
    if (!slots)
        return HL_FLAT_NULL;
    /* The processor gets here on a guess, before the tags have arrived. */
    __builtin_prefetch(table->entries + at);
    do {
        hl_flat_entry *entry = table->entries + (*slot = at + hl_flat_lowest(slots));
        if (!entry)
            __builtin_unreachable(); /* so that callers need not test it again */
        if (!HL_FLAT_SELDOM(!hl_flat_answers(entry, query)))
            return entry;
    } while ((slots &= slots - 1));
    return HL_FLAT_NULL;
}

/* The first window nearly always settles it, so it is tried before the loop is set up. */
HL_FLAT_INLINE hl_flat_entry *hl_flat_search(const hl_flat_table *table, hl_flat_query query,
                                             hl_flat_place *place)
{
    uint64_t hash = query.hash;
    size_t at = hl_flat_home(&table->index, hash);
    hl_flat_entry *entry = hl_flat_search_window(table, at, query, &place->slot);
    for (place->jumps = 0; !entry && HL_FLAT_SELDOM(hl_flat_overflowed(&table->index, at)) &&
                           place->jumps < table->index.most_jumps;
         place->jumps++) {
        at = hl_flat_home(&table->index, hash = hl_flat_jump(hash));
        entry = hl_flat_search_window(table, at, query, &place->slot);
    }
    return entry;
}

/* A slot for a new key, where the table or the key's first window is full. An erase leaves overflow
 * bits behind, so they are cleared whenever another eighth of them have been set. */
HL_FLAT_RARE hl_flat_entry *hl_flat_make_room(hl_flat_table *table, uint64_t hash)
{
    if (table->count >= table->room && !hl_flat_reserve(table, table->count + 1))
        return HL_FLAT_NULL;
    if (table->index.fresh_bits > table->index.homes / 8)
        hl_flat_rebuild(table, hl_flat_tag_bytes(table->index.homes));
    return table->entries + hl_flat_claim(&table->index, hash);
}

HL_FLAT_INLINE hl_flat_entry *hl_flat_add(hl_flat_table *table, hl_flat_query query, bool *is_new)
{
    const size_t home = hl_flat_home(&table->index, query.hash);
    __builtin_prefetch(table->entries + home, 1);
    hl_flat_place place;
    hl_flat_entry *entry = hl_flat_search(table, query, &place);
    if (entry || !hl_flat_own_key(table, &query))
        return entry;
    const unsigned vacant = hl_flat_tagged(table->index.tags + home, HL_FLAT_FREE);
    if (HL_FLAT_SELDOM(!vacant || table->count >= table->room)) {
        if (!(entry = hl_flat_make_room(table, query.hash))) {
            hl_flat_drop_key(table, query);
            return HL_FLAT_NULL;
        }
        table->count++;
    } else {
        const size_t slot = home + hl_flat_lowest(vacant);
        entry = table->entries + slot;
        table->count++;
        table->index.tags[slot] = hl_flat_tag(query.hash) & 0xff;
    }
    hl_flat_settle(entry, query);
#ifdef HL_FLAT_VALUE
    memset(HL_FLAT_CAST(void *, &entry->value), 0, sizeof entry->value);
#endif
    if (is_new)
        *is_new = true;
    return entry;
}

HL_FLAT_INLINE void hl_flat_remove(hl_flat_table *table, size_t slot)
{
    hl_flat_entry *entry = &table->entries[slot];
    table->count--;
    table->index.tags[slot] = HL_FLAT_FREE;
    hl_flat_destroy(entry);
    hl_flat_drop_key(table, hl_flat_key_in(entry));
}

HL_FLAT_INLINE bool hl_flat_erase(hl_flat_table *table, hl_flat_query query)
{
    hl_flat_place place;
    if (!hl_flat_search(table, query, &place))
        return false;
    hl_flat_remove(table, place.slot);
    return true;
}

/* ---- The calls. Reserve is above. ---- */

HL_FLAT_INLINE size_t HL_FLAT_(count)(const hl_flat_table *table)
{
    return table->count;
}

/* The key's value, or NULL if the key is absent. */
HL_FLAT_INLINE hl_flat_value *HL_FLAT_(get)(const hl_flat_table *original, hl_flat_key key)
{
    const hl_flat_table table = *original; /* read before the test, so that a loop can keep it */
    hl_flat_place place;
    if (HL_FLAT_SELDOM(!table.entries))
        return HL_FLAT_NULL;
    return hl_flat_value_of(hl_flat_search(&table, hl_flat_ask(&table, key), &place));
}

HL_FLAT_INLINE bool HL_FLAT_(contains)(const hl_flat_table *table, hl_flat_key key)
{
    return HL_FLAT_(get)(table, key) != HL_FLAT_NULL;
}

/* Sets each of `values` as get would, and returns how many keys it found. In a table that is larger
 * than the cache this is quicker: it fetches a batch's tags together, and then its entries. */
HL_FLAT_RARE size_t HL_FLAT_(get_many)(const hl_flat_table *original, const hl_flat_key *keys,
                                       size_t count, hl_flat_value **values)
{
    const hl_flat_table table = *original;
    hl_flat_query batch[HL_FLAT_BATCH];
    size_t found = 0;
    for (size_t i = 0; !table.entries && i < count; i++)
        values[i] = HL_FLAT_NULL;
    for (size_t done = 0, size; table.entries && done < count; done += size) {
        size = count - done < HL_FLAT_BATCH ? count - done : HL_FLAT_BATCH;
        for (size_t i = 0; i < size; i++) {
            batch[i] = hl_flat_ask(&table, keys[done + i]);
            const uint8_t *window = table.index.tags + hl_flat_home(&table.index, batch[i].hash);
            __builtin_prefetch(window);
            __builtin_prefetch(window + HL_FLAT_WINDOW - 1);
        }
        for (size_t i = 0; i < size; i++) {
            const size_t home = hl_flat_home(&table.index, batch[i].hash);
            const unsigned slots =
                hl_flat_tagged(table.index.tags + home, hl_flat_tag(batch[i].hash));
            if (slots)
                __builtin_prefetch(table.entries + home + hl_flat_lowest(slots));
            else
                __builtin_prefetch(table.index.overflows + home / 32);
        }
        for (size_t i = 0; i < size; i++) {
            hl_flat_place place;
            hl_flat_entry *entry = hl_flat_search(&table, batch[i], &place);
            values[done + i] = hl_flat_value_of(entry);
            found += entry != HL_FLAT_NULL;
        }
    }
    return found;
}

/* The key's entry. If the key is new, it is added with a value of zeros. NULL without memory.
 * `is_new` may be NULL. */
HL_FLAT_INLINE hl_flat_entry *hl_flat_insert(hl_flat_table *table, hl_flat_key key, bool *is_new)
{
    if (is_new)
        *is_new = false;
    if (HL_FLAT_SELDOM(!table->entries) && !hl_flat_reserve(table, 1))
        return HL_FLAT_NULL;
    return hl_flat_add(table, hl_flat_ask(table, key), is_new);
}

HL_FLAT_INLINE hl_flat_entry *HL_FLAT_(put_entry)(hl_flat_table *table, hl_flat_key key)
{
    return hl_flat_insert(table, key, HL_FLAT_NULL);
}

/* As insert, but gives the value. */
HL_FLAT_INLINE hl_flat_value *HL_FLAT_(put)(hl_flat_table *table, hl_flat_key key)
{
    return hl_flat_value_of(hl_flat_insert(table, key, HL_FLAT_NULL));
}

/* Whether the key was there. */
HL_FLAT_INLINE bool HL_FLAT_(erase)(hl_flat_table *table, hl_flat_key key)
{
    return !HL_FLAT_SELDOM(!table->entries) && hl_flat_erase(table, hl_flat_ask(table, key));
}

/* Erases an entry that insert or next has given, without a second search. */
HL_FLAT_INLINE void HL_FLAT_(erase_entry)(hl_flat_table *table, const hl_flat_entry *entry)
{
    hl_flat_remove(table, HL_FLAT_CAST(size_t, entry - table->entries));
}

#if defined(HL_FLAT_STRING_KEY) && !defined(HL_FLAT_HASH)
/* Get, insert and erase for a string with a length. It needs no NUL at its end, and may hold some.
 */
HL_FLAT_INLINE hl_flat_value *HL_FLAT_(get_bytes)(const hl_flat_table *table, const void *bytes,
                                                  size_t length)
{
    hl_flat_place place;
    if (HL_FLAT_SELDOM(!table->entries))
        return HL_FLAT_NULL;
    return hl_flat_value_of(hl_flat_search(table, hl_flat_ask_bytes(table, bytes, length), &place));
}

HL_FLAT_INLINE hl_flat_entry *HL_FLAT_(insert_bytes)(hl_flat_table *table, const void *bytes,
                                                     size_t length, bool *is_new)
{
    if (is_new)
        *is_new = false;
    if (HL_FLAT_SELDOM(!table->entries) && !hl_flat_reserve(table, 1))
        return HL_FLAT_NULL;
    return hl_flat_add(table, hl_flat_ask_bytes(table, bytes, length), is_new);
}

HL_FLAT_INLINE bool HL_FLAT_(erase_bytes)(hl_flat_table *table, const void *bytes, size_t length)
{
    return !HL_FLAT_SELDOM(!table->entries) &&
           hl_flat_erase(table, hl_flat_ask_bytes(table, bytes, length));
}

HL_FLAT_INLINE size_t HL_FLAT_(key_length)(const hl_flat_entry *entry)
{
    return hl_flat_length(entry->hl_words);
}
#endif

/* The first entry for NULL, and NULL after the last. */
HL_FLAT_INLINE hl_flat_entry *hl_flat_next(const hl_flat_table *table, const hl_flat_entry *after)
{
    const size_t first = after ? HL_FLAT_CAST(size_t, after + 1 - table->entries) : 0;
    unsigned wanted = ~0U << first % HL_FLAT_WINDOW;
    for (size_t at = first - first % HL_FLAT_WINDOW; table->entries && at <= table->last;
         at += HL_FLAT_WINDOW, wanted = ~0U) {
        const unsigned held = hl_flat_held(table->index.tags + at) & wanted;
        if (held)
            return table->entries + at + hl_flat_lowest(held);
    }
    return HL_FLAT_NULL;
}

/* Moves any one entry to `*entry`, without HL_FLAT_DESTROY; false if there is none. Emptying a
 * table so takes linear time, but a pop may scan all of a nearly empty one: shrink that first. A
 * string key lasts until the next pop, clear or free: do not free it. */
HL_FLAT_INLINE bool HL_FLAT_(pop)(hl_flat_table *table, hl_flat_entry *entry)
{
    if (table->count == 0)
        return false;
    size_t at = table->pop_at;
    while (!hl_flat_held(table->index.tags + at))
        at = at + HL_FLAT_WINDOW > table->last ? 0 : at + HL_FLAT_WINDOW;
    const size_t slot = at + hl_flat_lowest(hl_flat_held(table->index.tags + at));
    hl_flat_move(entry, &table->entries[slot]);
    hl_flat_keep_popped(table, entry);
    table->index.tags[slot] = HL_FLAT_FREE;
    table->pop_at = at;
    table->count--;
    return true;
}

/* Erases every entry, and keeps the memory. */
HL_FLAT_INLINE void hl_flat_clear(hl_flat_table *table)
{
#if defined(HL_FLAT_STRING_KEY) || defined(HL_FLAT_DESTROY)
    for (hl_flat_entry *entry = HL_FLAT_NULL; table->count && (entry = hl_flat_next(table, entry));)
        HL_FLAT_(erase_entry)(table, entry);
#endif
    hl_flat_keep_popped(table, HL_FLAT_NULL);
    if (table->entries)
        hl_flat_wipe(&table->index, 0);
    table->count = 0;
}

/* Frees the block, but nothing that the entries own. */
HL_FLAT_INLINE void hl_flat_release(const hl_flat_table *table)
{
    if (table->block)
        hl_flat_allocate(table->context, table->block, hl_flat_bytes(table->index.homes), 0);
}

/* Erases every entry, and frees the memory. The table can be used again, and then draws a new seed
 * unless you chose it. */
HL_FLAT_RARE void hl_flat_free(hl_flat_table *table)
{
    hl_flat_clear(table);
    hl_flat_release(table);
    *table = hl_flat_blank(table);
    table->seed = table->seed == table->drawn_seed ? 0 : table->seed;
}

/* Gives back the memory that its keys do not need. False if there is none for the smaller table. */
HL_FLAT_RARE bool HL_FLAT_(shrink)(hl_flat_table *table)
{
    hl_flat_table small = hl_flat_blank(table);
    const size_t homes = hl_flat_homes_for(table->count);
    if (table->count > 0 && homes >= table->index.homes)
        return true;
    if (table->count > 0 && !hl_flat_lay_out(&small, homes))
        return false;
    for (hl_flat_entry *entry = HL_FLAT_NULL; small.count < table->count; small.count++) {
        entry = hl_flat_next(table, entry);
        const uint64_t hash = hl_flat_hash(table, hl_flat_key_in(entry));
        hl_flat_move(&small.entries[hl_flat_claim(&small.index, hash)], entry);
    }
#ifdef HL_FLAT_STRING_KEY
    small.popped = table->popped;
#endif
    hl_flat_release(table);
    *table = small;
    return true;
}

/* Overwrites `*copy`, which need not be initialised, with a table of its own. False without memory.
 * Values are copied as bytes, so duplicate whatever HL_FLAT_DESTROY would free twice. */
HL_FLAT_RARE bool HL_FLAT_(clone)(hl_flat_table *copy, const hl_flat_table *table)
{
    hl_flat_table made = hl_flat_blank(table);
    if (table->block && !hl_flat_lay_out(&made, table->index.homes))
        return false;
    for (hl_flat_entry *from = HL_FLAT_NULL; (from = hl_flat_next(table, from)); made.count++) {
        hl_flat_entry *to = made.entries + (from - table->entries);
        hl_flat_query owner = hl_flat_key_in(from);
        if (!hl_flat_own_key(&made, &owner)) {
            for (hl_flat_entry *done = HL_FLAT_NULL; (done = hl_flat_next(table, done)) != from;)
                hl_flat_drop_key(&made, hl_flat_key_in(made.entries + (done - table->entries)));
            hl_flat_release(&made);
            return false;
        }
        *to = *from;
        hl_flat_settle(to, owner);
    }
    if (table->block)
        memcpy(made.index.tags, table->index.tags, hl_flat_index_bytes(made.index.homes));
    made.index.fresh_bits = table->index.fresh_bits;
    made.index.most_jumps = table->index.most_jumps;
    *copy = made;
    return true;
}

#pragma GCC diagnostic pop
#endif

#undef HL_FLAT_NAME
#undef HL_FLAT_KEY
#undef HL_FLAT_STRING_KEY
#undef HL_FLAT_VALUE
#undef HL_FLAT_HASH
#undef HL_FLAT_EQUAL
#undef HL_FLAT_DESTROY
#undef HL_FLAT_RESIZE
