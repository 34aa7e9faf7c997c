#include "emu/asm/shelf.h"

void object_add_shelf(Object *object, Diag *diag) {
    object->shelf = spool_new(diag);
}

void object_shelve(Object *object, Segment *segment) {
    size_t count = segment->words.count;
    if (!object->shelf || object->shelf_failed || count == 0) {
        return;
    }
    uint64_t offset = spool_size(object->shelf);
    object->shelf_failed =
        !spool_append(object->shelf, segment->words.items, count * sizeof(ObjectWord));
    if (!object->shelf_failed) {
        segment->shelved = (Shelved){offset, count};
        free(segment->words.items);
        memset(&segment->words, 0, sizeof segment->words);
    }
}

void object_unshelve(const Object *object, Segment *segment) {
    *segment = segment_borrow(object, segment);
    segment->shelved = (Shelved){0};
}

Segment segment_borrow(const Object *object, const Segment *segment) {
    Segment loan = *segment;
    size_t count = segment->shelved.count;
    if (count > 0) {
        loan.words.items = reallocate(NULL, count, sizeof(ObjectWord));
        loan.words.capacity = count;
        bool whole = spool_read(object->shelf, segment->shelved.offset, loan.words.items,
                                count * sizeof(ObjectWord));
        loan.words.count = whole ? count : 0;
    }
    return loan;
}

void segment_return(Segment *loan) {
    if (loan->shelved.count > 0) {
        free(loan->words.items);
    }
    *loan = (Segment){0};
}
