#include "harness/keys/binary_keys.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    CHUNK = 1 << 16,
    COUNT_BYTES = 8,
    COMPARED_KEYS = 64,
};

/* A larger first number is a key. */
#define LARGEST_COUNT (UINT64_C(1) << 32)

struct binary_keys {
    byte_stream *bytes;
    FILE *ahead; /* what had to be read to tell a count from a key */
    unsigned width;
    leading_count count;
    bool started;
    uint64_t declared, given;
    size_t start, end;
    uint8_t buffer[CHUNK];
};

binary_keys *binary_keys_create(byte_stream *bytes, const key_layout *layout)
{
    binary_keys *input = xcalloc(1, sizeof *input);
    input->bytes = bytes;
    input->width = layout->width;
    input->count = layout->count;
    return input;
}

void binary_keys_free(binary_keys *input)
{
    if (input && input->ahead)
        fclose(input->ahead);
    free(input);
}

static bool fail_ahead(hl_error *error)
{
    return fail(error,
                "cannot use a temporary file to look for a leading count: %s; count=yes or "
                "count=no in --key-format needs none",
                strerror(errno));
}

/* Until the buffer holds `wanted` bytes, or all that are left. */
static bool fill(binary_keys *input, size_t wanted, hl_error *error)
{
    memmove(input->buffer, input->buffer + input->start, input->end - input->start);
    input->end -= input->start;
    input->start = 0;
    for (size_t got = 1; got > 0 && input->end < wanted; input->end += got) {
        uint8_t *to = input->buffer + input->end;
        got = input->ahead ? fread(to, 1, CHUNK - input->end, input->ahead) : 0;
        if (input->ahead && ferror(input->ahead))
            return fail_ahead(error);
        if (!got && !byte_stream_read(input->bytes, to, CHUNK - input->end, &got, error))
            return false;
    }
    return true;
}

/* The size of the whole input, or something above `enough`. A pipe or a compressed file has to be
 * read for that, and waits on disk so that memory stays flat. */
static bool find_size(binary_keys *input, uint64_t enough, uint64_t *size, hl_error *error)
{
    uint64_t left = 0;
    bool known = byte_stream_left(input->bytes, &left);
    *size = input->end + left;
    if (known || *size > enough)
        return true;
    if (!(input->ahead = tmpfile()))
        return fail_ahead(error);
    uint8_t chunk[CHUNK];
    for (size_t got = 1; got > 0 && *size <= enough; *size += got) {
        if (!byte_stream_read(input->bytes, chunk, sizeof chunk, &got, error))
            return false;
        if (fwrite(chunk, 1, got, input->ahead) != got)
            return fail_ahead(error);
    }
    return fseek(input->ahead, 0, SEEK_SET) == 0 || fail_ahead(error);
}

static uint64_t key_at(const binary_keys *input, size_t offset)
{
    return hl_load_partial(input->buffer + offset, input->width);
}

/* Whether the first number stands apart from the keys after it, as a wrong count would. */
static bool first_is_odd_one_out(const binary_keys *input)
{
    size_t end = hl_min(input->end, COUNT_BYTES + COMPARED_KEYS * input->width);
    uint64_t first = input->declared, least = UINT64_MAX, most = 0;
    bool sorted = true;
    for (size_t at = COUNT_BYTES; at + input->width <= end; at += input->width) {
        sorted &= key_at(input, at) >= most;
        least = hl_min(least, key_at(input, at));
        most = hl_max(most, key_at(input, at));
    }
    if (least >= most || first == 0)
        return false;
    uint64_t outside = first < least ? least - first : first > most ? first - most : 0;
    return input->width < COUNT_BYTES || (sorted && first > least) || outside > most - least ||
           first < least / COMPARED_KEYS;
}

static bool settle_count(binary_keys *input, hl_error *error)
{
    uint64_t size, fitting = COUNT_BYTES + input->declared * input->width;
    if (!find_size(input, fitting, &size, error))
        return false;
    const char *name = byte_stream_name(input->bytes);
    if (size == fitting) {
        input->count = COUNT_PRESENT;
        notice("%s: taking the first 8 bytes for the count of the %" PRIu64
               " keys that follow (--key-format u%u:count=yes or count=no settles it)",
               name, input->declared, 8 * input->width);
    } else if (first_is_odd_one_out(input)) {
        notice("warning: %s begins with %" PRIu64 ", which looks like a count, but %s keys follow, "
               "so it is read as a key (--key-format u%u:count=yes or count=no settles it)",
               name, input->declared, size < fitting ? "fewer" : "more", 8 * input->width);
    }
    return true;
}

static bool start(binary_keys *input, hl_error *error)
{
    input->started = true;
    if (input->count == COUNT_ABSENT)
        return true;
    if (!fill(input, COUNT_BYTES, error))
        return false;
    if (input->end < COUNT_BYTES)
        return input->count == COUNT_UNKNOWN || fail(error, "it is too short to hold a count");
    input->declared = hl_load64(input->buffer);
    if (input->count == COUNT_UNKNOWN && input->declared < LARGEST_COUNT &&
        !settle_count(input, error))
        return false;
    input->start = input->count == COUNT_PRESENT ? COUNT_BYTES : 0;
    return true;
}

/* A file of three random keys is all printable about once in 10^10 times. */
static void warn_if_text(const binary_keys *input)
{
    size_t length = 0;
    while (length < input->end &&
           (isprint(input->buffer[length]) || isspace(input->buffer[length])))
        length++;
    if (length == input->end && length >= COUNT_BYTES)
        notice("warning: %s looks like text, which --key-format reads as binary; "
               "for numbers that are written out, give --integers instead",
               byte_stream_name(input->bytes));
}

static bool check_end(const binary_keys *input, hl_error *error)
{
    if (input->start < input->end)
        return fail(error,
                    "it is cut short, or is not u%u: %zu bytes are left after %" PRIu64 " keys",
                    8 * input->width, input->end - input->start, input->given);
    return input->count != COUNT_PRESENT || input->given == input->declared ||
           fail(error, "its count says %" PRIu64 " keys, but %" PRIu64 " follow", input->declared,
                input->given);
}

read_result binary_keys_next(binary_keys *input, uint64_t *key, hl_error *error)
{
    bool ok = (input->started || start(input, error)) &&
              (input->end - input->start >= input->width || fill(input, input->width, error));
    if (ok && input->given == 0)
        warn_if_text(input);
    if (ok && input->end - input->start >= input->width) {
        *key = key_at(input, input->start);
        input->start += input->width;
        input->given++;
        return READ_LINE;
    }
    if (ok && check_end(input, error))
        return READ_END;
    return hl_fail(error, READ_FAILED, "%s: %s", byte_stream_name(input->bytes), error->message);
}
