#include <stdlib.h>

#include "demos/homework/homework.h"
#include "demos/replay/working.h"
#include "harness/theory/formula.h"
#include "structs/structure.h"

/* Frees `sentences`, which may be NULL. */
static void add(char **text, char *sentences)
{
    if (sentences)
        xappend(text, " %s", sentences);
    free(sentences);
}

static char *growth_rule(const assignment *asked)
{
    hl_rule rule = rule_of(&asked->who);
    if (rule == HL_RULE_PERTURBATION)
        return xformat("The table takes %" PRIu64
                       " keys. Before another goes in, it is rebuilt with %" PRIu64
                       " slots, and the old keys go back in the order of their insertion.",
                       2 * asked->slots / 3, 2 * asked->slots);
    if (rule == HL_RULE_TREE_BINS)
        return xstrdup("Once there are more than 0.75 keys a bin, the bins double. Each splits in "
                       "two, and keeps its order.");
    uint64_t grown = 2 * asked->slots;
    if (strstr(asked->who.structure, "steps=squares"))
        grown = hl_reduction_round(HL_REDUCE_PRIME, grown);
    return xformat("A key that would take the load past %g is searched for, and then the table "
                   "grows to %" PRIu64 " slots. Use that number in the formulas from then on. Put "
                   "the old keys back %s, and then the new one.",
                   spec_number(asked->who.structure, "max-load"), grown,
                   rule == HL_RULE_CHAIN ? "from the newest to the oldest"
                                         : "in the order of their old slots");
}

static char *questions(const assignment *asked)
{
    hl_rule rule = rule_of(&asked->who);
    if (rule == HL_RULE_TWO_LEVEL)
        return xstrdup("Write out the slots of all the buckets, in order, from bucket 0.");
    if (rule == HL_RULE_BLOOM)
        return xstrdup("Show the bits at the end. For each lookup, say whether the filter answers "
                       "maybe or absent, and whether it is right.");
    return xformat("Show the table at the end, and count the probes of all the operations. A probe "
                   "is one %s.%s",
                   has_open_slots(rule)
                       ? "slot examined"
                       : "key compared, and an insert first compares its key with its whole chain",
                   asked->features & FEATURE_GROWTH
                       ? " Count none for putting keys into the grown table."
                       : "");
}

char *exercise_task(const homework *set, const exercise *one)
{
    const assignment *asked = &set->asked;
    contestant who;
    contestant_choose(set->structure, *one->hash ? one->hash : NULL, &who, NULL);
    who.probe = asked->who.probe;
    hl_rule rule = rule_of(&who);
    char *text = xformat(rule == HL_RULE_BLOOM       ? "A Bloom filter has %" PRIu64 " bits, all 0."
                         : rule == HL_RULE_TWO_LEVEL ? "A two-level perfect hash table has %" PRIu64
                                                       " buckets."
                         : has_open_slots(rule) ? "A hash table has %" PRIu64 " empty slots."
                                                : "A hash table has %" PRIu64 " empty chains.",
                         asked->slots);
    add(&text, working_hash_rule(&who, asked->slots));
    add(&text, working_probe_rule(&who, asked->slots));
    if (who.probe && formula_uses(who.probe, 'h'))
        xappend(&text, " There, `h` is the home.");
    if (who.probe && formula_uses(who.probe, 'k'))
        xappend(&text, " There, `k` is the key.");
    if (who.probe && formula_uses(who.probe, 'm'))
        xappend(&text, " There, `m` is the number of slots.");
    if (one->functions)
        xappend(&text,
                " A bucket of $b$ keys gets $b^2$ slots of its own, and a function that chooses "
                "among them. %s",
                one->functions);
    if (asked->features & FEATURE_TOMBSTONE)
        xappend(&text, " A delete leaves a tombstone, which a search passes. An insert searches as "
                       "far as an empty slot, "
                       "and then takes the first tombstone that it passed, if any.");
    if (rule == HL_RULE_ROBIN_HOOD)
        xappend(&text, " An insert examines every slot up to the empty one that ends the run.");
    if (asked->features & FEATURE_GROWTH)
        add(&text, growth_rule(asked));
    add(&text, questions(asked));
    return text;
}

char *exercise_script(const exercise *one, bool only_inserted)
{
    char *text = NULL;
    for (const operation *step = one->steps; step < one->steps + one->step_count; step++) {
        if (!only_inserted)
            xappend(&text, "%s%s %" PRIu64, text ? "; " : "", operation_name(step->kind),
                    step->key.number);
        else if (step->kind == OPERATION_PUT)
            xappend(&text, "%s%" PRIu64, text ? " " : "", step->key.number);
    }
    return text;
}

char *exercise_link(const homework *set, const exercise *one)
{
    const assignment *asked = &set->asked;
    if (same_text(asked->page, "none") || asked->who.probe ||
        !(hl_structure_of(asked->who.type)->families & HL_FAMILY_TABLE))
        return NULL;
    char *link = xformat(
        "%s#view=tables&struct=%s&hash=%s&slots=%" PRIu64 "&integers=1&guess=1&keys=", asked->page,
        set->structure, *one->hash ? one->hash : "identity", asked->slots);
    for (size_t i = 0; i < one->step_count; i++) {
        const operation *step = &one->steps[i];
        if (i < asked->keys)
            xappend(&link, "%s%" PRIu64, i ? "," : "", step->key.number);
        else
            xappend(&link, "%s%s:%" PRIu64, i == asked->keys ? "&ops=" : ",",
                    operation_name(step->kind), step->key.number);
    }
    return link;
}

/* Frees `text`. */
static void set_text(table *rows, size_t at, const char *column, char *text)
{
    table_set(rows, at, column, text);
    free(text);
}

table homework_rows(const homework *set)
{
    table rows = table_create(
        "exercise,keys,answer,probes,lookups,operations,structure,hash,slots,task,link");
    rows.unguarded = "answer"; /* a marking script compares it with `dump` */
    for (const exercise *one = set->exercises; one < set->exercises + set->count; one++) {
        size_t at = table_add_row(&rows);
        table_set_count(&rows, at, "exercise", at + 1);
        set_text(&rows, at, "keys", exercise_script(one, true));
        table_set(&rows, at, "answer", one->answer);
        table_set_count(&rows, at, "probes", one->probes);
        table_set(&rows, at, "lookups", one->replies);
        set_text(&rows, at, "operations", exercise_script(one, false));
        table_set(&rows, at, "structure", set->structure);
        table_set(&rows, at, "hash", one->hash);
        table_set_count(&rows, at, "slots", set->asked.slots);
        char *task = exercise_task(set, one);
        set_text(&rows, at, "task", without_math_marks(task));
        set_text(&rows, at, "link", exercise_link(set, one));
    }
    return rows;
}
