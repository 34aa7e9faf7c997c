// usage: unit-tests [WORD...]    runs the tests whose file or name contains one of the words
#include "tests/unit/unit.h"

#include <CUnit/Basic.h>
#include <inttypes.h>
#include <string.h>

#include "formats/stream/file_guard.h"

typedef struct {
    const char *file, *name;
    void (*run)(void);
} Test;

static LIST(Test) tests;
static Diag diag;
static char *messages;
static size_t messages_size;

void unit_register(const char *file, const char *name, void (*test)(void)) {
    LIST_ADD(&tests, (Test){file, name, test});
}

void unit_stop(const char *condition, const char *file, unsigned line) {
    CU_assertImplementation(CU_FALSE, line, condition, file, "", CU_TRUE);
    abort();
}

void unit_equal(uint64_t actual, uint64_t expected, const char *what, const char *file,
                unsigned line) {
    char text[512] = "";
    if (actual != expected) {
        snprintf(text, sizeof text,
                 "%s is %" PRIu64 " (0%" PRIo64 "), not %" PRIu64 " (0%" PRIo64 ")", what, actual,
                 actual, expected, expected);
    }
    CU_assertImplementation(actual == expected, line, text, file, "", CU_FALSE);
}

void unit_text(const char *actual, const char *expected, bool whole, const char *file,
               unsigned line) {
    bool holds = actual && (whole ? strcmp(actual, expected) == 0 : !!strstr(actual, expected));
    char *text = format_string("\"%s\" %s \"%s\"", actual ? actual : "(null)",
                               whole ? "is not" : "lacks", expected);
    CU_assertImplementation(holds, line, text, file, "", CU_FALSE);
    free(text);
}

Diag *unit_diag(void) {
    return &diag;
}

const char *unit_messages(void) {
    fflush(diag.sink);
    return messages;
}

uint64_t unit_random(uint64_t *seed) {
    uint64_t value = *seed += UINT64_C(0x9E3779B97F4A7C15);
    value = (value ^ value >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    value = (value ^ value >> 27) * UINT64_C(0x94D049BB133111EB);
    return value ^ value >> 31;
}

static void before_test(void) {
    diag = (Diag){.sink = open_memstream(&messages, &messages_size)};
    file_guard_reset();
}

static void after_test(void) {
    fclose(diag.sink);
    free(messages);
}

static bool is_wanted(const Test *test, int argc, char **argv) {
    for (int i = 1; i < argc; i++) {
        if (strstr(test->file, argv[i]) || strstr(test->name, argv[i])) {
            return true;
        }
    }
    return argc == 1;
}

int main(int argc, char **argv) {
    if (CU_initialize_registry() != CUE_SUCCESS) {
        return EXIT_FAILURE;
    }
    CU_pSuite suite = NULL;
    for (size_t i = 0; i < tests.count; i++) {
        const Test *test = &tests.items[i];
        if (!is_wanted(test, argc, argv)) {
            continue;
        }
        if (!suite || strcmp(suite->pName, test->file) != 0) {
            suite = CU_add_suite_with_setup_and_teardown(test->file, NULL, NULL, before_test,
                                                         after_test);
        }
        CU_add_test(suite, test->name, test->run);
    }
    CU_basic_set_mode(CU_BRM_NORMAL);
    bool passed = CU_basic_run_tests() == CUE_SUCCESS && CU_get_number_of_failure_records() == 0;
    CU_cleanup_registry();
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
