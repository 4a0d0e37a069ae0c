/* The hash zoo. A hash type is a function or a family; a hasher is one seeded member of it. */
#ifndef HASHLAB_HASH_H
#define HASHLAB_HASH_H

#include "base.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Which bits of a value a table should use. */
typedef enum hl_hash_end {
    HL_END_ANY = 0,
    HL_END_LOW = 1,
    HL_END_TOP = 2,
} hl_hash_end;

typedef enum hl_seeding {
    HL_SEEDING_NONE = 0,   /* one fixed function */
    HL_SEEDING_START = 1,  /* fixed, unless the parameter `seeded=1` moves its start value */
    HL_SEEDING_MIXED = 2,  /* the seed is mixed in, with no proof of what that achieves */
    HL_SEEDING_FAMILY = 3, /* the seed draws a member of a family with a proven guarantee */
    HL_SEEDING_KEY = 4,    /* the seed is a cryptographic key */
} hl_seeding;

typedef struct hl_hash_type {
    size_t size;
    const char *name;
    const char *summary;
    const char *guarantee;  /* what is proven of it; NULL for nothing */
    const char *flooding;   /* "no", or the condition under which it resists flooding */
    const char *parameters; /* the names it accepts, separated by spaces; NULL for none */
    unsigned width;         /* 1 to 64 bits; higher bits of a value are zero */
    hl_hash_end end;
    hl_seeding seeding;

    /* Each hasher gets `state_size` zeroed bytes, aligned to 16. `configure` (optional) runs once
     * on "name=value:name=value"; `seed` (optional) runs after it, and again at every reseeding. */
    size_t state_size;
    hl_status (*configure)(void *state, const char *parameters, hl_error *error);
    void (*seed)(void *state, hl_seed seed);
    uint64_t (*hash_bytes)(const void *state, const void *bytes, size_t length);
    /* Optional shortcut; must equal hash_bytes on the key's eight little-endian bytes. */
    uint64_t (*hash_integer)(const void *state, uint64_t key);
} hl_hash_type;

/* The built-in hashes: NULL past the last index, or for an unknown name. */
HL_API const hl_hash_type *hl_hash_type_at(size_t index);
HL_API const hl_hash_type *hl_hash_type_named(const char *name);

typedef struct hl_hasher hl_hasher;

/* `parameters` may be NULL. A NULL `seed` takes 128 bits from the operating system, and a NULL
 * `allocator` is the C library's. */
HL_API hl_status hl_hasher_create(const hl_hash_type *type, const char *parameters,
                                  const hl_seed *seed, const hl_allocator *allocator,
                                  hl_hasher **hasher, hl_error *error);
/* Accepts NULL. */
HL_API void hl_hasher_destroy(hl_hasher *hasher);
HL_API void hl_hasher_reseed(hl_hasher *hasher, hl_seed seed);

/* Values are the same on every platform. `bytes` may be NULL when `length` is 0. */
HL_API uint64_t hl_hash_bytes(const hl_hasher *hasher, const void *bytes, size_t length);
/* An integer hashes as its eight little-endian bytes. */
HL_API uint64_t hl_hash_integer(const hl_hasher *hasher, uint64_t key);

#ifdef __cplusplus
}
#endif

#endif
