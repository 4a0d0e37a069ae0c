#include "structs/filters/image.h"

#include <inttypes.h>
#include <stdio.h>

#include "hashes/universal.h"
#include "hashes/zoo.h"
#include "hashlab/save.h"
#include "hashlab/view.h"
#include "structs/filters/filter.h"
#include "structs/handle.h"

hl_status hl_filter_create(const hl_filter_storage *storage, void *self, const hl_setup *setup,
                           hl_error *error)
{
    hl_filter_shape shape;
    hl_status status = storage->plan(setup, &shape, error);
    return status == HL_OK ? storage->restore(self, setup, &shape, error) : status;
}

/* With defaults written out, and without `portable`, which only picks the instructions. */
static void spell_hash_parameters(const hl_hasher *hasher, char *text)
{
    const hl_carter_wegman_state *member = (const void *)hasher->state;
    if (hasher->type == &hl_carter_wegman && member->p)
        snprintf(text, HL_IMAGE_TEXT, "a=%" PRIu64 ":b=%" PRIu64 ":p=%" PRIu64, (uint64_t)member->a,
                 (uint64_t)member->b, member->p);
    else if (hasher->type == &hl_polynomial)
        snprintf(text, HL_IMAGE_TEXT, "k=%" PRIu64, hl_polynomial_k(hasher->state));
    else if (hasher->type == &hl_stava)
        snprintf(text, HL_IMAGE_TEXT, "p=%" PRIu64, hl_stava_prime(hasher->state));
    else if (hasher->type->seeding == HL_SEEDING_START)
        snprintf(text, HL_IMAGE_TEXT, "seeded=%d", hasher->uses_seed);
}

void hl_filter_describe(const hl_dict *filter, hl_filter_image *image)
{
    const hl_setup *setup = &filter->instance->setup;
    /* A filter that was given its size was not sized by the defaults. */
    *image = (hl_filter_image){
        .capacity = setup->slots ? setup->capacity : hl_filter_capacity(setup),
        .rate = setup->slots ? setup->fpr : hl_filter_rate(setup),
    };
    spell_hash_parameters(setup->hasher, image->hash_parameters);
    hl_structure_of(filter->type)->storage->describe(filter->instance->state, image);
}

void hl_filter_recount(hl_dict *filter)
{
    const hl_filter_storage *storage = hl_structure_of(filter->type)->storage;
    if (storage->recount)
        storage->recount(filter->instance->state);
}

hl_status hl_dict_view(const hl_dict *filter, const char *structure, hl_filter_view *view)
{
    const hl_filter_storage *storage = hl_structure_of(filter->type)->storage;
    if (view->size < sizeof *view || strcmp(structure, filter->type->name) != 0)
        return HL_ERR_INVALID;
    if (!storage || !storage->view)
        return HL_ERR_UNSUPPORTED;
    const void *state = filter->instance->state;
    size_t size = view->size;
    storage->view(state, view);
    view->size = size;
    view->hasher = ((const hl_core *)state)->hasher;
    return HL_OK;
}

/* ---- Uniting and intersecting ---- */

static void compare_texts(hl_error *differences, const char *what, const char *a, const char *b)
{
    if (strcmp(a, b) != 0)
        hl_error_format(differences, "%s%s%s (%s and %s)", differences->message,
                        *differences->message ? ", " : "", what, *a ? a : "none", *b ? b : "none");
}

static void compare_numbers(hl_error *differences, const char *what, uint64_t a, uint64_t b)
{
    char texts[2][24];
    snprintf(texts[0], sizeof texts[0], "%" PRIu64, a);
    snprintf(texts[1], sizeof texts[1], "%" PRIu64, b);
    compare_texts(differences, what, texts[0], texts[1]);
}

static const char *key_type_name(const hl_setup *setup)
{
    return setup->key_type == HL_KEYS_BYTES ? "bytes" : "integers";
}

typedef enum likeness {
    SAME_SHAPE,
    SAME_FINGERPRINTS,
    ANY_SIZES
} likeness;

/* Of two filters of one structure. */
static void compare_filters(hl_error *differences, const hl_dict *first, const hl_dict *second,
                            likeness needed)
{
    const hl_setup *x = &first->setup, *y = &second->setup;
    hl_filter_image a, b;
    hl_filter_describe(first, &a);
    hl_filter_describe(second, &b);
    compare_texts(differences, "key type", key_type_name(x), key_type_name(y));
    compare_texts(differences, "hash", x->hash->name, y->hash->name);
    if (x->hash == y->hash)
        compare_texts(differences, "hash parameters", a.hash_parameters, b.hash_parameters);
    compare_numbers(differences, "seed", x->seed.low, y->seed.low);
    compare_numbers(differences, "upper half of the seed", x->seed.high, y->seed.high);
    if (needed == SAME_FINGERPRINTS)
        compare_numbers(differences, "fingerprint bits",
                        (uint64_t)dict_detail(first, "fingerprint_bits"),
                        (uint64_t)dict_detail(second, "fingerprint_bits"));
    if (needed == SAME_SHAPE) {
        compare_numbers(differences, "size m", a.shape.m, b.shape.m);
        compare_numbers(differences, "k", a.shape.k, b.shape.k);
        compare_numbers(differences, "fingerprint bits", a.shape.cell_bits, b.shape.cell_bits);
    }
    compare_texts(differences, "parameters", a.parameters, b.parameters);
}

static hl_status check_alike(const hl_dict *filter, const hl_dict *other, likeness needed,
                             hl_error *error)
{
    hl_error differences = {""};
    if (filter->type == other->type)
        compare_filters(&differences, filter, other, needed);
    else
        hl_error_format(&differences, "structure (%s and %s)", filter->type->name,
                        other->type->name);
    if (*differences.message)
        return hl_fail(error, HL_ERR_INVALID, "the filters differ in %s", differences.message);
    return HL_OK;
}

hl_status hl_dict_union(hl_dict *filter, const hl_dict *other, hl_error *error)
{
    const hl_filter_storage *storage = hl_structure_of(filter->type)->storage;
    if (!storage || !storage->unite)
        return hl_fail(error, HL_ERR_UNSUPPORTED,
                       "%s has no union; build a new one from all the keys", filter->type->name);
    hl_status status = check_alike(filter, other, storage->doubles ? ANY_SIZES : SAME_SHAPE, error);
    if (status != HL_OK)
        return status;
    status = storage->unite(filter->instance->state, other->instance->state);
    if (status == HL_ERR_FULL)
        return hl_fail(error, status, "this %s has no room for the keys of both",
                       filter->type->name);
    return status == HL_OK ? HL_OK : hl_fail_plainly(error, status);
}

hl_status hl_dict_intersect(hl_dict *filter, const hl_dict *other, hl_error *error)
{
    const hl_filter_storage *storage = hl_structure_of(filter->type)->storage;
    if (!storage || !storage->intersect)
        return hl_fail(error, HL_ERR_UNSUPPORTED,
                       "%s has no intersection%s; build a new one from the common keys",
                       filter->type->name,
                       hl_structure_of(filter->type)->families & HL_FAMILY_FILTER
                           ? ", as each of its cells depends on all its keys"
                           : "");
    hl_status status =
        check_alike(filter, other, storage->doubles ? SAME_FINGERPRINTS : SAME_SHAPE, error);
    if (status == HL_OK) {
        storage->intersect(filter->instance->state, other->instance->state);
        hl_filter_recount(filter);
    }
    return status;
}
