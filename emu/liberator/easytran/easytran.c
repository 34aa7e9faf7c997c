// Easytran's two languages (Auerbach, Series 200, "Program Translator: Easytran", .41). ENT changes
// from one to the other.
#include "emu/liberator/easytran/easytran.h"

static void read_program(Easytran *easytran) {
    SourceCard *last = NULL;
    for (SourceCard *card; !easytran->has_ended && (card = asm_next_card(easytran->assembly));) {
        if (easytran->is_sps) {
            easytran_read_sps(easytran, card);
        } else {
            easytran_read_autocoder(easytran, card, card);
        }
        last = card;
    }
    if (!easytran->has_ended) {
        asm_error(easytran->assembly, last, 0, "the deck has no END card");
    }
    easytran_place_literals(easytran);
}

static void translate(Assembly *assembly, bool is_sps) {
    Easytran easytran = {.assembly = assembly, .is_sps = is_sps};
    Conversion *conversion = conversion_new(assembly);
    easytran_read_libraries(&easytran);
    read_program(&easytran);
    easytran_lay_out(&easytran);
    easytran_assemble(&easytran, conversion);
    conversion->name = easytran.name && *easytran.name ? easytran.name : conversion->name;
    conversion_finish(conversion);
    free(easytran.statements.items);
    free(easytran.literals.items);
    free(easytran.called.items);
    symbols_free(&easytran.macros);
    symbols_free(&easytran.labels);
}

static void translate_autocoder(Assembly *assembly) {
    translate(assembly, false);
}

static void translate_sps(Assembly *assembly) {
    translate(assembly, true);
}

const Language autocoder_language = {
    .name = "autocoder",
    .title = "IBM 1401 Autocoder",
    .families = (const char *const[]){"h200", NULL},
    .punch_code = "1401",
    .takes_libraries = true,
    .settings = LIBERATOR_SETTINGS,
    .recognise = easytran_recognise_autocoder,
    .translate = translate_autocoder,
    .explain_stop = liberator_explain_stop,
    .interprets = liberator_interprets,
};

const Language sps_language = {
    .name = "sps",
    .title = "IBM 1401 SPS",
    .families = (const char *const[]){"h200", NULL},
    .punch_code = "1401",
    .takes_libraries = true,
    .settings = LIBERATOR_SETTINGS,
    .recognise = easytran_recognise_sps,
    .translate = translate_sps,
    .explain_stop = liberator_explain_stop,
    .interprets = liberator_interprets,
};
