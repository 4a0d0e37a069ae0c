#include "cli/saved_file.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "harness/system/memory.h"
#include "structs/filters/image.h"

enum {
    MAGIC_BYTES = sizeof HL_FILTER_MAGIC - 1
};

static const struct {
    const char *magic, *noun, *command;
} kinds[] = {[SAVED_FILTER] = {HL_FILTER_MAGIC, "filter", "filter"},
             [SAVED_FUNCTION] = {HL_FUNCTION_MAGIC, "perfect hash", "mphf"}};

/* ---- Reading ---- */

static bool read_file(void *file, void *bytes, size_t length)
{
    return fread(bytes, 1, length, file) == length;
}

/* A pipe has no size to hold a header against, so it goes to a temporary file first: all of it if
 * it starts rightly. NULL, with errno set, on failure. */
static FILE *spool(saved_kind kind, FILE *in)
{
    FILE *copy = tmpfile();
    char bytes[1 << 16];
    size_t length = fread(bytes, 1, MAGIC_BYTES, in);
    bool is_ours = length == MAGIC_BYTES && memcmp(bytes, kinds[kind].magic, length) == 0;
    while (copy && length > 0 && fwrite(bytes, 1, length, copy) == length && is_ours)
        length = fread(bytes, 1, sizeof bytes, in);
    if (!copy || (!ferror(in) && !ferror(copy) && fseek(copy, 0, SEEK_SET) == 0))
        return copy;
    int cause = errno;
    fclose(copy);
    errno = cause;
    return NULL;
}

static bool check_kind(saved_kind kind, FILE *in, const char *name, hl_error *error)
{
    char start[MAGIC_BYTES];
    size_t length = fread(start, 1, sizeof start, in);
    if (ferror(in) || fseek(in, 0, SEEK_SET) != 0)
        return fail(error, "%s: %s", name, strerror(errno));
    if (length < sizeof start)
        return fail(error, "%s: this is too short to be a hashlab %s", name, kinds[kind].noun);
    if (memcmp(start, kinds[!kind].magic, length) == 0)
        return fail(error, "%s holds a %s, so it is for 'hashlab %s'", name, kinds[!kind].noun,
                    kinds[!kind].command);
    return memcmp(start, kinds[kind].magic, length) == 0 ||
           fail(error, "%s: this is not a hashlab %s", name, kinds[kind].noun);
}

static hl_dict *load_whole(saved_kind kind, FILE *in, uint64_t size, const char *name,
                           hl_error *error)
{
    hl_dict *dict;
    if (!check_kind(kind, in, name, error))
        return NULL;
    if (hl_dict_load(read_file, in, size, &harness_allocator, &dict, error) != HL_OK) {
        hl_error_format(error, "%s: %s", name, ferror(in) ? strerror(errno) : error->message);
        return NULL;
    }
    if (getc(in) == EOF)
        return dict;
    hl_error_format(error, "%s: the %s is damaged: other bytes follow its end", name,
                    kinds[kind].noun);
    hl_dict_destroy(dict);
    return NULL;
}

hl_dict *saved_open(saved_kind kind, const char *path, hl_error *error)
{
    bool standard = same_text(path, "-");
    const char *name = standard ? "standard input" : path;
    FILE *given = standard ? stdin : fopen(path, "re"), *in = given;
    struct stat status;
    if (given && fstat(fileno(given), &status) == 0 && !S_ISREG(status.st_mode))
        in = spool(kind, given);
    hl_dict *dict = NULL;
    if (in && fstat(fileno(in), &status) == 0)
        dict = load_whole(kind, in, (uint64_t)status.st_size, name, error);
    else
        hl_error_format(error, "cannot read '%s': %s", name, strerror(errno));
    if (in && in != given)
        fclose(in);
    if (given && !standard)
        fclose(given);
    return dict;
}

hl_dict *saved_open_for_keys(saved_kind kind, const char *path, reader_options *reading,
                             hl_error *error)
{
    hl_dict *dict = saved_open(kind, path, error);
    if (!dict)
        return NULL;
    hl_options options = {.size = sizeof options};
    hl_dict_describe(dict, &options);
    reading->keys.type_is_settled = true;
    reading->keys.integers |= options.key_type == HL_KEYS_INTEGER;
    if (options.key_type == HL_KEYS_INTEGER || !(reading->keys.integers || reading->keys.format))
        return dict;
    hl_error_format(error, "%s was built from strings, so it cannot go with --%s", path,
                    reading->keys.format ? "key-format" : "integers");
    hl_dict_destroy(dict);
    return NULL;
}

exit_status saved_query(saved_kind kind, const arguments *given, batch_taker answer,
                        hl_error *error)
{
    const char *keys = operand_or_input(given, 1);
    if (same_text(given->operands[0], "-") && same_text(keys, "-"))
        return refuse(error, "the %s and the keys cannot both come from standard input",
                      kinds[kind].noun);
    reader_options reading = given->reading;
    hl_dict *loaded = saved_open_for_keys(kind, given->operands[0], &reading, error);
    saved_question asked = {loaded, given};
    bool done = loaded && stream_keys(keys, &reading, true, answer, &asked, error);
    hl_dict_destroy(loaded);
    return done ? STATUS_DONE : STATUS_REFUSED;
}

/* ---- Writing ---- */

static bool may_replace(saved_kind kind, const char *path, hl_error *error)
{
    FILE *old = fopen(path, "re");
    if (!old)
        return errno == ENOENT || fail(error, "cannot read '%s': %s", path, strerror(errno));
    char start[MAGIC_BYTES];
    size_t length = fread(start, 1, sizeof start, old);
    bool agrees = !ferror(old) && memcmp(start, kinds[kind].magic, length) == 0;
    fclose(old);
    return agrees ||
           fail(error, "'%s' is not a hashlab %s, and is left as it is", path, kinds[kind].noun);
}

bool saved_begin(saved_kind kind, const char *path, file_draft *draft, hl_error *error)
{
    if (!path)
        return fail(error, "name the file to write: -o FILE");
    if (same_text(path, "-"))
        return fail(error, "a %s is written to a file, so '-' will not do", kinds[kind].noun);
    if (!file_begin_named(path, draft, error))
        return false;
    if (may_replace(kind, path, error))
        return true;
    file_abandon(draft);
    return false;
}

static bool write_file(void *file, const void *bytes, size_t length)
{
    return fwrite(bytes, 1, length, file) == length;
}

bool saved_commit(const hl_dict *dict, file_draft *draft, hl_error *error)
{
    hl_status status = dict ? hl_dict_save(dict, write_file, draft->out, error) : HL_ERR_INVALID;
    /* The commit finds a failed write, and names its cause. */
    if (status == HL_OK || status == HL_ERR_IO)
        return file_commit(draft, error);
    file_abandon(draft);
    return false;
}

/* ---- Describing ---- */

table saved_facts(const hl_dict *dict, const char *columns)
{
    hl_options options = {.size = sizeof options};
    const hl_dict_type *type = hl_dict_describe(dict, &options);
    hl_filter_image image;
    hl_filter_describe(dict, &image);
    table facts = table_create(columns);
    table_add_row(&facts);
    table_set(&facts, 0, "structure", type->name);
    table_set(&facts, 0, "parameters", image.parameters);
    char *hash = xformat("%s%s%s", options.hash->name, *image.hash_parameters ? ":" : "",
                         image.hash_parameters);
    table_set(&facts, 0, "hash", hash);
    free(hash);
    char *seed = options.seed->high
                     ? xformat("0x%016" PRIx64 "%016" PRIx64, options.seed->high, options.seed->low)
                     : xformat("%" PRIu64, options.seed->low);
    table_set(&facts, 0, "seed", seed);
    free(seed);
    table_set(&facts, 0, "key_type", options.key_type == HL_KEYS_BYTES ? "bytes" : "integer");
    return facts;
}

/* For people, one row would be too wide to read. */
void saved_facts_print(const table *facts, table_format format)
{
    if (format != FORMAT_TABLE)
        table_print(facts, format, stdout);
    for (size_t column = 0; format == FORMAT_TABLE && column < facts->column_count; column++) {
        char *text = table_get_for_people(facts, 0, column);
        if (*text)
            printf("%-17s%s\n", facts->columns[column], text);
        free(text);
    }
}
