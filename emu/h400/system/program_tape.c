#include "emu/h400/system/program_tape.h"

#include "formats/tape/convention/label_tracker.h"
#include "formats/tape/convention/labelled_writer.h"
#include "formats/tape/punch_record.h"

static const char MASTER_MARK[] = "MASTERPT";
static const char RUN_MARK[] = "RUN TAPE";
static const char LIBRARY_FILE[] = "EZ-LIB";

// Words of the tape label, of the record that begins a segment, and of a record of coding.
enum { LABEL_REEL = 1, LABEL_MARK = 3 };
enum { HEADER_PROGRAM = 1, HEADER_SEGMENT, HEADER_DATES, HEADER_REGISTERS, HEADER_OPTIONS };
enum { HEADER_WORDS = HEADER_OPTIONS + 1 };
enum { CODING_ADDRESS = 1, CODING_FIRST, CODING_MOST = 100 };

// The fields of HEADER_OPTIONS.
enum {
    OPTION_BANK_MASK = H1400_BANKS - 1,
    OPTION_MODULES_SHIFT = 3,
    OPTION_MODULES_MASK = 7,
    OPTION_HAS_START = 1 << 6,
    OPTION_NEEDS_1400 = 1 << 7,
    OPTION_FIRST = 1 << 8,
    OPTION_ACTION_SHIFT = 9, // then two bits for each of ACTION_PROPERTIES
    OPTION_ACTION_MASK = 3,
};

static const char *const ACTIONS[OPTION_ACTION_MASK + 1] = {NULL, "NEW", "RENEW"};
static const char *const ACTION_PROPERTIES[] = {H400_PROPERTY_ACTION, H400_PROPERTY_PROGRAM_ACTION};

static Word spelled(const char *text) {
    Word word = 0;
    word_from_text(text, CHARACTERS_PER_WORD, &word);
    return word;
}

static unsigned register_shift(unsigned number) {
    return H400_FIELD_BITS * (H400_INDEX_REGISTERS + 1 - number);
}

Mend h400_orthocorrect(const TapeRecord *record, const MendOptions *options, RecordBuffer *mended,
                       Diag *diag) {
    Mend mend = mend_record(record, options, mended);
    if (mend.outcome == MEND_PROVED) {
        diag_note(diag, record_place(record), "orthocorrection: the record had %s, and is mended",
                  record_fault(record, options->layout));
    }
    return mend;
}

// Reading.

typedef struct {
    ProgramTapeSource source;
    ProgramTape *tape;
    LabelTracker tracker;
    ReelProfile *profile;
    RecordBuffer mended;
    Place place;
    Word words[H400_MAX_RECORD_WORDS];
    size_t count;
    Segment *segment; // between its two identification records
    size_t cards, coding;
} Reader;

#define refuse(reader, ...)                                                                        \
    (diag_finding((reader)->source.diag, (reader)->place, __VA_ARGS__), false)

static bool is_marked(const TapeRecord *label, RowLayout layout) {
    if (!record_is_tape_label(label, layout) || record_word_count(label) <= LABEL_MARK) {
        return false;
    }
    Word mark = record_word(label, LABEL_MARK, layout);
    return mark == spelled(MASTER_MARK) || mark == spelled(RUN_MARK);
}

bool h400_recognise_tape(const TapeRecord *first, RowLayout layout) {
    if (first->kind != TAPE_DATA) {
        return false;
    }
    RecordBuffer mended = {0};
    MendOptions options = {.layout = layout};
    bool proved = mend_record(first, &options, &mended).outcome == MEND_PROVED;
    bool marked = is_marked(proved ? &mended.record : first, layout);
    record_buffer_free(&mended);
    return marked;
}

static bool is_name(Word word) {
    Word again = 0;
    WordText name = word_text(word);
    return name.text[0] && word_from_text(name.text, H400_NAME_LENGTH, &again) && again == word;
}

static void read_options(Object *object, Segment *segment, Word registers, Word options) {
    PropertyList *properties = &segment->properties;
    segment->has_start = options & OPTION_HAS_START;
    segment->start =
        (uint32_t)(options & OPTION_BANK_MASK) * H400_BANK_WORDS + h400_field(registers, H400_C);
    for (unsigned number = 1; number <= H400_INDEX_REGISTERS; number++) {
        unsigned value = (unsigned)(registers >> register_shift(number)) & H400_FIELD_MASK;
        if (value != 0) {
            object_add_property(object, properties, h400_index_property(number), "%u", value);
        }
    }
    unsigned modules = (unsigned)(options >> OPTION_MODULES_SHIFT) & OPTION_MODULES_MASK;
    if (modules != H400_MAX_MODULES) {
        object_add_property(object, properties, H400_PROPERTY_MODULES, "%u", modules);
    }
    for (size_t i = 0; i < COUNT_OF(ACTION_PROPERTIES); i++) {
        const char *action = ACTIONS[options >> (OPTION_ACTION_SHIFT + 2 * i) & OPTION_ACTION_MASK];
        if (action) {
            object_add_property(object, properties, ACTION_PROPERTIES[i], "%s", action);
        }
    }
    if (options & OPTION_FIRST) {
        object_add_property(object, properties, H400_PROPERTY_FIRST, "1");
    }
    object->model = options & OPTION_NEEDS_1400 ? "h1400" : object->model;
    object_add_property(object, properties, H400_PROPERTY_MODEL, "%s",
                        options & OPTION_NEEDS_1400 ? "h1400" : "h400");
}

static bool begin_segment(Reader *reader) {
    Object *object = reader->tape->programs;
    const Word *words = reader->words;
    if (reader->count < HEADER_WORDS || !is_name(words[HEADER_PROGRAM]) ||
        !is_name(words[HEADER_SEGMENT]) ||
        strcmp(word_text(words[HEADER_PROGRAM]).text, reader->tracker.file_name.text) != 0) {
        return refuse(reader, "this begins no segment of program %s",
                      reader->tracker.file_name.text);
    }
    if (object->segments.count == PROGRAM_TAPE_MAX_SEGMENTS) {
        return refuse(reader, "more than %d segments", PROGRAM_TAPE_MAX_SEGMENTS);
    }
    reader->segment = object_add_segment(object, word_text(words[HEADER_PROGRAM]).text,
                                         word_text(words[HEADER_SEGMENT]).text);
    read_options(object, reader->segment, words[HEADER_REGISTERS], words[HEADER_OPTIONS]);
    return true;
}

static bool read_coding(Reader *reader) {
    if (reader->count <= CODING_FIRST ||
        reader->words[CODING_ADDRESS] + (reader->count - CODING_FIRST) > H400_MAX_WORDS) {
        return refuse(reader, "the record's coding has no place in memory");
    }
    reader->coding += reader->count - CODING_FIRST;
    if (reader->coding > OBJECT_MAX_WORDS) {
        return refuse(reader, "more than %d words of coding", OBJECT_MAX_WORDS);
    }
    uint32_t address = (uint32_t)reader->words[CODING_ADDRESS];
    for (size_t i = CODING_FIRST; i < reader->count && !reader->tape->without_words; i++) {
        LIST_ADD(&reader->segment->words, (ObjectWord){reader->words[i], .address = address++});
    }
    return true;
}

static bool read_card(Reader *reader) {
    Card card;
    char text[CARD_TEXT_BYTES];
    card_from_characters(reader->words + 1, &card);
    if (reader->count != 1 + ALPHANUMERIC_CARD_WORDS ||
        card_spell(&card, punch_code_default(), text) < 0) {
        return refuse(reader, "the record is no card of a routine");
    }
    if (++reader->cards > PROGRAM_TAPE_MAX_CARDS) {
        return refuse(reader, "more than %d cards of routines", PROGRAM_TAPE_MAX_CARDS);
    }
    if (reader->tape->library) {
        text_buffer_append(reader->tape->library, text, strlen(text));
        LIST_ADD(reader->tape->library, '\n');
    }
    return true;
}

static bool read_content(Reader *reader) {
    BannerType type = banner_type(reader->words[0]);
    if (reader->segment && type == BANNER_PROGRAM) {
        return read_coding(reader);
    }
    if (reader->segment && type == BANNER_END_SEGMENT) {
        reader->segment = NULL;
        return true;
    }
    if (!reader->segment && type == BANNER_BEGIN_SEGMENT) {
        return begin_segment(reader);
    }
    if (!reader->segment && type == BANNER_PRINT_OR_PUNCH &&
        strcmp(reader->tracker.file_name.text, LIBRARY_FILE) == 0) {
        return read_card(reader);
    }
    return refuse(reader, "a program tape has no place for this record (%s)",
                  banner_type_name(type));
}

static bool read_record(Reader *reader, const TapeRecord *record, RecordRole *role) {
    MendOptions options = {.layout = reader->source.layout, .profile = reader->profile};
    profile_learn(reader->profile, record);
    reader->place = record_place(record);
    Mend mend = h400_orthocorrect(record, &options, &reader->mended, reader->source.diag);
    if (mend.outcome == MEND_REFUSED) {
        return refuse(reader, "the record has %s, and cannot be mended: %s",
                      record_fault(record, options.layout), mend.reason);
    }
    record = mend.outcome == MEND_PROVED ? &reader->mended.record : record;
    TrackedRecord tracked = label_track(&reader->tracker, record, RECORD_TRUSTED);
    if (tracked.fault != ORDER_KEPT) {
        return refuse(reader, "%s", reader->tracker.complaint);
    }
    reader->count = record_data_words(record, options.layout);
    if (reader->count + ORTHOWORDS > H400_MAX_RECORD_WORDS) {
        return refuse(reader, "the record has more than %d words", H400_MAX_RECORD_WORDS);
    }
    record_words(record, reader->count, options.layout, reader->words);
    *role = tracked.role;
    if (tracked.role == ROLE_CONTENT) {
        return read_content(reader);
    }
    return !reader->segment || refuse(reader, "segment %s has no end", reader->segment->name);
}

bool h400_read_program_tape(ProgramTapeSource source, const TapeRecord *label, ProgramTape *tape) {
    Reader reader = {source, tape, .tracker.layout = source.layout,
                     .profile = profile_new(source.layout)};
    RecordRole role = ROLE_CONTENT;
    bool sound = read_record(&reader, label, &role);
    tape->reel_name = reader.words[LABEL_REEL];
    tape->is_master = reader.words[LABEL_MARK] == spelled(MASTER_MARK);
    while (sound && role != ROLE_END_OF_INFORMATION) {
        TapeRecord record;
        if (!source.next(source.context, &record)) {
            sound = refuse(&reader, "the program tape breaks off after this record");
        } else if (record.kind == TAPE_DATA) {
            sound = read_record(&reader, &record, &role);
        }
    }
    profile_free(reader.profile);
    record_buffer_free(&reader.mended);
    return sound;
}

static bool next_of_image(void *image, TapeRecord *record) {
    return tape_read(image, record) == READ_OK;
}

static bool read_image(TapeReader *image, const TapeRecord *label, ProgramTape *tape) {
    ProgramTapeSource source = {next_of_image, image, image->options.layout, image->diag};
    bool sound = h400_read_program_tape(source, label, tape);
    input_skip_rest(image->input); // so that a command up the pipe is not cut off
    return sound;
}

bool h400_read_program_image(TapeReader *image, ProgramTape *tape) {
    if (!image) {
        return false;
    }
    TapeRecord label;
    bool sound =
        tape_read(image, &label) == READ_OK && h400_recognise_tape(&label, image->options.layout);
    if (!sound) {
        diag_trouble(image->diag, at_file(image->input->name), "not an H-400 master or run tape");
    }
    sound = sound && read_image(image, &label, tape);
    tape_reader_close(image);
    return sound;
}

bool h400_read_tape(TapeReader *image, const TapeRecord *first, const PropertyList *settings,
                    Object *object) {
    (void)settings;
    return read_image(image, first, &(ProgramTape){.programs = object});
}

// Writing.

static const char *unloadable(const Segment *segment) {
    Word name = 0;
    if (!segment->program[0] || !word_from_text(segment->program, H400_NAME_LENGTH, &name) ||
        !segment->name[0] || !word_from_text(segment->name, H400_NAME_LENGTH, &name)) {
        return "a name that is not one to six H-400 characters";
    }
    for (size_t i = 0; i < segment->words.count; i++) {
        ObjectWord word = segment->words.items[i];
        if (word.kind == WORD_FAULTY) {
            return "a word that did not assemble";
        }
        if (word.address >= H400_MAX_WORDS || word.value > WORD_MASK) {
            return "a word that fits no memory";
        }
    }
    return segment->start >= H400_MAX_WORDS ? "a start outside memory" : NULL;
}

static Word options_of(const Object *object, const Segment *segment) {
    Word options = segment->start / H400_BANK_WORDS |
                   h400_segment_modules(segment) << OPTION_MODULES_SHIFT |
                   (segment->has_start ? OPTION_HAS_START : 0) |
                   (h400_segment_needs_1400(object, segment) ? OPTION_NEEDS_1400 : 0) |
                   (h400_segment_is_first(segment) ? OPTION_FIRST : 0);
    for (size_t i = 0; i < COUNT_OF(ACTION_PROPERTIES); i++) {
        const char *action = property_text(&segment->properties, ACTION_PROPERTIES[i]);
        for (Word code = 1; action && ACTIONS[code]; code++) {
            if (strcmp(action, ACTIONS[code]) == 0) {
                options |= code << (OPTION_ACTION_SHIFT + 2 * i);
            }
        }
    }
    return options;
}

static void write_segment(LabelledWriter *writer, const Object *object, const Segment *segment) {
    Word header[HEADER_WORDS] = {make_banner(BANNER_BEGIN_SEGMENT), spelled(segment->program),
                                 spelled(segment->name)};
    header[HEADER_REGISTERS] = segment->start & H400_FIELD_MASK;
    for (unsigned number = 1; number <= H400_INDEX_REGISTERS; number++) {
        header[HEADER_REGISTERS] |= (Word)h400_segment_index(segment, number)
                                    << register_shift(number);
    }
    header[HEADER_OPTIONS] = options_of(object, segment);
    labelled_write(writer, header, HEADER_WORDS);

    const ObjectWord *words = segment->words.items;
    for (size_t next = 0; next < segment->words.count;) {
        uint32_t address = words[next].address;
        Word record[CODING_FIRST + CODING_MOST] = {BANNER_BYPASS | make_banner(BANNER_PROGRAM),
                                                   address};
        size_t count = CODING_FIRST;
        while (count < COUNT_OF(record) && next < segment->words.count &&
               words[next].address == address++) {
            record[count++] = words[next++].value;
        }
        labelled_write(writer, record, count);
    }
    header[0] = make_banner(BANNER_END_SEGMENT);
    labelled_write(writer, header, IDENTIFICATION_WORDS);
}

static void write_library(LabelledWriter *writer, const TextBuffer *library) {
    labelled_begin_file(writer, spelled(LIBRARY_FILE), 0);
    for (size_t done = 0; done < library->count;) {
        const char *text = library->items + done;
        Word record[1 + ALPHANUMERIC_CARD_WORDS] = {make_banner(BANNER_PRINT_OR_PUNCH)};
        for (unsigned column = 0; column < CARD_COLUMNS; column++) {
            CodePoint code_point = *text != '\n' ? utf8_next(&text) : ' ';
            Word *word = &record[1 + column / CHARACTERS_PER_WORD];
            *word = *word << 6 |
                    ((Word)character_of_code_point(punch_code_default(), code_point) & 077);
        }
        done = (size_t)(text - library->items) + 1;
        labelled_write(writer, record, COUNT_OF(record));
    }
    labelled_end_file(writer, spelled(LIBRARY_FILE));
}

// Refuses a tape that our own reader would refuse, since it could never be read back.
static bool is_writable(const ProgramTape *tape, Diag *diag) {
    const Object *object = tape->programs;
    size_t words = 0;
    for (size_t i = 0; i < object->segments.count; i++) {
        const Segment *segment = object->segments.items[i];
        const char *fault = unloadable(segment);
        if (fault) {
            diag_trouble(diag, at_file(object->origin), "segment %s of program %s has %s",
                         segment->name, segment->program, fault);
            return false;
        }
        words += segment->words.count;
    }
    size_t cards = tape->is_master ? text_buffer_lines(tape->library) : 0;
    bool fits = words <= OBJECT_MAX_WORDS && cards <= PROGRAM_TAPE_MAX_CARDS &&
                object->segments.count <= PROGRAM_TAPE_MAX_SEGMENTS;
    if (!fits) {
        diag_trouble(diag, NOWHERE, "a program tape holds up to %d words, %d segments and %d cards",
                     OBJECT_MAX_WORDS, PROGRAM_TAPE_MAX_SEGMENTS, PROGRAM_TAPE_MAX_CARDS);
    }
    return fits;
}

bool h400_write_program_tape(const ProgramTape *tape, RowLayout layout, TapeWriter *writer) {
    if (!is_writable(tape, writer->diag)) {
        return false;
    }
    Word label[LABEL_WORDS] = {make_banner(BANNER_TAPE_LABEL), tape->reel_name};
    label[LABEL_MARK] = spelled(tape->is_master ? MASTER_MARK : RUN_MARK);
    LabelledWriter labelled;
    labelled_begin_with(&labelled, writer, layout, label, LABEL_WORDS);
    if (tape->is_master) {
        write_library(&labelled, tape->library);
    }
    const Object *object = tape->programs;
    for (size_t next = 0; next < object->segments.count;) {
        Word name = spelled(object->segments.items[next]->program);
        labelled_begin_file(&labelled, name, 0);
        for (size_t end = h400_program_end(object, next); next < end; next++) {
            write_segment(&labelled, object, object->segments.items[next]);
        }
        labelled_end_file(&labelled, name);
    }
    labelled_end(&labelled);
    return true;
}

bool h400_write_tape(const Object *object, const PropertyList *settings, TapeWriter *writer) {
    (void)settings;
    ProgramTape tape = {.reel_name = spelled("RUN"), .programs = (Object *)object};
    return h400_write_program_tape(&tape, writer->style.layout, writer);
}
