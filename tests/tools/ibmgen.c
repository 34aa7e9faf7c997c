// usage: ibmgen SEED deck|source    writes a random IBM 1401 program, followed by its data cards
// Its fields lie in the print area, which it prints now and then with their word marks. It keeps
// clear of what SIMH 3.8-1 has wrong: an overflow that is not tested at once, B after a clear that
// branches, an improper divide, a dividend shorter than its divisor, a divisor of signed zero, and
// the end of file.
#include <stdio.h>
#include <string.h>

#include "tests/tools/dice.h"

enum {
    FIRST_FIELD = 201,
    LAST_FIELD = 290,
    WORK = 320, // the end of a product, a dividend or an edited field
    CONSTANTS = 340,
    CODE = 3700, // so that it crosses 4000
    MOST_FIELDS = 90,
    OPERATIONS = 60,
    DATA_CARDS = 12,
    NONE = -1,
};

static const char CHARACTERS[] =
    " 1234567890#@:>(^/STUVWXYZ',%=\\+-JKLMNOPQR!$*];_&ABCDEFGHI?.)[<\"";

typedef struct {
    Dice dice;
    bool as_source, is_wild;
    int ends[MOST_FIELDS], fields;
    int next_constant, next;
    int indexes[4];
} Program;

typedef struct {
    int place, index;
} Address;

typedef struct {
    char text[4];
} Spelled;

static int between(Program *program, int least, int most) {
    return (int)roll_between(&program->dice, (size_t)least, (size_t)most);
}

static bool one_in(Program *program, int odds) {
    return between(program, 1, odds) == 1;
}

static char any_of(Program *program, const char *characters) {
    return characters[roll(&program->dice, strlen(characters))];
}

static char zoned(int digit, int zone) {
    return CHARACTERS[16 * zone + (digit ? digit : 10)];
}

static Spelled spelled(Address address) {
    int place = address.place;
    return (Spelled){{zoned(place / 100 % 10, place / 1000 % 4),
                      zoned(place / 10 % 10, address.index), zoned(place % 10, place / 4000)}};
}

static Address at(int place) {
    return (Address){place, 0};
}

static void load(const char *text, int end) {
    printf("%-39sL%03zu%sN000000N000000N0000001040\n", text, strlen(text), spelled(at(end)).text);
}

static int place_constant(const Program *program, const char *text, int end) {
    if (program->as_source) {
        printf("     %-10dDCW  @%s@\n", end, text);
    } else {
        load(text, end);
    }
    return end;
}

static Address constant(Program *program, const char *text) {
    program->next_constant += (int)strlen(text);
    return at(place_constant(program, text, program->next_constant - 1));
}

// Source has the machine's own codes in columns 19 and 20. Returns the instruction's place.
static int emit(Program *program, char code, Address a, Address b, char d) {
    char text[16];
    char operands[32] = "";
    int length =
        snprintf(text, sizeof text, "%c%s%s%.1s", code, a.place == NONE ? "" : spelled(a).text,
                 b.place == NONE ? "" : spelled(b).text, &d);
    if (a.place != NONE) {
        snprintf(operands, sizeof operands, b.place == NONE ? "%d+X%d" : "%d+X%d,%d+X%d%s", a.place,
                 a.index, b.place, b.index, d == ' ' ? "," : "");
    }
    program->next += length;
    if (program->as_source) {
        printf("%19c%c%s\n", code, d ? d : ' ', operands);
    } else {
        load(text, program->next - 1);
    }
    return program->next - length;
}

static void emit_plain(Program *program, char code, int a, int b) {
    emit(program, code, at(a), at(b), 0);
}

static void emit_tape(Program *program, char code, int b, char d) {
    char text[16];
    program->next +=
        snprintf(text, sizeof text, "%c%%U1%s%c", code, b == NONE ? "" : spelled(at(b)).text, d);
    if (!program->as_source) {
        load(text, program->next - 1);
    } else {
        printf(b == NONE ? "%19c%c%%U1\n" : "%19c%c%%U1,%d\n", code, d, b);
    }
}

static int text_of(Program *program, int least, int most, const char *characters, char *text) {
    int length = between(program, least, most);
    for (int i = 0; i < length; i++) {
        text[i] = any_of(program, characters);
    }
    text[length] = '\0';
    return length;
}

static int number(Program *program, int least, int most, char *text) {
    int length = text_of(program, least, most, one_in(program, 3) ? "009" : "0123456789", text);
    text[length - 1] = zoned(text[length - 1] - '0', between(program, 0, 3));
    return length;
}

static void lay_out_fields(Program *program) {
    for (int end = FIRST_FIELD - 1; end < LAST_FIELD - 8;) {
        char text[16];
        end += one_in(program, 3) ? text_of(program, 1, 8, CHARACTERS, text)
                                  : number(program, 1, 8, text);
        program->ends[program->fields++] = place_constant(program, text, end);
    }
    for (int index = 1; index <= 3; index++) {
        program->indexes[index] = one_in(program, 2) ? between(program, 0, 15999) : index;
        place_constant(program, spelled(at(program->indexes[index])).text, 84 + 5 * index);
    }
    place_constant(program, " ", 101);
}

static Address perhaps_indexed(Program *program, int place, int odds) {
    int index = one_in(program, odds) ? between(program, 1, 3) : 0;
    return (Address){(place + 16000 - program->indexes[index]) % 16000, index};
}

static Address field(Program *program) {
    return perhaps_indexed(program,
                           program->is_wild && one_in(program, 3)
                               ? between(program, FIRST_FIELD + 2, LAST_FIELD)
                               : program->ends[between(program, 1, program->fields - 1)],
                           4);
}

static void perhaps_log_register(Program *program) {
    if (one_in(program, 4)) {
        emit_plain(program, any_of(program, "QH"), 100 + 3 * between(program, 1, 26), NONE);
    }
}

static void data_operation(Program *program) {
    const char *codes = program->is_wild ? "MMLDY?!AASSCZ,,)E" : "MMDY?!AASSC";
    Address a = field(program);
    Address b = field(program);
    emit(program, any_of(program, codes), a, b, 0);
    if (one_in(program, 5)) {
        emit(program, any_of(program, "MDY?ASC"), one_in(program, 2) ? at(NONE) : field(program),
             at(NONE), 0);
    }
    perhaps_log_register(program);
}

// It branches round a move that leaves a trace.
static void test(Program *program, char code, Address b, char d) {
    bool chains = b.place != NONE && one_in(program, 5);
    int length = (b.place == NONE ? 5 : 8) + chains;
    emit(program, code, perhaps_indexed(program, program->next + length + 7, 8), b, d);
    if (chains) {
        emit_plain(program, code, NONE, NONE);
    }
    char trace[] = {any_of(program, "ABCDEFGHI"), '\0'};
    emit(program, 'M', constant(program, trace), at(between(program, 323, 332)), 0);
}

static void test_overflow(Program *program) {
    emit(program, 'B', at(program->next + 5), at(NONE), 'Z');
    char text[16];
    number(program, 2, 4, text);
    Address sum = at(WORK);
    emit(program, 'L', constant(program, text), sum, 0);
    emit(program, any_of(program, "AS"), field(program), sum, 0);
    test(program, 'B', at(NONE), 'Z');
}

static void multiply_or_divide(Program *program) {
    char a[16];
    char b[32];
    int a_length = number(program, 1, 4, a);
    bool divides = one_in(program, 2);
    memset(b, '0', sizeof b);
    int length =
        a_length + 1 + number(program, divides ? a_length : 1, 7, b + (divides ? a_length + 1 : 0));
    if (divides) {
        if (strspn(a, "0'!?") == strlen(a)) {
            a[a_length - 1] = '0';
        }
        b[length - 1] = any_of(program, "?ABCDEFGHI!JKLMNOPQR");
    } else {
        b[strlen(b)] = any_of(program, CHARACTERS);
        b[length] = '\0';
    }
    emit(program, 'L', constant(program, b), at(WORK), 0);
    emit(program, divides ? '%' : '@', constant(program, a),
         perhaps_indexed(program, divides ? WORK - length + a_length + 2 : WORK, 4), 0);
    perhaps_log_register(program);
    emit_plain(program, '2', NONE, NONE);
}

static void edit(Program *program) {
    char word[24] = "  ";
    char digits[16];
    text_of(program, 3, 12, one_in(program, 2) ? "      0,.$*&-CR" : "   0.,X%", word + 2);
    number(program, 1, 8, digits);
    emit(program, 'L', constant(program, word), at(WORK), 0);
    emit(program, 'E', constant(program, digits), perhaps_indexed(program, WORK, 4), 0);
    perhaps_log_register(program);
    emit_plain(program, '2', NONE, NONE);
}

// SIMH's registers are right only for addresses without an index.
static void modify_address(Program *program) {
    Address a = field(program);
    emit(program, '#', a, field(program), 0);
    emit(program, 'L', constant(program, spelled(at(between(program, 0, 15999))).text), at(WORK),
         0);
    emit(program, '#', constant(program, spelled(at(between(program, 0, 15999))).text), at(WORK),
         0);
    perhaps_log_register(program);
    emit_plain(program, '2', NONE, NONE);
}

static void move_record(Program *program) {
    char record[16];
    int length = text_of(program, 1, 9, CHARACTERS, record);
    record[length - 1] = '\'';
    emit(program, 'P', at(constant(program, record).place - length + 1), field(program), 0);
    perhaps_log_register(program);
}

static void call(Program *program) {
    int routine = program->next + 8;
    emit_plain(program, 'B', routine, NONE);
    emit_plain(program, 'B', routine + 15, NONE);
    emit_plain(program, 'H', routine + 14, NONE);
    emit(program, 'A', constant(program, "1"), field(program), 0);
    emit_plain(program, 'B', 0, NONE);
}

// The next instruction's code or address is changed, perhaps by a store that no analysis sees.
static void change_instruction(Program *program) {
    char code[] = {any_of(program, "ASMN"), '\0'};
    int offset = 3 * between(program, 0, 2);
    Address from = constant(program, offset ? spelled(field(program)).text : code);
    emit(program, 'M', from, perhaps_indexed(program, program->next + 7 + offset, 12), 0);
    from = field(program);
    emit(program, '?', from, field(program), 0);
}

static void use_tape(Program *program) {
    int end = between(program, 210, 280);
    emit(program, 'L', constant(program, "\""), at(end), 0);
    emit_tape(program, any_of(program, "ML"), between(program, FIRST_FIELD, end - 1), 'W');
    emit_plain(program, 'H', 106, NONE);
    emit_tape(program, 'U', NONE, 'B');
    emit(program, 'L', constant(program, "\""), at(LAST_FIELD + 5), 0);
    emit_tape(program, any_of(program, "ML"), between(program, FIRST_FIELD + 1, 280), 'R');
    emit_plain(program, 'H', 103, NONE);
}

static void use_cards_and_printer(Program *program) {
    int branch = one_in(program, 3) ? program->next + 4 : NONE;
    switch (between(program, 1, 3)) {
    case 1:
        emit_plain(program, any_of(program, "1357"), branch, NONE);
        emit(program, 'M', at(between(program, 20, 80)), field(program), 0);
        test(program, 'B', at(NONE), 'A');
        break;
    case 2: emit(program, 'F', at(NONE), at(NONE), any_of(program, "JKL/ST")); // fall through
    default: emit_plain(program, any_of(program, "26"), NONE, NONE); break;
    }
}

static void any_operation(Program *program) {
    switch (between(program, 1, program->is_wild ? 24 : 23)) {
    case 1: test(program, 'B', field(program), any_of(program, "0019A ")); break;
    case 2: test(program, 'V', field(program), any_of(program, "123BKSCLT4")); break;
    case 3: test(program, 'W', field(program), any_of(program, CHARACTERS + 1)); break;
    case 4:
    case 5:
        emit(program, 'C', field(program), field(program), 0);
        test(program, 'B', at(NONE), any_of(program, "/STU"));
        break;
    case 6: test_overflow(program); break;
    case 7: multiply_or_divide(program); break;
    case 8: edit(program); break;
    case 9: move_record(program); break;
    case 10: call(program); break;
    case 11: change_instruction(program); break;
    case 12: use_cards_and_printer(program); break;
    case 13: test(program, 'B', at(NONE), any_of(program, "BCDEFGL")); break;
    case 14: modify_address(program); break;
    case 24: use_tape(program); break;
    default: data_operation(program); break;
    }
}

static void write_program(Program *program) {
    lay_out_fields(program);
    for (int i = 1; i <= OPERATIONS; i++) {
        any_operation(program);
        if (i % 6 == 0) {
            emit_plain(program, '6', NONE, NONE);
            emit(program, '2', at(NONE), at(NONE), ')');
            emit(program, '/', perhaps_indexed(program, 180, 3), at(NONE), 0);
            emit_plain(program, ',', 101, NONE);
        }
    }
    emit_plain(program, '.', NONE, NONE);
    emit_plain(program, 'N', NONE, NONE);
}

int main(int count, char **arguments) {
    uint64_t seed = 0;
    if (count != 3 || !parse_number(arguments[1], 10, UINT32_MAX, &seed)) {
        fputs("usage: ibmgen SEED deck|source\n", stderr);
        return 2;
    }
    Program program = {.dice = dice_from(seed),
                       .as_source = strcmp(arguments[2], "source") == 0,
                       .is_wild = seed % 2,
                       .next_constant = CONSTANTS,
                       .next = CODE};
    if (program.as_source) {
        printf("%18s\n%18s  %d\n", "JOB", "ORG", CODE);
    } else {
        puts(",008015,022029,036040,047054,061068N000,072072)008015)022029)0360361040");
    }
    write_program(&program);
    if (program.as_source) {
        printf("%18s  %d\n", "END", CODE);
    } else {
        printf("%39s/%s080\n", "", spelled(at(CODE)).text);
    }
    for (int cards = between(&program, 3, DATA_CARDS); cards > 0; cards--) {
        char card[81];
        text_of(&program, 60, 80, CHARACTERS, card);
        puts(card);
    }
    return 0;
}
