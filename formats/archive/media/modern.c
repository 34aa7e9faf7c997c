#include "formats/archive/media/modern.h"

#include <ctype.h>
#include <magic.h>
#include <pthread.h>

enum { MAGIC_SAMPLE = 64 * 1024 };

// By the start of a media type. The first that fits is taken.
static const struct {
    const char *type, *kind;
} KINDS[] = {
    {"application/octet-stream", NULL},
    // These have no signature, only small numbers that cards and memory dumps have too.
    {"application/x-db", NULL},
    {"application/x-tex-tfm", NULL},
    {"application/x-ibm-dsk", NULL},
    {"image/x-atari-degas", NULL},
    {"image/x-tga", NULL},
    {"text/rtf", "document"},
    {"text/", NULL},
    {"image/", "picture"},
    {"audio/", "audio"},
    {"video/", "video"},
    {"font/", "font"},
    {"application/vnd.ms-opentype", "font"},
    {"application/vnd.ms-fontobject", "font"},
    {"application/pdf", "document"},
    {"application/postscript", "document"},
    {"application/msword", "document"},
    {"application/x-ole-storage", "document"},
    {"application/vnd.ms-excel", "document"},
    {"application/vnd.ms-powerpoint", "document"},
    {"application/x-executable", "program"},
    {"application/x-pie-executable", "program"},
    {"application/x-sharedlib", "program"},
    {"application/x-object", "program"},
    {"application/x-coff", "program"},
    {"application/x-archive", "program"},
    {"application/x-dosexec", "program"},
    {"application/vnd.microsoft.portable-executable", "program"},
    {"application/x-mach-binary", "program"},
    {"application/x-java-applet", "program"},
    {"application/x-bytecode", "program"},
    {"application/wasm", "program"},
    {"", "other"},
};

// Such as "icon" for image/vnd.microsoft.icon.
static char *format_of(const char *type) {
    const char *name = strrchr(type, '.') ? strrchr(type, '.') + 1 : strchr(type, '/') + 1;
    char *format = copy_string(strncmp(name, "x-", 2) == 0 ? name + 2 : name);
    for (char *at = format; *at; at++) {
        *at = isalnum((unsigned char)*at) ? *at : '-';
    }
    return format;
}

// The tests for text are slow, and tell nothing of cards or print.
static magic_t open_magic(void) {
    magic_t magic = magic_open(MAGIC_MIME_TYPE | MAGIC_NO_CHECK_TEXT | MAGIC_NO_CHECK_ENCODING |
                               MAGIC_NO_CHECK_JSON | MAGIC_NO_CHECK_CSV | MAGIC_NO_CHECK_TAR |
                               MAGIC_NO_CHECK_COMPRESS);
    if (!magic) {
        memory_exhausted();
    }
    magic_load(magic, NULL); // without its database it names nothing
    return magic;
}

Medium identify_modern(Sample sample) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static magic_t magic;
    pthread_mutex_lock(&lock);
    magic = magic ? magic : open_magic();
    const char *type =
        magic_buffer(magic, sample.bytes, sample.size < MAGIC_SAMPLE ? sample.size : MAGIC_SAMPLE);
    Medium medium = {0};
    if (type && strchr(type, '/')) {
        size_t i = 0;
        while (strncmp(type, KINDS[i].type, strlen(KINDS[i].type)) != 0) {
            i++;
        }
        medium.kind = KINDS[i].kind;
        medium.format = medium.owned_format = medium.kind ? format_of(type) : NULL;
    }
    pthread_mutex_unlock(&lock);
    return medium;
}
