#include "formats/base/flood.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "formats/base/memory.h"

enum { MOST_KINDS = 1000 }; // messages of any further kind are all shown

typedef struct {
    int severity;
    char *wording;
    uint64_t count;
    char *last_line; // NULL while all have been shown
} Kind;

struct Flood {
    LIST(Kind) kinds;
};

Flood *flood_new(void) {
    return allocate(1, sizeof(Flood));
}

// The letters of the words that hold no digit. The caller frees it.
static char *wording_of(const char *message) {
    char *wording = allocate(strlen(message) + 1, 1);
    char *end = wording;
    while (*message) {
        size_t length = strcspn(message, " ");
        bool has_digit = strcspn(message, " 0123456789") < length;
        for (size_t i = 0; i < length && !has_digit; i++) {
            if (!ispunct((unsigned char)message[i])) {
                *end++ = message[i];
            }
        }
        message += length + strspn(message + length, " ");
    }
    return wording;
}

static Kind *kind_of(Flood *flood, int severity, const char *message) {
    char *wording = wording_of(message);
    for (size_t i = 0; i < flood->kinds.count; i++) {
        Kind *kind = &flood->kinds.items[i];
        if (kind->severity == severity && strcmp(kind->wording, wording) == 0) {
            free(wording);
            return kind;
        }
    }
    if (flood->kinds.count == MOST_KINDS) {
        free(wording);
        return NULL;
    }
    LIST_ADD(&flood->kinds, (Kind){.severity = severity, .wording = wording});
    return &flood->kinds.items[flood->kinds.count - 1];
}

bool flood_admits(Flood *flood, int severity, const char *message, const char *line) {
    Kind *kind = kind_of(flood, severity, message);
    if (!kind || ++kind->count <= FLOOD_SHOWN) {
        return true;
    }
    free(kind->last_line);
    kind->last_line = copy_string(line);
    return false;
}

void flood_close(Flood *flood, FILE *sink) {
    if (!flood) {
        return;
    }
    for (size_t i = 0; i < flood->kinds.count; i++) {
        Kind *kind = &flood->kinds.items[i];
        if (kind->count == FLOOD_SHOWN + 1) {
            fprintf(sink, "%s\n", kind->last_line);
        } else if (kind->last_line) {
            fprintf(sink, "%s (the last of %" PRIu64 " more like this; --verbose shows all)\n",
                    kind->last_line, kind->count - FLOOD_SHOWN);
        }
        free(kind->wording);
        free(kind->last_line);
    }
    free(flood->kinds.items);
    free(flood);
}
