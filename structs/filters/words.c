#include "structs/filters/words.h"

#include "base/counting_sort.h"

enum {
    KEYS_PER_RUN_BITS = 11,
    MAX_RUN_BITS = 12
};

HL_INLINE void hash_keys(hl_core core, hl_word_maker maker, hl_keys keys, uint64_t *words,
                         hl_mode mode)
{
    for (size_t i = 0; i < keys.count; i++)
        words[i] = hl_word_of(maker, hl_hash_key(&core, hl_key_in(keys, i, mode), mode), mode);
}

/* A counting sort into runs that share their top bits. Returns the length of the longest. */
static uint64_t sort_into_runs(const uint64_t *words, uint64_t count, unsigned bits,
                               uint64_t *sorted)
{
    uint32_t next[1 << MAX_RUN_BITS];
    memset(next, 0, sizeof *next << bits);
    for (uint64_t i = 0; i < count; i++)
        next[words[i] >> (64 - bits)]++;
    uint64_t longest = hl_lengths_to_starts(next, (size_t)1 << bits, 0);
    for (uint64_t i = 0; i < count; i++)
        sorted[next[words[i] >> (64 - bits)]++] = words[i];
    return longest;
}

/* Equal words share a run, so a table for one run finds them, and stays in the cache. It holds
 * positions plus one, and those from before the run count as empty. */
static uint64_t drop_repeats(uint64_t *words, uint64_t count, unsigned bits, uint32_t *seen,
                             uint64_t slots)
{
    uint32_t kept = 0, run_start = 0;
    uint64_t run = 0;
    for (uint64_t i = 0; i < count; i++) {
        uint64_t word = words[i], slot = word & (slots - 1);
        if (word >> (64 - bits) != run) {
            run = word >> (64 - bits);
            run_start = kept;
        }
        while (seen[slot] > run_start && words[seen[slot] - 1] != word)
            slot = (slot + 1) & (slots - 1);
        if (seen[slot] <= run_start) {
            words[kept++] = word;
            seen[slot] = kept;
        }
    }
    return kept;
}

uint64_t *hl_distinct_words(const hl_core *core, hl_word_maker maker, hl_keys keys, uint64_t *count)
{
    uint64_t *unsorted = hl_allocate(core->allocator, keys.count, sizeof *unsorted);
    uint64_t *words = hl_allocate(core->allocator, keys.count, sizeof *words);
    unsigned bits = hl_ceil_log2(keys.count >> KEYS_PER_RUN_BITS);
    bits = (unsigned)hl_max(1, hl_min(bits, MAX_RUN_BITS));
    uint64_t longest = 0;
    if (unsorted && words) {
        HL_SPECIALISED(core->mode, hash_keys, *core, maker, keys, unsorted);
        longest = sort_into_runs(unsorted, keys.count, bits, words);
    }
    hl_release(core->allocator, unsorted, keys.count, sizeof *unsorted);
    uint64_t slots = UINT64_C(4) << hl_ceil_log2(longest);
    uint32_t *seen = longest ? hl_allocate_zeroed(core->allocator, slots, sizeof *seen) : NULL;
    if (!seen) {
        hl_release(core->allocator, words, keys.count, sizeof *words);
        return NULL;
    }
    *count = drop_repeats(words, keys.count, bits, seen, slots);
    hl_release(core->allocator, seen, slots, sizeof *seen);
    return words;
}
