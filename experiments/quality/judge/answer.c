#include "experiments/quality/judge/answer.h"

#include <inttypes.h>

#include "demos/flood/collide.h"
#include "harness/catalog/plugins.h"
#include "harness/system/process.h"
#include "harness/text/pen.h"
#include "report/words.h"

enum {
    LONGEST_SHOWN = 400, /* of a command, on a screen */
    MARGIN = 2
};

static const char *const harm_words[] = {"", "statistical only", "slows tables on such keys",
                                         "floods any table"};

static const char *rounded(double number)
{
    return rounded_in_words(number, NAN, NAN);
}

/* ---- One test ---- */

const char *flaw_verdict(const flaw *found)
{
    return is_flaw(found) ? "fail" : found->state == NOT_FOUND ? "pass" : "skipped";
}

static const char *harm_of(const flaw *found)
{
    static const char *const others[] = {
        [UNREPEATABLE] = "not repeatable", [CRASHED] = "crashes", [HUNG] = "does not return"};
    return found->state > FOUND    ? others[found->state]
           : found->state == FOUND ? harm_words[hl_max(found->cost.kind, HARM_NONE)]
                                   : "";
}

const char *flaw_in_brief(const flaw *found)
{
    return is_flaw(found)              ? harm_of(found)
           : found->state == NOT_FOUND ? say("would show %s", found->text)
                                       : found->text;
}

static const char *persistence_of(const flaw *found)
{
    static const char *const sentences[] = {
        [NO_SEED_TO_CHANGE] = "",
        [UNDER_THIS_SEED] = "Under another seed the flaw did not show.",
        [UNDER_OTHER_SEEDS] = "The flaw survives a change of seed.",
        [SAME_KEYS_OFTEN] =
            "The flaw survives a change of seed: the same two keys collide under many.",
        [SAME_KEYS_ALWAYS] = ("The flaw survives a change of seed: the same two keys collide under "
                              "every one that was tried.")};
    return sentences[found->lasts];
}

static bool is_one_key(const witness *pair)
{
    return pair->lengths[0] == pair->lengths[1] &&
           memcmp(pair->keys[0], pair->keys[1], pair->lengths[0]) == 0;
}

const char *flaw_in_full(const flaw *found)
{
    const harm *cost = &found->cost;
    text_list sentences = {0};
    text_list_add(&sentences, found->text);
    text_list_add(&sentences, persistence_of(found));
    if (cost->kind != HARM_UNMEASURED)
        text_list_add(&sentences,
                      say("On %s such keys, a hit in linear probing takes %s probes, where theory "
                          "says %s. A Bloom filter errs on %s%% of them, where theory says %.2g%%.",
                          number_in_words((double)cost->keys), rounded(cost->probes),
                          rounded(cost->probes_theory), rounded(100 * cost->rate),
                          100 * cost->rate_theory));
    else if (found->state == FOUND && found->shown.seeds[0] != found->shown.seeds[1])
        text_list_add(
            &sentences,
            is_one_key(&found->shown) && found->shown.kind == COLLISION
                ? "So all or part of the seed is ignored, and gives no defence against flooding. "
                  "If the hash is meant to take fewer bits of it, say so with --seed-bits."
                : "A table has only one seed, so this costs it nothing. But a new seed may not "
                  "give it a wholly new function.");
    return joined(&sentences, " ");
}

static const char *in_hex(const witness *shown, int side)
{
    char *hex = scratch_keep(xcalloc(2 * shown->lengths[side] + 2, 1));
    *hex = '-';
    for (size_t i = 0; i < shown->lengths[side]; i++)
        snprintf(hex + 2 * i, 3, "%02x", shown->keys[side][i]);
    return hex;
}

static const char *plugin_option(const judging *done)
{
    const plugin_file *file;
    for (size_t i = 0; (file = plugin_file_at(i)); i++)
        for (size_t h = 0; !file->peer && h < file->hash_count; h++)
            if (&file->hashes[h] == done->hash.hasher->type)
                return say(" --plugin %s", (char *)scratch_keep(shell_path(file->path)));
    return "";
}

const char *flaw_command(const judging *done, const flaw *found)
{
    const witness *shown = &found->shown;
    if (!is_flaw(found) || shown->kind == NO_WITNESS)
        return "";
    const char *start = say("hashlab hash%s --hash %s", plugin_option(done),
                            (char *)scratch_keep(shell_quote(done->hash.spec)));
    const char *command =
        say("%s --seed %" PRIu64 " --hex %s", start, shown->seeds[0], in_hex(shown, 0));
    return shown->kind == ONE_INPUT             ? command
           : shown->seeds[0] == shown->seeds[1] ? say("%s %s", command, in_hex(shown, 1))
                                                : say("%s; %s --seed %" PRIu64 " --hex %s", command,
                                                      start, shown->seeds[1], in_hex(shown, 1));
}

/* ---- The whole ---- */

const char *answer_verdict(const judging *done)
{
    size_t tried = 0, failed = 0;
    double hashes = 0;
    for (const flaw *each = done->flaws; each < done->flaws + flaw_test_count; each++) {
        tried += each->state != UNTESTED_FOR;
        failed += is_flaw(each);
        hashes += (double)each->hashes;
    }
    const flaw *worst = judging_worst(done);
    const char *name = done->hash.spec;
    if (!worst)
        return say("%s passes all %zu tests that apply to it, on %s million keys.", name, tried,
                   rounded(hashes / 1e6));
    if (worst->state > FOUND)
        return say("%s fails: it %s%s.", name, worst->state == UNREPEATABLE ? "is " : "",
                   harm_of(worst));
    return say("%s fails %zu of %zu tests. %s", name, failed, tried,
               worst->cost.kind == HARM_FLOODS
                   ? (worst->lasts == UNDER_THIS_SEED ? "Under a bad seed, a flaw floods any table."
                                                      : "Its worst flaw floods any table.")
               : worst->cost.kind == HARM_SLOWS
                   ? "Its worst flaw slows tables on such keys."
                   : "Its flaws are statistical only: they cost a table and a filter nothing that "
                     "could be measured.");
}

static const char *speed_in_words(const judging *done)
{
    return say("It takes %s ns for %d bytes and %s ns for %s, where " GOOD_HASH " takes %s and %s.",
               rounded(done->own.short_key), SHORT_KEY, rounded(done->own.long_key),
               number_in_words(LONG_KEY), rounded(done->good.short_key),
               rounded(done->good.long_key));
}

/* Only a built-in hash is safe to call outside the tests' processes. */
static bool has_untried_attack(const judging *done)
{
    const hl_hasher *hasher = done->hash.hasher;
    const flaw *worst = judging_worst(done);
    return (!worst || worst->cost.kind != HARM_FLOODS) &&
           hasher->type == hl_hash_type_named(hasher->type->name) &&
           flood_craft(hasher, 2, &(flood_keys){0}, NULL);
}

const char *answer_notes(const judging *done)
{
    const subject *hash = &done->hash;
    text_list notes = {0};
    if (hash->is_family)
        text_list_add(&notes, "A universal family promises only that two given keys seldom "
                              "collide, so one seed may still be uneven on regular keys.");
    if (hash->seed_bits == 0)
        text_list_add(
            &notes,
            "It has no seed, so anyone who knows it can search for keys that flood a table.");
    else if (hash->seed_bits < 64)
        text_list_add(&notes, say("It takes %u bits of a seed.", hash->seed_bits));
    if (has_untried_attack(done))
        text_list_add(&notes, "The command 'hashlab flood keys' can flood a table that uses it, "
                              "by an attack that these tests leave out.");
    else if (!judging_worst(done) && hash->hasher->type->seeding == HL_SEEDING_MIXED)
        text_list_add(&notes, "A pass is no proof against an attacker who studies the code.");
    if (hash->width < 64)
        text_list_add(&notes, say("It gives %u bits, so chance collisions begin near %s keys.",
                                  hash->width, number_in_words(ceil(exp2(hash->width / 2.0)))));
    if (done->slowness > 0)
        text_list_add(&notes, say("It is slow, so its samples were %s times smaller than usual.",
                                  number_in_words(exp2(done->slowness))));
    if (done->own.long_key > 0 && !same_text(hash->spec, GOOD_HASH))
        text_list_add(&notes, speed_in_words(done));
    else if (done->own.long_key > 0)
        text_list_add(&notes,
                      say("It takes %s ns for %d bytes.", rounded(done->own.short_key), SHORT_KEY));
    return joined(&notes, " ");
}

table answer_table(const judging *done)
{
    table rows = table_create("test,verdict,about,hashes,chance,finding,harm,key_a,key_b,seed,"
                              "command,probes,probes_theory,fpr,fpr_theory");
    for (size_t i = 0; i < flaw_test_count; i++) {
        const flaw *found = &done->flaws[i];
        const witness *shown = &found->shown;
        size_t r = table_add_row(&rows);
        table_set(&rows, r, "test", flaw_tests[i].name);
        table_set(&rows, r, "verdict", flaw_verdict(found));
        table_set(&rows, r, "about", flaw_tests[i].about);
        table_set_count(&rows, r, "hashes", found->hashes);
        table_set_number(&rows, r, "chance", found->state == UNTESTED_FOR ? NAN : found->chance);
        table_set(&rows, r, "finding", is_flaw(found) ? flaw_in_full(found) : flaw_in_brief(found));
        table_set(&rows, r, "harm", harm_of(found));
        table_set(&rows, r, "command", flaw_command(done, found));
        if (is_flaw(found) && shown->kind == COLLISION && shown->seeds[0] == shown->seeds[1]) {
            table_set(&rows, r, "key_a", in_hex(shown, 0));
            table_set(&rows, r, "key_b", in_hex(shown, 1));
            table_set(&rows, r, "seed", say("%" PRIu64, shown->seeds[0]));
        }
        const harm *cost = &found->cost;
        const double numbers[] = {cost->probes, cost->probes_theory, cost->rate, cost->rate_theory};
        for (size_t c = 0; c < HL_COUNT(numbers); c++)
            table_set_number(&rows, r, rows.columns[rows.column_count - HL_COUNT(numbers) + c],
                             cost->kind == HARM_UNMEASURED ? NAN : numbers[c]);
    }
    return rows;
}

static void print_paragraph(pen *out, ink colour, const char *text)
{
    pen_say(out, colour, "%s", text);
    pen_end_line(out);
}

static bool share_a_line(const judging *done, size_t one, size_t other)
{
    const flaw *a = &done->flaws[one], *b = &done->flaws[other];
    if (a->state != NOT_FOUND || b->state != NOT_FOUND || one == 0 || other == 0)
        return same_text(flaw_in_brief(a), flaw_in_brief(b));
    return !flaw_tests[one].plan == !flaw_tests[other].plan;
}

/* Prints the line that the test `first` begins, if it does. A pass speaks for its weakest test. */
static void print_names(pen *out, const judging *done, size_t first)
{
    for (size_t i = 0; i < first; i++)
        if (share_a_line(done, i, first))
            return;
    text_list names = {0};
    const flaw *weakest = &done->flaws[first];
    for (size_t i = first; i < flaw_test_count; i++) {
        if (!share_a_line(done, i, first))
            continue;
        text_list_add(&names, flaw_tests[i].name);
        weakest = done->flaws[i].least_flaw > weakest->least_flaw ? &done->flaws[i] : weakest;
    }
    pen_tab(out, MARGIN);
    pen_put(out,
            is_flaw(weakest)              ? INK_RED
            : weakest->state == NOT_FOUND ? INK_GREEN
                                          : INK_FAINT,
            "%s", flaw_verdict(weakest));
    pen_tab(out, out->indent = MARGIN + sizeof "skipped ");
    print_paragraph(out, INK_PLAIN, say("%s (%s)", joined(&names, ", "), flaw_in_brief(weakest)));
    out->indent = 0;
}

static const char *long_keys_in_words(const witness *shown)
{
    text_list places = {0};
    for (size_t at = 0;
         shown->lengths[0] == shown->lengths[1] && at < shown->lengths[0] && places.count < 20;
         at++)
        if (shown->keys[0][at] != shown->keys[1][at])
            text_list_add(&places, say("%zu", at));
    const char *where = list_in_words(&places, "and");
    return say(
        "The example has %zu bytes%s%s. It is too long to show here, but --format csv has it.",
        shown->lengths[0],
        *where && shown->kind != ONE_INPUT ? ", and its two keys differ at byte " : "",
        shown->kind != ONE_INPUT ? where : "");
}

/* Tests with the same outcome share a line, so that the answer fits a screen. */
void answer_print(const judging *done)
{
    pen out = pen_for_stdout();
    print_paragraph(&out, INK_STRONG, answer_verdict(done));
    pen_end_line(&out);
    for (int state = HUNG; state >= UNTESTED_FOR; state--)
        for (size_t i = 0; i < flaw_test_count; i++)
            if ((int)done->flaws[i].state == state)
                print_names(&out, done, i);
    pen_end_line(&out);
    const flaw *worst = judging_worst(done);
    if (worst) {
        const char *command = flaw_command(done, worst);
        print_paragraph(&out, INK_PLAIN, flaw_in_full(worst));
        if (strlen(command) > LONGEST_SHOWN)
            print_paragraph(&out, INK_PLAIN, long_keys_in_words(&worst->shown));
        else if (*command)
            printf("%s\n\n    %s\n",
                   worst->shown.kind == COLLISION   ? "These two collide:"
                   : worst->shown.kind == ONE_INPUT ? "It happened on this input:"
                                                    : "For example:",
                   command);
        pen_end_line(&out);
    }
    print_paragraph(&out, INK_PLAIN, answer_notes(done));
}
