/* One interface to every dictionary: hash tables, perfect hashing, filters and ordered structures.
 *
 * A dictionary holds integer keys or byte-string keys, as chosen when it is created. Every value
 * is a legal key: 0, UINT64_MAX, the empty string, strings with NULs.
 *
 * Ownership: a dictionary copies the key bytes it needs, so the caller's may change as soon as a
 * call returns. The copies count towards the dictionary's memory. */
#ifndef HASHLAB_DICT_H
#define HASHLAB_DICT_H

#include <stdbool.h>

#include "hash.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Keys ---- */

typedef enum hl_key_type {
    HL_KEYS_BYTES = 0,
    HL_KEYS_INTEGER = 1,
} hl_key_type;

/* `number` bytes at `bytes`; or, where `bytes` is NULL, the integer `number`. */
typedef struct hl_key {
    const void *bytes;
    uint64_t number;
} hl_key;

static inline hl_key hl_key_integer(uint64_t integer)
{
    hl_key key = {NULL, integer};
    return key;
}

static inline hl_key hl_key_bytes(const void *bytes, size_t length)
{
    hl_key key = {length ? bytes : "", length};
    return key;
}

/* `count` keys in one of the two arrays; the other is NULL. Make `strings` with hl_key_bytes. */
typedef struct hl_keys {
    const uint64_t *integers;
    const hl_key *strings;
    size_t count;
} hl_keys;

static inline hl_key hl_keys_at(hl_keys keys, size_t index)
{
    return keys.integers ? hl_key_integer(keys.integers[index]) : keys.strings[index];
}

/* ---- Structures ---- */

typedef struct hl_dict_type hl_dict_type;

/* What a structure can do. Whatever it cannot returns HL_ERR_UNSUPPORTED. */
enum {
    HL_CAN_EXACT = 1 << 0,    /* has no false positives; otherwise it is a filter */
    HL_CAN_INSERT = 1 << 1,   /* takes keys one by one; otherwise it is static: use hl_dict_build */
    HL_CAN_ERASE = 1 << 2,    /* deletes */
    HL_CAN_VALUES = 1 << 3,   /* keeps values; otherwise they are ignored, and read as 0 */
    HL_CAN_ITERATE = 1 << 4,  /* can list its keys */
    HL_CAN_OBSERVE = 1 << 5,  /* reports its probes to an observer */
    HL_CAN_FIX_SIZE = 1 << 6, /* honours `slots` with HL_FIXED_SIZE */
    HL_CAN_OVERFILL = 1 << 7, /* can hold more keys than it has slots */
    HL_CAN_HASH = 1 << 8,     /* uses the hash it is given; otherwise it has its own, or none */
    HL_CAN_LOCATE = 1 << 9,   /* keeps values of any size, and gives pointers to them */
};

/* The built-in structures: NULL past the last index, or for an unknown name. */
HL_API const hl_dict_type *hl_dict_type_at(size_t index);
HL_API const hl_dict_type *hl_dict_type_named(const char *name);
HL_API const char *hl_dict_type_name(const hl_dict_type *type);
HL_API unsigned hl_dict_type_abilities(const hl_dict_type *type);

/* ---- Observing ---- */

typedef enum hl_event {
    HL_EVENT_HASH = 0,   /* the key's hash value, before reduction to a slot */
    HL_EVENT_PROBE = 1,  /* this slot or bit was examined; in a chain, a key of this bucket */
    HL_EVENT_MOVE = 2,   /* an entry was moved into this slot */
    HL_EVENT_RESIZE = 3, /* the structure was rebuilt with this many slots */
} hl_event;

/* A dictionary with an observer runs the same source lines as one without, compiled with the
 * counters in. Probes made while resizing are not reported. */
typedef struct hl_observer {
    uint64_t probes; /* incremented by the dictionary; the caller may read or reset it */
    void (*notify)(void *context, hl_event event, uint64_t number); /* may be NULL */
    void *context;
} hl_observer;

/* ---- Creating ---- */

enum {
    HL_FIXED_SIZE = 1 << 0,  /* never resize: an insert past the room is HL_ERR_FULL */
    HL_NO_PREFETCH = 1 << 1, /* bulk calls take a key at a time, without looking ahead */
    HL_NO_INLINE = 1 << 2,   /* call any hash through a pointer, so that hashes compare fairly */
};

#define HL_MAX_VALUE_SIZE 4096

/* Zero means default: `hl_options options = {.size = sizeof options};`. The hash type, the
 * observer and the allocator's context must outlive the dictionary; the rest is copied. */
typedef struct hl_options {
    size_t size;
    hl_key_type key_type;
    unsigned flags;
    uint64_t capacity;      /* keys to make room for; a filter is sized from this and `fpr` */
    uint64_t slots;         /* starting slots (a filter: bits), rounded up to a size it can use */
    double fpr;             /* a filter's false-positive rate at capacity; default 0.01 */
    const char *parameters; /* the structure's own, such as "k=7:indexing=enhanced" */
    const hl_hash_type *hash;
    const char *hash_parameters;
    const hl_seed *seed;           /* default: 128 bits from the operating system */
    const hl_allocator *allocator; /* default: the C library's */
    hl_observer *observer;
    size_t value_size; /* default 8, and at most HL_MAX_VALUE_SIZE; rounded up to a multiple of 8 */
    hl_reallocate reallocate; /* optional, beside your allocator: lets `flat` grow without a copy */
} hl_options;

typedef struct hl_dict hl_dict;

/* NULL `options` is all defaults. On failure `*dict` is NULL. */
HL_API hl_status hl_dict_create(const hl_dict_type *type, const hl_options *options, hl_dict **dict,
                                hl_error *error);
/* Accepts NULL. */
HL_API void hl_dict_destroy(hl_dict *dict);

/* Replaces the contents of any structure with `keys`. Of a repeated key the last value counts;
 * NULL `values` is all zeros. Capacity is the larger of the option and `keys.count`. */
HL_API hl_status hl_dict_build(hl_dict *dict, hl_keys keys, const uint64_t *values,
                               hl_error *error);

/* ---- One key. A key of the wrong type is HL_ERR_INVALID. ---- */

/* HL_OK for a new key, else HL_UPDATED. */
HL_API hl_status hl_dict_insert(hl_dict *dict, hl_key key, uint64_t value);
/* HL_OK (a filter: HL_MAYBE) and sets `*value` unless that is NULL; else HL_ABSENT. */
HL_API hl_status hl_dict_find(const hl_dict *dict, hl_key key, uint64_t *value);
/* HL_OK or HL_ABSENT. Erase from a filter only keys that were inserted. */
HL_API hl_status hl_dict_erase(hl_dict *dict, hl_key key);

/* ---- Pointers to values, with HL_CAN_LOCATE ----
 * `*value` is set on success, to `value_size` bytes that are aligned to 8 and may be changed. It
 * goes stale at the dictionary's next insert, emplace, erase or build, even a failed one. The other
 * calls read and write a value's first eight bytes, and the rest of a new value is zero. */

/* HL_OK or HL_ABSENT. */
HL_API hl_status hl_dict_locate(const hl_dict *dict, hl_key key, void **value);
/* HL_UPDATED for a key that was there, whose value is left as it is. Otherwise it inserts the key
 * with a value of zeros, and is HL_OK. */
HL_API hl_status hl_dict_emplace(hl_dict *dict, hl_key key, void **value);

/* ---- Many keys ----
 * Each call does what the single calls would do in order, and returns HL_OK or the first failure.
 * The key that fails changes nothing; the `done` keys before it stand. `tally` may be NULL. */

typedef struct hl_tally {
    size_t done;        /* keys processed */
    size_t hits;        /* of those, how many were new (insert), found (find) or erased (erase) */
    uint64_t value_sum; /* find: the sum of the values found, modulo 2^64 */
} hl_tally;

/* NULL `values` is all zeros. */
HL_API hl_status hl_dict_insert_many(hl_dict *dict, hl_keys keys, const uint64_t *values,
                                     hl_tally *tally);
/* Fills `found` and `values` (0 for an absent key), a cell a key. Either may be NULL. */
HL_API hl_status hl_dict_find_many(const hl_dict *dict, hl_keys keys, bool *found, uint64_t *values,
                                   hl_tally *tally);
HL_API hl_status hl_dict_erase_many(hl_dict *dict, hl_keys keys, hl_tally *tally);

/* ---- Inspecting ---- */

/* Returns false to stop. The key's bytes go stale when the visitor returns, and the visitor must
 * not change the dictionary. `slot` is the slot or bucket that holds the key, or else its rank. */
typedef bool (*hl_visitor)(void *context, hl_key key, uint64_t value, uint64_t slot);
HL_API hl_status hl_dict_each(const hl_dict *dict, hl_visitor visit, void *context);

typedef struct hl_stats {
    size_t size;
    uint64_t count;        /* keys held; a Bloom filter counts the inserts that set a bit */
    uint64_t slots;        /* slots, buckets or (a filter) bits */
    uint64_t bytes;        /* held from the allocator now: handle, arrays and key bytes */
    uint64_t peak_bytes;   /* the most that `bytes` has been */
    uint64_t handle_bytes; /* the constant part of `bytes`: the handle and its hasher */
    /* The parts of `bytes` and `peak_bytes` that a plug-in says it took past the allocator. */
    uint64_t outside_bytes;
    uint64_t outside_peak_bytes;
} hl_stats;

/* Set `stats->size` first. Takes constant time. */
HL_API void hl_dict_stats(const hl_dict *dict, hl_stats *stats);

/* The structure; and, unless `options` is NULL, the options with the hash and the seed filled in,
 * as of a dictionary that was loaded. Set `options->size` first. They point into the dictionary. */
HL_API const hl_dict_type *hl_dict_describe(const hl_dict *dict, hl_options *options);

/* A figure that only some structures have, such as "tombstones", "k" or "sum_squares" (listed in
 * docs/library.md). HL_ERR_UNSUPPORTED where this one has not. May scan the whole structure. */
HL_API hl_status hl_dict_detail(const hl_dict *dict, const char *name, double *value);

#ifdef __cplusplus
}
#endif

#endif
