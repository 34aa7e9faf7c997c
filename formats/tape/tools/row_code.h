// The characters of a tape that has one to a row, as they are shown and as they are searched.
#ifndef FORMATS_TAPE_TOOLS_ROW_CODE_H
#define FORMATS_TAPE_TOOLS_ROW_CODE_H

#include "formats/card/punch_code.h"
#include "formats/tape/record.h"

// Zeroed, it is the usual code of the rows' form: Series 200, seven-track BCD or ASCII.
typedef struct {
    const PunchCode *six_bit;
    bool ebcdic;
} RowCode;

CodePoint row_code_point(RowCode code, RowForm form, uint8_t row); // 0 if it has none

static inline bool rows_are_ascii(RowCode code, RowForm form) {
    return !code.six_bit && !code.ebcdic && row_data_mask(form) == ROW_DATA;
}

#endif
