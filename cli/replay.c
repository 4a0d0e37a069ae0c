#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/command.h"
#include "demos/replay/show.h"
#include "harness/catalog/custom_table.h"

#define DEFAULT_RATE 0.01

static bool read_options(const arguments *given, const contestant *who, hl_options *options,
                         hl_error *error)
{
    const char *name = who->type->name;
    bool integers = flag_given(given, "integers") || flag_given(given, "letters") ||
                    (who->probe && formula_uses(who->probe, 'k'));
    *options = (hl_options){
        .key_type = integers ? HL_KEYS_INTEGER : HL_KEYS_BYTES,
        .flags = flag_given(given, "fixed") ? HL_FIXED_SIZE : 0,
    };
    if (!flag_count(given, "slots", &options->slots, error) ||
        !flag_count(given, "n", &options->capacity, error) ||
        !flag_real(given, "fpr", &options->fpr, error))
        return false;
    if (flag_given(given, "fpr") && contestant_can(who, HL_CAN_EXACT))
        return fail(error, "--fpr is for filters; %s has no false positives", name);
    if (flag_given(given, "fpr") && (options->fpr <= 0 || options->fpr >= 1))
        return fail(error, "--fpr must be above 0 and below 1, not %s", flag_text(given, "fpr"));
    if (options->flags && !contestant_can(who, HL_CAN_FIX_SIZE))
        return fail(error, "--fixed does not apply to %s, which chooses its own size", name);
    if (flag_given(given, "show") && given->format != FORMAT_TABLE)
        return fail(error, "--show draws for people, so it cannot go with --format %s",
                    flag_text(given, "format"));
    if (flag_given(given, "hash") && !who->hash_type)
        notice("%s takes no hash, so --hash is ignored", who->structure);
    if (same_text(who->hash, "identity") && options->key_type == HL_KEYS_BYTES)
        notice("the keys are strings, so identity takes the bytes of their text as the number; "
               "to have 59 mean 59, add --integers");
    if (flag_given(given, "letters") && !flag_given(given, "hash") && !who->probe &&
        same_text(who->hash, "xxh3"))
        notice("the letters are hashed with xxh3; for a textbook's exercise, add --hash identity");
    return true;
}

/* A filter that was sized for a rate may miss it, and its answers would not show that. */
static void warn_of_missed_rate(const player *state, const hl_options *options)
{
    if (contestant_can(&state->who, HL_CAN_EXACT) || (options->slots && options->fpr == 0))
        return;
    double asked = options->fpr > 0 ? options->fpr : DEFAULT_RATE;
    double least = dict_detail(state->dict, "floor");
    if (least > asked / 10)
        notice("%s is too narrow for this rate: it puts a floor of %.2g under false positives",
               state->who.hash, least);
    if (dict_stats(state->dict).count <= options->capacity)
        return;
    double reached = dict_detail(state->dict, "fpr");
    if (reached > 2 * asked)
        notice("the filter is overfull, with a false-positive rate of %.2g; size it with --n",
               reached);
}

/* Adds the answer to `rows`, or prints it if that is NULL. */
static bool answer_step(player *state, const operation *step, table *rows, hl_error *error)
{
    answer reply;
    if (!player_apply(state, step, &reply, error))
        return false;
    key_label number = label_of_integer(reply.number, KEYS_HUGE);
    const char *text = reply.word ? reply.word : number.text;
    if (!rows)
        return puts(text), true;
    size_t at = table_add_row(rows);
    table_set_count(rows, at, "line", step->line);
    table_set(rows, at, "operation", operation_name(step->kind));
    table_set(rows, at, "answer", text);
    if (step->kind > OPERATION_DEL)
        return true;
    char *key =
        step->key.bytes ? key_spelling(step->key) : xstrdup(label_of(step->key, state->style).text);
    table_set(rows, at, "key", key);
    free(key);
    if (contestant_can(&state->who, HL_CAN_OBSERVE))
        table_set_count(rows, at, "probes", reply.probes);
    return true;
}

/* With `forgives`, a line that cannot be carried out is reported, and the next is read. */
static bool play(player *state, show *display, table *rows, reader *input, bool forgives,
                 hl_error *error)
{
    script_keys keys = state->style == KEYS_LETTERS         ? SCRIPT_OF_LETTERS
                       : state->key_type == HL_KEYS_INTEGER ? SCRIPT_OF_INTEGERS
                                                            : SCRIPT_OF_STRINGS;
    operation step;
    read_result result = READ_END;
    while (!ferror(stdout) && (result = script_next(input, keys, &step, error)) != READ_END) {
        if (result == READ_LINE && (display ? show_step(display, state, &step, error)
                                            : answer_step(state, &step, rows, error)))
            continue;
        if (!forgives || !step.line)
            return result != READ_FAILED &&
                   fail(error, "%s:%zu: %s", reader_name(input), step.line, error->message);
        print_complaint(error->message);
    }
    return !display || show_end(display, state, error);
}

static exit_status replay(const arguments *given, contestant who, hl_error *error)
{
    player state = {.who = who, .style = flag_given(given, "letters") ? KEYS_LETTERS : KEYS_SMALL};
    hl_options options;
    /* Replaying is how a plug-in's wrong answer gets tracked down. */
    state.who.unchecked = true;
    if (!read_options(given, &state.who, &options, error))
        return STATUS_REFUSED;
    show *display = flag_given(given, "show") ? show_create(&state, &options) : NULL;
    state.key_type = options.key_type;
    const char *path = operand_or_input(given, 0);
    reader *input = player_start(&state, options, given->seed, error)
                        ? reader_open(path, &given->reading, error)
                        : NULL;
    if (input && is_by_hand(&state.who, state.key_type) && options.slots &&
        contestant_can(&state.who, HL_CAN_INSERT) && dict_stats(state.dict).slots != options.slots)
        notice("%s cannot have exactly %" PRIu64 " slots, and has %" PRIu64, state.who.structure,
               options.slots, dict_stats(state.dict).slots);
    table rows = table_create("line,operation,key,answer,probes");
    bool played = input && (!display || show_begin(display, &state, error)) &&
                  play(&state, display, given->format == FORMAT_TABLE ? NULL : &rows, input,
                       same_text(path, "-") && isatty(STDIN_FILENO), error);
    if (given->format != FORMAT_TABLE && (played || rows.row_count > 0))
        table_print(&rows, given->format, stdout);
    if (played)
        warn_of_missed_rate(&state, &options);
    table_free(&rows);
    reader_close(input);
    player_free(&state);
    show_free(display);
    return played ? STATUS_DONE : STATUS_REFUSED;
}

static exit_status run(const arguments *given, hl_error *error)
{
    contestant who;
    if (!flag_table(given, flag_text(given, "hash"), &who, error))
        return STATUS_REFUSED;
    exit_status status = replay(given, who, error);
    formula_free(who.probe);
    return status;
}

static const option declared_options[] = {
    {"struct", "NAME", .help = "the structure, with any parameters"},
    {"hash", "NAME", .help = "the hash, in place of the structure's default"},
    {"slots", "M", "the starting size (a filter: bits)", .least = 1},
    {"fixed", .help = "never grow: a put with no room answers 'full'"},
    {"integers", .help = "keys are 64-bit integers, which may be negative"},
    {"letters", .help = "keys are the letters A to Z, which count as 1 to 26"},
    {"n", "N", "the number of keys to make room for", .least = 1},
    {"fpr", "P", "a filter's false-positive rate with that many keys", .least = -INFINITY},
    {"show", .help = "draw the structure and the probe path after each operation"},
    {0},
};

const command replay_command = {
    .name = "replay",
    .summary = "run a script of operations on one structure",
    .operands = "[FILE]",
    .most_operands = 1,
    .options = declared_options,
    .common = TAKES_FORMAT | TAKES_SEED | READS_TEXT | TAKES_PLUGINS | TAKES_PROBE,
    .details =
        "Each line of FILE, or of standard input, gets one line in answer:\n"
        "  put KEY [VALUE]   new, updated or full; VALUE is a whole number, 0 if left out\n"
        "  get KEY           the value (a filter: maybe) or absent\n"
        "  del KEY           deleted or absent\n"
        "  size, slots       the number\n"
        "  dump              a table's slots in order; - is empty, and <del> a tombstone\n"
        "  mean              the mean probes of a hit, and of a miss\n"
        "Blank lines and lines that begin with # are skipped. Within double quotes a key may\n"
        "be empty, or hold spaces and the escapes \\\" \\\\ \\n \\r \\t \\xNN.\n"
        "A static structure is built at the first line that is not a put.\n"
        "With --integers --hash identity --slots M, it works a textbook's exercise in M slots.",
    .example = "printf 'put cat 7\\nget cat\\nget dog\\n' | hashlab replay --struct linear",
    .run = run,
};
