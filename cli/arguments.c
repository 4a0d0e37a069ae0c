#include "cli/arguments.h"

#include <ctype.h>
#include <stdlib.h>

#include "base/nearest.h"
#include "base/parameters.h"
#include "harness/catalog/custom_table.h"
#include "harness/catalog/plugins.h"
#include "harness/keys/key_layout.h"
#include "harness/system/memory.h"
#include "harness/text/choices.h"
#include "runs/values.h"

static const struct {
    unsigned needs;
    option definition;
} common_options[] = {
    {TAKES_PROBE,
     {"probe", "FORMULA", .help = "an open table whose probe i is this, in h, g, i, k and m"}},
    {TAKES_THEORY,
     {"theory", "METRIC=FORMULA", .help = "your prediction, in n, m, a, k and x; may be repeated"}},
    {TAKES_THEORY,
     {"theory-kind", "KIND", "exact, asymptotic, approximate, bound or lower-bound",
      .fallback = "exact"}},
    {TAKES_FORMAT, {"format", "FORMAT", "table, csv or json", .fallback = "table"}},
    {TAKES_SEED, {"seed", "N", .help = "the seed of every random choice"}},
    {TAKES_PLUGINS,
     {"plugin", "FILE.so",
      .help = "add its structures and hashes, or FILE.so:SYMBOL as a hash; may be repeated"}},
    {TAKES_HUGE_PAGES, {"huge-pages", .help = "put arrays of 2 MiB or more on huge pages"}},
    {0, {"quiet", .help = "no progress or notices"}},
    {0, {"help", .help = "show this help"}},
    {READS_TEXT, {"encoding", "NAME", .help = "the input's encoding, if detection gets it wrong"}},
    {READS_TEXT, {"raw", .help = "take lines as exact bytes, split at LF alone"}},
    {READS_FILES, {"integers", .help = "keys are 64-bit integers, in decimal or 0x hex"}},
    {READS_FILES,
     {"key-format", "FORMAT", .help = "binary u64 or u32; kmers:k=31 from FASTA or FASTQ"}},
    {READS_FILES, {"column", "N|NAME", .help = "take the keys from this column of CSV or TSV"}},
    {READS_FILES, {"separator", "C", .help = "split columns at this character, tab or space"}},
};

const option *command_option_at(const command *chosen, size_t index)
{
    for (const option *own = chosen->options; own && own->name; own++)
        if (index-- == 0)
            return own;
    for (size_t i = 0; i < HL_COUNT(common_options); i++)
        if ((chosen->common & common_options[i].needs) == common_options[i].needs && index-- == 0)
            return &common_options[i].definition;
    return NULL;
}

const char *command_option_heading(const command *chosen, const option *each)
{
    for (size_t i = 0; i < HL_COUNT(common_options); i++) {
        unsigned needs = common_options[i].needs;
        if (each != &common_options[i].definition || needs & (TAKES_PROBE | TAKES_THEORY))
            continue;
        bool reads_keys = (chosen->common & READS_FILES) == READS_FILES;
        return !(needs & READS_TEXT) ? "General options"
               : reads_keys          ? "Reading key files"
                                     : "Reading files";
    }
    return "Options";
}

static const option *find_option(const command *chosen, const char *name, size_t length,
                                 hl_error *error)
{
    hl_nearest nearest = {.typed = name, .typed_length = length};
    command heard = *chosen;
    heard.common |= chosen->common & REFUSES_PROBE ? TAKES_PROBE : 0;
    const option *each;
    for (size_t i = 0; (each = command_option_at(&heard, i)); i++) {
        if (strlen(each->name) == length && memcmp(each->name, name, length) == 0)
            return each;
        hl_nearest_offer(&nearest, each->name, strlen(each->name));
    }
    hl_error_format(error, "%s has no option '--%.*s'%s", chosen->name, (int)hl_min(length, 100),
                    name, hl_nearest_advice(&nearest, "--"));
    return NULL;
}

bool flag_given(const arguments *given, const char *name)
{
    return settings_find(&given->flags, name) != NULL;
}

const char *flag_text(const arguments *given, const char *name)
{
    const setting *item = settings_find(&given->flags, name);
    if (item)
        return item->text;
    const option *declared = find_option(given->command, name, strlen(name), NULL);
    return declared ? declared->fallback : NULL;
}

/* "10 MB", "10mb" and "64MiB" become "10M" and "64Mi". Free it. */
static char *without_byte_unit(const char *text)
{
    size_t digits = strspn(text, "0123456789.");
    const char *unit = text + digits + strspn(text + digits, " ");
    size_t length = strlen(unit);
    if (length == 0 || length > 3 || toupper((unsigned char)unit[length - 1]) != 'B')
        return xstrdup(text);
    char *number = xformat("%.*s%.*s", (int)digits, text, (int)length - 1, unit);
    number[digits] = (char)toupper((unsigned char)number[digits]);
    return number;
}

static bool flag_number(const arguments *given, const char *name, bool whole, parsed_number *value,
                        hl_error *error)
{
    const char *text = flag_text(given, name);
    if (!text)
        return true;
    const option *declared = find_option(given->command, name, strlen(name), NULL);
    bool in_bytes = declared->value && same_text(declared->value, "BYTES");
    char *number = in_bytes ? without_byte_unit(text) : xstrdup(text);
    bool read = number_parse(number, strlen(number), whole, value, error);
    free(number);
    if (!read)
        return fail(error, "--%s: %s", name, error->message);
    int side = option_compare_limits(declared, *value);
    return side == 0 ||
           fail(error, "--%s must be at %s %.15g, not %s", name, side < 0 ? "least" : "most",
                side < 0 ? declared->least : declared->most, text);
}

bool flag_count(const arguments *given, const char *name, uint64_t *value, hl_error *error)
{
    parsed_number read = {.count = *value};
    bool ok = flag_number(given, name, true, &read, error);
    *value = read.count;
    return ok;
}

bool flag_real(const arguments *given, const char *name, double *value, hl_error *error)
{
    parsed_number read = {.real = *value};
    bool ok = flag_number(given, name, false, &read, error);
    *value = read.real;
    return ok;
}

bool flag_words(const arguments *given, const char *name, const char *noun, const char *choices,
                unsigned *bits, hl_error *error)
{
    text_list words = {0};
    text_list_add_words(&words, flag_given(given, name) ? flag_text(given, name) : "");
    bool ok = true;
    for (size_t i = 0; ok && i < words.count; i++) {
        int index;
        ok = choose_word(noun, words.items[i], choices, &index, error);
        *bits |= ok ? 1U << index : 0;
    }
    text_list_free(&words);
    return ok;
}

bool flag_table(const arguments *given, const char *hash, contestant *who, hl_error *error)
{
    const char *probe = flag_text(given, "probe");
    const char *structure =
        flag_given(given, "struct") || !probe ? flag_text(given, "struct") : CUSTOM;
    if (!structure)
        return fail(error,
                    "%s needs --struct or --probe; 'hashlab list structs' names the structures",
                    given->command->name);
    if (!contestant_choose(structure, hash, who, error))
        return false;
    if (probe && who->type != &custom_table.type)
        return fail(error, "--probe makes a table of its own, so it cannot go with --struct %s",
                    structure);
    return !probe || (who->probe = probe_formula_create(probe, error)) ||
           fail(error, "--probe: %s", error->message);
}

bool flag_list(const arguments *given, const char *name, text_list *values, hl_error *error)
{
    const option *declared = find_option(given->command, name, strlen(name), NULL);
    const char *text = flag_text(given, name);
    *values = (text_list){0};
    return !text || values_expand(NULL, declared, text, "", values, error) ||
           fail(error, "--%s: %s", name, error->message);
}

bool choose_word(const char *noun, const char *word, const char *choices, int *index,
                 hl_error *error)
{
    *index = hl_word_index(choices, word, strlen(word));
    return *index >= 0 || fail_unknown(error, noun, word, choices);
}

bool arguments_ask_for_help(char *const *words)
{
    for (; *words && !same_text(*words, "--"); words++)
        if (same_text(*words, "--help") || same_text(*words, "-h"))
            return true;
    return false;
}

/* Reads the flag at `**words`, and moves on to its value where that is the next word. */
static bool take_flag(char *const **words, arguments *given, hl_error *error)
{
    const char *word = **words;
    if (same_text(word, "-o") && find_option(given->command, "output", strlen("output"), NULL))
        word = "--output";
    if (word[1] != '-')
        return fail(error,
                    "unknown option '%.100s': options start with two dashes, and an operand that "
                    "starts with a dash goes after '--'",
                    word);
    const char *name = word + 2;
    size_t length = strcspn(name, "=");
    const option *found = find_option(given->command, name, length, error);
    if (!found)
        return false;
    const char *value = name[length] ? name + length + 1 : NULL;
    if (option_is_switch(found) && value)
        return fail(error, "--%s takes no value", found->name);
    if (!option_is_switch(found) && !value) {
        value = *++*words;
        if (!value || strncmp(value, "--", 2) == 0) {
            char *wanted = option_value_name(found);
            hl_error_format(error, "--%s needs a value: --%s %s", found->name, found->name, wanted);
            free(wanted);
            return false;
        }
    }
    if (value && same_text(found->name, "plugin"))
        return plugin_load(value, error);
    /* Letting the last one win would drop half of `--struct linear --struct double` unnoticed. */
    if (value && flag_given(given, found->name) && !same_text(found->name, "theory"))
        return fail(error, "--%s is given twice", found->name);
    settings_add(&given->flags, found->name, value ? value : "", "");
    return true;
}

static bool check_operands(const arguments *given, const char *path, hl_error *error)
{
    const command *chosen = given->command;
    if (given->operand_count < (size_t)chosen->least_operands)
        return fail(error, "%s needs %s; see '%s --help'", chosen->name, chosen->operands, path);
    if (chosen->most_operands != ANY_NUMBER && given->operand_count > (size_t)chosen->most_operands)
        return fail(error, "unexpected argument '%.100s'; see '%s --help'",
                    given->operands[chosen->most_operands], path);
    return true;
}

static bool apply_common_flags(arguments *given, hl_error *error)
{
    unsigned common = given->command->common;
    if (flag_given(given, "quiet"))
        notices_silence();
    if (flag_given(given, "huge-pages") && !huge_pages_enable(error))
        return false;
    if (common & TAKES_FORMAT) {
        static const table_format formats[] = {FORMAT_TABLE, FORMAT_CSV, FORMAT_JSON};
        int index;
        if (!choose_word("format", flag_text(given, "format"), "table csv json", &index, error))
            return false;
        given->format = formats[index];
    }
    if (common & READS_TEXT) {
        given->reading = (reader_options){.encoding = flag_text(given, "encoding"),
                                          .raw = flag_given(given, "raw")};
        if (given->reading.encoding && given->reading.raw)
            return fail(error, "--raw takes bytes as they are, so it cannot go with --encoding");
    }
    if ((common & READS_FILES) == READS_FILES) {
        given->reading.keys = (key_options){.integers = flag_given(given, "integers"),
                                            .format = flag_text(given, "key-format"),
                                            .column = flag_text(given, "column"),
                                            .separator = flag_text(given, "separator")};
        if (!key_layout_read(&given->reading, &(key_layout){0}, error))
            return false;
    }
    return !(common & TAKES_SEED) || flag_count(given, "seed", &given->seed, error);
}

bool arguments_parse(const command *chosen, const char *path, char *const *words, arguments *given,
                     hl_error *error)
{
    *given = (arguments){.command = chosen, .seed = chosen->default_seed};
    bool flags_ended = false;
    for (; *words; words++) {
        if (flags_ended || **words != '-' || same_text(*words, "-")) {
            given->operands =
                array_extend(given->operands, given->operand_count, sizeof *given->operands);
            given->operands[given->operand_count++] = *words;
        } else if (same_text(*words, "--")) {
            flags_ended = true;
        } else if (!take_flag(&words, given, error)) {
            return false;
        }
    }
    return check_operands(given, path, error) && apply_common_flags(given, error);
}

void arguments_free(arguments *given)
{
    free(given->operands);
    settings_free(&given->flags);
}
