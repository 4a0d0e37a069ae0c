/* Each experiment is a subcommand, with the experiment's options. */
#include "cli/measure.h"

#include "experiments/registry.h"
#include <stdlib.h>

#include "harness/results/verdict.h"
#include "harness/text/printable.h"
#include "runs/check.h"
#include "runs/execute.h"
#include "runs/values.h"

/* ---- Rows narrowed for a terminal ---- */

/* Whether every row that has a text in the column has the same one; and, with `everywhere`,
 * whether every row has it. Returns that text, or NULL. */
static const char *shared_text(const table *sheet, const char *heading, bool everywhere)
{
    const char *shared = NULL;
    for (size_t i = 0; i < sheet->row_count; i++) {
        const char *text = table_get(sheet, i, heading);
        if (*text ? shared && !same_text(shared, text) : everywhere)
            return NULL;
        shared = *text ? text : shared;
    }
    return shared;
}

/* The aligned format leaves out a column that is empty. */
static void clear_column(table *sheet, const char *heading)
{
    for (size_t i = 0; i < sheet->row_count; i++)
        table_set(sheet, i, heading, NULL);
}

static bool same_columns(const table *sheet, const char *one, const char *other)
{
    for (size_t i = 0; i < sheet->row_count; i++)
        if (!same_text(table_get(sheet, i, one), table_get(sheet, i, other)))
            return false;
    return true;
}

static void print_shared(table *narrow, FILE *out)
{
    static const char *const columns[] = {"structure", "probe",  "hash", "keys", "n",
                                          "m",         "k",      "load", "case", "calls",
                                          "hash_call", "trials", "unit", "seed", "pages"};
    const char *separator = "";
    for (size_t i = 0; i < HL_COUNT(columns); i++) {
        if (!shared_text(narrow, columns[i], true))
            continue;
        char *text = table_get_for_people(narrow, 0, (size_t)table_column(narrow, columns[i]));
        fprintf(out, "%s%s %s", separator, columns[i], text);
        free(text);
        clear_column(narrow, columns[i]);
        separator = ", ";
    }
    fputs(*separator ? "\n\n" : "", out);
}

/* Where `name_column` always says the same, that becomes the heading of `heading`. */
static void name_column_after(table *narrow, const char *heading, const char *name_column)
{
    const char *name = shared_text(narrow, name_column, false);
    if (!name || table_has_column(narrow, name))
        return;
    char **renamed = &narrow->columns[table_column(narrow, heading)];
    free(*renamed);
    *renamed = xstrdup(name);
    clear_column(narrow, name_column);
}

/* Returns the distinct notes, and puts their numbers in their place. */
static text_list number_notes(table *narrow)
{
    text_list notes = {0};
    for (size_t i = 0; i < narrow->row_count; i++) {
        const char *note = table_get(narrow, i, "note");
        if (!*note)
            continue;
        char mark[32];
        snprintf(mark, sizeof mark, "[%zu]", text_list_add(&notes, note) + 1);
        table_set(narrow, i, "note", mark);
    }
    return notes;
}

static void print_authors(const row_list *results, FILE *out)
{
    text_list lines = {0};
    FOR_ROWS (each, results) {
        if (each->theory_by == BY_USER)
            text_list_take(&lines, xformat("The theory of %s is your formula, %s.", each->metric,
                                           each->formula));
        if (each->theory_by == BY_PLUG_IN)
            text_list_take(&lines, xformat("The theory of %s for %s is its plug-in's.",
                                           each->metric, each->structure));
    }
    for (size_t i = 0; i < lines.count; i++)
        fprintf(out, "%s%s\n", i ? "" : "\n", lines.items[i]);
    text_list_free(&lines);
}

/* Prints once what all rows share, then a table of the rest, then the notes as footnotes. */
static void print_digest(const row_list *results, FILE *out)
{
    table narrow = table_create("structure,probe,hash,keys,n,m,k,load,case,calls,hash_call,"
                                "parameter,x,trials,metric,"
                                "value,ci_low,ci_high,theory,theory_kind,verdict,reference_name,"
                                "reference,unit,note,seed");
    table all = results_table(results);
    table_append(&narrow, &all);
    table_free(&all);
    text_list notes = number_notes(&narrow);
    if (same_columns(&narrow, "calls", "case"))
        clear_column(&narrow, "calls");
    print_shared(&narrow, out);
    clear_column(&narrow, "unit"); /* where they differ, the metrics' names tell them apart */
    name_column_after(&narrow, "x", "parameter");
    name_column_after(&narrow, "reference", "reference_name");
    table_print(&narrow, FORMAT_TABLE, out);
    for (size_t i = 0; i < notes.count; i++) {
        char *note = text_printable(notes.items[i]);
        fprintf(out, "%s[%zu] %s\n", i ? "" : "\n", i + 1, note);
        free(note);
    }
    text_list_free(&notes);
    print_authors(results, out);
    table_free(&narrow);
}

/* ---- The command ---- */

exit_status measure_and_print(const experiment *chosen, const settings *options,
                              const arguments *given,
                              void (*for_people)(const row_list *results, FILE *out),
                              hl_error *error)
{
    schedule work = {.reading = given->reading};
    row_list results = {0};
    bool ok = schedule_add_options(&work, chosen, options, given->seed, error) &&
              schedule_check(&work, NULL, error) && schedule_execute(&work, &results, error);
    if (ok || results.count > 0) {
        results_judge(&results);
        table all = results_table(&results);
        if (given->format == FORMAT_TABLE)
            for_people(&results, stdout);
        else
            table_print(&all, given->format, stdout);
        table_free(&all);
    }
    if (ok)
        schedule_notice_idle_theories(&work, &results);
    results_free(&results);
    schedule_free(&work);
    return ok ? STATUS_DONE : STATUS_REFUSED;
}

static exit_status measure(const arguments *given, hl_error *error)
{
    return measure_and_print(experiment_named(given->command->name, error), &given->flags, given,
                             print_digest, error);
}

#define LIST_SYNTAX                                                                             \
    "Each of the experiment's options takes a list (0.5,0.9) or ranges (1..14, 0.1..0.9+0.1,\n" \
    "1e3..1e6*10), and every combination is measured. --format csv gives every column."

/* It is never freed. */
static const char *details_of(const experiment *owner)
{
    char *text = xstrdup("Metrics:\n");
    for (const metric *each = owner->metrics; each->name; each++)
        xappend(&text, "  %-21s %s\n", each->name, each->caption);
    xappend(&text, "\n%s", LIST_SYNTAX);
    return text;
}

static const command *experiment_command_at(size_t index)
{
    /* Built on first use, and kept until the program ends. */
    static command *commands;
    size_t count = 0;
    while (experiment_at(count))
        count++;
    if (index >= count)
        return NULL;
    if (!commands)
        commands = xcalloc(count, sizeof *commands);
    const experiment *each = experiment_at(index);
    if (!commands[index].name)
        commands[index] = (command){
            .name = each->name,
            .summary = each->summary,
            .options = each->options,
            .common = TAKES_FORMAT | TAKES_SEED | READS_FILES | TAKES_PLUGINS | TAKES_HUGE_PAGES |
                      TAKES_THEORY |
                      (experiment_takes_probe(each, NULL) ? TAKES_PROBE : REFUSES_PROBE),
            .default_seed = DEFAULT_SEED,
            .details = details_of(each),
            .example = xformat("hashlab measure %s %s", each->name, each->example),
            .run = measure,
        };
    return &commands[index];
}

const command measure_command = {
    .name = "measure",
    .summary = "run one experiment and print its rows, with theory and verdicts",
    .operands = "EXPERIMENT",
    .details = "'hashlab measure EXPERIMENT --help' lists an experiment's options.\n" LIST_SYNTAX,
    .example = "hashlab measure probes --struct linear,double --load 0.5,0.9",
    .subcommand_at = experiment_command_at,
    .subcommand_noun = "experiment",
};
