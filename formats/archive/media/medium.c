#include "formats/archive/media/medium.h"

#include "formats/archive/deck_open.h"
#include "formats/card/deck.h"
#include "formats/listing/listing.h"
#include "formats/tape/tools/check.h"
#include "formats/tape/tools/selection.h"
#include "formats/xml/xml.h"

void medium_add_name(Medium *medium, const char *name) {
    if (medium->names.count < MEDIUM_MAX_NAMES) {
        LabelName text = {""};
        snprintf(text.text, sizeof text.text, "%s", name);
        LIST_ADD(&medium->names, text);
    }
}

static bool on_checked(void *context, const CheckedRecord *checked) {
    Medium *medium = context;
    medium->flagged += checked->record->flagged;
    if (checked->role == ROLE_BEGIN_FILE && checked->name) {
        medium_add_name(medium, checked->name);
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
    if (summary.faulty > 0) {
        char *verdict = check_verdict(&summary);
        diag_finding(tape->diag, at_file(tape->input->name), "%s", verdict);
        free(verdict);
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
        if (selected.tracked.role == ROLE_BEGIN_FILE) {
            medium_add_name(medium, selector.volume.file.name.text);
        }
    }
    medium->files = selector.volume.file.number;
    medium->labelled = selector.volume.labelled;
    medium->reel = selector.volume.name;
    selector_end(&selector);
}

static Medium examine_tape(Input *input, TapeVerdict verdict, bool verify) {
    Medium medium = {"tape", verdict.format->name, verdict.bid == BID_GUESS, .unit = "records"};
    // A photograph may pass for a broken tape, and must raise no alarm.
    Diag quiet = {0};
    input->diag = medium.guessed && !verify ? &quiet : input->diag;
    TapeReader *tape = tape_reader_new(input, &(TapeOptions){.salvage = medium.guessed});
    if (tape) {
        (verify ? verify_tape : count_tape)(tape, &medium);
        medium.format = tape->format->name;
    }
    tape_reader_close(tape);
    return medium;
}

static Medium examine_deck(Input *input, const DeckFormat *format, Bid bid) {
    Medium medium = {"deck", format->name, bid == BID_GUESS, .unit = "cards"};
    DeckReader *deck =
        deck_reader_new(input, &(DeckOptions){.format = format->kind == OUTPUT_TEXT ? format : NULL,
                                              .text.quotes = QUOTES_KEEP});
    for (DeckEntry entry; deck && deck_read_entry(deck, &entry) == READ_OK;) {
        medium.count++;
    }
    deck_reader_close(deck);
    return medium;
}

static Medium examine_listing(Input *input, const ListingFormat *format) {
    Medium medium = {"listing", format->name, .unit = "lines"};
    ListingReader *listing =
        listing_reader_new(input, &(ListingOptions){.format = format, .text.quotes = QUOTES_KEEP});
    for (PrintLine line; listing && listing_read(listing, &line) == READ_OK;) {
        medium.count++;
    }
    listing_reader_close(listing);
    return medium;
}

// Plain text may be cards, print or prose, and only its look can tell.
typedef enum { TEXT_CARDS, TEXT_PRINT, TEXT_PROSE } TextLook;

static TextLook look_of_text(Sample sample) {
    Diag quiet = {0};
    Input *input = input_from_memory("sample", sample.bytes, sample.size, &quiet);
    TextReader *text = text_reader_open(input, NULL);
    size_t upper = 0; // and digits
    size_t lower = 0;
    size_t width = 0;
    bool paged = false;
    TextLine line;
    ReadResult result = READ_FAILED;
    while (text && (result = text_read_line(text, &line)) == READ_OK) {
        bool is_escape = line.length > 0 && line.code_points[0] == '~';
        for (size_t i = 0; i < line.length && !is_escape; i++) {
            CodePoint code_point = line.code_points[i];
            upper += (code_point >= 'A' && code_point <= 'Z') ||
                     (code_point >= '0' && code_point <= '9');
            lower += code_point != code_point_upper(code_point);
            paged = paged || code_point == '\f';
            width = code_point > ' ' && i >= width ? i + 1 : width;
        }
    }
    text_reader_close(text);
    input_close(input);
    if (lower > upper || (result == READ_FAILED && sample.whole)) {
        return TEXT_PROSE;
    }
    return paged || width > CARD_COLUMNS ? TEXT_PRINT : TEXT_CARDS;
}

// Whatever is odd in prose is no damage to a medium.
static Medium examine_prose(Input *input) {
    Medium medium = {"text", .unit = "lines"};
    Diag quiet = {0};
    input->diag = &quiet;
    TextReader *text = text_reader_open(input, NULL);
    ReadResult result = READ_FAILED;
    for (TextLine line; text && (result = text_read_line(text, &line)) == READ_OK;) {
        medium.count++;
    }
    medium.unit = result == READ_END ? medium.unit : NULL;
    text_reader_close(text);
    input_close(input);
    return medium;
}

// A guess is worth listing only if it gets as far as a record.
static bool yields_a_record(Sample sample, const TapeFormat *format) {
    Diag quiet = {0};
    TapeReader *tape =
        tape_reader_new(input_from_memory("sample", sample.bytes, sample.size, &quiet),
                        &(TapeOptions){.format = format, .salvage = true});
    TapeRecord record = {.kind = TAPE_MARK};
    ReadResult result = READ_FAILED;
    while (tape && record.kind == TAPE_MARK && (result = tape_read(tape, &record)) == READ_OK) {
    }
    tape_reader_close(tape);
    return result == READ_OK;
}

static Bid bid_for_tape(Sample sample) {
    return tape_identify(sample).bid == BID_CERTAIN ? BID_CERTAIN : BID_NONE;
}

static Medium examine_as_tape(Input *input, bool verify) {
    return examine_tape(input, tape_identify(tape_sample(input)), verify);
}

const MediumKind MEDIUM_TAPE = {bid_for_tape, examine_as_tape};

Medium medium_examine(Input *input, bool verify) {
    for (size_t i = 0; medium_kind_at(i); i++) {
        if (medium_kind_at(i)->bid(input_sample(input)) >= BID_FITS) {
            return medium_kind_at(i)->examine(input, verify);
        }
    }
    Sample sample = tape_sample(input);
    TapeVerdict tape = tape_identify(sample);
    if (sample.size > 0 && tape.bid == BID_GUESS && !yields_a_record(sample, tape.format)) {
        tape.bid = BID_NONE;
    }
    sample = input_sample(input);
    Bid deck_bid = BID_NONE;
    Bid listing_bid = BID_NONE;
    const DeckFormat *deck = deck_format_sniff(sample, &deck_bid);
    const ListingFormat *listing = listing_format_sniff(sample, &listing_bid);
    bool is_text = deck && deck == deck_format_named("text");
    if (sample.size > 0 && listing_bid == BID_CERTAIN && !xml_sniff(sample, "html")) {
        return examine_listing(input, listing);
    }
    bool wins_tie = tape.bid == BID_FITS && deck_bid == BID_FITS && !tape.format->last_resort &&
                    yields_a_record(sample, tape.format);
    if (sample.size > 0 && (tape.bid > deck_bid || wins_tie)) {
        return examine_tape(input, tape, verify);
    }
    if (sample.size == 0 || !deck) {
        const char *kind = sample.size == 0         ? "empty"
                           : text_is_markup(sample) ? "markup"
                                                    : "unknown";
        input_close(input);
        return (Medium){.kind = kind};
    }
    switch (is_text ? look_of_text(sample) : TEXT_CARDS) {
    case TEXT_PRINT: return examine_listing(input, listing_format_named("text"));
    case TEXT_PROSE: return examine_prose(input);
    case TEXT_CARDS: break;
    }
    return examine_deck(input, deck, is_text ? BID_FITS : deck_bid);
}

void medium_free(Medium *medium) {
    free(medium->names.items);
    *medium = (Medium){0};
}
