// A result's bytes: its size, milliseconds, outcome and fingerprint, then four texts ending in NUL.
#include "emu/job/batch/result.h"

#include "formats/base/bytes.h"

enum { TIME_AT = 4, OUTCOME_AT = 8, FINGERPRINT_AT = 9, TEXTS_AT = 9 + FINGERPRINT_BYTES };
enum { NAME_BYTES = 8192, CAUSE_BYTES = 1024, DIFFERENCE_BYTES = 28672, MESSAGES_BYTES = 8192 };

_Static_assert(TEXTS_AT + NAME_BYTES + CAUSE_BYTES + DIFFERENCE_BYTES + MESSAGES_BYTES <=
                   RESULT_MAX_BYTES,
               "a result fits its buffer");

static uint8_t *put_text(uint8_t *at, const char *text, size_t room) {
    static const char CUT[] = "\n...\n";
    size_t length = strlen(text);
    if (length < room) {
        memcpy(at, text, length + 1);
        return at + length + 1;
    }
    memcpy(at, text, room - sizeof CUT);
    memcpy(at + room - sizeof CUT, CUT, sizeof CUT);
    return at + room;
}

size_t result_encode(const JobResult *result, uint8_t bytes[RESULT_MAX_BYTES]) {
    uint8_t *end = put_text(bytes + TEXTS_AT, result->name, NAME_BYTES);
    end = put_text(end, result->cause, CAUSE_BYTES);
    end = put_text(end, result->difference, DIFFERENCE_BYTES);
    end = put_text(end, result->messages, MESSAGES_BYTES);
    store_le32(bytes, (uint32_t)(end - bytes));
    store_le32(bytes + TIME_AT, result->milliseconds);
    bytes[OUTCOME_AT] = (uint8_t)result->outcome;
    memcpy(bytes + FINGERPRINT_AT, result->fingerprint.bytes, FINGERPRINT_BYTES);
    return (size_t)(end - bytes);
}

size_t result_decode(const uint8_t *bytes, size_t size, JobResult *result) {
    if (size < TEXTS_AT || load_le32(bytes) < TEXTS_AT || load_le32(bytes) > size ||
        bytes[OUTCOME_AT] >= OUTCOME_COUNT) {
        return 0;
    }
    size = load_le32(bytes);
    const char **texts[] = {&result->name, &result->cause, &result->difference, &result->messages};
    size_t at = TEXTS_AT;
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        const uint8_t *end = memchr(bytes + at, '\0', size - at);
        if (!end) {
            return 0;
        }
        *texts[i] = (const char *)bytes + at;
        at = (size_t)(end - bytes) + 1;
    }
    result->milliseconds = load_le32(bytes + TIME_AT);
    result->outcome = (Outcome)bytes[OUTCOME_AT];
    memcpy(result->fingerprint.bytes, bytes + FINGERPRINT_AT, FINGERPRINT_BYTES);
    return at == size ? size : 0;
}

void result_store_init(ResultStore *store, Diag *diag) {
    *store = (ResultStore){.spool = spool_new(diag), .buffer = allocate(RESULT_MAX_BYTES, 1)};
}

void result_store_free(ResultStore *store) {
    spool_free(store->spool);
    free(store->buffer);
}

void result_store_add(ResultStore *store, const JobResult *result) {
    spool_append(store->spool, store->buffer, result_encode(result, store->buffer));
    store->count++;
    store->outcomes[result->outcome]++;
    store->milliseconds += result->milliseconds;
}

bool result_store_next(ResultStore *store, uint64_t *offset, JobResult *result) {
    if (*offset >= result_store_end(store) ||
        !spool_read(store->spool, *offset, store->buffer, TIME_AT)) {
        return false;
    }
    size_t size = load_le32(store->buffer);
    if (size > RESULT_MAX_BYTES || !spool_read(store->spool, *offset, store->buffer, size)) {
        return false;
    }
    *offset += size;
    return result_decode(store->buffer, size, result) > 0;
}
