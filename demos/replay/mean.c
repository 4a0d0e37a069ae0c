/* The line `mean`. Misses are tried in each home, and the homes then count equally. That is exact
 * wherever a path depends on the home alone, or on a key's remainders by small numbers.
 * Python's and Java's tables use all the bits of a key, so they get a sample of random ones. */
#include <stdlib.h>

#include "base/random.h"
#include "demos/replay/player.h"
#include "harness/theory/formula.h"
#include "structs/structure.h"

enum {
    MOST_SLOTS = 1 << 20,
    MOST_MISSES = 1 << 22,
    SAMPLED_MISSES = 1 << 20,
    SMALL_FACTORS = 5040 /* a multiple of 1 to 10 */
};

static bool look_up(void *dict, hl_key key, uint64_t value, uint64_t slot)
{
    (void)value, (void)slot;
    hl_dict_find(dict, key, NULL);
    return true;
}

/* So many consecutive integers hold each path equally often, if any number does. */
static uint64_t misses_to_try(const player *state, uint64_t homes)
{
    uint64_t given = (uint64_t)(spec_number(state->who.structure, "step-mod") +
                                spec_number(state->who.structure, "step-from"));
    uint64_t period =
        given ? homes * given : homes * homes * (state->who.probe ? SMALL_FACTORS : 1);
    uint64_t enough = 64 * homes + 10000;
    return period > MOST_MISSES ? homes * hl_max(MOST_MISSES / 4 / homes, 16)
                                : (enough / period + 1) * period;
}

static double mean_miss(player *state, const hl_range *range)
{
    bool is_sampled = hl_structure_of(state->who.type)->families & HL_FAMILY_RUNTIME;
    uint64_t homes = hl_max(range->slots, 1), reached = 0;
    uint64_t tries = hl_max(misses_to_try(state, homes), is_sampled ? SAMPLED_MISSES : 0);
    bool has_homes = !state->who.probe || formula_uses(state->who.probe, 'h');
    struct {
        double probes, keys;
    } *at = xcalloc(homes, sizeof *at);
    for (uint64_t i = 0; i < tries; i++) {
        hl_key key;
        uint64_t number = i;
        do {
            number += tries;
            state->observer.probes = 0;
            key = state->key_type == HL_KEYS_INTEGER
                      ? hl_key_integer(is_sampled ? hl_mix64(number) : number)
                      : hl_key_bytes(&number, sizeof number);
        } while (hl_dict_find(state->dict, key, NULL) == HL_OK);
        uint64_t home = has_homes ? hl_inspect_key(state->dict, key).home : 0;
        at[home].probes += (double)state->observer.probes;
        reached += at[home].keys++ == 0;
    }
    double mean = 0;
    for (uint64_t home = 0; home < homes; home++)
        mean += at[home].keys > 0 ? at[home].probes / at[home].keys / (double)reached : 0;
    free(at);
    return mean;
}

bool player_mean_probes(player *state, double *hit, double *miss, hl_error *error)
{
    hl_layout layout = hl_inspect_layout(state->dict);
    if (layout.kind == HL_LAYOUT_NONE || layout.kind == HL_LAYOUT_CELLS)
        return fail(error, "mean is for the built-in tables and fks, and not for %s",
                    state->who.type->name);
    if (layout.slots > MOST_SLOTS)
        return fail(error, "mean takes at most 2^20 slots; for more, use 'hashlab measure probes'");
    hl_observer listener = state->observer;
    state->observer = (hl_observer){0};
    hl_dict_each(state->dict, look_up, state->dict);
    *hit = (double)state->observer.probes / (double)hl_max(dict_stats(state->dict).count, 1);
    *miss = mean_miss(state, &layout.range);
    state->observer = listener;
    return true;
}
