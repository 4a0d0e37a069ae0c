#include "harness/measure/counting/false_positives.h"

#include <stdlib.h>

#include "base/parameters.h"
#include "harness/system/memory.h"
#include "harness/theory/filters.h"

#define DEFAULT_RATE 0.01
#define MOST_BITS 0x1p48
/* A hash's floor is worth a word once it adds this share to the rate. */
#define FLOOR_THAT_MATTERS 0.01
enum {
    DEFAULT_KEYS = 10000,
    DEFAULT_BITS_PER_KEY = 10,
    /* By default a trial expects this many false positives, within these numbers of queries. */
    WANTED_EVENTS = 100,
    LEAST_QUERIES = 2000,
    MOST_QUERIES = 100000
};

/* The size comes from one of slots, bits-per-key and fpr; the first two together give n. */
static bool choose_size(const cell *work, trial_plan *plan, hl_error *error)
{
    double n = (double)cell_count(work, "n"), bits = (double)cell_count(work, "slots");
    double per_key = cell_real(work, "bits-per-key");
    double rate = cell_has(work, "fpr") ? cell_real(work, "fpr") : DEFAULT_RATE;
    if (rate <= 0 || rate >= 1)
        return fail(error, "fpr must lie between 0 and 1, not %g", rate);
    if (cell_has(work, "bits-per-key") && per_key <= 0)
        return fail(error, "bits-per-key must be above 0");
    if (cell_has(work, "fpr") && (bits > 0 || per_key > 0))
        return fail(error, "fpr and %s both set the filter's size: give one of them",
                    bits > 0 ? "slots" : "bits-per-key");
    if (n > 0 && bits > 0 && per_key > 0 && fabs(bits - n * per_key) >= 1)
        return fail(error, "%.0f bits for n = %.0f is %g bits a key, not %g: give two of the three",
                    bits, n, bits / n, per_key);
    if (n == 0 && bits > 0 && per_key > 0)
        n = fmax(round(bits / per_key), 1);
    else if (n == 0)
        n = (double)trials_default_keys(work, bits > 0 ? (uint64_t)ceil(bits / DEFAULT_BITS_PER_KEY)
                                                       : DEFAULT_KEYS);
    if (bits == 0 && per_key > 0)
        bits = fmax(round(n * per_key), 1);
    if (bits > MOST_BITS || n > MOST_BITS)
        return fail(error, "a filter of %.3g %s is too large: the limit is 2^48", fmax(bits, n),
                    bits > n ? "bits" : "keys");
    plan->present = (uint64_t)n;
    plan->options = (hl_options){.key_type = key_source_type(cell_keys(work)),
                                 .capacity = plan->present,
                                 .slots = (uint64_t)bits,
                                 .fpr = bits > 0 ? 0 : rate};
    return contestant_check(&plan->who, plan->options, error) &&
           key_source_check(cell_keys(work), plan->present, 0, error) &&
           memory_check(bits / 8, "the filter", error);
}

static bool choose_k(const cell *work, filter_plan *plan, hl_error *error)
{
    contestant *who = &plan->trials.who;
    if (!cell_has(work, "k"))
        return true;
    if (hl_parameter_given(spec_parameters(who->structure), "k"))
        return fail(error, "k is given twice: as an option and in '%s'", who->structure);
    plan->structure = xformat("%s:k=%.0f", who->structure, (double)cell_count(work, "k"));
    who->structure = plan->structure;
    return catalog_structure(who->structure, error) != NULL;
}

static uint64_t choose_queries(const cell *work, prediction rate)
{
    double wanted = rate.kind == THEORY_NONE ? MOST_QUERIES : WANTED_EVENTS / rate.value;
    return cell_queries_or(work, (uint64_t)fmin(fmax(wanted, LEAST_QUERIES), MOST_QUERIES));
}

bool filter_plan_make(const cell *work, contestant who, filter_plan *plan, hl_error *error)
{
    *plan = (filter_plan){.trials.who = who, .label = who.structure, .reference_name = "classic"};
    trial_plan *trials = &plan->trials;
    hl_dict *dict;
    if (!choose_k(work, plan, error) || !choose_size(work, trials, error) ||
        !trials_prototype(work, trials, &dict, error))
        return false;
    plan->m = dict_stats(dict).slots;
    plan->k = (uint64_t)fmax(dict_detail(dict, "k"), 0);
    plan->best_k = cell_has(work, "k") ? theory_best_k(trials->who.type, dict, trials->present) : 0;
    plan->rate = theory_fpr(trials->who.type, dict, trials->present);
    plan->positions = theory_positions(trials->who.type, dict);
    plan->saturated = theory_saturated(trials->who.type, dict, trials->present);
    plan->reference = theory_fpr_classic(trials->who.type, dict, trials->present);
    plan->floor = dict_detail(dict, "floor");
    plan->has_two_value_floor = dict_detail(dict, "two_value_floor") > plan->floor / 2;
    plan->pattern_floor = theory_fpr_floor(dict, trials->present);
    hl_dict_destroy(dict);
    trials->absent = choose_queries(work, plan->rate);
    trials->expected_probes =
        (2 * (double)trials->present + (double)trials->absent) * (double)hl_max(plan->k, 8);
    return key_source_check(cell_keys(work), trials->present, trials->absent, error);
}

double filter_plan_seconds(const cell *work, const filter_plan *plan)
{
    return (double)cell_count(work, "trials") * plan->trials.expected_probes * 6e-9;
}

typedef struct mistakes {
    samples false_positives, saturated;
    uint64_t false_negatives;
    uint64_t bits; /* of a filled filter, since a static one has no size before */
} mistakes;

static size_t count_found(const hl_dict *dict, hl_keys keys)
{
    hl_tally tally = {0};
    hl_dict_find_many(dict, keys, NULL, NULL, &tally);
    return tally.hits;
}

static bool measure(void *context, const hl_dict *dict, const key_sample *keys,
                    const work_budget *budget)
{
    (void)budget;
    mistakes *made = context;
    made->false_negatives += keys->present.count - count_found(dict, keys->present);
    samples_add(&made->false_positives, (double)count_found(dict, keys->absent));
    double stuck = dict_detail(dict, "stuck_counters");
    if (!isnan(stuck))
        samples_add(&made->saturated, stuck);
    made->bits = dict_stats(dict).slots;
    return true;
}

/* Returns the measured rate. */
static double report_rate(row rate, const filter_plan *plan, const trial_outcome *outcome,
                          const mistakes *made, row_list *results)
{
    rate.metric = "fpr";
    rate.measured =
        estimate_rate(&made->false_positives, (double)plan->trials.absent, outcome->overlap);
    rate.theory = plan->rate;
    rate.reference = plan->reference;
    rate.reference_name = isnan(rate.reference) ? NULL : plan->reference_name;
    char floor_note[200];
    if (plan->floor > FLOOR_THAT_MATTERS * plan->rate.value) {
        if (plan->has_two_value_floor)
            snprintf(floor_note, sizeof floor_note,
                     "the theory is for independent positions; taking them from two numbers adds "
                     "up to about %.1g to the rate",
                     plan->floor);
        else
            snprintf(floor_note, sizeof floor_note,
                     "%.60s is too narrow: its collisions put a floor of %.2g under the rate",
                     rate.hash, plan->floor);
        notice("%s", floor_note);
        rate.note = trials_can_be_tested(outcome) ? floor_note : outcome->note;
    }
    results_add(results, &rate);
    return rate.measured.value;
}

static void report(const cell *work, const filter_plan *plan, const trial_outcome *outcome,
                   const mistakes *made, row_list *results)
{
    row base = cell_row(work);
    base.structure = plan->label;
    base.hash = plan->trials.who.hash;
    base.n = plan->trials.present;
    base.m = outcome->finished ? made->bits : plan->m;
    base.k = plan->k;
    base.parameter = "bits_per_key";
    base.x = (double)base.m / (double)base.n;
    base.status = outcome->status;
    base.note = outcome->note;
    char asked[40];
    if (cell_has(work, "fpr")) {
        snprintf(asked, sizeof asked, "fpr=%g", cell_real(work, "fpr"));
        base.variant = asked;
    }
    double rate = report_rate(base, plan, outcome, made, results);
    if (outcome->finished == 0)
        return;
    base.status = ROW_WHOLE;
    base.note = NULL;

    results_add_metric(results, base, "false_negatives",
                       trials_exact((double)made->false_negatives, outcome->finished),
                       (prediction){THEORY_EXACT, 0});

    if (plan->saturated.kind != THEORY_NONE)
        results_add_metric(
            results, base, "saturated_counters",
            estimate_rate(&made->saturated, (double)plan->positions, outcome->overlap),
            plan->saturated);

    row size = base;
    size.metric = "bits_per_key";
    size.measured = trials_exact(base.x, outcome->finished);
    size.reference = log2(1 / rate);
    size.reference_name = isfinite(size.reference) ? "least possible" : NULL;
    results_add(results, &size);

    /* Of a sweep over k, only the cell at the optimum marks it. */
    if (plan->best_k == 0 || plan->best_k != plan->k)
        return;
    base.variant = "best k";
    results_add_metric(results, base, "best_k", estimate_observed(plan->best_k, 0), NO_THEORY);
}

bool filter_plan_measure(const cell *work, const filter_plan *plan, row_list *results,
                         hl_error *error)
{
    if (plan->trials.options.slots && !contestant_can(&plan->trials.who, HL_CAN_FIX_SIZE))
        notice("%s chooses its own size, which its rows give", plan->label);
    mistakes made = {0};
    trial_outcome outcome;
    bool done = trials_run(work, &plan->trials, measure, &made, &outcome, error);
    if (done)
        report(work, plan, &outcome, &made, results);
    samples_free(&made.false_positives);
    samples_free(&made.saturated);
    return done;
}

void filter_plan_free(filter_plan *plan)
{
    free(plan->structure);
}
