#include "formats/archive/folder_walk.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <unistd.h>

#include "formats/base/bytes.h"
#include "formats/base/path.h"
#include "formats/stream/file_guard.h"
#include "formats/text/utf8.h"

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

char *path_below(const char *parent, const char *part) {
    bool needs_slash = *parent && *part && !has_suffix(parent, "/");
    return format_string("%s%s%s", parent, needs_slash ? "/" : "", part);
}

char *spelled_below(const char *parent, const char *part) {
    char *spelling = walk_spelling(part);
    char *path = path_below(parent, spelling);
    free(spelling);
    return path;
}

char *walk_unspelled(const char *spelling) {
    char *name = copy_string(spelling);
    char *end = name;
    for (const char *at = spelling; *at; at++) {
        uint64_t byte = 0;
        if (at[0] == '\\' && at[1] == 'x' && at[2] && at[3] &&
            parse_number((char[]){at[2], at[3], '\0'}, 16, UINT8_MAX, &byte)) {
            *end++ = (char)byte;
            at += 3;
        } else {
            *end++ = *at;
            at += at[0] == '\\' && at[1] == '\\';
        }
    }
    *end = '\0';
    return name;
}

void disk_file_free(DiskFile *file) {
    input_close(file->input);
    free(file->start);
    free(file->path);
    free(file->target);
    *file = (DiskFile){0};
}

typedef struct {
    const FolderWalker *walker;
    Diag *diag;
    const char *start; // spelled
    bool ended;
} Walk;

static void hand_over(Walk *walk, const char *path, DiskFile file) {
    file.start = copy_string(walk->start);
    file.path = copy_string(path);
    walk->ended = !walk->walker->take(walk->walker->context, file);
}

static bool is_the_output(const Walk *walk, const struct stat *file) {
    struct stat output;
    return walk->walker->output && fstat(walk->walker->output->descriptor, &output) == 0 &&
           output.st_dev == file->st_dev && output.st_ino == file->st_ino;
}

// `error` is why it cannot be read, or 0. It is trouble if the file is about to be replaced.
static void visit_file(Walk *walk, const char *real, const char *path, const struct stat *status,
                       int error) {
    DiskFile file = {.has_time = error == 0, .modified = status->st_mtime, .error = error};
    if (S_ISLNK(status->st_mode)) {
        char target[PATH_MAX] = "";
        file.kind = MEMBER_LINK;
        file.error = readlink(real, target, sizeof target - 1) < 0 ? errno : 0;
        file.target = copy_string(target);
    } else if (error == 0 && !S_ISREG(status->st_mode)) {
        file.kind = MEMBER_SPECIAL;
    } else if (error == 0 && access(real, R_OK) != 0) {
        file.error = errno;
    } else if (error == 0) {
        size_t mark = file_guard_mark();
        file.input = input_open_raw(real, walk->diag);
        file_guard_forget_since(mark);
    }
    hand_over(walk, path, file);
}

static int by_name(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

static int is_child(const struct dirent *entry) {
    return strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
}

static int walk_folder(Walk *walk, const char *real, const char *path);

static void visit_child(Walk *walk, const char *real, const char *path) {
    struct stat status = {0};
    int error = lstat(real, &status) != 0 ? errno : 0;
    bool is_folder = S_ISDIR(status.st_mode);
    error = is_folder ? walk_folder(walk, real, path) : error;
    if (!walk->ended && (!is_folder || error != 0) && !is_the_output(walk, &status)) {
        visit_file(walk, real, path, &status, error);
    }
}

// Returns why the folder cannot be read, or 0.
static int walk_folder(Walk *walk, const char *real, const char *path) {
    const FolderWalker *walker = walk->walker;
    struct dirent **children = NULL;
    int count = scandir(real, &children, is_child, by_name);
    if (count < 0) {
        return errno;
    }
    for (int i = 0; i < count; i++) {
        char *real_child = path_below(real, children[i]->d_name);
        char *child = spelled_below(path, children[i]->d_name);
        if (!walk->ended && (!walker->wants || walker->wants(walker->context, child))) {
            visit_child(walk, real_child, child);
        }
        free(real_child);
        free(child);
        free(children[i]);
    }
    free(children);
    return 0;
}

void folder_walk(const char *start, const FolderWalker *walker, Diag *diag) {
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
        DiskFile file = {.has_time = S_ISREG(status.st_mode),
                         .modified = status.st_mtime,
                         .input = input_open_raw(start, diag)};
        if (file.input) {
            hand_over(&walk, "", file);
        }
    }
    free(spelling);
}
