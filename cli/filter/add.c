#include <inttypes.h>

#include "cli/filter/change.h"

static bool takes_keys(const change *job, hl_error *error)
{
    const hl_dict_type *type = hl_dict_describe(job->filter, NULL);
    return (type->abilities & HL_CAN_INSERT) ||
           fail(error, "%s is a %s, which is static: to add keys, build it again from all of them",
                job->path, type->name);
}

typedef struct sieve {
    change job;
    uint64_t read, printed;
} sieve;

static bool print_new(void *context, hl_keys keys, const hl_key *rows, hl_error *error)
{
    sieve *pass = context;
    hl_dict *filter = pass->job.filter;
    bool known[BATCH_KEYS];
    hl_dict_find_many(filter, keys, known, NULL, NULL);
    for (size_t i = 0; i < keys.count; i++) {
        /* A key may be repeated within the batch. */
        if (known[i] || hl_dict_find(filter, hl_keys_at(keys, i), NULL) != HL_ABSENT)
            continue;
        if (!change_took(&pass->job, hl_dict_insert(filter, hl_keys_at(keys, i), 0), error))
            return false;
        fwrite(rows[i].bytes, 1, rows[i].number, stdout);
        pass->printed++;
    }
    pass->read += keys.count;
    return answers_were_written(error);
}

/* A key that could not be printed must not be remembered as seen. */
static bool sift(sieve *pass, const char *path, const reader_options *reading, hl_error *error)
{
    if (!stream_keys(path, reading, true, print_new, pass, error))
        return false;
    fflush(stdout);
    if (!answers_were_written(error))
        return false;
    notice("%" PRIu64 " of %" PRIu64
           " keys were new. A false positive drops a new key as if it were a "
           "repeat, and the chance of that is now %.3g",
           pass->printed, pass->read, dict_detail(pass->job.filter, "fpr"));
    return true;
}

static exit_status add(const arguments *given, hl_error *error)
{
    sieve pass = {0};
    change *job = &pass.job;
    saved_kind kind;
    if (!filter_kind(given, &kind, error) || !change_begin(job, kind, given->operands[0], error))
        return STATUS_REFUSED;
    reader_options reading = given->reading;
    job->filter = saved_open_for_keys(kind, job->path, &reading, error);
    if (!job->filter || !takes_keys(job, error))
        return change_finish(job, false, false, error);
    const char *keys = operand_or_input(given, 1);
    bool added = flag_given(given, "print-new")
                     ? sift(&pass, keys, &reading, error)
                     : stream_keys(keys, &reading, false, change_insert, job, error);
    if (added && is_foreign(kind))
        notice("the false-positive rate is now %.3g. This format records no target for it, and has "
               "no checksum",
               dict_detail(job->filter, "fpr"));
    return change_finish(job, added, true, error);
}

const command filter_add_command = {
    .name = "add",
    .summary = "add keys to a filter: all of them or, on any failure, none",
    .operands = "FILE [KEYFILE]",
    .least_operands = 1,
    .most_operands = 2,
    .options =
        (const option[]){
            {"print-new", .help = "print each key that was not yet there, and add only those"},
            OPTION_AS,
            {0}},
    .common = READS_FILES,
    .details =
        "Without KEYFILE it reads standard input. It warns once the false-positive rate is\n"
        "past the target that the filter was built for. A quotient filter doubles when it is\n"
        "full. With --print-new, a false positive drops a key that was in fact new.",
    .example = "echo hashlab | hashlab filter add words.hlf",
    .run = add,
};
