#include "formats/tape/tools/word_options.h"

bool tape_suits_word_options(TapeSurvey *survey, bool insist) {
    TapeReader *tape = survey->tape;
    if (insist && row_data_mask(tape->style.container->form) != ROW_DATA) {
        survey->honeywell = false;
        survey->recording = (Recording){&CONVENTION_UNLABELLED, .packing = PACKING_FRAMES};
        return tape_decline_option(tape, "ortho", "48-bit words need eight channels, not six");
    }
    // A descriptor may give its own layout.
    if (tape->options.layout == LAYOUT_STRAIGHT && !survey->honeywell &&
        !tape->format->descriptor) {
        return tape_decline_option(tape, "layout",
                                   "the tape shows no 48-bit words; --ortho insists");
    }
    return true;
}
