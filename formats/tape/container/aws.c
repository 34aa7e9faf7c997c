// AWS and HET: a chain of chunks, each with a header that gives its own length and the one before.
// HET compresses a record whole and then cuts it into chunks, and may leave any record plain, so
// one reader serves both.
#include "formats/tape/container/container.h"
#include "formats/tape/container/het_codec.h"

enum {
    HEADER_BYTES = 6,
    FIRST_CHUNK = 0x80,
    MARK = 0x40,
    LAST_CHUNK = 0x20,
    ZLIB = 0x01,
    BZIP2 = 0x02,
    VENDOR_ZLIB = 0x80, // in the second byte of flags
    TWO_CHUNKS = 2 * (HEADER_BYTES + AWS_MAX_CHUNK_BYTES),
    LONGEST_COMPRESSED = 2 * 1024 * 1024, // the longest record that any Hercules expands
};

typedef struct {
    size_t size, previous;
    uint8_t flags;       // of position
    uint8_t compression; // 0, ZLIB or BZIP2
    bool valid;
} Header;

static Header parse_header(const uint8_t *bytes) {
    Header header = {.size = load_le16(bytes),
                     .previous = load_le16(bytes + 2),
                     .flags = bytes[4] & (uint8_t) ~(ZLIB | BZIP2),
                     .compression =
                         (bytes[4] & (ZLIB | BZIP2)) | (bytes[5] == VENDOR_ZLIB ? ZLIB : 0)};
    header.valid = (bytes[5] == 0 || bytes[5] == VENDOR_ZLIB) &&
                   header.compression != (ZLIB | BZIP2) &&
                   (header.flags == MARK ? header.size == 0
                                         : (header.flags & ~(FIRST_CHUNK | LAST_CHUNK)) == 0);
    return header;
}

static bool begins_object(Header header) {
    return header.valid && (header.flags & (FIRST_CHUNK | MARK));
}

static bool follows(Header header, Header before) {
    bool within_record = !(before.flags & (LAST_CHUNK | MARK));
    return header.valid && header.previous == before.size && begins_object(header) != within_record;
}

// What a chain of chunks says about the image.
typedef struct {
    size_t chunks;
    bool broken, compressed;
} Chain;

static Chain follow_chain(Sample sample, size_t at, size_t most) {
    Chain chain = {0};
    Header before = {0};
    for (; at + HEADER_BYTES <= sample.size && chain.chunks < most;
         at += HEADER_BYTES + before.size) {
        Header header = parse_header(sample.bytes + at);
        if (chain.chunks == 0 ? !begins_object(header) : !follows(header, before)) {
            chain.broken = true;
            return chain;
        }
        chain.compressed = chain.compressed || header.compression;
        chain.chunks++;
        before = header;
    }
    chain.broken = chain.chunks < most && sample.whole && at != sample.size;
    return chain;
}

static Bid bid_for(Sample sample, bool compressed) {
    enum { CONVINCING_CHAIN = 4 };
    Chain chain = follow_chain(sample, 0, SIZE_MAX);
    if (chain.chunks > 0 && parse_header(sample.bytes).previous == 0) {
        Bid bid = !chain.broken ? BID_CERTAIN : chain.chunks > 1 ? BID_FITS : BID_GUESS;
        return chain.compressed == compressed ? bid : BID_NONE;
    }
    // The first header may be the damaged one.
    for (size_t at = 1; at < sample.size && at <= HEADER_BYTES + AWS_MAX_CHUNK_BYTES; at++) {
        chain = follow_chain(sample, at, CONVINCING_CHAIN);
        if (chain.chunks == CONVINCING_CHAIN || (chain.chunks > 1 && !chain.broken)) {
            return chain.compressed == compressed ? BID_GUESS : BID_NONE;
        }
    }
    return BID_NONE;
}

static Bid sniff_aws(Sample sample) {
    return bid_for(sample, false);
}

static Bid sniff_het(Sample sample) {
    return bid_for(sample, true);
}

typedef struct {
    Header before;
    ByteList joined;
    HetExpander *expander; // for the record being read
} AwsReader;

static bool begin_reading(TapeReader *reader) {
    AwsReader *aws = reader->state = allocate(1, sizeof *aws);
    aws->before.flags = MARK;
    return true;
}

static void end_reading(TapeReader *reader) {
    AwsReader *aws = reader->state;
    het_expander_free(aws->expander);
    free(aws->joined.items);
}

// Whether the header `size` bytes after the sample's first points back at it.
static bool is_confirmed(Sample ahead, size_t size) {
    if (ahead.size < 2 * HEADER_BYTES + size) {
        return false;
    }
    Header next = parse_header(ahead.bytes + HEADER_BYTES + size);
    return next.valid && next.previous == size;
}

// A length that the next header does not confirm may be right, with that header damaged or missing.
// It is wrong if a sound header elsewhere confirms another, which is returned.
static size_t true_size(Input *input, Header header) {
    Sample ahead;
    ahead.size = input_peek(input, HEADER_BYTES + TWO_CHUNKS, &ahead.bytes);
    ahead.whole = ahead.size < HEADER_BYTES + TWO_CHUNKS;
    for (size_t size = 1; size <= AWS_MAX_CHUNK_BYTES && size < ahead.size; size++) {
        if (is_confirmed(ahead, size)) {
            size_t at = HEADER_BYTES + size;
            size_t next = parse_header(ahead.bytes + at).size;
            Sample rest = {ahead.bytes + at, ahead.size - at, ahead.whole};
            if (is_confirmed(rest, next) || (rest.whole && rest.size == HEADER_BYTES + next)) {
                return size;
            }
        }
    }
    return header.size;
}

// Consumes a chunk, leaving its header in `before` and its data at *data.
static ReadResult read_chunk(TapeReader *reader, const TapeRecord *record, const uint8_t **data) {
    AwsReader *aws = reader->state;
    Sample ahead = {0};
    if (input_peek(reader->input, HEADER_BYTES, &ahead.bytes) < HEADER_BYTES) {
        return framing_fault(reader, record, "the image is cut short at a chunk's header");
    }
    Header header = parse_header(ahead.bytes);
    size_t previous = header.previous;
    header.previous = aws->before.size;
    if (!follows(header, aws->before)) {
        return framing_fault(reader, record,
                             "a chunk of %zu bytes cannot have the flags %02X %02X here",
                             header.size, ahead.bytes[4], ahead.bytes[5]);
    }
    ahead.size = input_peek(reader->input, 2 * HEADER_BYTES + header.size, &ahead.bytes);
    bool confirmed = is_confirmed(ahead, header.size);
    size_t size =
        confirmed || header.flags == MARK ? header.size : true_size(reader->input, header);
    if (size != header.size) {
        return framing_fault(reader, record,
                             "a chunk's header gives it %zu bytes, but the next header %zu",
                             header.size, size);
    }
    size_t held = input_peek(reader->input, HEADER_BYTES + size + 1, &ahead.bytes) - HEADER_BYTES;
    if (held < size) {
        return framing_cut_short(reader, record, size, held);
    }
    if (previous != header.previous) {
        static const char WRONG[] = "a header gives the chunk before it %zu bytes, not %zu";
        if (!confirmed && held > size) {
            return framing_fault(reader, record, WRONG, previous, header.previous);
        }
        // Only reading backward needs that length, so the chunk is still good.
        diag_finding(reader->diag, record_place(record), WRONG, previous, header.previous);
    }
    input_skip(reader->input, HEADER_BYTES + size);
    aws->before = header;
    *data = ahead.bytes + HEADER_BYTES;
    return READ_OK;
}

static Expansion join_chunk(AwsReader *aws, const uint8_t *data) {
    size_t size = aws->before.size;
    if (aws->expander) {
        return het_expand(aws->expander, data, size, &aws->joined);
    }
    if (aws->joined.count + size > TAPE_MAX_RECORD_BYTES) {
        return EXPAND_TOO_LONG;
    }
    aws->joined.items =
        reserve(aws->joined.items, &aws->joined.capacity, aws->joined.count + size + 1, 1);
    memcpy(aws->joined.items + aws->joined.count, data, size);
    aws->joined.count += size;
    return EXPAND_DONE;
}

static ReadResult join_chunks(TapeReader *reader, TapeRecord *record, const uint8_t *data) {
    AwsReader *aws = reader->state;
    uint8_t compression = aws->before.compression;
    het_expander_free(aws->expander);
    aws->expander = NULL;
    if (compression) {
        HetMethod method = record->framing.method = compression == ZLIB ? HET_ZLIB : HET_BZIP2;
        record->framing.level = het_level(method, data, aws->before.size);
        aws->expander = het_expander_new(method);
    }
    if (!(aws->before.flags & LAST_CHUNK) && aws->before.size < AWS_MAX_CHUNK_BYTES) {
        record->framing.chunk_bytes = (uint16_t)aws->before.size;
    }
    aws->joined.count = 0;
    for (;;) {
        Expansion result = join_chunk(aws, data);
        bool last = (aws->before.flags & LAST_CHUNK) != 0;
        if (result == EXPAND_TOO_LONG) {
            return framing_too_long(reader, record);
        }
        if (result == EXPAND_DAMAGED || (last && result != EXPAND_DONE)) {
            return framing_fault(reader, record, "the record's %s data is damaged",
                                 compression == ZLIB ? "zlib" : "bzip2");
        }
        if (last) {
            record->bytes = aws->joined.items;
            record->rows = aws->joined.count;
            return READ_OK;
        }
        if (read_chunk(reader, record, &data) != READ_OK) {
            return READ_FAILED;
        }
        if (aws->before.compression != compression) {
            return framing_fault(reader, record, "the record's chunks disagree on its compression");
        }
    }
}

static ReadResult read_record(TapeReader *reader, TapeRecord *record) {
    const AwsReader *aws = reader->state;
    const uint8_t *data = NULL;
    if (input_peek(reader->input, 1, &data) == 0) {
        return input_end_result(reader->input);
    }
    if (read_chunk(reader, record, &data) != READ_OK) {
        return READ_FAILED;
    }
    if (aws->before.flags == MARK) {
        record->kind = TAPE_MARK;
        return READ_OK;
    }
    record->framing.method = reader->format == &TAPE_HET ? HET_PLAIN : HET_UNSAID;
    if (aws->before.compression || !(aws->before.flags & LAST_CHUNK)) {
        return join_chunks(reader, record, data);
    }
    record->bytes = data;
    record->rows = aws->before.size;
    return READ_OK;
}

// A header is believed if the next one, or the end of the image, is where it says.
static bool find_frame(TapeReader *reader, uint64_t start) {
    enum { TWO_HEADERS = 2 * HEADER_BYTES + AWS_MAX_CHUNK_BYTES };
    Input *input = reader->input;
    Sample ahead;
    while ((ahead.size = input_peek(input, TWO_HEADERS, &ahead.bytes)) >= HEADER_BYTES) {
        ahead.whole = ahead.size < TWO_HEADERS;
        if (input->offset > start && !follow_chain(ahead, 0, 2).broken) {
            AwsReader *aws = reader->state;
            aws->before = (Header){.size = parse_header(ahead.bytes).previous, .flags = LAST_CHUNK};
            return true;
        }
        input_skip(input, 1);
    }
    return false;
}

typedef struct {
    size_t previous;
    ByteList plain, packed;
} AwsWriter;

static void begin_writing(TapeWriter *writer) {
    writer->state = allocate(1, sizeof(AwsWriter));
}

static void end_writing(TapeWriter *writer) {
    AwsWriter *aws = writer->state;
    free(aws->plain.items);
    free(aws->packed.items);
}

static void put_header(TapeWriter *writer, size_t size, unsigned flags) {
    AwsWriter *aws = writer->state;
    uint8_t *bytes = output_claim(writer->output, HEADER_BYTES);
    store_le16(bytes, (uint16_t)size);
    store_le16(bytes + 2, (uint16_t)aws->previous);
    store_le16(bytes + 4, (uint16_t)flags);
    aws->previous = size;
}

static void put_chunks(TapeWriter *writer, const TapeRecord *record, unsigned compression) {
    size_t most = writer->style.dialect.chunk_bytes;
    most = most == 0 && writer->exact ? record->framing.chunk_bytes : most;
    most = most == 0 ? AWS_MAX_CHUNK_BYTES : most;
    size_t done = 0;
    do {
        size_t size = record->rows - done < most ? record->rows - done : most;
        put_header(writer, size,
                   compression | (done == 0 ? FIRST_CHUNK : 0U) |
                       (done + size == record->rows ? LAST_CHUNK : 0U));
        put_rows(writer, record, done, size);
        done += size;
    } while (done < record->rows);
}

static void write_aws(TapeWriter *writer, const TapeRecord *record) {
    if (record->kind == TAPE_MARK) {
        put_header(writer, 0, MARK);
    } else {
        put_chunks(writer, record, 0);
    }
}

static void write_het(TapeWriter *writer, const TapeRecord *record) {
    AwsWriter *aws = writer->state;
    HetMethod method = writer->style.dialect.method;
    unsigned level = 0;
    if (method == HET_UNSAID && writer->exact) {
        method = record->framing.method;
        level = record->framing.level;
    }
    method = method == HET_UNSAID ? HET_ZLIB : method;
    TapeRecord packed = {.form = ROWS_8_BIT, .framing = record->framing};
    if (method != HET_PLAIN && record->kind == TAPE_DATA && record->rows > 0 &&
        record->rows <= LONGEST_COMPRESSED) {
        aws->plain.items = reserve(aws->plain.items, &aws->plain.capacity, record->rows, 1);
        aws->packed.items = reserve(aws->packed.items, &aws->packed.capacity, record->rows, 1);
        convert_rows(record, 0, record->rows, ROWS_8_BIT, aws->plain.items);
        packed.bytes = aws->packed.items;
        packed.rows =
            het_compress(method, level, aws->plain.items, record->rows, aws->packed.items);
    }
    if (packed.rows > 0) {
        put_chunks(writer, &packed, method == HET_ZLIB ? ZLIB : BZIP2);
    } else {
        write_aws(writer, record);
    }
}

#define CHUNKED                                                                                    \
    .kind = OUTPUT_BINARY, .form = ROWS_8_BIT, .keeps_empty = true,                                \
    .most_rows = TAPE_MAX_RECORD_BYTES, .begin_reading = begin_reading, .read = read_record,       \
    .find_frame = find_frame, .end_reading = end_reading, .begin_writing = begin_writing,          \
    .end_writing = end_writing

const TapeFormat TAPE_AWS = {
    .name = "aws",
    .description = "AWSTAPE",
    .sniff = sniff_aws,
    .write = write_aws,
    CHUNKED,
};

const TapeFormat TAPE_HET = {
    .name = "het",
    .description = "Hercules: AWSTAPE with compressed records",
    .sniff = sniff_het,
    .write = write_het,
    CHUNKED,
};
