/* The parameters that follow a name: "k=7:indexing=enhanced".
 *
 * Each reader leaves `*value` alone where the parameter is not given, so set the default first. */
#ifndef BASE_PARAMETERS_H
#define BASE_PARAMETERS_H

#include <stdbool.h>

#include "hashlab/base.h"

/* Refuses a malformed list, a repeated name, and a name that is not among `allowed` (separated by
 * spaces, or NULL). `owner` is the structure or hash, for the message. */
hl_status hl_parameters_check(const char *parameters, const char *owner, const char *allowed,
                              hl_error *error);

/* The value's text, which is not NUL-terminated; NULL where the parameter is not given. */
const char *hl_parameter_text(const char *parameters, const char *name, size_t *length);

/* Whether any of `names`, which are separated by spaces, is given. */
bool hl_parameter_given(const char *parameters, const char *names);
bool hl_parameter_is(const char *parameters, const char *name, const char *word);

hl_status hl_parameter_count(const char *parameters, const char *name, uint64_t least,
                             uint64_t most, uint64_t *value, hl_error *error);
hl_status hl_parameter_real(const char *parameters, const char *name, double least, double most,
                            double *value, hl_error *error);
/* `*value` becomes the index of the given word among `choices`, which are separated by spaces. */
hl_status hl_parameter_choice(const char *parameters, const char *name, const char *choices,
                              int *value, hl_error *error);

/* The index of a word in a list separated by spaces, or -1. */
int hl_word_index(const char *words, const char *word, size_t length);

#endif
