// The `report` descriptor of a check: schemas/report.xsd.
#include "formats/tape/tools/report/check_report.h"
#include "formats/xml/xml_writer.h"

static void begin(CheckReport *report) {
    report->state = xml_writer_open(report->output, "report");
}

static void begin_tape(CheckReport *report) {
    XmlWriter *xml = report->state;
    xml_start(xml, "check");
    xml_put_attribute(xml, "image", report->tape->input->name);
    xml_put_attribute(xml, "container", report->tape->format->name);
}

static void put_channels(XmlWriter *xml, unsigned channels) {
    char list[2 * CHANNELS] = "";
    size_t length = 0;
    for (unsigned i = 0; i < CHANNELS; i++) {
        if (channels >> i & 1) {
            list[length++] = (char)('1' + i);
            list[length++] = ' ';
        }
    }
    if (length > 0) {
        list[length - 1] = '\0';
        xml_put_attribute(xml, "channels", list);
    }
}

static void put_count_if_any(XmlWriter *xml, const char *name, uint64_t count) {
    if (count > 0) {
        xml_put_number(xml, name, count);
    }
}

static void write_damage(XmlWriter *xml, const CheckedRecord *checked) {
    xml_start(xml, "damage");
    xml_put_flag(xml, "mendable", checked->mendable);
    xml_put_number(xml, "bad-rows", checked->bad_row_count);
    put_channels(xml, checked->channels);
    for (size_t i = 0; i < checked->bad_rows_listed; i++) {
        const BadRow *row = &checked->bad_rows[i];
        xml_start(xml, "row");
        xml_put_number(xml, "number", row->number);
        xml_put_flag(xml, "bad-parity", row->bad_parity);
        xml_put_flag(xml, "doubted", row->doubted);
        put_channels(xml, row->wrong);
        xml_end(xml);
    }
    xml_end(xml);
}

static void write_record(CheckReport *report, const CheckedRecord *checked) {
    XmlWriter *xml = report->state;
    xml_start(xml, checked->role == ROLE_MARK ? "mark" : "record");
    xml_put_number(xml, "index", checked->record->index);
    xml_put_number(xml, "offset", checked->record->offset);
    if (checked->role != ROLE_MARK) {
        xml_put_attribute(xml, "kind", record_role_name(checked->role));
        xml_put_number(xml, "rows", checked->record->rows);
        xml_put_attribute(xml, "status", fault_name(checked->fault));
        if (checked->file != 0) {
            xml_put_number(xml, "file", checked->file);
        }
        xml_put_attribute(xml, "name", checked->name);
        xml_put_attribute(xml, "suspicion", suspicion_name(checked->suspicion));
        put_count_if_any(xml, "marked-rows", checked->marked_rows);
    }
    if (*checked->detail) {
        xml_put_element(xml, "detail", checked->detail);
    }
    if (checked->damaged) {
        write_damage(xml, checked);
    }
    xml_end(xml);
}

static void end_tape(CheckReport *report, const CheckSummary *summary) {
    XmlWriter *xml = report->state;
    for (size_t i = 0; i < report->notices.count; i++) {
        const Notice *notice = &report->notices.items[i];
        xml_start(xml, "notice");
        xml_put_flag(xml, "finding", notice->severity != STATUS_CLEAN);
        if (notice_has_offset(notice)) {
            xml_put_number(xml, "offset", notice->place.offset);
        }
        xml_put_text(xml, notice->message);
        xml_end(xml);
    }
    xml_start(xml, "summary");
    xml_put_attribute(xml, "sound", check_is_sound(summary) ? "true" : "false");
    xml_put_attribute(xml, "complete", summary->complete ? "true" : "false");
    xml_put_attribute(xml, "honeywell", summary->honeywell ? "true" : "false");
    xml_put_attribute(xml, "label", summary->labelled ? summary->reel_name.text : NULL);
    if (convention_is_foreign(summary->convention)) {
        xml_put_attribute(xml, "convention", summary->convention->name);
    }
    xml_put_number(xml, "files", summary->files);
    xml_put_number(xml, "records", summary->records);
    xml_put_number(xml, "marks", summary->marks);
    xml_put_number(xml, "rows", summary->rows);
    xml_put_number(xml, "faulty", summary->faulty);
    xml_put_number(xml, "damaged", summary->damaged);
    xml_put_number(xml, "mendable", summary->mendable);
    xml_put_number(xml, "missing", summary->missing);
    xml_put_number(xml, "notices-left-out", report->notices_left_out);
    xml_put_attribute(xml, "content-checked", check_covers_content(summary) ? NULL : "false");
    put_count_if_any(xml, "suspect", summary->suspect);
    put_count_if_any(xml, "marked", summary->marked);
    char *verdict = check_verdict(summary);
    xml_put_text(xml, verdict);
    free(verdict);
    xml_end(xml);
    xml_end(xml);
}

static void end(CheckReport *report) {
    xml_writer_close(report->state);
}

const ReportFormat REPORT_XML = {
    .name = "xml",
    .begin = begin,
    .begin_tape = begin_tape,
    .record = write_record,
    .end_tape = end_tape,
    .end = end,
};
