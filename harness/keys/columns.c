#include "harness/keys/columns.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <utf8proc.h>

#include "base/parameters.h"

enum {
    SHOWN_BYTES = 80,
    LONGEST_WORD = 31,
    NO_SEPARATOR = '\n',
};

static text_line cell_of(const csv_input *row, size_t index)
{
    text_line cell = csv_field(row, index);
    if (!row->exact)
        text_line_trim(&cell);
    return cell;
}

/* ---- Headings ---- */

bool is_among_words(const char *words, text_line text)
{
    char plain[LONGEST_WORD];
    if (text.length > LONGEST_WORD)
        return false;
    for (size_t i = 0; i < text.length; i++)
        plain[i] = (char)(text.text[i] == ' ' ? '_' : tolower((uint8_t)text.text[i]));
    return hl_word_index(words, plain, text.length) >= 0;
}

static bool same_in_any_case(const char *a, const char *b)
{
    char *first = (char *)utf8proc_NFKC_Casefold((const uint8_t *)a);
    char *second = (char *)utf8proc_NFKC_Casefold((const uint8_t *)b);
    bool same = first && second && same_text(first, second);
    free(first);
    free(second);
    return same;
}

typedef struct heading {
    size_t index, namesakes;
} heading;

/* Letter case counts only where it tells two headings apart. */
static heading find_heading(const csv_input *row, const wanted_column *wanted)
{
    heading found = {NO_COLUMN, 0};
    for (int any_case = !wanted->name; any_case <= 1 && !found.namesakes; any_case++) {
        for (size_t i = 0; i < row->count; i++) {
            text_line cell = csv_field(row, i);
            text_line_trim(&cell);
            bool matches = !wanted->name
                               ? wanted->headings && is_among_words(wanted->headings, cell)
                           : any_case ? same_in_any_case(cell.text, wanted->name)
                                      : same_text(cell.text, wanted->name);
            if (matches && found.namesakes++ == 0)
                found.index = i;
        }
    }
    return found;
}

static bool has_fitting_cell(const column_reader *table, const csv_input *row)
{
    for (const wanted_column *wanted = table->wanted; wanted < table->wanted + table->wanted_count;
         wanted++)
        for (size_t i = 0; wanted->fits && i < row->count; i++)
            if ((wanted->index == i || wanted->index == NO_COLUMN) && wanted->fits(cell_of(row, i)))
                return true;
    return false;
}

/* ---- The survey ---- */

/* What the first lines look like when they are split in one way. */
typedef struct trial {
    char separator;
    size_t agreeing; /* rows that have the keys' column, and as many cells (over 1) as the one
                        before */
    size_t fitting, widest;
    size_t header_line, header_cells, headed;
    heading headings[MOST_COLUMNS];
    bool header_may_be_title;
    bool has_rival; /* another separator fits too, but for one row at most */
    char widest_row[SHOWN_BYTES + 1];
} trial;

static size_t least_cells(const column_reader *table)
{
    return table->wanted[0].index == NO_COLUMN ? 1 : table->wanted[0].index + 1;
}

/* A title may happen to hold one heading, so a later row that holds more takes its place. In
 * "get,key", that word is a key like any other. */
static void look_for_header(const column_reader *table, const csv_input *row, bool fits,
                            trial *seen)
{
    heading found[MOST_COLUMNS] = {{0}};
    size_t headed = 0;
    for (size_t i = 0; i < table->wanted_count; i++) {
        found[i] = find_heading(row, &table->wanted[i]);
        headed += found[i].namesakes > 0;
    }
    bool is_header = table->wanted[0].name ? found[0].namesakes > 0
                                           : headed > 1 || (headed == 1 && !fits && !seen->fitting);
    if (!is_header || headed < seen->headed + !(seen->header_may_be_title && row->filled > 1))
        return;
    seen->header_line = row->row.number;
    seen->header_cells = row->count;
    seen->header_may_be_title = row->filled == 1;
    seen->headed = headed;
    memcpy(seen->headings, found, sizeof found);
}

static trial try_separator(const column_reader *table, text_line sample, char separator)
{
    csv_input rows = {.lines = reader_open_memory("", sample.text, sample.length,
                                                  &(reader_options){.raw = true}, NULL),
                      .separator = separator,
                      .exact = table->rows.exact};
    trial seen = {0};
    for (size_t last = 0; csv_next(&rows, NULL) == READ_LINE;) {
        if (rows.filled == 0)
            continue;
        seen.agreeing += rows.count > 1 && rows.count == last && last >= least_cells(table);
        last = rows.count;
        if (rows.count > seen.widest) {
            seen.widest = rows.count;
            snprintf(seen.widest_row, sizeof seen.widest_row, "%.*s",
                     (int)strcspn(rows.row.text, "\n"), rows.row.text);
        }
        bool fits = rows.count > 1 && table->wanted_count > 1 && has_fitting_cell(table, &rows);
        look_for_header(table, &rows, fits, &seen);
        seen.fitting += fits;
    }
    seen.separator = rows.separator;
    reader_close(rows.lines);
    csv_free(&rows);
    return seen;
}

static bool is_better(const trial *a, const trial *b)
{
    if (a->fitting != b->fitting)
        return a->fitting > b->fitting;
    if (a->header_cells != b->header_cells)
        return a->header_cells > b->header_cells;
    if (a->agreeing != b->agreeing)
        return a->agreeing > b->agreeing;
    return a->widest > b->widest;
}

/* A tie goes to the earlier separator, since commas are the likeliest to stand inside a cell. */
static trial best_trial(const column_reader *table, text_line sample)
{
    if (table->rows.separator)
        return try_separator(table, sample, table->rows.separator);
    trial best = try_separator(table, sample, '\t');
    for (const char *other = ";,"; *other; other++) {
        trial next = try_separator(table, sample, *other);
        bool wins = is_better(&next, &best);
        size_t ahead = wins ? next.agreeing : best.agreeing,
               behind = wins ? best.agreeing : next.agreeing;
        if (wins)
            best = next;
        best.has_rival |= behind > 0 && behind + 1 >= ahead;
    }
    /* Under a lone heading, a comma is part of the key. Otherwise a later line may show one. */
    if (best.header_cells == 1)
        best.separator = NO_SEPARATOR;
    else if (best.widest <= 1)
        best.separator = 0;
    return best;
}

static bool take_header(column_reader *table, const trial *best, hl_error *error)
{
    const char *file = reader_name(table->rows.lines), *name = table->wanted[0].name;
    if (name && !best->header_line && best->widest > 0)
        return fail(error, "%s: no column is named '%.60s' in the first %zu lines, which have '%s'",
                    file, name, table->sample_lines, best->widest_row);
    for (size_t i = 0; best->header_line && i < table->wanted_count; i++) {
        wanted_column *wanted = &table->wanted[i];
        const char *called = wanted->name ? wanted->name : wanted->headings;
        if (wanted->index != NO_COLUMN)
            continue;
        if (best->headings[i].namesakes > 1)
            return fail(error, "%s:%zu: %zu columns are named '%.*s'%s; %s", file,
                        best->header_line, best->headings[i].namesakes,
                        wanted->name ? 60 : (int)strcspn(called, " "), called,
                        wanted->name ? "" : ", or have a name that means the same",
                        i == 0 ? "give --column a number" : "rename all but one");
        wanted->index = best->headings[i].index;
    }
    table->header_line = best->header_line;
    table->headed = best->headed;
    return true;
}

bool columns_survey(column_reader *table, hl_error *error)
{
    const char *name = table->wanted[0].name;
    trial best;
    size_t lines = table->hurried ? 0 : table->sample_lines - 1;
    do {
        text_line sample;
        if (!reader_peek(table->rows.lines, ++lines, table->sample_lines, &sample, error))
            return false;
        best = best_trial(table, sample);
        free(sample.text);
    } while (lines < table->sample_lines &&
             (name ? !best.header_line : best.widest < least_cells(table)));
    if (table->wanted_count == 1 && !name && !best.separator && best.widest > 0)
        hl_error_format(
            &table->doubt,
            "found no comma, semicolon or tab between columns; --separator names another");
    if (!best.header_line && !best.fitting && best.has_rival)
        hl_error_format(&table->doubt,
                        "more than one separator fits; guessing %s (--separator settles it)",
                        best.separator == ','   ? "commas"
                        : best.separator == ';' ? "semicolons"
                                                : "tabs");
    table->rows.separator = best.separator;
    table->fitting = best.fitting;
    table->in_table = best.header_line ||
                      best.widest < hl_max(least_cells(table), table->wanted_count > 1 ? 2 : 1);
    return take_header(table, &best, error);
}

/* ---- The rows ---- */

/* Without a header that names a column, a row is above the table if it cannot be one of its rows.
 * Where a cell should be an integer, the text of a header shows that too. */
static bool is_above_table(const column_reader *table)
{
    const csv_input *row = &table->rows;
    const wanted_column *keys = table->wanted;
    if (row->row.number > table->sample_lines || has_fitting_cell(table, row))
        return false;
    if (table->wanted_count > 1)
        return row->filled == 1 || *cell_of(row, 0).text == '#';
    return keys->fits || keys->index >= row->count ||
           (row->filled == 1 && cell_of(row, keys->index).length == 0);
}

read_result columns_next(column_reader *table, hl_error *error)
{
    csv_input *rows = &table->rows;
    const char *file = reader_name(rows->lines);
    if (*table->doubt.message)
        notice("%s: %s", file, table->doubt.message);
    *table->doubt.message = '\0';
    read_result result;
    while ((result = csv_next(rows, error)) == READ_LINE) {
        size_t line = rows->row.number;
        if (rows->filled == 0 || line == table->header_line)
            continue;
        if (table->wanted[0].name && !table->header_line)
            return hl_fail(error, READ_FAILED, "%s:%zu: the header must be in the first %zu lines",
                           file, line, table->sample_lines);
        if (line < table->header_line) {
            notice("%s:%zu: skipping the lines above this header", file, table->header_line);
        } else if (!table->in_table && is_above_table(table)) {
            if (*rows->row.text != '#')
                notice("%s:%zu: skipping '%.60s' as a title or header", file, line, rows->row.text);
        } else {
            if (!table->in_table && table->wanted_count == 1 && rows->count > 1 &&
                !strpbrk(rows->row.text, "0123456789"))
                notice(
                    "%s:%zu: this row counts as a key; if it is a header, give --column its name",
                    file, line);
            table->in_table = true;
            break;
        }
    }
    return result;
}

bool columns_cell(const column_reader *table, size_t which, text_line *cell, hl_error *error)
{
    const csv_input *row = &table->rows;
    size_t index = table->wanted[which].index;
    if (index >= row->count)
        return fail(error, "%s:%zu: the row has %zu cell%s, so no column %zu",
                    reader_name(row->lines), row->row.number, row->count,
                    row->count == 1 ? "" : "s", index + 1);
    *cell = cell_of(row, index);
    return true;
}
