// The services that GCOS has beyond those of system/services.c.
#include "emu/ge635/system/gcos/supervisor.h"

// Words of a file control block, by their distance before it.
enum { FCB_LINK = 1, FCB_CODE = 4, FCB_FLAGS = 5, FCB_SIZE = 7 };

enum { MOST_TOLD_BLOCKS = 16383, MOST_LINKED_BLOCKS = 4096 };

static void set_bits(GeWord *word, unsigned first, unsigned count, GeWord value) {
    unsigned shift = GE_WORD_BITS - first - count;
    GeWord mask = ((UINT64_C(1) << count) - 1) << shift;
    *word = (*word & ~mask) | (value << shift & mask);
}

// GEFADD: A is the device's code, and then its size or its densities.
static void describe_file(Ge635 *ge) {
    GeWord *registers = ge->cpu.registers;
    const GcosFile *file = gcos_file_of(ge->gcos, registers[GE_Q]);
    bool has_device = file && file->device != DEVICE_SYSOUT;
    registers[GE_A] = 0;
    registers[GE_Q] = has_device ? 0000116160000 : 0;
    if (has_device && gcos_is_on_tape(file)) {
        registers[GE_A] = file->device == DEVICE_TAPE_9 ? 0141200041000 : 0131200041000;
    } else if (has_device) {
        size_t blocks = gcos_size_in_blocks(file);
        registers[GE_A] = 0611000400000 | (file->device == DEVICE_RANDOM ? 0200000 : 0) |
                          (blocks <= MOST_TOLD_BLOCKS ? blocks : 0);
    }
}

static void fill_control_block(Ge635 *ge, uint32_t block, const GcosFile *file) {
    static const unsigned DEVICE_BITS[] = {
        [DEVICE_LINKED] = 006, [DEVICE_RANDOM] = 046, [DEVICE_TAPE] = 002,    [DEVICE_TAPE_7] = 002,
        [DEVICE_TAPE_9] = 042, [DEVICE_SYSOUT] = 020, [DEVICE_CONSOLE] = 015,
    };
    GeWord *size = ge_memory(ge, block - FCB_SIZE);
    set_bits(ge_memory(ge, block - FCB_FLAGS), 18, 1, 1);
    set_bits(ge_memory(ge, block), 24, 6, DEVICE_BITS[file->device]);
    if (file->device != DEVICE_SYSOUT) { // any three characters will do to name the unit
        GeWord code = *ge_memory(ge, block - FCB_CODE);
        set_bits(ge_memory(ge, block - FCB_LINK), 18, 18, code << 6 | 053);
    }
    if (gcos_is_on_tape(file)) {
        *size = file->serial;
        set_bits(ge_memory(ge, block - FCB_SIZE - 1), 27, 9, 1);
    } else if (gcos_is_on_disc(file)) {
        size_t blocks = gcos_size_in_blocks(file);
        size_t in_last = (blocks - 1) % GCOS_BLOCKS_IN_A_LINK + 1;
        *size = blocks > MOST_TOLD_BLOCKS
                    ? GE_SIGN | blocks
                    : ge_halves(in_last, in_last + (blocks - 1) / GCOS_BLOCKS_IN_A_LINK);
    }
}

// GEFCON: for each block of a chain. Bits 18 and 19 of Q ask about a reel instead.
static void connect_files(Ge635 *ge) {
    GeWord q = ge->cpu.registers[GE_Q];
    uint32_t block = ge_bits(q, 18, 2) == 0 ? ge_upper(q) : 0;
    for (unsigned i = 0; i < MOST_LINKED_BLOCKS && block > FCB_SIZE; i++) {
        const GcosFile *file = gcos_file_of(ge->gcos, *ge_memory(ge, block - FCB_CODE));
        if (file) {
            fill_control_block(ge, block, file);
        }
        block = ge_upper(*ge_memory(ge, block - FCB_LINK));
        block = block == ge_upper(q) ? 0 : block;
    }
}

// The fourth character is the new disposition. A file that is saved takes its code as its unit.
static void change_disposition(Gcos *gcos, GcosFile *file, GeWord word) {
    char letter = (char)ge_code()->code_points[ge_character(&word, 3)];
    if (letter == 'M' && gcos_is_on_disc(file)) {
        bool random = ge_code()->code_points[ge_character(&word, 2)] == 'R';
        file->device = random ? DEVICE_RANDOM : DEVICE_LINKED;
    } else if (strchr("RDSC", letter)) {
        file->disposition = letter;
        if (!file->unit && strchr("SC", letter)) {
            file->unit = arena_string(&gcos->deck.arena, ge_file_code_text(word).text);
        }
    }
}

// GERELS: ZERO count,flag and so many file codes. An upper half gives back only that many links.
static void release_files(Ge635 *ge) {
    GeWord heading = ge_take_argument(ge);
    if (ge_upper(heading) > GCOS_MOST_CODES) {
        gcos_abort(ge, "I1", "GERELS for more than %d files", GCOS_MOST_CODES);
        return;
    }
    for (uint32_t i = 0; i < ge_upper(heading); i++) {
        GeWord word = ge_take_argument(ge);
        GcosFile *file = gcos_file_of(ge->gcos, word);
        if (file && ge_lower(heading) != 0) {
            change_disposition(ge->gcos, file, word);
        } else if (file && file->device != DEVICE_SYSOUT &&
                   (ge_upper(word) == 0 || !gcos_is_on_disc(file))) {
            gcos_release(ge, word & 07777);
        }
    }
}

static bool add_links(Ge635 *ge, uint32_t links) {
    Gcos *gcos = ge->gcos;
    GeWord q = ge->cpu.registers[GE_Q];
    GcosFile *file = gcos_file_of(gcos, q);
    if (!file && gcos->assignments.count < GCOS_MOST_CODES &&
        gcos->files.count < 2 * GCOS_MOST_CODES) {
        file = gcos_new_file(gcos, ge_upper(q) ? DEVICE_RANDOM : DEVICE_LINKED);
        file->blocks = 0;
        gcos_assign(gcos, q & 07777, file);
    }
    if (!file || !gcos_is_on_disc(file) || file->blocks > GCOS_MOST_DISC_WORDS / GCOS_BLOCK_WORDS) {
        return false;
    }
    file->blocks = gcos_size_in_blocks(file) + (links > 0 ? links : 1) * GCOS_BLOCKS_IN_A_LINK;
    return true;
}

// GEMORE: ZERO kind,amount, and the returns for refusal and for success. Tapes and permanent files
// are refused.
static void grant_more(Ge635 *ge) {
    enum { MEMORY = 0, LINKS = 2 };
    GeWord request = ge_take_argument(ge);
    uint32_t wanted = ge->cpu.bound + ge_lower(request) * GCOS_K;
    bool granted = ge_upper(request) == LINKS && add_links(ge, ge_lower(request));
    if (ge_upper(request) == MEMORY && wanted <= GCOS_MOST_MEMORY) {
        ge->cpu.bound = ge->cpu.bound ? wanted : 0; // a lone program has it all already
        granted = true;
    }
    if (granted) {
        ge_take_argument(ge);
    }
}

// GEMREL: Q has the words to give up at the bottom and at the top, and A where to go on.
static void release_memory(Ge635 *ge) {
    GeCpu *cpu = &ge->cpu;
    uint32_t bottom = ge_upper(cpu->registers[GE_Q]) / GCOS_K * GCOS_K;
    uint32_t top = ge_lower(cpu->registers[GE_Q]) / GCOS_K * GCOS_K;
    uint32_t bound = ge_memory_bound(ge);
    if (bottom + top >= bound) {
        gcos_abort(ge, "I1", "GEMREL would leave no memory");
        return;
    }
    cpu->bound = (bound - bottom - top) % GE_MEMORY_WORDS;
    memmove(cpu->memory, cpu->memory + bottom, ge_memory_bound(ge) * sizeof(GeWord));
    memset(cpu->memory + ge_memory_bound(ge), 0, (bottom + top) * sizeof(GeWord));
    cpu->next = ge_upper(cpu->registers[GE_A]);
}

static bool find_item(const Ge635 *ge, uint32_t item, GeWord *word) {
    const Gcos *gcos = ge->gcos;
    uint64_t line_limit = gcos->activity ? gcos->activity->limits.lines : 0;
    uint64_t time_left = gcos_time_left(ge);
    switch (item) {
    case 1: *word = time_left < GE_SIGN ? time_left * 64 / 1000 : GE_SIGN - 1; break;
    case 2:
        *word = line_limit > gcos->lines ? line_limit - gcos->lines : line_limit ? 0 : GE_HALF_MASK;
        break;
    case 3:
    case 6:
    case 16: *word = 0; break; // channel times, and the number of a shared system
    case 4: *word = ge_processor_ticks(ge); break;
    case 5: *word = gcos->lines; break;
    case 8: *word = GE_SIGN; break;                 // the program's state
    case 9: *word = 10; break;                      // its urgency
    case 10: *word = 0421040100001; break;          // a 6000 with EIS
    case 13: *word = ge_word_of_text("4S3"); break; // the release of GCOS
    case 14: set_bits(word, 0, 18, 55); break;      // lines to a page
    case 17: *word = 0240000401104; break;          // the options that the system started with
    default: return false;
    }
    return true;
}

// GEINFO: a word that is not used, and ZERO list,count. Each of the list is ZERO place,item.
static void give_information(Ge635 *ge) {
    ge_take_argument(ge);
    GeWord list = ge_take_argument(ge);
    for (uint32_t i = 0; i < ge_lower(list) % GCOS_K && machine_running(&ge->machine); i++) {
        GeWord entry = *ge_memory(ge, ge_upper(list) + i);
        if (!find_item(ge, ge_lower(entry), ge_memory(ge, ge_upper(entry)))) {
            gcos_abort(ge, "I1", "item %u of MME GEINFO is not simulated", ge_lower(entry));
        }
    }
}

// GECHEK: no checkpoint is taken, since nothing could be resumed from one.
static void pass_checkpoint(Ge635 *ge) {
    ge->cpu.registers[GE_Q] = ge_halves(ge->cpu.next, 0);
    ge_take_argument(ge);
}

void gcos_serve(Ge635 *ge, uint32_t service) {
    static void (*const SERVICES[])(Ge635 * ge) = {
        [GEINOS] = gcos_start_io,     [GEFADD] = describe_file,
        [GERELS] = release_files,     [GEMORE] = grant_more,
        [GEFCON] = connect_files,     [GEENDC] = gcos_end_courtesy_call,
        [GECALL] = gcos_call,         [GESAVE] = gcos_save,
        [GERSTR] = gcos_restore,      [GEMREL] = release_memory,
        [GESYOT] = gcos_write_sysout, [GECHEK] = pass_checkpoint,
        [GEINFO] = give_information,
    };
    static const uint64_t SHARED = 1U << GEROAD | 1U << GESNAP | 1U << GELAPS | 1U << GEFINI |
                                   1U << GEBORT | 1U << GESETS | 1U << GERETS | 1U << GERELC |
                                   1U << GETIME;
    const char *name = ge_service_name(service);
    if (name && SERVICES[service]) {
        SERVICES[service](ge);
    } else if (name && SHARED >> service & 1) {
        ge_serve(ge, service);
    } else if (!name) {
        gcos_abort(ge, "I1", "MME %u is no service of GCOS", service);
    } else if (service != GELOOP && service != GEWAKE && service != GEPRIO) { // these only schedule
        gcos_abort(ge, "I1", "MME %s is not simulated", name);
    }
}
