// JUnit XML, in the form that schemas/testsuites.xsd describes. Shards are merged from it.
#include <inttypes.h>

#include "emu/job/batch/report.h"
#include "formats/base/arena.h"
#include "formats/base/bytes.h"
#include "formats/base/path.h"
#include "formats/xml/xml_reader.h"
#include "formats/xml/xml_writer.h"

// The element that holds a result's difference.
static const char *const ELEMENTS[OUTCOME_COUNT] = {
    [OUTCOME_UPDATED] = "system-out", [OUTCOME_FAILED] = "failure", [OUTCOME_BROKEN] = "error"};

static void put_time(XmlWriter *xml, uint64_t milliseconds) {
    char text[32];
    snprintf(text, sizeof text, "%" PRIu64 ".%03" PRIu64, milliseconds / 1000, milliseconds % 1000);
    xml_put_attribute(xml, "time", text);
}

static void put_totals(XmlWriter *xml, const ResultStore *results) {
    xml_put_attribute(xml, "name", "hwbatch");
    xml_put_number(xml, "tests", results->count);
    xml_put_number(xml, "failures", results->outcomes[OUTCOME_FAILED]);
    xml_put_number(xml, "errors", results->outcomes[OUTCOME_BROKEN]);
    put_time(xml, results->milliseconds);
}

static void put_property(XmlWriter *xml, const char *name, const char *value) {
    xml_start(xml, "property");
    xml_put_attribute(xml, "name", name);
    xml_put_attribute(xml, "value", value);
    xml_end(xml);
}

static void put_case(XmlWriter *xml, const JobResult *result) {
    char *folder = path_folder(result->name);
    xml_start(xml, "testcase");
    xml_put_attribute(xml, "classname", folder);
    xml_put_attribute(xml, "name", result->name);
    put_time(xml, result->milliseconds);
    if (ELEMENTS[result->outcome]) {
        xml_start(xml, ELEMENTS[result->outcome]);
        xml_put_attribute(xml, "message", result_is_failure(result) ? result->cause : NULL);
        xml_put_text(xml, result->difference);
        xml_end(xml);
    }
    if (*result->messages) {
        xml_put_element(xml, "system-err", result->messages);
    }
    xml_end(xml);
    free(folder);
}

void junit_write(Output *output, ResultStore *results, const Shard *shard) {
    XmlWriter *xml = xml_writer_open_foreign(output, "testsuites");
    put_totals(xml, results);
    xml_start(xml, "testsuite");
    put_totals(xml, results);
    char *part = format_string("%" PRIu64 "/%" PRIu64, shard->number, shard->count);
    xml_start(xml, "properties");
    put_property(xml, "shard", part);
    put_property(xml, "corpus", shard->corpus);
    xml_end(xml);
    free(part);
    JobResult result;
    for (uint64_t offset = 0; result_store_next(results, &offset, &result);) {
        put_case(xml, &result);
    }
    xml_writer_close(xml);
}

static const char *kept(Arena *arena, const char *text) {
    return arena_string(arena, text ? text : "");
}

static void read_case(XmlReader *xml, ResultStore *results) {
    Arena arena = {0};
    double seconds = strtod(kept(&arena, xml_attribute(xml, "time")), NULL);
    JobResult result = {
        kept(&arena, xml_attribute(xml, "name")), "", "", "", OUTCOME_PASSED, 0, {{0}}};
    if (seconds > 0 && seconds < UINT32_MAX / 1000) {
        result.milliseconds = (uint32_t)(seconds * 1000 + 0.25);
    }
    while (xml_next(xml) == XML_START) {
        const char **text = &result.messages;
        for (Outcome outcome = OUTCOME_UPDATED; outcome < OUTCOME_COUNT; outcome++) {
            if (xml_is(xml, ELEMENTS[outcome])) {
                result.outcome = outcome;
                result.cause = kept(&arena, xml_attribute(xml, "message"));
                text = &result.difference;
            }
        }
        *text = kept(&arena, xml_content(xml));
    }
    result_store_add(results, &result);
    arena_free(&arena);
}

static void read_property(XmlReader *xml, Shard *shard) {
    const char *name = xml_attribute(xml, "name");
    const char *value = xml_attribute(xml, "value");
    if (!name || !value) {
        return; // the schema has refused it
    }
    if (strcmp(name, "corpus") == 0) {
        snprintf(shard->corpus, sizeof shard->corpus, "%s", value);
    } else if (strcmp(name, "shard") == 0 && !shard_parse(value, shard)) {
        xml_refuse(xml, "%s is no shard", value);
    }
}

bool junit_read(Input *input, ResultStore *results, Shard *shard) {
    XmlReader *xml = xml_reader_open_foreign(input, "testsuites");
    if (!xml) {
        return false;
    }
    *shard = (Shard){0};
    uint64_t promised = results->count + xml_number(xml, "tests", 0);
    XmlEvent event = XML_START;
    while ((event = xml_next(xml)) == XML_START || event == XML_END) {
        if (event == XML_START && xml_is(xml, "testcase")) {
            read_case(xml, results);
        } else if (event == XML_START && xml_is(xml, "property")) {
            read_property(xml, shard);
        }
    }
    bool whole = event == XML_DONE && shard->count > 0 && results->count == promised;
    if (!whole) {
        xml_refuse(xml, "not a whole report of hwbatch's");
    }
    xml_reader_close(xml);
    return whole;
}
