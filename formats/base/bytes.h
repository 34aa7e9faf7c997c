// Numbers in a stated byte order, and numbers written as text.
#ifndef FORMATS_BASE_BYTES_H
#define FORMATS_BASE_BYTES_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

static inline uint16_t load_le16(const uint8_t *bytes) {
    return (uint16_t)(bytes[0] | bytes[1] << 8);
}

static inline uint32_t load_le32(const uint8_t *bytes) {
    return (uint32_t)bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 |
           (uint32_t)bytes[3] << 24;
}

static inline uint32_t load_be32(const uint8_t *bytes) {
    return (uint32_t)bytes[3] | (uint32_t)bytes[2] << 8 | (uint32_t)bytes[1] << 16 |
           (uint32_t)bytes[0] << 24;
}

// Copied whole: gcc takes separate bytes apart and then shifts them together again.
static inline void store_le16(uint8_t *bytes, uint16_t value) {
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    value = __builtin_bswap16(value);
#endif
    memcpy(bytes, &value, sizeof value);
}

static inline void store_le32(uint8_t *bytes, uint32_t value) {
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    value = __builtin_bswap32(value);
#endif
    memcpy(bytes, &value, sizeof value);
}

// Reads the digits at *text and steps past them. False if there are none or they exceed 64 bits.
bool scan_number(const char **text, unsigned radix, uint64_t *value);

// True if `text` is digits of `radix` (2 to 16) and nothing else, worth no more than `most`.
bool parse_number(const char *text, unsigned radix, uint64_t most, uint64_t *value);

// "" or "s", for messages that count things.
static inline const char *plural(uint64_t count) {
    return count == 1 ? "" : "s";
}

#endif
