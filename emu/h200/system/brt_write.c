// An object as binary run tape records, on cards or on tape.
#include "emu/h200/cpu/cpu.h"
#include "emu/h200/system/brt.h"

enum { SHORTEST_FILL = 2 * ORDER_MOST_LOADED, VISIBILITY_A = 040 };

typedef struct {
    DeckWriter *deck; // one of these two
    TapeWriter *tape;
    size_t capacity;
    uint8_t text[BRT_TAPE_RECORD];
    size_t length;
    unsigned records; // of the segment so far; or of the last, while its successor's first is open
    bool is_first;
    uint32_t pointer; // the loader's, or NO_ADDRESS
} Writer;

static void put_record(Writer *writer) {
    if (writer->tape) {
        TapeRecord record = {.form = ROWS_6_BIT, .bytes = writer->text, .rows = writer->capacity};
        tape_write(writer->tape, &record);
        return;
    }
    const PunchCode *code = punch_code_named("h200");
    Card card = {0};
    for (size_t i = 0; i < writer->length; i++) {
        card.holes[i] = code->holes[writer->text[i]];
    }
    deck_write(writer->deck, &card, NOWHERE);
}

static void begin_record(Writer *writer, uint8_t header_length) {
    memset(writer->text, 0, sizeof writer->text);
    writer->text[BRT_HEADER_LENGTH] = header_length;
    writer->length = header_length;
    writer->is_first = header_length == BRT_LONG_HEADER;
}

static void end_record(Writer *writer, bool is_last) {
    unsigned backspaces = writer->records ? writer->records + 1 : 0;
    writer->records = writer->is_first ? 1 : writer->records + 1;
    writer->text[BRT_BANNER] = writer->is_first ? (is_last ? BANNER_ONLY : BANNER_FIRST)
                                                : (is_last ? BANNER_LAST : BANNER_MIDDLE);
    if (writer->tape) {
        h200_encode_number(writer->length, writer->text + BRT_LENGTH, 3);
        h200_encode_number(backspaces, writer->text + BRT_BACKSPACES, 2);
    } else {
        for (unsigned i = 3, number = writer->records; i-- > 0; number /= 10) {
            writer->text[BRT_LENGTH + i] = (uint8_t)(number % 10);
        }
    }
    put_record(writer);
}

// Returns the place for the order's operand. A record keeps room for the order that ends it.
static uint8_t *add_order(Writer *writer, unsigned order, size_t operand_length) {
    if (writer->length + 1 + operand_length >= writer->capacity) {
        writer->text[writer->length++] = ORDER_NEXT_RECORD;
        end_record(writer, false);
        begin_record(writer, BRT_SHORT_HEADER);
    }
    writer->text[writer->length] = (uint8_t)order;
    writer->length += 1 + operand_length;
    return writer->text + writer->length - operand_length;
}

static uint8_t *add_addressed(Writer *writer, unsigned order, uint32_t address, size_t more) {
    uint8_t *operand = add_order(
        writer, order | (address >= BRT_HIGH_MEMORY ? ORDER_HIGH_MEMORY : 0), BRT_ADDRESS + more);
    h200_encode_number(address, operand, BRT_ADDRESS);
    return operand + BRT_ADDRESS;
}

static void point_at(Writer *writer, uint32_t address) {
    if (writer->pointer != address) {
        add_addressed(writer, ORDER_POINT, address, 0);
        writer->pointer = address;
    }
}

// How many of the words, from the first, are neighbours without marks; the first may have some.
static size_t run_length(const ObjectWord *words, size_t count, bool alike) {
    size_t length = 1;
    while (length < count && words[length].address == words[0].address + length &&
           words[length].address != BRT_HIGH_MEMORY && words[length].value <= DATA_BITS &&
           (!alike || words[length].value == words[0].value)) {
        length++;
    }
    return length;
}

static void add_marks(Writer *writer, uint64_t marks) {
    if (marks & WORD_MARK) {
        add_order(writer, ORDER_WORD_MARK, 0);
    }
    if (marks & ITEM_MARK) {
        add_order(writer, ORDER_ITEM_MARK, 0);
    }
}

// Writes the orders for some of the words, and returns how many.
static size_t add_words(Writer *writer, const ObjectWord *words, size_t count) {
    if (h200_is_marks_only(words->value)) {
        // No order can point past the last address, but loading that position leaves it there.
        if (words->address == H200_MAX_MEMORY - 1) {
            point_at(writer, words->address);
            *add_order(writer, 1, 1) = 0;
            writer->pointer++;
        }
        point_at(writer, words->address + 1);
        add_marks(writer, words->value);
        return 1;
    }
    size_t length = run_length(words, count, true);
    if (length >= SHORTEST_FILL) {
        uint8_t *rest = add_addressed(writer, ORDER_FILL, words->address, BRT_ADDRESS + 1);
        h200_encode_number(words[length - 1].address, rest, BRT_ADDRESS);
        rest[BRT_ADDRESS] = (uint8_t)words->value;
        return length;
    }
    bool record_marked = words->value >= RECORD_MARK;
    size_t most = record_marked ? 1 : ORDER_MOST_LOADED;
    length = run_length(words, count < most ? count : most, false);
    unsigned kind = words->value & WORD_MARK   ? ORDER_LOAD_WORD_MARKED
                    : words->value & ITEM_MARK ? ORDER_LOAD_ITEM_MARKED
                                               : 0;
    point_at(writer, words->address);
    uint8_t *characters = add_order(writer, kind | (unsigned)length, length);
    for (size_t i = 0; i < length; i++) {
        characters[i] = words[i].value & DATA_BITS;
    }
    writer->pointer += (uint32_t)length;
    add_marks(writer, record_marked ? ITEM_MARK : 0);
    return length;
}

static void add_all_words(Writer *writer, const ObjectWord *words, size_t count) {
    for (size_t done = 0; done < count;) {
        done += add_words(writer, words + done, count - done);
    }
}

// A program that returns to the loading area that END names finds there CAM 00 and B 130.
static void add_way_to_monitor(Writer *writer, uint32_t area) {
    static const uint8_t CODE[] = {
        WORD_MARK | OP_CAM,        0,
        WORD_MARK | OP_B,          0,
        MONITOR_NEXT_SEGMENT >> 6, MONITOR_NEXT_SEGMENT & DATA_BITS,
        WORD_MARK | OP_NOP,
    };
    ObjectWord words[sizeof CODE];
    for (uint32_t i = 0; i < sizeof CODE; i++) {
        words[i] = (ObjectWord){.value = CODE[i], .address = area + i};
    }
    add_all_words(writer, words, sizeof CODE);
}

static void write_segment(Writer *writer, const Object *object, size_t index) {
    const Segment *segment = object->segments.items[index];
    bool is_last = index + 1 == object->segments.count;
    begin_record(writer, BRT_LONG_HEADER);
    h200_encode_names(segment, writer->text + BRT_NAMES);
    writer->text[BRT_VISIBILITY] = VISIBILITY_A;
    writer->pointer = NO_ADDRESS;
    add_all_words(writer, segment->words.items, segment->words.count);
    uint64_t area = property_number(&object->properties, PROPERTY_LOADER,
                                    H200_MAX_MEMORY - CARD_COLUMNS, NO_ADDRESS);
    if (!is_last && area != NO_ADDRESS && area != MONITOR_NEXT_SEGMENT) {
        add_way_to_monitor(writer, (uint32_t)area);
    }
    uint32_t no_start = is_last ? MONITOR_RESTART : MONITOR_NEXT_SEGMENT;
    add_addressed(writer, ORDER_START, segment->has_start ? segment->start : no_start, 0);
    end_record(writer, true);
}

static void write_segments(Writer *writer, const Object *object) {
    for (size_t i = 0; i < object->segments.count; i++) {
        write_segment(writer, object, i);
    }
}

bool h200_write_cards(const Object *object, const PropertyList *settings, DeckWriter *deck) {
    (void)settings;
    if (!h200_check_object(object, deck->diag)) {
        return false;
    }
    write_segments(&(Writer){.deck = deck, .capacity = CARD_COLUMNS}, object);
    return true;
}

static void write_label(Writer *writer, const char *label) {
    h200_encode_text(label, writer->text, sizeof writer->text);
    put_record(writer);
}

bool h200_write_tape(const Object *object, const PropertyList *settings, TapeWriter *tape) {
    Writer writer = {.tape = tape, .capacity = BRT_TAPE_RECORD};
    bool labelled = !property_text(settings, "unlabelled");
    if (!h200_check_object(object, tape->diag)) {
        return false;
    }
    if (labelled) {
        write_label(&writer, LABEL_HEADER);
    }
    write_segments(&writer, object);
    if (labelled) {
        write_label(&writer, LABEL_END_OF_FILE);
        write_label(&writer, LABEL_END_OF_REEL);
        write_label(&writer, LABEL_END_OF_REEL);
    }
    return true;
}
