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

// The sources, or the members of one.
typedef struct {
    void *items;
    size_t count, size;
    NameIndex *unmet;
} Entries;

static Entries sources_of(Baseline *baseline) {
    return (Entries){baseline->sources.items, baseline->sources.count, sizeof(BaselineSource),
                     &baseline->unmet};
}

static Entries members_of(BaselineSource *source) {
    return (Entries){source->members.items, source->members.count, sizeof(BaselineMember),
                     &source->unmet};
}

static BaselineEntry *entry_at(const Entries *entries, size_t place) {
    return (void *)((char *)entries->items + place * entries->size);
}

static const char *path_at(const void *entries, size_t place) {
    return entry_at(entries, place)->path;
}

// From the end, so that each path leads to its first entry, and that to the next.
static void make_index(Entries entries) {
    name_index_reset(entries.unmet, entries.count);
    for (size_t place = entries.count; place-- > 0;) {
        entry_at(&entries, place)->namesake =
            name_index_put(entries.unmet, (Names){&entries, path_at}, place);
    }
}

static void *first_unmet(Entries entries, const char *path) {
    Names paths = {&entries, path_at};
    size_t place = name_index_find(entries.unmet, paths, path);
    while (place != NO_PLACE && entry_at(&entries, place)->met) {
        place = entry_at(&entries, place)->namesake;
        if (place != NO_PLACE) {
            name_index_put(entries.unmet, paths, place);
        }
    }
    return place == NO_PLACE ? NULL : entry_at(&entries, place);
}

bool baseline_load(Baseline *baseline, const char *path, Diag *diag) {
    Input *input = input_open(path, diag);
    XmlReader *xml = input ? xml_reader_open(input, "catalog") : NULL;
    XmlEvent event = XML_FAILED;
    while (xml && ((event = xml_next(xml)) == XML_START || event == XML_END)) {
        if (event == XML_START && xml_is(xml, "source")) {
            PAGED_ADD(&baseline->sources,
                      (BaselineSource){.entry.path = kept(baseline, xml, "path", "")});
        } else if (event == XML_START && xml_is(xml, "member") && baseline->sources.count > 0) {
            BaselineSource *source = &baseline->sources.items[baseline->sources.count - 1];
            BaselineMember member = {.entry.path = kept(baseline, xml, "path", ""),
                                     .kind = kept(baseline, xml, "kind", "unknown"),
                                     .sha256 = kept(baseline, xml, "sha256", ""),
                                     .target = kept(baseline, xml, "target", NULL),
                                     .size = xml_number(xml, "size", 0)};
            PAGED_ADD(&source->members, member);
        }
    }
    xml_reader_close(xml);
    input_close(input);
    make_index(sources_of(baseline));
    for (size_t i = 0; PAGED_HAS(&baseline->sources, i); i++) {
        make_index(members_of(&baseline->sources.items[i]));
    }
    return event == XML_DONE;
}

void baseline_free(Baseline *baseline) {
    for (size_t i = 0; PAGED_HAS(&baseline->sources, i); i++) {
        PAGED_FREE(&baseline->sources.items[i].members);
        name_index_free(&baseline->sources.items[i].unmet);
    }
    PAGED_FREE(&baseline->sources);
    name_index_free(&baseline->unmet);
    arena_free(&baseline->strings);
}

BaselineSource *baseline_source(Baseline *baseline, const char *path) {
    return first_unmet(sources_of(baseline), path);
}

BaselineMember *baseline_member(BaselineSource *source, const char *path) {
    return first_unmet(members_of(source), path);
}
