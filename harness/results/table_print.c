/* A table as aligned text, CSV or JSON. */
#include <jansson.h>
#include <math.h>
#include <stdlib.h>

#include "harness/results/table.h"
#include "harness/text/printable.h"

bool text_is_formula(const char *text)
{
    text += strspn(text, "'");
    char *end;
    bool number = isfinite(strtod(text, &end)) && !*end;
    text += strspn(text, " \t\r\n");
    return *text && strchr("=+-@", *text) && text[1] && !number && !same_text(text, "-inf");
}

static void print_csv_line(const table *sheet, char *const *texts, FILE *out)
{
    for (size_t c = 0; c < sheet->column_count; c++) {
        const char *text = texts[c];
        size_t length = strlen(text);
        if (c > 0)
            putc(',', out);
        bool is_exempt = sheet->unguarded && same_text(sheet->columns[c], sheet->unguarded);
        const char *guard = text_is_formula(text) && !is_exempt ? "'" : "";
        bool padded = length > 0 && (text[0] == ' ' || text[length - 1] == ' ');
        if (!padded && !strpbrk(text, ",\"\r\n\t")) {
            fprintf(out, "%s%s", guard, text);
            continue;
        }
        fprintf(out, "\"%s", guard);
        for (; *text; text++) {
            if (*text == '"')
                putc('"', out);
            putc(*text, out);
        }
        putc('"', out);
    }
    putc('\n', out);
}

void table_print_csv_rows(const table *sheet, FILE *out)
{
    for (size_t r = 0; r < sheet->row_count; r++)
        print_csv_line(sheet, sheet->rows[r], out);
}

static void print_json_string(const char *text, FILE *out)
{
    char *valid = text_valid(text);
    json_t *string = json_string(valid);
    json_dumpf(string, out, JSON_ENCODE_ANY);
    json_decref(string);
    free(valid);
}

/* Numbers are copied as text, since Jansson's integers stop at 2^63 and seeds do not. */
static bool is_json_number(const char *text)
{
    json_t *value = json_loads(text, JSON_DECODE_ANY | JSON_DECODE_INT_AS_REAL, NULL);
    bool number = json_is_number(value);
    json_decref(value);
    return number;
}

static void print_json(const table *sheet, FILE *out)
{
    putc('[', out);
    for (size_t r = 0; r < sheet->row_count; r++) {
        fputs(r > 0 ? ",\n  {" : "\n  {", out);
        for (size_t c = 0; c < sheet->column_count; c++) {
            const char *text = sheet->rows[r][c];
            fputs(c > 0 ? ", " : "", out);
            print_json_string(sheet->columns[c], out);
            fputs(": ", out);
            if (!*text)
                fputs("null", out);
            else if (sheet->numeric[c] && is_json_number(text))
                fputs(text, out);
            else
                print_json_string(text, out);
        }
        putc('}', out);
    }
    fputs(sheet->row_count > 0 ? "\n]\n" : "]\n", out);
}

char *number_for_people(double number)
{
    return fabs(number) >= 1e4 && fabs(number) < 1e15 ? xformat("%.0f", number)
                                                      : xformat("%.4g", number);
}

char *table_get_for_people(const table *sheet, size_t row_index, size_t column_index)
{
    const char *text = sheet->rows[row_index][column_index];
    char *end;
    double number = strtod(text, &end);
    bool fraction = sheet->numeric[column_index] && !*end && strpbrk(text, ".e");
    return fraction ? number_for_people(number) : text_printable(text);
}

/* `texts` has a text for each column; a column of width 0 is left out. */
static void print_aligned_line(const table *sheet, char *const *texts, const size_t *widths,
                               FILE *out)
{
    size_t owed = 0; /* spaces, written only if something follows them */
    for (size_t c = 0; c < sheet->column_count; c++) {
        if (widths[c] == 0)
            continue;
        size_t padding = widths[c] - text_width(texts[c]);
        owed += sheet->numeric[c] ? padding : 0;
        if (*texts[c]) {
            fprintf(out, "%*s%s", (int)owed, "", texts[c]);
            owed = 0;
        }
        owed += (sheet->numeric[c] ? 0 : padding) + 2;
    }
    putc('\n', out);
}

static void print_aligned(const table *sheet, FILE *out)
{
    size_t columns = sheet->column_count, count = sheet->row_count * columns;
    char **texts = xcalloc(count + 1, sizeof *texts);
    size_t *widths = xcalloc(columns + 1, sizeof *widths);
    for (size_t c = 0; c < columns; c++) {
        for (size_t r = 0; r < sheet->row_count; r++) {
            texts[r * columns + c] = table_get_for_people(sheet, r, c);
            widths[c] = hl_max(widths[c], text_width(texts[r * columns + c]));
        }
        if (widths[c] > 0 || sheet->row_count == 0)
            widths[c] = hl_max(widths[c], text_width(sheet->columns[c]));
    }
    print_aligned_line(sheet, sheet->columns, widths, out);
    for (size_t r = 0; r < sheet->row_count; r++)
        print_aligned_line(sheet, texts + r * columns, widths, out);
    for (size_t i = 0; i < count; i++)
        free(texts[i]);
    free(texts);
    free(widths);
}

void table_print(const table *sheet, table_format format, FILE *out)
{
    if (format == FORMAT_JSON) {
        print_json(sheet, out);
    } else if (format == FORMAT_CSV) {
        print_csv_line(sheet, sheet->columns, out);
        table_print_csv_rows(sheet, out);
    } else {
        print_aligned(sheet, out);
    }
}
