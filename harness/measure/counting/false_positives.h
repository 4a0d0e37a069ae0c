/* A filter's false positives, counted over independent trials and held against theory. */
#ifndef HARNESS_MEASURE_COUNTING_FALSE_POSITIVES_H
#define HARNESS_MEASURE_COUNTING_FALSE_POSITIVES_H

#include "harness/measure/counting/trials.h"

typedef struct filter_plan {
    trial_plan trials;
    const char *label; /* the structure as typed */
    char *structure;   /* with the option "k" among its parameters */
    uint64_t m, k, positions;
    prediction rate, saturated;
    double
        pattern_floor; /* the chance that an absent key has the very positions of a present one */
    /* A caller may change these before measuring. */
    unsigned best_k; /* gets a row where it equals k */
    double floor;    /* of a narrow hash or double hashing; gets a notice where it matters */
    bool has_two_value_floor;
    const char *reference_name;
    double reference; /* drawn beside the rate; NAN for none */
} filter_plan;

/* From those of the options n, slots, bits-per-key, fpr, k and queries that the cell has. Free the
 * plan even on failure. */
bool filter_plan_make(const cell *work, contestant who, filter_plan *plan, hl_error *error);
void filter_plan_free(filter_plan *plan);

/* A guess, for an experiment's `check`. */
double filter_plan_seconds(const cell *work, const filter_plan *plan);

#define RATE_METRIC(unit) SHARE_METRIC("fpr", "false-positive rate", unit, LOWER)
#define FILTER_METRICS                                                                        \
    RATE_METRIC(NULL), COUNT_METRIC("false_negatives", "false negatives", "keys", LOWER),     \
        SHARE_METRIC("saturated_counters", "saturated counters", "share of counters", LOWER), \
        BITS_METRIC("bits_per_key", "bits per key"),                                          \
        COUNT_METRIC("best_k", "best k", NULL, NEITHER)

/* Adds rows of those metrics. The reference of bits_per_key is log2(1 / measured rate). */
bool filter_plan_measure(const cell *work, const filter_plan *plan, row_list *results,
                         hl_error *error);

#endif
