#include "formats/disk/gcos_words.h"

#include <dirent.h>

#include "formats/base/bytes.h"
#include "formats/base/path.h"

enum { COMPONENT_BYTES = GCOS_COMPONENT_WORDS * GCOS_STORED_WORD_BYTES };

static const char TOO_LONG[] = "a file of words may have at most 33,554,432";

typedef struct {
    char *folder;
    Diag *diag;
    uint64_t count, opened;
    Input *component;
    size_t done; // of the component and its padding
} Joining;

// One more than the greatest number in a component's name, so that a missing one is an error.
static uint64_t count_components(const char *path) {
    DIR *folder = path ? opendir(path) : NULL;
    uint64_t count = 0;
    for (const struct dirent *entry; folder && (entry = readdir(folder));) {
        const char *name = entry->d_name;
        uint64_t number = 0;
        if (scan_number(&name, 10, &number) && strcmp(name, ".9") == 0 && number >= count) {
            count = number + 1;
        }
    }
    if (folder) {
        closedir(folder);
    }
    return count;
}

static bool open_next(Joining *joining) {
    char *name = format_string("%llu.9", (unsigned long long)joining->opened++);
    char *path = path_joined(joining->folder, name);
    input_close(joining->component);
    joining->component = input_open_raw(path, joining->diag);
    joining->done = 0;
    free(path);
    free(name);
    return joining->component;
}

static ssize_t read_joined(void *context, uint8_t *bytes, size_t size) {
    Joining *joining = context;
    for (;;) {
        Input *component = joining->component;
        size_t got = component ? input_read(component, bytes, size) : 0;
        bool is_last = joining->opened == joining->count;
        if (component && !is_last && joining->done + got > COMPONENT_BYTES) {
            diag_trouble(joining->diag, at_file(component->name),
                         "a component has at most %d words", GCOS_COMPONENT_WORDS);
            return -1;
        }
        if (component && component->failed) {
            return -1;
        }
        if (component && got == 0 && !is_last) {
            got = COMPONENT_BYTES - joining->done < size ? COMPONENT_BYTES - joining->done : size;
            memset(bytes, 0, got);
        }
        joining->done += got;
        if (got > 0 || is_last) {
            return (ssize_t)got;
        }
        if (!open_next(joining)) {
            return -1;
        }
    }
}

static void close_joined(void *context) {
    Joining *joining = context;
    input_close(joining->component);
    free(joining->folder);
    free(joining);
}

Input *gcos_open_stored(const char *path, Diag *diag) {
    uint64_t count = count_components(path);
    if (count == 0) {
        return input_open_raw(path, diag);
    }
    Joining *joining = allocate(1, sizeof *joining);
    *joining = (Joining){.folder = copy_string(path), .diag = diag, .count = count};
    return input_from_source(path, (InputSource){read_joined, close_joined, joining}, diag);
}

static bool is_word(const uint8_t *bytes) {
    return (bytes[0] | bytes[2] | bytes[4] | bytes[6]) <= 1;
}

static bool is_spread(Sample sample) {
    bool fits = true;
    for (size_t at = 0; fits && at + GCOS_STORED_WORD_BYTES <= sample.size;
         at += GCOS_STORED_WORD_BYTES) {
        fits = is_word(sample.bytes + at);
    }
    return fits;
}

bool gcos_words_sniff(Sample sample) {
    return sample.size >= GCOS_STORED_WORD_BYTES && is_spread(sample) &&
           (!sample.whole || sample.size % GCOS_STORED_WORD_BYTES == 0);
}

static inline GeWord stored_word(const uint8_t *bytes) {
    GeWord upper = load_be32(bytes);
    GeWord lower = load_be32(bytes + 4);
    return (upper >> 16 << 27 | (upper & 0777) << 18 | lower >> 16 << 9 | (lower & 0777)) &
           GE_WORD_MASK;
}

GeWord gcos_stored_word(const uint8_t *bytes) {
    return stored_word(bytes);
}

// Returns NULL, or what is wrong at the input's offset.
static const char *take_words(Input *input, GcosWords *words) {
    const uint8_t *bytes = NULL;
    size_t size = 0;
    while ((size = input_peek(input, GCOS_STORED_WORD_BYTES, &bytes)) >= GCOS_STORED_WORD_BYTES) {
        size_t count = size / GCOS_STORED_WORD_BYTES;
        if (words->count + count > GCOS_MOST_STORED_WORDS) {
            return TOO_LONG;
        }
        words->items =
            reserve(words->items, &words->capacity, words->count + count, sizeof(GeWord));
        GeWord *into = words->items + words->count;
        size_t done = 0;
        for (; done < count && is_word(bytes); done++, bytes += GCOS_STORED_WORD_BYTES) {
            into[done] = stored_word(bytes);
        }
        words->count += done;
        input_skip(input, done * GCOS_STORED_WORD_BYTES);
        if (done < count) {
            return "a byte has more than nine bits";
        }
    }
    return size > 0 && !input->failed ? "the file ends within a word" : NULL;
}

// The last word may stand alone, in five bytes.
static const char *take_packed_words(Input *input, GcosWords *words) {
    uint8_t bytes[GCOS_PACKED_PAIR_BYTES] = {0};
    size_t size = 0;
    while ((size = input_read(input, bytes, sizeof bytes)) == sizeof bytes || size == 5) {
        if (words->count + 2 > GCOS_MOST_STORED_WORDS) {
            return TOO_LONG;
        }
        LIST_ADD(words, (GeWord)load_be32(bytes) << 4 | bytes[4] >> 4);
        if (size == sizeof bytes) {
            LIST_ADD(words, (GeWord)(bytes[4] & 017) << 32 | load_be32(bytes + 5));
        }
    }
    return size > 0 && !input->failed ? "neither words of four nine-bit bytes in sixteen bits "
                                        "each, nor pairs of words in nine bytes"
                                      : NULL;
}

bool gcos_read_words(Input *input, GcosWords *words, Status severity) {
    const char *wrong = !input                           ? NULL
                        : is_spread(input_sample(input)) ? take_words(input, words)
                                                         : take_packed_words(input, words);
    if (wrong) {
        diag_report(input->diag, severity, at_offset(input->name, input->offset), "%s", wrong);
    }
    bool whole = input && !wrong && !input->failed;
    input_close(input);
    return whole;
}

void gcos_write_words(Output *output, const GeWord *words, size_t count) {
    for (size_t i = 0; i < count; i++) {
        uint8_t *bytes = output_claim(output, GCOS_STORED_WORD_BYTES);
        for (unsigned shift = 36; shift > 0; shift -= 9) {
            *bytes++ = words[i] >> (shift - 1) & 1;
            *bytes++ = (uint8_t)(words[i] >> (shift - 9));
        }
    }
}
