/* Text fields under named columns: whatever a command prints, and a CSV as it is read. */
#ifndef HARNESS_RESULTS_TABLE_H
#define HARNESS_RESULTS_TABLE_H

#include <stdio.h>

#include "harness/text/reader.h"

typedef struct table {
    char **columns;
    size_t column_count;
    char ***rows; /* rows[r][c], never NULL; "" is an empty field */
    size_t row_count;
    bool *numeric; /* for each column: filled by table_set_number or table_set_count */
    /* NULL, or a column that CSV gives with no ' before it. It must never hold a user's text. */
    const char *unguarded;
} table;

/* `columns` is their names, separated by commas. */
table table_create(const char *columns);
void table_free(table *sheet);

/* Appends an empty column, unless there is one of that name. */
void table_add_column(table *sheet, const char *column);
/* Appends a row of empty fields and returns its index. */
size_t table_add_row(table *sheet);
/* Appends copies of the rows of `from`, matching columns by name. */
void table_append(table *sheet, const table *from);

/* The column must exist. NULL text, and NAN, make the field empty. A column that only
 * table_set fills stays text, even if it holds digits. */
void table_set(table *sheet, size_t row_index, const char *column, const char *text);
void table_set_number(table *sheet, size_t row_index, const char *column, double number);
void table_set_count(table *sheet, size_t row_index, const char *column, uint64_t count);

/* The column's index, or -1. */
int table_column(const table *sheet, const char *column);
bool table_has_column(const table *sheet, const char *column);
bool table_column_has_content(const table *sheet, size_t column_index);
/* "" and NAN for an empty field or a missing column. */
const char *table_get(const table *sheet, size_t row_index, const char *column);
double table_get_number(const table *sheet, size_t row_index, const char *column);

enum {
    NUMBER_ROOM = 32
};
/* As a table keeps it: ten significant digits, or all of a whole number. NAN is "". */
const char *number_spell(double number, char room[NUMBER_ROOM]);
/* Four significant digits, or the whole number from 10,000 on. Free it. */
char *number_for_people(double number);
/* A field as FORMAT_TABLE shows it: rounded, and on one line. Free it. */
char *table_get_for_people(const table *sheet, size_t row_index, size_t column_index);

typedef enum table_format {
    FORMAT_TABLE, /* aligned for people: numbers rounded, columns with no content left out */
    FORMAT_CSV,   /* RFC 4180, with LF; a ' goes before what a spreadsheet would run */
    FORMAT_JSON,  /* an array of objects; numbers as numbers, empty fields as null */
} table_format;

void table_print(const table *sheet, table_format format, FILE *out);
/* The CSV without its header: for appending to a file. */
void table_print_csv_rows(const table *sheet, FILE *out);

/* Whether the text starts like a formula, after any apostrophes. */
bool text_is_formula(const char *text);

/* Errors begin with "PATH:LINE: ", and leave `*sheet` empty. Fields may be separated by commas,
 * semicolons or tabs, as the header shows. A column that holds only numbers is numeric, unless it
 * is one of the results' columns of names. `reading` may be NULL. */
bool table_load_csv(const char *path, const reader_options *reading, table *sheet, hl_error *error);

#endif
