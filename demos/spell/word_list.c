#include "demos/spell/word_list.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <utf8proc.h>

#include "demos/spell/hunspell.h"
#include "demos/spell/list_line.h"
#include "demos/spell/word.h"
#include "harness/keys/keys.h"
#include "harness/text/encoding.h"

enum {
    LOOK_AHEAD = 8,
    USUAL_LINE_BYTES = 9,
    MOST_RESERVED = 1 << 24, /* bytes */
    MOST_JUDGED = 1 << 24,
};

void alphabet_add(alphabet *used, int32_t code_point)
{
    if (used->has[code_point])
        return;
    used->has[code_point] = true;
    used->scripts |= script_bit(code_point);
    used->letters = array_extend(used->letters, used->count, sizeof *used->letters);
    size_t place = used->count++;
    for (; place > 0 && used->letters[place - 1] > code_point; place--)
        used->letters[place] = used->letters[place - 1];
    used->letters[place] = code_point;
}

void alphabet_add_text(alphabet *used, const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        int32_t code_point = (uint8_t)text[i];
        if (code_point < 0x80 && used->has[code_point])
            continue;
        /* This fails, as it should, on the later bytes of a character. */
        if (utf8proc_iterate((const uint8_t *)text + i, (utf8proc_ssize_t)(length - i),
                             &code_point) > 0)
            alphabet_add(used, code_point);
    }
}

static size_t spell_mark(word_mark mark, const char *word, size_t length, char *text)
{
    *text = (char)mark;
    memcpy(text + 1, word, length);
    return length + 1;
}

void word_list_mark(word_list *list, word_mark mark, const char *word, size_t length)
{
    char text[WORD_MAX_BYTES + 1];
    string_set_add(&list->marks, text, spell_mark(mark, word, length, text));
}

bool word_list_is_marked(const word_list *list, word_mark mark, const char *word, size_t length)
{
    char text[WORD_MAX_BYTES + 1];
    return list->marks.count > 0 && length <= WORD_MAX_BYTES &&
           string_set_has(&list->marks, text, spell_mark(mark, word, length, text));
}

static void add_count(word_list *list, size_t index, uint64_t count)
{
    while (list->counted < list->words.count)
        list->counts = array_extend(list->counts, list->counted++, sizeof *list->counts);
    list->counts[index] += hl_min(count, UINT64_MAX - list->counts[index]);
}

/* Most words are ASCII with no capital after the first letter, and need no more thought. */
static bool is_simple(const char *word, size_t length)
{
    bool odd = (uint8_t)word[0] >= 0x80;
    for (size_t i = 1; i < length; i++)
        odd |= ((uint8_t)word[i] >= 0x80) | ((uint8_t)(word[i] - 'A') < 26);
    return !odd && length <= WORD_MAX_BYTES;
}

typedef struct list_entry {
    word_buffer word;
    uint64_t count;
} list_entry;

static bool prepare(word_list *list, const char *text, size_t length, word_buffer *word)
{
    if (length > 0 && is_simple(text, length)) {
        memmove(word->text, text, length);
        word->length = length;
        return true;
    }
    if (!word_normalise(text, length, word))
        return false;
    word_buffer upper;
    bool mixed = word_case_of(word->text, word->length) == CASE_MIXED &&
                 !word_list_is_marked(list, MARK_KEEP_CASE, word->text, word->length);
    if ((mixed || strstr(word->text, "ß")) &&
        word_recase(word->text, word->length, CASE_UPPER, false, &upper))
        string_set_add(&list->capitals, upper.text, upper.length);
    return true;
}

static void enter(word_list *list, const list_entry *entry)
{
    if (entry->word.length == 0)
        return;
    size_t index = string_set_intern(&list->words, entry->word.text, entry->word.length);
    if (entry->count > 0 || list->counts)
        add_count(list, index, entry->count);
}

bool word_list_add(word_list *list, const char *word, size_t length, uint64_t count)
{
    list_entry entry;
    entry.count = count;
    if (!prepare(list, word, length, &entry.word))
        return false;
    enter(list, &entry);
    return true;
}

static uint64_t scaled(double count, double scale)
{
    return (uint64_t)fmin(round(count * scale), 0x1p63);
}

/* Counts are whole numbers, so from the first fraction on, those so far too, they are in
 * billionths. */
static uint64_t whole_count(word_list *list, list_entry *waiting, double count, double *scale)
{
    if (*scale == 1 && count != floor(count)) {
        *scale = 1e9;
        for (size_t i = 0; i < list->counted + LOOK_AHEAD; i++) {
            uint64_t *earlier = i < LOOK_AHEAD ? &waiting[i].count : &list->counts[i - LOOK_AHEAD];
            *earlier = scaled((double)*earlier, *scale);
        }
    }
    return scaled(count, *scale);
}

/* The first line of a personal list of aspell's. */
static bool is_aspell_header(const text_line *entry)
{
    return entry->number == 1 && strncmp(entry->text, "personal_ws-", 12) == 0;
}

static bool read_plain(word_list *list, const char *path, const reader_options *reading,
                       hl_error *error)
{
    key_file *file = key_file_open(path, reading, error);
    if (!file)
        return false;
    struct stat status;
    size_t size = stat(path, &status) == 0 ? hl_min((size_t)status.st_size, MOST_RESERVED) : 0;
    string_set_reserve(&list->words, 1 + size / USUAL_LINE_BYTES);
    string_set_reserve_text(&list->words, size);
    /* A word waits here while its place in the set is fetched. */
    list_entry waiting[LOOK_AHEAD] = {0};
    size_t taken = 0, odd = 0, first_odd = 0;
    double scale = 1;
    text_line line;
    read_result result;
    while ((result = key_file_next(file, &line, error)) == READ_LINE) {
        if (is_aspell_header(&line))
            continue;
        list_entry *entry = &waiting[taken++ % LOOK_AHEAD];
        enter(list, entry);
        bool is_odd;
        double count = list_line_split(&line, &is_odd);
        entry->count = count > 0 ? whole_count(list, waiting, count, &scale) : 0;
        if (is_odd && odd++ == 0)
            first_odd = line.number;
        if (!prepare(list, line.text, line.length, &entry->word)) {
            hl_error_format(error, "%s:%zu: a word list has a word a line, of at most %d bytes",
                            key_file_name(file), line.number, WORD_MAX_BYTES);
            break;
        }
        string_set_prefetch(&list->words, line.text, line.length);
    }
    for (size_t i = 0; result == READ_END && i < LOOK_AHEAD; i++)
        enter(list, &waiting[(taken + i) % LOOK_AHEAD]);
    if (result == READ_END && 2 * odd > taken)
        notice(
            "warning: %s:%zu: from here on, most entries hold digits, quotes or separators, and so "
            "will match no word of a text; a list has a word a line, and perhaps its count",
            key_file_name(file), first_odd);
    key_file_close(file);
    return result == READ_END;
}

bool word_list_read(word_list *list, const char *path, const reader_options *reading,
                    hl_error *error)
{
    char *affixes = hunspell_affix_path(path);
    bool read = affixes ? hunspell_read(list, path, affixes, reading, error)
                        : read_plain(list, path, reading, error);
    free(affixes);
    return read;
}

hl_keys word_list_keys(const word_list *list)
{
    hl_key *keys = xreallocarray(NULL, list->words.count + list->capitals.count + 1, sizeof *keys);
    size_t count = 0;
    for (; count < list->words.count; count++)
        keys[count] = string_set_at(&list->words, count);
    for (size_t i = 0; i < list->capitals.count; i++) {
        keys[count] = string_set_at(&list->capitals, i);
        count += !string_set_has(&list->words, keys[count].bytes, keys[count].number);
    }
    return (hl_keys){.strings = keys, .count = count};
}

void word_list_free(word_list *list)
{
    string_set_free(&list->words);
    string_set_free(&list->capitals);
    string_set_free(&list->marks);
    free(list->counts);
    *list = (word_list){0};
}

size_t peek_at_file(const char *path, void *bytes, size_t room)
{
    struct stat status;
    if (same_text(path, "-") || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return 0;
    FILE *in = fopen(path, "rbe");
    if (!in)
        return 0;
    size_t length = fread(bytes, 1, room, in);
    fclose(in);
    return length;
}

bool file_is_utf8(const char *path)
{
    char *bytes = xreallocarray(NULL, MOST_JUDGED, 1);
    size_t length = peek_at_file(path, bytes, MOST_JUDGED);
    if (length == MOST_JUDGED)
        while (length > 0 && (uint8_t)bytes[length - 1] >= 0x80)
            length--;
    bool valid = length > 0 && !memchr(bytes, '\0', length) && is_utf8(bytes, length);
    free(bytes);
    return valid;
}
