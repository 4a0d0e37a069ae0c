#include "tests/support/testing.h"

#include <jansson.h>

#include "base/random.h"
#include "harness/results/table.h"
#include "tests/support/scratch.h"

static const char *printed(const table *sheet, table_format format)
{
    FILE *out = fopen(scratch_path("printed"), "w");
    assert_non_null(out);
    table_print(sheet, format, out);
    fclose(out);
    return file_contents(scratch_path("printed"), NULL);
}

TEST(numbers_keep_their_digits)
{
    table sheet = table_create("a,b,c,d,e");
    table_add_row(&sheet);
    table_set_number(&sheet, 0, "a", 1.0 / 3);
    table_set_number(&sheet, 0, "b", 123456789012345.0);
    table_set_count(&sheet, 0, "c", UINT64_MAX);
    table_set_number(&sheet, 0, "d", NAN);
    table_set_number(&sheet, 0, "e", 1e-300);
    assert_string_equal(printed(&sheet, FORMAT_CSV),
                        "a,b,c,d,e\n0.3333333333,123456789012345,18446744073709551615,,1e-300\n");
    assert_contains(printed(&sheet, FORMAT_JSON), "\"c\": 18446744073709551615, \"d\": null");
    assert_true(isnan(table_get_number(&sheet, 0, "d")));
    table_free(&sheet);
}

TEST(json_keeps_text_as_text)
{
    table sheet = table_create("hex,key,rate"), copy = table_create("rate,key,hex");
    table_add_row(&sheet);
    table_set(&sheet, 0, "hex", "12345e10");
    table_set(&sheet, 0, "key", "\"a\"\n\xff");
    table_set_number(&sheet, 0, "rate", 0.5);
    table_set_number(&sheet, table_add_row(&sheet), "rate", INFINITY);
    table_append(&copy, &sheet);
    json_t *parsed = json_loads(printed(&copy, FORMAT_JSON), 0, NULL);
    assert_non_null(parsed);
    const json_t *first = json_array_get(parsed, 0);
    assert_string_equal(json_string_value(json_object_get(first, "hex")), "12345e10");
    assert_string_equal(json_string_value(json_object_get(first, "key")), "\"a\"\n\xef\xbf\xbd");
    assert_near(json_real_value(json_object_get(first, "rate")), 0.5, 0);
    json_decref(parsed);
    table_free(&sheet);
    table_free(&copy);
}

TEST(people_get_aligned_rounded_columns)
{
    table sheet = table_create("name,unused,value");
    table_set(&sheet, table_add_row(&sheet), "name", "über\n");
    table_set_number(&sheet, 0, "value", 1.23456);
    table_set(&sheet, table_add_row(&sheet), "name", "b");
    table_set_number(&sheet, 1, "value", 123456.7);
    assert_string_equal(printed(&sheet, FORMAT_TABLE), "name     value\n"
                                                       "über\\n   1.235\n"
                                                       "b       123457\n");
    table_free(&sheet);
}

TEST(any_text_survives_a_round_trip)
{
    static const char *const pieces[] = {"\"", ",", "\n", " ", "\t", ";",
                                         "a",  "é", "1",  "'", "=",  "-"};
    hl_random random = {7};
    table sheet = table_create("row,keys,note"), loaded;
    for (size_t r = 0; r < 2000; r++) {
        table_set_count(&sheet, table_add_row(&sheet), "row", r);
        for (size_t c = 1; c < 3; c++) {
            char text[32] = "", *end = text;
            for (uint64_t left = hl_random_below(&random, 7); left > 0; left--)
                end = stpcpy(end, pieces[hl_random_below(&random, HL_COUNT(pieces))]);
            table_set(&sheet, r, sheet.columns[c], text);
        }
    }
    hl_error error;
    assert_true(
        table_load_csv(scratch_text("a.csv", printed(&sheet, FORMAT_CSV)), NULL, &loaded, &error));
    assert_string_equal(printed(&loaded, FORMAT_JSON), printed(&sheet, FORMAT_JSON));
    table_free(&sheet);
    table_free(&loaded);
}

TEST(spreadsheets_files_load)
{
    static const char *const files[] = {
        "\xef\xbb\xbfmetric,value\r\nfpr,0.5",
        "metric;value\n;\nfpr;0.5\n\n",
        "\"metric\"\t\"value\"\n\"fpr\"\t\"0.5\"\n",
        "sep=;\r\nmetric;value\r\nfpr;0,5\r\n;\r\n",
        "metric,value\nfpr,\"5,00E-01\"\n",
        "metric,value\nfpr,50%\n",
        "Metric , VALUE\n fpr , 0.5 \n",
    };
    for (size_t i = 0; i < HL_COUNT(files); i++) {
        table loaded;
        assert_true(table_load_csv(scratch_text("a.csv", files[i]), NULL, &loaded, NULL));
        assert_string_equal(printed(&loaded, FORMAT_CSV), "metric,value\nfpr,0.5\n");
        table_free(&loaded);
    }
}

TEST(one_decimal_mark_holds_for_a_whole_file)
{
    static const char *const files[] = {
        "metric;n;value;x;seed\nt;65.536;1,234;1E-05;1,84467E+19\nt;1.048.576;0,5;;7\n",
        "metric,n,value,x,seed\nt,\"65,536\",1.234,1E-05,1.84467E+19\nt,1 048 576,.5,,7\n",
    };
    for (size_t i = 0; i < HL_COUNT(files); i++) {
        table loaded;
        assert_true(table_load_csv(scratch_text("a.csv", files[i]), NULL, &loaded, NULL));
        assert_string_equal(printed(&loaded, FORMAT_CSV),
                            "metric,n,value,x,seed\nt,65536,1.234,1e-05,\nt,1048576,0.5,,7\n");
        table_free(&loaded);
    }
}

TEST(a_spreadsheet_finds_no_formula)
{
    table sheet = table_create("a,b,c,d");
    table_set(&sheet, table_add_row(&sheet), "a", "=x");
    table_set(&sheet, 0, "b", "@f(1,2)");
    table_set(&sheet, 0, "c", "-1+2");
    table_set_number(&sheet, 0, "d", -1.5);
    assert_string_equal(printed(&sheet, FORMAT_CSV), "a,b,c,d\n'=x,\"'@f(1,2)\",'-1+2,-1.5\n");
    table_set(&sheet, 0, "a", "- 5");
    table_set(&sheet, 0, "b", "- 5");
    sheet.unguarded = "b";
    assert_string_equal(printed(&sheet, FORMAT_CSV), "a,b,c,d\n'- 5,- 5,'-1+2,-1.5\n");
    table_free(&sheet);
}

TEST(malformed_files_are_refused_with_their_line)
{
    static const char *const cases[][2] = {
        {"", "a.csv: the file is empty"},
        {"a,a\n", "a.csv:1: the column 'a' comes twice"},
        {"a,b\n\"x\ny\",1\n2\n", "a.csv:4: 1 cells, but the header has 2"},
        {"a,b\n1,\"x\n2,3\n", "a.csv:2: a quote is never closed"},
        {"a,b\n1,\"x\"y\n", "a.csv:2: text follows a closing quote"},
        {"metric;value\nfpr;#NUM!\n", "a.csv:2: value '#NUM!' is not a number"},
        {"metric;value\nfpr;1,234\n", "a.csv:2: nothing shows whether value '1,234' has decimals"},
        {"metric;value\nfpr;1.400.895\nfpr;0.79\n", "'0.79' on line 3 needs a decimal point"},
    };
    for (size_t i = 0; i < HL_COUNT(cases); i++) {
        table loaded;
        hl_error error;
        assert_false(table_load_csv(scratch_text("a.csv", cases[i][0]), NULL, &loaded, &error));
        assert_contains(error.message, cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_keep_their_digits),
        cmocka_unit_test(json_keeps_text_as_text),
        cmocka_unit_test(people_get_aligned_rounded_columns),
        cmocka_unit_test(any_text_survives_a_round_trip),
        cmocka_unit_test(spreadsheets_files_load),
        cmocka_unit_test(one_decimal_mark_holds_for_a_whole_file),
        cmocka_unit_test(a_spreadsheet_finds_no_formula),
        cmocka_unit_test(malformed_files_are_refused_with_their_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
