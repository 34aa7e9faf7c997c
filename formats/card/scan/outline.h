// Finds what might be cards in a picture. No one threshold suits every picture, so a thumbnail is
// cut into figure and ground in many ways, and each four-sided figure is offered for reading.
#ifndef FORMATS_CARD_SCAN_OUTLINE_H
#define FORMATS_CARD_SCAN_OUTLINE_H

#include "formats/base/memory.h"
#include "formats/card/scan/picture.h"

typedef struct {
    Quad quad; // its top is a long side
    View view;
    double slack; // how far its sides may be out, in pixels
    int votes;    // the ways of cutting that gave it
} Outline;

// A large figure of any shape.
typedef struct {
    Point centre;
    double area;
    double grey; // its mean brightness
} Figure;

typedef struct {
    LIST(Outline) outlines; // the likeliest first
    LIST(Figure) figures;
} Survey;

// A glance tries only the commonest case, a light card on a dark ground.
typedef enum { SURVEY_GLANCE, SURVEY_THOROUGH } SurveyDepth;

Survey survey_picture(Picture *picture, SurveyDepth depth);
void survey_free(Survey *survey);

#endif
