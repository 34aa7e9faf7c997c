#include "formats/tape/file_reader.h"

#include <inttypes.h>
#include <strings.h>

void tape_files_begin(TapeFileReader *reader, TapeReader *tape, const char *wanted) {
    *reader = (TapeFileReader){.tape = tape, .wanted = wanted};
}

void tape_files_end(TapeFileReader *reader) {
    free(reader->words.items);
}

static void open_file(TapeFileReader *reader, WordText name) {
    reader->in_file = true;
    reader->file_number++;
    reader->file_name = name;
    uint64_t number = 0;
    if (!reader->wanted) {
        reader->selected = true;
    } else if (parse_number(reader->wanted, 10, UINT64_MAX, &number)) {
        reader->selected = number == reader->file_number;
    } else {
        reader->selected = strcasecmp(reader->wanted, name.text) == 0;
    }
    reader->found = reader->found || reader->selected;
}

static void close_file(TapeFileReader *reader, Place place, bool properly) {
    if (reader->in_file && reader->selected && reader->labelled && !properly) {
        diag_finding(reader->tape->diag, place, "file %" PRIu64 " (%s) has no end-of-file record",
                     reader->file_number, reader->file_name.text);
    }
    reader->in_file = reader->selected = false;
}

static unsigned next_decimal_count(unsigned count) {
    unsigned next = count + 1;
    for (unsigned shift = 0; shift < 16 && (next >> shift & 15U) == 10; shift += 4) {
        next += 6U << shift;
    }
    return next & BANNER_COUNT_MASK;
}

static void follow_count(TapeFileReader *reader, const FileRecord *entry) {
    unsigned count = entry->damaged ? 0 : banner_count(entry->words[0]);
    bool follows = count == ((reader->last_count + 1) & BANNER_COUNT_MASK) ||
                   count == next_decimal_count(reader->last_count);
    bool matters = reader->selected || !reader->wanted;
    if (!entry->damaged && reader->counts_known && !follows && matters) {
        diag_finding(reader->tape->diag, record_place(&entry->record),
                     "record count %u follows %u: records are missing or repeated", count,
                     reader->last_count);
    }
    reader->counts_known = !entry->damaged;
    reader->last_count = count;
}

// Returns whether the record only marks out the tape, and so is nobody's data.
static bool follow_labels(TapeFileReader *reader, const FileRecord *entry) {
    Place place = record_place(&entry->record);
    if (reader->past_information) {
        reader->past_information = reader->counts_known = false;
        if (entry->count > 0 && banner_type(entry->words[0]) != BANNER_TAPE_LABEL) {
            return true; // the dummy record
        }
    }
    // A damaged banner is believed only if the record is as short as identification records are.
    bool believed = entry->count > 0 && (!entry->damaged || entry->count <= IDENTIFICATION_WORDS);
    BannerType type = believed ? banner_type(entry->words[0]) : BANNER_DATA;
    if (type == BANNER_TAPE_LABEL || entry->record.index == 1) {
        close_file(reader, place, false);
        reader->counts_known = true;
        reader->last_count = 0;
        return true;
    }
    follow_count(reader, entry);
    if (type == BANNER_BEGIN_FILE) {
        close_file(reader, place, false);
        open_file(reader, entry->count > 1 ? word_text(entry->words[1]) : (WordText){""});
    } else if (type == BANNER_END_FILE || type == BANNER_END_OF_INFORMATION) {
        close_file(reader, place, type == BANNER_END_FILE);
        reader->past_information = type == BANNER_END_OF_INFORMATION;
    } else {
        return false;
    }
    return true;
}

static void load_words(TapeFileReader *reader, FileRecord *entry) {
    RowLayout layout = reader->tape->options.layout;
    entry->count = record_data_words(&entry->record, layout);
    reader->words.items =
        reserve(reader->words.items, &reader->words.capacity, entry->count, sizeof(Word));
    for (size_t i = 0; i < entry->count; i++) {
        reader->words.items[i] = record_word(&entry->record, i, layout);
    }
    entry->words = reader->words.items;
}

static ReadResult finish(TapeFileReader *reader, ReadResult result) {
    Place place = at_offset(reader->tape->input->name, reader->tape->input->offset);
    close_file(reader, place, result == READ_FAILED);
    if (reader->wanted && !reader->found) {
        diag_trouble(reader->tape->diag, at_file(place.file),
                     "no file %s among its %" PRIu64 "; `tapedump --list` names them",
                     reader->wanted, reader->file_number);
        return READ_FAILED;
    }
    return result;
}

ReadResult tape_files_read(TapeFileReader *reader, FileRecord *entry) {
    RowLayout layout = reader->tape->options.layout;
    const TapeRecord *record = &entry->record;
    ReadResult result = READ_OK;
    while ((result = tape_read(reader->tape, &entry->record)) == READ_OK) {
        if (record->kind == TAPE_MARK) {
            reader->in_file = reader->in_file && reader->labelled;
            continue;
        }
        const char *fault = record_fault(record, layout);
        entry->damaged = fault != NULL;
        load_words(reader, entry);
        if (!reader->labelled && reader->file_number == 0) {
            reader->labelled = record_is_tape_label(record, layout);
        }
        bool was_selected = reader->selected;
        bool structural = reader->labelled && follow_labels(reader, entry);
        if (!reader->labelled && !reader->in_file) {
            open_file(reader, (WordText){""});
        }
        bool matters = !reader->wanted || reader->selected || (structural && was_selected);
        if (fault && matters) {
            diag_finding(reader->tape->diag, record_place(record),
                         "the record has %s; tapemend may repair it", fault);
        }
        if (!structural && matters) {
            return READ_OK;
        }
    }
    return finish(reader, result);
}
