// The steps of an assembly in their order, and the last of them: translating.
#include "emu/asm/undefined.h"
#include "emu/h800/argus/argus.h"
#include "emu/h800/system/executive.h"
#include "formats/base/path.h"
#include "formats/base/stable_sort.h"

typedef struct {
    Argus *argus;
    const ArgusSegment *segment;
    const Statement **occupants; // of each address, in this segment or an earlier one
    bool overlaying;             // the last word took the place of another
} Translator;

static bool report_unknown(Argus *argus, const Statement *statement) {
    if (statement->code->kind == CARD_CALL) { // already told
        return false;
    }
    Text command = argus_text(statement, AREA_COMMAND);
    command.text[strcspn(command.text, ",")] = '\0';
    if (!*command.text) {
        return argus_error(argus, statement, AREA_COMMAND, "the command code is missing");
    }
    const Symbol *meant = symbol_likely_meant(&argus->codes, command.text);
    if (meant) {
        asm_suggest(argus->assembly, statement->card, argus_columns(statement, AREA_COMMAND).first,
                    command.text, meant->name, "no command has that code");
    }
    return argus_error(argus, statement, AREA_COMMAND, "unknown command code %s%s%s%s",
                       command.text, meant ? "; is it " : "", meant ? meant->name : "",
                       meant ? "?" : "");
}

static bool make_words(Argus *argus, Statement *statement, Word *words) {
    if (statement->kind == CARD_UNKNOWN) {
        return report_unknown(argus, statement);
    }
    if (is_data_constant(statement->kind)) {
        return argus_data(argus, statement, words);
    }
    if (statement->kind != CARD_INSTRUCTION) {
        return argus_control_constant(argus, statement, words);
    }
    if (statement->code->operation == H800_OP_EBA || statement->code->operation == H800_OP_EBS) {
        argus->assembly->object->model = "h1800";
    }
    return argus_instruction(argus, statement, words);
}

static void emit(Translator *translator, const Statement *statement, SourceCard *card,
                 int32_t address, Word word, WordKind kind) {
    Argus *argus = translator->argus;
    const Statement *occupant = translator->occupants[address];
    bool overlays = occupant && occupant->scope->segment == translator->segment;
    if (overlays && !translator->overlaying) {
        argus_warning(argus, statement, AREA_COMMAND,
                      "from address %05o on, these words take the place of those of %s:%llu",
                      (unsigned)address, path_last_part(occupant->card->file),
                      (unsigned long long)occupant->card->number);
    }
    translator->overlaying = overlays;
    translator->occupants[address] = statement;
    asm_emit(argus->assembly, translator->segment->output, card, (uint32_t)address,
             kind == WORD_FAULTY ? 0 : word, kind);
}

static void load_register(const Translator *translator, const Statement *statement, Word word) {
    Segment *output = translator->segment->output;
    object_add_property(translator->argus->assembly->object, &output->properties, PROPERTY_REGISTER,
                        "%u %u", statement->special, (unsigned)word & REGISTER_BITS);
    if (statement->special ==
        translator->segment->program->first_group * GROUP_REGISTERS + REGISTER_SC) {
        output->has_start = true;
        output->start = word & ADDRESS_BITS;
    }
}

static bool fits_memory(Argus *argus, const Statement *statement, int32_t address, uint32_t words) {
    return address + (int32_t)words <= MEMORY_WORDS ||
           argus_error(argus, statement, AREA_COMMAND, "the program runs past the end of memory");
}

static void emit_words(Translator *translator, Statement *statement, Word *words) {
    Argus *argus = translator->argus;
    bool sound = make_words(argus, statement, words) && !statement->spoiled &&
                 !asm_card_has_error(statement->card);
    statement->spoiled = !sound;
    if (statement->placement == PLACE_REGISTER) {
        if (sound) {
            load_register(translator, statement, words[0]);
        }
        return;
    }
    const Mask *mask = statement->mask;
    int32_t address = value_of(statement->location);
    if ((mask && (mask->first != statement || !mask->place.placed)) ||
        !fits_memory(argus, statement, address, statement->words)) {
        return;
    }
    bool runs = statement->kind == CARD_INSTRUCTION || statement->kind == CARD_READSEG;
    WordKind kind = runs ? WORD_INSTRUCTION : WORD_DATA;
    for (uint32_t i = 0; i < statement->words; i++) {
        emit(translator, statement, statement->card, address + (int32_t)i, words[i],
             sound ? kind : WORD_FAULTY);
    }
}

static void translate(Translator *translator, Statement *statement) {
    Argus *argus = translator->argus;
    Word words[MAX_CARD_WORDS];
    if (statement->unresolved) {
        argus_explain_unresolved(argus, statement);
    }
    if (statement->tag) {
        argus_check_definition(argus, statement);
    }
    if (makes_words(statement->kind)) {
        memset(words, 0, statement->words * sizeof *words);
        emit_words(translator, statement, words);
    } else if (statement->words > 0) {
        fits_memory(argus, statement, value_of(statement->location), statement->words);
    } else if (statement->kind == CARD_DERAIL) {
        argus_warning(argus, statement, AREA_COMMAND,
                      "a dump for the Program Test System makes no word, and is passed over");
    } else if (statement->expansion != 0 && !is_coding(statement->kind) &&
               statement->kind != CARD_REMARK) {
        argus_error(argus, statement, AREA_COMMAND,
                    "this card frames a deck, and cannot be generated");
    }
    // A generated mask is sound even if its first user is not.
    const Mask *mask = statement->generated_mask;
    if (mask && mask->first == statement && mask->place.placed &&
        fits_memory(argus, statement, mask->place.address, 1)) {
        emit(translator, statement, NULL, mask->place.address, mask->value, WORD_DATA);
    }
    argus_list_statement(argus, statement, words);
}

static int by_address(const void *left, const void *right) {
    const ObjectWord *a = left;
    const ObjectWord *b = right;
    return (a->address > b->address) - (a->address < b->address);
}

static void translate_segment(Translator *translator, const ArgusSegment *segment) {
    Argus *argus = translator->argus;
    translator->segment = segment;
    argus_list_heading(argus, segment);
    for (size_t i = 0; i < segment->scopes.count; i++) {
        const Scope *scope = segment->scopes.items[i];
        for (size_t j = 0; j < scope->statements.count; j++) {
            argus_check_for_slips(argus, scope, j);
            translate(translator, scope->statements.items[j]);
        }
    }
    for (size_t i = segment->scopes.count; i-- > 0;) { // a driver's tags are found first
        argus_export_tags(argus, segment->scopes.items[i]);
    }
    argus_list_masks(argus, segment);
    // Of two words at one address the later stays later, and so is the one that counts.
    stable_sort(segment->output->words.items, segment->output->words.count, sizeof(ObjectWord),
                by_address);
}

static void add_output(Argus *argus, ArgusSegment *segment) {
    Object *object = argus->assembly->object;
    const ArgusProgram *program = segment->program;
    segment->index = (unsigned)object->segments.count;
    segment->output = object_add_segment(object, program->name, segment->name);
    PropertyList *properties = &segment->output->properties;
    object_add_property(object, properties, PROPERTY_GROUP, "%u", program->first_group);
    if (program->equipment) {
        object_add_property(object, properties, PROPERTY_EQUIPMENT, "%s", program->equipment);
    }
}

static void assemble_program(Translator *translator, ArgusProgram *program) {
    Argus *argus = translator->argus;
    ArgusSegment *first = argus_starting_segment(program);
    add_output(argus, first);
    for (size_t i = 0; i < program->segments.count; i++) {
        ArgusSegment *segment = program->segments.items[i];
        if (segment != first) {
            add_output(argus, segment);
        }
        argus_locate_segment(argus, segment);
    }
    argus_allocate(argus, program);
    for (size_t i = 0; i < program->segments.count; i++) {
        translate_segment(translator, program->segments.items[i]);
    }
}

static void free_subsegment(Subsegment *subsegment) {
    for (size_t i = 0; i < subsegment->groups.count; i++) {
        free(subsegment->groups.items[i]->masks.items);
    }
    free(subsegment->groups.items);
}

static void free_program(ArgusProgram *program) {
    for (size_t i = 0; i < program->segments.count; i++) {
        ArgusSegment *segment = program->segments.items[i];
        for (size_t j = 0; j < segment->scopes.count; j++) {
            free(segment->scopes.items[j]->statements.items);
            symbols_free(&segment->scopes.items[j]->tags);
        }
        for (size_t j = 0; j < segment->own.count; j++) {
            free_subsegment(segment->own.items[j]);
        }
        free(segment->scopes.items);
        free(segment->own.items);
    }
    for (unsigned number = 1; number < SUBSEGMENTS; number++) {
        if (program->common[number]) {
            free_subsegment(program->common[number]);
        }
    }
    free(program->segments.items);
    symbols_free(&program->segments_by_name);
    symbols_free(&program->macros);
    symbols_free(&program->common_tags);
}

void argus_assemble(Assembly *assembly) {
    Argus argus = {.assembly = assembly,
                   .arena = &assembly->arena,
                   .characters = punch_code_named("h800"),
                   .origin = {.placed = true}};
    Translator translator = {.argus = &argus,
                             .occupants = allocate(MEMORY_WORDS, sizeof(Statement *))};
    argus_enter_codes(&argus.codes);
    argus_read_libraries(&argus);
    argus_read_decks(&argus);
    for (size_t i = 0; i < argus.programs.count; i++) {
        assemble_program(&translator, argus.programs.items[i]);
        free_program(argus.programs.items[i]);
    }
    free(translator.occupants);
    free(argus.programs.items);
    symbols_free(&argus.codes);
    symbols_free(&argus.library);
}
