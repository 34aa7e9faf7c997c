// Checking the settings given with --set against a family's table.
#include "emu/machine/machine.h"

static const char *occasion_of(SettingUse uses) {
    switch (uses) {
    case SETTING_LOAD: return "to a run that is not booted";
    case SETTING_CARDS: return "to hwasm --to cards";
    case SETTING_TAPE: return "to hwasm --to tape";
    default: return "to a run";
    }
}

const MachineSetting *setting_named(const MachineSetting *setting, const char *name) {
    while (setting && setting->name && strcmp(setting->name, name) != 0) {
        setting++;
    }
    return setting && setting->name ? setting : NULL;
}

// Counts the processors that have it.
static unsigned find_among_sides(const MachineFamily *family, const char *name,
                                 const MachineSetting **setting) {
    unsigned count = 0;
    for (const MachineFamily *const *side = family->sides; side && *side; side++) {
        if (setting_named((*side)->settings, name)) {
            *setting = setting_named((*side)->settings, name);
            count++;
        }
    }
    return count;
}

bool settings_apply(const MachineFamily *family, const Language *language,
                    const PropertyList *settings, SettingUse use, Diag *diag) {
    for (size_t i = 0; i < settings->count; i++) {
        const Property *given = &settings->items[i];
        const MachineSetting *setting = setting_named(family->settings, given->name);
        if (find_among_sides(family, given->name, &setting) > 1) {
            diag_trouble(diag, NOWHERE, "the setting %s could be for either program", given->name);
            return false;
        }
        if (!setting && language) {
            setting = setting_named(language->settings, given->name);
        }
        if (!setting) {
            diag_trouble(diag, NOWHERE, "the %s has no setting %s; `hwrun --models` lists them",
                         family->name, given->name);
            return false;
        }
        if ((setting->argument != NULL) != (*given->value != '\0')) {
            diag_trouble(diag, NOWHERE, "the setting %s %s", given->name,
                         setting->argument ? "needs a value" : "takes no value");
            return false;
        }
        if (!(setting->uses & use)) {
            diag_trouble(diag, NOWHERE, "the setting %s applies only %s", given->name,
                         occasion_of(setting->uses));
            return false;
        }
    }
    return true;
}
