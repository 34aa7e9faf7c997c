#include "formats/archive/archive_member.h"

#include <inttypes.h>

typedef struct {
    const MemberRequest *request;
    Output *output;
    const char *paths[2]; // the request's, taken as a spelling and as a name
    uint64_t seen;
    bool copying, found;
} Search;

static bool lies_within(const char *path, const char *parent) {
    size_t length = strlen(parent);
    return length == 0 || (strncmp(path, parent, length) == 0 && path[length] == '/');
}

static bool is_wanted(const Search *search, const char *path) {
    return strcmp(path, search->paths[0]) == 0 || strcmp(path, search->paths[1]) == 0;
}

static WalkChoice choose(void *context, const char *path) {
    Search *search = context;
    const MemberRequest *request = search->request;
    if (is_wanted(search, path)) {
        search->copying = ++search->seen == (request->occurrence ? request->occurrence : 1);
        return !search->copying ? WALK_SKIP : request->decompress ? WALK_DECOMPRESSED : WALK_STORED;
    }
    return lies_within(search->paths[0], path) || lies_within(search->paths[1], path) ? WALK_ENTER
                                                                                      : WALK_SKIP;
}

static void copy(void *context, const WalkEntry *entry, Input *content) {
    (void)entry;
    const Search *search = context;
    output_copy(search->output, content);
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
    Search search = {.request = request, .output = output, .paths = {path, spelling}};
    Walker walker = {choose, copy, done, &search, .limits = request->limits};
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
    free(spelling);
}
