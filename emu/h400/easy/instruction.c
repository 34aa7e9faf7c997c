// Encodes a machine instruction. The instruction table says what each field means, and that decides
// how it is read. EASY II manual, Sections III and IV.
#include "emu/h400/easy/easy.h"

enum { MAX_PARAMETERS = 2 };

// An address field, cut at its commas.
typedef struct {
    EasyField parameters[MAX_PARAMETERS];
    EasyField index;
} Parts;

typedef struct {
    EasyAssembler *easy;
    H400Operation operation;
    const H400Instruction *instruction;
    Word word;
} Encoder;

static unsigned parameter_count(H400Use use) {
    switch (use) {
    case USE_EDIT:
    case USE_PREPARE:
    case USE_TAPE_READ:
    case USE_TAPE_WRITE:
    case USE_SPACING:
    case USE_CHANNEL: return 2;
    default: return 1;
    }
}

// Takes the columns from *first to the next comma, and steps past that.
static EasyField next_part(const SourceCard *card, unsigned *first, unsigned last) {
    unsigned end = *first;
    while (end <= last && card->columns[end - 1] != ',') {
        end++;
    }
    EasyField part = easy_field(card, *first, end - 1);
    *first = end <= last ? end + 1 : end;
    return part;
}

static Parts split(const SourceCard *card, unsigned first, unsigned last, unsigned parameters) {
    Parts parts = {0};
    for (unsigned i = 0; i < parameters; i++) {
        parts.parameters[i] = next_part(card, &first, last);
    }
    parts.index = easy_field(card, first, last);
    return parts;
}

// A number that is to occupy `bits`, and should lie from `least` to `most`.
static unsigned parameter(EasyAssembler *easy, const EasyField *field, const char *what,
                          unsigned least, unsigned most, unsigned bits) {
    EasyValue given = easy_evaluate(easy, field->text, field->column);
    unsigned value = (unsigned)given.value & H400_FIELD_MASK;
    unsigned kept = value & ((1U << bits) - 1);
    bool too_long =
        given.value > H400_FIELD_MASK && !field->text[strspn(field->text, "0123456789")];
    if (too_long || (value > most && kept != value)) {
        easy_warning(easy, field->column, "%s of %s does not fit, and becomes %u", what,
                     field->text, kept);
    } else if (given.valid && (value < least || value > most)) {
        easy_warning(easy, field->column, "%s of %u is outside %u to %u", what, value, least, most);
    }
    return kept;
}

static unsigned longest_edit(const Encoder *encoder) {
    return encoder->instruction->code == H400_INSTRUCTIONS[H400_EPA].code ? H400_PRINT_POSITIONS
                                                                          : CARD_COLUMNS;
}

static unsigned edit_parameters(const Encoder *encoder, const Parts *parts) {
    bool is_signed = encoder->operation == H400_ECD || encoder->operation == H400_PCD;
    unsigned m =
        parameter(encoder->easy, &parts->parameters[0], "a first position", is_signed ? 2 : 1,
                  encoder->instruction->most, H400_FIELD_BITS - H400_EDIT_COUNT_BITS);
    return m << H400_EDIT_COUNT_BITS | parameter(encoder->easy, &parts->parameters[1], "a count", 1,
                                                 longest_edit(encoder), H400_EDIT_COUNT_BITS);
}

static unsigned prepare_parameter(EasyAssembler *easy, const EasyField *field, bool is_first) {
    // In the order of H400Digit.
    const char *symbols = is_first ? "B*S-$+" : "B*F-$+";
    const char *symbol = field->text[0] && !field->text[1] ? strchr(symbols, field->text[0]) : NULL;
    if (symbol) {
        bool keeps_sign = is_first && strchr("S-+", *symbol);
        return keeps_sign ? H400_DIGIT_PLUS : H400_DIGIT_BLANK + (unsigned)(symbol - symbols);
    }
    return parameter(easy, field, "a digit", 0, 9, 4);
}

// The digits 1 to 4 in any order, as a mask. False if there is any other.
static bool switches_named(int64_t digits, unsigned *mask) {
    for (*mask = 0; digits > 0 && digits % 10 >= 1 && digits % 10 <= 4; digits /= 10) {
        *mask |= 1U << (digits % 10 - 1);
    }
    return digits == 0;
}

static unsigned switches(EasyAssembler *easy, const EasyField *field) {
    // EQUALS has reduced a tag for 4123 or more modulo 4096.
    int64_t digits = easy_evaluate(easy, field->text, field->column).value;
    unsigned mask;
    if (!switches_named(digits, &mask) &&
        !(easy_is_tag(field->text) && switches_named(digits + H400_BANK_WORDS, &mask))) {
        easy_error(easy, field->column, "the breakpoint switches are numbered 1 to 4");
    }
    return mask;
}

static unsigned tape_parameters(Encoder *encoder, const Parts *parts, H400Use use) {
    EasyAssembler *easy = encoder->easy;
    const EasyField *unit = &parts->parameters[0];
    const char *model = easy->assembly->model;
    bool has_sixteen = !model || strcmp(model, "h1400") == 0;
    unsigned tape = has_sixteen ? parameter(easy, unit, "a tape", 0, H1400_TAPES - 1, 4)
                                : parameter(easy, unit, "a tape", 0, H400_TAPES - 1, 3);
    if (tape >= H400_TAPES) {
        easy_need_1400(easy, unit->column, "a tape above 7");
        encoder->word = h400_with_index(encoder->word, H400_C, 1);
    }
    unsigned second = 0;
    if (use == USE_TAPE_READ) {
        second = parameter(easy, &parts->parameters[1], "a channel", 0, H400_TAPE_CHANNELS,
                           H400_TAPE_COUNT_BITS);
    } else if (use == USE_TAPE_WRITE) {
        // A program may well put the length in when it runs.
        second = parameter(easy, &parts->parameters[1], "a record length", 0, H400_MAX_RECORD_WORDS,
                           H400_TAPE_COUNT_BITS);
    }
    return tape % H400_TAPES << H400_TAPE_COUNT_BITS | second;
}

static unsigned spacing(EasyAssembler *easy, const Parts *parts) {
    const EasyField *format = &parts->parameters[0];
    if (format->text[strspn(format->text, "HE")] && strcmp(format->text, "0") != 0) {
        easy_error(easy, format->column, "spacing is written as H, as E,lines or as ,lines");
    }
    return (strchr(format->text, 'H') ? H400_HEAD_OF_FORM : 0U) |
           (strchr(format->text, 'E') ? H400_END_OF_FORM : 0U) |
           parameter(easy, &parts->parameters[1], "a spacing", 0, H400_LINES_MASK, 6);
}

static unsigned more_to_follow(EasyAssembler *easy, const EasyField *field) {
    bool more = strcmp(field->text, "M") == 0;
    if (!more && field->text[0] && strcmp(field->text, "0") != 0) {
        easy_error(easy, field->column, "only M or a blank may stand here");
    }
    return more ? H400_MORE_TO_FOLLOW : 0;
}

static unsigned channel_parameters(const Encoder *encoder, const Parts *parts) {
    enum { MOST_CHANNELS = 5 };
    EasyAssembler *easy = encoder->easy;
    unsigned channel = parameter(easy, &parts->parameters[0], "a channel", 1, MOST_CHANNELS,
                                 H400_FIELD_BITS - H400_CHANNEL_COUNT_BITS);
    if (channel > encoder->instruction->most && channel <= MOST_CHANNELS) {
        easy_need_1400(easy, parts->parameters[0].column, "that channel");
    }
    return channel << H400_CHANNEL_COUNT_BITS |
           parameter(easy, &parts->parameters[1], "a count", 0, 1U << H400_CHANNEL_COUNT_BITS,
                     H400_CHANNEL_COUNT_BITS);
}

static unsigned field_value(Encoder *encoder, H400Use use, const Parts *parts) {
    EasyAssembler *easy = encoder->easy;
    const EasyField *first = &parts->parameters[0];
    bool indexed = parts->index.text[0];
    switch (use) {
    case USE_COUNT:
        return parameter(easy, first, "a count", 0,
                         indexed ? H400_FIELD_MASK : encoder->instruction->most, H400_FIELD_BITS);
    case USE_POSITION:
        return parameter(easy, first, "a position", !indexed,
                         indexed ? H400_FIELD_MASK : longest_edit(encoder), H400_FIELD_BITS);
    case USE_EDIT: return edit_parameters(encoder, parts);
    case USE_PREPARE:
        return prepare_parameter(easy, first, true) << 4 |
               prepare_parameter(easy, &parts->parameters[1], false);
    case USE_SWITCHES: return switches(easy, first);
    case USE_HALT: return first->text[0] ? switches(easy, first) : H400_HALT_ALWAYS;
    case USE_TAPE:
    case USE_TAPE_READ:
    case USE_TAPE_WRITE: return tape_parameters(encoder, parts, use);
    case USE_SPACING: return spacing(easy, parts);
    case USE_MORE: return more_to_follow(easy, first);
    case USE_CHANNEL: return channel_parameters(encoder, parts);
    default: return easy_address(easy, first->text, first->column);
    }
}

static void encode_index(Encoder *encoder, H400Field field, const EasyField *written) {
    EasyAssembler *easy = encoder->easy;
    const H400Instruction *instruction = encoder->instruction;
    if (strchr(written->text, ',')) {
        easy_error(easy, written->column, "too many commas in the field");
        return;
    }
    EasyValue index = easy_evaluate(easy, written->text, written->column);
    bool is_priority = encoder->operation == H400_SPX || encoder->operation == H400_RPX;
    if (index.value < 0 || index.value > H400_INDEX_REGISTERS) {
        easy_error(easy, written->column, "the index register is 1, 2 or 3, not %s", written->text);
    } else if (index.value == 0) {
        if (index.valid && encoder->operation == H400_LUP && field == H400_B) {
            easy_warning(easy, easy_field_column(field), "LUP names no index register");
        }
    } else if (h400_field_is_indexable(instruction, field) || is_priority) {
        encoder->word = h400_with_index(encoder->word, field, (unsigned)index.value);
    } else if (field == H400_B && instruction->flags & H400_B_UNINDEXED) {
        easy_warning(easy, written->column, "%s will not index its B field", instruction->mnemonic);
        encoder->word = h400_with_index(encoder->word, field, (unsigned)index.value);
    } else {
        easy_error(easy, written->column, "the %c field of %s cannot be indexed", 'A' + field,
                   instruction->mnemonic);
    }
}

static unsigned literal_address(const Encoder *encoder, H400Use use, unsigned first,
                                unsigned last) {
    if (use == USE_SOURCE || use == USE_VALUE || use == USE_NONE) {
        return easy_literal(encoder->easy, first, last);
    }
    easy_error(encoder->easy, first, "a literal cannot be %s",
               use == USE_RESULT                    ? "a result"
               : use == USE_JUMP || use == USE_CALL ? "the target of a jump"
                                                    : "a parameter");
    return 0;
}

// A constant gives all twelve bits of any field. Its own characters may include a comma.
static unsigned constant_address(Encoder *encoder, H400Field field, unsigned first, unsigned last) {
    const SourceCard *card = encoder->easy->card;
    unsigned end = first + (card->columns[first - 1] == 'A' ? 4 : 2);
    while (end <= last && card->columns[end - 1] != ',') {
        end++;
    }
    EasyField index = easy_field(card, end + 1, last);
    encode_index(encoder, field, &index);
    return easy_term(encoder->easy, first, end <= last ? end - 1 : last);
}

static void encode_field(Encoder *encoder, H400Field field) {
    EasyAssembler *easy = encoder->easy;
    H400Use use = encoder->instruction->uses[field];
    EasyField written = easy_address_field(easy->card, field);
    unsigned last = easy_field_column(field + 1) - 1;
    if (use == USE_BLANK) {
        if (written.text[0]) {
            easy_warning(easy, written.column, "the %c field of %s must be blank, and is ignored",
                         'A' + field, encoder->instruction->mnemonic);
        }
        return;
    }
    const char *columns = &easy->card->columns[written.column - 1];
    unsigned value;
    if (written.column < last && easy_is_literal(columns)) {
        value = literal_address(encoder, use, written.column, last);
    } else if (written.column < last && easy_is_term(columns)) {
        value = constant_address(encoder, field, written.column, last);
    } else {
        Parts parts = split(easy->card, written.column, last, parameter_count(use));
        value = field_value(encoder, use, &parts);
        encode_index(encoder, field, &parts.index);
    }
    if (use == USE_SELF && value != easy->here % H400_BANK_WORDS) {
        easy_warning(easy, written.column, "SUP should name its own address");
    }
    encoder->word = h400_with_field(encoder->word, field, value);
}

static Word segment_name(EasyAssembler *easy) {
    EasyField name = easy_address_field(easy->card, H400_A);
    name.text[strcspn(name.text, "/")] = '\0';
    Word spelled = 0;
    if (!name.text[0] || !word_from_text(name.text, H400_NAME_LENGTH, &spelled)) {
        easy_error(easy, name.column, "the A field must name a segment");
        return 0;
    }
    if (!easy_has_segment(easy->program, name.text)) {
        // It may be on the program tape already, from an earlier assembly.
        easy_warning(easy, name.column, "this deck has no segment %s", name.text);
    }
    return spelled >> H400_FIELD_BITS;
}

Word easy_instruction(EasyAssembler *easy) {
    EasyField command = easy_command_field(easy->card);
    H400Operation operation = h400_operation_named(command.text);
    const H400Instruction *instruction = &H400_INSTRUCTIONS[operation];
    Encoder encoder = {easy, operation, instruction, h400_bare_instruction(operation)};
    if (instruction->flags & H400_MULTIPLIER && !easy->program->may_multiply) {
        easy_warning(easy, command.column, "%s needs an S in column %d of the PROGRAM card",
                     command.text, EASY_MULTIPLY_OPTION);
    }
    if (instruction->flags & H400_ONLY_1400) {
        easy_need_1400(easy, command.column, command.text);
    }
    if (instruction->uses[H400_A] == USE_NAME) {
        return encoder.word | segment_name(easy);
    }
    for (H400Field field = H400_A; field < H400_FIELDS; field++) {
        encode_field(&encoder, field);
    }
    return encoder.word;
}
