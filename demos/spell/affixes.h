/* A Hunspell affix file (.aff), as hunspell(5) describes it: the part that says which words a
 * dictionary's entry stands for. */
#ifndef DEMOS_SPELL_AFFIXES_H
#define DEMOS_SPELL_AFFIXES_H

#include "demos/spell/word.h"
#include "harness/text/reader.h"
#include "harness/text/text_list.h"

/* Flags are never 0, and a 0 ends a set of them. */
typedef uint32_t affix_flag;

typedef enum flag_role {
    FLAG_FORBIDDEN,
    FLAG_NEEDS_AFFIX,
    FLAG_ONLY_IN_COMPOUND,
    FLAG_NO_SUGGEST,
    FLAG_KEEP_CASE,
    FLAG_CIRCUMFIX,
    FLAG_ROLES
} flag_role;

typedef struct affix_rule {
    affix_flag flag;
    bool is_prefix, crosses; /* with the other kind of affix */
    char *strip, *add, *condition;
    affix_flag *next;  /* the flags of the word that it makes */
    unsigned roles;    /* roles_in of those */
    size_t characters; /* that the condition tests */
} affix_rule;

typedef struct affix_file {
    reader_options reading; /* for the dictionary too */
    char *encoding;
    enum {
        FLAGS_SINGLE,
        FLAGS_LONG,
        FLAGS_NUMBERS
    } flag_type;
    affix_flag role_flags[FLAG_ROLES];
    affix_flag **aliases;
    size_t alias_count;
    affix_rule *rules; /* suffixes and then prefixes, each by flag */
    size_t rule_count, suffix_count;
    text_list conversions; /* of ICONV, in pairs: as typed, and as the dictionary has it */
    bool strips_whole_words, is_turkic;
} affix_file;

/* `reading` counts only if the file names no encoding. Free `read` either way. */
bool affixes_read(affix_file *read, const char *path, const reader_options *reading,
                  hl_error *error);
void affixes_free(affix_file *read);

/* A line of either file, without its byte-order mark and its line end. */
read_result affixes_next_line(reader *input, text_line *line, hl_error *error);

/* The flags that follow a slash, or their alias. Free them. NULL, with the reason, if malformed. */
affix_flag *affixes_parse_flags(const affix_file *file, const char *text, hl_error *error);
bool flags_have(const affix_flag *flags, affix_flag wanted);
/* Bit r for each flag_role r. */
unsigned roles_in(const affix_file *file, const affix_flag *flags);

/* The rules for a flag lie from the result up to `*end`. */
const affix_rule *affixes_find(const affix_file *file, bool prefixes, affix_flag flag,
                               const affix_rule **end);
/* False if the rule does not suit the word. */
bool affix_apply(const affix_file *file, const affix_rule *rule, const word_buffer *word,
                 word_buffer *made);

#endif
