#include "formats/tape/mend/wiring/opinion.h"

#include "formats/stream/output.h"
#include "formats/tape/mend/wiring/search.h"

enum { MOST_NAMED = 8 };

typedef struct {
    const Evidence *evidence;
    RowForm form;
    RowLayout layout;
    Reading as_read[2]; // in each layout in which it passes the checks
    size_t as_read_count;
} Inquiry;

// Whether the blanks that `other` shows are rather a filler of the reel's own. No rig is likely to
// turn blanks into octal 60. But a tape that is turned end for end and edge for edge has asterisks
// for blanks, so those give way to flawless text.
static bool is_padded(const Evidence *evidence, const Reading *as_read, const Reading *other) {
    static const Word IBM_BLANKS = 06060606060606060, ASTERISKS = 05454545454545454;
    static const float FLAWLESS = 0.97F;
    Word filler = sense_commonest_word(evidence, as_read);
    return filler == IBM_BLANKS ||
           (filler == ASTERISKS && sense_of(evidence, other).text < FLAWLESS);
}

static bool leads_as_read(const Inquiry *inquiry, const Judge *judge, const Reading *reading) {
    for (size_t i = 0; i < inquiry->as_read_count; i++) {
        const Reading *as_read = &inquiry->as_read[i];
        if (!sense_leads(judge, reading, as_read) ||
            (judge->ground == BY_TEXT && is_padded(judge->evidence, as_read, reading))) {
            return false;
        }
    }
    return true;
}

static bool as_read_makes_sense(const Inquiry *inquiry, Ground ground) {
    for (size_t i = 0; i < inquiry->as_read_count; i++) {
        if (sense_suffices(sense_of(inquiry->evidence, &inquiry->as_read[i]), ground)) {
            return true;
        }
    }
    return false;
}

// Whether the best of the leaders makes sense, and more of it than the image as it is.
static bool overturns(const Inquiry *inquiry, const Leaders *leaders, Ground ground) {
    const Reading *best = &leaders->readings[0];
    return leaders->count > 0 && sense_suffices(sense_of(inquiry->evidence, best), ground) &&
           leads_as_read(inquiry, &(Judge){inquiry->evidence, ground, false}, best);
}

// Leaves the best, and those that neither text nor banners tell from it.
static void keep_alike(const Evidence *evidence, Leaders *leaders, Ground ground) {
    const Reading *best = &leaders->readings[0];
    bool labelled = sense_suffices(sense_of(evidence, best), BY_BANNERS);
    size_t kept = 1;
    for (size_t i = 1; i < leaders->count; i++) {
        const Reading *rival = &leaders->readings[i];
        if (!sense_leads(&(Judge){evidence, ground, false}, best, rival) &&
            !(labelled && sense_leads(&(Judge){evidence, BY_BANNERS, false}, best, rival))) {
            leaders->readings[kept++] = *rival;
        }
    }
    leaders->count = kept;
}

// Telling it.

static void put_flags(Output *text, const Inquiry *inquiry, const Reading *reading) {
    char *flags = wiring_flags(&reading->wiring, inquiry->form);
    output_printf(text, "'%s'", flags);
    free(flags);
}

static void put_sense(Output *text, Sense sense, Ground ground) {
    if (ground == BY_TEXT) {
        output_printf(text, "%.0f%% of words read as text and %.0f%% of characters are blanks",
                      100 * sense.text, 100 * sense.blanks);
    } else {
        output_printf(text, "%.0f%% of record counts step by one and %u record%s",
                      100 * sense.steps, sense.labels,
                      sense.labels == 1 ? " is a label" : "s are labels");
    }
}

static void put_checks(Output *text, const Inquiry *inquiry) {
    output_printf(text, "%zu of the first %zu records pass their checks",
                  inquiry->evidence->witness_count, inquiry->evidence->records);
}

static void put_reasons(Output *text, const Inquiry *inquiry, const Reading *best, Ground ground) {
    put_sense(text, sense_of(inquiry->evidence, best), ground);
    if (inquiry->as_read_count == 0) {
        output_string(text, ", and ");
        put_checks(text, inquiry);
        output_string(text, ", which fail as read");
    } else {
        Sense was = sense_of(inquiry->evidence, &inquiry->as_read[0]);
        if (ground == BY_TEXT) {
            output_printf(text, ", against %.0f%% and %.0f%% as read", 100 * was.text,
                          100 * was.blanks);
        } else {
            output_printf(text, ", against %.0f%% and %u as read", 100 * was.steps, was.labels);
        }
    }
    if (best->layout != inquiry->layout) {
        output_printf(text, " (the reel needs --layout %s)",
                      best->layout == LAYOUT_STRAIGHT ? "straight" : "interleaved");
    }
}

static WiringOpinion concluded(WiringVerdict verdict, const Reading *reading, Output *text) {
    WiringOpinion opinion = {verdict, reading->wiring, copy_string(output_contents(text, NULL))};
    output_close(text);
    return opinion;
}

static WiringOpinion tell_leaders(const Inquiry *inquiry, const Leaders *alike, Ground ground) {
    Diag diag = {0};
    Output *text = output_to_memory(&diag);
    output_string(text, alike->count == 1 ? "the wiring " : "several wirings fit alike, ");
    for (size_t i = 0; i < alike->count && i < MOST_NAMED; i++) {
        output_string(text, i ? " or " : "");
        put_flags(text, inquiry, &alike->readings[i]);
    }
    output_string(text, alike->count > MOST_NAMED ? " and more" : "");
    output_string(text, alike->count == 1 ? " fits: with it " : ": with the first ");
    put_reasons(text, inquiry, &alike->readings[0], ground);
    return concluded(alike->count == 1 ? WIRING_FOUND : WIRING_AMBIGUOUS, &alike->readings[0],
                     text);
}

static WiringOpinion tell_checks_only(const Inquiry *inquiry, const Reading *plainest) {
    Diag diag = {0};
    Output *text = output_to_memory(&diag);
    output_string(text, "several wirings fit alike: with ");
    put_flags(text, inquiry, plainest);
    output_string(text, " ");
    put_checks(text, inquiry);
    output_string(text, ", which fail as read, but no text or label tells it from other orders of "
                        "the data channels");
    return concluded(WIRING_AMBIGUOUS, plainest, text);
}

// Deciding.

static WiringOpinion inquire(const Inquiry *inquiry, bool thorough) {
    const Evidence *evidence = inquiry->evidence;
    Reading plainest;
    if (!search_plainest(evidence, &plainest)) {
        return (WiringOpinion){.verdict = WIRING_UNTOLD};
    }
    thorough = thorough || inquiry->as_read_count == 0;
    for (Ground ground = BY_TEXT; ground <= BY_BANNERS; ground++) {
        bool sensible = as_read_makes_sense(inquiry, ground);
        // Counts that mostly step are those of a reel that has lost records.
        if (sensible && ground == BY_BANNERS) {
            return (WiringOpinion){.verdict = WIRING_RIGHT};
        }
        Leaders leaders = thorough ? (Leaders){0} : search_quickly(evidence, ground);
        if (thorough || overturns(inquiry, &leaders, ground)) {
            leaders = search_thoroughly(evidence, ground);
        }
        if (overturns(inquiry, &leaders, ground)) {
            keep_alike(evidence, &leaders, ground);
            return tell_leaders(inquiry, &leaders, ground);
        }
        if (sensible) {
            return (WiringOpinion){.verdict = WIRING_RIGHT};
        }
    }
    return inquiry->as_read_count > 0 ? (WiringOpinion){.verdict = WIRING_UNTOLD}
                                      : tell_checks_only(inquiry, &plainest);
}

WiringOpinion wiring_opinion(const Stretch *stretch, RowLayout layout, bool thorough) {
    Evidence *evidence = evidence_of(stretch);
    if (!evidence) {
        return (WiringOpinion){.verdict = WIRING_UNTOLD};
    }
    Inquiry inquiry = {.evidence = evidence, .form = stretch->form, .layout = layout};
    for (unsigned other = 0; other < 2; other++) {
        Reading reading = {WIRING_AS_READ, (RowLayout)(layout ^ other)};
        if (checks_allow(evidence, &reading)) {
            inquiry.as_read[inquiry.as_read_count++] = reading;
        }
    }
    WiringOpinion opinion = inquire(&inquiry, thorough);
    free(evidence);
    // Rows without parity are given a good one after the inversions.
    opinion.wiring.inverted &= stretch->form == ROWS_9_BIT ? ALL_CHANNELS : ROW_DATA;
    return opinion;
}

bool wiring_watch_end(WiringWatch *watch, Diag *diag, Place place) {
    WiringOpinion opinion = wiring_opinion(&watch->stretch, watch->layout, false);
    stretch_free(&watch->stretch);
    bool miswired = opinion.text != NULL;
    if (miswired) {
        diag_finding(diag, place, "suspect: the reel seems miswired; %s; %s", opinion.text,
                     opinion.verdict == WIRING_FOUND
                         ? "tapemend --rewire applies it"
                         : "tapemend --rewire cannot choose, but tapeconv takes these flags");
    }
    free(opinion.text);
    return miswired;
}
