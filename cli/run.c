#include "cli/run.h"

#include "base/number.h"
#include "experiments/recipes.h"
#include "experiments/registry.h"
#include "harness/system/memory.h"
#include "runs/repeat.h"
#include "runs/store.h"

/* mk/build.mk generates these. The commit is "unknown" outside a git checkout, and ends in "-dirty"
 * where there were uncommitted changes. */
extern const char build_flags[], build_commit[];

enum {
    FAILURES_SHOWN = 10
};

/* The operands, or with none every built-in recipe that can be narrowed. `*count` is how many need
 * freeing. */
static bool load_recipes(const arguments *given, narrowing only, run_recipe **recipes,
                         size_t *count, hl_error *error)
{
    bool named = given->operand_count > 0;
    for (size_t i = 0; named ? i < given->operand_count : builtin_recipe_at(i) != NULL; i++) {
        if (!named && !flag_given(given, "full") && builtin_recipe_is_heavy(builtin_recipe_at(i)))
            continue;
        *recipes = array_extend(*recipes, *count, sizeof **recipes);
        run_recipe *next = &(*recipes)[*count];
        if (!(named ? run_recipe_load(given->operands[i], given->reading.encoding, next, error)
                    : builtin_recipe_load(builtin_recipe_at(i), next, error)))
            return false;
        if (narrowing_apply(only, next->experiment, &next->recipe, error)) {
            ++*count;
            continue;
        }
        hl_error_format(error, "the recipe %s cannot be run so: %s", next->recipe.name,
                        error->message);
        recipe_free(&next->recipe);
        if (named)
            return false;
    }
    return *count > 0;
}

static bool load_saved_recipes(const run_request *request, run_recipe **recipes, size_t *count,
                               hl_error *error)
{
    const json_t *list = json_object_get(request->model, "recipes");
    *recipes = xcalloc(json_array_size(list), sizeof **recipes);
    for (size_t i = 0; i < json_array_size(list); i++) {
        char *path =
            store_recipe_path(request->model_folder, text_at(json_array_get(list, i), "name"));
        bool loaded = run_recipe_load(path, NULL, &(*recipes)[i], error);
        free(path);
        *count += loaded;
        if (!loaded || !repeat_pin_recipe(request->model, i, &(*recipes)[i], error))
            return false;
    }
    return true;
}

/* Flags that were given stay, to be refused later if they make it another run. */
static bool adopt_options(run_request *request, hl_error *error)
{
    const json_t *model = request->model;
    if (is_narrowed(request->only))
        return fail(
            error,
            "a saved run keeps its structures and hashes; to choose others, name its recipes");
    request->only = manifest_narrowing(model);
    request->full |= flag_at(model, "full");
    reader_options *reading = &request->reading, saved = manifest_reading(model);
    if (!reading->encoding && !reading->raw)
        *reading = (reader_options){saved.encoding, saved.raw, reading->keys};
    if (!key_options_given(&reading->keys))
        reading->keys = saved.keys;
    if (!request->part.count)
        request->part = manifest_shard(model);
    return repeat_check_plugins(model, error) &&
           (!flag_at(model, "huge_pages") || huge_pages_enabled() || huge_pages_enable(error));
}

static bool read_shard(const char *text, shard *part, hl_error *error)
{
    const char *slash = strchr(text, '/');
    uint64_t index, count;
    if (!slash || hl_parse_count(text, (size_t)(slash - text), &index) != HL_NUMBER_OK ||
        hl_parse_count(slash + 1, strlen(slash + 1), &count) != HL_NUMBER_OK || index < 1 ||
        index > count || count > MAX_SHARDS)
        return fail(error, "--shard takes I/N, with I from 1 to N and N at most %d, not '%.100s'",
                    MAX_SHARDS, text);
    *part = (shard){index, count};
    return true;
}

static bool read_request(const arguments *given, run_request *request, hl_error *error)
{
    *request = (run_request){.folder = flag_text(given, "out"),
                             .full = flag_given(given, "full"),
                             .has_seed = flag_given(given, "seed"),
                             .seed = given->seed,
                             .reading = given->reading,
                             .only = {flag_text(given, "struct"), flag_text(given, "hash")},
                             .resume = flag_given(given, "resume"),
                             .model_folder = flag_text(given, "from"),
                             .command_line = given->line,
                             .build_flags = build_flags,
                             .build_commit = build_commit};
    if (request->model_folder && given->operand_count > 0)
        return fail(error, "--from takes the recipes from %s, so it cannot go with '%.100s'",
                    request->model_folder, given->operands[0]);
    if (request->resume && !request->model_folder && given->operand_count == 0 &&
        !is_narrowed(request->only) && manifest_exists(request->folder))
        request->model_folder = request->folder;
    bool resumes_nothing = request->resume && !request->model_folder && given->operand_count == 0 &&
                           !manifest_exists(request->folder);
    if (resumes_nothing && store_was_begun(request->folder))
        return fail(
            error,
            "the run in %s was stopped before it recorded what to measure; give its command again",
            request->folder);
    if (resumes_nothing)
        notice("%s has no run to resume, so this starts one with every recipe", request->folder);
    uint64_t jobs = 1;
    if (!flag_count(given, "jobs", &jobs, error))
        return false;
    request->jobs = jobs;
    return !flag_given(given, "shard") ||
           read_shard(flag_text(given, "shard"), &request->part, error);
}

exit_status run_conclude(const char *folder, const run_outcome *outcome, hl_error *error)
{
    for (size_t i = 0; i < outcome->failures.count && i < FAILURES_SHOWN; i++)
        fprintf(stderr, "hashlab: %s\n", outcome->failures.items[i]);
    size_t failed = 0, imprecise = 0;
    for (size_t i = 0; i < outcome->expectation_count; i++) {
        imprecise += outcome->expectations[i].rows_inconclusive;
        if (outcome->expectations[i].failure) {
            fprintf(stderr, "hashlab: %s\n", outcome->expectations[i].failure);
            failed++;
        }
    }
    if (outcome->complete &&
        !draw_folder(&(plot_request){known_experiments, folder, .format = "svg"}, error))
        return STATUS_REFUSED;
    printf("%zu rows in %.1f s", outcome->results.count, outcome->elapsed_seconds);
    if (outcome->expectation_count)
        printf("; %zu of %zu expectations met", outcome->expectation_count - failed,
               outcome->expectation_count);
    if (imprecise)
        printf(" (%zu of their rows inconclusive)", imprecise);
    if (outcome->failures.count)
        printf("; %zu of %zu measurements failed", outcome->failures.count, outcome->cells_done);
    if (outcome->complete)
        printf("\n%s/index.html\n", folder);
    else
        printf("\n%s is shard %zu/%zu, for 'hashlab merge'\n", folder, outcome->part.index,
               outcome->part.count);
    return failed || outcome->failures.count ? STATUS_FINDING : STATUS_DONE;
}

static exit_status run(const arguments *given, hl_error *error)
{
    run_request request;
    if (!read_request(given, &request, error))
        return STATUS_REFUSED;
    json_t *model = NULL;
    if (request.model_folder &&
        !(request.model = model = manifest_load(request.model_folder, error)))
        return STATUS_REFUSED;
    run_recipe *recipes = NULL;
    size_t count = 0;
    exit_status status = STATUS_REFUSED;
    bool ready = model ? adopt_options(&request, error) &&
                             load_saved_recipes(&request, &recipes, &count, error)
                       : narrowing_check(request.only, error) &&
                             load_recipes(given, request.only, &recipes, &count, error);
    for (size_t i = 0; ready && i < count; i++)
        ready = recipe_figures_check(&recipes[i].recipe, error);
    if (ready) {
        request.recipes = recipes;
        request.recipe_count = count;
        run_outcome outcome;
        if (run_perform(&request, &outcome, error))
            status = run_conclude(request.folder, &outcome, error);
        run_outcome_free(&outcome);
    }
    run_recipes_free(recipes, count);
    json_decref(model);
    return status;
}

const command run_command = {
    .name = "run",
    .summary = "run recipes into a folder of CSV, figures and a report",
    .operands = "[RECIPE...]",
    .most_operands = ANY_NUMBER,
    .options =
        (const option[]){
            {"out", "DIR", "the folder for the results", .fallback = "results"},
            {"struct", "LIST", .help = "measure these structures in place of the recipes' own"},
            {"hash", "LIST", .help = "likewise these hashes"},
            {"full", .help = "take the recipes' long sweeps"},
            {"jobs", "N", "measure N counting cells at once; timed ones run alone", .fallback = "1",
             .least = 1, .most = MAX_JOBS},
            {"resume", .help = "go on with the run in --out, if there is one"},
            {"from", "DIR", .help = "repeat the run in DIR"},
            {"shard", "I/N", .help = "measure part I of N, for 'hashlab merge'"},
            {0}},
    .common = TAKES_SEED | READS_FILES | TAKES_PLUGINS | TAKES_HUGE_PAGES,
    .default_seed = DEFAULT_SEED,
    .details =
        "A RECIPE is a file, or a name from 'hashlab list recipes'; with none, all of those "
        "run.\nAn earlier run in --out moves to earlier/ inside it.\nThe exit status is 1 if an "
        "expectation or a measurement fails.",
    .example = "hashlab run\nhashlab run probes mine.ini --out lecture --seed 7\n"
               "hashlab run --from lecture --out again --jobs 2",
    .run = run,
};
