#include "emu/h400/library.h"

struct EasyLibrary {
    Assembly *assembly;
};

EasyLibrary *easy_library_open(Assembly *assembly) {
    EasyLibrary *library = allocate(1, sizeof *library);
    library->assembly = assembly;
    return library;
}

void easy_library_close(EasyLibrary *library) {
    free(library);
}

void easy_library_expand(EasyLibrary *library, EasyProgram *program) {
    for (size_t i = 0; i < program->segments.count; i++) {
        const EasyStatements *statements = &program->segments.items[i].statements;
        for (size_t j = 0; j < statements->count; j++) {
            if (statements->items[j].kind == EASY_LIBRARY_CALL) {
                SourceCard *card = statements->items[j].card;
                asm_error(library->assembly, card, EASY_COMMAND, "the library has no routine %s",
                          easy_command_field(card).text + 2);
            }
        }
    }
}
