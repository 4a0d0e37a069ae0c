/* Finding the pilots of one level, in one sweep along its buckets.
 *
 * Slots behind the sweep can no longer be filled, so a bucket takes the pilot that puts its keys
 * lowest. Small buckets fit almost anywhere, so they wait, and fill the gaps that large ones left.
 *
 * A turn moves a key on by a 64th of its slice: its `stride`. So the bitmap of taken slots is kept
 * transposed, with a word for each 64 slots that lie a stride apart. The slots that a key reaches
 * in one layout are then two part-words, and rotating them gives a bit for each turn. */
#include "base/counting_sort.h"
#include "structs/perfect/mphf.h"

enum {
    PART_BUCKETS = 8192, /* are sorted at a time, within the L2 cache */
    SPARE_BUCKETS = 32,  /* so that a level of a few keys hardly ever bumps one */
    SIZES = 9,           /* buckets this large, and larger, wait for none */
    LARGEST_BUCKET = 24, /* a larger one comes of a weak hash, and would never fit */
    ROUNDS_AHEAD = 16    /* more than any bucket waits */
};

/* More effort finds lower slots, and so can afford larger buckets. */
static const struct {
    unsigned keys_in_100_buckets;
    unsigned leaders; /* how many of a bucket's keys are each tried at their lowest slot */
} efforts[MPHF_MOST_EFFORT + 1] = {[1] = {400, 1}, [2] = {425, 2}, [3] = {455, LARGEST_BUCKET}};

/* By its size, how many buckets go by before one is placed, for each slot of the stride. These were
 * tuned on random keys. */
static const uint8_t waits[SIZES + 1] = {0, 15, 9, 6, 4, 3, 2, 1, 1, 0};

typedef struct search {
    mphf_level level;
    unsigned stride_bits, leaders;
    uint8_t *pilots;
    uint64_t *taken;
    uint64_t *sorted; /* the words, by bucket */
    uint32_t *starts; /* of each bucket in `sorted`, and the end of the last */
    uint64_t bumped;
    uint16_t costs[2 * MPHF_TURNS]; /* of a key that lies so many strides up, twice round */
} search;

/* ---- One bucket ---- */

/* The bitmap, as the keys of one slice see it. */
typedef struct window {
    uint64_t *words; /* a stride of these, and a stride more for the bits that `own` lacks */
    uint64_t own;
    unsigned first; /* the bit of the slice's lowest slots */
    unsigned stride_bits;
} window;

HL_INLINE window window_at(const search *work, uint64_t start)
{
    uint64_t strides = start >> work->stride_bits;
    return (window){work->taken + (strides / 64 << work->stride_bits), ~UINT64_C(0) << strides % 64,
                    strides % 64, work->stride_bits};
}

HL_INLINE uint64_t rotate_right(uint64_t word, unsigned by)
{
    return word >> by % 64 | word << -by % 64;
}

HL_INLINE unsigned strides_up(uint32_t angle)
{
    return angle >> 26;
}

HL_INLINE uint64_t *word_at(window slice, uint32_t angle)
{
    return slice.words + ((angle & ((1 << 26) - 1)) >> (26 - slice.stride_bits));
}

/* Bit t says whether the key's slot is taken after t turns. */
HL_INLINE uint64_t taken_by_turn(window slice, uint32_t angle)
{
    const uint64_t *word = word_at(slice, angle);
    uint64_t ring = (word[0] & slice.own) | (word[(size_t)1 << slice.stride_bits] & ~slice.own);
    return rotate_right(ring, slice.first + strides_up(angle));
}

/* Returns whether the slot is now taken. */
HL_INLINE bool flip(window slice, uint32_t angle)
{
    unsigned bit = slice.first + strides_up(angle);
    uint64_t *word = word_at(slice, angle) + (bit / 64 << slice.stride_bits);
    *word ^= UINT64_C(1) << bit % 64;
    return *word >> bit % 64 & 1;
}

/* Takes the slots, which are free, unless two of the words want the same one. */
HL_INLINE bool claim(window slice, const uint64_t *words, size_t count, uint32_t pilot)
{
    bool apart = true;
#pragma GCC unroll 8
    for (size_t i = 0; i < count; i++)
        apart &= flip(slice, mphf_angle((uint32_t)words[i], pilot));
    for (size_t i = 0; HL_UNLIKELY(!apart) && i < count; i++)
        flip(slice, mphf_angle((uint32_t)words[i], pilot));
    return apart;
}

/* The layout's best offer: a cost, with the pilot as its last byte. All ones if it has none. A turn
 * raises every key but those that wrap round, so the best turn puts some key as low as it can. */
HL_INLINE uint32_t best_offer(const search *work, window slice, const uint64_t *words, size_t count,
                              uint32_t layout)
{
    unsigned heights[LARGEST_BUCKET];
    uint64_t blocked = layout == MPHF_BUMPED % MPHF_LAYOUTS ? UINT64_C(1) << 63 : 0;
#pragma GCC unroll 8
    for (size_t i = 0; i < count; i++) {
        uint32_t angle = mphf_angle((uint32_t)words[i], layout);
        heights[i] = strides_up(angle);
        blocked |= taken_by_turn(slice, angle);
    }
    uint32_t best = UINT32_MAX;
    for (size_t leader = 0; leader < count && leader < work->leaders; leader++) {
        uint64_t by_height = rotate_right(~blocked, -heights[leader]) | UINT64_C(1) << 63;
        unsigned turn = ((unsigned)__builtin_ctzll(by_height) - heights[leader]) % MPHF_TURNS;
        uint32_t cost = 0;
#pragma GCC unroll 8
        for (size_t i = 0; i < count; i++)
            cost += work->costs[heights[i] + turn];
        best = (uint32_t)hl_min(best, cost << 8 | (turn * MPHF_LAYOUTS + layout));
    }
    return best | -(uint32_t)(blocked == UINT64_MAX);
}

HL_INLINE void place(search *work, uint64_t bucket, size_t count)
{
    const uint64_t *words = work->sorted + work->starts[bucket];
    window slice = window_at(work, mphf_slice_start(&work->level, bucket));
    uint32_t offers[MPHF_LAYOUTS], best;
#pragma GCC unroll 4
    for (uint32_t layout = 0; layout < MPHF_LAYOUTS; layout++)
        offers[layout] = best_offer(work, slice, words, count, layout);
    for (;;) {
        best = (uint32_t)hl_min(hl_min(offers[0], offers[1]), hl_min(offers[2], offers[3]));
        if (HL_UNLIKELY(best == UINT32_MAX)) {
            work->bumped += count;
            break;
        }
        if (HL_LIKELY(claim(slice, words, count, (uint8_t)best)))
            break;
        offers[best % MPHF_LAYOUTS] = UINT32_MAX;
    }
    work->pilots[bucket] = (uint8_t)best;
}

/* ---- The sweep ---- */

HL_INLINE size_t size_of(const search *work, uint64_t bucket)
{
    return work->starts[bucket + 1] - work->starts[bucket];
}

/* Places the buckets whose bits are set, counting from `first`. With a constant `size`, the loops
 * over the keys unroll, and have no branch to guess wrong. */
HL_INLINE void place_each(search *work, uint64_t first, uint64_t buckets, size_t size)
{
    for (; buckets; buckets &= buckets - 1) {
        uint64_t bucket = first + (uint64_t)__builtin_ctzll(buckets);
        size_t count = size < SIZES ? size : size_of(work, bucket);
        if (count <= LARGEST_BUCKET) {
            place(work, bucket, count);
        } else {
            work->pilots[bucket] = MPHF_BUMPED;
            work->bumped += count;
        }
    }
}

/* A round admits two strides of buckets, and places those whose wait is over, the largest first. */
static void sweep(search *work)
{
    uint64_t due[ROUNDS_AHEAD][SIZES + 1] = {{0}}, buckets = work->level.buckets;
    /* Where all buckets share one slice, sizes alone should give the order. */
    unsigned pace = work->level.step ? work->stride_bits : hl_ceil_log2(MPHF_SLICE_ALIGNMENT);
    uint64_t width = UINT64_C(2) << pace;
    for (uint64_t now = 0; now < buckets + ((uint64_t)waits[1] << pace); now += width) {
        for (uint64_t bucket = now; bucket < hl_min(now + width, buckets); bucket++) {
            size_t size = (size_t)hl_min(size_of(work, bucket), SIZES);
            uint64_t time = bucket + ((uint64_t)waits[size] << pace);
            due[(time >> pace) / 2 % ROUNDS_AHEAD][size] |= UINT64_C(1) << (time & (width - 1));
        }
        uint64_t *ready = due[(now >> pace) / 2 % ROUNDS_AHEAD];
#pragma GCC unroll 9
        for (size_t size = SIZES; size > 0; size--) {
            place_each(work, now - ((uint64_t)waits[size] << pace), ready[size], size);
            ready[size] = 0;
        }
    }
}

/* ---- Sorting ---- */

/* Sorts the words of one part, which lie `room` places past where they belong. */
static void sort_part(const search *work, uint64_t part, uint32_t start, uint32_t end, size_t room)
{
    const mphf_level level = work->level;
    const uint64_t *words = work->sorted + room;
    uint32_t *cursors = work->starts + 1;
    for (size_t i = start; i < end; i++)
        cursors[mphf_bucket_of(&level, words[i])]++;
    hl_lengths_to_starts(cursors + part * PART_BUCKETS,
                         (size_t)hl_min(PART_BUCKETS, level.buckets - part * PART_BUCKETS), start);
    for (size_t i = start; i < end; i++)
        work->sorted[cursors[mphf_bucket_of(&level, words[i])]++] = words[i];
}

static hl_status sort_and_sweep(search *work, const uint64_t *words, const hl_allocator *allocator)
{
    const mphf_level level = work->level;
    size_t parts = (level.buckets - 1) / PART_BUCKETS + 1;
    uint32_t *ends = hl_allocate_zeroed(allocator, parts, sizeof *ends);
    if (!ends)
        return HL_ERR_NO_MEMORY;
    for (size_t i = 0; i < level.count; i++)
        ends[mphf_bucket_of(&level, words[i]) / PART_BUCKETS]++;
    size_t room = hl_lengths_to_starts(ends, parts, 0);
    uint64_t *sorted = hl_allocate(allocator, (uint64_t)level.count + room, sizeof *sorted);
    if ((work->sorted = sorted)) {
        for (size_t i = 0; i < level.count; i++)
            sorted[room + ends[mphf_bucket_of(&level, words[i]) / PART_BUCKETS]++] = words[i];
        for (size_t part = 0; part < parts; part++)
            sort_part(work, part, part ? ends[part - 1] : 0, ends[part], room);
        sweep(work);
    }
    hl_release(allocator, sorted, (uint64_t)level.count + room, sizeof *sorted);
    hl_release(allocator, ends, parts, sizeof *ends);
    return sorted ? HL_OK : HL_ERR_NO_MEMORY;
}

/* ---- The level ---- */

/* A long slice evens out the luck of the buckets, but leaves more gaps at the level's end. */
static mphf_level plan_level(uint32_t count, unsigned effort)
{
    unsigned bits = hl_ceil_log2(count),
             slice_bits = (unsigned)hl_max(hl_min(bits, 8), bits / 2 + 2);
    uint64_t slice = hl_min(hl_max(UINT64_C(1) << slice_bits, MPHF_TURNS), MPHF_LONGEST_SLICE);
    uint64_t buckets = (uint64_t)count * 100 / efforts[effort].keys_in_100_buckets + SPARE_BUCKETS;
    /* The top of a slice is seldom used, so that of the last may lie past the end. */
    uint64_t last_start = count > slice ? count - slice * 5 / 8 : 0;
    return (mphf_level){count, (uint32_t)buckets,
                        (uint32_t)((last_start << MPHF_STEP_BITS) / buckets), (uint32_t)slice};
}

static void take_slots_past_the_end(const search *work)
{
    uint64_t count = work->level.count, stride = UINT64_C(1) << work->stride_bits;
    for (uint64_t slot = count; slot < count + work->level.slice; slot++) {
        window slice = window_at(work, slot);
        slice.words[slot & (stride - 1)] |= UINT64_C(1) << slice.first;
    }
}

/* Transposes the bitmap back, a slice's length at a time. */
static void list_vacant(const search *work, uint32_t *vacant)
{
    size_t stride = (size_t)1 << work->stride_bits;
    const uint64_t *taken = work->taken;
    for (uint64_t start = 0; start < work->level.count; start += work->level.slice) {
        uint64_t in_order[MPHF_SLICE_ALIGNMENT] = {0};
        for (size_t i = 0; i < stride; i++) {
            for (uint64_t open = ~*taken++; open; open &= open - 1) {
                size_t slot = (size_t)__builtin_ctzll(open) * stride + i;
                in_order[slot / 64] |= UINT64_C(1) << slot % 64;
            }
        }
        for (size_t i = 0; i < stride; i++)
            for (uint64_t open = in_order[i]; open; open &= open - 1)
                *vacant++ = (uint32_t)(start + 64 * i + (uint64_t)__builtin_ctzll(open));
    }
}

hl_status hl_mphf_search(mphf_draft *draft, const uint64_t *words, uint32_t count, unsigned effort,
                         const hl_allocator *allocator)
{
    mphf_level level = plan_level(count, effort);
    *draft = (mphf_draft){level, .pilots = hl_allocate_zeroed(allocator, level.buckets, 1)};
    search work = {.level = level,
                   .stride_bits = hl_ceil_log2(level.slice / MPHF_TURNS),
                   .leaders = efforts[effort].leaders,
                   .pilots = draft->pilots};
    /* The cost is concave, since one key that is very low fills a gap about to be lost. */
    for (unsigned i = 0; i < HL_COUNT(work.costs); i++)
        work.costs[i] = (uint16_t)(4096 * (i % MPHF_TURNS) / (i % MPHF_TURNS + 40));
    uint64_t taken_words = ((uint64_t)count + 2 * level.slice) / 64;
    work.taken = hl_allocate_zeroed(allocator, taken_words, sizeof *work.taken);
    work.starts = hl_allocate_zeroed(allocator, level.buckets + 1, sizeof *work.starts);
    if (work.pilots && work.taken && work.starts) {
        take_slots_past_the_end(&work);
        if (sort_and_sweep(&work, words, allocator) == HL_OK) {
            draft->bumped = (uint32_t)work.bumped;
            draft->vacant = hl_allocate(allocator, draft->bumped, sizeof *draft->vacant);
        }
    }
    if (draft->vacant)
        list_vacant(&work, draft->vacant);
    hl_release(allocator, work.starts, level.buckets + 1, sizeof *work.starts);
    hl_release(allocator, work.taken, taken_words, sizeof *work.taken);
    return draft->vacant ? HL_OK : HL_ERR_NO_MEMORY;
}
