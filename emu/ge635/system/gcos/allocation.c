// Which file each file code of an activity stands for.
#include "emu/ge635/system/gcos/supervisor.h"

Gcos *gcos_of(Machine *machine) {
    Ge635 *ge = (Ge635 *)machine;
    if (!ge->gcos) {
        ge->gcos = allocate(1, sizeof *ge->gcos);
    }
    return ge->gcos;
}

GcosFile *gcos_new_file(Gcos *gcos, GcosDevice device) {
    GcosFile *file = allocate(1, sizeof *file);
    *file = (GcosFile){.device = device, .blocks = GCOS_BLOCKS_IN_A_LINK};
    LIST_ADD(&gcos->files, file);
    return file;
}

GcosFile *gcos_file_of(const Gcos *gcos, GeWord code) {
    for (size_t i = 0; i < gcos->assignments.count; i++) {
        if (gcos->assignments.items[i].code == (code & 07777)) {
            return gcos->assignments.items[i].file;
        }
    }
    return NULL;
}

static GcosUserFile *user_file(const Gcos *gcos, GcosCode code) {
    for (size_t i = 0; i < gcos->user_files.count; i++) {
        if (gcos->user_files.items[i].code == code) {
            return &gcos->user_files.items[i];
        }
    }
    return NULL;
}

void gcos_assign(Gcos *gcos, GcosCode code, GcosFile *file) {
    GcosUserFile *user = user_file(gcos, code);
    if (user && user->wanted && !gcos_is_on_tape(file) && file->device != DEVICE_CONSOLE) {
        user->latest = file;
        file->lasts = true;
    }
    LIST_ADD(&gcos->assignments, (GcosAssignment){code, file});
}

bool gcos_make_room(Ge635 *ge, GcosFile *file, size_t words) {
    Gcos *gcos = ge->gcos;
    size_t more = words > file->words.count ? words - file->words.count : 0;
    if (more > GCOS_MOST_DISC_WORDS - gcos->disc_words) {
        gcos_abort(ge, "I7", "the job's files would grow by more than %d words",
                   GCOS_MOST_DISC_WORDS);
        return false;
    }
    gcos->disc_words += more;
    gcos_extend(file, words);
    return true;
}

static GcosFile *saved_file(const Gcos *gcos, const char *unit) {
    for (size_t i = 0; unit && i < gcos->files.count; i++) {
        if (gcos->files.items[i]->unit && strcmp(gcos->files.items[i]->unit, unit) == 0) {
            return gcos->files.items[i];
        }
    }
    return NULL;
}

// Unless the card says, the reel tells: on nine tracks, a label has rows of all eight bits.
static void count_tracks(Devices *devices, GcosFile *file) {
    TapeRecord first;
    drive_set_nine_tracks(devices, file->drive, true);
    if (drive_read(devices, file->drive, &first) && file->device == DEVICE_TAPE) {
        for (size_t i = 0; first.kind == TAPE_DATA && i < first.rows; i++) {
            file->device = record_byte(&first, i) > FRAME_BITS ? DEVICE_TAPE_9 : file->device;
        }
    }
    drive_rewind(devices, file->drive);
    drive_set_nine_tracks(devices, file->drive, file->device == DEVICE_TAPE_9);
}

// Unless --set tapes names its code, a tape goes by the number in its logical unit.
static GcosFile *new_tape(Ge635 *ge, const GcosRequest *request) {
    GcosFile *file = gcos_new_file(ge->gcos, request->device);
    unsigned number = request->unit ? (unsigned)strtoul(request->unit + 1, NULL, 10) : TAPE_UNITS;
    file->drive = ge_tape_unit(ge, request->code, number);
    file->serial = request->serial;
    if (file->drive == TAPE_UNITS) {
        file->drive = 0;
        gcos_abort(ge, "J3", "no tape unit is left for file %s",
                   ge_file_code_text(request->code).text);
    } else {
        count_tracks(ge->machine.devices, file);
    }
    return file;
}

static GcosFile *disc_file(Ge635 *ge, const GcosRequest *request) {
    const GcosUserFile *user = user_file(ge->gcos, request->code);
    GcosFile *file = user && request->cards.count == 0 ? user->given : NULL;
    if (!file && request->must_exist) {
        GeWordText code = ge_file_code_text(request->code);
        gcos_abort(ge, "I3", "the permanent file %s has to be given, with --file %s=FILE",
                   request->unit, code.text);
    }
    file = file ? file : gcos_new_file(ge->gcos, request->device);
    file->device = request->device;
    file->position = 0;
    file->blocks = request->links * GCOS_BLOCKS_IN_A_LINK;
    gcos_append_cards(file, &request->cards);
    if (request->cards.count > 0) {
        gcos_append_end(file);
    }
    return file;
}

static void grant(Ge635 *ge, const GcosRequest *request) {
    Gcos *gcos = ge->gcos;
    const GcosUserFile *user = user_file(gcos, request->code);
    GcosFile *file = saved_file(gcos, request->unit);
    if (file) {
        bool is_random = request->device == DEVICE_RANDOM && gcos_is_on_disc(file);
        file->device = is_random ? DEVICE_RANDOM : file->device;
    } else if (request->device <= DEVICE_RANDOM) {
        file = disc_file(ge, request);
    } else if (request->device <= DEVICE_TAPE_9) {
        file = new_tape(ge, request);
    } else if (user && user->latest && user->latest->device == request->device) {
        file = user->latest; // what is kept of SYSOUT is that of all the activities
    } else {
        file = gcos_new_file(gcos, request->device);
    }
    file->unit = request->unit;
    file->disposition = request->disposition;
    gcos_assign(gcos, request->code, file);
}

static const Card *typed_card(Gcos *gcos, const char *text) {
    Card *card = arena_allocate(&gcos->deck.arena, sizeof *card);
    ge_card_type_text(card, 0, text);
    return card;
}

// R* tells the loader what to do: it has the loader's cards so far, with a $ SOURCE for each deck
// on B*, and then the activity's own.
static void prepare_loading(Gcos *gcos) {
    static const char *const LIBRARY_CODES[] = {"L*", "*L"};
    GcosFile *orders = gcos_new_file(gcos, DEVICE_LINKED);
    gcos_append_cards(orders, &gcos->loader_cards);
    gcos_append_card(orders, typed_card(gcos, "$      EXECUTE"));
    gcos_append_cards(orders, &gcos->activity->directives);
    gcos_append_end(orders);
    gcos_assign(gcos, gcos_code("R*"), orders);
    gcos_file_of(gcos, gcos_code("B*"))->position = 0;
    gcos->loader_cards.count = 0;
    for (size_t i = 0, n = 0; i < gcos->libraries.count && n < COUNT_OF(LIBRARY_CODES); i++) {
        GcosFile *library = gcos->libraries.items[i];
        if (gcos_library_kind(&library->words) == GCOS_OBJECT_DECKS &&
            !gcos_file_of(gcos, gcos_code(LIBRARY_CODES[n++]))) {
            gcos_assign(gcos, gcos_code(LIBRARY_CODES[n - 1]), library);
        }
    }
}

// A file for which the job has no card is there in every activity.
static void offer_user_files(Gcos *gcos) {
    for (size_t i = 0; i < gcos->user_files.count; i++) {
        GcosUserFile *user = &gcos->user_files.items[i];
        if (!user->declared && !gcos_file_of(gcos, user->code)) {
            GcosFile *file = user->latest  ? user->latest
                             : user->given ? user->given
                                           : gcos_new_file(gcos, DEVICE_LINKED);
            file->position = 0;
            gcos_assign(gcos, user->code, file);
        }
    }
}

void gcos_allocate_files(Ge635 *ge) {
    Gcos *gcos = ge->gcos;
    const GcosActivity *activity = gcos->activity;
    for (size_t i = 0; activity && i < activity->requests.count; i++) {
        grant(ge, activity->requests.items[i]);
    }
    if (activity && activity->type->kind == ACTIVITY_LOADER) {
        prepare_loading(gcos);
    } else if (activity && activity->type->kind == ACTIVITY_COMPILER) {
        LIST_ADD(&gcos->loader_cards, typed_card(gcos, "$      SOURCE"));
    }
    offer_user_files(gcos);
}

static bool is_assigned(const Gcos *gcos, const GcosFile *file) {
    for (size_t i = 0; i < gcos->assignments.count; i++) {
        if (gcos->assignments.items[i].file == file) {
            return true;
        }
    }
    return false;
}

static void discard(Gcos *gcos, GcosFile *file) {
    size_t at = 0;
    while (gcos->files.items[at] != file) {
        at++;
    }
    gcos->files.items[at] = gcos->files.items[--gcos->files.count];
    gcos->disc_words -= file->words.count < gcos->disc_words ? file->words.count : gcos->disc_words;
    free(file->words.items);
    free(file);
}

static void dispose(Ge635 *ge, GcosFile *file) {
    bool saved = file->unit && (file->disposition == 'S' || file->disposition == 'C');
    if (file->disposition != 'C') {
        file->position = 0;
        if (gcos_is_on_tape(file)) {
            drive_rewind(ge->machine.devices, file->drive);
        }
    }
    if (!saved && gcos_is_on_tape(file)) {
        ge->files[file->drive].bound = ge->files[file->drive].by_setting;
    }
    file->unit = saved ? file->unit : NULL;
    if (!saved && !file->lasts) {
        discard(ge->gcos, file);
    }
}

void gcos_release(Ge635 *ge, GcosCode code) {
    Gcos *gcos = ge->gcos;
    for (size_t i = 0; i < gcos->assignments.count; i++) {
        GcosAssignment *assignment = &gcos->assignments.items[i];
        GcosFile *file = assignment->file;
        if (assignment->code == code) {
            *assignment = gcos->assignments.items[--gcos->assignments.count];
            if (!is_assigned(gcos, file)) {
                dispose(ge, file);
            }
            return;
        }
    }
}

void gcos_release_all(Ge635 *ge) {
    while (ge->gcos->assignments.count > 0) {
        gcos_release(ge, ge->gcos->assignments.items[0].code);
    }
}
