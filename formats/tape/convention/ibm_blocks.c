// The record formats of IBM (F, V, VS, U) and of ANSI X3.27 (F, D, S, U).
#include "formats/tape/convention/ibm.h"

enum { SHORTEST_BLOCK = 18, EXTENDED_LENGTH = 0x80 }; // a shorter one is padded, or taken for noise

static size_t load_be16(const uint8_t *bytes) {
    return (size_t)bytes[0] << 8 | bytes[1];
}

// Returns the block without its padding.
static Characters check_block_descriptor(Volume *volume, Characters block) {
    size_t stated = block.at[0] & EXTENDED_LENGTH && load_be16(block.at) != block.count
                        ? load_be32(block.at) & INT32_MAX
                        : load_be16(block.at);
    if (stated >= IBM_DESCRIPTOR_BYTES && stated < block.count && block.count <= SHORTEST_BLOCK) {
        block.count = stated;
    } else if (stated != block.count) {
        volume_complain(volume, ORDER_BLOCK, "the block says that it has %zu bytes, and has %zu",
                        stated, block.count);
    }
    return block;
}

static void deblock_variable(Volume *volume, LogicalRecord like, Characters block) {
    if (block.count < IBM_DESCRIPTOR_BYTES) {
        deblock_give_up(volume, like, block, 0);
        return;
    }
    block = check_block_descriptor(volume, block);
    for (size_t at = IBM_DESCRIPTOR_BYTES, size = 0; at < block.count; at += size) {
        size = block.count - at >= IBM_DESCRIPTOR_BYTES ? load_be16(block.at + at) : 0;
        if (size < IBM_DESCRIPTOR_BYTES || size > block.count - at ||
            block.at[at + 2] > IBM_MIDDLE) {
            deblock_give_up(volume, like, block, at);
            return;
        }
        unsigned segment = block.at[at + 2];
        deblock_segment(
            volume, like,
            (Characters){block.at + at + IBM_DESCRIPTOR_BYTES, size - IBM_DESCRIPTOR_BYTES},
            segment == IBM_WHOLE || segment == IBM_FIRST,
            segment == IBM_WHOLE || segment == IBM_LAST);
    }
}

static bool is_padding(const uint8_t *at, size_t count) {
    return count > 0 && *at == ANSI_PADDING && memcmp(at, at + 1, count - 1) == 0;
}

// 0 unless they are digits.
static size_t decimal_length(const uint8_t *digits) {
    size_t length = 0;
    for (size_t i = 0; i < ANSI_LENGTH_DIGITS; i++) {
        if (digits[i] < '0' || digits[i] > '9') {
            return 0;
        }
        length = 10 * length + (digits[i] - '0');
    }
    return length;
}

static void deblock_decimal(Volume *volume, LogicalRecord like, Characters block, bool spanned) {
    size_t prefix = ANSI_LENGTH_DIGITS + (size_t)spanned;
    for (size_t at = 0, size = 0; at < block.count; at += size) {
        size_t left = block.count - at;
        // Some writers put one sign of padding, and then whatever their buffer held.
        if (is_padding(block.at + at, left < prefix ? left : 1) &&
            (left < prefix || decimal_length(block.at + at + spanned) == 0)) {
            return;
        }
        unsigned segment = spanned ? block.at[at] : ANSI_WHOLE;
        size = left >= prefix ? decimal_length(block.at + at + spanned) : 0;
        if (size < prefix || size > left || segment < ANSI_WHOLE || segment > ANSI_LAST) {
            deblock_give_up(volume, like, block, at);
            return;
        }
        deblock_segment(volume, like, (Characters){block.at + at + prefix, size - prefix},
                        segment == ANSI_WHOLE || segment == ANSI_FIRST,
                        segment == ANSI_WHOLE || segment == ANSI_LAST);
    }
}

static Characters without_padding(Characters block, size_t length) {
    size_t remnant = block.count % length;
    block.count -= is_padding(block.at + block.count - remnant, remnant) ? remnant : 0;
    while (block.count >= length && block.count % length == 0 &&
           is_padding(block.at + block.count - length, length)) {
        block.count -= length;
    }
    return block;
}

void ibm_deblock(Volume *volume, const TapeRecord *record) {
    const TapeFile *file = &volume->file;
    LogicalRecord like = record_like(volume, volume->recording.code, false);
    Characters block = record_characters(record, PACKING_BYTES, &volume->records.room);
    if (block.count < file->block_prefix) {
        deblock_give_up(volume, like, block, 0);
        return;
    }
    block = (Characters){block.at + file->block_prefix, block.count - file->block_prefix};
    switch (file->blocking) {
    case BLOCKING_VARIABLE:
    case BLOCKING_SPANNED: deblock_variable(volume, like, block); break;
    case BLOCKING_DECIMAL: deblock_decimal(volume, like, block, false); break;
    case BLOCKING_SEGMENTED: deblock_decimal(volume, like, block, true); break;
    default:
        if (file->blocking == BLOCKING_FIXED && volume->recording.convention == &CONVENTION_ANSI) {
            block = without_padding(block, file->record_length);
        }
        deblock_plain(volume, like, block);
    }
}
