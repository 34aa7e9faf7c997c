// Machine instructions: section VII.
#include "emu/h800/argus/argus.h"

enum { SLAVE_TYPEWRITER = 1 };

// An instruction as it is put together. Every field is tried, so that each error is reported.
typedef struct {
    Argus *argus;
    Statement *statement;
    H800Operation operation;
    unsigned fields[FIELDS];
    bool sound;
} Draft;

static bool is_blank_or_inactive(const char *text) {
    return !*text || strcmp(text, "-") == 0;
}

static void take_address(Draft *draft, H800Field field) {
    Address address;
    Area area = (Area)field;
    if (!argus_address(draft->argus, draft->statement, area,
                       argus_text(draft->statement, area).text, &address)) {
        draft->sound = false;
        return;
    }
    draft->fields[field] = address.bits;
    if (!address.special || draft->operation == H800_OP_PR) {
        return;
    }
    if (h800_has_designators(draft->operation, draft->fields[FIELD_COMMAND])) {
        draft->fields[FIELD_COMMAND] |= designator_bit(field);
    } else {
        draft->sound = argus_error(draft->argus, draft->statement, area,
                                   "a masked, peripheral or simulator instruction has only direct "
                                   "and indexed addresses");
    }
}

static void take_field_mask(Draft *draft) {
    unsigned number = 0;
    draft->sound &= argus_mask_number(draft->argus, draft->statement, &number);
    draft->fields[FIELD_COMMAND] = (draft->fields[FIELD_COMMAND] & (MASKED_BIT - 1)) | MASKED_BIT |
                                   number << MASK_NUMBER_SHIFT;
}

bool argus_shift(Argus *argus, Statement *statement, Shift *shift) {
    Text field = argus_text(statement, AREA_B);
    char *count = field.text;
    size_t length = strlen(count);
    *shift = (Shift){.unit = BIT_UNIT};
    bool plain = !strchr(count, ',');
    if (length >= 2 && count[length - 2] == ',' && strchr("LR", count[length - 1])) {
        shift->left = count[length - 1] == 'L';
        count[length - 2] = '\0';
    } else if (length >= 1 && count[length - 1] == ',') {
        count[length - 1] = '\0';
    }
    if (count[0] == ',') {
        count++;
    } else if (count[0] && count[1] == ',' && strchr("ADB", count[0])) {
        shift->unit = count[0] == 'A' ? ALPHANUMERIC_UNIT : shift->unit;
        shift->unit = count[0] == 'D' ? DIGIT_UNIT : shift->unit;
        count += 2;
    }
    H800Operation operation = statement->code->operation;
    unsigned width =
        operation == H800_OP_SPE || operation == H800_OP_SPS ? MAGNITUDE_WIDTH : WORD_BITS;
    unsigned most = (shift->left ? width : WORD_BITS) / shift->unit;
    unsigned positions = 0;
    if (!argus_number(argus, statement, AREA_B, count, plain ? MAX_COUNT : most, "shift",
                      &positions)) {
        return false;
    }
    shift->distance = positions * shift->unit;
    shift->places = shift->left ? (width - shift->distance) % width : shift->distance;
    return true;
}

static void take_shift(Draft *draft) {
    Shift shift;
    unsigned mask = 0;
    draft->sound &= argus_shift(draft->argus, draft->statement, &shift);
    draft->sound &= argus_mask_number(draft->argus, draft->statement, &mask);
    draft->fields[FIELD_B] = shift.places << COUNT_SHIFT | mask;
}

static void take_count(Draft *draft) {
    unsigned count = 0;
    draft->sound &=
        argus_number(draft->argus, draft->statement, AREA_B,
                     argus_text(draft->statement, AREA_B).text, MAX_COUNT, "count", &count);
    draft->fields[FIELD_B] = count << COUNT_SHIFT;
}

static void take_print(Draft *draft, const char *qualifier) {
    unsigned bits = draft->statement->code->extended->b_bits;
    if (strcmp(qualifier, "M") == 0 || strcmp(qualifier, "MR") == 0) {
        bits |= PRINT_MORE | (qualifier[1] ? 0 : PRINT_NO_RETURN);
    } else if (*qualifier) {
        draft->sound = argus_error(draft->argus, draft->statement, AREA_COMMAND,
                                   "a print instruction takes only M or MR after its comma");
    }
    Text name = argus_text(draft->statement, AREA_B);
    uint64_t typewriter = strcmp(name.text, "S") == 0 ? SLAVE_TYPEWRITER : 0;
    if (!typewriter && !is_blank_or_inactive(name.text) && strcmp(name.text, "C") != 0 &&
        !parse_number(name.text, 10, LAST_TYPEWRITER, &typewriter)) {
        draft->sound = argus_error(draft->argus, draft->statement, AREA_B,
                                   "a typewriter is C, S or a number up to %d", LAST_TYPEWRITER);
    }
    draft->fields[FIELD_B] = bits | (typewriter & PRINT_TYPEWRITER_BITS);
}

bool argus_group_set(Argus *argus, Statement *statement, Area area, bool channels, unsigned *set) {
    Text field = argus_text(statement, area);
    *set = 0;
    for (char *list = is_blank_or_inactive(field.text) ? NULL : field.text; list;) {
        const char *item = argus_next_item(&list, ',');
        int number = channels ? device_of_letter(item[0]) : item[0] - '0';
        if (number < 0 || number >= GROUPS || item[1]) {
            return argus_error(argus, statement, area, "this field lists %s, with commas between",
                               channels ? "control units A to H" : "groups 0 to 7");
        }
        *set |= group_bit((unsigned)number);
    }
    return true;
}

static bool read_three_digits(const char *text, unsigned *bits) {
    *bits = 0;
    for (const char *at = text; *at; at++) {
        *bits = *bits << DIGIT_UNIT | (unsigned)argus_hex_digit(*at);
    }
    return strlen(text) == 3 && strspn(text, HEX_DIGITS) == 3;
}

static void take_control(Draft *draft, const char *qualifier) {
    Statement *statement = draft->statement;
    const ExtendedMnemonic *extended = statement->code->extended;
    if (*qualifier && strcmp(qualifier, "H") != 0) {
        draft->sound = argus_error(draft->argus, statement, AREA_COMMAND,
                                   "a program control instruction takes only H after its comma");
    }
    if (*qualifier || (extended && extended->b_bits == CONTROL_STOP)) {
        draft->fields[FIELD_COMMAND] |= designator_bit(FIELD_B);
    }
    unsigned bits = 0;
    if (extended) {
        draft->sound &= argus_group_set(draft->argus, statement, AREA_B, false, &bits);
        bits = extended->b_bits | (extended->lists_zeros ? ~bits & CONTROL_GROUP_BITS : bits);
    } else if (!read_three_digits(argus_text(statement, AREA_B).text, &bits)) {
        draft->sound = argus_error(draft->argus, statement, AREA_B,
                                   "MPC takes three digits of 0 to 9 and B to G");
    }
    draft->fields[FIELD_B] = bits & FIELD_BITS;
}

bool argus_parse_device(const char *text, unsigned *device) {
    int channel = device_of_letter(text[0]);
    int unit = channel < 0 ? -1 : device_of_letter(text[1]);
    uint64_t number = 0;
    if (unit >= 0 && !text[2]) {
        number = (uint64_t)channel * CHANNEL_DEVICES + (uint64_t)unit;
    } else if (!parse_number(text, 10, DEVICES - 1, &number)) {
        return false;
    }
    *device = (unsigned)number;
    return true;
}

static void take_device(Draft *draft, const char *qualifier) {
    unsigned device = 0;
    if (!argus_parse_device(qualifier, &device)) {
        draft->sound = argus_error(draft->argus, draft->statement, AREA_COMMAND,
                                   "a peripheral instruction names a device, from AA to HH");
    }
    draft->fields[FIELD_COMMAND] |= device << DEVICE_SHIFT;
}

static void take_routine(Draft *draft, const char *qualifier) {
    Address address;
    if (!argus_address(draft->argus, draft->statement, AREA_COMMAND, qualifier, &address)) {
        draft->sound = false;
    } else if (address.special || h800_operation_of(address.bits) != H800_OP_S) {
        draft->sound = argus_error(draft->argus, draft->statement, AREA_COMMAND,
                                   "a simulator routine's address is direct or indexed, and ends "
                                   "in octal 7, as SIMULATE makes it");
    } else {
        draft->fields[FIELD_COMMAND] = address.bits;
    }
}

// Returns whether the B field remains to be taken as an address.
static bool take_command(Draft *draft) {
    Text qualifier = argus_qualifier(draft->statement);
    const H800OperationInfo *info = &H800_OPERATIONS[draft->operation];
    switch (info->form) {
    case FORM_SHIFT: take_shift(draft); return false;
    case FORM_PRINT: take_print(draft, qualifier.text); return false;
    case FORM_CONTROL: take_control(draft, qualifier.text); return false;
    case FORM_PERIPHERAL: take_device(draft, qualifier.text); return true;
    case FORM_SIMULATOR: take_routine(draft, qualifier.text); return true;
    default: break;
    }
    if (*qualifier.text && info->form == FORM_FIELD) {
        take_field_mask(draft);
    } else if (*qualifier.text) {
        draft->sound = argus_error(draft->argus, draft->statement, AREA_COMMAND,
                                   "%s cannot be masked", info->mnemonic);
    }
    if (info->form == FORM_COUNT) {
        take_count(draft);
    }
    return info->form != FORM_COUNT;
}

bool argus_instruction(Argus *argus, Statement *statement, Word *word) {
    H800Operation operation = statement->code->operation;
    Draft draft = {argus, statement, operation, {H800_OPERATIONS[operation].code}, true};
    bool b_is_address = take_command(&draft);
    take_address(&draft, FIELD_A);
    if (b_is_address) {
        take_address(&draft, FIELD_B);
    }
    take_address(&draft, FIELD_C);
    if (!strchr("SC ", statement->counter)) {
        draft.sound = argus_error(argus, statement, AREA_COUNTER,
                                  "the S/C column of an instruction holds S, C or nothing");
    } else if (statement->counter == 'C' && h800_chooses_counter(operation)) {
        draft.fields[FIELD_COMMAND] |= COSEQUENCE_BIT;
    }
    *word = 0;
    for (H800Field field = FIELD_COMMAND; field < FIELDS; field++) {
        *word |= (Word)draft.fields[field] << field_shift(field);
    }
    return draft.sound;
}
