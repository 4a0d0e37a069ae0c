/* A filter as saving, loading and combining see it: an array of cells, and the numbers that say
 * what the cells mean. docs/filter-files.md describes each. */
#ifndef STRUCTS_FILTERS_IMAGE_H
#define STRUCTS_FILTERS_IMAGE_H

#include "hashlab/implement.h"

struct hl_filter_view;

/* The first eight bytes of a saved filter, and of a saved perfect hash. That is stored in the same
 * way, but a reader that took it for a filter would pass every key. */
#define HL_FILTER_MAGIC "\x89HLF\r\n\x1a\n"
#define HL_FUNCTION_MAGIC "\x89HLP\r\n\x1a\n"

enum {
    HL_IMAGE_TEXT = 4096 /* holds 128 names of hashes */
};

typedef struct hl_filter_shape {
    uint64_t m; /* cells */
    uint64_t cell_bits;
    uint64_t k;
    uint64_t segment_length, salt; /* a fuse or ribbon filter's; else 0 */
    uint64_t count;
} hl_filter_shape;

typedef struct hl_filter_image {
    hl_filter_shape shape;
    uint8_t *cells; /* the filter's own, packed from the lowest bit up */
    uint64_t capacity;
    double rate;
    /* NULL, or what follows the structure's name in a file that older releases must not change. */
    const char *name_suffix;
    /* Only those that the answers depend on, in one spelling. */
    char parameters[HL_IMAGE_TEXT], hash_parameters[HL_IMAGE_TEXT];
} hl_filter_image;

/* What a filter adds to its hl_dict_type. */
typedef struct hl_filter_storage {
    unsigned cell_bits; /* 0 where the width varies */
    /* The m, k and width of cells that `create` would choose. It needs no hasher and no allocator.
     * NULL for a static filter, whose keys decide. */
    hl_status (*plan)(const hl_setup *setup, hl_filter_shape *shape, hl_error *error);
    /* In place of `create`: an empty filter of this shape, which is untrusted, but has at most 2^48
     * cells of 1 to 32 bits. It must not allocate much more than the cells take. The caller checks
     * that `describe` gives the same shape back. */
    hl_status (*restore)(void *self, const hl_setup *setup, const hl_filter_shape *shape,
                         hl_error *error);
    /* Optional: runs once the saved cells have been read in. False if they cannot be this shape's.
     */
    bool (*loaded)(void *self);
    /* Sets `shape` and `cells`, and whatever else differs from the setup. */
    void (*describe)(const void *self, hl_filter_image *image);
    /* Of two filters of one shape, unless it `doubles`. NULL where there is no way to. */
    hl_status (*unite)(void *self, const void *other);
    void (*intersect)(void *self, const void *other);
    /* Replaces a count that depends on the order of the keys, or on repeats, by the estimate from
     * the fill. NULL where there is no need to. */
    void (*recount)(void *self);
    /* Such a filter unites with one of any size, and intersects one with fingerprints as long. */
    bool doubles;
    /* For hashlab/view.h, or NULL. */
    void (*view)(const void *self, struct hl_filter_view *view);
} hl_filter_storage;

/* The `create` of a filter that has a `plan`. */
hl_status hl_filter_create(const hl_filter_storage *storage, void *self, const hl_setup *setup,
                           hl_error *error);

/* These two take a built-in filter. */
void hl_filter_describe(const hl_dict *filter, hl_filter_image *image);
void hl_filter_recount(hl_dict *filter);

static inline uint64_t hl_filter_cell_bytes(const hl_filter_shape *shape)
{
    return (shape->m * shape->cell_bits + 7) / 8;
}

#endif
