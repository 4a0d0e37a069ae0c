#include <math.h>

#include "cli/filter/change.h"
#include "structs/filters/bloom_rate.h"

static bool refuse_unsavable(const char *name, hl_error *error)
{
    if (same_text(name, "mphf"))
        return fail(error, "mphf is no filter; to save one, use 'hashlab mphf build'");
    hl_error_format(error, "%s cannot be saved; the filters that can are", name);
    const hl_structure *record;
    for (size_t i = 0, listed = 0; (record = hl_structure_at(i)); i++)
        if (record->families & HL_FAMILY_FILTER)
            hl_error_format(error, "%s%s %s", error->message, listed++ ? "," : "",
                            record->type.name);
    return false;
}

static bool choose_filter(const arguments *given, saved_kind kind, contestant *who, hl_error *error)
{
    if (!is_foreign(kind))
        return contestant_choose(flag_text(given, "struct"), flag_text(given, "hash"), who, error);
    if (flag_given(given, "struct") || flag_given(given, "hash") || flag_given(given, "seed"))
        return fail(
            error, "--as %s fixes the structure, the hash and the seed, so leave those options out",
            flag_text(given, "as"));
    return contestant_choose(hl_foreign_structure(foreign_form(kind)), NULL, who, error);
}

static bool read_wishes(const arguments *given, saved_kind kind, contestant *who,
                        hl_options *options, hl_error *error)
{
    if (!choose_filter(given, kind, who, error) || !flag_real(given, "fpr", &options->fpr, error) ||
        !flag_count(given, "n", &options->capacity, error))
        return false;
    if (!(hl_structure_of(who->type)->families & HL_FAMILY_FILTER))
        return refuse_unsavable(who->type->name, error);
    if (options->fpr <= 0 || options->fpr >= 1)
        return fail(error, "--fpr must be above 0 and below 1 (as in 0.01 or 1%%), not %g",
                    options->fpr);
    /* A parameter such as indexing=seeds may put the whole seed to use. */
    if (flag_given(given, "seed") && !*spec_parameters(who->structure))
        notice_unused_seed(who->hash, (hl_seed){given->seed, 0});
    if (given->reading.keys.integers || given->reading.keys.format)
        options->key_type = HL_KEYS_INTEGER;
    if (options->capacity && !contestant_can(who, HL_CAN_INSERT)) {
        notice("%s is built from all its keys at once, so --n has no effect", who->type->name);
        options->capacity = 0;
    }
    return true;
}

static bool create(change *job, const contestant *who, hl_options options, uint64_t seed,
                   hl_error *error)
{
    hl_status status =
        contestant_create(who, options, is_foreign(job->kind) ? 0 : seed, &job->filter, error);
    if (status == HL_ERR_NO_MEMORY)
        return fail(error, "a %s for %.0f keys at a rate of %g does not fit the memory available",
                    who->type->name, (double)options.capacity, options.fpr);
    return status == HL_OK &&
           (!is_foreign(job->kind) ||
            hl_foreign_check(foreign_form(job->kind), job->filter, error) == HL_OK);
}

static bool build_to_fit(change *job, const contestant *who, hl_options options,
                         const arguments *given, hl_error *error)
{
    key_source *source = key_source_open_file(operand_or_input(given, 0), &given->reading, error);
    if (!source)
        return false;
    hl_keys keys = key_source_all(source);
    options.capacity = keys.count;
    bool built = create(job, who, options, given->seed, error) &&
                 (contestant_can(who, HL_CAN_INSERT)
                      ? change_insert(job, keys, NULL, error)
                      : hl_dict_build(job->filter, keys, NULL, error) == HL_OK);
    key_source_close(source);
    return built;
}

static exit_status build(const arguments *given, hl_error *error)
{
    contestant who;
    hl_options options = {0};
    change job;
    saved_kind kind;
    if (!filter_kind(given, &kind, error) || !read_wishes(given, kind, &who, &options, error) ||
        !change_begin(&job, kind, flag_text(given, "output"), error))
        return STATUS_REFUSED;
    if (!options.capacity)
        return change_finish(&job, build_to_fit(&job, &who, options, given, error), false, error);
    if (!create(&job, &who, options, given->seed, error))
        return change_finish(&job, false, false, error);
    bool built =
        stream_keys(operand_or_input(given, 0), &given->reading, false, change_insert, &job, error);
    /* At its very capacity, a filter is a little past its rate about half of the time. */
    double n = (double)options.capacity;
    return change_finish(&job, built,
                         built && dict_detail(job.filter, "estimated_count") > n + sqrt(n), error);
}

const command filter_build_command = {
    .name = "build",
    .summary = "make a filter of the keys in a file, one a line",
    .operands = "-o FILE [KEYFILE]",
    .most_operands = 1,
    .options =
        (const option[]){
            {"output", "FILE", .help = "where to save it; -o for short"},
            {"struct", "NAME", "a filter of 'hashlab list structs'", .fallback = "bloom"},
            {"fpr", "P", "the false-positive rate to meet", .fallback = "0.01", .least = -INFINITY},
            {"n", "CAPACITY", "distinct keys to make room for", .least = 1,
             .most = (double)HL_BLOOM_MAX_BITS},
            {"hash", "NAME", "one of 'hashlab list hashes'", .fallback = "xxh3"},
            OPTION_AS,
            {0}},
    .common = TAKES_SEED | READS_FILES,
    .default_seed = SAVED_SEED,
    .details = "Without KEYFILE it reads standard input. With --n, keys stream through in the\n"
               "filter's own memory; without, all are read first, and the filter just fits them.",
    .example = "hashlab filter build --fpr 0.1% --n 200k -o words.hlf /usr/share/dict/words",
    .run = build,
};
