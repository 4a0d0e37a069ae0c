/* The structure `custom`, and negative keys in exercises. */
#include "tests/support/testing.h"

#include "base/random.h"
#include "tests/support/results.h"
#include "tests/support/scratch.h"

static const char *last_line(const char *text)
{
    const char *line = text + strlen(text) - 1;
    while (line > text && line[-1] != '\n')
        line--;
    return line;
}

#define table_after(script, ...) \
    last_line(succeeded(hashlab_with_input(script "dump\n", "replay", "--integers", __VA_ARGS__)))

TEST(exercises_come_out_as_worked_by_hand)
{
    assert_string_equal(table_after("put 14\nput 25\nput 36\nput 9\n", "--slots", "11", "--probe",
                                    "2*k + 5 + i*(7 - mod(k, 7))"),
                        "14 9 - 25 - - 36 - - - -\n");
    assert_string_equal(
        table_after("put -3\nput 4\nput -10\nput 9\n", "--slots", "7", "--probe", "k + i"),
        "- - 9 - -3 4 -10\n");
    assert_string_equal(table_after("put 2\nput 9\nput 16\nput 23\n", "--slots", "7", "--probe",
                                    "k + (-1)^(i+1) * ceil(i/2)^2"),
                        "- 16 2 9 - - 23\n");
    const char *shown = succeeded(hashlab_with_input("put -3\nput -10\n", "replay", "--show",
                                                     "--slots", "7", "--probe", "k + i^2"));
    assert_contains(shown, "i = 1: (-10) + 1^2 = -9; -9 mod 7 = 5, and slot 5 is empty");
}

TEST(built_in_tables_take_negative_keys_as_a_textbook_does)
{
#define NEGATIVE "put -3\nput 4\nput -10\nput 9\n"
    assert_string_equal(
        table_after(NEGATIVE, "--slots", "7", "--hash", "identity", "--struct", "linear"),
        "- - 9 - -3 4 -10\n");
    assert_string_equal(
        table_after(NEGATIVE, "--slots", "7", "--hash", "identity", "--probe", "h + i"),
        "- - 9 - -3 4 -10\n");
    assert_string_equal(table_after(NEGATIVE, "--slots", "7", "--hash", "identity", "--struct",
                                    "double:step-from=5"),
                        "- - -10 9 -3 4 -\n");
    assert_string_equal(table_after("put -3\n", "--slots", "7", "--hash",
                                    "carter-wegman:p=17:a=3:b=4", "--struct", "chained"),
                        "- - - - - -3 -\n");
    assert_refused(hashlab_with_input("put -3\n", "replay", "--integers", "--hash", "identity",
                                      "--struct", "linear"),
                   "--slots");
    assert_refused(hashlab_with_input("put -1\nget 18446744073709551615\n", "replay", "--integers",
                                      "--struct", "linear"),
                   "both");
    assert_contains(table_after("put 18446744073709551615\n", "--struct", "linear"),
                    "18446744073709551615");
}

TEST(a_formula_answers_as_the_compiled_table_does)
{
    char *script = NULL;
    for (uint64_t i = 0; i < 600; i++) {
        static const char *const operations[] = {"put", "put", "del", "get", "del"};
        xappend(&script, "%s %d\ndump\n", operations[hl_derive(i, 0) % 5],
                (int)(hl_derive(i, 1) % 40) * 3 - 50);
    }
    static const char *const pairs[][2] = {{"h + i*(i+1)/2", "quadratic"},
                                           {"k + i^2", "quadratic:c1=0:c2=1"},
                                           {"k + i*(1 + mod(k, 11))", "double:step-mod=11"}};
    for (size_t i = 0; i < HL_COUNT(pairs); i++)
        assert_string_equal(
            succeeded(hashlab_with_input(script, "replay", "--integers", "--hash", "identity",
                                         "--slots", "23", "--probe", pairs[i][0])),
            succeeded(hashlab_with_input(script, "replay", "--integers", "--hash", "identity",
                                         "--slots", "23", "--struct", pairs[i][1])));
    free(script);
}

TEST(linear_probing_by_formula_meets_knuths)
{
    measure("probes", "--probe", "h + i", "--slots", "1000", "--load", "0.7", "--keys",
            "random,urls", "--theory", "probes_hit=(1 + Q(0, m, n-1))/2", "--theory",
            "probes_miss=(1 + Q(1, m, n))/2");
    static const char *const rows[] = {"keys=random metric=probes_hit",
                                       "keys=urls metric=probes_miss"};
    for (size_t i = 0; i < HL_COUNT(rows); i++)
        assert_string_equal(
            measured_text("verdict", "structure=custom probe='h + i' m=1000 %s", rows[i]),
            "agrees");
    measure("probes", "--probe", "h + i*(1 + mod(g, m-1))", "--slots", "1009", "--load", "0.7",
            "--keys", "random", "--theory", "probes_miss=(m+1)/(m-n+1)");
    assert_string_equal(measured_text("verdict", "metric=probes_miss"), "agrees");
}

TEST(churn_clears_tombstones_as_in_a_compiled_table)
{
    measure("churn", "--probe", "h + i*(i+1)/2", "--struct", "custom,quadratic", "--keys", "urls",
            "--slots", "512", "--spans", "1");
    double own = strtod(measured_text("value", "structure=custom metric=rebuilds"), NULL);
    assert_true(own > 1);
    assert_near(own, strtod(measured_text("value", "structure=quadratic metric=rebuilds"), NULL),
                1);
}

TEST(a_sequence_that_finds_no_room_ends_as_full)
{
    assert_string_equal(
        succeeded(hashlab_with_input("put 0\nput 2\nput 4\nget 6\nput 1\n", "replay", "--slots",
                                     "4", "--probe", "k + 2*i")),
        "new\nnew\nfull\nabsent\nnew\n");
    measure("probes", "--probe", "h", "--keys", "random");
    assert_string_equal(measured_text("status", "metric=probes_hit"), "cut-short");
    assert_string_equal(measured_text("value", "metric=probes_hit"), "");
}

TEST(what_cannot_be_counted_is_refused)
{
    assert_refused(hashlab("measure", "speed", "--probe", "h + i"), "times");
    assert_null(strstr(succeeded(hashlab("measure", "speed", "--help")), "--probe"));
    assert_refused(hashlab("measure", "memory", "--probe", "h + i"), "probes");
    assert_refused(hashlab("measure", "probes", "--struct", "custom"), "needs --probe");
    assert_refused(hashlab("measure", "probes", "--struct", "linear", "--probe", "h"),
                   "list that too");
    assert_refused(hashlab("measure", "probes", "--keys", "urls", "--probe", "k + i"),
                   "no integers");
    assert_refused(hashlab("measure", "probes", "--keys", "random", "--probe", "k + i"), "2^53");
    outcome late = hashlab("measure", "probes", "--keys", "random", "--probe", "h + i^20");
    assert_refused(late, "i = 7");
    assert_string_equal(late.out, "");
    assert_refused(hashlab_with_input("", "replay", "--probe", "h + i"), "--slots");
    assert_refused(
        hashlab_with_input("put 18446744073709551615\n", "replay", "--slots", "7", "--probe", "k"),
        "2^53");
    assert_refused(
        hashlab_with_input("put 1\nput 8\n", "replay", "--slots", "7", "--probe", "k + i/2"),
        "input:2: the formula");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(exercises_come_out_as_worked_by_hand),
        cmocka_unit_test(built_in_tables_take_negative_keys_as_a_textbook_does),
        cmocka_unit_test(a_formula_answers_as_the_compiled_table_does),
        cmocka_unit_test(linear_probing_by_formula_meets_knuths),
        cmocka_unit_test(churn_clears_tombstones_as_in_a_compiled_table),
        cmocka_unit_test(a_sequence_that_finds_no_room_ends_as_full),
        cmocka_unit_test(what_cannot_be_counted_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, forget_rows);
}
