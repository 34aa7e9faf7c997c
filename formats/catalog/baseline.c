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
    return value ? arena_string(&baseline->arena, value) : absent;
}

static void *add_entry(Baseline *baseline, BaselineRoll *roll, XmlReader *xml, size_t size) {
    BaselineEntry *entry = arena_allocate(&baseline->arena, size);
    entry->path = kept(baseline, xml, "path", "");
    PAGED_ADD(&roll->all, entry);
    return entry;
}

static const char *path_at(const void *roll, size_t place) {
    return ((const BaselineRoll *)roll)->all.items[place]->path;
}

// From the end, so that each path leads to its first entry, and that to the next.
static void make_index(BaselineRoll *roll) {
    roll->met = paged_allocate_index(roll->all.count, sizeof(bool));
    name_index_reset(&roll->unmet, roll->all.count);
    for (size_t i = roll->all.count; i-- > 0;) {
        roll->all.items[i]->namesake = name_index_put(&roll->unmet, (Names){roll, path_at}, i);
    }
}

static BaselineRoll *members_of(const Baseline *baseline, size_t source) {
    return &((BaselineSource *)baseline->sources.all.items[source])->members;
}

bool baseline_load(Baseline *baseline, const char *path, Diag *diag) {
    Input *input = input_open(path, diag);
    XmlReader *xml = input ? xml_reader_open(input, "catalog") : NULL;
    XmlEvent event = XML_FAILED;
    BaselineSource *source = NULL;
    while (xml && ((event = xml_next(xml)) == XML_START || event == XML_END)) {
        if (event == XML_START && xml_is(xml, "source")) {
            source = add_entry(baseline, &baseline->sources, xml, sizeof *source);
        } else if (event == XML_START && xml_is(xml, "member") && source) {
            BaselineMember *member = add_entry(baseline, &source->members, xml, sizeof *member);
            member->kind = kept(baseline, xml, "kind", "unknown");
            member->sha256 = kept(baseline, xml, "sha256", "");
            member->target = kept(baseline, xml, "target", NULL);
            member->size = xml_number(xml, "size", 0);
        }
    }
    xml_reader_close(xml);
    input_close(input);
    make_index(&baseline->sources);
    for (size_t i = 0; PAGED_HAS(&baseline->sources.all, i); i++) {
        make_index(members_of(baseline, i));
    }
    return event == XML_DONE;
}

static void free_roll(BaselineRoll *roll) {
    PAGED_FREE(&roll->all);
    paged_free(roll->met);
    name_index_free(&roll->unmet);
}

void baseline_free(Baseline *baseline) {
    for (size_t i = 0; PAGED_HAS(&baseline->sources.all, i); i++) {
        free_roll(members_of(baseline, i));
    }
    free_roll(&baseline->sources);
    arena_free(&baseline->arena);
}

void *baseline_meet_at(BaselineRoll *roll, size_t place) {
    if (place >= roll->all.count || roll->met[place]) {
        return NULL;
    }
    roll->met[place] = true;
    return roll->all.items[place];
}

void *baseline_meet(BaselineRoll *roll, const char *path) {
    Names paths = {roll, path_at};
    size_t place = name_index_find(&roll->unmet, paths, path);
    while (place != NO_PLACE && roll->met[place]) {
        place = roll->all.items[place]->namesake;
        if (place != NO_PLACE) {
            name_index_put(&roll->unmet, paths, place);
        }
    }
    return baseline_meet_at(roll, place);
}
