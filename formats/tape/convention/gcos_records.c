#include "formats/tape/convention/gcos_records.h"

enum { HALF_BITS = 18, HALF_MASK = 0777777 };

bool gcos_block_next(GcosBlock *block, GcosRecord *record) {
    if (block->at >= block->size) {
        return false;
    }
    GeWord control = block->words[block->at];
    size_t count = (size_t)(control >> HALF_BITS);
    if (count >= block->size - block->at) {
        return false;
    }
    *record = (GcosRecord){.words = block->words + block->at + 1,
                           .count = count,
                           .last_characters = control >> 16 & 3,
                           .mark = count == 0 ? control >> 12 & 017 : 0,
                           .media = control >> 6 & 077,
                           .report = control & 077};
    block->at += 1 + count;
    return true;
}

bool gcos_block_open(GcosBlock *block, const GeWord *words, size_t count) {
    if (count == 0) {
        *block = (GcosBlock){0};
        return false;
    }
    size_t stated = 1 + (words[0] & HALF_MASK);
    *block = (GcosBlock){(unsigned)(words[0] >> HALF_BITS), stated < count ? stated : count, words,
                         .at = 1};
    GcosBlock trial = *block;
    for (GcosRecord record; gcos_block_next(&trial, &record);) {
    }
    return trial.at == stated;
}

bool gcos_block_add(GcosBlockWriter *block, const GcosRecord *record) {
    size_t at = block->count > 0 ? block->count : 1;
    if (record->count >= GCOS_BLOCK_WORDS - at) {
        return false;
    }
    block->words[at++] = (GeWord)record->count << HALF_BITS | record->last_characters << 16 |
                         record->mark << 12 | record->media << 6 | record->report;
    for (size_t i = 0; i < record->count; i++) {
        block->words[at++] = record->words[i];
    }
    block->count = at;
    block->words[0] = (GeWord)((block->blocks_done + 1) & HALF_MASK) << HALF_BITS | (at - 1);
    return true;
}

void gcos_block_restart(GcosBlockWriter *block) {
    block->blocks_done++;
    block->count = 0;
}
