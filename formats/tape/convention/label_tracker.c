#include "formats/tape/convention/label_tracker.h"

#include <inttypes.h>
#include <string.h>

// A record keeps its first fault: the later ones usually follow from it.
PRINTF_LIKE(4, 5)
static void complain(LabelTracker *tracker, TrackedRecord *tracked, OrderFault fault,
                     const char *format, ...) {
    if (tracked->fault == ORDER_KEPT) {
        tracked->fault = fault;
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(tracker->complaint, sizeof tracker->complaint, format, arguments);
        va_end(arguments);
    }
}

// Record counts.

// A record that could not be read may have had a count, or may be noise between two records.
static bool count_fits(const LabelTracker *tracker, unsigned count, Counting counting) {
    unsigned step = count_step(tracker->last_count, count, counting);
    return step != NO_STEP && (step > 0 ? step : BINARY_COUNTS) <= tracker->uncounted + 1;
}

static void complain_of_count(LabelTracker *tracker, TrackedRecord *tracked, unsigned count) {
    Counting counting = tracker->counting;
    unsigned step = count_step(tracker->last_count, count, counting);
    if (step == NO_STEP) {
        // Going from 9 to hex 10 was not decimal counting after all, but a gap.
        tracker->counting = COUNTING_BINARY;
        complain(tracker, tracked, ORDER_MISSING,
                 "record count %u is binary, so records are missing where earlier counts seemed "
                 "decimal",
                 count);
        return;
    }
    unsigned now = count_value(count, counting);
    unsigned before = count_value(tracker->last_count, counting);
    if (step == 0 || (now < before &&
                      step > (counting == COUNTING_DECIMAL ? DECIMAL_COUNTS : BINARY_COUNTS) / 2)) {
        complain(tracker, tracked, ORDER_REPEATED,
                 "record count %u follows %u: repeated, or out of order", now, before);
    } else {
        tracked->missing = step - 1 - tracker->uncounted;
        complain(tracker, tracked, ORDER_MISSING,
                 "record count %u follows %u: %" PRIu64 " record%s missing", now, before,
                 tracked->missing, tracked->missing == 1 ? " is" : "s are");
    }
    tracker->blind = true;
}

static void follow_count(LabelTracker *tracker, TrackedRecord *tracked, unsigned count) {
    bool binary =
        tracker->counting != COUNTING_DECIMAL && count_fits(tracker, count, COUNTING_BINARY);
    bool decimal =
        tracker->counting != COUNTING_BINARY && count_fits(tracker, count, COUNTING_DECIMAL);
    if (count == 0 && !binary && !decimal) {
        if (!tracker->countless) {
            complain(tracker, tracked, ORDER_BANNER,
                     "the banner word has no record count, so missing records cannot be seen");
        }
        tracker->countless = true;
        tracker->uncounted++;
        return;
    }
    if (binary != decimal) {
        tracker->counting = binary ? COUNTING_BINARY : COUNTING_DECIMAL;
    } else if (!binary) {
        complain_of_count(tracker, tracked, count);
    }
    tracker->countless = false;
    tracker->last_count = count;
    tracker->uncounted = 0;
}

// Files.

static WordText name_in(const LabelTracker *tracker, const TapeRecord *record) {
    return record_word_count(record) > H400_MIN_RECORD_WORDS
               ? word_text(record_word(record, 1, tracker->layout))
               : (WordText){""};
}

static void open_file(LabelTracker *tracker, TrackedRecord *tracked, WordText name, bool trusted) {
    tracker->in_file = tracked->opens_file = true;
    tracker->files++;
    tracker->file_name = name;
    tracker->name_trusted = trusted;
}

static void leave_file_unended(LabelTracker *tracker, TrackedRecord *tracked) {
    if (tracker->in_file && !tracker->blind) {
        complain(tracker, tracked, ORDER_LABEL, "file %" PRIu64 " (%s) has no end-of-file record",
                 tracker->files, tracker->file_name.text);
    }
    tracker->in_file = false;
}

static void begin_reel(LabelTracker *tracker, WordText name) {
    if (tracker->stage == AT_START) {
        tracker->files = 0; // what came before was noise, or the label itself
    }
    if (!tracker->labelled) {
        tracker->reel_name = name;
    }
    tracker->labelled = true;
    tracker->stage = IN_INFORMATION;
    tracker->counting = COUNTING_UNKNOWN;
    tracker->last_count = 0;
    tracker->in_file = tracker->blind = tracker->countless = false;
}

static void end_file(LabelTracker *tracker, TrackedRecord *tracked, WordText name, bool trusted) {
    if (!tracker->in_file && !tracker->blind) {
        complain(tracker, tracked, ORDER_LABEL, "it ends a file, %s, that has not begun",
                 name.text);
    } else if (tracker->in_file && trusted && tracker->name_trusted &&
               strcmp(name.text, tracker->file_name.text) != 0) {
        complain(tracker, tracked, ORDER_LABEL, "it ends the file %s, but %s is the one that began",
                 name.text, tracker->file_name.text);
    }
    tracked->file = tracker->in_file ? tracker->files : 0;
    tracker->in_file = false;
}

// A damaged banner is believed only if it is what might come next, and its count or the record's
// length agrees. Otherwise one wrong bit could end a file early.
static BannerType believed_type(const LabelTracker *tracker, const TapeRecord *record) {
    if (record_word_count(record) < H400_MIN_RECORD_WORDS) {
        return BANNER_DATA;
    }
    Word banner = record_word(record, 0, tracker->layout);
    BannerType type = banner_type(banner);
    bool in_turn = type == BANNER_END_FILE
                       ? tracker->in_file
                       : (type == BANNER_BEGIN_FILE || type == BANNER_END_OF_INFORMATION) &&
                             (!tracker->in_file || tracker->blind);
    bool agrees = record_count_follows(tracker->last_count, banner_count(banner)) ||
                  record_data_words(record, tracker->layout) == IDENTIFICATION_WORDS;
    return in_turn && agrees ? type : BANNER_DATA;
}

static void follow_information(LabelTracker *tracker, TrackedRecord *tracked,
                               const TapeRecord *record, bool trusted) {
    BannerType type = BANNER_DATA;
    if (trusted) {
        Word banner = record_word(record, 0, tracker->layout);
        type = banner_type(banner);
        if (type == BANNER_BEGIN_FILE && tracker->in_file && tracker->uncounted == 0 &&
            banner_count(banner) == tracker->last_count && tracker->last_count != 0) {
            tracker->files--; // read twice: it is still the same file
        }
        follow_count(tracker, tracked, banner_count(banner));
        if (banner_is_identification(banner) && record_data_words(record, tracker->layout) < 2) {
            complain(tracker, tracked, ORDER_BANNER, "too short for its banner, \"%s\"",
                     banner_type_name(type));
        }
    } else {
        type = believed_type(tracker, record);
        tracker->uncounted++;
    }
    if (tracker->uncounted + tracked->missing >= 2) {
        tracker->name_trusted = false; // one file may have ended unseen, and another begun
    }
    switch (type) {
    case BANNER_BEGIN_FILE:
        tracked->role = ROLE_BEGIN_FILE;
        leave_file_unended(tracker, tracked);
        open_file(tracker, tracked, name_in(tracker, record), trusted);
        break;
    case BANNER_END_FILE:
        tracked->role = ROLE_END_FILE;
        end_file(tracker, tracked, name_in(tracker, record), trusted);
        break;
    case BANNER_END_OF_INFORMATION:
        tracked->role = ROLE_END_OF_INFORMATION;
        leave_file_unended(tracker, tracked);
        tracker->stage = BEFORE_DUMMY;
        break;
    default:
        if (trusted && !tracker->in_file && type != BANNER_BEGIN_OTHER &&
            type != BANNER_END_OTHER) {
            if (!tracker->blind) {
                complain(tracker, tracked, ORDER_LABEL, "no begin-file record comes before it");
            }
            open_file(tracker, tracked, (WordText){""}, false);
        }
    }
    // Only the very next record can show that a lost one was an identification record.
    tracker->blind = !trusted && tracked->role == ROLE_CONTENT;
}

// The label itself may be unreadable, which an identification record right behind it shows.
static bool follows_lost_label(const LabelTracker *tracker, const TapeRecord *record) {
    Word banner = record_word(record, 0, tracker->layout);
    return banner_is_identification(banner) && banner_has_bypass(banner) &&
           banner_count(banner) > 0 && banner_count(banner) <= tracker->uncounted;
}

// An identification record shows that a tape had a label. Past the first record, chance must be
// ruled out too: by the rest of the banner word, or by a count that follows the one before.
static bool shows_missing_label(const LabelTracker *tracker, Word banner) {
    BannerType type = banner_type(banner);
    unsigned count = banner_count(banner);
    return banner_has_bypass(banner) && count > 0 &&
           (type == BANNER_BEGIN_FILE || type == BANNER_END_FILE ||
            type == BANNER_END_OF_INFORMATION) &&
           (tracker->stage == AT_START || banner == (make_banner(type) | count) ||
            record_count_follows(tracker->last_count, count));
}

static void follow_unlabelled(LabelTracker *tracker, TrackedRecord *tracked, Word banner) {
    if (!shows_missing_label(tracker, banner)) {
        tracker->stage = UNLABELLED;
        tracker->last_count = banner_count(banner);
        return;
    }
    bool in_file = tracker->in_file && tracker->stage == UNLABELLED;
    begin_reel(tracker, (WordText){""});
    tracker->in_file = in_file;
    tracker->uncounted = banner_count(banner); // so that its count fits, in binary or decimal
    tracker->blind = true;
    complain(tracker, tracked, ORDER_LABEL,
             "the tape label is missing, and perhaps more of the start of the reel");
}

// Until a label has come.
static void follow_start(LabelTracker *tracker, TrackedRecord *tracked, const TapeRecord *record,
                         RecordTrust trust) {
    if (trust == RECORD_FOREIGN) {
        tracker->stage = UNLABELLED;
    } else if (trust == RECORD_DAMAGED) {
        tracker->uncounted++;
    } else if (tracker->stage == AT_START && follows_lost_label(tracker, record)) {
        begin_reel(tracker, (WordText){""});
        tracker->uncounted--;
        tracker->blind = tracker->uncounted > 0;
    } else {
        follow_unlabelled(tracker, tracked, record_word(record, 0, tracker->layout));
    }
}

// Reels that were joined have a label each.
static bool is_label_here(const LabelTracker *tracker, const TapeRecord *record,
                          RecordTrust trust) {
    if (trust == RECORD_FOREIGN || !record_is_tape_label(record, tracker->layout)) {
        return false;
    }
    if (tracker->stage == UNLABELLED) {
        return trust == RECORD_TRUSTED &&
               record_word(record, 0, tracker->layout) == make_banner(BANNER_TAPE_LABEL);
    }
    return trust == RECORD_TRUSTED || (tracker->stage != IN_INFORMATION &&
                                       banner_has_bypass(record_word(record, 0, tracker->layout)));
}

TrackedRecord label_track(LabelTracker *tracker, const TapeRecord *record, RecordTrust trust) {
    TrackedRecord tracked = {.role = ROLE_CONTENT};
    if (record->kind == TAPE_MARK) {
        tracker->in_file = tracker->in_file && tracker->labelled;
        return (TrackedRecord){.role = ROLE_MARK};
    }
    if (is_label_here(tracker, record, trust)) {
        tracked.role = ROLE_TAPE_LABEL;
        if (tracker->stage == IN_INFORMATION && !tracker->blind) {
            leave_file_unended(tracker, &tracked);
            complain(tracker, &tracked, ORDER_LABEL, "a tape label before the end of information");
        }
        begin_reel(tracker, name_in(tracker, record));
        tracker->uncounted = 0;
        return tracked;
    }
    if (!tracker->labelled) {
        follow_start(tracker, &tracked, record, trust);
    }
    tracked.counted = tracker->stage == IN_INFORMATION;
    if (tracker->stage == IN_INFORMATION) {
        follow_information(tracker, &tracked, record, trust == RECORD_TRUSTED);
    } else if (tracker->stage == BEFORE_DUMMY) {
        tracked.role = ROLE_DUMMY;
        tracker->stage = PAST_INFORMATION;
        if (trust == RECORD_TRUSTED &&
            banner_type(record_word(record, 0, tracker->layout)) == BANNER_END_OF_INFORMATION &&
            banner_count(record_word(record, 0, tracker->layout)) == tracker->last_count) {
            follow_count(tracker, &tracked, tracker->last_count);
            tracker->stage = tracked.fault == ORDER_REPEATED ? BEFORE_DUMMY : PAST_INFORMATION;
        }
    } else if (!tracker->labelled && !tracker->in_file) {
        open_file(tracker, &tracked, (WordText){""}, false);
    }
    tracked.file = tracker->in_file ? tracker->files : tracked.file;
    return tracked;
}

const char *label_track_end(LabelTracker *tracker) {
    TrackedRecord end = {0};
    if (tracker->stage == IN_INFORMATION) {
        tracker->blind = false;
        leave_file_unended(tracker, &end);
        complain(tracker, &end, ORDER_LABEL, "the tape has no end-of-information record");
    } else if (tracker->stage == BEFORE_DUMMY) {
        complain(tracker, &end, ORDER_LABEL, "no dummy record follows the end of information");
    }
    return end.fault == ORDER_KEPT ? NULL : tracker->complaint;
}
