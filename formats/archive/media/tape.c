// A tape image. Nearly any bytes can be read in some container, so it takes evidence to be one.
#include <inttypes.h>

#include "formats/archive/media/medium.h"
#include "formats/card/deck.h"
#include "formats/tape/container/container.h"
#include "formats/tape/damage.h"
#include "formats/tape/tools/check.h"
#include "formats/tape/tools/selection.h"

enum { LEAST_RECORDS = 3, LEAST_VALUES = 12, MOST_TRIED = 4096, SHORTEST_BLOCK = 8 };

// What reading a sample shows.
typedef struct {
    uint64_t records, marks, rows, bytes, breaks;
    uint64_t repeats, tiny; // records as long as the one before; those too short for a drive
    bool labelled;          // or with orthowords that hold
    bool ends_in_mark, broken;
    FrameTally frames;
} Evidence;

static Evidence weigh(Sample sample, const TapeFormat *format) {
    Diag quiet = {0};
    TapeReader *tape =
        tape_reader_begin(input_from_memory("sample", sample.bytes, sample.size, &quiet), format,
                          &(TapeOptions){.salvage = true});
    Evidence found = {0};
    size_t previous = 0;
    TapeRecord record;
    while (tape && !found.labelled && found.records < MOST_TRIED &&
           tape_read(tape, &record) == READ_OK) {
        found.ends_in_mark = record.kind == TAPE_MARK;
        found.marks += record.kind == TAPE_MARK;
        if (record.kind == TAPE_DATA) {
            found.labelled =
                (found.records < CONVENTION_REACH &&
                 recognise_convention(&record, &(Recording){0})) ||
                (could_be_honeywell(&record) && !record_fault(&record, LAYOUT_INTERLEAVED));
            found.records++;
            found.rows += record.rows;
            found.bytes += record_size(&record);
            found.repeats += record.rows == previous;
            found.tiny += record.rows < SHORTEST_BLOCK;
            previous = record.rows;
            frame_tally_add(&found.frames, &record);
        }
    }
    found.broken = sample.whole && quiet.status != STATUS_CLEAN;
    found.breaks = tape ? tape->faults : 0;
    tape_reader_close(tape);
    return found;
}

// Nothing confirms a length, but chance does not repeat one, nor end on a tape mark.
static Bid bid_for_tpc(Sample sample, const Evidence *found) {
    bool regular = found->records >= LEAST_RECORDS && 2 * found->repeats >= found->records;
    bool well_ended = sample.whole && !found->broken && found->ends_in_mark;
    if (4 * found->tiny > found->records || found->marks > 2 * found->records + 2) {
        return BID_NONE;
    }
    return regular && well_ended ? BID_FITS
           : regular || (sample.whole && !found->broken &&
                         (well_ended || found->records >= LEAST_RECORDS))
               ? BID_GUESS
               : BID_NONE;
}

static Bid bid_for_frames(const Evidence *found, Bid bid) {
    const FrameTally *frames = &found->frames;
    if (frame_tally_shows_parity(frames) ||
        (frames->dissenting == 0 && frames->agreeing >= LEAST_VALUES)) {
        return bid == BID_FITS ? BID_CERTAIN : bid;
    }
    bool regular = found->records >= LEAST_RECORDS && 2 * found->repeats >= found->records &&
                   4 * found->tiny <= found->records;
    return regular || (frames->dissenting == 0 && frames->agreeing >= LEAST_RECORDS) ? BID_GUESS
                                                                                     : BID_NONE;
}

static Bid bid_by_evidence(Sample sample, TapeVerdict verdict) {
    if (!verdict.format || sample.size == 0) {
        return BID_NONE;
    }
    if (verdict.format->descriptor) {
        return verdict.bid;
    }
    Evidence found = weigh(sample, verdict.format);
    if (found.labelled) {
        return BID_CERTAIN;
    }
    if (verdict.format->last_resort) {
        return bid_for_tpc(sample, &found);
    }
    if (verdict.format->form == ROWS_7_TRACK) {
        Bid as_deck = BID_NONE; // cbn is a tape of nothing but cards
        deck_format_sniff(sample, &as_deck);
        return as_deck == BID_CERTAIN ? BID_NONE : bid_for_frames(&found, verdict.bid);
    }
    if (verdict.format->form == ROWS_6_BIT) {
        if (2 * found.tiny > found.records) {
            return BID_NONE;
        }
        bool varied = found.frames.agreeing + found.frames.dissenting >= LEAST_VALUES;
        return varied ? verdict.bid : found.rows >= CARD_COLUMNS ? BID_GUESS : BID_NONE;
    }
    // The rest repeat each length, which a word that recurs in any file does too now and then.
    if (verdict.bid == BID_GUESS) {
        return found.records > 0 && 3 * found.bytes >= sample.size &&
                       found.breaks <= 2 + found.records / 8
                   ? BID_GUESS
                   : BID_NONE;
    }
    return found.rows > 0 || verdict.bid == BID_CERTAIN ? verdict.bid : BID_NONE;
}

// Most images are certain from their first record or two, and judging takes time by the byte.
static Bid bid_for_tape(Sample sample) {
    static const size_t FIRST_LOOKS[] = {8 * 1024, 72 * 1024};
    for (size_t i = 0; i < COUNT_OF(FIRST_LOOKS) && FIRST_LOOKS[i] < sample.size; i++) {
        if (tape_identify((Sample){sample.bytes, FIRST_LOOKS[i], false}).bid == BID_CERTAIN) {
            return BID_CERTAIN;
        }
    }
    return bid_by_evidence(sample, tape_identify(sample));
}

static void note_file(Medium *medium, uint64_t number, const TapeFile *labels, bool is_block,
                      bool faulty) {
    if (number != medium->latest_file && medium->names.count < MEDIUM_MAX_NAMES) {
        medium->latest_file = number;
        LIST_ADD(&medium->names, (MediumFile){.number = number});
    }
    if (number == medium->latest_file) {
        MediumFile *file = &medium->names.items[medium->names.count - 1];
        if (!is_block || file->blocks == 0) {
            file->name = labels->name;
            file->created = labels->created;
            memcpy(file->format, labels->format, sizeof file->format);
        }
        file->blocks += is_block;
        file->faults += faulty;
    }
}

static bool on_checked(void *context, const CheckedRecord *checked) {
    Medium *medium = context;
    medium->flagged += checked->record->flagged;
    if (checked->labels) {
        note_file(medium, checked->file, checked->labels, checked->role == ROLE_CONTENT,
                  checked->fault != FAULT_NONE);
    }
    return true;
}

static void verify_tape(TapeReader *tape, Medium *medium) {
    CheckSummary summary =
        tape_check(tape, NULL, &(CheckObserver){.record = on_checked, .context = medium});
    medium->verified = check_covers_content(&summary);
    medium->framed = !medium->verified;
    medium->count = summary.records;
    medium->marks = summary.marks;
    medium->files = summary.files;
    medium->labelled = summary.labelled;
    medium->reel = summary.reel_name;
    medium->convention = summary.convention;
    medium->verdict = check_verdict(&summary);
    if (summary.faulty > 0) {
        diag_finding(tape->diag, at_file(tape->input->name), "%s", medium->verdict);
    }
}

static void count_tape(TapeReader *tape, Medium *medium) {
    Selection everything = {0};
    TapeSelector selector;
    selector_begin(&selector, tape, &everything);
    for (SelectedRecord selected; selector_read(&selector, &selected) == READ_OK;) {
        medium->count += selected.record.kind == TAPE_DATA;
        medium->marks += selected.record.kind == TAPE_MARK;
        medium->flagged += selected.record.flagged;
        if (selected.tracked.file != 0 && selected.record.kind == TAPE_DATA) {
            note_file(medium, selected.tracked.file, &selector.volume.file,
                      selected.tracked.role == ROLE_CONTENT,
                      selected.fault || selected.tracked.fault != ORDER_KEPT);
        }
    }
    medium->files = selector.volume.file.number;
    medium->labelled = selector.volume.labelled;
    medium->reel = selector.volume.name;
    medium->convention = selector.volume.recording.convention;
    selector_end(&selector);
    if (medium->flagged > 0) {
        diag_finding(tape->diag, at_file(tape->input->name),
                     "%" PRIu64 " record%s flagged as read with an error", medium->flagged,
                     medium->flagged == 1 ? " is" : "s are");
    }
}

static Medium examine_tape(Input *input, bool verify) {
    Sample sample = tape_sample(input);
    TapeVerdict verdict = tape_identify(sample);
    // A structure that is certain needs no second reading.
    Bid bid = verdict.bid == BID_CERTAIN ? BID_CERTAIN : bid_by_evidence(sample, verdict);
    Medium medium = {"tape", verdict.format->name, bid == BID_GUESS, .unit = "records"};
    // What only passes for a broken tape must raise no alarm.
    Diag quiet = {0};
    input->diag = medium.guessed && !verify ? &quiet : input->diag;
    if (verdict.rival) {
        diag_finding(input->diag, at_file(input->name),
                     "fits both %s and %s, and is counted as the first; `tapecheck --from` reads "
                     "it as either",
                     verdict.format->name, verdict.rival->name);
    }
    TapeReader *tape = tape_reader_begin(input, verdict.format,
                                         &(TapeOptions){.salvage = verdict.bid == BID_GUESS});
    if (tape) {
        (verify ? verify_tape : count_tape)(tape, &medium);
        medium.format = tape->format->name;
    }
    tape_reader_close(tape);
    return medium;
}

const MediumKind MEDIUM_TAPE = {bid_for_tape, examine_tape};
