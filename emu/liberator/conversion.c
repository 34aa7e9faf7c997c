#include "emu/liberator/conversion.h"

const MachineSetting LIBERATOR_SETTINGS[] = {
    {"switch-a", "on|off", "the 1401's switch A, which lets it sense the last card (on)",
     SETTING_ALWAYS},
    {0},
};

const FlagMeaning FLAG_MEANINGS[FLAGS] = {
    [FLAG_CHANGED] = {'M', "MODIFIED INSTRUCTIONS",
                      "the program may change this instruction, so its 1401 text is interpreted",
                      false},
    [FLAG_IRREGULAR] = {'I', "IRREGULAR INSTRUCTIONS",
                        "its length, place or use of the registers is unusual, so its 1401 text "
                        "is interpreted",
                        false},
    [FLAG_COMPUTED] = {'X', "COMPUTED BRANCHES",
                       "the branch goes by a 1401 address, which is looked up in the directory",
                       false},
    [FLAG_RENAMED] = {'T', "RENAMED TAGS", "the label cannot be an Easycoder tag, and is renamed",
                      false},
    [FLAG_INVALID] = {'V', "INVALID INSTRUCTIONS",
                      "the operation code or an address is invalid; the run stops if it is reached",
                      true},
    [FLAG_CARRIAGE] = {'C', "CARRIAGE TAPE",
                       "the carriage tape has only channel 1: a skip to another moves one line, "
                       "and channels 9 and 12 are never sensed",
                       true},
    [FLAG_STACKER] = {'S', "STACKER SELECTION", "no stacker is selected: the cards stay together",
                      true},
    [FLAG_REFUSED] = {'R', "EQUIPMENT THAT IS NOT CONVERTED", "it cannot be converted", false},
};

Conversion *conversion_new(Assembly *assembly) {
    Conversion *conversion = allocate(1, sizeof *conversion);
    conversion->assembly = assembly;
    conversion->name = "IBM";
    conversion->a_register = conversion->b_register = IBM_NO_ADDRESS;
    conversion->d_register = ' ';
    const char *setting = property_text(assembly->settings, "switch-a");
    conversion->switch_a = !setting || strcmp(setting, "on") == 0;
    if (!conversion->switch_a && strcmp(setting, "off") != 0) {
        diag_trouble(assembly->diag, NOWHERE, "--set switch-a takes on or off, not '%s'", setting);
    }
    return conversion;
}

Overlay *conversion_add_overlay(Conversion *conversion) {
    Overlay *overlay = allocate(1, sizeof *overlay);
    if (conversion->overlays.count > 0) {
        memcpy(overlay->storage,
               conversion->overlays.items[conversion->overlays.count - 1]->storage, IBM_STORAGE);
    }
    LIST_ADD(&conversion->overlays, overlay);
    return overlay;
}

Item *conversion_add_item(Conversion *conversion, Item item) {
    Item *kept = arena_copy(&conversion->assembly->arena, &item, sizeof item);
    LIST_ADD(&conversion->items, kept);
    return kept;
}

static void report_flags(const Conversion *conversion, const Item *item) {
    char place[32] = "";
    if (conversion->is_bridge) {
        snprintf(place, sizeof place, "1401 address %u: ", item->place);
    }
    for (Flag flag = 0; flag < FLAGS; flag++) {
        if (FLAG_MEANINGS[flag].warns && (item->flags >> flag & 1)) {
            asm_warning(conversion->assembly, item->card, 0, "%s%s", place,
                        FLAG_MEANINGS[flag].advice);
        }
    }
    if (item->flags >> FLAG_REFUSED & 1) {
        asm_error(conversion->assembly, item->card, 0, "%s%s is not converted", place,
                  ibm_lacking_equipment(&item->instruction));
    }
}

void conversion_finish(Conversion *conversion) {
    if (conversion->overlays.count > 0) {
        conversion_plan(conversion);
        for (size_t i = 0; i < conversion->items.count; i++) {
            report_flags(conversion, conversion->items.items[i]);
        }
        conversion_write(conversion);
        conversion_list(conversion);
    }
    for (size_t i = 0; i < conversion->overlays.count; i++) {
        free(conversion->overlays.items[i]);
    }
    free(conversion->overlays.items);
    free(conversion->items.items);
    free(conversion->lines.items);
    free(conversion);
}
