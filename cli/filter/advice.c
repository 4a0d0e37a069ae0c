/* Telling the user that a filter will not meet its rate or cannot do something, and what to do
 * about it. */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "cli/filter/filter.h"
#include "harness/system/process.h"
#include "structs/filters/image.h"

/* A floor below this share of the target is not worth a warning. */
#define SLIGHT_FLOOR 0.01
/* Likewise, for the floor that is only a rough figure. */
#define SLIGHT_TWO_VALUE_FLOOR 0.1

void warn_of_floor(const hl_dict *filter)
{
    hl_options options = {.size = sizeof options};
    hl_dict_describe(filter, &options);
    hl_filter_image image;
    hl_filter_describe(filter, &image);
    double added = fmax(dict_detail(filter, "two_value_floor"), 0);
    if (added > 0 && added > SLIGHT_TWO_VALUE_FLOOR * fmax(image.rate, dict_detail(filter, "fpr")))
        notice("warning: this filter takes all of a key's positions from two numbers. At its size, "
               "that adds up to about %.1g to the rate that its fill gives",
               added);
    double lowest = dict_detail(filter, "floor") - added;
    if (image.rate > 0 && lowest > SLIGHT_FLOOR * image.rate)
        notice("warning: %s has %u bits, so keys that share a hash value put a floor of %.2g under "
               "the rate, at any size; the target is %.2g",
               options.hash->name, options.hash->width, lowest, image.rate);
}

/* Rounded up to three digits, past the estimate's own error. */
static double capacity_for(double estimate)
{
    double keys = ceil(estimate + sqrt(estimate)), unit = pow(10, fmax(0, floor(log10(keys)) - 2));
    return ceil(keys / unit) * unit;
}

/* The parameters come from the file, which may be someone else's. */
static void add_spec(char **line, const char *flag, const char *name, const char *parameters)
{
    char *spec = xformat("%s%s%s", name, *parameters ? ":" : "", parameters);
    char *quoted = shell_quote(spec);
    xappend(line, " %s %s", flag, quoted);
    free(quoted);
    free(spec);
}

/* The command that builds a filter like this one, for `keys` of them or, where that is not finite,
 * for as many as there are. `parameters` replaces the filter's own, unless it is NULL. */
static char *rebuilding(const hl_dict *filter, saved_kind kind, const char *parameters, double keys,
                        const char *path)
{
    hl_options options = {.size = sizeof options};
    const hl_dict_type *type = hl_dict_describe(filter, &options);
    hl_filter_image image;
    hl_filter_describe(filter, &image);
    char *line = xstrdup("filter build");
    if (!parameters)
        parameters = same_text(image.parameters, "indexing=stream") ? "" : image.parameters;
    if (is_foreign(kind))
        xappend(&line, " --as %s", kind == SAVED_GUAVA ? "guava" : "parquet");
    else
        add_spec(&line, "--struct", type->name, parameters);
    if (!same_text(options.hash->name, "xxh3"))
        add_spec(&line, "--hash", options.hash->name, image.hash_parameters);
    if (options.seed->low != SAVED_SEED && !is_foreign(kind))
        xappend(&line, " --seed %" PRIu64, options.seed->low);
    if (options.key_type == HL_KEYS_INTEGER)
        xappend(&line, " --integers");
    if (image.rate > 0)
        xappend(&line, " --fpr %g", image.rate);
    if (isfinite(keys))
        xappend(&line, " --n %.0f", capacity_for(keys));
    xappend(&line, " -o");
    char *whole = shell_command(line, path);
    xappend(&whole, " KEYFILE");
    free(line);
    return whole;
}

static bool can_double(const hl_dict *filter)
{
    return !isnan(dict_detail(filter, "remainder_bits"));
}

static void notice_growth(const hl_dict *filter, double rate, bool is_past)
{
    double bits = dict_detail(filter, "remainder_bits");
    notice("the false-positive rate is now %.3g%s. The filter has %.0f slots, and can double %.0f "
           "more time%s",
           rate, is_past ? ", which is past its target" : "",
           exp2(dict_detail(filter, "fingerprint_bits") - bits), bits - 1, bits == 2 ? "" : "s");
}

void notice_rate(const hl_dict *filter, saved_kind kind, const char *path)
{
    hl_filter_image image;
    hl_filter_describe(filter, &image);
    double rate = dict_detail(filter, "fpr");
    bool is_past = image.rate > 0 && rate > image.rate;
    /* Such a filter is meant to outgrow its capacity, and its keys may be gone. */
    if (can_double(filter) && image.shape.count > image.capacity) {
        notice_growth(filter, rate, is_past);
        return;
    }
    if (!is_past)
        return;
    double keys = dict_detail(filter, "estimated_count");
    char *held = isfinite(keys) ? xformat("about %.0f", keys) : xstrdup("too many to count");
    char *command_line = rebuilding(filter, kind, NULL, keys, path);
    notice("warning: the false-positive rate is now %.3g, past its target of %g: the filter was "
           "sized for %" PRIu64 " keys, and holds %s. To rebuild it from all its keys: %s",
           rate, image.rate, image.capacity, held, command_line);
    free(command_line);
    free(held);
}

bool fail_as_full(const hl_dict *filter, const char *path, hl_error *error)
{
    hint_set("To rebuild it from all its keys",
             rebuilding(filter, SAVED_FILTER, NULL, INFINITY, path));
    return fail(error, "the filter is full%s, so nothing was written",
                can_double(filter) ? ", and its remainders have no bits left to double it with"
                                   : "");
}

bool check_removable(const hl_dict *filter, const char *path, hl_error *error)
{
    const hl_dict_type *type = hl_dict_describe(filter, NULL);
    if (!(type->abilities & HL_CAN_ERASE))
        return fail(error,
                    "%s is a %s, whose keys share its cells, so removing one would lose others; "
                    "build a quotient, a counting-bloom or a cuckoo-filter:removable=on instead",
                    path, type->name);
    if (!skips_seen_keys(filter))
        return true;
    hint_set("To rebuild it from all its keys",
             rebuilding(filter, SAVED_FILTER, "removable=on", INFINITY, path));
    return fail(error,
                "%s was built without removable=on, so two keys may share a fingerprint, and "
                "removing one would lose the other",
                path);
}
