#include "demos/spell/affixes.h"

#include <stdlib.h>
#include <strings.h>
#include <utf8proc.h>

#include "base/parameters.h"
#include "demos/spell/word_list.h"
#include "harness/text/encoding.h"

enum {
    MOST_FIELDS = 5
};

/* ---- Flags ---- */

/* A byte that is not UTF-8 stands for itself: some files in UTF-8 have such flags. */
static affix_flag take_character(const char **at)
{
    int32_t code_point;
    utf8proc_ssize_t length = utf8proc_iterate((const uint8_t *)*at, -1, &code_point);
    affix_flag taken = length > 0 ? (affix_flag)code_point : (uint8_t) * *at;
    *at += length > 0 ? length : 1;
    return taken;
}

/* 0 for a malformed number. */
static affix_flag take_flag(const affix_file *file, const char **at)
{
    if (file->flag_type == FLAGS_NUMBERS) {
        size_t digits = strspn(*at, "0123456789");
        affix_flag number = digits > 0 && digits < 10 ? 1 + (affix_flag)strtoul(*at, NULL, 10) : 0;
        *at += digits + ((*at)[digits] == ',');
        return number;
    }
    affix_flag first = take_character(at);
    return file->flag_type == FLAGS_LONG && **at ? first << 16 ^ take_character(at) : first;
}

static affix_flag *spelled_flags(const affix_file *file, const char *text, hl_error *error)
{
    affix_flag *flags = xcalloc(strlen(text) + 1, sizeof *flags), *next = flags;
    for (const char *at = text; *at; next++) {
        if (!(*next = take_flag(file, &at))) {
            free(flags);
            return hl_fail(error, NULL, "the flags '%.40s' are not numbers between commas", text);
        }
    }
    return flags;
}

affix_flag *affixes_parse_flags(const affix_file *file, const char *text, hl_error *error)
{
    if (file->alias_count == 0 || !*text)
        return spelled_flags(file, text, error);
    char *end;
    unsigned long number = strtoul(text, &end, 10);
    if (*end || number == 0 || number > file->alias_count)
        return hl_fail(error, NULL, "'%.40s' is not one of the %zu aliases that AF defines", text,
                       file->alias_count);
    const affix_flag *flags = file->aliases[number - 1];
    size_t count = 1;
    while (flags[count - 1])
        count++;
    return memcpy(xcalloc(count, sizeof *flags), flags, count * sizeof *flags);
}

bool flags_have(const affix_flag *flags, affix_flag wanted)
{
    while (*flags && *flags != wanted)
        flags++;
    return *flags;
}

unsigned roles_in(const affix_file *file, const affix_flag *flags)
{
    unsigned roles = 0;
    for (flag_role role = 0; role < FLAG_ROLES; role++)
        roles |= (unsigned)flags_have(flags, file->role_flags[role]) << role;
    return roles;
}

/* ---- Applying a rule ---- */

static size_t character_bytes(const char *at)
{
    size_t length = 1;
    while (is_utf8_continuation(at[length]))
        length++;
    return length;
}

/* A condition has, for each character, a letter, a dot, or a set such as [abc] or [^abc]. */
static size_t element_bytes(const char *at)
{
    const char *close = *at == '[' ? strchr(at, ']') : NULL;
    return close ? (size_t)(close + 1 - at) : character_bytes(at);
}

static bool meets(const char *condition, const char *at)
{
    for (size_t bytes, length; *condition; condition += bytes, at += length) {
        if (!*at)
            return false;
        bytes = element_bytes(condition);
        length = character_bytes(at);
        size_t bracket = *condition == '[' && bytes > 1, negated = bracket && condition[1] == '^';
        bool listed =
            memmem(condition + bracket + negated, bytes - 2 * bracket - negated, at, length);
        if (*condition != '.' && listed == negated)
            return false;
    }
    return true;
}

bool affix_apply(const affix_file *file, const affix_rule *rule, const word_buffer *word,
                 word_buffer *made)
{
    size_t stripped = strlen(rule->strip), kept = word->length - stripped,
           added = strlen(rule->add);
    if (stripped + !file->strips_whole_words > word->length || kept + added > WORD_MAX_BYTES ||
        memcmp(word->text + (rule->is_prefix ? 0 : kept), rule->strip, stripped) != 0)
        return false;
    const char *tested = word->text + (rule->is_prefix ? 0 : word->length);
    for (size_t left = rule->characters; left > 0 && tested > word->text;)
        left -= !is_utf8_continuation(*--tested);
    if (!meets(rule->condition, tested))
        return false;
    memcpy(made->text + (rule->is_prefix ? added : 0),
           word->text + (rule->is_prefix ? stripped : 0), kept);
    memcpy(made->text + (rule->is_prefix ? 0 : kept), rule->add, added);
    made->text[made->length = kept + added] = '\0';
    return true;
}

const affix_rule *affixes_find(const affix_file *file, bool prefixes, affix_flag flag,
                               const affix_rule **end)
{
    const affix_rule *divide = file->rules + file->suffix_count;
    const affix_rule *low = prefixes ? divide : file->rules;
    const affix_rule *last = prefixes ? file->rules + file->rule_count : divide;
    for (const affix_rule *high = last; low < high;) {
        const affix_rule *middle = low + (high - low) / 2;
        if (middle->flag < flag)
            low = middle + 1;
        else
            high = middle;
    }
    for (*end = low; *end < last && (*end)->flag == flag;)
        ++*end;
    return low;
}

/* ---- Reading ---- */

typedef struct parser {
    affix_file *file;
    char *fields[MOST_FIELDS]; /* "" past the last */
    affix_flag flag;           /* of the latest header */
    unsigned long rules_left;  /* of those that it announced */
    bool crosses, has_aliases;
} parser;

static char *affix_text(const char *field)
{
    return xstrdup(same_text(field, "0") ? "" : field);
}

/* A header, such as "SFX S Y 2", and then so many rules, such as "SFX S y ies [^aeiou]y". */
static bool take_rule(parser *state, hl_error *error)
{
    affix_file *file = state->file;
    char **fields = state->fields;
    if (!*fields[3])
        return fail(error, "%s needs at least three fields after it", fields[0]);
    affix_flag flag = take_flag(file, &(const char *){fields[1]});
    if (state->rules_left == 0) {
        char *end;
        state->flag = flag;
        state->crosses = *fields[2] == 'Y';
        state->rules_left = strtoul(fields[3], &end, 10);
        return (end > fields[3] && strchr("YN", *fields[2])) ||
               fail(error, "no header, such as '%s %s Y 2', counts this rule", fields[0],
                    fields[1]);
    }
    if (flag != state->flag)
        return fail(error, "the header above counts more rules than follow it");
    state->rules_left--;
    char *next = fields[3] + strcspn(fields[3], "/");
    if (*next)
        *next++ = '\0';
    affix_rule rule = {flag, *fields[0] == 'P', state->crosses,
                       .next = affixes_parse_flags(file, next, error)};
    if (!rule.next)
        return false;
    rule.strip = affix_text(fields[2]);
    rule.add = affix_text(fields[3]);
    rule.condition = xstrdup(same_text(fields[4], ".") ? "" : fields[4]);
    for (const char *at = rule.condition; *at; at += element_bytes(at))
        rule.characters++;
    file->rules = array_extend(file->rules, file->rule_count, sizeof rule);
    file->rules[file->rule_count++] = rule;
    file->suffix_count += !rule.is_prefix;
    return true;
}

/* Rules that get a notice. Compounding gets none, since nearly every dictionary has it. */
static bool is_left_out(char *const *fields)
{
    if (same_text(fields[0], "ICONV") && *fields[2])
        return is_plain_ascii(fields[1], strlen(fields[1])) &&
               is_plain_ascii(fields[2], strlen(fields[2]));
    return hl_word_index("IGNORE COMPLEXPREFIXES FORBIDWARN", fields[0], strlen(fields[0])) >= 0;
}

static bool take_directive(parser *state, hl_error *error)
{
    affix_file *file = state->file;
    const char *name = state->fields[0], *value = state->fields[1];
    /* In the order of flag_role. */
    int role =
        same_text(name, "PSEUDOROOT")
            ? FLAG_NEEDS_AFFIX
            : hl_word_index("FORBIDDENWORD NEEDAFFIX ONLYINCOMPOUND NOSUGGEST KEEPCASE CIRCUMFIX",
                            name, strlen(name));
    if (same_text(name, "PFX") || same_text(name, "SFX"))
        return take_rule(state, error);
    if (is_left_out(state->fields))
        notice("hashlab leaves out a rule of the kind %s, so some verdicts will differ from "
               "hunspell's",
               name);
    if (role >= 0 && *value)
        file->role_flags[role] = take_flag(file, &value);
    if (same_text(name, "ICONV") && *state->fields[2]) {
        text_list_append(&file->conversions, value);
        text_list_append(&file->conversions, state->fields[2]);
    }
    /* The first such line gives only their number. */
    if (same_text(name, "AF") && state->has_aliases) {
        file->aliases = array_extend(file->aliases, file->alias_count, sizeof *file->aliases);
        return (file->aliases[file->alias_count++] = spelled_flags(file, value, error));
    }
    state->has_aliases |= same_text(name, "AF");
    file->strips_whole_words |= same_text(name, "FULLSTRIP");
    file->is_turkic |=
        same_text(name, "LANG") && hl_word_index("tr az crh", value, strcspn(value, "_-")) >= 0;
    return true;
}

static const char *as_iconv_calls_it(const char *encoding)
{
    if (strcasecmp(encoding, "TIS620-2533") == 0)
        return "TIS-620";
    return encoding + (strncasecmp(encoding, "microsoft-", 10) == 0 ? 10 : 0);
}

/* These two hold for the lines above them as well. */
static bool take_setting(parser *state, hl_error *error)
{
    affix_file *file = state->file;
    const char *name = state->fields[0], *value = state->fields[1];
    if (same_text(name, "SET") && !file->encoding)
        file->encoding = xstrdup(as_iconv_calls_it(value));
    if (!same_text(name, "FLAG"))
        return true;
    int type = hl_word_index("UTF-8 long num", value, strlen(value));
    file->flag_type = type == 1 ? FLAGS_LONG : type == 2 ? FLAGS_NUMBERS : FLAGS_SINGLE;
    return type >= 0 || fail(error, "FLAG must be long, num or UTF-8");
}

read_result affixes_next_line(reader *input, text_line *line, hl_error *error)
{
    read_result result = reader_next_line(input, line, error);
    if (result == READ_LINE) {
        line->text += strncmp(line->text, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
        line->text[line->length = strcspn(line->text, "\r")] = '\0';
    }
    return result;
}

static bool read_with(affix_file *file, const char *path, bool (*take)(parser *, hl_error *),
                      hl_error *error)
{
    reader *input = reader_open(path, &file->reading, error);
    if (!input)
        return false;
    parser state = {.file = file};
    text_line line;
    read_result result;
    while ((result = affixes_next_line(input, &line, error)) == READ_LINE) {
        char *at = line.text;
        for (size_t i = 0; i < MOST_FIELDS; i++) {
            state.fields[i] = at += strspn(at, " \t");
            at += strcspn(at, " \t");
            if (*at)
                *at++ = '\0';
        }
        if (!take(&state, error)) {
            hl_error_format(error, "%s:%zu: %s", path, line.number, error->message);
            break;
        }
    }
    reader_close(input);
    if (result == READ_END && state.rules_left > 0)
        return fail(error, "%s: the last header counts more rules than follow it", path);
    return result == READ_END;
}

static uint64_t rank_of(const affix_rule *rule)
{
    return (uint64_t)rule->is_prefix << 32 | rule->flag;
}

static int by_rank(const void *a, const void *b)
{
    return (rank_of(a) > rank_of(b)) - (rank_of(a) < rank_of(b));
}

bool affixes_read(affix_file *read, const char *path, const reader_options *reading,
                  hl_error *error)
{
    bool is_clean = file_is_utf8(path);
    *read = (affix_file){.reading.encoding = is_clean ? "UTF-8" : "ISO-8859-1",
                         .rules = xcalloc(1, sizeof *read->rules)};
    if (!read_with(read, path, take_setting, error))
        return false;
    const char *encoding = read->encoding ? read->encoding : reading ? reading->encoding : NULL;
    /* Some files in UTF-8 have comments or flags in another encoding. */
    bool raw = !is_clean && encoding && strcasecmp(encoding, "UTF-8") == 0;
    read->reading = (reader_options){.encoding = raw ? NULL : encoding, .raw = raw};
    if (!read_with(read, path, take_directive, error))
        return false;
    for (affix_rule *rule = read->rules; rule < read->rules + read->rule_count; rule++)
        rule->roles = roles_in(read, rule->next);
    qsort(read->rules, read->rule_count, sizeof *read->rules, by_rank);
    return true;
}

void affixes_free(affix_file *read)
{
    for (affix_rule *rule = read->rules; rule < read->rules + read->rule_count; rule++) {
        free(rule->strip);
        free(rule->add);
        free(rule->condition);
        free(rule->next);
    }
    for (size_t i = 0; i < read->alias_count; i++)
        free(read->aliases[i]);
    free((void *)read->aliases);
    free(read->rules);
    free(read->encoding);
    text_list_free(&read->conversions);
}
