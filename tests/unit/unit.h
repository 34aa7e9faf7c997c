// Unit tests run under CUnit. Each file is a suite, and each TEST in it registers itself.
#ifndef TESTS_UNIT_UNIT_H
#define TESTS_UNIT_UNIT_H

#include <CUnit/CUnit.h>

#include "formats/base/diag.h"

void unit_register(const char *file, const char *name, void (*test)(void));

#define TEST(name)                                                                                 \
    static void name(void);                                                                        \
    __attribute__((constructor)) static void register_##name(void) {                               \
        unit_register(__FILE__, #name, name);                                                      \
    }                                                                                              \
    static void name(void)

// These show both values on failure. REQUIRE also ends the test.
#define CHECK(condition) CU_ASSERT(condition)
#define REQUIRE(condition)                                                                         \
    ((condition) ? (void)UNIT_PASS() : unit_stop(#condition, __FILE__, __LINE__))
#define CHECK_EQUAL(actual, expected)                                                              \
    unit_equal((uint64_t)(actual), (uint64_t)(expected), #actual, __FILE__, __LINE__)
#define CHECK_TEXT(actual, expected) unit_text(actual, expected, true, __FILE__, __LINE__)
#define CHECK_CONTAINS(actual, part) unit_text(actual, part, false, __FILE__, __LINE__)

#define UNIT_PASS() CU_assertImplementation(CU_TRUE, __LINE__, "", __FILE__, "", CU_FALSE)
_Noreturn void unit_stop(const char *condition, const char *file, unsigned line);
void unit_equal(uint64_t actual, uint64_t expected, const char *what, const char *file,
                unsigned line);
void unit_text(const char *actual, const char *expected, bool whole, const char *file,
               unsigned line);

// A Diag that is fresh for each test, and the messages that it has received.
Diag *unit_diag(void);
const char *unit_messages(void);

// Repeatable pseudo-random numbers (SplitMix64), for property tests.
uint64_t unit_random(uint64_t *seed);

#endif
