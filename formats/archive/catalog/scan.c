#include "formats/archive/catalog/scan.h"

#include <sys/stat.h>

#include "formats/archive/catalog/baseline.h"
#include "formats/base/path.h"
#include "formats/xml/xml_reader.h"

typedef struct {
    const ScanRequest *request;
    CatalogWriter *writer;
    Diag *diag;
    const char *start;
    BaselineEntry *source; // NULL without a baseline
    Medium medium;         // of the entry that has been read and is not yet done
} Scan;

// Whoever meant an operand for the catalogue must not take a clean status for a comparison.
static void suspect_baseline(const Scan *scan, const WalkEntry *entry, Input *content) {
    Sample sample = input_sample(content);
    if (xml_sniff(sample, "catalog")) {
        diag_finding(scan->diag, at_file(entry->name),
                     "nothing is compared with a catalogue on a pipe; name it as a file");
    } else if (sample.size == 0) {
        diag_finding(scan->diag, at_file(entry->name),
                     "empty, so there is neither a tape to verify nor a catalogue to compare with");
    }
}

static void examine(void *context, const WalkEntry *entry, Input *content) {
    Scan *scan = context;
    bool verify_alone = scan->request->verify && !scan->source;
    if (verify_alone && !*entry->path) {
        suspect_baseline(scan, entry, content);
    }
    scan->medium = medium_examine(content, verify_alone);
}

static void write_row(Scan *scan, CatalogRow row) {
    scan->writer->format->row(scan->writer, row);
    scan->writer->rows++;
}

// A catalogue that is kept in the folder that it describes cannot list itself.
static bool is_the_baseline(const Scan *scan, const WalkEntry *entry) {
    char *path = path_joined(scan->start, entry->path);
    struct stat file;
    struct stat baseline;
    bool same = stat(path, &file) == 0 && stat(scan->request->baseline, &baseline) == 0 &&
                file.st_dev == baseline.st_dev && file.st_ino == baseline.st_ino;
    free(path);
    return same;
}

static Change compare(Scan *scan, const WalkEntry *entry) {
    const BaselineEntry *known = baseline_meet(&scan->source->members, entry->path);
    Place place = at_file(entry->name);
    if (!known) {
        diag_finding(scan->diag, place, "not in the catalogue");
        return CHANGE_NEW;
    }
    if (entry->kind == MEMBER_FILE && !*entry->sha256) {
        diag_finding(scan->diag, place, "cannot be compared: %s",
                     entry->problem ? entry->problem : "it was not read whole");
        return CHANGE_CHANGED;
    }
    if (strcmp(known->sha256, entry->sha256) != 0 || known->size != entry->size ||
        strcmp(known->target ? known->target : "", entry->target ? entry->target : "") != 0) {
        diag_finding(scan->diag, place, "differs from the catalogue");
        return CHANGE_CHANGED;
    }
    return CHANGE_SAME;
}

static bool done(void *context, const WalkEntry *entry) {
    Scan *scan = context;
    if (entry->archive) {
        scan->medium =
            (Medium){"archive", entry->archive, .unit = "members", .count = entry->members};
    } else if (!scan->medium.kind) {
        scan->medium.kind = entry->kind == MEMBER_LINK      ? "link"
                            : entry->kind == MEMBER_SPECIAL ? "special"
                                                            : "unknown";
    }
    if (!scan->source || !is_the_baseline(scan, entry)) {
        write_row(scan, (CatalogRow){entry, &scan->medium,
                                     scan->source ? compare(scan, entry) : CHANGE_UNASKED});
    }
    medium_free(&scan->medium);
    return !scan->writer->output->failed;
}

static void report_missing(Scan *scan, const char *start) {
    for (size_t i = 0; i < scan->source->members.all.count; i++) {
        const BaselineEntry *member = baseline_meet_at(&scan->source->members, i);
        if (!member) {
            continue;
        }
        const char *path = member->path;
        char *name = *path ? path_joined(start, path) : copy_string(start);
        WalkEntry entry = {path, name, .target = member->target, .size = member->size};
        snprintf(entry.sha256, sizeof entry.sha256, "%s", member->sha256);
        diag_finding(scan->diag, at_file(name), "in the catalogue, but not in the dump");
        write_row(scan, (CatalogRow){&entry, &(Medium){.kind = member->kind}, CHANGE_MISSING});
        free(name);
    }
}

static void scan_source(Scan *scan, const char *start) {
    CatalogWriter *writer = scan->writer;
    char *spelling = walk_spelling(start);
    writer->rows = 0;
    if (writer->format->begin_source) {
        writer->format->begin_source(writer, spelling);
    }
    scan->start = start;
    archive_walk(start,
                 &(Walker){NULL, examine, done, scan, scan->request->limits, .hash = true,
                           .quiet = scan->source != NULL, .output = writer->output},
                 scan->diag);
    if (scan->source && !writer->output->failed) {
        report_missing(scan, spelling);
    }
    if (writer->format->end_source) {
        writer->format->end_source(writer);
    }
    writer->sources++;
    free(spelling);
}

// By name; or, for dumps that have been moved, by order.
static BaselineEntry *meet_source(CatalogIndex *sources, const StringList *starts, size_t index) {
    char *spelling = walk_spelling(starts->items[index]);
    BaselineEntry *named = baseline_meet(sources, spelling);
    free(spelling);
    return named || starts->count != sources->all.count ? named : baseline_meet_at(sources, index);
}

static void scan_against(Scan *scan, CatalogIndex *sources) {
    const StringList *starts = &scan->request->starts;
    for (size_t i = 0; i < (starts->count ? starts->count : sources->all.count); i++) {
        scan->source =
            starts->count ? meet_source(sources, starts, i) : baseline_meet_at(sources, i);
        if (scan->source) {
            scan_source(scan, starts->count ? starts->items[i] : scan->source->path);
        } else {
            diag_trouble(
                scan->diag, at_file(starts->items[i]),
                "the catalogue has no source of this name; name its sources as it does, or "
                "all of them in its order");
        }
    }
}

void catalog_scan(const ScanRequest *request, CatalogWriter *writer) {
    Scan scan = {request, writer, .diag = writer->output->diag};
    Baseline baseline = {0};
    if (!request->baseline || baseline_load(&baseline, request->baseline, scan.diag)) {
        writer->format->begin(writer);
        if (request->baseline) {
            scan_against(&scan, &baseline.sources);
        }
        for (size_t i = 0; !request->baseline && i < request->starts.count; i++) {
            scan_source(&scan, request->starts.items[i]);
        }
        if (writer->format->end) {
            writer->format->end(writer);
        }
    }
    baseline_free(&baseline);
}
