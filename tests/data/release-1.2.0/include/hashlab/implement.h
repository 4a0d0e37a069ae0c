/* What a structure implements. The built-in structures are written against this header too. */
#ifndef HASHLAB_IMPLEMENT_H
#define HASHLAB_IMPLEMENT_H

#include "dict.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The caller's options with the defaults filled in. It and all it points to stay valid, and in
 * place, for the life of the structure. */
typedef struct hl_setup {
    size_t size;
    hl_key_type key_type;
    unsigned flags;
    uint64_t capacity; /* 0 where the caller gave none; likewise `slots` and `fpr` */
    uint64_t slots;
    double fpr;
    const char *parameters; /* never NULL; holds only names that the type declares */
    const hl_hash_type *hash;
    const char *hash_parameters;
    hl_hasher *hasher; /* seeded with `seed`; the structure's own, so it may reseed it */
    hl_seed seed;
    const hl_allocator *allocator; /* counts bytes: take all memory from here */
    hl_observer *observer;         /* may be NULL */
    size_t value_size;             /* a multiple of 8; more than 8 only with HL_CAN_LOCATE */
    hl_reallocate reallocate;      /* goes with `allocator`, and is never NULL */
} hl_setup;

/* The operations on keys, with the contracts of their namesakes in dict.h. Keys arrive with the
 * right type; `value` in `find` and `tally` are never NULL, and both arrive zeroed. Only `find` is
 * required: a missing bulk operation becomes a loop over the single one. */
typedef struct hl_key_ops {
    size_t size;
    hl_status (*insert)(void *self, hl_key key, uint64_t value);
    hl_status (*find)(const void *self, hl_key key, uint64_t *value);
    hl_status (*erase)(void *self, hl_key key);
    hl_status (*insert_many)(void *self, hl_keys keys, const uint64_t *values, hl_tally *tally);
    hl_status (*find_many)(const void *self, hl_keys keys, bool *found, uint64_t *values,
                           hl_tally *tally);
    hl_status (*erase_many)(void *self, hl_keys keys, hl_tally *tally);
    /* With HL_CAN_LOCATE: hl_dict_emplace if `inserts`, else hl_dict_locate. */
    hl_status (*locate)(void *self, hl_key key, bool inserts, void **value);
} hl_key_ops;

/* A result for which a structure is asked its prediction. What the result lacks is NAN. */
typedef struct hl_question {
    size_t size;
    const char *experiment, *metric; /* as in results.csv: "probes", "probes_miss" */
    const char *parameters;          /* the structure's own; never NULL */
    double n, m, load, k, x;
} hl_question;

typedef enum hl_theory_kind {
    HL_THEORY_NONE = 0,
    HL_THEORY_EXACT = 1,
    HL_THEORY_ASYMPTOTIC = 2,
    HL_THEORY_APPROXIMATE = 3,
    HL_THEORY_UPPER_BOUND = 4,
    HL_THEORY_LOWER_BOUND = 5,
} hl_theory_kind;

struct hl_dict_type {
    size_t size;
    const char *name;
    const char *summary;
    const char *parameters;   /* the names it accepts, separated by spaces; NULL for none */
    const char *default_hash; /* NULL for "xxh3" */
    unsigned abilities;       /* HL_CAN_... */

    /* `self` is `state_size` zeroed bytes, aligned to 16, that never move. `destroy` also runs
     * after a failed `create` or `build`, to release whatever they had allocated. */
    size_t state_size;
    hl_status (*create)(void *self, const hl_setup *setup, hl_error *error);
    void (*destroy)(void *self);
    /* Asked once, after `create`, so that code can be specialised to the key type and the hash. */
    const hl_key_ops *(*key_ops)(const void *self);
    /* Sets `count` and `slots`; and the `outside_` pair, if it has memory from elsewhere. */
    void (*stats)(const void *self, hl_stats *stats);

    /* The rest is optional. `build` runs at most once, straight after `create`; a structure
     * without it is built by inserting. `detail` returns false for a name it does not have. */
    hl_status (*build)(void *self, hl_keys keys, const uint64_t *values, hl_error *error);
    void (*each)(const void *self, hl_visitor visit, void *context);
    bool (*detail)(const void *self, const char *name, double *value);
    /* A perfect hash's bare function, which users call NAME:keys=none. It is neither exact nor
     * keeps values: `find` gives HL_MAYBE and the key's index, from 0 to count - 1. */
    const hl_dict_type *keyless;

    /* For the program hashlab. `families` has words such as "table textbook", which put the
     * structure into the built-in recipes. `predict` sets `*value`, or returns HL_THEORY_NONE. */
    const char *families;
    hl_theory_kind (*predict)(const hl_question *asked, double *value);
};

#ifdef __cplusplus
}
#endif

#endif
