#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>

#include "base/nearest.h"
#include "base/parameters.h"
#include "cli/arguments.h"
#include "cli/ispell_flags.h"
#include "experiments/registry.h"
#include "harness/system/process.h"
#include "runs/execute.h"

static bool is_one_of(const char *word, const char *choices)
{
    return word && hl_word_index(choices, word, strlen(word)) >= 0;
}

#define HELP_WORDS "help -help -? --help -h"
#define VERSION_WORDS "version --version -version -V -v"

static const command *find_subcommand(const command *parent, const char *path, const char *name,
                                      hl_error *error)
{
    const char *noun = parent->subcommand_noun ? parent->subcommand_noun : "command";
    if (!name || *name == '-') {
        hl_error_format(error, "name the %s%s; '%s --help' lists them", noun,
                        name ? " before any option" : "", path);
        return NULL;
    }
    hl_nearest nearest = {.typed = name, .typed_length = strlen(name)};
    const command *each;
    for (size_t i = 0; (each = parent->subcommand_at(i)); i++) {
        if (same_text(each->name, name))
            return each;
        hl_nearest_offer(&nearest, each->name, strlen(each->name));
    }
    if (parent == &program_command) {
        if (experiment_named(name, NULL)) {
            hl_error_format(error, "%s is an experiment, not a command", name);
            hint_set("To measure it", shell_command("measure", name));
            return NULL;
        }
        hl_nearest_offer(&nearest, "help", strlen("help"));
        hl_nearest_offer(&nearest, "version", strlen("version"));
    }
    hl_error_format(error, "unknown %s '%.100s'%s", noun, name, hl_nearest_advice(&nearest, ""));
    return NULL;
}

/* `words` is the part of `line` that follows `path`. */
static exit_status dispatch(const command *chosen, const char *path, char *const *words,
                            char *const *line, bool wants_help, hl_error *error)
{
    /* Where a subcommand is due, "help" cannot be a key or a file. */
    for (; chosen->subcommand_at && is_one_of(*words, HELP_WORDS); words++)
        wants_help = true;
    if (chosen == &program_command && is_one_of(*words, VERSION_WORDS)) {
        puts("hashlab " HL_VERSION);
        return STATUS_DONE;
    }
    bool names_subcommand = chosen->subcommand_at && *words && **words != '-';
    if (wants_help && !names_subcommand) {
        help_print(chosen, path);
        return STATUS_DONE;
    }
    exit_status status = STATUS_REFUSED;
    if (chosen->subcommand_at) {
        const command *next = find_subcommand(chosen, path, *words, error);
        if (!next)
            return STATUS_REFUSED;
        char *longer = xformat("%s %s", path, next->name);
        status = dispatch(next, longer, words + 1, line, wants_help, error);
        free(longer);
        return status;
    }
    char **translated = chosen == &spell_command ? ispell_flags_translate(words) : NULL;
    arguments given;
    if (arguments_parse(chosen, path, translated ? translated : words, &given, error)) {
        given.line = line;
        status = given.command->run(&given, error);
    }
    arguments_free(&given);
    words_free(translated);
    return status;
}

/* A file that got the number of a closed stream would take in what is printed. The stand-ins are
 * open the wrong way round, so that using them still fails. */
static void occupy_closed_streams(void)
{
    for (int stream = 0; stream <= 2; stream++)
        if (fcntl(stream, F_GETFD) < 0)
            open("/dev/null", stream == 0 ? O_WRONLY : O_RDONLY);
}

int main(int count, char **line)
{
    occupy_closed_streams();
    hl_error error = {""};
    exit_status status = STATUS_DONE;
    if (count > 0)
        process_set_name(line[0]);
    /* A limit on the size of files is then a failed write, like a full disk. */
    signal(SIGXFSZ, SIG_IGN);
    bool wants_help = count > 1 && arguments_ask_for_help(line + 1);
    if (is_named_for_editors(line)) {
        status = dispatch(&spell_command, "hashlab spell", line + 1, line, wants_help, &error);
    } else if (count < 2) {
        help_print(&program_command, program_command.name);
        status = refuse(&error, "name a command");
    } else {
        status = dispatch(&program_command, "hashlab", line + 1, line, wants_help, &error);
    }

    errno = 0;
    if ((fflush(stdout) != 0 || ferror(stdout)) && status != STATUS_REFUSED)
        status = refuse(&error, "cannot write to standard output%s%s", errno ? ": " : "",
                        errno ? strerror(errno) : "");
    if (status == STATUS_REFUSED)
        fprintf(stderr, "hashlab: %s%s\n", error.message, hint_text());
    /* Dying of the signal tells a calling shell to stop too. */
    if (execute_interruption())
        raise(execute_interruption());
    return (int)status;
}
