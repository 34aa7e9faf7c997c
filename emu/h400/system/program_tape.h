// Master and run tapes. They keep the conventions of the EASY II manual's Appendix C; what those
// leave open is reconstructed, and docs/man/easy-program.5 sets it out.
#ifndef EMU_H400_SYSTEM_PROGRAM_TAPE_H
#define EMU_H400_SYSTEM_PROGRAM_TAPE_H

#include "emu/h400/isa/segment.h"
#include "formats/tape/container/tape.h"
#include "formats/tape/mend/mend.h"

enum { PROGRAM_TAPE_MAX_CARDS = 200000, PROGRAM_TAPE_MAX_SEGMENTS = 10000 };

typedef struct {
    Word reel_name;
    bool is_master;
    TextBuffer *library; // a master's routines, a card a line; in reading, NULL passes them over
    Object *programs;
    bool without_words; // in reading: the programs' words are checked, but not kept
} ProgramTape;

// Where the records after the label come from. `next` returns false at the end.
typedef struct {
    bool (*next)(void *context, TapeRecord *record);
    void *context;
    RowLayout layout;
    Diag *diag;
} ProgramTapeSource;

// Reads into tape->programs as far as the end of information, mending what can be proved. Any other
// damage is a finding, and the result is false.
bool h400_read_program_tape(ProgramTapeSource source, const TapeRecord *label, ProgramTape *tape);

// The same from the start of an image, which it closes. Takes NULL.
bool h400_read_program_image(TapeReader *image, ProgramTape *tape);

// False after reporting, if an object holds what no H-400 could load.
bool h400_write_program_tape(const ProgramTape *tape, RowLayout layout, TapeWriter *writer);

// Orthocorrection, with a note of any repair.
Mend h400_orthocorrect(const TapeRecord *record, const MendOptions *options, RecordBuffer *mended,
                       Diag *diag);

// The family's hooks.
bool h400_recognise_tape(const TapeRecord *first, RowLayout layout);
bool h400_read_tape(TapeReader *image, const TapeRecord *first, const PropertyList *settings,
                    Object *object);
bool h400_write_tape(const Object *object, const PropertyList *settings, TapeWriter *writer);

#endif
