#include "formats/tape/record.h"

#include <string.h>

size_t record_marked_rows(const TapeRecord *record) {
    size_t count = 0;
    for (size_t i = 0; record->form == ROWS_9_BIT && i < record->rows; i++) {
        count += (record_row(record, i) & ROW_MARKED) != 0;
    }
    return count;
}

uint8_t *record_buffer_prepare(RecordBuffer *buffer, RowForm form, size_t rows) {
    buffer->record = (TapeRecord){.kind = TAPE_DATA, .form = form, .rows = rows};
    buffer->bytes = reserve(buffer->bytes, &buffer->capacity, record_size(&buffer->record), 1);
    buffer->record.bytes = buffer->bytes;
    return buffer->bytes;
}

void record_buffer_copy(RecordBuffer *buffer, const TapeRecord *record) {
    uint8_t *bytes = record_buffer_prepare(buffer, record->form, record->rows);
    if (record->rows > 0) {
        memcpy(bytes, record->bytes, record_size(record));
    }
    buffer->record = *record;
    buffer->record.bytes = bytes;
}

void record_buffer_free(RecordBuffer *buffer) {
    free(buffer->bytes);
    *buffer = (RecordBuffer){0};
}
