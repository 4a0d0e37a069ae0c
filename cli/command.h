/* What a command is. It declares its options once; parsing, --help and messages come from that.
 * To add one, define a `const command` in a file of its own and list it in cli/registry.def. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "harness/results/table.h"
#include "harness/text/option.h"
#include "harness/text/reader.h"
#include "runs/settings.h"

typedef enum exit_status {
    STATUS_DONE = 0,
    STATUS_FINDING = 1, /* one that the caller asked about, such as a failed expectation */
    STATUS_REFUSED = 2, /* bad usage or input: main prints the error */
} exit_status;

/* `return refuse(error, "...", ...);` */
#define refuse(error, ...) hl_fail(error, STATUS_REFUSED, __VA_ARGS__)

/* The common options that a command takes, besides --quiet and --help. */
enum {
    TAKES_FORMAT = 1 << 0,     /* --format */
    TAKES_SEED = 1 << 1,       /* --seed */
    READS_TEXT = 1 << 2,       /* --encoding, --raw */
    TAKES_PLUGINS = 1 << 3,    /* --plugin */
    TAKES_HUGE_PAGES = 1 << 4, /* --huge-pages */
    READS_FILES =
        READS_TEXT | 1 << 5, /* of keys: --integers, --key-format, --column, --separator */
    TAKES_THEORY = 1 << 6,   /* --theory, --theory-kind */
    TAKES_PROBE = 1 << 7,    /* --probe */
    REFUSES_PROBE = 1 << 8,  /* its help leaves --probe out, and it says why if it is given one */
};

enum {
    ANY_NUMBER = -1
};

typedef struct command command;
struct text_list;

typedef struct arguments {
    const command *command;
    const char **operands;
    size_t operand_count;
    settings flags; /* the options that were given; read them with the functions below */
    table_format format;
    uint64_t seed; /* --seed, or the command's `default_seed` */
    reader_options reading;
    char *const *line; /* the whole command line, ended by NULL */
} arguments;

struct command {
    const char *name;
    const char *summary;  /* one line, in lower case and without a full stop */
    const char *operands; /* for the usage line: "[KEYFILE]"; may be NULL */
    int least_operands, most_operands;
    const option *options; /* ended by a NULL name; may be NULL */
    unsigned common;       /* TAKES_..., READS_... */
    uint64_t default_seed;
    const char *details; /* lines for --help, without a last newline; may be NULL */
    const char *example; /* whole command lines, likewise */
    exit_status (*run)(const arguments *given, hl_error *error);

    /* In place of `run`: the next word chooses among these. NULL past the last. */
    const command *(*subcommand_at)(size_t index);
    const char *subcommand_noun; /* what to call one; "command" by default */
};

#define COMMAND(definition) extern const command definition;
#include "cli/registry.def"
#undef COMMAND

/* The operand at `index`, or "-". */
static inline const char *operand_or_input(const arguments *given, size_t index)
{
    return index < given->operand_count ? given->operands[index] : "-";
}

/* Whether the user gave the flag or switch. */
bool flag_given(const arguments *given, const char *name);
/* The flag's value, else its fallback, else NULL. */
const char *flag_text(const arguments *given, const char *name);
/* A number within the option's limits. Both leave `*value` alone where there is no text. */
bool flag_count(const arguments *given, const char *name, uint64_t *value, hl_error *error);
bool flag_real(const arguments *given, const char *name, double *value, hl_error *error);
/* A list of such numbers, with ranges; empty where there is no text. Free it either way. */
bool flag_list(const arguments *given, const char *name, struct text_list *values, hl_error *error);

/* A bit for each of a list's words, by its place among `choices`. */
bool flag_words(const arguments *given, const char *name, const char *noun, const char *choices,
                unsigned *bits, hl_error *error);
/* From --struct or --probe. Free `who->probe` after a success. */
struct contestant;
bool flag_table(const arguments *given, const char *hash, struct contestant *who, hl_error *error);

/* The index of `word` among `choices`, which are separated by spaces. `noun` is for the message. */
bool choose_word(const char *noun, const char *word, const char *choices, int *index,
                 hl_error *error);

#endif
