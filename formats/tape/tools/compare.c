#include "formats/tape/tools/compare.h"

#include <inttypes.h>

#include "formats/tape/label.h"
#include "formats/tape/mend/reads/align.h"
#include "formats/tape/mend/survey.h"
#include "formats/text/escape.h"

enum { SIDES = 2, PROBES = 4, CHECK_ROWS = ORTHOWORDS * ROWS_PER_WORD };

typedef struct {
    CompareOptions options;
    Output *output;
    TapeSurvey surveys[SIDES];
    bool six_bits; // only they are compared
    RecordBuffer plain;
    uint64_t same, different, alone[SIDES];
} Comparison;

static RowLayout layout_of(const Comparison *comparison, unsigned side) {
    return comparison->surveys[side].tape->options.layout;
}

// Takes out of a record what is not to be compared.
static void simplify(Comparison *comparison, unsigned side, TapeRecord *record) {
    RowLayout layout = layout_of(comparison, side);
    RecordBuffer *plain = &comparison->plain;
    TapeRecord original = *record;
    if (comparison->options.ignore_counts && comparison->surveys[side].honeywell &&
        !record_fault(record, layout)) {
        size_t all = record_word_count(record);
        size_t count = record_data_words(record, layout);
        Word *words = allocate(all, sizeof *words);
        record_words(record, all, layout, words);
        words[0] &= ~(Word)BANNER_COUNT_MASK;
        compute_orthowords(words, count, words + count);
        record_from_words(plain, words, all, layout);
        free(words);
    } else if (comparison->six_bits && record->form == ROWS_7_TRACK) {
        uint8_t *bytes = record_buffer_prepare(plain, ROWS_6_BIT, original.rows);
        for (size_t i = 0; i < original.rows; i++) {
            bytes[i] = original.bytes[i] & row_data_mask(ROWS_6_BIT);
        }
    } else if (comparison->six_bits && record->form == ROWS_8_BIT) {
        uint8_t *bytes = record_buffer_prepare(plain, ROWS_8_BIT, original.rows);
        for (size_t i = 0; i < original.rows; i++) {
            bytes[i] = original.bytes[i] & (row_data_mask(ROWS_6_BIT) | 0x80);
        }
    } else {
        return;
    }
    record->form = plain->record.form;
    record->bytes = plain->bytes;
}

static Copy *next_copy(void *context, unsigned side) {
    Comparison *comparison = context;
    TapeRecord record;
    if (survey_read(&comparison->surveys[side], &record) != READ_OK) {
        return NULL;
    }
    if (record.kind == TAPE_DATA) {
        simplify(comparison, side, &record);
    }
    return copy_new(side, &record, false, NULL);
}

// Any two records may be paired as one that has changed, but only those that are the same, or all
// but the same, show that the tapes are in step. It is asked very often, and so only probes.
static int32_t likeness(const Copy *one, const Copy *other) {
    if (one->record.kind != TAPE_DATA || other->record.kind != TAPE_DATA) {
        return one->record.kind == other->record.kind ? LIKENESS_EQUAL : LIKENESS_NONE;
    }
    size_t rows = one->record.rows;
    if (rows == other->record.rows && one->digest == other->digest) {
        return LIKENESS_EQUAL;
    }
    if (rows == other->record.rows && rows > ROWS_PER_WORD + CHECK_ROWS &&
        memcmp(one->data + ROWS_PER_WORD, other->data + ROWS_PER_WORD,
               rows - ROWS_PER_WORD - CHECK_ROWS) == 0) {
        return LIKENESS_CLOSE; // its banner has been renumbered
    }
    int32_t score = rows == other->record.rows ? 8 : 4;
    rows = rows < other->record.rows ? rows : other->record.rows;
    for (size_t i = 0; i < PROBES && rows >= sizeof(uint32_t); i++) {
        size_t at = (rows - sizeof(uint32_t)) * i / (PROBES - 1);
        score += load_le32(one->data + at) == load_le32(other->data + at) ? 128 : 0;
    }
    return score;
}

static void put_place(Output *output, const TapeRecord *record) {
    char *place = place_text(record_place(record));
    output_plain_text(output, place);
    free(place);
}

static void report_alone(Comparison *comparison, const Copy *copy) {
    Output *output = comparison->output;
    const TapeRecord *record = &copy->record;
    put_place(output, record);
    if (record->kind == TAPE_MARK) {
        output_string(output, ": a tape mark that is not in ");
    } else {
        output_printf(output, ": a record of %zu row%s that is not in ", record->rows,
                      plural(record->rows));
    }
    output_plain_text(output, comparison->surveys[!copy->read].tape->input->name);
    output_byte(output, '\n');
}

typedef struct {
    size_t data, checks; // rows that differ in their channels; and in parity or doubt alone
    size_t first;
    bool length, flag;
} Difference;

static bool rows_differ(const Comparison *comparison, Row one, Row other) {
    return ((one ^ other) & (comparison->options.data_only ? ROW_DATA : ~ROW_MARKED)) != 0;
}

static Difference find_difference(const Comparison *comparison, const TapeRecord *one,
                                  const TapeRecord *other) {
    Difference difference = {.length = one->rows != other->rows,
                             .flag =
                                 one->flagged != other->flagged && !comparison->options.data_only};
    size_t rows = one->rows < other->rows ? one->rows : other->rows;
    if (rows == 0 || (!difference.length && one->form == other->form &&
                      memcmp(one->bytes, other->bytes, record_size(one)) == 0)) {
        return difference;
    }
    for (size_t i = rows; i-- > 0;) {
        if (rows_differ(comparison, record_row(one, i), record_row(other, i))) {
            difference.first = i;
            ++*(record_byte(one, i) != record_byte(other, i) ? &difference.data
                                                             : &difference.checks);
        }
    }
    return difference;
}

static void list_differences(const Comparison *comparison, const TapeRecord *one,
                             const TapeRecord *other, bool words) {
    size_t rows = one->rows < other->rows ? one->rows : other->rows;
    for (size_t i = 0; i < rows; i++) {
        size_t word = i / ROWS_PER_WORD;
        Row here = record_row(one, i);
        Row there = record_row(other, i);
        if (words && (uint8_t)here != (uint8_t)there && word < rows / ROWS_PER_WORD) {
            output_printf(comparison->output, "    word %zu: %016" PRIo64 " %016" PRIo64 "\n",
                          word + 1, record_word(one, word, layout_of(comparison, 0)),
                          record_word(other, word, layout_of(comparison, 1)));
            i = (word + 1) * ROWS_PER_WORD - 1;
        } else if (rows_differ(comparison, here, there)) {
            output_printf(comparison->output, "    row %zu: %02X%s%s %02X%s%s\n", i + 1,
                          here & ROW_DATA, row_parity_is_good(here) ? "" : "!",
                          here & ROW_DOUBT ? "?" : "", there & ROW_DATA,
                          row_parity_is_good(there) ? "" : "!", there & ROW_DOUBT ? "?" : "");
        }
    }
}

static void report_difference(const Comparison *comparison, const TapeRecord *one,
                              const TapeRecord *other, Difference difference) {
    Output *output = comparison->output;
    bool words = comparison->surveys[0].honeywell || comparison->surveys[1].honeywell;
    const char *joint = ": ";
    put_place(output, one);
    output_string(output, " and ");
    put_place(output, other);
    if (difference.length) {
        output_printf(output, ": %zu row%s against %zu", one->rows, plural(one->rows), other->rows);
        joint = "; ";
    }
    size_t count = difference.data + difference.checks;
    if (count > 0) {
        output_printf(output, "%s%zu row%s%s, %srow %zu", joint, count,
                      count == 1 ? " differs" : "s differ",
                      difference.data == 0 ? " in parity or doubt" : "", count > 1 ? "from " : "",
                      difference.first + 1);
        joint = "; ";
    }
    if (count > 0 && words) {
        output_printf(output, " (word %zu)", difference.first / ROWS_PER_WORD + 1);
    }
    if (difference.flag) {
        output_printf(output, "%sonly the %s has an error flag", joint,
                      one->flagged ? "first" : "second");
    }
    output_byte(output, '\n');
    if (comparison->options.verbose) {
        list_differences(comparison, one, other, words);
    }
}

// Returns whether the group is two equal records.
static bool compare_group(Comparison *comparison, const CopyGroup *group) {
    if (group->count == 1) {
        comparison->alone[group->copies[0]->read]++;
        if (comparison->output) {
            report_alone(comparison, group->copies[0]);
        }
        return false;
    }
    const TapeRecord *one = &group->copies[0]->record;
    const TapeRecord *other = &group->copies[1]->record;
    Difference difference = find_difference(comparison, one, other);
    bool same = !difference.length && !difference.flag && difference.data + difference.checks == 0;
    ++*(same ? &comparison->same : &comparison->different);
    if (!same && comparison->output) {
        report_difference(comparison, one, other, difference);
    }
    return same;
}

void tape_compare(TapeReader *first, TapeReader *second, CompareOptions options, Output *output) {
    RowForm one = first->style.container->form;
    RowForm other = second->style.container->form;
    Comparison comparison = {
        .options = options,
        .output = output,
        .six_bits = (one == ROWS_7_TRACK && (options.data_only || other == ROWS_6_BIT)) ||
                    (other == ROWS_7_TRACK && (options.data_only || one == ROWS_6_BIT))};
    survey_begin(&comparison.surveys[0], first, false);
    survey_begin(&comparison.surveys[1], second, false);
    Aligner *aligner = aligner_new(SIDES, next_copy, &comparison);
    aligner_judge_by(aligner, likeness);
    bool same = true;
    CopyGroup group;
    while ((output ? !output->failed : same) && aligner_next(aligner, &group)) {
        same = compare_group(&comparison, &group) && same;
        copy_group_free(&group);
    }
    if (!same) {
        diag_raise(first->diag, STATUS_FINDING);
    }
    if (!same && output) {
        output_printf(output,
                      "%" PRIu64 " the same, %" PRIu64 " different, %" PRIu64
                      " only in the first, %" PRIu64 " only in the second\n",
                      comparison.same, comparison.different, comparison.alone[0],
                      comparison.alone[1]);
    }
    aligner_free(aligner);
    survey_end(&comparison.surveys[0]);
    survey_end(&comparison.surveys[1]);
    record_buffer_free(&comparison.plain);
}
