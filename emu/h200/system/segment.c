// Segments: their names as text and as characters in storage, and whether they can be loaded.
#include "emu/h200/system/brt.h"

enum { LABEL_LENGTH = 5 };

void h200_encode_text(const char *text, uint8_t *positions, size_t count) {
    const PunchCode *code = punch_code_named("h200");
    for (size_t i = 0; i < count; i++) {
        int character =
            *text ? character_of_code_point(code, code_point_upper(utf8_next(&text))) : BLANK;
        positions[i] = character == NO_CHARACTER ? BLANK : (uint8_t)character;
    }
}

void h200_encode_names(const Segment *segment, uint8_t *positions) {
    h200_encode_text(segment->program, positions, PROGRAM_NAME_LENGTH);
    h200_encode_text(segment->name, positions + PROGRAM_NAME_LENGTH, SEGMENT_NAME_LENGTH);
}

H200Name h200_text_of(const uint8_t *positions, size_t count) {
    const PunchCode *code = punch_code_named("h200");
    while (count > 0 && (positions[count - 1] & DATA_BITS) == BLANK) {
        count--;
    }
    H200Name name = {{0}};
    for (size_t i = 0, size = 0; i < count; i++) {
        size += utf8_encode(code->code_points[positions[i] & DATA_BITS], name.text + size);
    }
    return name;
}

bool h200_is_label(const uint8_t *positions, size_t count, const char *label) {
    uint8_t spelled[LABEL_LENGTH];
    h200_encode_text(label, spelled, LABEL_LENGTH);
    return count >= LABEL_LENGTH &&
           h200_number(positions, LABEL_LENGTH) == h200_number(spelled, LABEL_LENGTH);
}

bool h200_check_object(const Object *object, Diag *diag) {
    for (size_t i = 0; i < object->segments.count; i++) {
        const Segment *segment = object->segments.items[i];
        bool fits = !segment->has_start || segment->start < H200_MAX_MEMORY;
        for (size_t j = 0; j < segment->words.count; j++) {
            const ObjectWord *word = &segment->words.items[j];
            fits &= word->address < H200_MAX_MEMORY &&
                    (word->value <= ALL_BITS || h200_is_marks_only(word->value));
        }
        if (!fits) {
            diag_trouble(diag, at_file(object->origin),
                         "segment %s holds an address or a character that no Series 200 has",
                         segment->name);
            return false;
        }
    }
    return true;
}
