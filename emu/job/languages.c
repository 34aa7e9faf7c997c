#include "emu/job/languages.h"

#include "emu/job/families.h"

extern const Language gmap_language;
extern const Language easycoder_language;
extern const Language easy_language;
extern const Language argus_language;
extern const Language monrobot_language;
extern const Language sap_language;
extern const Language ibm1401_language;
extern const Language autocoder_language;
extern const Language sps_language;
extern const Language fortran_language;

static const Language *const LANGUAGES[] = {
    &gmap_language,    &easycoder_language, &easy_language, &argus_language,   &monrobot_language,
    &ibm1401_language, &autocoder_language, &sps_language,  &fortran_language, &sap_language,
};

const Language *language_at(size_t index) {
    return index < COUNT_OF(LANGUAGES) ? LANGUAGES[index] : NULL;
}

const Language *language_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(LANGUAGES); i++) {
        if (strcmp(LANGUAGES[i]->name, name) == 0) {
            return LANGUAGES[i];
        }
    }
    return NULL;
}

const Language *language_translated(const Object *object) {
    const char *name = property_text(&object->properties, "language");
    return name ? language_named(name) : NULL;
}

bool language_is_for(const Language *language, const MachineFamily *family) {
    for (const char *const *name = language->families; *name; name++) {
        if (strcmp(*name, family->name) == 0) {
            return true;
        }
    }
    return language_side(language, family) != NULL;
}

const MachineFamily *language_side(const Language *language, const MachineFamily *whole) {
    for (const MachineFamily *const *side = whole->sides; side && *side; side++) {
        if (language_is_for(language, *side)) {
            return *side;
        }
    }
    return NULL;
}

const MachineFamily *language_family(const Language *language) {
    const MachineFamily *family = family_named(language->families[0]);
    if (language->model) {
        model_named(language->model, &family);
    }
    return family;
}

const PunchCode *language_code(const Language *language, const MachineFamily *family) {
    family = family && !family->sides ? family : language_family(language);
    return punch_code_named(language->punch_code ? language->punch_code : family->punch_code);
}

typedef struct {
    const Language *best, *rival; // the rival bids as much
} Bidders;

static Bidders take_bids(Source *source, const MachineFamily *family) {
    const Language *best = NULL;
    const Language *rival = NULL;
    unsigned best_bid = 0;
    for (size_t i = 0; i < COUNT_OF(LANGUAGES); i++) {
        const Language *language = LANGUAGES[i];
        if (family && !language_is_for(language, family)) {
            continue;
        }
        source_set_code(source, language_code(language, family));
        unsigned bid = language->recognise(source);
        if (bid > best_bid) {
            best = language;
            best_bid = bid;
            rival = NULL;
        } else if (bid > 0 && bid == best_bid) {
            rival = language;
        }
    }
    return (Bidders){best, rival};
}

const Language *language_foreign(Source *source, const MachineFamily *family) {
    Bidders bidders = take_bids(source, NULL);
    return bidders.best && !bidders.rival && !language_is_for(bidders.best, family) ? bidders.best
                                                                                    : NULL;
}

const Language *language_of(Source *source, const MachineFamily *family, Diag *diag) {
    Bidders bidders = take_bids(source, family);
    const Language *best = bidders.best, *rival = bidders.rival;
    Place place = at_file(source_name(source));
    if (rival) {
        diag_trouble(diag, place, "the deck could be %s or %s; -m or --language says which",
                     best->title, rival->title);
        return NULL;
    }
    if (!best && !family && !source_failed(source)) {
        diag_trouble(diag, place, "not a program in any known language; -m names the machine");
    }
    return best || !family ? best : family->language;
}
