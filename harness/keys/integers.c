/* Generators of integers. Absent keys continue the sequence of the present ones. */
#include "base/parameters.h"
#include "harness/keys/source.h"

static bool check_random(const key_source *source, key_request request, double *bytes,
                         hl_error *error)
{
    (void)source, (void)error;
    *bytes = request_total(request) * sizeof(uint64_t);
    return true;
}

static double overlap_random(const key_source *source, key_request request)
{
    (void)source;
    return request_larger(request) * 0x1p-64;
}

/* SplitMix64 repeats nothing within 2^64 steps. */
static void draw_random(key_source *source, key_request request, key_sample *sample)
{
    (void)source;
    uint64_t *keys = sample_of_integers(request, sample);
    hl_random random = {request.seed};
    for (size_t i = 0; i < request.present + request.absent; i++)
        keys[i] = hl_random_next(&random);
}

const source_ops random_ops = {NULL, check_random, overlap_random, draw_random};

static bool configure_sequential(key_source *source, const char *parameters, hl_error *error)
{
    source->stride = 1;
    source->start_given = hl_parameter_given(parameters, "start");
    return hl_parameter_count(parameters, "start", 0, UINT64_MAX, &source->start, error) == HL_OK;
}

static bool configure_strided(key_source *source, const char *parameters, hl_error *error)
{
    if (!configure_sequential(source, parameters, error))
        return false;
    source->stride = 4096;
    return hl_parameter_count(parameters, "stride", 1, UINT64_MAX, &source->stride, error) == HL_OK;
}

/* How many starts a seed chooses among. They are multiples of the stride, as aligned addresses
 * are, and leave half of the spare range to the absent keys. */
static uint64_t start_choices(const key_source *source, key_request request)
{
    uint64_t steps = UINT64_MAX / source->stride;
    if (source->start_given || request.present >= steps)
        return 1;
    return hl_max((steps - request.present) / 2, 1);
}

static bool check_run(const key_source *source, key_request request, double *bytes, hl_error *error)
{
    hl_u128 room = (hl_u128)((UINT64_MAX - source->start) / source->stride) + 1;
    room -= start_choices(source, request) - 1;
    if ((hl_u128)request.present + request.absent > room)
        return fail(error, "%s: %zu present and %zu absent keys would wrap around past 2^64",
                    source->label, request.present, request.absent);
    return check_random(source, request, bytes, error);
}

/* Two runs of n among c starts share n/c of their keys, less a term of the order of (n/c)^2. */
static double overlap_run(const key_source *source, key_request request)
{
    return request_larger(request) / (double)start_choices(source, request);
}

static void draw_run(key_source *source, key_request request, key_sample *sample)
{
    uint64_t *keys = sample_of_integers(request, sample);
    uint64_t first = hl_multiply_high(request.seed, start_choices(source, request));
    for (size_t i = 0; i < request.present + request.absent; i++)
        keys[i] = source->start + (first + i) * source->stride;
}

const source_ops sequential_ops = {configure_sequential, check_run, overlap_run, draw_run};
const source_ops strided_ops = {configure_strided, check_run, overlap_run, draw_run};
