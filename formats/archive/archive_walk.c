// A file's bytes pass through a chain of inputs: stored, hashed, decompressed, metered. The last is
// what a visitor or the next archive reads, so the walk can go on to the end after they have left.
#include "formats/archive/archive_walk.h"

#include <inttypes.h>

#include "formats/stream/decompress.h"

// What a member costs besides its bytes, so that millions of empty ones reach the limit too.
enum { MEMBER_COST = 4096 };

typedef struct {
    const Walker *walker;
    Diag *diag;
    const char *start; // spelled
    bool ended;

    // Of the file on disk that is being read.
    const Input *file;
    uint64_t expanded;
    bool exhausted;
} Walk;

// An entry while it is visited.
typedef struct {
    WalkEntry entry;
    Walk *walk;
    WalkChoice choice;
    Diag diag;
    char *name, *target;
    Input *stored, *plain;
    Digester digester;
} Visit;

static WalkChoice choose(const Walk *walk, const char *path) {
    return walk->walker->choose ? walk->walker->choose(walk->walker->context, path) : WALK_EXAMINE;
}

// One member is no trouble for the whole walk. Past the limit, what breaks off is no damage.
static void hear(void *context, Status severity, Place place, const char *message) {
    Visit *visit = context;
    Walk *walk = visit->walk;
    if (walk->exhausted && severity != STATUS_LIMIT) {
        return;
    }
    if (severity != STATUS_CLEAN && !visit->entry.problem) {
        place.file = place.file ? place.file : "";
        char *where = place_text(place);
        const char *within = where + strlen(place.file);
        visit->entry.problem =
            *within ? format_string("%s: %s", within + 1, message) : copy_string(message);
        free(where);
    }
    if (severity == STATUS_LIMIT || (severity != STATUS_CLEAN && !walk->walker->quiet)) {
        diag_report(walk->diag, severity == STATUS_TROUBLE ? STATUS_FINDING : severity, place, "%s",
                    message);
    }
}

// Returns false if the entry is skipped.
static bool begin_visit(Visit *visit, Walk *walk, const char *path, ArchiveMember member) {
    *visit = (Visit){.walk = walk, .choice = choose(walk, path)};
    if (visit->choice == WALK_SKIP) {
        return false;
    }
    visit->diag = (Diag){.listener = hear, .listener_context = visit};
    visit->name = path_below(walk->start, path);
    visit->target = member.target ? walk_spelling(member.target) : NULL;
    visit->entry = (WalkEntry){.path = path,
                               .name = visit->name,
                               .kind = member.kind,
                               .target = visit->target,
                               .has_time = member.has_time,
                               .modified = member.modified,
                               .diag = &visit->diag};
    return true;
}

static void end_visit(Visit *visit) {
    Walk *walk = visit->walk;
    if (walk->exhausted && !visit->entry.problem) {
        visit->entry.problem = copy_string("not read to its end: the limit on expansion");
    }
    walk->ended = walk->ended || !walk->walker->done(walk->walker->context, &visit->entry);
    free(visit->entry.problem);
    free(visit->name);
    free(visit->target);
}

// Returns false once the file has expanded too far.
static bool charge(Visit *visit, size_t bytes) {
    Walk *walk = visit->walk;
    uint64_t ratio = walk->walker->limits.ratio;
    uint64_t size = input_file_size(walk->file);
    size = size > walk->file->offset ? size : walk->file->offset;
    walk->expanded += bytes;
    if (!walk->exhausted && ratio > 0 && walk->expanded > WALK_FREE_BYTES &&
        walk->expanded / ratio > size) {
        walk->exhausted = true;
        diag_report(&visit->diag, STATUS_LIMIT, at_file(visit->name),
                    "the file expands to more than 1 GiB and %" PRIu64
                    " times its size, so the rest of it is not read; --max-ratio raises the limit",
                    ratio);
    }
    return !walk->exhausted;
}

static ssize_t read_some(Input *input, uint8_t *bytes, size_t size) {
    const uint8_t *next = NULL;
    size_t held = input_peek(input, 1, &next);
    if (held == 0) {
        return input->failed ? -1 : 0;
    }
    return (ssize_t)input_read(input, bytes, held < size ? held : size);
}

static ssize_t read_hashed(void *context, uint8_t *bytes, size_t size) {
    Visit *visit = context;
    ssize_t count = read_some(visit->stored, bytes, size);
    if (count > 0) {
        digester_add(&visit->digester, bytes, (size_t)count);
    }
    return count > 0 && visit->entry.depth > 0 && !charge(visit, (size_t)count) ? -1 : count;
}

static ssize_t read_metered(void *context, uint8_t *bytes, size_t size) {
    Visit *visit = context;
    ssize_t count = visit->walk->ended ? -1 : read_some(visit->plain, bytes, size);
    size_t cost = count > 0 && visit->entry.compression ? (size_t)count : 0;
    return charge(visit, cost) ? count : -1;
}

static Input *link_in_chain(Visit *visit, ssize_t (*read)(void *, uint8_t *, size_t)) {
    return input_from_source(visit->name, (InputSource){read, NULL, visit}, &visit->diag);
}

static void drain(Input *input) {
    input_skip_rest(input);
    input_close(input);
}

static void read_entry(Visit *visit, Input *stored);

static void walk_members(Visit *parent, Input *content) {
    Walk *walk = parent->walk;
    if (parent->entry.depth >= walk->walker->limits.depth) {
        diag_report(&parent->diag, STATUS_LIMIT, at_file(parent->name),
                    "not opened: archives are nested more than %" PRIu64
                    " deep; --max-depth raises the limit",
                    walk->walker->limits.depth);
        return;
    }
    ArchiveReader *reader =
        archive_reader_new(content, parent->entry.compression ? NULL : parent->stored);
    ArchiveMember member;
    while (!walk->ended && charge(parent, MEMBER_COST) && archive_reader_next(reader, &member)) {
        char *path = spelled_below(parent->entry.path, member.path);
        Visit visit;
        parent->entry.members += member.kind != MEMBER_FOLDER;
        if (member.kind != MEMBER_FOLDER && begin_visit(&visit, walk, path, member)) {
            visit.entry.depth = parent->entry.depth + 1;
            if (member.is_continued) {
                diag_finding(&visit.diag, at_file(visit.name),
                             "this is only the rest of a file that began on an earlier volume");
            }
            if (member.kind == MEMBER_FILE) {
                read_entry(&visit, archive_reader_content(reader, visit.name, &visit.diag));
            }
            end_visit(&visit);
        }
        free(path);
    }
    archive_reader_close(reader);
}

static void read_content(Visit *visit) {
    const Walker *walker = visit->walk->walker;
    WalkEntry *entry = &visit->entry;
    entry->compression = visit->plain->compression;
    Input *content = link_in_chain(visit, read_metered);
    if (visit->choice == WALK_EXAMINE) {
        entry->archive = archive_kind(input_sample(content));
    }
    if (entry->archive) {
        walk_members(visit, content);
        input_close(content);
    } else {
        walker->read(walker->context, entry, content);
    }
}

// Closes `stored`.
static void read_entry(Visit *visit, Input *stored) {
    Walk *walk = visit->walk;
    visit->stored = stored;
    digester_begin(&visit->digester, walk->walker->digests);
    visit->plain = link_in_chain(visit, read_hashed);
    if (visit->choice != WALK_STORED) {
        visit->plain = input_decompressed(visit->plain);
    }
    if (visit->plain) {
        read_content(visit);
        // Checksums come last, but a plain file on disk has none.
        if (visit->entry.depth > 0 || visit->entry.compression || !input_file_size(stored)) {
            drain(link_in_chain(visit, read_metered));
        }
        input_close(visit->plain);
    }
    // A file on disk has a true size and hash, even if what it holds was not all read.
    bool whole = !walk->ended && (visit->entry.depth == 0 || !walk->exhausted);
    if (whole && walk->walker->digests) {
        drain(link_in_chain(visit, read_hashed));
        if (!stored->failed && (visit->entry.depth == 0 || !walk->exhausted)) {
            digester_end(&visit->digester, visit->entry.digests);
        }
    }
    visit->entry.size = stored->offset;
    input_close(stored);
}

bool archive_walk_file(DiskFile *file, const Walker *walker, Diag *diag) {
    Walk walk = {.walker = walker, .diag = diag, .start = file->start, .file = file->input};
    ArchiveMember member = {file->kind, .target = file->target, .has_time = file->has_time,
                            .modified = file->modified};
    Visit visit;
    if (!begin_visit(&visit, &walk, file->path, member)) {
        return true;
    }
    if (file->input) {
        read_entry(&visit, file->input);
        file->input = NULL;
    } else if (file->error != 0) {
        diag_finding(&visit.diag, at_file(visit.name), "cannot read: %s", strerror(file->error));
    }
    end_visit(&visit);
    return !walk.ended;
}

typedef struct {
    const Walker *walker;
    Diag *diag;
} Start;

static bool wants_file(void *context, const char *path) {
    const Walker *walker = ((Start *)context)->walker;
    return !walker->may_want || walker->may_want(walker->context, path);
}

static bool take_file(void *context, DiskFile file) {
    const Start *start = context;
    bool going = archive_walk_file(&file, start->walker, start->diag);
    disk_file_free(&file);
    return going;
}

void archive_walk(const char *start, const Walker *walker, Diag *diag) {
    folder_walk(start, &(FolderWalker){wants_file, take_file, &(Start){walker, diag}, NULL}, diag);
}
