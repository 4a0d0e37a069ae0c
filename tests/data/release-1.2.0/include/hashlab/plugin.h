/* A plug-in is a shared object that defines `hashlab_plugin`. It may call every hl_ function of
 * the public headers, and needs no link flags: the program that loads it supplies them.
 *
 *     static const hl_dict_type *const structures[] = {&my_table, NULL};
 *     const hl_plugin hashlab_plugin = {sizeof(hl_plugin), HL_PLUGIN_VERSION, structures, NULL};
 *
 * Each struct is read only as far as its `size`, so a plug-in keeps loading in later releases. */
#ifndef HASHLAB_PLUGIN_H
#define HASHLAB_PLUGIN_H

#include "implement.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Changes only for a difference that `size` cannot express. */
#define HL_PLUGIN_VERSION 1

typedef struct hl_plugin {
    size_t size;
    unsigned version;
    /* Each list ends with NULL, and either may be NULL. */
    const hl_dict_type *const *structures;
    const hl_hash_type *const *hashes;
} hl_plugin;

HL_API extern const hl_plugin hashlab_plugin;

#ifdef __cplusplus
}
#endif

#endif
