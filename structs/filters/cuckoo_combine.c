/* The union and the intersection of two cuckoo filters of one shape and seed. */
#include "structs/filters/cuckoo_buckets.h"

/* Works on a copy, so that a refusal changes nothing. */
static hl_status add_fingerprints(cuckoo_filter *filter, const cuckoo_filter *other, bool shares)
{
    cuckoo_filter both = *filter;
    both.shares_copies = shares;
    both.bytes = hl_allocate(filter->core.allocator, byte_count(filter), 1);
    if (!both.bytes)
        return HL_ERR_NO_MEMORY;
    memcpy(both.bytes, filter->bytes, byte_count(filter));
    for (uint64_t slot = 0; slot < other->buckets * SLOTS; slot++) {
        uint64_t fingerprint = fingerprint_in(other, slot), bucket = slot / SLOTS;
        place at = {bucket, other_bucket(other, bucket, fingerprint), fingerprint};
        if (fingerprint && !(shares && holds(&both, at)) && !store(&both, at)) {
            hl_release(both.core.allocator, both.bytes, byte_count(&both), 1);
            return HL_ERR_FULL;
        }
    }
    hl_release(filter->core.allocator, filter->bytes, byte_count(filter), 1);
    *filter = both;
    return HL_OK;
}

/* Equal fingerprints may be two keys', so every copy is kept. Only where there is no room for that
 * do they share one, and erasing ends. */
hl_status hl_cuckoo_filter_unite(void *state, const void *other_state)
{
    cuckoo_filter *filter = state;
    const cuckoo_filter *other = other_state;
    hl_status status = filter->shares_copies || other->shares_copies
                           ? HL_ERR_FULL
                           : add_fingerprints(filter, other, false);
    return status == HL_ERR_FULL && !filter->removable ? add_fingerprints(filter, other, true)
                                                       : status;
}

static int copies(const cuckoo_filter *filter, place at)
{
    int count = 0;
    for (unsigned i = 0; i < SLOTS; i++)
        count += (fingerprint_in(filter, at.first * SLOTS + i) == at.fingerprint) +
                 (fingerprint_in(filter, at.second * SLOTS + i) == at.fingerprint);
    return count;
}

/* A common key has a copy on each side, so the smaller number of copies has one for it. */
void hl_cuckoo_filter_intersect(void *state, const void *other_state)
{
    cuckoo_filter *filter = state;
    const cuckoo_filter *other = other_state;
    filter->shares_copies |= other->shares_copies;
    for (uint64_t slot = 0; slot < filter->buckets * SLOTS; slot++) {
        uint64_t fingerprint = fingerprint_in(filter, slot), bucket = slot / SLOTS;
        place at = {bucket, other_bucket(filter, bucket, fingerprint), fingerprint};
        if (fingerprint && copies(filter, at) > copies(other, at)) {
            toggle(filter, slot, fingerprint);
            filter->count--;
        }
    }
}
