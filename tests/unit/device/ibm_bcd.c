#include "emu/device/ibm_bcd.h"

#include "formats/card/punch_code.h"
#include "tests/unit/unit.h"

// A frame is a card column in short: a zone, and a digit in which 10 to 15 stand for 0 and 8-3 to
// 8-7. The 0 zone with 10 is the record mark, 0-8-2.
static Holes holes_of_frame(unsigned frame) {
    static const Holes ZONES[] = {0, ROW_0, ROW_11, ROW_12};
    unsigned digit = frame % 16;
    if (frame == BCD_BLANK || digit == 0) {
        return frame == BCD_BLANK ? 0 : ZONES[frame / 16];
    }
    bool has_eight = digit > 10 || frame == 032;
    return (Holes)(ZONES[frame / 16] | (has_eight ? ROW(8) | ROW(digit - 8) : ROW(digit % 10)));
}

TEST(a_frame_becomes_the_character_with_its_punches_and_comes_back) {
    unsigned without_twin = 0;
    for (unsigned frame = 0; frame <= FRAME_DATA; frame++) {
        int twin = character_of_holes(punch_code_named("h200"), holes_of_frame(frame));
        if (frame == 0 || twin == NO_CHARACTER) {
            without_twin++;
        } else {
            CHECK_EQUAL(honeywell_of_bcd((uint8_t)frame), twin);
        }
        CHECK_EQUAL(bcd_of_honeywell(honeywell_of_bcd((uint8_t)frame)), frame);
    }
    CHECK_EQUAL(without_twin, 3);
}
