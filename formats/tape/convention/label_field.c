#include "formats/tape/convention/label_field.h"

#include <time.h>

enum { SECONDS_A_DAY = 24 * 60 * 60, LEAP_DAYS_BEFORE_1970 = 477 };

LabelText label_text(const TapeRecord *record, const Recording *recording) {
    LabelText label = {.length = record_character_count(record, recording->packing)};
    for (size_t i = 0; i < LABEL_MAX_CHARACTERS; i++) {
        label.at[i + 1] =
            i < label.length
                ? recording->code->code_points[record_character(record, recording->packing, i)]
                : ' ';
    }
    return label;
}

size_t label_likeness(const LabelText *label, const char *text) {
    size_t alike = 0;
    for (size_t i = 0; text[i]; i++) {
        alike += label->at[i + 1] == (CodePoint)text[i];
    }
    return alike;
}

LabelName label_name(const LabelText *label, size_t first, size_t last) {
    while (last >= first && (label->at[last] == ' ' || label->at[last] == 0)) {
        last--;
    }
    while (first <= last && label->at[first] == ' ') {
        first++;
    }
    LabelName name = {""};
    for (char *end = name.text; first <= last; first++) {
        end += utf8_encode(code_point_is_control(label->at[first]) ? '?' : label->at[first], end);
    }
    return name;
}

uint64_t label_number(const LabelText *label, size_t first, size_t last) {
    uint64_t number = 0;
    return parse_number(label_name(label, first, last).text, 10, NO_NUMBER - 1, &number)
               ? number
               : NO_NUMBER;
}

static int64_t days_before(int64_t year) {
    return 365 * (year - 1970) + (year - 1) / 4 - (year - 1) / 100 + (year - 1) / 400 -
           LEAP_DAYS_BEFORE_1970;
}

LabelDate label_date(const LabelText *label, size_t first, unsigned century) {
    uint64_t number = label_number(label, first, first + 4);
    if (number == NO_NUMBER) {
        return (LabelDate){0};
    }
    int64_t year = (int64_t)(number / 1000);
    int64_t day = (int64_t)(number % 1000);
    year += century ? 100 * (int64_t)century : year < 60 ? 2000 : 1900;
    if (day == 0 || day > days_before(year + 1) - days_before(year)) {
        return (LabelDate){0};
    }
    return (LabelDate){true, (days_before(year) + day - 1) * SECONDS_A_DAY};
}

DateText date_text(LabelDate date) {
    DateText text = {""};
    time_t seconds = (time_t)date.seconds;
    struct tm parts;
    if (date.known && gmtime_r(&seconds, &parts)) {
        strftime(text.text, sizeof text.text, "%Y-%m-%d", &parts);
    }
    return text;
}

void label_store_number(RecordBuffer *label, const Recording *recording, size_t first, size_t last,
                        uint64_t number) {
    TapeRecord before = label->record;
    ByteList characters = {0};
    for (size_t i = 0; i < record_character_count(&before, recording->packing); i++) {
        LIST_ADD(&characters, record_character(&before, recording->packing, i));
    }
    for (; last > 0 && last >= first && last <= characters.count; last--, number /= 10) {
        characters.items[last - 1] =
            (uint8_t)tape_code_character(recording->code, '0' + (CodePoint)(number % 10));
    }
    record_from_characters(label, record_row_style(&before, recording->packing),
                           (Characters){characters.items, characters.count});
    free(characters.items);
}
