#include "formats/archive/archive_member.h"

#include <inttypes.h>

#include "formats/tape/tools/files/file_tar.h"

enum { SPELLINGS = 3 };

typedef struct {
    const MemberRequest *request;
    Output *output;
    // The request's path, taken as a spelling, as a name, and as a name that an archive respells.
    const char *paths[SPELLINGS];
    uint64_t seen;
    bool copying, found;
} Search;

// What follows the parent in the request, or NULL.
static const char *path_from(const Search *search, const char *parent) {
    size_t length = strlen(parent);
    for (size_t i = 0; i < SPELLINGS; i++) {
        const char *path = search->paths[i];
        if (length == 0 || (strncmp(path, parent, length) == 0 && path[length] == '/')) {
            return path + length + (length > 0);
        }
    }
    return NULL;
}

static bool is_wanted(const Search *search, const char *path) {
    bool wanted = false;
    for (size_t i = 0; i < SPELLINGS; i++) {
        wanted = wanted || strcmp(path, search->paths[i]) == 0;
    }
    return wanted;
}

static bool may_want(void *context, const char *path) {
    return is_wanted(context, path) || path_from(context, path);
}

static uint64_t wanted_occurrence(const Search *search) {
    return search->request->occurrence ? search->request->occurrence : 1;
}

static WalkChoice choose(void *context, const char *path) {
    Search *search = context;
    if (is_wanted(search, path)) {
        search->copying = ++search->seen == wanted_occurrence(search);
        return !search->copying              ? WALK_SKIP
               : search->request->decompress ? WALK_DECOMPRESSED
                                             : WALK_STORED;
    }
    return path_from(search, path) ? WALK_EXAMINE : WALK_SKIP;
}

static void copy_block(void *context, const TapeRecord *block) {
    output_block(context, block);
}

// The path runs on through a tape, to one of its files.
static void copy_from_tape(Search *search, const char *name, Input *content) {
    TapeReader *tape = NULL;
    if (tape_format_sniff(tape_sample(content), NULL)) {
        tape = tape_reader_new(content, NULL);
    } else {
        input_close(content);
    }
    if (!tape) {
        return;
    }
    uint64_t wanted = wanted_occurrence(search);
    ExtractOptions options = {name, wanted > search->seen ? wanted - search->seen : UINT64_MAX,
                              .may_be_absent = true};
    Extractor extractor;
    extractor_begin(
        &extractor, &options,
        (FileVisitor){.block = copy_block, .context = search->output, .output = search->output},
        tape->diag);
    extract_tape(&extractor, tape);
    extractor_end(&extractor);
    search->found |= extractor.matches >= options.occurrence;
    search->seen += extractor.matches;
    tape_reader_close(tape);
}

static void copy(void *context, const WalkEntry *entry, Input *content) {
    Search *search = context;
    if (is_wanted(search, entry->path)) {
        output_copy(search->output, content);
    } else {
        copy_from_tape(search, path_from(search, entry->path), content);
    }
}

static bool done(void *context, const WalkEntry *entry) {
    Search *search = context;
    Diag *diag = search->output->diag;
    if (search->copying && is_wanted(search, entry->path)) {
        search->copying = false;
        search->found = true;
        if (entry->kind == MEMBER_LINK) {
            diag_trouble(diag, at_file(entry->name), "is a link to %s; ask for that",
                         entry->target);
        } else if (entry->kind == MEMBER_SPECIAL) {
            diag_trouble(diag, at_file(entry->name), "is a device or a pipe, and holds no data");
        }
    }
    return !search->output->failed;
}

void archive_copy_member(const char *start, const MemberRequest *request, Output *output) {
    Diag *diag = output->diag;
    const char *path = archive_plain_path(request->path);
    char *spelling = walk_spelling(path);
    char *composed = archive_composed_name(path);
    Search search = {.request = request, .output = output, .paths = {path, spelling, composed}};
    Walker walker = {choose, copy, done, &search, .limits = request->limits, .may_want = may_want};
    archive_walk(start, &walker, diag);
    Place place = at_file(strcmp(start, "-") == 0 ? "(standard input)" : start);
    if (!search.found && diag->status <= STATUS_FINDING) {
        diag_trouble(diag, place, "%s%s%s; mediascan lists what it holds",
                     *path ? "has no " : "is a folder",
                     !*path        ? ""
                     : search.seen ? "such occurrence of the file "
                                   : "file ",
                     spelling);
    } else if (search.seen > 1 && request->occurrence == 0) {
        diag_finding(diag, place,
                     "%" PRIu64 " members are named %s; this was the first, and --occurrence "
                     "picks another",
                     search.seen, spelling);
    }
    free(composed);
    free(spelling);
}
