#include "cmd/common/job_options.h"

#include "cmd/common/deck_options.h"
#include "cmd/common/program_options.h"
#include "cmd/common/tape_options.h"
#include "emu/job/families.h"

static const char MOUNT_FORM[] = "a unit and a file, as in 1=reel.htap";

static bool split_mount(Job *job, const char *value, Mount *mount) {
    size_t length = strcspn(value, "=");
    if (length == 0 || !value[length] || !value[length + 1]) {
        return false;
    }
    *mount = (Mount){arena_text(&job->arena, value, length), value + length + 1};
    return true;
}

static const char *add_mount(Job *job, MountList *list, const char *value) {
    Mount mount;
    if (!split_mount(job, value, &mount)) {
        return MOUNT_FORM;
    }
    LIST_ADD(list, mount);
    return NULL;
}

static const char *take_tape(const char *value, void *target) {
    return add_mount(target, &((Job *)target)->tapes, value);
}

static const char *take_paper_tape(const char *value, void *target) {
    return add_mount(target, &((Job *)target)->paper_tapes, value);
}

static const char *add_saved(Job *job, OutputDevice device, const char *value) {
    Mount mount;
    if (!split_mount(job, value, &mount)) {
        return MOUNT_FORM;
    }
    job_output(job, device, mount.unit)->path = mount.path;
    return NULL;
}

static const char *take_tape_out(const char *value, void *target) {
    return add_saved(target, OUT_TAPE, value);
}

static const char *take_paper_tape_out(const char *value, void *target) {
    return add_saved(target, OUT_PAPER_TAPE, value);
}

static const char *take_print(const char *value, void *target) {
    return take_text(value, &job_output(target, OUT_PRINT, NULL)->path);
}

static const char *take_console(const char *value, void *target) {
    return take_text(value, &job_output(target, OUT_CONSOLE, NULL)->path);
}

static const char *take_punch(const char *value, void *target) {
    return take_text(value, &job_output(target, OUT_PUNCH, NULL)->path);
}

static const char *take_punch_format(const char *value, void *target) {
    const DeckFormat *format = NULL;
    job_output(target, OUT_PUNCH, NULL)->format = value;
    return take_deck_format(value, &format);
}

static const char *take_saved_format(const char *value, void *target) {
    const TapeFormat *format = NULL;
    ((Job *)target)->saved_tape_format = value;
    return take_tape_format(value, &format);
}

static const char *take_switch(const char *value, void *target) {
    uint64_t number = 0;
    if (!parse_number(value, 10, 63, &number)) {
        return "the number of a switch";
    }
    *(uint64_t *)target |= UINT64_C(1) << number;
    return NULL;
}

static const char *take_boot(const char *value, void *target) {
    static const char *const NAMES[] = {"cards", "tape", NULL};
    Choice choice = {NAMES, 0};
    const char *wanted = take_choice(value, &choice);
    *(BootMedium *)target = choice.chosen == 0 ? BOOT_CARDS : BOOT_TAPE;
    return wanted;
}

static const char *take_dump(const char *value, void *target) {
    Job *job = target;
    const char *colon = strrchr(value, ':');
    uint64_t count = 0;
    if (!colon || colon == value || !parse_number(colon + 1, 10, UINT32_MAX, &count)) {
        return "an address or tag and a decimal count, as in 400:16";
    }
    LIST_ADD(&job->dumps,
             (DumpRange){arena_text(&job->arena, value, (size_t)(colon - value)), count});
    return NULL;
}

void cli_add_job(Cli *cli, Job *job) {
    cli_add_program_input(cli, &job->program);
    const Option options[] = {
        {"cards", 0, "FILE", "cards for the reader, after any that follow the program", take_text,
         &job->cards},
        {"punch", 0, "FILE", "keep the punched cards", take_punch, job},
        {"punch-format", 0, "FORMAT", "their deck format (default text)", take_punch_format, job},
        {"tape", 0, "N=FILE", "mount an image, which is never written, on drive N", take_tape, job},
        {"tape-from", 0, "FORMAT",
         "the container of mounted images, if their content does not tell", take_tape_format,
         &job->program.tapes.format},
        {"tape-out", 0, "N=FILE", "save what drive N holds at the end", take_tape_out, job},
        {"tape-format", 0, "FORMAT",
         "the container of saved tapes (default: the mounted image's, or the machine's own)",
         take_saved_format, job},
        {"paper-tape", 0, "N=FILE", "paper tape for reader N", take_paper_tape, job},
        {"paper-tape-out", 0, "N=FILE", "keep what punch N makes", take_paper_tape_out, job},
        {"print", 0, "FILE", "the printer (default standard output)", take_print, job},
        {"output", 'o', "FILE", "the same as --print", take_print, job},
        {"run-on", 0, NULL, "continue a line printed without spacing, instead of overprinting",
         take_flag, &job->run_on},
        {"console", 0, "FILE", "the typewriter (default standard error)", take_console, job},
        {"keyboard", 0, "FILE", "what the operator types", take_text, &job->keyboard},
        {"switch", 0, "N", "set a sense or breakpoint switch", take_switch, &job->switches},
        {"resume", 0, "N", "press START after the first N halts", take_number, &job->resumes},
        {"boot", 0, "cards|tape", "start from the medium's own loader", take_boot, &job->boot},
        {"start", 0, "ADDRESS", "where to begin, or where a boot loads; a number or a tag",
         take_text, &job->start},
        {"dump", 0, "FROM:COUNT", "afterwards print COUNT words of memory", take_dump, job},
        {"max-steps", 0, "N", "stop after N instructions (default 250000000; 0 for no limit)",
         take_number, &job->max_steps},
        {"max-output", 0, "BYTES",
         "stop after so much printing, punching and writing (default 268435456; 0 for no limit)",
         take_number, &job->max_output},
    };
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        cli_add(cli, options[i]);
    }
}

void write_models(Output *output) {
    for (size_t i = 0; family_at(i); i++) {
        const MachineFamily *family = family_at(i);
        output_printf(output, "%s%s\n", i > 0 ? "\n" : "", family->language->title);
        for (const MachineModel *model = family->models; model->name; model++) {
            output_printf(output, "  -m %-10s %s\n", model->name, model->description);
        }
        for (const MachineSetting *setting = family->settings; setting && setting->name;
             setting++) {
            output_printf(output, "  --set %s%s%s\n                %s\n", setting->name,
                          setting->argument ? "=" : "", setting->argument ? setting->argument : "",
                          setting->help);
        }
    }
}
