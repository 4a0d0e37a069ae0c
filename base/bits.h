/* Word-level arithmetic shared by the hashes and the structures. */
#ifndef BASE_BITS_H
#define BASE_BITS_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "hashlab supports little-endian processors only"
#endif

/* Forced inlining copies a structure's code for every hash and kind of key. Under the sanitizers,
 * compiling those copies takes ten times as long, and checks no further line. */
#ifdef __SANITIZE_ADDRESS__
#define HL_INLINE static inline
#else
#define HL_INLINE static inline __attribute__((always_inline))
#endif
/* Keeps a rare path, such as growth, out of the loop that calls it. */
#define HL_COLD static __attribute__((noinline))
#define HL_LIKELY(condition) __builtin_expect(!!(condition), 1)
#define HL_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define HL_COUNT(array) (sizeof(array) / sizeof((array)[0]))

__extension__ typedef unsigned __int128 hl_u128;

HL_INLINE uint64_t hl_load64(const void *bytes)
{
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

HL_INLINE uint32_t hl_load32(const void *bytes)
{
    uint32_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

/* The 0 to 8 bytes at `bytes`, zero-extended. Overlapping loads stand in for a loop. */
HL_INLINE uint64_t hl_load_partial(const uint8_t *bytes, size_t length)
{
    if (length >= 4)
        return hl_load32(bytes) | (uint64_t)hl_load32(bytes + length - 4) << 8 * (length - 4);
    if (length == 0)
        return 0;
    return bytes[0] | (uint64_t)bytes[length / 2] << 8 * (length / 2) |
           (uint64_t)bytes[length - 1] << 8 * (length - 1);
}

/* `by` is 1 to 63. */
HL_INLINE uint64_t hl_rotl64(uint64_t word, unsigned by)
{
    return word << by | word >> (64 - by);
}

/* `by` is 1 to 31. */
HL_INLINE uint32_t hl_rotl32(uint32_t word, unsigned by)
{
    return word << by | word >> (32 - by);
}

/* floor(a b / 2^64): with `a` uniform, a number below `b` taken from the top bits of `a`. */
HL_INLINE uint64_t hl_multiply_high(uint64_t a, uint64_t b)
{
    return (uint64_t)((hl_u128)a * b >> 64);
}

HL_INLINE bool hl_is_power_of_two(uint64_t number)
{
    return number != 0 && (number & (number - 1)) == 0;
}

/* The number of bits needed to tell `count` things apart. */
HL_INLINE unsigned hl_ceil_log2(uint64_t count)
{
    return count <= 1 ? 0 : 64 - (unsigned)__builtin_clzll(count - 1);
}

HL_INLINE uint64_t hl_min(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

HL_INLINE uint64_t hl_max(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

#endif
