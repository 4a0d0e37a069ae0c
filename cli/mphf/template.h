/* A perfect hash table, written by `hashlab mphf build --as c`.
 *
 *     long KEYS_find(const char *key, size_t length);
 *
 * It gives the key's place in the list of distinct keys, from 0, or -1 for any other key. The key
 * need not end in a NUL. This file is for C99 or C++11, and needs no library. */
#ifndef KEYS_INCLUDED
#define KEYS_INCLUDED

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* The keys of one length have their slots side by side in the text, from `start`. */
typedef struct KEYS_group {
    uint32_t length, start, slots;
    uint32_t multiplier, letters[2]; /* only where two letters tell the keys apart */
} KEYS_group;

static inline uint64_t KEYS_slot_by_letters(const char *key, const KEYS_group *group)
{
    uint32_t first = key[group->letters[0]] & 255, second = key[group->letters[1]] & 255;
    uint64_t hash = (first << 8 | second) * group->multiplier;
    return hash * group->slots >> 32;
}

/* A slot holds a key, and then its place plus 1, six bits to a byte. That is 0 in a free slot. */
static inline long KEYS_place(const char *key, size_t length, const void *text, uint64_t start,
                              size_t digits)
{
    const char *held;
    memcpy(&held, &text, sizeof held); /* C and C++ share no cast that is free of warnings */
    held += start;
    if (length > 0 && memcmp(key, held, length) != 0)
        return -1;
    long place = 0;
    for (size_t i = 0; i < digits; i++)
        place = place << 6 | (held[length + i] & 63);
    return place - 1;
}

/* ---- Hashing the whole key ---- */

static inline uint64_t KEYS_four_bytes(const char *at)
{
    unsigned char bytes[4];
    memcpy(bytes, at, sizeof bytes);
    uint32_t first = bytes[0], second = bytes[1], third = bytes[2], fourth = bytes[3];
    return first | second << 8 | third << 16 | fourth << 24;
}

/* Takes in up to 16 bytes. The reads overlap, so that few branches depend on the length. */
static inline uint64_t KEYS_mix(uint64_t hash, const char *key, size_t length)
{
    uint64_t front = 0, back = 0;
    if (length >= 4) {
        size_t in = length >> 3 << 2;
        front = KEYS_four_bytes(key) | KEYS_four_bytes(key + in) << 32;
        back = KEYS_four_bytes(key + length - 4) | KEYS_four_bytes(key + length - 4 - in) << 32;
    } else if (length > 0) {
        uint64_t first = key[0] & 255, middle = key[length / 2] & 255, last = key[length - 1] & 255;
        front = first | middle << 8 | last << 16;
    }
    back *= hash | 1; /* or its top bytes could cancel those of `front` under any seed */
    hash = (hash ^ front) * UINT64_C(0xbf58476d1ce4e5b9);
    return ((hash ^ hash >> 32) + back) * UINT64_C(0x94d049bb133111eb);
}

static inline uint64_t KEYS_hash(const char *key, size_t length, uint64_t seed)
{
    uint64_t hash = seed * (2 * length + 1);
    for (; length > 16; key += 16, length -= 16) {
        hash = KEYS_mix(hash, key, 16);
        hash = (hash ^ hash >> 29) * seed;
        hash ^= hash >> 31;
    }
    return KEYS_mix(hash, key, length);
}

/* A key's hash picks its bucket. The bucket's pilot was chosen to send its keys to free slots. */
static inline uint64_t KEYS_bucket(uint64_t hash, uint64_t buckets)
{
    return (hash >> 32) * buckets >> 32;
}

static inline uint64_t KEYS_slot_by_pilot(uint64_t hash, uint64_t pilot, uint64_t slots)
{
    return (hash * (pilot * UINT64_C(0x3c6ef372fe94f82a) + 1) >> 32) * slots >> 32;
}

#endif
