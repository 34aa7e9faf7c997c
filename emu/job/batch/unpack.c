// Symbolic links are made last, when every folder exists, so that nothing is written through one.
#include "emu/job/batch/unpack.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "formats/archive/archive.h"
#include "formats/base/arena.h"
#include "formats/base/path.h"
#include "formats/stream/output.h"

typedef struct {
    const char *path, *target;
} SymbolicLink;

typedef struct {
    Input *input;
    Diag *diag;
    const char *folder;
    ArchiveReader *reader;
    uint64_t members, bytes;
    LIST(SymbolicLink) links;
    Arena arena;
} Unpacker;

static void refuse(const Unpacker *unpacker, const char *member, const char *cause) {
    diag_trouble(unpacker->diag, at_file(unpacker->input->name), "cannot unpack %s: %s", member,
                 cause);
}

static void write_file(Unpacker *unpacker, const ArchiveMember *member, const char *path) {
    int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL, 0600);
    if (descriptor < 0) {
        refuse(unpacker, member->path, strerror(errno));
        return;
    }
    char *name = path_joined(unpacker->input->name, member->path);
    Input *content = archive_reader_content(unpacker->reader, name, unpacker->diag);
    Output *file = output_to_descriptor(path, descriptor, unpacker->diag);
    const uint8_t *bytes = NULL;
    for (size_t size = 0; !file->failed && unpacker->bytes <= UNPACK_MAX_BYTES &&
                          (size = input_peek(content, 1, &bytes)) > 0;) {
        output_write(file, bytes, size);
        input_skip(content, size);
        unpacker->bytes += size;
    }
    output_close(file);
    if (close(descriptor) != 0) {
        refuse(unpacker, member->path, strerror(errno));
    }
    input_close(content);
    free(name);
}

static void make_hard_link(const Unpacker *unpacker, const ArchiveMember *member,
                           const char *path) {
    char *target = path_joined(unpacker->folder, archive_plain_path(member->target));
    if (path_can_climb(archive_plain_path(member->target))) {
        refuse(unpacker, member->path, "it links to a file outside the archive");
    } else if (strcmp(target, path) != 0 && (unlink(path), link(target, path)) != 0) {
        refuse(unpacker, member->path, strerror(errno));
    }
    free(target);
}

static void unpack_member(Unpacker *unpacker, const ArchiveMember *member) {
    char *path = path_joined(unpacker->folder, member->path);
    char *parent = path_folder(path);
    if (path_can_climb(member->path)) {
        refuse(unpacker, member->path, "it would lie outside the archive");
    } else if (!make_folders(parent)) {
        refuse(unpacker, member->path, strerror(errno));
    } else if (member->kind == MEMBER_FILE) {
        unlink(path); // as with tar, the last member of a name stands
        write_file(unpacker, member, path);
    } else if (member->kind == MEMBER_LINK && member->is_hard_link) {
        make_hard_link(unpacker, member, path);
    } else if (member->kind == MEMBER_LINK) {
        LIST_ADD(&unpacker->links, (SymbolicLink){arena_string(&unpacker->arena, member->path),
                                                  arena_string(&unpacker->arena, member->target)});
    }
    free(parent);
    free(path);
}

static void unpack_members(Unpacker *unpacker) {
    ArchiveMember member;
    while (unpacker->diag->status == STATUS_CLEAN &&
           archive_reader_next(unpacker->reader, &member)) {
        unpack_member(unpacker, &member);
        if (++unpacker->members > UNPACK_MAX_MEMBERS || unpacker->bytes > UNPACK_MAX_BYTES) {
            refuse(
                unpacker, member.path,
                "the archive holds over 4 GiB or a million members; unpack it and give the folder");
        }
    }
    for (size_t i = 0; i < unpacker->links.count && unpacker->diag->status == STATUS_CLEAN; i++) {
        const SymbolicLink *link = &unpacker->links.items[i];
        char *path = path_joined(unpacker->folder, link->path);
        if (symlink(link->target, path) != 0) {
            refuse(unpacker, link->path, strerror(errno));
        }
        free(path);
    }
}

bool unpack_archive(Input *input, const char *folder) {
    Diag *diag = input->diag;
    Status earlier = diag->status;
    diag->status = STATUS_CLEAN;
    if (archive_kind(input_sample(input))) {
        Unpacker unpacker = {.input = input, .diag = diag, .folder = folder};
        unpacker.reader = archive_reader_new(input, NULL);
        unpack_members(&unpacker);
        archive_reader_close(unpacker.reader);
        input_skip_rest(input); // a compressor's checksum comes last
        free(unpacker.links.items);
        arena_free(&unpacker.arena);
    } else {
        diag_trouble(diag, at_file(input->name), "not a folder, an archive or a job");
    }
    // Damage may have cost whole jobs, whose absence no report would show.
    bool whole = diag->status == STATUS_CLEAN;
    diag->status = whole ? earlier : STATUS_TROUBLE;
    return whole;
}
