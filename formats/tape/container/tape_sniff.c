// Telling the container by content. Every format bids, and a tie is settled by reading the sample
// both ways.
#include "formats/tape/container/container.h"
#include "formats/tape/container/simh_frame.h"

Sample tape_sample(Input *input) {
    Sample sample = input_sample(input);
    size_t reach = simh_first_record_end(sample);
    if (sample.whole || reach <= sample.size) {
        return sample;
    }
    size_t held = input_peek(input, reach + 1, &sample.bytes);
    sample.whole = held <= reach;
    sample.size = sample.whole ? held : reach;
    return sample;
}

// The result of trying to read a sample in one format.
typedef struct {
    uint64_t records;
    uint64_t digest; // FNV-1a over kinds, lengths and rows
} Reading;

static void digest_value(Reading *reading, uint64_t value) {
    reading->digest = (reading->digest ^ value) * UINT64_C(0x100000001B3);
}

// A guess is usually an image whose start is damaged.
static Reading trial_reading(const TapeFormat *format, Sample sample, Bid bid) {
    Diag silent = {0};
    Input *input = input_from_memory("sample", sample.bytes, sample.size, &silent);
    TapeReader *reader =
        tape_reader_begin(input, format, &(TapeOptions){.salvage = bid == BID_GUESS});
    Reading reading = {.digest = UINT64_C(0xCBF29CE484222325)};
    TapeRecord record;
    while (reader && tape_read(reader, &record) == READ_OK) {
        reading.records += record.kind == TAPE_DATA;
        digest_value(&reading, record.kind);
        digest_value(&reading, record.rows);
        for (size_t i = 0; i < record.rows; i++) {
            digest_value(&reading, record_row(&record, i));
        }
    }
    tape_reader_close(reader);
    return reading;
}

static void settle_tie(TapeVerdict *verdict, const TapeFormat *challenger, Sample sample) {
    Reading held = trial_reading(verdict->format, sample, verdict->bid);
    Reading offered = trial_reading(challenger, sample, verdict->bid);
    if (offered.records == 0) {
        return;
    }
    if (held.records == 0 || verdict->format->last_resort) {
        verdict->format = challenger;
    } else if (!challenger->last_resort && offered.digest != held.digest) {
        verdict->rival = challenger;
    }
}

TapeVerdict tape_identify(Sample sample) {
    TapeVerdict verdict = {0};
    const TapeFormat *format = NULL;
    for (size_t i = 0; (format = tape_format_at(i)); i++) {
        Bid bid = format->sniff(sample);
        if (bid > verdict.bid) {
            verdict = (TapeVerdict){.format = format, .bid = bid};
        } else if (verdict.format && bid == verdict.bid) {
            settle_tie(&verdict, format, sample);
        }
    }
    return verdict;
}

const TapeFormat *tape_format_sniff(Sample sample, Bid *bid) {
    TapeVerdict verdict = tape_identify(sample);
    if (bid) {
        *bid = verdict.bid;
    }
    return verdict.format;
}
