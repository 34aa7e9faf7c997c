#include "emu/job/batch/finder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "formats/base/path.h"
#include "formats/xml/xml.h"

typedef struct {
    JobVisitor *visit;
    void *context;
    Diag *diag;
} Search;

enum { SNIFFED_BYTES = 16 * 1024 };

static const char USUAL_NAME[] = "job.xml";

static int by_name(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

static int is_child(const struct dirent *entry) {
    return strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
}

// A file that cannot be read may be a job, so it is taken for one and fails where all can see it.
static bool may_be_job(const char *path) {
    struct stat status;
    if (!has_suffix(path, ".xml") || (stat(path, &status) == 0 && !S_ISREG(status.st_mode))) {
        return false;
    }
    if (strcmp(path_last_part(path), USUAL_NAME) == 0) {
        return true;
    }
    // Read directly, since an earlier report that lies here may be one of this run's outputs.
    uint8_t start[SNIFFED_BYTES];
    int descriptor = open(path, O_RDONLY);
    ssize_t size = descriptor < 0 ? -1 : read(descriptor, start, sizeof start);
    if (descriptor >= 0) {
        close(descriptor);
    }
    return size < 0 || xml_sniff((Sample){start, (size_t)size, false}, "job");
}

static bool search_folder(const Search *search, const char *folder, const char *name);

static bool search_entry(const Search *search, const char *folder, const char *folder_name,
                         const char *entry) {
    char *path = path_joined(folder, entry);
    char *name = path_joined(folder_name, entry);
    struct stat status;
    bool going_on = true;
    if (lstat(path, &status) != 0) {
        diag_trouble(search->diag, at_file(name), "%s", strerror(errno));
    } else if (S_ISDIR(status.st_mode)) {
        going_on = search_folder(search, path, name);
    } else if (may_be_job(path)) {
        going_on = search->visit(strcmp(entry, USUAL_NAME) == 0 ? folder_name : name, path,
                                 search->context);
    }
    free(name);
    free(path);
    return going_on;
}

static bool search_folder(const Search *search, const char *folder, const char *name) {
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, is_child, by_name);
    if (count < 0) {
        diag_trouble(search->diag, at_file(name), "cannot read the folder: %s", strerror(errno));
    }
    bool going_on = true;
    for (int i = 0; i < count; i++) {
        going_on = going_on && search_entry(search, folder, name, entries[i]->d_name);
        free(entries[i]);
    }
    free(entries);
    return going_on;
}

bool find_jobs(const char *folder, const char *name, JobVisitor *visit, void *context, Diag *diag) {
    return search_folder(&(Search){visit, context, diag}, folder, name);
}
