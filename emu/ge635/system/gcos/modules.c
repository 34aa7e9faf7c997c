// GECALL, which loads a module from a library, and GESAVE and GERSTR, which keep one on a file.
#include "emu/ge635/system/gcos/supervisor.h"

enum { MOST_DCW_WORDS = 4096 };

// The numbers that a program's error routine gets in Q.
typedef enum { LOADED, NO_ROOM = 42, BAD_FILE = 45, BAD_CHECKSUM = 48, NO_NAME = 51 } Refusal;

void gcos_mount_library(Machine *machine, const char *path, Source *job) {
    Gcos *gcos = gcos_of(machine);
    GcosFile *file = gcos_new_file(gcos, DEVICE_RANDOM);
    size_t subroutine_libraries = 0;
    file->lasts = true;
    gcos->source = job;
    if (!job) {
        diag_trouble(machine->diag, NOWHERE, "--system runs a job deck, and cannot be booted");
    } else if (gcos_read_library(gcos_open_stored(path, machine->diag), &file->words)) {
        LIST_ADD(&gcos->libraries, file);
    }
    for (size_t i = 0; i < gcos->libraries.count; i++) {
        subroutine_libraries +=
            gcos_library_kind(&gcos->libraries.items[i]->words) == GCOS_OBJECT_DECKS;
    }
    if (subroutine_libraries > 2) {
        diag_trouble(machine->diag, at_file(path),
                     "the loader takes at most two libraries of object decks");
    }
}

static bool find_in(const GcosFile *file, GeWord name, size_t *offset) {
    return gcos_library_kind(&file->words) != GCOS_OBJECT_DECKS &&
           gcos_find_member(&file->words, name, offset);
}

// The job's own library is searched first.
static GcosFile *find(const Gcos *gcos, GeWord name, size_t *offset) {
    GcosFile *own = gcos_file_of(gcos, gcos_code("**"));
    if (own && find_in(own, name, offset)) {
        return own;
    }
    for (size_t i = 0; i < gcos->libraries.count; i++) {
        if (find_in(gcos->libraries.items[i], name, offset)) {
            return gcos->libraries.items[i];
        }
    }
    return NULL;
}

bool gcos_has_module(const Gcos *gcos, const char *name) {
    size_t offset = 0;
    return find(gcos, ge_word_of_text(name), &offset);
}

static void relocate(GeWord *text, const GcosModule *module, uint32_t amount) {
    for (size_t i = 0; i < module->length && i / 18 < module->relocation_length; i++) {
        unsigned halves = ge_bits(module->relocation[i / 18], 2 * (unsigned)(i % 18), 2);
        text[i] = ge_halves(ge_upper(text[i]) + (halves & 2 ? amount : 0),
                            ge_lower(text[i]) + (halves & 1 ? amount : 0));
    }
}

// `at` is 0 to leave the module where it was made to be.
static Refusal load(Ge635 *ge, GcosFile *library, size_t offset, uint32_t at) {
    GeCpu *cpu = &ge->cpu;
    GcosModule module;
    library->accessed = true;
    if (gcos_read_module(&library->words, offset, &module) != MEMBER_SOUND) {
        return BAD_CHECKSUM;
    }
    bool flagged = module.origin > GCOS_RELOCATABLE;
    uint32_t shift = at == 0 || flagged ? at : at - module.origin;
    uint32_t address = (module.address + shift) & GE_HALF_MASK;
    if (address + module.length > ge_memory_bound(ge)) {
        return NO_ROOM;
    }
    memcpy(cpu->memory + address, module.text, module.length * sizeof(GeWord));
    if (shift != 0) {
        relocate(cpu->memory + address, &module,
                 flagged ? shift + GCOS_RELOCATABLE - module.origin : shift);
    }
    cpu->next = (module.entry + shift) & GE_HALF_MASK;
    cpu->registers[GE_A] = ge_halves(at ? at : module.origin, module.length);
    cpu->registers[GE_Q] = ge_halves(cpu->next, cpu->registers[GE_Q]);
    return LOADED;
}

static void refuse(Ge635 *ge, Refusal refusal, GeWord name, uint32_t routine) {
    const char *code = refusal == NO_ROOM        ? "M4"
                       : refusal == BAD_CHECKSUM ? "M6"
                       : refusal == BAD_FILE     ? "M1"
                                                 : "M2";
    const char *cause = refusal == NO_ROOM        ? "does not fit the activity's memory ($ LIMITS)"
                        : refusal == BAD_CHECKSUM ? "has a bad checksum or is not whole"
                        : refusal == BAD_FILE     ? "needs a random file"
                                                  : "is in no library";
    if (routine != 0) {
        ge->cpu.registers[GE_Q] = refusal;
        ge->cpu.next = routine;
    } else {
        gcos_abort(ge, code, "the module %s %s,", ge_text_of_word(name).text, cause);
    }
}

// The MME is followed by the name, ZERO at,error and ZERO go,0. `file` is the one place to look.
static void fetch(Ge635 *ge, GcosFile *file) {
    GeWord name = ge_take_argument(ge);
    GeWord places = ge_take_argument(ge);
    uint32_t go = ge_upper(ge_take_argument(ge));
    size_t offset = 0;
    GcosFile *library = !file                          ? find(ge->gcos, name, &offset)
                        : find_in(file, name, &offset) ? file
                                                       : NULL;
    Refusal refusal = library ? load(ge, library, offset, ge_upper(places)) : NO_NAME;
    if (refusal != LOADED) {
        refuse(ge, refusal, name, ge_lower(places));
    } else if (go != 0) {
        ge->cpu.next = go;
    }
}

void gcos_call(Ge635 *ge) {
    fetch(ge, NULL);
}

void gcos_restore(Ge635 *ge) {
    GcosFile *file = gcos_file_of(ge->gcos, ge->cpu.registers[GE_Q]);
    if (file) {
        fetch(ge, file);
    } else {
        gcos_abort(ge, "I3", "GERSTR from file %s, which the activity does not have,",
                   ge_file_code_text(ge->cpu.registers[GE_Q]).text);
    }
}

static size_t sectors_in(size_t words) {
    return (words + GCOS_SECTOR_WORDS - 1) / GCOS_SECTOR_WORDS;
}

// Finds the catalogue's entry for the name, or else a free one, adding a sector if need be. Returns
// its offset, or 0 after an abort.
static size_t catalog_entry(Ge635 *ge, GcosFile *file, GeWord name) {
    bool is_new = gcos_library_kind(&file->words) != GCOS_SECTORED_MODULES;
    file->words.count = is_new ? 0 : file->words.count;
    gcos_extend(file, sectors_in(file->words.count) * GCOS_SECTOR_WORDS);
    size_t sector = 0;
    while (sector < file->words.count) {
        GeWord *words = file->words.items + sector;
        for (size_t at = 2; at < 2 + 4 * GCOS_ENTRIES_IN_A_SECTOR; at += 4) {
            if (words[at] == name || words[at] == 0) {
                return sector + at;
            }
        }
        size_t next = ge_lower(words[0]) * (size_t)GCOS_SECTOR_WORDS;
        sector = next > sector && next < file->words.count ? next : file->words.count;
        words[0] = ge_halves(1, sector / GCOS_SECTOR_WORDS);
    }
    if (!gcos_make_room(ge, file, sector + GCOS_SECTOR_WORDS)) {
        return 0;
    }
    file->words.items[sector] = ge_halves(1, 0);
    return sector + 2;
}

static void write_module(GeWord *head, GeWord name, const GcosModule *module) {
    head[0] = gcos_checksum(module->text, module->length);
    head[3] = name;
    head[4] = ge_halves(module->entry, module->origin);
    head[5] = sectors_in(module->length);
    for (size_t done = 0, at = 6; done < module->length; done += MOST_DCW_WORDS) {
        size_t left = module->length - done;
        head[at++] = ge_halves(module->origin + GCOS_MODULE_BIAS + done,
                               left > MOST_DCW_WORDS ? DCW_IOTP << 12 : left % MOST_DCW_WORDS);
    }
    memcpy(head + GCOS_SECTOR_WORDS, module->text, module->length * sizeof(GeWord));
}

// The name, ZERO first,count and ZERO entry,shift; Q has an error routine and the file code.
void gcos_save(Ge635 *ge) {
    enum { MOST_WORDS = (GCOS_SECTOR_WORDS - 6) * MOST_DCW_WORDS };
    GeWord q = ge->cpu.registers[GE_Q];
    GeWord name = ge_take_argument(ge);
    GeWord extent = ge_take_argument(ge);
    GeWord start = ge_take_argument(ge);
    GcosFile *file = gcos_file_of(ge->gcos, q);
    GcosModule module = {.entry = ge_upper(start) - ge_lower(start),
                         .origin = ge_upper(extent) - ge_lower(start),
                         .text = ge_memory(ge, ge_upper(extent)),
                         .length = ge_lower(extent)};
    bool fits =
        module.length - 1 < MOST_WORDS && ge_upper(extent) + module.length <= ge_memory_bound(ge);
    if (!file || !gcos_is_on_disc(file) || !fits) {
        refuse(ge, fits ? BAD_FILE : NO_ROOM, name, ge_upper(q));
        return;
    }
    file->device = DEVICE_RANDOM;
    size_t entry = catalog_entry(ge, file, name);
    size_t head = file->words.count;
    if (entry != 0 &&
        gcos_make_room(ge, file, head + (1 + sectors_in(module.length)) * GCOS_SECTOR_WORDS)) {
        file->words.items[entry] = name;
        file->words.items[entry + 1] = ge_lower(head / GCOS_SECTOR_WORDS);
        write_module(file->words.items + head, name, &module);
        file->accessed = true;
    }
}
