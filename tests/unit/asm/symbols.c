#include "emu/asm/symbols.h"

#include "tests/unit/unit.h"

TEST(symbols_keep_their_place_as_the_table_grows) {
    SymbolTable table = {0};
    Symbol *first = symbol_enter(&table, "T0");
    char name[16];
    for (int i = 0; i < 5000; i++) {
        snprintf(name, sizeof name, "T%d", i);
        symbol_enter(&table, name)->value = i;
    }
    CHECK(symbol_find(&table, "T0") == first);
    CHECK_EQUAL(symbol_enter(&table, "T4321")->value, 4321);
    CHECK_EQUAL(table.all.count, 5000);
    CHECK(!symbol_find(&table, "T5000"));
    symbols_free(&table);
}

TEST(a_slip_finds_the_tag_that_was_meant) {
    SymbolTable table = {0};
    Symbol *meant = symbol_enter(&table, "TOTALS");
    meant->defined = true;
    symbol_enter(&table, "GROSS")->defined = true;
    symbol_enter(&table, "UNUSED");
    const char *const slips[] = {"T0TALS", "TOTAL", "TOTTALS", "TOTLAS"};
    for (size_t i = 0; i < COUNT_OF(slips); i++) {
        CHECK(symbol_likely_meant(&table, slips[i]) == meant);
    }
    CHECK(!symbol_likely_meant(&table, "PRINTER"));
    CHECK(!symbol_likely_meant(&table, "UNUSEO"));
    symbols_free(&table);
}

TEST(equal_literals_are_shared_within_a_pool) {
    LiteralPool pool = {0};
    const uint64_t units[] = {7, 7};
    Literal *first = literal_add(&pool, units, 1, true, NULL);
    CHECK(literal_add(&pool, units + 1, 1, true, NULL) == first);
    CHECK(literal_add(&pool, units, 2, true, NULL) != first);
    CHECK(literal_add(&pool, units, 1, false, NULL) != first);
    CHECK_EQUAL(pool.pending.count, 3);
    literals_restart(&pool);
    CHECK(literal_add(&pool, units, 1, true, NULL) != first);
    literals_free(&pool);
}

TEST(symbols_sort_by_their_whole_names) {
    static const char *const IN_ORDER[] = {"",         "A",         "AB",       "B",
                                           "LONGNAME", "LONGNAME1", "LONGNAME2"};
    SymbolTable table = {0};
    for (size_t i = 0; i < COUNT_OF(IN_ORDER); i++) {
        symbol_enter(&table, IN_ORDER[(6 + 4 * i) % COUNT_OF(IN_ORDER)]);
    }
    SortedSymbol *sorted = symbols_sorted(&table);
    for (size_t i = 0; i < COUNT_OF(IN_ORDER); i++) {
        CHECK_TEXT(sorted[i].symbol->name, IN_ORDER[i]);
        CHECK(symbol_find(&table, IN_ORDER[i]) == sorted[i].symbol);
    }
    paged_free(sorted);
    symbols_free(&table);
}
