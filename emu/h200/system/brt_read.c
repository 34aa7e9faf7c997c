// Binary run tape records, from cards or tape, into an object.
#include "emu/h200/cpu/cpu.h"
#include "emu/h200/system/brt.h"

typedef struct {
    Object *object;
    Segment *segment; // NULL between segments
    uint32_t pointer;
    size_t words;
    uint32_t sequence; // of the last record; see follows_in_sequence
    bool on_cards;

    // The record in hand.
    const uint8_t *text;
    size_t length, at;
    uint32_t card;
    const char *fault; // at `at`
} Loader;

static bool fail(Loader *loader, const char *fault) {
    loader->fault = fault;
    return false;
}

static bool begins_segment(const uint8_t *text, size_t length) {
    return length >= BRT_LONG_HEADER && (text[BRT_HEADER_LENGTH] & DATA_BITS) == BRT_LONG_HEADER &&
           ((text[BRT_BANNER] & DATA_BITS) == BANNER_FIRST ||
            (text[BRT_BANNER] & DATA_BITS) == BANNER_ONLY);
}

static bool add_word(Loader *loader, uint32_t address, unsigned value) {
    if (address >= H200_MAX_MEMORY) {
        return fail(loader, "an order loads beyond the largest memory");
    }
    if (++loader->words > OBJECT_MAX_WORDS) {
        return fail(loader, "the programs load more than 4,194,304 characters");
    }
    LIST_ADD(&loader->segment->words, (ObjectWord){value, address, loader->card, WORD_DATA});
    return true;
}

static bool punctuate(Loader *loader, unsigned mark) {
    size_t count = loader->segment->words.count;
    ObjectWord *last = count ? &loader->segment->words.items[count - 1] : NULL;
    if (last && last->address == loader->pointer - 1) {
        last->value |= mark;
        return true;
    }
    return add_word(loader, loader->pointer - 1, MARKS_ONLY | mark);
}

static bool load_characters(Loader *loader, unsigned order, const uint8_t *characters) {
    unsigned marks = (order & ZONE_BITS) << 2;
    for (unsigned i = 0; i < (order & NUMERIC_BITS); i++, marks = 0) {
        if (!add_word(loader, loader->pointer++, (characters[i] & DATA_BITS) | marks)) {
            return false;
        }
    }
    return true;
}

// The monitor's own entries stand for "load on" and "no start".
static void end_segment(Loader *loader, uint32_t start) {
    loader->segment->has_start = start != MONITOR_NEXT_SEGMENT && start != MONITOR_RESTART;
    loader->segment->start = loader->segment->has_start ? start : 0;
    loader->segment = NULL;
}

// The number of characters after an order, or -1 if there is no such order.
static int operand_length(unsigned order) {
    if (order < ORDER_POINT) {
        return order & NUMERIC_BITS ? (int)(order & NUMERIC_BITS) : -1;
    }
    switch (order & ~ORDER_HIGH_MEMORY) {
    case ORDER_POINT:
    case ORDER_START: return BRT_ADDRESS;
    case ORDER_FILL: return 2 * BRT_ADDRESS + 1;
    default: return order == ORDER_WORD_MARK || order == ORDER_ITEM_MARK ? 0 : -1;
    }
}

static bool obey(Loader *loader, unsigned order, const uint8_t *operand) {
    if (order < ORDER_POINT) {
        return load_characters(loader, order, operand);
    }
    if (order == ORDER_WORD_MARK || order == ORDER_ITEM_MARK) {
        return punctuate(loader, order == ORDER_WORD_MARK ? WORD_MARK : ITEM_MARK);
    }
    uint32_t high = order & ORDER_HIGH_MEMORY ? BRT_HIGH_MEMORY : 0;
    uint32_t address = high | h200_number(operand, BRT_ADDRESS);
    switch (order & ~ORDER_HIGH_MEMORY) {
    case ORDER_POINT: loader->pointer = address; return true;
    case ORDER_START: end_segment(loader, address); return true;
    default:
        for (; address <= (high | h200_number(operand + BRT_ADDRESS, BRT_ADDRESS)); address++) {
            if (!add_word(loader, address, operand[2 * BRT_ADDRESS] & DATA_BITS)) {
                return false;
            }
        }
        return true;
    }
}

static bool obey_orders(Loader *loader) {
    while (loader->segment && loader->at < loader->length) {
        unsigned order = loader->text[loader->at] & DATA_BITS;
        int length = operand_length(order);
        if (order == ORDER_NEXT_RECORD) {
            break;
        }
        if (length < 0 || loader->at + length >= loader->length) {
            return fail(loader, length < 0 ? "this is no order of the loader"
                                           : "an order runs past the end of the record");
        }
        if (!obey(loader, order, loader->text + loader->at + 1)) {
            return false;
        }
        loader->at += 1 + length;
    }
    return true;
}

// Within a segment, cards count up in columns 2-4, and tape records count their backspaces from 2.
// Records that carry no such number pass.
static bool follows_in_sequence(Loader *loader, bool first) {
    uint32_t before = loader->sequence;
    uint32_t backspaces = h200_number(loader->text + BRT_BACKSPACES, 2);
    if (!loader->on_cards) {
        loader->sequence = first ? 1 : backspaces;
        return first || backspaces == 0 || before == 0 || backspaces == before + 1;
    }
    loader->sequence = 0;
    for (size_t i = BRT_LENGTH; i < BRT_BACKSPACES; i++) {
        if (loader->text[i] > 9 || backspaces != 0) {
            loader->sequence = 0;
            return true;
        }
        loader->sequence = 10 * loader->sequence + loader->text[i];
    }
    return first || before == 0 || loader->sequence == (before + 1) % 1000;
}

static bool load_record(Loader *loader, const uint8_t *text, size_t length) {
    loader->text = text;
    loader->length = length;
    loader->at = 0;
    unsigned banner = length >= BRT_SHORT_HEADER ? text[BRT_BANNER] & DATA_BITS : 0;
    bool first = begins_segment(text, length);
    if (first ? loader->segment != NULL
              : !loader->segment || (banner != BANNER_MIDDLE && banner != BANNER_LAST)) {
        return fail(loader, loader->segment ? "the segment before this has lost its last record"
                                            : "this begins no segment");
    }
    if (!follows_in_sequence(loader, first)) {
        loader->at = loader->on_cards ? BRT_LENGTH : BRT_BACKSPACES;
        return fail(loader, "a record is missing before this one, or they are out of order");
    }
    if (first) {
        loader->segment = object_add_segment(
            loader->object, h200_text_of(text + BRT_NAMES, PROGRAM_NAME_LENGTH).text,
            h200_text_of(text + BRT_NAMES + PROGRAM_NAME_LENGTH, SEGMENT_NAME_LENGTH).text);
    }
    if (!loader->on_cards) {
        loader->length = h200_number(text + BRT_LENGTH, 3);
    }
    loader->at = text[BRT_HEADER_LENGTH] & DATA_BITS;
    if (loader->length > length || loader->at < BRT_SHORT_HEADER || loader->at > loader->length) {
        loader->at = BRT_LENGTH;
        return fail(loader, "the lengths in the header do not fit the record");
    }
    return obey_orders(loader);
}

// Nothing tells code from data here, so only the largest model is sure to have all that it needs.
static Loader new_loader(Object *object, bool on_cards) {
    object->model = h200_models[MODEL_4200].name;
    return (Loader){.object = object, .on_cards = on_cards};
}

// Returns 0, or the first column that holds no character.
static unsigned read_columns(const SourceCard *card, uint8_t text[CARD_COLUMNS]) {
    const PunchCode *code = punch_code_named("h200");
    unsigned bad = 0;
    for (unsigned column = CARD_COLUMNS; column > 0; column--) {
        int character = source_character(card, column, code);
        text[column - 1] = character == NO_CHARACTER ? 0 : (uint8_t)character;
        bad = character == NO_CHARACTER ? column : bad;
    }
    return bad;
}

bool h200_is_binary_deck(Source *source) {
    const SourceCard *card = source_peek(source, 0);
    uint8_t text[CARD_COLUMNS];
    if (!card) {
        return false;
    }
    read_columns(card, text);
    // A remark with an asterisk in column 1 has no digits in columns 2 and 8.
    return begins_segment(text, CARD_COLUMNS) && text[BRT_LENGTH] <= 9 && text[BRT_REVISION] <= 9;
}

void h200_read_binary_deck(Assembly *assembly) {
    Loader loader = new_loader(assembly->object, true);
    SourceCard *card = NULL;
    while (loader.segment || h200_is_binary_deck(assembly->source)) {
        SourceCard *next = asm_next_card(assembly);
        if (!next) {
            asm_error(assembly, card, 0, "the deck ends before its segment's last card");
            return;
        }
        card = next;
        uint8_t text[CARD_COLUMNS];
        unsigned bad = read_columns(card, text);
        loader.card = card->serial;
        if (bad) {
            asm_error(assembly, card, bad, "this is no character of the card code");
        }
        if (!load_record(&loader, text, CARD_COLUMNS)) {
            asm_error(assembly, card, (unsigned)loader.at + 1, "%s", loader.fault);
            return;
        }
    }
}

bool h200_recognise_tape(const TapeRecord *first, RowLayout layout) {
    (void)layout;
    return first->kind == TAPE_DATA && first->form != ROWS_9_BIT &&
           (h200_is_label(first->bytes, first->rows, LABEL_HEADER) ||
            begins_segment(first->bytes, first->rows));
}

// Labels and loader records, which come before the programs or between them.
static bool is_passed_over(const TapeRecord *record) {
    if (record->kind == TAPE_MARK || record->rows == 0) {
        return true;
    }
    unsigned banner = record->bytes[BRT_BANNER] & DATA_BITS;
    return banner == BANNER_BOOTSTRAP || banner == BANNER_LOADER ||
           h200_is_label(record->bytes, record->rows, LABEL_HEADER);
}

bool h200_read_tape(TapeReader *tape, const TapeRecord *first, const PropertyList *settings,
                    Object *object) {
    (void)settings;
    Loader loader = new_loader(object, false);
    TapeRecord record = *first;
    ReadResult result = READ_OK;
    bool keeps_parity = false;
    for (; result == READ_OK; result = tape_read(tape, &record)) {
        // Even a record that is passed over: damage may be what makes it look like one.
        Damage damage = seven_track_damage(&record, &keeps_parity);
        if (damage.what) {
            diag_finding(tape->diag, record_place(&record), "the record has %s", damage.what);
        }
        if (record.kind == TAPE_DATA &&
            h200_is_label(record.bytes, record.rows, LABEL_END_OF_FILE)) {
            break;
        }
        if (is_passed_over(&record)) {
            continue;
        }
        if (!load_record(&loader, record.bytes, record.rows)) {
            diag_finding(tape->diag, record_place(&record), "character %zu: %s", loader.at + 1,
                         loader.fault);
            return false;
        }
    }
    if (loader.segment || object->segments.count == 0) {
        diag_finding(tape->diag, at_file(tape->input->name), "%s",
                     loader.segment ? "the tape ends before its segment's last record"
                                    : "the tape holds no program");
        return false;
    }
    return result != READ_FAILED;
}
