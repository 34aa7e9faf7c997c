#include "formats/tape/convention/tape_code.h"

#include <iconv.h>
#include <pthread.h>

#include "formats/base/bytes.h"
#include "formats/card/ebcdic.h"

// Even parity cannot record octal 00, so a blank is 20 and zero is 12.
#define BCD(equals, quote, open, plus, close)                                                      \
    " 1234567890" equals quote ":>√ /STUVWXYZ‡," open "γ\\⧻-JKLMNOPQR!$*];Δ" plus                  \
    "ABCDEFGHI?." close "[<⯒"

static const struct {
    const char *name, *description;
    CodeFamily family;
    const char *punch;
    const char *source; // iconv's name, or the characters in order
} DEFINITIONS[] = {
    {"ascii", "ASCII", CODE_ASCII, "029", "ASCII"},
    {"latin1", "ISO 8859-1", CODE_ASCII, "029", "ISO-8859-1"},
    {"ebcdic", "EBCDIC 037", CODE_EBCDIC, "029", "IBM037"},
    {"cp037", "EBCDIC 037", CODE_EBCDIC, "029", "IBM037"},
    {"cp500", "EBCDIC 500", CODE_EBCDIC, "029", "IBM500"},
    {"cp1047", "EBCDIC 1047", CODE_EBCDIC, "029", "IBM1047"},
    {"bcd", "IBM BCD, FORTRAN set", CODE_BCD, "026f", BCD("=", "'", "(", "+", ")")},
    {"bcd-commercial", "IBM BCD, commercial set", CODE_BCD, "026", BCD("#", "@", "%", "&", "⌑")},
    {"h200", "Series 200 code", CODE_MACHINE, "h200", NULL},
    {"h400", "H-400 code", CODE_MACHINE, "h400", NULL},
    {"h800", "H-800 code", CODE_MACHINE, "h800", NULL},
    {"ge", "GE code", CODE_MACHINE, "ge", NULL},
};

static TapeCode codes[COUNT_OF(DEFINITIONS)];

static void ask_iconv(TapeCode *code, const char *encoding) {
    iconv_t converter = iconv_open("UTF-32LE", encoding);
    if ((intptr_t)converter == -1) {
        return;
    }
    for (unsigned i = 0; i < TAPE_CODE_CHARACTERS; i++) {
        char byte = (char)i;
        char wide[4];
        char *from = &byte;
        char *to = wide;
        if (iconv(converter, &from, &(size_t){1}, &to, &(size_t){sizeof wide}) == 0) {
            code->code_points[i] = load_le32((uint8_t *)wide);
        }
    }
    iconv_close(converter);
}

static void derive(size_t index) {
    TapeCode *code = &codes[index];
    *code =
        (TapeCode){DEFINITIONS[index].name, DEFINITIONS[index].description,
                   DEFINITIONS[index].family, .punch = punch_code_named(DEFINITIONS[index].punch)};
    const char *source = DEFINITIONS[index].source;
    for (unsigned i = 0; i < TAPE_CODE_CHARACTERS; i++) {
        code->code_points[i] = !code_has_six_bits(code) ? CODE_POINT_REPLACEMENT
                               : i >= CODE_CHARACTERS   ? code->code_points[i % CODE_CHARACTERS]
                               : source                 ? utf8_next(&source)
                                                        : code->punch->code_points[i];
    }
    if (!code_has_six_bits(code)) {
        ask_iconv(code, source);
    }
    code->blank = code->family == CODE_BCD ? 020 : (uint8_t)tape_code_character(code, ' ');
}

const char *tape_code_name(size_t index) {
    return index < COUNT_OF(DEFINITIONS) ? DEFINITIONS[index].name : NULL;
}

const TapeCode *tape_code_named(const char *name) {
    static pthread_mutex_t lock =
        PTHREAD_MUTEX_INITIALIZER; // mediascan reads several tapes at once
    for (size_t i = 0; i < COUNT_OF(DEFINITIONS); i++) {
        if (strcmp(DEFINITIONS[i].name, name) == 0) {
            pthread_mutex_lock(&lock);
            if (!codes[i].name) {
                derive(i);
            }
            pthread_mutex_unlock(&lock);
            return &codes[i];
        }
    }
    return NULL;
}

int tape_code_character(const TapeCode *code, CodePoint code_point) {
    for (int i = 0; i < TAPE_CODE_CHARACTERS; i++) {
        if (code->code_points[i] == code_point) {
            return i;
        }
    }
    return NO_CHARACTER;
}

// BCD on tape is a card column in short: a zone and a digit, with 10 for zero.
static Holes holes_of_bcd(unsigned frame) {
    static const Holes ZONES[] = {0, ROW_0, ROW_11, ROW_12};
    if (frame == BCD_RECORD_MARK) {
        return ROW_0 | ROW(8) | ROW(2);
    }
    unsigned digit = frame & 15U;
    Holes zone = frame == 020 ? 0 : ZONES[frame >> 4];
    return (Holes)(zone | (digit == 0    ? 0
                           : digit == 10 ? ROW_0
                           : digit > 10  ? ROW(8) | ROW(digit - 8)
                                         : ROW(digit)));
}

Holes tape_code_holes(const TapeCode *code, uint8_t character) {
    switch (code->family) {
    case CODE_EBCDIC: return holes_of_ebcdic(character);
    case CODE_BCD: return holes_of_bcd(character % CODE_CHARACTERS);
    case CODE_MACHINE: return code->punch->holes[character % CODE_CHARACTERS];
    case CODE_ASCII: break;
    }
    return NO_HOLES;
}
