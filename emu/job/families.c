#include "emu/job/families.h"

extern const MachineFamily ge635_family;
extern const MachineFamily h200_family;
extern const MachineFamily h400_family;
extern const MachineFamily h800_family;
extern const MachineFamily h8200_family;
extern const MachineFamily monrobot_family;

static const MachineFamily *const FAMILIES[] = {
    &ge635_family, &h200_family, &h400_family, &h800_family, &h8200_family, &monrobot_family,
};

const MachineFamily *family_at(size_t index) {
    return index < COUNT_OF(FAMILIES) ? FAMILIES[index] : NULL;
}

const MachineFamily *family_named(const char *name) {
    for (size_t i = 0; family_at(i); i++) {
        if (strcmp(family_at(i)->name, name) == 0) {
            return family_at(i);
        }
    }
    return NULL;
}

bool family_has_side(const MachineFamily *whole, const MachineFamily *family) {
    for (const MachineFamily *const *side = whole->sides; side && *side; side++) {
        if (*side == family) {
            return true;
        }
    }
    return false;
}

const MachineModel *model_named(const char *name, const MachineFamily **family) {
    for (size_t i = 0; family_at(i); i++) {
        for (const MachineModel *model = family_at(i)->models; model->name; model++) {
            if (strcmp(model->name, name) == 0) {
                if (family) {
                    *family = family_at(i);
                }
                return model;
            }
        }
    }
    return NULL;
}

const MachineModel *model_at(size_t index) {
    for (size_t i = 0; family_at(i); i++) {
        for (const MachineModel *model = family_at(i)->models; model->name; model++) {
            if (index-- == 0) {
                return model;
            }
        }
    }
    return NULL;
}

const char *default_boot_model(BootMedium medium) {
    return medium == BOOT_TAPE ? "h400" : "h200";
}

const char *default_boot_unit(const char *model) {
    return model && strcmp(model, "monrobot") == 0 ? "2" : "0";
}
