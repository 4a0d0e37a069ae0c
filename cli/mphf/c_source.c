/* Writes a c_table as C. */
#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>

#include "cli/mphf/c_table.h"
#include "harness/system/embedded.h"

enum {
    LINE = 92
};

#define PLACEHOLDER "KEYS"

char *c_table_name(const char *path, hl_error *error)
{
    const char *base = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    char *name =
        xstrndup(base, strrchr(base, '.') ? (size_t)(strrchr(base, '.') - base) : strlen(base));
    bool spelled = isalpha((unsigned char)*name) || *name == '_';
    for (char *at = name; *at; at++) {
        spelled &= (unsigned char)*at < 128;
        *at = isalnum((unsigned char)*at) ? *at : '_';
    }
    if (spelled)
        return name;
    free(name);
    hl_error_format(error,
                    "the function is named after the file '%s', so that must start with a letter, "
                    "and be in ASCII",
                    base);
    return NULL;
}

static void print_named(const char *text, size_t length, const char *name, FILE *out)
{
    const char *end = text + length;
    for (const char *gap; (gap = strstr(text, PLACEHOLDER)) && gap < end;
         text = gap + strlen(PLACEHOLDER))
        fprintf(out, "%.*s%s", (int)(gap - text), text, name);
    fwrite(text, 1, (size_t)(end - text), out);
}

static void print_groups(const c_table *made, const char *name, FILE *out)
{
    fprintf(out, "    static const %s_group groups[] = {\n", name);
    for (const KEYS_group *at = made->groups; at < made->groups + made->group_count; at++)
        fprintf(out, "{%u,%u,%u,%uu,{%u,%u}},\n", at->length, at->start, at->slots, at->multiplier,
                at->letters[0], at->letters[1]);
    fputs("    };\n", out);
}

static void print_pilots(const c_table *made, FILE *out)
{
    fputs("    static const uint16_t pilots[] = {", out);
    int column = LINE;
    for (size_t i = 0; i < made->buckets; i++) {
        if (column >= LINE)
            column = fprintf(out, "\n");
        column += fprintf(out, "%d,", made->pilots[i]);
    }
    fputs("\n    };\n", out);
}

/* Any byte that could end the string, or start an escape or a trigraph, is written in octal. A row
 * that a long key runs out of has no room for a NUL, and is written as a list. */
static void print_row(const char *row, size_t length, FILE *out)
{
    bool is_list = row[length - 1] != '\0';
    while (!is_list && length > 0 && row[length - 1] == '\0')
        length--;
    int column = fprintf(out, is_list ? "{" : "\"");
    for (size_t i = 0; i < length; i++) {
        unsigned char byte = (unsigned char)row[i];
        if (column >= LINE) {
            fputs(is_list ? "\n" : "\"\n\"", out);
            column = 0;
        }
        if (is_list)
            column += fprintf(out, "'\\%o',", byte);
        else if (byte < ' ' || byte > '~' || strchr("\"\\?", byte))
            column += fprintf(out, "\\%03o", byte);
        else
            column += putc(byte, out) != EOF;
    }
    fputs(is_list ? "},\n" : "\",\n", out);
}

/* The character from '0' to 'o' whose low six bits are those of the number. */
static char digit_for(size_t number)
{
    return (char)('0' + (number - '0') % 64);
}

static void print_text(const c_table *made, FILE *out)
{
    size_t rows = made->text_bytes / C_ROW + 1, width = hl_min(made->text_bytes + 1, C_ROW);
    char *text = memset(xcalloc(rows, C_ROW), digit_for(0), made->text_bytes);
    for (size_t row = 1; row < rows; row++)
        text[row * C_ROW - 1] = '\0';
    for (size_t key = 0; key < made->keys.count; key++) {
        const KEYS_group *group = &made->groups[group_index(made, key)];
        char *slot = text + slot_start(made, group, made->key_slots[key]);
        memcpy(slot, made->keys.strings[key].bytes, group->length);
        for (size_t i = made->digits, place = key + 1; i-- > 0; place /= 64)
            slot[group->length + i] = digit_for(place);
    }
    fprintf(out, "    static const char text[][%zu] = {\n", width);
    for (size_t row = 0; row < rows; row++)
        print_row(text + row * C_ROW, width, out);
    fputs("    };\n", out);
    free(text);
}

static void print_lookup(const c_table *made, const char *name, FILE *out)
{
    fprintf(out,
            "    const %s_group *group = &groups[length %% %zu];\n"
            "    if (group->length != length)\n"
            "        return -1;\n",
            name, made->group_count);
    if (made->pilots)
        fprintf(out,
                "    uint64_t hash = %s_hash(key, length, UINT64_C(%#" PRIx64 "));\n"
                "    uint64_t pilot = pilots[%s_bucket(hash, %zu)];\n"
                "    uint64_t slot = %s_slot_by_pilot(hash, pilot, group->slots);\n",
                name, made->seed, name, made->buckets, name);
    else
        fprintf(out, "    uint64_t slot = %s_slot_by_letters(key, group);\n", name);
    fprintf(out,
            "    return %s_place(key, length, &text, group->start + slot * (length + %u), %u);\n",
            name, made->digits, made->digits);
}

void c_table_write(const c_table *made, const char *name, FILE *out)
{
    const char *shared = embedded_text("cli/mphf/template.h");
    const char *unneeded = strstr(shared, made->pilots ? "#endif" : "/* ---- Hashing");
    print_named(shared, (size_t)(unneeded - shared), name, out);
    fprintf(out, "static inline long %s_find(const char *key, size_t length)\n{\n", name);
    print_groups(made, name, out);
    if (made->pilots)
        print_pilots(made, out);
    print_text(made, out);
    print_lookup(made, name, out);
    fputs("}\n\n#endif\n", out);
}
