/* What the subcommands of `hashlab filter` share. */
#ifndef CLI_FILTER_FILTER_H
#define CLI_FILTER_FILTER_H

#include "cli/key_stream.h"
#include "cli/saved_file.h"

extern const command filter_build_command, filter_add_command, filter_query_command,
    filter_info_command, filter_union_command, filter_intersect_command, filter_remove_command;

#define OPTION_AS                                                          \
    {                                                                      \
        "as", "guava|parquet", .help = "the file is in that system's form" \
    }

/* The kind of file that --as names. */
bool filter_kind(const arguments *given, saved_kind *kind, hl_error *error);

/* Notices for a filter that was saved at `path`. */
void warn_of_floor(const hl_dict *filter);
void notice_rate(const hl_dict *filter, saved_kind kind, const char *path);
/* Whether the commands leave out a key that the filter seems to hold. A cuckoo filter would store a
 * copy for each repeat, and so fill up. */
bool skips_seen_keys(const hl_dict *filter);
/* Refuses a filter in which taking out one of its keys could lose another. */
bool check_removable(const hl_dict *filter, const char *path, hl_error *error);
/* For `return fail(...)` where a filter has no room. */
bool fail_as_full(const hl_dict *filter, const char *path, hl_error *error);

#endif
