#include "formats/tape/tools/sort/tape_sort.h"

#include <inttypes.h>

#include "formats/tape/convention/labelled_writer.h"
#include "formats/tape/row_sums.h"
#include "formats/tape/tools/file_reader.h"
#include "formats/tape/tools/sort/record_sort.h"

// Words of an identification record.
enum { NAME_WORD = 1, REEL_WORD = 2, REEL_MASK = 0xFF };
enum { BLOCK_WORDS = H400_MAX_RECORD_WORDS - 1 - ORTHOWORDS };

typedef struct {
    Word words[H400_MAX_RECORD_WORDS];
    size_t count; // 0 if no such record has come
} Identification;

struct TapeSort {
    const TapeSortOptions *options;
    Diag *diag;
    RecordSort *records; // in place of all the rest, if the first tape has no 48-bit words
    bool has_words;
    ItemSorter *sorter;
    Identification label, beginning; // the first input's
    size_t fullest;                  // the most items in a record

    // The file being read.
    WordText name;
    uint64_t items;
    OrderWatch order;
    unsigned next_reel; // 0 unless the file goes on to another
    char *reel_end;     // where that was said
};

// One reel's progress.
typedef struct {
    TapeFileReader files;
    uint64_t file; // its number on the reel; 0 until it is met
    bool ended, told_of_end_word, told_of_marks;
} Reel;

TapeSort *tape_sort_new(const TapeSortOptions *options, Diag *diag) {
    TapeSort *sort = allocate(1, sizeof *sort);
    *sort = (TapeSort){options, diag, .fullest = 1, .order.keys = &options->keys};
    return sort;
}

void tape_sort_free(TapeSort *sort) {
    record_sort_free(sort->records);
    item_sorter_free(sort->sorter);
    order_watch_restart(&sort->order);
    free(sort->reel_end);
    free(sort);
}

// Reels.

static void keep_first(TapeSort *sort, Identification *kept, const FileRecord *entry) {
    if (kept->count > 0) {
        return;
    }
    size_t most = H400_MAX_RECORD_WORDS - ORTHOWORDS;
    if (entry->count > most) {
        diag_loss(sort->diag, record_place(&entry->record),
                  "only the first %zu words of this record are copied", most);
    }
    kept->count = entry->count < most ? entry->count : most;
    memcpy(kept->words, entry->words, kept->count * sizeof(Word));
}

// Reel numbers are two decimal digits.
static unsigned reel_after(unsigned reel) {
    return reel % 16 == 9 ? reel + 7 : reel + 1;
}

static unsigned reel_number(const FileRecord *entry, unsigned absent) {
    return entry->count > REEL_WORD ? (unsigned)entry->words[REEL_WORD] & REEL_MASK : absent;
}

static void report_missing_reel(TapeSort *sort, const char *how) {
    diag_finding(sort->diag, at_file(sort->reel_end), "file %s goes on, but reel %02X is not %s",
                 sort->name.text, sort->next_reel, how);
    sort->diag->losses++;
}

// `number` is 0 if the record that would give it is damaged.
static void begin_reel(TapeSort *sort, WordText name, unsigned number, Place place) {
    bool same_file = sort->next_reel != 0 && strcmp(name.text, sort->name.text) == 0;
    if (sort->next_reel != 0 && !(same_file && (number == sort->next_reel || number == 0))) {
        report_missing_reel(sort, "the next input");
    }
    if (!same_file && number > FIRST_REEL && number != LAST_REEL) {
        diag_finding(sort->diag, place, "reel %02X of file %s does not follow the reel before it",
                     number, name.text);
        sort->diag->losses++;
    }
    if (!same_file) {
        sort->name = name;
        sort->items = 0;
        order_watch_restart(&sort->order);
    }
    sort->next_reel = 0;
}

static void end_reel(TapeSort *sort, const FileRecord *entry) {
    unsigned number = reel_number(entry, LAST_REEL);
    sort->next_reel = number == LAST_REEL || number == 0 ? 0 : reel_after(number);
    free(sort->reel_end);
    sort->reel_end = place_text(record_place(&entry->record));
}

void tape_sort_end_input(TapeSort *sort) {
    if (sort->records) {
        record_sort_end_input(sort->records);
    }
    if (sort->next_reel != 0) {
        report_missing_reel(sort, "among the inputs");
    }
}

// Items.

static bool holds_items(const TapeSort *sort, const FileRecord *entry, size_t size) {
    Place place = record_place(&entry->record);
    BannerType type = banner_type(entry->words[0]);
    size_t words = entry->count - 1;
    if (type != BANNER_DATA && type != BANNER_PRINT_OR_PUNCH) {
        diag_trouble(sort->diag, place, "this record (%s) holds no items", banner_type_name(type));
    } else if (size > SORT_MAX_ITEM_WORDS) {
        diag_trouble(sort->diag, place, "an item has up to %d words, not %zu", SORT_MAX_ITEM_WORDS,
                     size);
    } else if (size != words && words % size != 0) {
        diag_trouble(sort->diag, place, "the %zu words after the banner are not whole items of %zu",
                     words, size);
    } else if (size < sort->options->keys.reach) {
        diag_trouble(sort->diag, place, "a key reaches word %zu, but the item has only %zu",
                     sort->options->keys.reach, size);
    } else {
        return true;
    }
    return false;
}

static void take_items(TapeSort *sort, const FileRecord *entry) {
    const TapeSortOptions *options = sort->options;
    size_t size = options->item_words ? options->item_words : entry->count - 1;
    if (!holds_items(sort, entry, size)) {
        return;
    }
    size_t count = options->item_words ? (entry->count - 1) / size : 1;
    sort->fullest = count > sort->fullest ? count : sort->fullest;
    for (size_t i = 0; i < count; i++) {
        SortItem item = {entry->words[0], entry->words + 1 + i * size, size};
        sort->items++;
        if (options->expects_order && !order_watch_accepts(&sort->order, item)) {
            diag_finding(sort->diag, record_place(&entry->record),
                         "item %" PRIu64 " of file %s (number %zu in its record) is out of order",
                         sort->items, sort->name.text, i + 1);
        }
        if (sort->sorter && !item_sorter_add(sort->sorter, item)) {
            return;
        }
    }
}

// Records.

static void meet_file(TapeSort *sort, Reel *reel, const FileRecord *entry) {
    Place place = record_place(&entry->record);
    if (reel->file != 0) {
        diag_trouble(sort->diag, place,
                     "a second file, %s, begins; --file chooses one, by name or number",
                     reel->files.file_name.text);
        return;
    }
    reel->file = reel->files.file_number;
    bool begins = entry->identifies && banner_type(entry->words[0]) == BANNER_BEGIN_FILE;
    begin_reel(sort, reel->files.file_name, begins ? reel_number(entry, FIRST_REEL) : 0, place);
    if (begins) {
        keep_first(sort, &sort->beginning, entry);
    }
}

static void tell_what_is_dropped(const TapeSort *sort, Reel *reel, const FileRecord *entry) {
    Place place = record_place(&entry->record);
    if (sort->sorter && !reel->told_of_end_word &&
        entry->count + ORTHOWORDS < record_word_count(&entry->record)) {
        reel->told_of_end_word = true;
        diag_loss(sort->diag, place, "the H-800's end-of-record words are not written");
    }
    if (sort->sorter && !reel->told_of_marks && sum_rows(&entry->record).marked) {
        reel->told_of_marks = true;
        diag_loss(sort->diag, place, "the marks of mended rows are not written");
    }
}

static void take_record(TapeSort *sort, Reel *reel, const FileRecord *entry) {
    Place place = record_place(&entry->record);
    if (reel->files.file_number != reel->file) {
        meet_file(sort, reel, entry);
    }
    if (entry->identifies) {
        if (banner_type(entry->words[0]) == BANNER_END_FILE) {
            reel->ended = true;
            end_reel(sort, entry);
        }
    } else if (entry->damaged) {
        diag_finding(sort->diag, place, "the damaged record's items are left out");
        sort->diag->losses++;
    } else if (reel->file == 0 || reel->ended) {
        diag_loss(sort->diag, place, "the record lies outside the file, and is left out");
        sort->diag->losses++;
    } else if (!diag_in_trouble(sort->diag)) {
        tell_what_is_dropped(sort, reel, entry);
        take_items(sort, entry);
    }
}

// Returns whether the tape is left to be read as words.
static bool choose_sort(TapeSort *sort, TapeSurvey *survey) {
    const TapeSortOptions *options = sort->options;
    Place place = at_file(survey->tape->input->name);
    if (survey->honeywell ? sort->records != NULL : sort->has_words) {
        diag_trouble(sort->diag, place,
                     "a tape of 48-bit words cannot be sorted with one of characters");
    } else if (!survey->honeywell) {
        sort->records = sort->records ? sort->records : record_sort_new(options, survey->tape);
        if (sort->records) {
            record_sort_read(sort->records, survey);
        }
    } else if (options->code) {
        diag_trouble(sort->diag, place, "--code does not apply: this tape has 48-bit words");
    } else if (options->block_items > 1 &&
               (options->item_words == 0 ||
                options->block_items * options->item_words > BLOCK_WORDS)) {
        diag_trouble(sort->diag, place,
                     "--block needs --item, and a record holds %d words of items", BLOCK_WORDS);
    } else if (!sort->has_words) {
        sort->has_words = true;
        sort->sorter =
            options->memory ? item_sorter_new(&options->keys, options->memory, sort->diag) : NULL;
    }
    return survey->honeywell && !diag_in_trouble(sort->diag);
}

void tape_sort_read(TapeSort *sort, TapeReader *tape) {
    Reel reel = {0};
    tape_files_begin(&reel.files, tape, sort->options->file);
    if (!choose_sort(sort, &reel.files.survey)) {
        tape_files_end(&reel.files);
        return;
    }
    reel.files.with_labels = true;
    FileRecord entry;
    while (!diag_in_trouble(sort->diag) && tape_files_read(&reel.files, &entry) == READ_OK &&
           reel.files.labelled) {
        if (entry.identifies && banner_type(entry.words[0]) == BANNER_TAPE_LABEL) {
            keep_first(sort, &sort->label, &entry);
        } else {
            take_record(sort, &reel, &entry);
        }
    }
    if (reel.file == 0 && !diag_in_trouble(sort->diag)) {
        diag_trouble(sort->diag, at_file(tape->input->name), "the tape has no %s",
                     reel.files.labelled ? "file" : "sound label, so its items cannot be told");
    }
    tape_files_end(&reel.files);
}

// Writing.

// Stands in for a record that was damaged, and pads one that was short.
static void complete(Identification *record, BannerType type, size_t least, const char *name) {
    if (record->count == 0) {
        record->words[0] = make_banner(type);
        word_from_text(name, CHARACTERS_PER_WORD, &record->words[NAME_WORD]);
    }
    record->count = record->count < least ? least : record->count;
}

static bool write_items(TapeSort *sort, LabelledWriter *writer) {
    const TapeSortOptions *options = sort->options;
    size_t block = options->block_items ? options->block_items : sort->fullest;
    size_t most = options->item_words ? block * options->item_words : SORT_MAX_ITEM_WORDS;
    Word *record = allocate(1 + most, sizeof *record);
    size_t used = 1;
    size_t items = 0;
    SortItem item;
    bool sound = true;
    while (sound && item_sorter_next(sort->sorter, &item) == READ_OK) {
        if (items == block || (items > 0 && item.banner != record[0])) {
            sound = labelled_write(writer, record, used);
            used = 1;
            items = 0;
        }
        record[0] = item.banner;
        memcpy(record + used, item.words, item.count * sizeof *record);
        used += item.count;
        items++;
    }
    sound = sound && (items == 0 || labelled_write(writer, record, used));
    free(record);
    return sound && !diag_in_trouble(sort->diag);
}

void tape_sort_write(TapeSort *sort, TapeWriter *tape, RowLayout layout) {
    const TapeSortOptions *options = sort->options;
    if (sort->records) {
        record_sort_write(sort->records, tape);
        return;
    }
    complete(&sort->label, BANNER_TAPE_LABEL, LABEL_WORDS, "SORTED");
    complete(&sort->beginning, BANNER_BEGIN_FILE, IDENTIFICATION_WORDS, "SORTED");
    Word *label = sort->label.words;
    Word *beginning = sort->beginning.words;
    label[NAME_WORD] = options->reel_name ? options->reel_name : label[NAME_WORD];
    beginning[NAME_WORD] = options->file_name ? options->file_name : beginning[NAME_WORD];
    beginning[REEL_WORD] = (beginning[REEL_WORD] & ~(Word)REEL_MASK) | FIRST_REEL;

    LabelledWriter writer;
    labelled_begin_with(&writer, tape, layout, label, sort->label.count);
    labelled_write(&writer, beginning, sort->beginning.count);
    if (write_items(sort, &writer)) {
        labelled_end_file(&writer, beginning[NAME_WORD]);
    }
    labelled_end(&writer);
}
