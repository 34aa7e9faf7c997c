#include "formats/tape/tools/files/extract.h"

#include "formats/tape/mend/wiring/opinion.h"
#include "formats/tape/tools/word_options.h"

#include <inttypes.h>

#include "formats/tape/tools/file_reader.h"

FileTitle file_title(const TapeFile *file) {
    FileTitle title;
    bool named = *file->name.text != '\0';
    snprintf(title.text, sizeof title.text, "file %" PRIu64 "%s%s%s", file->number,
             named ? " (" : "", file->name.text, named ? ")" : "");
    return title;
}

void extractor_begin(Extractor *extractor, const ExtractOptions *options, FileVisitor visitor,
                     Diag *diag) {
    *extractor = (Extractor){.options = *options, .visitor = visitor, .diag = diag};
    extractor->volume.records.code = options->code;
    extractor->volume.records.record_length = options->record_length;
}

static void take_record(void *context, const LogicalRecord *record) {
    Extractor *extractor = context;
    const ExtractOptions *options = &extractor->options;
    extractor->any_record = true;
    extractor->code_used |= record->code == options->code;
    extractor->reports |= UINT64_C(1) << record->report;
    if (options->has_report) {
        if (extractor->volume.file.blocking != BLOCKING_GCOS || record->report != options->report) {
            return;
        }
        extractor->report_used = true;
    }
    extractor->visitor.record(extractor->visitor.context, record);
}

static void take_block(Extractor *extractor, const TapeRecord *block) {
    Volume *volume = &extractor->volume;
    if (extractor->selected && extractor->visitor.block) {
        extractor->visitor.block(extractor->visitor.context, block);
    }
    if (volume->records.sink.take || volume_checks_blocks(volume)) {
        volume_deblock(volume, block);
    }
}

static void release_held(Extractor *extractor) {
    if (extractor->holding) {
        extractor->holding = false;
        extractor->damaged = true;
        take_block(extractor, &extractor->held.record);
    }
}

static void report_loss(Extractor *extractor, Place place, const char *what) {
    diag_finding(extractor->diag, place, "%s: %s", file_title(&extractor->file).text, what);
    extractor->diag->losses++;
}

static void end_file(Extractor *extractor) {
    if (!extractor->open) {
        return;
    }
    Place place = at_file(extractor->tape_name);
    extractor->volume.records.joined_like.place = place; // its own tape may be closed
    bool whole = deblocker_finish(&extractor->volume.records);
    if (extractor->file.goes_on && extractor->selected) {
        report_loss(extractor, place, "it goes on to another volume, which is not the next input");
    } else if (!whole && !extractor->file.goes_on) {
        report_loss(extractor, place, LAST_SEGMENT_MISSING);
    }
    if (__builtin_popcountll(extractor->reports) > 1 && !extractor->options.has_report) {
        diag_note(extractor->diag, place,
                  "%s interleaves %d reports, from code %02o on; --report picks one",
                  file_title(&extractor->file).text, __builtin_popcountll(extractor->reports),
                  (unsigned)__builtin_ctzll(extractor->reports));
    }
    if (extractor->selected && extractor->visitor.end_file) {
        extractor->visitor.end_file(extractor->visitor.context);
    }
    extractor->open = extractor->selected = false;
    extractor->reports = 0;
}

static bool is_wanted(Extractor *extractor) {
    const ExtractOptions *options = &extractor->options;
    if (options->wanted &&
        !tape_file_is(options->wanted, extractor->file.number, extractor->file.name.text)) {
        return false;
    }
    extractor->matches++;
    return options->occurrence == 0 || options->occurrence == extractor->matches;
}

static void begin_file(Extractor *extractor, Place place) {
    Volume *volume = &extractor->volume;
    const TapeFile *before = &extractor->file;
    const TapeFile *next = &volume->file;
    if (extractor->open && before->goes_on && strcmp(before->name.text, next->name.text) == 0 &&
        (next->section == before->section + 1 || next->section == 0 || before->section == 0)) {
        extractor->files_before = next->number == 1 ? before->number - 1 : extractor->files_before;
        return;
    }
    end_file(extractor);
    extractor->file = *next;
    extractor->file.number += extractor->files_before;
    extractor->serial++;
    extractor->open = true;
    extractor->selected = is_wanted(extractor);
    deblocker_restart(&volume->records, next->section > 1);
    volume->records.sink = (RecordSink){
        extractor->selected && extractor->visitor.record ? take_record : NULL, extractor};
    if (extractor->selected && next->section > 1) {
        report_loss(extractor, place, "it began on another volume, which is not the input before");
    }
    if (extractor->selected && extractor->options.wanted && extractor->matches > 1 &&
        extractor->options.occurrence == 0) {
        diag_note(extractor->diag, place, "%s is a further file that is called %s",
                  file_title(&extractor->file).text, extractor->options.wanted);
    }
}

static void report_record(Extractor *extractor, const TapeRecord *record, const char *damage,
                          bool honeywell) {
    const Volume *volume = &extractor->volume;
    Place place = record_place(record);
    if (damage) {
        diag_finding(extractor->diag, place, "the record has %s%s", damage,
                     honeywell ? "; tapemend may repair it" : "");
    }
    if (volume->tracked.fault != ORDER_KEPT) {
        diag_finding(extractor->diag, place, "%s", volume->complaint);
        extractor->diag->losses++;
    }
    if (volume->tracked.remark) {
        diag_note(extractor->diag, place, "%s", volume->tracked.remark);
    }
}

static void take(Extractor *extractor, TapeSurvey *survey, const TapeRecord *record) {
    Volume *volume = &extractor->volume;
    const char *damage = volume_follow_surveyed(volume, survey, record, &extractor->mended);
    TrackedRecord tracked = volume->tracked;
    extractor->holding = extractor->holding && !tracked.replaces;
    if (record->kind == TAPE_DATA) {
        release_held(extractor);
    }
    if (tracked.opens_file) {
        begin_file(extractor, record_place(record));
    }
    extractor->damaged = damage != NULL;
    if (record->kind == TAPE_DATA) {
        extractor->follows_wanted = tracked.file == 0 || extractor->selected;
    }
    if (tracked.provisional) {
        record_buffer_copy(&extractor->held, record);
        extractor->holding = true;
    } else if (tracked.role == ROLE_CONTENT && tracked.file != 0) {
        take_block(extractor, record);
    } else if (extractor->visitor.label && (extractor->follows_wanted || tracked.ends_volume)) {
        extractor->visitor.label(extractor->visitor.context, record);
    }
    if (tracked.file != 0) {
        extractor->file = volume->file;
        extractor->file.number += extractor->files_before;
    }
    report_record(extractor, record, damage, survey->honeywell);
}

// Returns false after reporting.
static bool choose_recording(const ExtractOptions *options, const TapeSurvey *survey,
                             Recording *recording) {
    *recording = survey->recording;
    const char *obstacle =
        options->has_packing ? recording_repack(recording, options->packing) : NULL;
    if (obstacle && !tape_decline_option(survey->tape, "packing", obstacle)) {
        return false;
    }
    obstacle = options->code ? recording_refuses_code(recording, options->code) : NULL;
    return !obstacle || tape_decline_option(survey->tape, options->code_option, obstacle);
}

void extract_surveyed(Extractor *extractor, TapeSurvey *survey) {
    TapeReader *tape = survey->tape;
    Volume *volume = &extractor->volume;
    Recording recording;
    if (!choose_recording(&extractor->options, survey, &recording)) {
        return;
    }
    if (!extractor->file.goes_on) {
        end_file(extractor);
    }
    free(extractor->tape_name);
    extractor->tape_name = copy_string(tape->input->name);
    extractor->files_before = 0;
    Deblocker records = volume->records; // a record may run on from the volume before
    volume_begin(volume, recording, tape->options.layout);
    volume->records = records;

    const Output *output = extractor->visitor.output;
    TapeRecord record;
    ReadResult result = READ_OK;
    bool has_record = false;
    WiringWatch wiring = {.layout = tape->options.layout};
    while (!(output && output->failed) && !diag_in_trouble(extractor->diag) &&
           (result = survey_read(survey, &record)) == READ_OK) {
        has_record |= record.kind == TAPE_DATA;
        if (!convention_is_foreign(recording.convention)) {
            wiring_watch(&wiring, &record);
        }
        take(extractor, survey, &record);
    }
    wiring_watch_end(&wiring, extractor->diag, at_file(tape->input->name));
    release_held(extractor);
    const char *complaint = has_record ? volume_end(volume) : "the image holds no record";
    if (result == READ_END && complaint) {
        diag_finding(extractor->diag, at_offset(tape->input->name, tape->input->offset), "%s",
                     complaint);
        extractor->diag->losses++;
    }
}

void extract_tape(Extractor *extractor, TapeReader *tape) {
    TapeSurvey survey;
    survey_begin(&survey, tape, false);
    if (tape_suits_word_options(&survey, false)) {
        extract_surveyed(extractor, &survey);
    }
    survey_end(&survey);
}

static void report_idle_options(const Extractor *extractor) {
    const ExtractOptions *options = &extractor->options;
    Place place = at_file(extractor->tape_name);
    if (options->wanted && !options->may_be_absent && extractor->matches == 0) {
        diag_trouble(extractor->diag, place,
                     "no file %s among its %" PRIu64 "; `tapedump --list` names them",
                     options->wanted, extractor->serial);
    } else if (!extractor->any_record) {
        return;
    } else if (options->record_length && !extractor->volume.records.length_used) {
        diag_trouble(extractor->diag, place,
                     "--record-length does not apply: the tape gives other lengths");
    } else if (options->has_report && !extractor->report_used) {
        diag_trouble(extractor->diag, place, "no GCOS record has the report code %02o",
                     options->report);
    } else if (options->code && !extractor->code_used) {
        diag_trouble(extractor->diag, place, "--%s does not apply: no record has %s-bit characters",
                     options->code_option, code_has_six_bits(options->code) ? "six" : "eight");
    }
}

void extractor_end(Extractor *extractor) {
    if (extractor->tape_name && !diag_in_trouble(extractor->diag)) {
        end_file(extractor);
        report_idle_options(extractor);
    }
    volume_free(&extractor->volume);
    record_buffer_free(&extractor->mended);
    record_buffer_free(&extractor->held);
    free(extractor->tape_name);
}

bool extract_options_suit_words(const ExtractOptions *options, TapeReader *tape) {
    const char *option = options->record_length ? "record-length"
                         : options->has_packing ? "packing"
                         : options->has_report  ? "report"
                         : options->code        ? options->code_option
                                                : NULL;
    return !option || tape_decline_option(tape, option, "this tape has 48-bit words");
}
