/* The subcommands that only read a filter. A file is replaced whole, so they need no lock. */
#include <math.h>

#include "cli/filter/filter.h"
#include "structs/filters/image.h"

/* ---- query ---- */

static bool answer_batch(void *context, hl_keys keys, const hl_key *rows, hl_error *error)
{
    const saved_question *asked = context;
    bool prints_present = !flag_given(asked->given, "absent"), found[BATCH_KEYS];
    hl_dict_find_many(asked->dict, keys, found, NULL, NULL);
    for (size_t i = 0; i < keys.count; i++)
        if (found[i] == prints_present)
            fwrite(rows[i].bytes, 1, rows[i].number, stdout);
    return answers_were_written(error);
}

static exit_status query(const arguments *given, hl_error *error)
{
    saved_kind kind;
    return filter_kind(given, &kind, error) ? saved_query(kind, given, answer_batch, error)
                                            : STATUS_REFUSED;
}

const command filter_query_command = {
    .name = "query",
    .summary = "print the keys that may be in a filter",
    .operands = "FILE [KEYFILE]",
    .least_operands = 1,
    .most_operands = 2,
    .options = (const option[]){{"absent", .help = "print those that are certainly not in it"},
                                OPTION_AS,
                                {0}},
    .common = READS_FILES,
    .details = "Without KEYFILE it reads standard input, and answers each key as it comes.\n"
               "With --column, it tests that column and prints the whole row.",
    .example = "printf 'trouble\\ntrubble\\n' | hashlab filter query words.hlf",
    .run = query,
};

/* ---- info ---- */

static table facts_of(const hl_dict *filter)
{
    hl_filter_image image;
    hl_filter_describe(filter, &image);
    table facts = saved_facts(filter, "structure,parameters,hash,seed,key_type,m,cell_bits,k,bytes,"
                                      "capacity,target_fpr,fill,estimated_count,fpr,floor");
    table_set_count(&facts, 0, "m", image.shape.m);
    table_set_count(&facts, 0, "cell_bits", image.shape.cell_bits);
    table_set_count(&facts, 0, "k", image.shape.k);
    table_set_count(&facts, 0, "bytes", hl_filter_cell_bytes(&image.shape));
    table_set_number(&facts, 0, "capacity", image.capacity ? (double)image.capacity : NAN);
    table_set_number(&facts, 0, "target_fpr", image.rate > 0 ? image.rate : NAN);
    table_set_number(&facts, 0, "fill", dict_detail(filter, "fill"));
    double keys = dict_detail(filter, "estimated_count");
    table_set_number(&facts, 0, "estimated_count", isfinite(keys) ? round(keys) : NAN);
    table_set_number(&facts, 0, "fpr", dict_detail(filter, "fpr"));
    table_set_number(&facts, 0, "floor", dict_detail(filter, "floor"));
    return facts;
}

static exit_status info(const arguments *given, hl_error *error)
{
    saved_kind kind;
    hl_dict *filter =
        filter_kind(given, &kind, error) ? saved_open(kind, given->operands[0], error) : NULL;
    if (!filter)
        return STATUS_REFUSED;
    table facts = facts_of(filter);
    if (is_foreign(kind))
        table_set(&facts, 0, "key_type", "");
    saved_facts_print(&facts, given->format);
    if (is_foreign(kind))
        notice("this format has no checksum, so damage to the filter's bits cannot be seen");
    if (!*table_get(&facts, 0, "estimated_count"))
        notice("every cell is set, so the number of keys cannot be estimated");
    warn_of_floor(filter);
    table_free(&facts);
    hl_dict_destroy(filter);
    return STATUS_DONE;
}

const command filter_info_command = {
    .name = "info",
    .summary = "check a filter, and give its fill, its estimated count and its rate",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .options = (const option[]){OPTION_AS, {0}},
    .common = TAKES_FORMAT,
    .details = "The filter has m cells, of which a lookup reads k (a cuckoo filter: k buckets).\n"
               "estimated_count and fpr follow from the contents, so repeated keys count once.\n"
               "floor is what a narrow hash or double hashing adds to fpr.",
    .example = "hashlab filter info words.hlf --format json",
    .run = info,
};
