#include "formats/catalog/baseline.h"

#include <sys/stat.h>

#include "formats/xml/xml_reader.h"

bool is_catalog_file(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode)) {
        return false;
    }
    Diag quiet = {0};
    Input *input = input_open(path, &quiet);
    bool is_catalog = input && xml_sniff(input_sample(input), "catalog");
    input_close(input);
    return is_catalog;
}

static const char *kept(Baseline *baseline, XmlReader *xml, const char *name, const char *absent) {
    const char *value = xml_attribute(xml, name);
    return value ? arena_string(&baseline->strings, value) : absent;
}

static int by_path(const void *a, const void *b) {
    const BaselineMember *one = a;
    const BaselineMember *other = b;
    return strcmp(one->path, other->path);
}

bool baseline_load(Baseline *baseline, const char *path, Diag *diag) {
    Input *input = input_open(path, diag);
    XmlReader *xml = input ? xml_reader_open(input, "catalog") : NULL;
    XmlEvent event = XML_FAILED;
    while (xml && ((event = xml_next(xml)) == XML_START || event == XML_END)) {
        if (event == XML_START && xml_is(xml, "source")) {
            LIST_ADD(&baseline->sources, (BaselineSource){.path = kept(baseline, xml, "path", "")});
        } else if (event == XML_START && xml_is(xml, "member") && baseline->sources.count > 0) {
            BaselineSource *source = &baseline->sources.items[baseline->sources.count - 1];
            BaselineMember member = {.path = kept(baseline, xml, "path", ""),
                                     .kind = kept(baseline, xml, "kind", "unknown"),
                                     .sha256 = kept(baseline, xml, "sha256", ""),
                                     .target = kept(baseline, xml, "target", NULL),
                                     .size = xml_number(xml, "size", 0)};
            PAGED_ADD(&source->members, member);
        }
    }
    xml_reader_close(xml);
    input_close(input);
    for (size_t i = 0; i < baseline->sources.count; i++) {
        BaselineSource *source = &baseline->sources.items[i];
        paged_sort(source->members.items, source->members.count, sizeof(BaselineMember), by_path);
    }
    return event == XML_DONE;
}

void baseline_free(Baseline *baseline) {
    for (size_t i = 0; i < baseline->sources.count; i++) {
        PAGED_FREE(&baseline->sources.items[i].members);
    }
    free(baseline->sources.items);
    arena_free(&baseline->strings);
}

// Members of one path are met in their order, so those that have been come first.
BaselineMember *baseline_meet(BaselineSource *source, const char *path) {
    size_t low = 0;
    for (size_t high = source->members.count; low < high;) {
        paged_step();
        size_t middle = low + (high - low) / 2;
        int order = strcmp(source->members.items[middle].path, path);
        if (order < 0 || (order == 0 && source->members.items[middle].met)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    if (low == source->members.count || strcmp(source->members.items[low].path, path) != 0) {
        return NULL;
    }
    source->members.items[low].met = true;
    return &source->members.items[low];
}
