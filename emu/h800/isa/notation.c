#include "emu/h800/isa/notation.h"

Phrase h800_phrase(const char *format, ...) {
    Phrase phrase;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(phrase.text, sizeof phrase.text, format, arguments);
    va_end(arguments);
    return phrase;
}

static Phrase spell_address(unsigned bits, bool special, const Namer *namer) {
    unsigned index = bits >> INDEX_SHIFT & 7;
    bool indexed = bits & INDEXED_BIT;
    if (bits == INACTIVE) {
        return h800_phrase("-");
    }
    if (!special) {
        return indexed ? h800_phrase("%u,%u", index, bits & AUGMENTER_BITS)
                       : namer->address(namer, bits);
    }
    unsigned increment =
        bits >> INCREMENT_SHIFT & (indexed ? MAX_INDEXED_INCREMENT : MAX_INCREMENT);
    return h800_phrase("%s%c,%s%s", indexed ? h800_phrase("%u,", index).text : "",
                       bits & INDIRECT_BIT ? 'N' : 'Z', h800_register_name(bits),
                       increment ? h800_phrase(",%u", increment).text : "");
}

static void spell_print(Spelling *spelling, unsigned command, unsigned b) {
    const ExtendedMnemonic *extended = h800_extended_for(OP_PRINT, b);
    unsigned typewriter = b & PRINT_TYPEWRITER_BITS;
    const char *more = b & PRINT_NO_RETURN ? ",M" : ",MR";
    spelling->fields[FIELD_COMMAND] =
        h800_phrase("%s%s", extended ? extended->mnemonic : "PRINT", b & PRINT_MORE ? more : "");
    spelling->fields[FIELD_B] = typewriter ? h800_phrase("%02u", typewriter) : h800_phrase("C");
    spelling->exact &= extended && typewriter <= LAST_TYPEWRITER && b < 2 * PRINT_NO_RETURN &&
                       (!(b & PRINT_NO_RETURN) || (b & PRINT_MORE)) && (command & 03000) == 0;
}

static void spell_control(Spelling *spelling, unsigned command, unsigned b) {
    const ExtendedMnemonic *extended = h800_extended_for(OP_MPC, b);
    bool hunts = command & designator_bit(FIELD_B);
    bool stops = b >> CONTROL_ACTION_SHIFT == CONTROL_STOP;
    unsigned groups = (extended && extended->lists_zeros ? ~b : b) & CONTROL_GROUP_BITS;
    if (!extended || (stops && !hunts) || groups == CONTROL_GROUP_BITS) {
        spelling->fields[FIELD_COMMAND] = h800_phrase("MPC%s", hunts ? ",H" : "");
        spelling->fields[FIELD_B] =
            h800_phrase("%c%c%c", HEX_DIGITS[b >> 8], HEX_DIGITS[b >> 4 & 15], HEX_DIGITS[b & 15]);
        return;
    }
    spelling->fields[FIELD_COMMAND] =
        h800_phrase("%s%s", extended->mnemonic, hunts && !stops ? ",H" : "");
    Phrase list = {""};
    for (unsigned group = 0; group < GROUPS; group++) {
        if (groups & group_bit(group)) {
            list = h800_phrase("%s%s%u", list.text, *list.text ? "," : "", group);
        }
    }
    spelling->fields[FIELD_B] = list;
}

// The command field, and the B field where that is no address.
static void spell_command(Spelling *spelling, Word word, const Namer *namer) {
    const OperationInfo *info = &H800_OPERATIONS[spelling->operation];
    unsigned command = word_field(word, FIELD_COMMAND);
    unsigned b = word_field(word, FIELD_B);
    Phrase qualifier = {""};
    switch (info->form) {
    case FORM_PRINT: spell_print(spelling, command, b); return;
    case FORM_CONTROL: spell_control(spelling, command, b); return;
    case FORM_COUNT:
        spelling->fields[FIELD_B] = h800_phrase("%u", b >> COUNT_SHIFT);
        spelling->exact &= b % SHIFT_MASKS == 0;
        break;
    case FORM_SHIFT:
        spelling->fields[FIELD_B] = h800_phrase("%u", b >> COUNT_SHIFT);
        qualifier = namer->mask(namer, true, b % SHIFT_MASKS);
        break;
    case FORM_PERIPHERAL:
        qualifier = h800_phrase("%c%c", device_letter((command >> DEVICE_SHIFT) / CHANNEL_DEVICES),
                                device_letter(command >> DEVICE_SHIFT));
        break;
    case FORM_SIMULATOR: qualifier = spell_address(command, false, namer); break;
    case FORM_PROCEED: spelling->exact &= command == info->code; break;
    default:
        if (h800_is_masked(spelling->operation, command)) {
            qualifier = namer->mask(namer, false, (command >> MASK_NUMBER_SHIFT) % FIELD_MASKS);
        }
    }
    spelling->fields[FIELD_COMMAND] =
        h800_phrase("%s%s%s", info->mnemonic, *qualifier.text ? "," : "", qualifier.text);
}

Spelling h800_spell(Word word, const Namer *namer) {
    unsigned command = word_field(word, FIELD_COMMAND);
    Spelling spelling = {.operation = h800_operation_of(command), .counter = ' '};
    if (spelling.operation == OP_ILLEGAL) {
        return spelling;
    }
    spelling.exact = true;
    Form form = H800_OPERATIONS[spelling.operation].form;
    unsigned designators = h800_has_designators(spelling.operation, command) ? command : 0;
    for (Field field = FIELD_A; field <= FIELD_C; field++) {
        unsigned bits = word_field(word, field);
        bool special = designators & designator_bit(field);
        if (field == FIELD_B && form >= FORM_COUNT && form <= FORM_CONTROL) {
            spelling.exact &= !special || form == FORM_CONTROL;
        } else {
            spelling.fields[field] = spell_address(bits, special, namer);
            spelling.exact &= !special || bits != INACTIVE;
        }
    }
    spell_command(&spelling, word, namer);
    if (h800_chooses_counter(spelling.operation) && (command & COSEQUENCE_BIT)) {
        spelling.counter = 'C';
    }
    return spelling;
}
