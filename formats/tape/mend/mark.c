#include "formats/tape/mend/mark.h"

static bool same_row(const TapeRecord *one, size_t row, const TapeRecord *other, size_t other_row) {
    return ((record_row(one, row) ^ record_row(other, other_row)) & ~ROW_MARKED) == 0;
}

void mark_changes(const TapeRecord *original, const TapeRecord *repaired, RecordBuffer *marked) {
    size_t rows = repaired->rows;
    size_t fewer = rows < original->rows ? rows : original->rows;
    size_t head = 0;
    size_t tail = 0;
    while (head < fewer && same_row(original, head, repaired, head)) {
        head++;
    }
    while (head + tail < fewer &&
           same_row(original, original->rows - 1 - tail, repaired, rows - 1 - tail)) {
        tail++;
    }
    size_t seam = head < rows ? head : rows - 1;
    uint8_t *bytes = record_buffer_prepare(marked, ROWS_9_BIT, rows);
    for (size_t row = 0; row < rows; row++) {
        bool changed = rows == original->rows ? !same_row(original, row, repaired, row)
                                              : row == seam || (row > head && row + tail < rows);
        store_le16(bytes + 2 * row, record_row(repaired, row) | (changed ? ROW_MARKED : 0));
    }
}
