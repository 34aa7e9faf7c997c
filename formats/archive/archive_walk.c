// A file's bytes pass through a chain of inputs: stored, hashed, decompressed, metered. The last is
// what a visitor or the next archive reads, so the walk can go on to the end after they have left.
#include "formats/archive/archive_walk.h"

#include <dirent.h>
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <nettle/sha2.h>
#include <unistd.h>

#include "formats/base/path.h"
#include "formats/stream/decompress.h"
#include "formats/stream/file_guard.h"
#include "formats/text/utf8.h"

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
    unsigned depth; // archives around it
    Diag diag;
    char *name, *target;
    Input *stored, *plain;
    struct sha256_ctx hash;
} Visit;

char *walk_spelling(const char *name) {
    size_t left = strlen(name);
    char *spelling = allocate(left + 1, 4);
    char *end = spelling;
    while (left > 0) {
        CodePoint code_point = 0;
        size_t size = utf8_decode((const uint8_t *)name, left, &code_point);
        if (size == 0 || code_point_is_control(code_point) ||
            code_point_for_markup(code_point) != code_point) {
            size = 1;
            end += sprintf(end, "\\x%02x", (unsigned char)*name);
        } else {
            end += code_point == '\\' ? (size_t)sprintf(end, "\\\\") : utf8_encode(code_point, end);
        }
        name += size;
        left -= size;
    }
    return spelling;
}

static char *path_below(const char *parent, const char *part) {
    bool needs_slash = *parent && *part && !has_suffix(parent, "/");
    return format_string("%s%s%s", parent, needs_slash ? "/" : "", part);
}

static char *spelled_below(const char *parent, const char *part) {
    char *spelling = walk_spelling(part);
    char *path = path_below(parent, spelling);
    free(spelling);
    return path;
}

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
    if (count > 0 && visit->walk->walker->hash) {
        sha256_update(&visit->hash, (size_t)count, bytes);
    }
    return count > 0 && visit->depth > 0 && !charge(visit, (size_t)count) ? -1 : count;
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
    if (parent->depth >= walk->walker->limits.depth) {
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
            visit.depth = parent->depth + 1;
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
    if (visit->choice == WALK_ENTER || visit->choice == WALK_EXAMINE) {
        entry->archive = archive_kind(input_sample(content));
    }
    if (entry->archive) {
        walk_members(visit, content);
    }
    if (entry->archive || visit->choice == WALK_ENTER) {
        input_close(content);
    } else {
        walker->read(walker->context, entry, content);
    }
}

// Closes `stored`.
static void read_entry(Visit *visit, Input *stored) {
    Walk *walk = visit->walk;
    visit->stored = stored;
    sha256_init(&visit->hash);
    visit->plain = link_in_chain(visit, read_hashed);
    if (visit->choice != WALK_STORED) {
        visit->plain = input_decompressed(visit->plain);
    }
    if (visit->plain) {
        read_content(visit);
        // Checksums come last, but a plain file on disk has none.
        if (visit->depth > 0 || visit->entry.compression || !input_file_size(stored)) {
            drain(link_in_chain(visit, read_metered));
        }
        input_close(visit->plain);
    }
    // A file on disk has a true size and hash, even if what it holds was not all read.
    bool whole = !walk->ended && (visit->depth == 0 || !walk->exhausted);
    if (whole && walk->walker->hash) {
        drain(link_in_chain(visit, read_hashed));
        uint8_t digest[SHA256_DIGEST_SIZE];
        sha256_digest(&visit->hash, sizeof digest, digest);
        bool read_all = !stored->failed && (visit->depth == 0 || !walk->exhausted);
        for (size_t i = 0; i < sizeof digest && read_all; i++) {
            sprintf(visit->entry.sha256 + 2 * i, "%02x", digest[i]);
        }
    }
    visit->entry.size = stored->offset;
    input_close(stored);
}

// Files and folders.

static void read_file(Visit *visit, Input *file) {
    Walk *walk = visit->walk;
    walk->file = file;
    walk->expanded = 0;
    read_entry(visit, file);
    walk->file = NULL;
}

static void report_unreadable(Visit *visit, int error) {
    diag_finding(&visit->diag, at_file(visit->name), "cannot read: %s", strerror(error));
}

static bool is_the_output(const Walk *walk, const struct stat *file) {
    struct stat output;
    return walk->walker->output && fstat(walk->walker->output->descriptor, &output) == 0 &&
           output.st_dev == file->st_dev && output.st_ino == file->st_ino;
}

// `error` is why it cannot be read, or 0. It is trouble if the file is about to be replaced.
static void visit_file(Walk *walk, const char *real, const char *path, const struct stat *status,
                       int error) {
    char target[PATH_MAX] = "";
    ArchiveMember member = {.has_time = error == 0, .modified = status->st_mtime};
    if (S_ISLNK(status->st_mode)) {
        member.kind = MEMBER_LINK;
        member.target = target;
        error = readlink(real, target, sizeof target - 1) < 0 ? errno : 0;
    } else if (error == 0 && !S_ISREG(status->st_mode)) {
        member.kind = MEMBER_SPECIAL;
    } else if (error == 0 && access(real, R_OK) != 0) {
        error = errno;
    }
    Visit visit;
    if (!begin_visit(&visit, walk, path, member)) {
        return;
    }
    size_t mark = file_guard_mark();
    Input *file =
        error == 0 && member.kind == MEMBER_FILE ? input_open_raw(real, walk->diag) : NULL;
    if (file) {
        read_file(&visit, file);
    } else if (error != 0) {
        report_unreadable(&visit, error);
    }
    file_guard_forget_since(mark);
    end_visit(&visit);
    walk->exhausted = false;
}

static int by_name(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

static int is_child(const struct dirent *entry) {
    return strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
}

// Returns why the folder cannot be read, or 0.
static int walk_folder(Walk *walk, const char *real, const char *path) {
    struct dirent **children = NULL;
    int count = scandir(real, &children, is_child, by_name);
    if (count < 0) {
        return errno;
    }
    for (int i = 0; i < count; i++) {
        char *real_child = path_below(real, children[i]->d_name);
        char *child = spelled_below(path, children[i]->d_name);
        struct stat status = {0};
        int error = lstat(real_child, &status) != 0 ? errno : 0;
        bool is_folder = S_ISDIR(status.st_mode);
        if (is_folder && !walk->ended && choose(walk, child) != WALK_SKIP) {
            error = walk_folder(walk, real_child, child);
        }
        if (!walk->ended && (!is_folder || error != 0) && !is_the_output(walk, &status)) {
            visit_file(walk, real_child, child, &status, error);
        }
        free(real_child);
        free(child);
        free(children[i]);
    }
    free(children);
    return 0;
}

void archive_walk(const char *start, const Walker *walker, Diag *diag) {
    bool standard = strcmp(start, "-") == 0;
    char *spelling = walk_spelling(standard ? "(standard input)" : start);
    Walk walk = {.walker = walker, .diag = diag, .start = spelling};
    struct stat status = {0};
    bool found = !standard && stat(start, &status) == 0;
    if (found && S_ISDIR(status.st_mode)) {
        int error = walk_folder(&walk, start, "");
        if (error != 0) {
            diag_trouble(diag, at_file(spelling), "cannot open: %s", strerror(error));
        }
    } else {
        Input *file = input_open_raw(start, diag);
        ArchiveMember member = {.has_time = S_ISREG(status.st_mode), .modified = status.st_mtime};
        Visit visit;
        if (file && begin_visit(&visit, &walk, "", member)) {
            read_file(&visit, file);
            end_visit(&visit);
        } else {
            input_close(file);
        }
    }
    free(spelling);
}
