// The two passes over a segment, and the control instructions. EASY II manual, Section V.
#include "emu/h400/easy/easy.h"
#include "emu/h400/easy/library.h"

// The first pass.

// The location counter keeps its bank apart, so that running off the end of one can be seen.
typedef struct {
    unsigned bank, offset;
} Counter;

typedef struct {
    Counter counter;
    Counter after_last_word; // where the pool goes if a last SETLOC moves the literals
    unsigned repeat;         // from a REP card; 0 for none
    SourceCard *repeat_card;
    bool in_call; // a CONT card may come
    bool has_begin;
    bool told_of_room;
} Placer;

static uint32_t address_of(Counter counter) {
    return counter.bank * H400_BANK_WORDS + counter.offset % H400_BANK_WORDS;
}

static void define_tag(EasyAssembler *easy, const EasyField *name, uint32_t address) {
    if (!name->text[0]) {
        return;
    }
    if (!easy_is_tag(name->text)) {
        easy_error(easy, name->column, "%s cannot be a tag", name->text);
        return;
    }
    const Symbol *earlier = easy_find_tag(easy, name->text);
    if (earlier) {
        easy_error(easy, name->column, "%s is already defined, on card %llu", name->text,
                   (unsigned long long)earlier->card->number);
        return;
    }
    Symbol *tag = symbol_enter(&easy->segment->tags, name->text);
    tag->defined = true;
    tag->card = easy->card;
    tag->value = address % H400_BANK_WORDS;
    tag->kind = address / H400_BANK_WORDS;
}

// Tags of locations also go into the object, for the debugger and the disassembler.
static void define_location(EasyAssembler *easy, const EasyField *name, uint32_t address) {
    define_tag(easy, name, address);
    if (easy_is_tag(name->text)) {
        object_add_symbol(easy->assembly->object, easy->output, name->text, address);
    }
}

// Moves a counter past `words`. False if they do not fit in memory.
static bool claim(EasyAssembler *easy, Placer *placer, Counter *counter, unsigned words) {
    if (counter->offset + words <= easy->bank_words) {
        counter->offset += words;
        return true;
    }
    if (!placer->told_of_room) {
        easy_error(easy, EASY_COMMAND, "the program runs past the last location, %u",
                   easy->bank_words - 1);
    }
    placer->told_of_room = true;
    counter->offset = easy->bank_words;
    return false;
}

// Gives a statement `words` locations: the next ones, or those that its location field names.
static bool place_words(EasyAssembler *easy, Placer *placer, EasyStatement *statement,
                        unsigned words) {
    EasyField location = easy_location_field(easy->card);
    uint64_t absolute;
    if (parse_number(location.text, 10, UINT32_MAX, &absolute)) {
        if (absolute + words > easy->bank_words) {
            easy_error(easy, location.column, "location %s is outside the memory of %u words",
                       location.text, easy->bank_words);
            return false;
        }
        statement->address = (uint32_t)absolute;
        return true;
    }
    statement->address = address_of(placer->counter);
    define_location(easy, &location, statement->address);
    bool fits = claim(easy, placer, &placer->counter, words);
    placer->after_last_word = placer->counter;
    return fits;
}

static void place_pool(EasyAssembler *easy, Placer *placer, Counter *counter) {
    EasyPool pool = easy->segment->pool;
    Symbol *sign = symbol_enter(&easy->segment->tags, "%");
    if (sign->defined) {
        easy_error(easy, EASY_LOCATION, "the storage pool is already placed, on card %llu",
                   (unsigned long long)sign->card->number);
        return;
    }
    // %+10 reserves ten words, so %+1 is the first, unless the program also uses % itself.
    sign->defined = true;
    sign->card = easy->card;
    sign->value = (counter->offset - !pool.from_zero) % H400_BANK_WORDS;
    sign->kind = counter->bank;
    claim(easy, placer, counter, pool.highest + pool.from_zero);
}

// The A field of SETLOC, EQUALS or RESV, modulo 4096. One that fills the field may run on.
static EasyValue control_operand(EasyAssembler *easy, EasyKind kind) {
    unsigned last = EASY_B - 1;
    while (last + 1 < EASY_REMARKS && !memchr(&easy->card->columns[last - 1], ' ', 2)) {
        last++;
    }
    EasyField operand = easy_field(easy->card, EASY_A, last);
    if (!operand.text[0]) {
        easy_error(easy, EASY_A, "the A field is blank");
        return (EasyValue){0};
    }
    if (kind != EASY_RESV && strpbrk(operand.text, "@:")) {
        easy_error(easy, operand.column, "@ cannot be used in SETLOC or EQUALS");
        return (EasyValue){0};
    }
    EasyValue result = easy_evaluate(easy, operand.text, operand.column);
    result.value = (unsigned)result.value % H400_BANK_WORDS;
    return result;
}

// A bank number in the C field is this assembler's way to reach the rest of an H-1400.
static void set_location(EasyAssembler *easy, Placer *placer, EasyStatement *statement) {
    EasyValue origin = control_operand(easy, EASY_SETLOC);
    EasyField bank = easy_address_field(easy->card, H400_C);
    uint64_t number = origin.bank;
    if (easy->card->columns[EASY_C - 2] == ' ' && bank.text[0] &&
        !parse_number(bank.text, 10, H1400_BANKS - 1, &number)) {
        easy_error(easy, bank.column, "a bank is numbered from 0 to %d", H1400_BANKS - 1);
        number = 0;
    }
    if (number != 0) {
        easy_need_1400(easy, bank.column, "a bank other than 0");
        if (easy->bank_words != H400_BANK_WORDS) {
            easy_error(easy, bank.column, "the PROGRAM card gives too small a memory for banks");
        }
    }
    if (origin.valid) {
        placer->counter = (Counter){(unsigned)number, (unsigned)origin.value};
        placer->told_of_room = false;
    }
    statement->address = address_of(placer->counter);
    EasyField location = easy_location_field(easy->card);
    define_location(easy, &location, statement->address);
}

static void equate(EasyAssembler *easy, EasyStatement *statement) {
    EasyField location = easy_location_field(easy->card);
    EasyValue value = control_operand(easy, EASY_EQUALS);
    if (!location.text[0]) {
        easy_error(easy, EASY_LOCATION, "EQUALS has no tag to define");
    }
    statement->address = address_of((Counter){value.bank, (unsigned)value.value});
    define_tag(easy, &location, statement->address);
}

static void reserve_words(EasyAssembler *easy, Placer *placer, EasyStatement *statement) {
    EasyField location = easy_location_field(easy->card);
    if (easy_is_pool_sign(location.text[0]) && !location.text[1]) {
        statement->address = address_of(placer->counter);
        place_pool(easy, placer, &placer->counter);
        placer->after_last_word = placer->counter;
    } else {
        place_words(easy, placer, statement, (unsigned)control_operand(easy, EASY_RESV).value);
    }
}

static void note_repeat(EasyAssembler *easy, Placer *placer, EasyStatement *statement) {
    EasyField count = easy_address_field(easy->card, H400_A);
    uint64_t copies = 0;
    if (!parse_number(count.text, 10, EASY_MAX_REPEAT, &copies) || copies == 0) {
        easy_error(easy, count.column, "REP takes a number from 1 to %d", EASY_MAX_REPEAT);
        copies = 1;
    }
    placer->repeat = (unsigned)copies;
    placer->repeat_card = easy->card;
    EasyField location = easy_location_field(easy->card);
    statement->address = address_of(placer->counter);
    define_location(easy, &location, statement->address);
}

// A card that is not understood takes a word, so that the addresses after it are likely right.
static bool makes_words(EasyKind kind) {
    return kind == EASY_INSTRUCTION || kind == EASY_CONSTANT || kind == EASY_MIXED_CONSTANT ||
           kind == EASY_UNKNOWN;
}

static void end_repeat(EasyAssembler *easy, Placer *placer) {
    if (placer->repeat != 0) {
        asm_error(easy->assembly, placer->repeat_card, EASY_COMMAND,
                  "an instruction or constant must follow REP");
    }
    placer->repeat = 0;
}

static void place_statement(EasyAssembler *easy, Placer *placer, EasyStatement *statement) {
    if (placer->has_begin && statement->kind != EASY_SETLOC && statement->kind != EASY_EQUALS) {
        easy_error(easy, EASY_COMMAND, "BEGIN must follow the last word of its segment");
    }
    if (makes_words(statement->kind)) {
        Word words[EASY_MAX_CONSTANT_WORDS];
        unsigned each = statement->kind == EASY_CONSTANT ? easy_constant(easy, words) : 1;
        unsigned copies = placer->repeat ? placer->repeat : 1;
        statement->copies = place_words(easy, placer, statement, copies * each) ? copies : 0;
        placer->repeat = 0;
    }
    end_repeat(easy, placer);
    EasyField location = easy_location_field(easy->card);
    switch (statement->kind) {
    case EASY_SETLOC: set_location(easy, placer, statement); break;
    case EASY_EQUALS: equate(easy, statement); break;
    case EASY_RESV: reserve_words(easy, placer, statement); break;
    case EASY_REP: note_repeat(easy, placer, statement); break;
    case EASY_BEGIN: placer->has_begin = true; break;
    case EASY_LIBRARY_CALL:
        statement->address = address_of(placer->counter);
        define_location(easy, &location, statement->address);
        break;
    case EASY_CONT:
        if (!placer->in_call) {
            easy_error(easy, EASY_COMMAND, "CONT must follow a library call");
        }
        break;
    default: break;
    }
    placer->in_call = statement->kind == EASY_LIBRARY_CALL || statement->kind == EASY_CONT;
}

// 300, or the first word clear of the segments that are common to this one.
static Counter origin_of(const EasyAssembler *easy) {
    uint32_t origin = EASY_ORIGIN;
    const EasySegment *segments = easy->program->segments.items;
    size_t own = (size_t)(easy->segment - segments);
    for (size_t back = 1; back <= own && back <= EASY_MAX_COMMON; back++) {
        const EasySegment *earlier = &segments[own - back];
        if (back <= earlier->common_to && earlier->end > origin) {
            origin = earlier->end;
        }
    }
    // A full bank stays current, so that the next word is reported as overflowing it.
    unsigned bank = (origin - 1) / H400_BANK_WORDS;
    return (Counter){bank, origin - bank * H400_BANK_WORDS};
}

// Returns the counter at which the literals begin.
static Counter place_segment(EasyAssembler *easy) {
    EasyStatements *statements = &easy->segment->statements;
    Placer placer = {.counter = origin_of(easy), .after_last_word = origin_of(easy)};
    easy->placing = true;
    for (size_t i = 0; i < statements->count; i++) {
        if (statements->items[i].kind != EASY_REMARK) {
            easy->card = statements->items[i].card;
            easy->here = address_of(placer.counter);
            place_statement(easy, &placer, &statements->items[i]);
        }
    }
    end_repeat(easy, &placer);
    if (easy->segment->pool.used && !easy_find_tag(easy, "%")) {
        bool literals_follow = address_of(placer.counter) == address_of(placer.after_last_word);
        place_pool(easy, &placer, literals_follow ? &placer.counter : &placer.after_last_word);
    }
    if (!placer.has_begin) {
        asm_warning(easy->assembly, statements->items[0].card, 0, "segment %s has no BEGIN card",
                    easy->segment->name);
    }
    easy->placing = false;
    return placer.counter;
}

// The second pass.

static bool emit(EasyAssembler *easy, uint32_t address, Word word, WordKind kind) {
    uint32_t segment = (uint32_t)easy->assembly->object->segments.count;
    if (easy->occupant[address] == segment && address == easy->here) {
        easy_warning(easy, EASY_LOCATION,
                     "this replaces a word that the segment has already placed");
    }
    easy->occupant[address] = segment;
    return asm_emit(easy->assembly, easy->output, easy->card, address, word, kind);
}

static unsigned encode(EasyAssembler *easy, EasyKind kind, Word words[EASY_MAX_CONSTANT_WORDS]) {
    switch (kind) {
    case EASY_CONSTANT: return easy_constant(easy, words);
    case EASY_MIXED_CONSTANT: words[0] = easy_mixed_constant(easy); return 1;
    case EASY_INSTRUCTION: words[0] = easy_instruction(easy); return 1;
    default: break;
    }
    EasyField command = easy_command_field(easy->card);
    if (command.text[0]) {
        easy_error(easy, command.column, "unknown command code %s", command.text);
    } else {
        easy_error(easy, EASY_COMMAND, "there is no command code in columns 15 to 24");
    }
    words[0] = 0;
    return 1;
}

static void assemble_words(EasyAssembler *easy, const EasyStatement *statement) {
    WordKind kind = statement->kind == EASY_INSTRUCTION ? WORD_INSTRUCTION : WORD_DATA;
    Word words[EASY_MAX_CONSTANT_WORDS];
    unsigned count = encode(easy, statement->kind, words);
    easy_list_statement(easy->assembly, statement, &words[0]);
    for (unsigned copy = 0; copy < statement->copies; copy++, easy->here += count) {
        // Each copy is assembled afresh for its own @. A faulty card is not, or its errors would
        // repeat.
        if (copy > 0 && !asm_card_has_error(easy->card)) {
            encode(easy, statement->kind, words);
        }
        for (unsigned i = 0; i < count; i++) {
            if (!emit(easy, easy->here + i, words[i], kind)) {
                return;
            }
            if (copy > 0 || i > 0) {
                easy_list_word(easy->assembly, easy->here + i, words[i], "");
            }
        }
    }
}

static unsigned begin_value(EasyAssembler *easy, H400Field field) {
    EasyField written = easy_address_field(easy->card, field);
    unsigned last = easy_field_column(field + 1) - 1;
    const char *columns = &easy->card->columns[written.column - 1];
    if (written.column < last && easy_is_literal(columns)) {
        return easy_literal(easy, written.column, last);
    }
    if (strchr(written.text, ',') && !(easy_is_term(written.text) && written.text[0] == 'A')) {
        easy_error(easy, written.column, "the fields of BEGIN cannot be indexed");
        return 0;
    }
    return easy_is_term(written.text) ? easy_term(easy, written.column, last)
                                      : easy_address(easy, written.text, written.column);
}

static void assemble_begin(EasyAssembler *easy, EasyStatement *statement) {
    EasyField location = easy_location_field(easy->card);
    easy->here = easy->first_literal;
    if (!location.text[0]) {
        easy_error(easy, EASY_LOCATION, "BEGIN needs the starting address in its location field");
    } else if (easy_is_term(location.text)) {
        statement->address = easy_term(easy, location.column, EASY_COMMAND - 1);
    } else {
        unsigned bank = easy_evaluate(easy, location.text, location.column).bank;
        statement->address =
            address_of((Counter){bank, easy_address(easy, location.text, location.column)});
    }
    easy->output->has_start = true;
    easy->output->start = statement->address;
    for (H400Field field = H400_A; field < H400_FIELDS; field++) {
        unsigned value = begin_value(easy, field);
        if (value != 0) {
            object_add_property(easy->assembly->object, &easy->output->properties,
                                h400_index_property(field + 1), "%u", value);
        }
    }
}

static void lay_down_literals(EasyAssembler *easy, Counter counter) {
    size_t count = easy->literals.pending.count;
    easy->segment->end = counter.bank * H400_BANK_WORDS + counter.offset + (uint32_t)count;
    for (size_t i = 0; i < easy->literals.pending.count; i++) {
        const Literal *literal = easy->literals.pending.items[i];
        easy->card = (SourceCard *)literal->card;
        easy->here = literal->address;
        if (counter.offset + i >= easy->bank_words) {
            return; // easy_literal has said so
        }
        emit(easy, literal->address, literal->units[0], WORD_DATA);
        easy_list_word(easy->assembly, literal->address, literal->units[0], "LITERAL");
    }
}

static void note_action(EasyAssembler *easy, const char *property, const SourceCard *director) {
    if (director && easy_location_field(director).text[0]) {
        object_add_property(easy->assembly->object, &easy->output->properties, property, "%s",
                            easy_location_field(director).text);
    }
}

static void describe_segment(EasyAssembler *easy) {
    Object *object = easy->assembly->object;
    PropertyList *properties = &easy->output->properties;
    const SourceCard *directors[] = {easy->program->director, easy->segment->director};
    if (easy->program->modules != H400_MAX_MODULES) {
        object_add_property(object, properties, H400_PROPERTY_MODULES, "%u",
                            easy->program->modules);
    }
    note_action(easy, H400_PROPERTY_PROGRAM_ACTION, directors[0]);
    note_action(easy, H400_PROPERTY_ACTION, directors[1]);
    if (easy_has_option(directors[0], EASY_PUNCH_OPTION, 'P') ||
        easy_has_option(directors[1], EASY_PUNCH_OPTION, 'P')) {
        object_add_property(object, properties, H400_PROPERTY_PUNCH, "1");
    }
}

static void assemble_segment(EasyAssembler *easy) {
    Assembly *assembly = easy->assembly;
    EasySegment *segment = easy->segment;
    easy->output = object_add_segment(assembly->object, easy->program->name, segment->name);
    describe_segment(easy);
    Counter literals = place_segment(easy);
    easy->first_literal = address_of(literals);
    easy->literal_room =
        literals.offset < easy->bank_words ? easy->bank_words - literals.offset : 0;
    for (size_t i = 0; i < segment->statements.count; i++) {
        EasyStatement *statement = &segment->statements.items[i];
        easy->card = statement->card;
        easy->here = statement->address;
        if (makes_words(statement->kind)) {
            assemble_words(easy, statement);
        } else {
            if (statement->kind == EASY_BEGIN) {
                assemble_begin(easy, statement);
            }
            easy_list_statement(assembly, statement, NULL);
        }
        listing_messages(assembly, statement->card);
    }
    lay_down_literals(easy, literals);
    literals_restart(&easy->literals);
    easy_list_tags(assembly, segment);
}

// A common segment's pool also serves the segments that follow it, so it must be large enough.
static void measure_pools(EasyProgram *program) {
    for (size_t i = program->segments.count; i-- > 0;) {
        EasySegment *segment = &program->segments.items[i];
        for (size_t j = 0; j < segment->statements.count; j++) {
            easy_note_pool_use(&segment->statements.items[j], &segment->pool);
        }
        for (size_t j = 1; j <= segment->common_to && i + j < program->segments.count; j++) {
            EasyPool later = segment[j].pool;
            segment->pool.from_zero = segment->pool.from_zero || later.from_zero;
            if (later.highest > segment->pool.highest) {
                segment->pool.highest = later.highest;
            }
        }
    }
}

static void assemble_program(EasyAssembler *easy, EasyProgram *program) {
    easy->program = program;
    easy->bank_words = program->modules * H400_MODULE_WORDS;
    measure_pools(program);
    easy_list_heading(easy->assembly, program,
                      program->segments.count ? &program->segments.items[0] : NULL);
    for (size_t i = 0; i < program->heading.count; i++) {
        easy_list_statement(easy->assembly, &program->heading.items[i], NULL);
        listing_messages(easy->assembly, program->heading.items[i].card);
    }
    for (size_t i = 0; i < program->segments.count; i++) {
        easy->segment = &program->segments.items[i];
        if (i > 0) {
            easy_list_heading(easy->assembly, program, easy->segment);
        }
        assemble_segment(easy);
    }
}

void easy_assemble(Assembly *assembly) {
    EasyAssembler easy = {.assembly = assembly,
                          .occupant = allocate(H400_MAX_WORDS, sizeof *easy.occupant)};
    EasyLibrary *library = easy_library_open(assembly);
    SymbolTable names = {0};
    for (bool more = true; more;) {
        EasyProgram program;
        more = easy_read_program(assembly, &program);
        Symbol *name = symbol_enter(&names, program.name);
        if (name->defined) {
            asm_error(assembly, program.director, EASY_A, "the deck already has a program %s",
                      program.name);
        }
        name->defined = true;
        easy_library_expand(library, &program);
        assemble_program(&easy, &program);
        easy_free_program(&program);
    }
    symbols_free(&names);
    easy_library_close(library);
    literals_free(&easy.literals);
    free(easy.occupant);
}
