// The fields of a label that is written in characters. Positions count from 1, as in the manuals.
#ifndef FORMATS_TAPE_CONVENTION_LABEL_FIELD_H
#define FORMATS_TAPE_CONVENTION_LABEL_FIELD_H

#include "formats/tape/convention/convention.h"

enum { LABEL_MAX_CHARACTERS = 120, NAME_MAX_CHARACTERS = 32 };

// The start of a record, decoded.
typedef struct {
    CodePoint at[LABEL_MAX_CHARACTERS + 1]; // blank past the record's end
    size_t length;                          // of the whole record, in characters
} LabelText;

LabelText label_text(const TapeRecord *record, const Recording *recording);

// How many characters of `text` stand at the start of the label.
size_t label_likeness(const LabelText *label, const char *text);

static inline bool label_is(const LabelText *label, const char *text) {
    return label_likeness(label, text) == strlen(text);
}

// Without blanks at its ends, and with `?` for a control character. It may hold anything else.
typedef struct {
    char text[NAME_MAX_CHARACTERS * UTF8_MAX_BYTES + 1];
} LabelName;

LabelName label_name(const LabelText *label, size_t first, size_t last);

#define NO_NUMBER UINT64_MAX

// Digits, after any blanks; or NO_NUMBER.
uint64_t label_number(const LabelText *label, size_t first, size_t last);

typedef struct {
    bool known;
    int64_t seconds; // since 1970, at midnight UTC
} LabelDate;

// From yyddd. `century` is 19 or 20 and so on; 0 takes 60 to 99 for 19yy, and the rest for 20yy.
LabelDate label_date(const LabelText *label, size_t first, unsigned century);

typedef struct {
    char text[sizeof "1962-01-01"]; // empty if unknown
} DateText;

DateText date_text(LabelDate date);

// Stores as many of the number's last digits as the field holds.
void label_store_number(RecordBuffer *label, const Recording *recording, size_t first, size_t last,
                        uint64_t number);

#endif
