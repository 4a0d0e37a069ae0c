#ifndef BASE_COUNTING_SORT_H
#define BASE_COUNTING_SORT_H

#include "base/bits.h"

/* The middle step of a counting sort: turns the length of each run into the place where it starts,
 * with the first at `start`. Returns the length of the longest. */
static inline uint32_t hl_lengths_to_starts(uint32_t *runs, size_t count, uint32_t start)
{
    uint32_t longest = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t length = runs[i];
        runs[i] = start;
        start += length;
        longest = length > longest ? length : longest;
    }
    return longest;
}

#endif
