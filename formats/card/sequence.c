#include "formats/card/sequence.h"

#include <inttypes.h>

#include "formats/base/bytes.h"

enum { RANK_OF_NO_CHARACTER = 0xFF };

typedef struct {
    Card card;
    Place place;
    SequenceKey key;
    size_t name_length;
    uint64_t number;
} Numbered;

struct SequenceChecker {
    ColumnRange field;
    uint64_t step;
    const PunchCode *code;
    Diag *diag;
    LIST(Numbered) waiting; // until the step is known
    Numbered previous, highest;
    uint64_t judged, unnumbered;
    Place first_unnumbered;
};

// In the H-400 code a digit's character is its value.
static uint8_t rank_of(const PunchCode *h400, Holes holes) {
    int character = holes == 0 ? 0 : character_of_holes(h400, holes);
    return character == NO_CHARACTER ? RANK_OF_NO_CHARACTER : (uint8_t)character;
}

bool sequence_key(const Card *card, ColumnRange field, SequenceKey *key) {
    const PunchCode *h400 = punch_code_default();
    SequenceKey found = {0};
    unsigned all = 0;
    for (size_t i = 0; i < field.count; i++) {
        all |= card->holes[field.first + i];
        found.ranks[i] = rank_of(h400, card->holes[field.first + i]);
    }
    if (all != 0) {
        *key = found;
    }
    return all != 0;
}

size_t sequence_name_length(const Card *card, ColumnRange field) {
    const PunchCode *h400 = punch_code_default();
    size_t length = field.count;
    while (length > 0 && rank_of(h400, card->holes[field.first + length - 1]) <= 9) {
        length--;
    }
    return length;
}

bool sequence_punch(Card *card, ColumnRange field, const Holes *name, size_t name_length,
                    uint64_t number) {
    Holes holes[SEQUENCE_MAX_COLUMNS];
    if (name_length >= field.count) {
        return false;
    }
    for (size_t i = field.count; i-- > 0;) {
        holes[i] = (Holes)(i < name_length ? name[i] : ROW(number % 10));
        number /= i < name_length ? 1 : 10;
    }
    if (number == 0) {
        memcpy(card->holes + field.first, holes, field.count * sizeof *holes);
    }
    return number == 0;
}

SequenceChecker *sequence_checker_new(ColumnRange field, uint64_t step, const PunchCode *code,
                                      Diag *diag) {
    SequenceChecker *checker = allocate(1, sizeof *checker);
    *checker = (SequenceChecker){.field = field, .step = step, .code = code, .diag = diag};
    return checker;
}

typedef struct {
    char text[SEQUENCE_MAX_COLUMNS * UTF8_MAX_BYTES + 1];
} FieldText;

static FieldText field_text(const SequenceChecker *checker, const Numbered *entry) {
    FieldText field = {""};
    char *end = field.text;
    for (size_t i = 0; i < checker->field.count; i++) {
        Holes holes = entry->card.holes[checker->field.first + i];
        int character = character_of_holes(checker->code, holes);
        if (holes != 0 || end > field.text) {
            end += utf8_encode(character == NO_CHARACTER ? CODE_POINT_REPLACEMENT
                                                         : checker->code->code_points[character],
                               end);
        }
    }
    return field;
}

static int compare_entries(const void *one, const void *other) {
    return memcmp(&((const Numbered *)one)->key, &((const Numbered *)other)->key,
                  sizeof(SequenceKey));
}

static bool same_name(const Numbered *one, const Numbered *other) {
    return one->name_length == other->name_length &&
           memcmp(one->key.ranks, other->key.ranks, one->name_length) == 0;
}

// A card inserted between two others is closer than a step, and that is no fault.
static bool follows(const SequenceChecker *checker, const Numbered *entry, const Numbered *before) {
    return compare_entries(entry, before) > 0 &&
           (!same_name(entry, before) || entry->number - before->number <= checker->step);
}

static void report(const SequenceChecker *checker, const Numbered *entry) {
    const Numbered *previous = &checker->previous;
    FieldText text = field_text(checker, entry);
    int order = compare_entries(entry, previous);
    if (order == 0) {
        bool same = memcmp(entry->card.holes, previous->card.holes, sizeof entry->card.holes) == 0;
        diag_finding(checker->diag, entry->place, "%s is doubled: %s", text.text,
                     same ? "the two cards are the same" : "two different cards have the number");
    } else if (order < 0) {
        diag_finding(checker->diag, entry->place, "%s is out of order: it follows %s", text.text,
                     field_text(checker, previous).text);
    } else {
        if (compare_entries(entry, &checker->highest) > 0 && same_name(entry, &checker->highest)) {
            previous = &checker->highest;
        }
        uint64_t missing = (entry->number - previous->number - 1) / checker->step;
        diag_finding(checker->diag, entry->place,
                     "%s follows %s in steps of %" PRIu64 ": %" PRIu64 " card%s missing here",
                     text.text, field_text(checker, previous).text, checker->step, missing,
                     missing == 1 ? " is" : "s are");
    }
}

// A card may follow the highest so far instead, so that one misplaced card does not condemn the
// next.
static void judge(SequenceChecker *checker, const Numbered *entry) {
    if (checker->judged > 0 && !follows(checker, entry, &checker->previous) &&
        !follows(checker, entry, &checker->highest)) {
        report(checker, entry);
    }
    if (checker->judged++ == 0 || compare_entries(entry, &checker->highest) > 0) {
        checker->highest = *entry;
    }
    checker->previous = *entry;
}

// The commonest difference between neighbours in sorted order; the smaller of two as common.
static uint64_t likely_step(const Numbered *entries, size_t count) {
    Numbered *sorted = allocate(count + 1, sizeof *sorted);
    for (size_t i = 0; i < count; i++) {
        sorted[i] = entries[i];
    }
    qsort(sorted, count, sizeof *sorted, compare_entries);
    uint64_t steps[SEQUENCE_STEP_SAMPLE] = {0};
    for (size_t i = 1; i < count; i++) {
        steps[i] =
            same_name(&sorted[i], &sorted[i - 1]) ? sorted[i].number - sorted[i - 1].number : 0;
    }
    free(sorted);
    uint64_t best = 1;
    size_t best_votes = 0;
    for (size_t i = 1; i < count; i++) {
        size_t votes = 0;
        for (size_t j = 1; j < count; j++) {
            votes += steps[j] == steps[i];
        }
        if (steps[i] > 0 && (votes > best_votes || (votes == best_votes && steps[i] < best))) {
            best = steps[i];
            best_votes = votes;
        }
    }
    return best;
}

static void settle_step(SequenceChecker *checker) {
    checker->step = likely_step(checker->waiting.items, checker->waiting.count);
    for (size_t i = 0; i < checker->waiting.count; i++) {
        judge(checker, &checker->waiting.items[i]);
    }
}

void sequence_check(SequenceChecker *checker, const Card *card, Place place) {
    Numbered entry = {.card = *card, .place = place};
    if (!sequence_key(card, checker->field, &entry.key)) {
        if (checker->unnumbered++ == 0) {
            checker->first_unnumbered = place;
        }
        return;
    }
    entry.name_length = sequence_name_length(card, checker->field);
    for (size_t i = entry.name_length; i < checker->field.count; i++) {
        entry.number = entry.number * 10 + entry.key.ranks[i];
    }
    if (checker->step > 0) {
        judge(checker, &entry);
        return;
    }
    LIST_ADD(&checker->waiting, entry);
    if (checker->waiting.count == SEQUENCE_STEP_SAMPLE) {
        settle_step(checker);
    }
}

void sequence_checker_close(SequenceChecker *checker) {
    if (!checker) {
        return;
    }
    if (checker->step == 0) {
        settle_step(checker);
    }
    // A deck with no numbers at all has not been checked, and must not pass as if it had.
    if (checker->unnumbered > 0) {
        diag_report(checker->diag, checker->judged > 0 ? STATUS_CLEAN : STATUS_FINDING,
                    checker->first_unnumbered,
                    "columns %zu-%zu are blank on %" PRIu64 " card%s, from this one on%s",
                    checker->field.first + 1, checker->field.first + checker->field.count,
                    checker->unnumbered, plural(checker->unnumbered),
                    checker->judged > 0 ? "" : "; --sequence names other columns");
    }
    free(checker->waiting.items);
    free(checker);
}
