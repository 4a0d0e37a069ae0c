/* Saving, loading and combining the built-in filters. The bare function of a perfect hash, which is
 * `mphf` with the parameter keys=none, is saved and loaded by the same calls. docs/filter-files.md
 * gives the format, which is the same on every platform, and which every later release will read.
 */
#ifndef HASHLAB_SAVE_H
#define HASHLAB_SAVE_H

#include "dict.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Each moves exactly `length` bytes (never 0), or returns false. */
typedef bool (*hl_write_function)(void *context, const void *bytes, size_t length);
typedef bool (*hl_read_function)(void *context, void *bytes, size_t length);

/* Allocates nothing. HL_ERR_UNSUPPORTED, before any write, for any other structure, or a hash that
 * is not built in; HL_ERR_IO if `write` fails. */
HL_API hl_status hl_dict_save(const hl_dict *filter, hl_write_function write, void *context,
                              hl_error *error);

/* Reads the bytes of one filter and no more, so it may be part of a larger file. The input need not
 * be trusted: give its size as `most_bytes`, and a filter that claims to be larger is refused
 * before anything is allocated. A NULL `allocator` is the C library's.
 *
 * HL_ERR_IO if the input ends early or `read` fails; HL_ERR_DAMAGED for bytes that are not a sound
 * filter; HL_ERR_NEWER for one that needs a later release. On failure `*filter` is NULL. */
HL_API hl_status hl_dict_load(hl_read_function read, void *context, uint64_t most_bytes,
                              const hl_allocator *allocator, hl_dict **filter, hl_error *error);

/* Adds the keys of `other` to `filter`. They must agree in structure, hash, seed, key type and
 * shape; otherwise it is HL_ERR_INVALID, and the message names what differs. Static filters cannot
 * be united. Counting filters add their counters. A cuckoo filter keeps every fingerprint of both,
 * so a key that was in both takes two erases. Without room for that it keeps one of each, and from
 * then on an erase, which could lose another key, is HL_ERR_UNSUPPORTED; with no room even for
 * that, or with the parameter removable=on, the union is HL_ERR_FULL. Quotient filters may differ
 * in shape, and the result has the shorter fingerprints. */
HL_API hl_status hl_dict_union(hl_dict *filter, const hl_dict *other, hl_error *error);

/* Leaves `filter` passing exactly the keys that both passed, so a key of only one of them stays as
 * often as the other has a false positive. Counting and cuckoo filters keep the smaller number of
 * copies. The two must agree as for hl_dict_union, and quotient filters in their fingerprints'
 * length too. Static filters are HL_ERR_UNSUPPORTED. */
HL_API hl_status hl_dict_intersect(hl_dict *filter, const hl_dict *other, hl_error *error);

#ifdef __cplusplus
}
#endif

#endif
