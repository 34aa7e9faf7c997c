#define ZLIB_CONST
#include <unistd.h>
#include <zlib.h>

#include "formats/stream/decompress.h"
#include "tests/unit/streams.h"

enum { LONG = 3 * SNIFF_BYTES + 17 };

static uint8_t *random_bytes(size_t size, uint64_t seed) {
    uint8_t *bytes = allocate(size, 1);
    for (size_t i = 0; i < size; i++) {
        bytes[i] = (uint8_t)unit_random(&seed);
    }
    return bytes;
}

TEST(peeks_of_any_length_show_the_right_bytes_however_they_arrive) {
    static const size_t STEPS[] = {1, 4097, SIZE_MAX};
    uint8_t *data = random_bytes(LONG, 1);
    uint64_t seed = 2;
    for (size_t i = 0; i < COUNT_OF(STEPS); i++) {
        Input *input = trickled_input((Bytes){data, LONG}, STEPS[i]);
        while (input->offset < LONG) {
            size_t left = LONG - input->offset;
            size_t wanted = 1 + unit_random(&seed) % (1U << unit_random(&seed) % 20);
            const uint8_t *bytes = NULL;
            size_t held = input_peek(input, wanted, &bytes);
            REQUIRE(held > 0 && held <= left && (held >= wanted || held == left));
            CHECK(memcmp(bytes, data + input->offset, held) == 0);
            size_t step = 1 + unit_random(&seed) % 9000;
            input_skip(input, step < held ? step : held);
        }
        CHECK_EQUAL(input_end_result(input), READ_END);
        input_close(input);
    }
    free(data);
}

TEST(a_sample_knows_whether_it_is_whole_and_consumes_nothing) {
    uint8_t *data = random_bytes(LONG, 3);
    for (size_t size = SNIFF_BYTES - 1; size <= SNIFF_BYTES + 1; size++) {
        Input *input = trickled_input((Bytes){data, size}, 1000);
        Sample sample = input_sample(input);
        CHECK_EQUAL(sample.whole, size <= SNIFF_BYTES);
        CHECK_EQUAL(sample.size, size < SNIFF_BYTES ? size : SNIFF_BYTES);
        CHECK_EQUAL(input_skip_rest(input), size);
        input_close(input);
    }
    free(data);
}

TEST(a_pipe_is_peeked_at_without_waiting_for_more_than_was_asked) {
    int ends[2];
    REQUIRE(pipe(ends) == 0 && write(ends[1], "ABC\n", 4) == 4);
    char *path = format_string("/dev/fd/%d", ends[0]);
    Input *input = input_open_raw(path, unit_diag());
    REQUIRE(input);
    const uint8_t *bytes = NULL;
    CHECK_EQUAL(input_peek(input, 4, &bytes), 4);
    input->line_at_a_time = true;
    CHECK_EQUAL(input_peek(input, 100, &bytes), 4);
    input->line_at_a_time = false;
    REQUIRE(write(ends[1], "D", 1) == 1);
    close(ends[1]);
    char text[8] = "";
    CHECK_EQUAL(input_read(input, text, sizeof text - 1), 5);
    CHECK_TEXT(text, "ABC\nD");
    input_close(input);
    close(ends[0]);
    free(path);
}

TEST(a_folder_is_refused) {
    CHECK(!input_open("/", unit_diag()));
    CHECK_TEXT(unit_messages(), "/: is a folder, not a file\n");
}

static void append_gzip(Output *memory, Bytes plain) {
    z_stream stream = {.next_in = plain.data, .avail_in = (uInt)plain.size};
    REQUIRE(deflateInit2(&stream, 1, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY) == Z_OK);
    stream.avail_out = (uInt)deflateBound(&stream, plain.size);
    stream.next_out = output_claim(memory, stream.avail_out);
    CHECK_EQUAL(deflate(&stream, Z_FINISH), Z_STREAM_END);
    output_unclaim(memory, stream.avail_out);
    deflateEnd(&stream);
}

static void check_unpacked(Bytes stored, Bytes expected, Status status) {
    Output *memory = output_to_memory(unit_diag());
    CHECK_EQUAL(output_copy(memory, input_decompressed(trickled_input(stored, 1))),
                status == STATUS_CLEAN);
    CHECK(bytes_equal(bytes_written(memory), expected));
    CHECK_EQUAL(take_status(), status);
    output_discard(memory);
}

TEST(gzip_members_are_joined_and_padding_is_passed_over) {
    Output *stored = output_to_memory(unit_diag());
    append_gzip(stored, BYTES("ONE "));
    append_gzip(stored, BYTES(""));
    append_gzip(stored, BYTES("TWO"));
    output_write(stored, "\0\0\0", 3);
    check_unpacked(bytes_written(stored), BYTES("ONE TWO"), STATUS_CLEAN);
    output_string(stored, "notes");
    check_unpacked(bytes_written(stored), BYTES("ONE TWO"), STATUS_FINDING);
    CHECK_CONTAINS(unit_messages(), "5 bytes after the gzip data not read");
    output_discard(stored);
}

TEST(a_gzip_trailer_that_is_wrong_or_cut_is_a_finding) {
    Output *memory = output_to_memory(unit_diag());
    append_gzip(memory, BYTES("CARDS"));
    Bytes stored = bytes_written(memory);
    for (size_t back = 1; back <= 8; back++) {
        check_unpacked((Bytes){stored.data, stored.size - back}, BYTES("CARDS"), STATUS_FINDING);
        ((uint8_t *)stored.data)[stored.size - back] ^= 1;
        check_unpacked(stored, BYTES("CARDS"), STATUS_FINDING);
        ((uint8_t *)stored.data)[stored.size - back] ^= 1;
    }
    output_discard(memory);
}

TEST(layers_of_compression_are_limited) {
    Output *inner = output_to_memory(unit_diag());
    output_string(inner, "CARDS");
    for (int layers = 1; layers <= COMPRESSION_MAX_LAYERS + 1; layers++) {
        Output *outer = output_to_memory(unit_diag());
        append_gzip(outer, bytes_written(inner));
        bool allowed = layers <= COMPRESSION_MAX_LAYERS;
        check_unpacked(bytes_written(outer), allowed ? BYTES("CARDS") : BYTES(""),
                       allowed ? STATUS_CLEAN : STATUS_TROUBLE);
        output_discard(inner);
        inner = outer;
    }
    output_discard(inner);
}

TEST(a_tape_whose_first_length_looks_like_a_magic_number_is_left_alone) {
    // Those of compress and of gzip.
    static const uint32_t LENGTHS[] = {0x9D1F, 0x088B1F};
    for (size_t i = 0; i < COUNT_OF(LENGTHS); i++) {
        size_t size = 4 + LENGTHS[i] + 1 + 4;
        uint8_t *tape = random_bytes(size, 4);
        for (unsigned byte = 0; byte < 4; byte++) {
            tape[byte] = tape[size - 4 + byte] = (uint8_t)(LENGTHS[i] >> 8 * byte);
        }
        check_unpacked((Bytes){tape, size}, (Bytes){tape, size}, STATUS_CLEAN);
        free(tape);
    }
}
