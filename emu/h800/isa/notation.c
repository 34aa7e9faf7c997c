#include "emu/h800/isa/notation.h"

Phrase h800_phrase(const char *format, ...) {
    Phrase phrase;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(phrase.text, sizeof phrase.text, format, arguments);
    va_end(arguments);
    return phrase;
}

static Phrase notate_address(unsigned bits, bool special, const Namer *namer) {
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

static void notate_print(H800Notation *notation, unsigned command, unsigned b) {
    const ExtendedMnemonic *extended = h800_extended_for(H800_OP_PRINT, b);
    unsigned typewriter = b & PRINT_TYPEWRITER_BITS;
    const char *more = b & PRINT_NO_RETURN ? ",M" : ",MR";
    notation->fields[FIELD_COMMAND] =
        h800_phrase("%s%s", extended ? extended->mnemonic : "PRINT", b & PRINT_MORE ? more : "");
    notation->fields[FIELD_B] = typewriter ? h800_phrase("%02u", typewriter) : h800_phrase("C");
    notation->exact &= extended && typewriter <= LAST_TYPEWRITER && b < 2 * PRINT_NO_RETURN &&
                       (!(b & PRINT_NO_RETURN) || (b & PRINT_MORE)) && (command & 03000) == 0;
}

static void notate_control(H800Notation *notation, unsigned command, unsigned b) {
    const ExtendedMnemonic *extended = h800_extended_for(H800_OP_MPC, b);
    bool hunts = command & designator_bit(FIELD_B);
    bool stops = b >> CONTROL_ACTION_SHIFT == CONTROL_STOP;
    unsigned groups = (extended && extended->lists_zeros ? ~b : b) & CONTROL_GROUP_BITS;
    if (!extended || (stops && !hunts) || groups == CONTROL_GROUP_BITS) {
        notation->fields[FIELD_COMMAND] = h800_phrase("MPC%s", hunts ? ",H" : "");
        notation->fields[FIELD_B] =
            h800_phrase("%c%c%c", HEX_DIGITS[b >> 8], HEX_DIGITS[b >> 4 & 15], HEX_DIGITS[b & 15]);
        return;
    }
    notation->fields[FIELD_COMMAND] =
        h800_phrase("%s%s", extended->mnemonic, hunts && !stops ? ",H" : "");
    Phrase list = {""};
    for (unsigned group = 0; group < GROUPS; group++) {
        if (groups & group_bit(group)) {
            list = h800_phrase("%s%s%u", list.text, *list.text ? "," : "", group);
        }
    }
    notation->fields[FIELD_B] = list;
}

// The command field, and the B field where that is no address.
static void notate_command(H800Notation *notation, Word word, const Namer *namer) {
    const H800OperationInfo *info = &H800_OPERATIONS[notation->operation];
    unsigned command = word_field(word, FIELD_COMMAND);
    unsigned b = word_field(word, FIELD_B);
    Phrase qualifier = {""};
    switch (info->form) {
    case FORM_PRINT: notate_print(notation, command, b); return;
    case FORM_CONTROL: notate_control(notation, command, b); return;
    case FORM_COUNT:
        notation->fields[FIELD_B] = h800_phrase("%u", b >> COUNT_SHIFT);
        notation->exact &= b % SHIFT_MASKS == 0;
        break;
    case FORM_SHIFT:
        notation->fields[FIELD_B] = h800_phrase("%u", b >> COUNT_SHIFT);
        qualifier = namer->mask(namer, true, b % SHIFT_MASKS);
        break;
    case FORM_PERIPHERAL:
        qualifier = h800_phrase("%c%c", device_letter((command >> DEVICE_SHIFT) / CHANNEL_DEVICES),
                                device_letter(command >> DEVICE_SHIFT));
        break;
    case FORM_SIMULATOR: qualifier = notate_address(command, false, namer); break;
    case FORM_PROCEED: notation->exact &= command == info->code; break;
    default:
        if (h800_is_masked(notation->operation, command)) {
            qualifier = namer->mask(namer, false, (command >> MASK_NUMBER_SHIFT) % FIELD_MASKS);
        }
    }
    notation->fields[FIELD_COMMAND] =
        h800_phrase("%s%s%s", info->mnemonic, *qualifier.text ? "," : "", qualifier.text);
}

H800Notation h800_notation(Word word, const Namer *namer) {
    unsigned command = word_field(word, FIELD_COMMAND);
    H800Notation notation = {.operation = h800_operation_of(command), .counter = ' '};
    if (notation.operation == H800_OP_ILLEGAL) {
        return notation;
    }
    notation.exact = true;
    H800Form form = H800_OPERATIONS[notation.operation].form;
    unsigned designators = h800_has_designators(notation.operation, command) ? command : 0;
    for (H800Field field = FIELD_A; field <= FIELD_C; field++) {
        unsigned bits = word_field(word, field);
        bool special = designators & designator_bit(field);
        if (field == FIELD_B && form >= FORM_COUNT && form <= FORM_CONTROL) {
            notation.exact &= !special || form == FORM_CONTROL;
        } else {
            notation.fields[field] = notate_address(bits, special, namer);
            notation.exact &= !special || bits != INACTIVE;
        }
    }
    notate_command(&notation, word, namer);
    if (h800_chooses_counter(notation.operation) && (command & COSEQUENCE_BIT)) {
        notation.counter = 'C';
    }
    return notation;
}
