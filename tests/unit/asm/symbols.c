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
    CHECK_EQUAL(table.count, 5000);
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

TEST(records_keep_their_order_of_entry_and_do_not_overlap) {
    typedef struct {
        Symbol symbol;
        uint64_t last;
    } Record;
    SymbolTable table = {0};
    char name[32];
    for (uint64_t i = 0; i < 300; i++) {
        snprintf(name, sizeof name, "%0*u", (int)(i % 20), (unsigned)i);
        Record *record = symbol_enter_record(&table, name, sizeof *record);
        CHECK_EQUAL(record->last, 0);
        record->last = ~i;
    }
    for (uint64_t i = 0; i < 300; i++) {
        snprintf(name, sizeof name, "%0*u", (int)(i % 20), (unsigned)i);
        const Record *record = (Record *)symbol_at(&table, i);
        CHECK_TEXT(record->symbol.name, name);
        CHECK_EQUAL(record->last, ~i);
    }
    symbols_free(&table);
}

TEST(symbols_sort_by_their_whole_names) {
    static const char *const IN_ORDER[] = {"",           "A",           "AB",         "B",
                                           "TEN LETTER", "TEN LETTER1", "TEN LETTER2"};
    SymbolTable table = {0};
    for (size_t i = 0; i < COUNT_OF(IN_ORDER); i++) {
        size_t rank = (6 + 4 * i) % COUNT_OF(IN_ORDER);
        symbol_enter(&table, IN_ORDER[rank])->value = (int64_t)rank;
    }
    Symbol **sorted = symbols_sorted(&table);
    for (size_t i = 0; i < COUNT_OF(IN_ORDER); i++) {
        CHECK_TEXT(sorted[i]->name, IN_ORDER[i]);
        CHECK_EQUAL(sorted[i]->value, i);
    }
    free(sorted);
    symbols_free(&table);
}
