/* Lookups that are inlined into your own loop, in a filter that libhashlab built or loaded. You
 * hash the key, so a lookup costs no call, and no hashing at all if you already hold the hash.
 *
 *     hl_filter_view view = {.size = sizeof view};
 *     if (hl_dict_view(filter, "blocked-bloom", &view) == HL_OK)
 *         for (size_t i = 0; i < n; i++)
 *             found += hl_blocked_bloom_has(&view, hashes[i]);
 *
 * A test answers as hl_dict_find does for a key with that value of the filter's hash. For a hash of
 * your own, create the filter with integer keys, the hash `identity` and the parameter mix=off, and
 * give it your hash values as its keys. */
#ifndef HASHLAB_VIEW_H
#define HASHLAB_VIEW_H

#include "dict.h"

#ifdef __x86_64__
#include <immintrin.h>
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct hl_filter_view {
    size_t size;
    const hl_hasher *hasher; /* the filter's, for hl_hash_bytes and hl_hash_integer */

    /* For the functions below. docs/filter-files.md explains their arithmetic. */
    const void *cells;
    uint64_t homes;      /* the blocks, or the cells that can be a key's first */
    uint64_t multiplier; /* makes a word of the hash */
    uint64_t mask;       /* the bits of the word that pick a block, or a cell in a segment */
    bool mixes;
} hl_filter_view;

/* Set `view->size` first. `structure` is "blocked-bloom", "fuse8" or "fuse16", and says which test
 * you will call. HL_ERR_INVALID if the filter is another, and HL_ERR_UNSUPPORTED if it has no test.
 * A view copies nothing. It sees later inserts, and goes stale when the filter is built again or
 * destroyed. */
HL_API hl_status hl_dict_view(const hl_dict *filter, const char *structure, hl_filter_view *view);

/* ---- The parts of the tests. These names are not promised to stay. ---- */

#define HL_VIEW_INLINE static inline __attribute__((always_inline))
#ifdef __cplusplus
#define HL_VIEW_AS(type, value) static_cast<type>(value)
#else
#define HL_VIEW_AS(type, value) ((type)(value))
#endif

__extension__ typedef unsigned __int128 hl_view_product;

HL_VIEW_INLINE uint64_t hl_view_scale(uint64_t word, uint64_t below)
{
    return HL_VIEW_AS(uint64_t, HL_VIEW_AS(hl_view_product, word) * below >> 64);
}

/* Where a key lies in a split-block filter: its block of eight words, and the pattern from which
 * its bit in each word follows. */
typedef struct hl_block_place {
    uint64_t block;
    uint32_t pattern;
} hl_block_place;

HL_VIEW_INLINE hl_block_place hl_block_place_of(const hl_filter_view *view, uint64_t hash)
{
    uint64_t word = hash * view->multiplier;
    hl_block_place at = {hl_view_scale(word & view->mask, view->homes), HL_VIEW_AS(uint32_t, word)};
    return at;
}

/* Those of Apache Parquet's format. */
HL_VIEW_INLINE const uint32_t *hl_block_salts(void)
{
    static const uint32_t salts[8] = {0x47b6137b, 0x44974d91, 0x8824ad5b, 0xa2b7289d,
                                      0x705495c7, 0x2df1424b, 0x9efc4947, 0x5c6bfb31};
    return salts;
}

HL_VIEW_INLINE uint32_t hl_block_bit(uint32_t pattern, unsigned word)
{
    return UINT32_C(1) << (pattern * hl_block_salts()[word] >> 27);
}

HL_VIEW_INLINE bool hl_block_has(const uint32_t *block, uint32_t pattern)
{
    uint32_t missing = 0;
    for (unsigned i = 0; i < 8; i++)
        missing |= hl_block_bit(pattern, i) & ~block[i];
    return missing == 0;
}

#ifdef __x86_64__
#define HL_VIEW_AVX2 HL_VIEW_INLINE __attribute__((target("avx2")))

HL_VIEW_AVX2 __m256i hl_block_load(const void *block)
{
    return _mm256_loadu_si256(HL_VIEW_AS(const __m256i_u *, block));
}

HL_VIEW_AVX2 __m256i hl_block_bits(uint32_t pattern)
{
    __m256i products = _mm256_mullo_epi32(_mm256_set1_epi32(HL_VIEW_AS(int, pattern)),
                                          hl_block_load(hl_block_salts()));
    return _mm256_sllv_epi32(_mm256_set1_epi32(1), _mm256_srli_epi32(products, 27));
}

HL_VIEW_AVX2 bool hl_block_has_avx2(const uint32_t *block, uint32_t pattern)
{
    return _mm256_testc_si256(hl_block_load(block), hl_block_bits(pattern)) != 0;
}
#endif

/* Where a key lies in a fuse filter, and what the exclusive or of those cells must be. */
typedef struct hl_fuse_place {
    uint64_t first, second, third, fingerprint;
} hl_fuse_place;

/* Solving a static filter needs every bit to be good, so a hash that may be weak is mixed. Both
 * steps are one to one. */
HL_VIEW_INLINE uint64_t hl_view_word(uint64_t hash, uint64_t salt, bool mixes)
{
    uint64_t word = hash * salt;
    if (__builtin_expect(!mixes, 1))
        return word;
    word = (word ^ word >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    word = (word ^ word >> 27) * UINT64_C(0x94d049bb133111eb);
    return word ^ word >> 31;
}

/* The first cell rises with the word, so sorted words sweep the array once. */
HL_VIEW_INLINE hl_fuse_place hl_fuse_place_of_word(uint64_t homes, uint64_t mask, uint64_t word)
{
    uint64_t first = hl_view_scale(word, homes), length = mask + 1;
    hl_fuse_place at = {first, (first + length) ^ (word >> 18 & mask),
                        (first + 2 * length) ^ (word & mask), word ^ word >> 32};
    return at;
}

HL_VIEW_INLINE hl_fuse_place hl_fuse_place_of(const hl_filter_view *view, uint64_t hash)
{
    return hl_fuse_place_of_word(view->homes, view->mask,
                                 hl_view_word(hash, view->multiplier, view->mixes));
}

/* ---- The tests. False means that the key is certainly absent. ---- */

#ifdef __x86_64__
/* For a function with the attribute target("avx2"), in a file that is compiled without it. */
HL_VIEW_AVX2 bool hl_blocked_bloom_has_avx2(const hl_filter_view *view, uint64_t hash)
{
    hl_block_place at = hl_block_place_of(view, hash);
    return hl_block_has_avx2(HL_VIEW_AS(const uint32_t *, view->cells) + 8 * at.block, at.pattern);
}
#endif

/* On x86-64, compile with -mavx2 or -march=native, which makes this several times as fast. */
HL_VIEW_INLINE bool hl_blocked_bloom_has(const hl_filter_view *view, uint64_t hash)
{
#if defined __x86_64__ && defined __AVX2__
    return hl_blocked_bloom_has_avx2(view, hash);
#else
    hl_block_place at = hl_block_place_of(view, hash);
    return hl_block_has(HL_VIEW_AS(const uint32_t *, view->cells) + 8 * at.block, at.pattern);
#endif
}

HL_VIEW_INLINE bool hl_fuse8_has(const hl_filter_view *view, uint64_t hash)
{
    const uint8_t *cells = HL_VIEW_AS(const uint8_t *, view->cells);
    hl_fuse_place at = hl_fuse_place_of(view, hash);
    return HL_VIEW_AS(uint8_t, at.fingerprint) ==
           (cells[at.first] ^ cells[at.second] ^ cells[at.third]);
}

HL_VIEW_INLINE bool hl_fuse16_has(const hl_filter_view *view, uint64_t hash)
{
    const uint16_t *cells = HL_VIEW_AS(const uint16_t *, view->cells);
    hl_fuse_place at = hl_fuse_place_of(view, hash);
    return HL_VIEW_AS(uint16_t, at.fingerprint) ==
           (cells[at.first] ^ cells[at.second] ^ cells[at.third]);
}

#ifdef __cplusplus
}
#endif

#endif
