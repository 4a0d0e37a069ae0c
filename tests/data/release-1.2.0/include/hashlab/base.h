/* Statuses, errors, seeds and allocators: the vocabulary of the whole library.
 *
 * A struct that begins with `size` may gain fields at its end: set `size` to the struct's sizeof
 * and leave unused fields zero. Every other public struct is frozen. Enums may gain values.
 *
 * The library has no global state. Objects are not locked: any number of threads may call the
 * functions that take a const pointer at once, provided that the object has no observer. */
#ifndef HASHLAB_BASE_H
#define HASHLAB_BASE_H

#include <stddef.h>
#include <stdint.h>

#define HL_VERSION "1.2.0"
#define HL_API __attribute__((visibility("default")))

#ifdef __cplusplus
extern "C" {
#endif

/* Answers are zero or positive; failures are negative and leave the object as it was. */
typedef enum hl_status {
    HL_OK = 0,      /* done: the key was new, was found, or was erased */
    HL_UPDATED = 1, /* insert: the key was there (a filter: seemed to be); the value is replaced */
    HL_ABSENT = 2,  /* find, erase: the key is certainly not there */
    HL_MAYBE = 3,   /* find in a filter: the key is there, or this is a false positive */

    HL_ERR_NO_MEMORY = -1,   /* the allocator refused */
    HL_ERR_FULL = -2,        /* a structure that may not grow has no room for this key */
    HL_ERR_UNSUPPORTED = -3, /* this structure does not have this operation */
    HL_ERR_INVALID = -4,     /* an argument, option or parameter is not acceptable */
    HL_ERR_TOO_LARGE = -5,   /* a size is past a stated limit */
    HL_ERR_WEAK_HASH = -6,   /* the chosen hash cannot serve this request or these keys */
    HL_ERR_NO_ENTROPY = -7,  /* the operating system gave no random seed */
    HL_ERR_IO = -8,          /* saved bytes could not be written or read, or ended early */
    HL_ERR_DAMAGED = -9,     /* the bytes are not a sound saved filter */
    HL_ERR_NEWER = -10,      /* the saved filter needs a later release */
} hl_status;

/* A short constant description, such as "out of memory". */
HL_API const char *hl_status_text(hl_status status);

/* One line that names the cause of a failure. Every function that takes one also accepts NULL. */
typedef struct hl_error {
    char message[512];
} hl_error;

/* SipHash uses all 128 bits. The command line's `--seed N` is {N, 0}. */
typedef struct hl_seed {
    uint64_t low;
    uint64_t high;
} hl_seed;

/* `allocate` returns NULL to refuse. `bytes` is never 0, `alignment` is a power of two of at
 * least 8, and `release` receives the same two numbers that `allocate` did. */
typedef struct hl_allocator {
    void *(*allocate)(void *context, size_t bytes, size_t alignment);
    void (*release)(void *context, void *memory, size_t bytes, size_t alignment);
    void *context;
} hl_allocator;

/* As realloc, for a block of an allocator's with the alignment 16. It gets that allocator's
 * context. `memory` is never NULL, and neither size is 0. */
typedef void *(*hl_reallocate)(void *context, void *memory, size_t old_bytes, size_t new_bytes);

#ifdef __cplusplus
}
#endif

#endif
