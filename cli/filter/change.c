#include "cli/filter/change.h"

bool change_begin(change *job, saved_kind kind, const char *path, hl_error *error)
{
    *job = (change){.kind = kind, .path = path};
    return saved_begin(kind, path, &job->draft, error);
}

exit_status change_finish(change *job, bool changed, bool checks_rate, hl_error *error)
{
    if (changed)
        hl_filter_recount(job->filter);
    bool saved = saved_commit(job->kind, changed ? job->filter : NULL, &job->draft, error);
    if (saved)
        warn_of_floor(job->filter);
    if (saved && checks_rate)
        notice_rate(job->filter, job->kind, job->path);
    hl_dict_destroy(job->filter);
    return saved ? STATUS_DONE : STATUS_REFUSED;
}

bool change_took(const change *job, hl_status status, hl_error *error)
{
    if (status == HL_ERR_FULL)
        return fail_as_full(job->filter, job->path, error);
    return status >= 0 || fail(error, "%s", hl_status_text(status));
}

bool change_insert(void *context, hl_keys keys, const hl_key *rows, hl_error *error)
{
    (void)rows;
    const change *job = context;
    if (!skips_seen_keys(job->filter))
        return change_took(job, hl_dict_insert_many(job->filter, keys, NULL, NULL), error);
    /* The first pass only fetches the buckets. */
    hl_dict_find_many(job->filter, keys, NULL, NULL, NULL);
    hl_status status = HL_OK;
    for (size_t i = 0; status >= 0 && i < keys.count; i++)
        if (hl_dict_find(job->filter, hl_keys_at(keys, i), NULL) == HL_ABSENT)
            status = hl_dict_insert(job->filter, hl_keys_at(keys, i), 0);
    return change_took(job, status, error);
}
