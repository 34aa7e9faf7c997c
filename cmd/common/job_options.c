#include "cmd/common/job_options.h"

#include "cmd/common/deck_options.h"
#include "cmd/common/piece_options.h"
#include "cmd/common/program_options.h"
#include "cmd/common/tape_options.h"
#include "emu/job/families.h"
#include "emu/job/languages.h"

// The target of one of a device's options.
typedef struct {
    Job *job;
    const DeviceType *device;
    char wanted[80];
} DeviceOption;

// Parts UNIT=FILE, if the device has units. Returns as an OptionTaker does.
static const char *split_unit(DeviceOption *option, const char *value, JobInput *parts) {
    *parts = (JobInput){option->device, NULL, value};
    if (option->device->naming == UNIT_NONE) {
        return take_text(value, &parts->path);
    }
    size_t length = strcspn(value, "=");
    if (length == 0 || !value[length] || !value[length + 1]) {
        snprintf(option->wanted, sizeof option->wanted, "a %s and a file, as in %s",
                 option->device->naming == UNIT_NAME ? "code" : "unit", option->device->example);
        return option->wanted;
    }
    parts->unit = arena_text(&option->job->arena, value, length);
    parts->path = value + length + 1;
    return NULL;
}

static const char *take_input(const char *value, void *target) {
    DeviceOption *option = target;
    JobInput input;
    const char *wanted = split_unit(option, value, &input);
    if (!wanted) {
        LIST_ADD(&option->job->inputs, input);
    }
    return wanted;
}

static const char *take_output(const char *value, void *target) {
    DeviceOption *option = target;
    JobInput parts;
    const char *wanted = split_unit(option, value, &parts);
    if (!wanted) {
        job_output(option->job, option->device, parts.unit)->path = parts.path;
    }
    return wanted;
}

static void add_device(Cli *cli, Job *job, const DeviceType *device) {
    DeviceOption *target = arena_allocate(&job->arena, sizeof *target);
    *target = (DeviceOption){.job = job, .device = device};
    const char *argument = device->naming == UNIT_NONE   ? "FILE"
                           : device->naming == UNIT_NAME ? "CODE=FILE"
                                                         : "N=FILE";
    const DevicePort *input = &device->input;
    const DevicePort *output = &device->output;
    if (input->option) {
        cli_add(cli, (Option){input->option, 0, argument, input->help, take_input, target});
    }
    if (output->option) {
        cli_add(cli, (Option){output->option, 0, argument, output->help, take_output, target});
    }
    if (device == &print_device) {
        cli_add(cli, (Option){"output", 'o', argument, "the same as --print", take_output, target});
    }
}

static const char *take_punch_format(const char *value, void *target) {
    const DeckFormat *format = NULL;
    job_output(target, &punch_device, NULL)->format = value;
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

static const char *boot_name_at(const void *context, size_t index) {
    (void)context;
    for (size_t i = 0; device_at(i); i++) {
        if (device_at(i)->boots != BOOT_NONE && index-- == 0) {
            return device_at(i)->name;
        }
    }
    return NULL;
}

const char *take_boot(const char *value, void *target) {
    const DeviceType *device = device_named(value);
    if (!device || device->boots == BOOT_NONE) {
        return one_of(boot_name_at, NULL);
    }
    *(BootMedium *)target = device->boots;
    return NULL;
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
    cli_add_pieces(cli, &job->program.pieces);
    for (size_t i = 0; device_at(i); i++) {
        add_device(cli, job, device_at(i));
    }
    const Option options[] = {
        {"punch-format", 0, "FORMAT", "the deck format of punched cards (default text)",
         take_punch_format, job},
        {"tape-from", 0, "FORMAT", "the container of mounted tapes, if their content does not tell",
         take_tape_format, &job->program.tapes.format},
        {"tape-format", 0, "FORMAT",
         "the container of saved tapes (default: the mounted image's, or the machine's own)",
         take_saved_format, job},
        {"run-on", 0, NULL, "continue a line printed without spacing, instead of overprinting",
         take_flag, &job->run_on},
        {"switch", 0, "N", "set a sense or breakpoint switch", take_switch, &job->switches},
        {"resume", 0, "N", "press START after the first N halts", take_number, &job->resumes},
        {"boot", 0, "cards|tape|paper-tape|disk", "start from the medium's own loader", take_boot,
         &job->boot},
        {"start", 0, "ADDRESS", "where to begin, or where a boot loads; a number or a tag",
         take_text, &job->start},
        {"dump", 0, "FROM:COUNT", "afterwards print COUNT words of memory", take_dump, job},
        {"only-code", 0, NULL, "stop on entering a word that was not assembled as code", take_flag,
         &job->only_code},
        {"debug-script", 0, "FILE",
         "the operator's script: run under the debugger, with commands from FILE", take_text,
         &job->script},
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

static void write_settings(Output *output, const MachineSetting *setting) {
    for (; setting && setting->name; setting++) {
        output_printf(output, "  --set %s%s%s\n                %s\n", setting->name,
                      setting->argument ? "=" : "", setting->argument ? setting->argument : "",
                      setting->help);
    }
}

void write_models(Output *output) {
    for (size_t i = 0; family_at(i); i++) {
        const MachineFamily *family = family_at(i);
        output_printf(output, "%s%s", i > 0 ? "\n" : "", family->language->title);
        for (const MachineFamily *const *side = family->sides; side && *side; side++) {
            if ((*side)->language != family->language) {
                output_printf(output, " and %s, with their settings", (*side)->language->title);
            }
        }
        output_byte(output, '\n');
        for (const MachineModel *model = family->models; model->name; model++) {
            output_printf(output, "  -m %-10s %s\n", model->name, model->description);
        }
        write_settings(output, family->settings);
    }
    for (size_t i = 0; language_at(i); i++) {
        if (language_at(i)->settings) {
            output_printf(output, "\n%s, on any of its models\n", language_at(i)->title);
            write_settings(output, language_at(i)->settings);
        }
    }
}
