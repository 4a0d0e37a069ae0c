#include "tests/support/testing.h"

#include "tests/support/results.h"
#include "tests/support/scratch.h"

static const char *planted(const char *name)
{
    static const char *library;
    static char spec[512];
    if (!library)
        succeeded(
            run_program(NULL, (const char *const[]){"cc", "-O2", "-shared", "-fPIC",
                                                    "tests/data/plugins/planted.c", "-o",
                                                    library = scratch_path("planted.so"), NULL}));
    snprintf(spec, sizeof spec, "%s:%s", library, name);
    return spec;
}

/* The ordinary build is used, since forty judgings would take minutes under the sanitizers. */
static int judge(const char *name, const char *plugin)
{
    outcome run = run_program(
        NULL, (const char *const[]){getenv("HASHLAB_OPTIMISED"), "judge", name, "--quick",
                                    "--format", "csv", plugin ? "--plugin" : NULL, plugin, NULL});
    int status = run.status;
    run.status = 0;
    load_rows(run);
    return status;
}

static const char *field(const char *test, const char *heading)
{
    size_t r = 0;
    while (!same_text(table_get(&measured_rows, r, "test"), test))
        assert_true(++r < measured_rows.row_count);
    return table_get(&measured_rows, r, heading);
}

static void assert_witness_collides(const char *name, const char *plugin, const char *test)
{
    assert_string_not_equal(field(test, "key_a"), field(test, "key_b"));
    const char *values = succeeded(hashlab("hash", "--hash", name, "--seed", field(test, "seed"),
                                           "--hex", field(test, "key_a"), field(test, "key_b"),
                                           plugin ? "--plugin" : NULL, plugin));
    assert_memory_equal(values, values + strlen(values) / 2, strlen(values) / 2);
}

TEST(each_planted_collision_is_shown_and_weighed)
{
    static const char *const cases[][4] = {
        {"no_length", "lengths", "slows", "every one"},
        {"two_bits_cancel", "differences", "floods", "every one"},
        {"far_bits_cancel", "differences", "slows", "every one"},
        {"blocks_commute", "blocks", "floods", "every one"},
        {"skips_a_byte", "bytes", "floods", "every one"},
        {"stops_early", "bytes", "floods", "every one"},
        {"folds_case", "text", "floods", "every one"},
        {"bad_seed", "bad-seeds", "floods", "did not show"}};
    for (size_t i = 0; i < HL_COUNT(cases); i++) {
        const char *name = cases[i][0], *test = cases[i][1];
        assert_int_equal(judge(name, planted(name)), 1);
        assert_contains(field(test, "harm"), cases[i][2]);
        assert_contains(field(test, "finding"), cases[i][3]);
        assert_witness_collides(name, planted(name), test);
    }
    assert_int_equal(judge("two_bits_cancel", planted("two_bits_cancel")), 1);
    assert_int_equal(strlen(field("differences", "key_a")),
                     2 * 6); /* bit 41 is in the sixth byte */
}

TEST(each_other_planted_flaw_is_named)
{
    static const char *const cases[][3] = {
        {"no_seed", "ignored-seeds", "seed is ignored"},
        {"half_a_seed", "ignored-seeds", "seed is ignored"},
        {"short_keys_unseeded", "ignored-seeds", "seed is ignored"},
        {"seed_is_a_block", "related-seeds", "collisions"},
        {"twin_bits", "independence", "bits 7 and 50"},
        {"biased_bit", "counters", "bits 40 to 47"},
        {"weak_low_bits", "avalanche", "bit 0 of the value"},
        {"weak_ending", "avalanche", "survives"},
        {"counts_calls", "repeatable", "two values"},
        {"minds_address", "repeatable", "two values"},
        {"reads_beyond", "repeatable", "crashed"},
        {"crashes", "repeatable", "crashed on a key of 37 bytes"},
        {"always_crashes", "repeatable", "crashed"}};
    for (size_t i = 0; i < HL_COUNT(cases); i++) {
        assert_int_equal(judge(cases[i][0], planted(cases[i][0])), 1);
        assert_string_equal(field(cases[i][1], "verdict"), "fail");
        assert_contains(field(cases[i][1], "finding"), cases[i][2]);
    }
    assert_string_equal(field("sparse", "verdict"), "skipped");
}

/* The published results of SMHasher3, whose murmur3-64 is the whole 128 bits. */
TEST(verdicts_are_those_of_smhasher3)
{
    static const char *const sound[] = {"rapidhash", "siphash24", "md5", "sha1"};
    static const char *const flawed[] = {"lookup3", "murmur2-64", "murmur3-32", "fnv1a-64",
                                         "crc32c",  "murmur3-64", "xxh3"};
    for (size_t i = 0; i < HL_COUNT(sound); i++)
        assert_int_equal(judge(sound[i], NULL), 0);
    const char *const line[] = {getenv("HASHLAB_OPTIMISED"), "judge", "rapidhash", "--quick", NULL};
    assert_contains(succeeded(run_program(NULL, line)), "'hashlab flood keys' can flood");
    for (size_t i = 0; i < HL_COUNT(flawed); i++) {
        assert_int_equal(judge(flawed[i], NULL), 1);
        if (strncmp(flawed[i], "murmur", 6) == 0)
            assert_witness_collides(flawed[i], NULL, "known-attacks");
    }
    assert_string_equal(field("independence", "harm"), "statistical only");
}

TEST(a_hash_is_held_to_its_own_claims)
{
    assert_int_equal(judge("sound", planted("sound")), 0);
    assert_int_equal(judge("narrow", planted("narrow")), 0);
    assert_int_equal(judge("multiply-shift", NULL), 0);
    assert_string_equal(field("avalanche", "verdict"), "skipped");
    assert_contains(succeeded(hashlab("judge", "no_seed", "--plugin", planted("no_seed"), "--quick",
                                      "--seed-bits", "0")),
                    "It has no seed");
    assert_refused(hashlab("judge", "xxh4"), "nearest");
}

TEST(the_answer_fits_a_screen_and_has_a_page)
{
    outcome run = hashlab("judge", "blocks_commute", "--plugin", planted("blocks_commute"),
                          "--quick", "--out", scratch_path("page"));
    assert_int_equal(run.status, 1);
    assert_contains(run.out, "floods any table");
    assert_contains(run.out, "    hashlab hash --plugin ");
    size_t lines = 0;
    for (const char *at = run.out; (at = strchr(at, '\n')); at++)
        lines++;
    assert_in_range(lines, 10, 24);
    assert_contains(file_contents(scratch_path("page/index.html"), NULL),
                    "bit of the value</text>");
    assert_contains(file_contents(scratch_path("page/tests.csv"), NULL), "\nblocks,fail,");
}

TEST(the_experiment_has_the_same_tests_and_settles_every_row)
{
    measure("quality", "--hash", "xxh3", "--keys", "random,urls");
    assert_string_equal(measured_text("verdict", "metric=flaw_strength case=independence"),
                        "exceeds-bound");
    assert_string_equal(measured_text("verdict", "metric=flaw_strength case=sparse"),
                        "within-bound");
    for (size_t r = 0; r < measured_rows.row_count; r++)
        assert_string_not_equal(table_get(&measured_rows, r, "verdict"), "inconclusive");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_planted_collision_is_shown_and_weighed),
        cmocka_unit_test(each_other_planted_flaw_is_named),
        cmocka_unit_test(verdicts_are_those_of_smhasher3),
        cmocka_unit_test(a_hash_is_held_to_its_own_claims),
        cmocka_unit_test(the_answer_fits_a_screen_and_has_a_page),
        cmocka_unit_test(the_experiment_has_the_same_tests_and_settles_every_row),
    };
    return cmocka_run_group_tests(tests, NULL, forget_rows);
}
