#include "formats/xml/xml.h"

#include <ctype.h>
#include <string.h>

enum { PROLOGUE_BYTES = 16 * 1024 };

// Markup is ASCII, so dropping zero and high bytes is decoding enough for UTF-8 and UTF-16 alike.
static void take_ascii(Sample sample, char text[PROLOGUE_BYTES]) {
    size_t length = 0;
    for (size_t i = 0; i < sample.size && i < PROLOGUE_BYTES - 1; i++) {
        if (sample.bytes[i] != 0 && sample.bytes[i] < 0x80) {
            text[length++] = (char)sample.bytes[i];
        }
    }
    text[length] = '\0';
}

static bool is_name(const char *text, const char *name) {
    size_t length = strcspn(text, " \t\r\n/>[");
    const char *colon = memchr(text, ':', length);
    const char *local = colon ? colon + 1 : text;
    length -= (size_t)(local - text);
    return length == strlen(name) && strncmp(local, name, length) == 0;
}

bool xml_sniff(Sample sample, const char *root) {
    char text[PROLOGUE_BYTES];
    take_ascii(sample, text);
    bool declared = false;
    for (const char *at = text; at; at++) {
        at += strspn(at, " \t\r\n");
        if (strncmp(at, "<!DOCTYPE ", 10) == 0) {
            return !root || is_name(at + 10, root);
        }
        if (strncmp(at, "<!--", 4) == 0) {
            at = strstr(at, "-->");
        } else if (strncmp(at, "<?", 2) == 0) {
            declared = declared || strncmp(at, "<?xml", 5) == 0;
        } else if (at[0] == '<' && isalpha((unsigned char)at[1])) {
            // A card may begin with '<' too.
            return root ? is_name(at + 1, root) : declared || strstr(at, "xmlns");
        } else {
            return false;
        }
        if (!at || !(at = strchr(at, '>'))) {
            return false;
        }
    }
    return false;
}

// A card can spell `<!DOCTYPE `, but has no lower case for the rest of a document.
bool text_is_markup(Sample sample) {
    bool lower_case = false;
    for (size_t i = 0; i < sample.size && !lower_case; i++) {
        lower_case = sample.bytes[i] >= 'a' && sample.bytes[i] <= 'z';
    }
    return lower_case && (xml_sniff(sample, NULL) || xml_sniff(sample, "deck") ||
                          xml_sniff(sample, "listing") || xml_sniff(sample, "html"));
}
