// --ortho and --layout are about 48-bit words, which not every tape can have.
#ifndef FORMATS_TAPE_TOOLS_WORD_OPTIONS_H
#define FORMATS_TAPE_TOOLS_WORD_OPTIONS_H

#include "formats/tape/mend/survey.h"

// After survey_begin, to which `insist` was given. Returns as tape_decline_option.
bool tape_suits_word_options(TapeSurvey *survey, bool insist);

#endif
