// Value change dumps, IEEE 1364 section 18: words between white space, whatever the lines.
#include <string.h>

#include "formats/base/arena.h"
#include "formats/tape/signal/capture.h"

enum { MOST_CODE_BYTES = 16, MOST_NAME_BYTES = 256 };

typedef struct {
    char codes[CAPTURE_MAX_LINES][MOST_CODE_BYTES]; // by which changes name each line
    uint16_t bits_by_code[256];                     // for codes of one character
} Vcd;

typedef struct {
    const char *text; // valid until the next word
    size_t length;
} Token;

// Leaves `next` at a word, or at `end`.
static inline void skip_space(Capture *capture) {
    const char *at = capture->next;
    for (; at < capture->end && (unsigned char)*at <= ' '; at++) {
        capture->line += counts_as_line(at, capture->end);
    }
    capture->next = at;
}

// Of no length at the end.
static Token next_word(Capture *capture) {
    while (capture_has_text(capture)) {
        skip_space(capture);
        const char *text = capture->next;
        for (; capture->next < capture->end && (unsigned char)*capture->next > ' ';
             capture->next++) {
        }
        if (capture->next > text) {
            return (Token){text, (size_t)(capture->next - text)};
        }
    }
    return (Token){"", 0};
}

static bool word_is(Token word, const char *text) {
    return word.length == strlen(text) && memcmp(word.text, text, word.length) == 0;
}

static void skip_to_end(Capture *capture) {
    for (Token word = next_word(capture); word.length > 0 && !word_is(word, "$end");) {
        word = next_word(capture);
    }
}

// `$var wire 1 ! Channel 0 $end`. Buses are passed over.
static void read_variable(Capture *capture, StringList *channels, StringList *codes, Arena *arena) {
    next_word(capture);
    bool single = word_is(next_word(capture), "1");
    Token word = next_word(capture);
    char code[MOST_CODE_BYTES], name[MOST_NAME_BYTES] = "";
    single &= word.length < sizeof code;
    snprintf(code, sizeof code, "%.*s", (int)word.length, word.text);
    for (word = next_word(capture); word.length > 0 && !word_is(word, "$end");
         word = next_word(capture)) {
        size_t used = strlen(name);
        snprintf(name + used, sizeof name - used, "%s%.*s", used && word.text[0] != '[' ? " " : "",
                 (int)word.length, word.text);
    }
    if (single) {
        LIST_ADD(channels, arena_string(arena, name));
        LIST_ADD(codes, arena_string(arena, code));
    }
}

static bool read_definitions(Capture *capture, StringList *channels, StringList *codes,
                             Arena *arena) {
    for (Token word = next_word(capture); word.length > 0; word = next_word(capture)) {
        bool last = word_is(word, "$enddefinitions");
        if (word_is(word, "$var")) {
            read_variable(capture, channels, codes, arena);
        } else if (word.text[0] == '$') {
            skip_to_end(capture);
        }
        if (channels->count > CAPTURE_MAX_CHANNELS) {
            capture_refuse(capture, "more than %d channels", CAPTURE_MAX_CHANNELS);
            return false;
        }
        if (last) {
            return true;
        }
    }
    diag_trouble(capture->input->diag, at_file(capture->input->name),
                 "not a whole VCD: it has no $enddefinitions");
    return false;
}

static bool begin(Capture *capture) {
    Vcd *vcd = capture->state = allocate(1, sizeof *vcd);
    StringList channels = {0}, codes = {0};
    Arena arena = {0};
    size_t places[CAPTURE_MAX_LINES];
    bool found = read_definitions(capture, &channels, &codes, &arena) &&
                 capture_find_lines(capture, &channels, places);
    for (size_t i = 0; found && codes.items && i < capture->names->count; i++) {
        const char *code = codes.items[places[i]];
        snprintf(vcd->codes[i], sizeof vcd->codes[i], "%s", code);
        vcd->bits_by_code[(unsigned char)code[0]] |= (uint16_t)(strlen(code) == 1 ? 1U << i : 0);
    }
    free(channels.items);
    free(codes.items);
    arena_free(&arena);
    return found;
}

static void set_level(Capture *capture, Token code, char level) {
    const Vcd *vcd = capture->state;
    for (size_t i = 0; i < capture->names->count; i++) {
        if (word_is(code, vcd->codes[i])) {
            unsigned bit = 1U << i;
            Change *now = &capture->now;
            now->levels = (uint16_t)((now->levels & ~bit) | (level == '1' ? bit : 0));
            now->unknown =
                (uint16_t)((now->unknown & ~bit) | (level == '0' || level == '1' ? 0 : bit));
        }
    }
}

static void read_time(Capture *capture, Token word) {
    double time = 0;
    size_t i = 1;
    for (; i < word.length && i <= 20 && word.text[i] >= '0' && word.text[i] <= '9'; i++) {
        time = time * 10 + (word.text[i] - '0');
    }
    if (i == 1 || i < word.length) {
        capture_refuse(capture, "# is not followed by a time");
    } else if (time < capture->now.time) {
        capture_refuse(capture, "the time runs backwards");
    } else {
        capture->now.time = time;
    }
}

static void parse_word(Capture *capture) {
    Token word = next_word(capture);
    if (word.length == 0) {
        return;
    }
    char first = word.text[0], last = word.text[word.length - 1];
    if (first == '#') {
        read_time(capture, word);
    } else if (strchr("01xXzZ", first) && word.length > 1) {
        set_level(capture, (Token){word.text + 1, word.length - 1}, first);
    } else if (strchr("bBrR", first)) {
        set_level(capture, next_word(capture), last);
    } else if (word_is(word, "$comment")) {
        skip_to_end(capture);
    } else if (first != '$') {
        capture_refuse(capture, "'%.*s' is neither a time nor a change of level",
                       word.length < 20 ? (int)word.length : 20, word.text);
    }
}

// Takes times, and levels with codes of one character, which are nearly all that there is. Stops
// before any other word. It works on copies, which can stay in registers.
static size_t parse_plain_words(Capture *capture, Change *changes, size_t room) {
    const uint16_t *bits_by_code = ((const Vcd *)capture->state)->bits_by_code;
    const unsigned char *at = (const unsigned char *)capture->next,
                        *end = (const unsigned char *)capture->end;
    unsigned levels = capture->now.levels, unknown = capture->now.unknown;
    double time = capture->now.time;
    size_t count = 0, lines = 0;
    while (count < room && end - at > 3) {
        if ((at[0] & ~1U) == '0' && at[1] > ' ' && (at[2] == ' ' || at[2] == '\n')) {
            unsigned bits = bits_by_code[at[1]];
            levels = (levels & ~bits) | (bits & -(at[0] & 1U));
            unknown &= ~bits;
            changes[count] = (Change){time, (uint16_t)levels, (uint16_t)unknown};
            count += bits != 0;
            at += 2;
        } else if (at[0] == '#') {
            uint64_t ticks = 0;
            const unsigned char *digit = at + 1;
            for (; *digit - (unsigned)'0' <= 9; digit++) {
                ticks = ticks * 10 + (*digit - (unsigned)'0');
            }
            if ((*digit != ' ' && *digit != '\n') || digit == at + 1 || digit > at + 16 ||
                (double)(int64_t)ticks < time) {
                break;
            }
            time = (double)(int64_t)ticks;
            at = digit;
        } else {
            break;
        }
        lines += *at++ == '\n';
    }
    capture->next = (const char *)at;
    capture->line += lines;
    capture->now = (Change){time, (uint16_t)levels, (uint16_t)unknown};
    return count;
}

static size_t parse(Capture *capture, Change *changes, size_t room) {
    size_t count = parse_plain_words(capture, changes, room);
    if (count < room) {
        Change before = capture->now;
        parse_word(capture);
        skip_space(capture);
        if (capture->now.levels != before.levels || capture->now.unknown != before.unknown) {
            changes[count++] = capture->now;
        }
    }
    return count;
}

const CaptureFormat CAPTURE_VCD = {"vcd", begin, parse};
