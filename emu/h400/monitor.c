#include "emu/h400/monitor.h"

#include <strings.h>

#include "emu/h400/orders.h"
#include "emu/h400/segment.h"

struct H400Monitor {
    size_t first, end; // the running program's segments, in machine.program
    bool only_one;     // --set program= picked it
};

void h400_monitor_create(H400 *cpu) {
    cpu->monitor = allocate(1, sizeof *cpu->monitor);
}

void h400_monitor_destroy(H400 *cpu) {
    free(cpu->monitor);
}

static const Segment *segment_at(const H400 *cpu, size_t index) {
    return cpu->machine.program->segments.items[index];
}

static void choose_program(H400 *cpu, size_t first) {
    size_t end = first + 1;
    while (end < cpu->machine.program->segments.count &&
           strcmp(segment_at(cpu, end)->program, segment_at(cpu, first)->program) == 0) {
        end++;
    }
    cpu->monitor->first = first;
    cpu->monitor->end = end;
    h400_reset(cpu, h400_segment_modules(segment_at(cpu, first)));
}

// NULL with the machine stopped.
static const Segment *find_segment(H400 *cpu, const char *name) {
    for (size_t i = cpu->monitor->first; i < cpu->monitor->end; i++) {
        if (strcasecmp(segment_at(cpu, i)->name, name) == 0) {
            return segment_at(cpu, i);
        }
    }
    h400_fault(cpu, "program %s has no segment %s", segment_at(cpu, cpu->monitor->first)->program,
               name);
    return NULL;
}

static bool enter_segment(H400 *cpu, const Segment *segment, bool keep_index, bool start_given) {
    if (!segment || !machine_load_segment(&cpu->machine, cpu->machine.program, segment)) {
        return false;
    }
    if (!segment->has_start && !start_given) {
        h400_fault(cpu, "segment %s has no BEGIN card to say where it starts", segment->name);
        return false;
    }
    for (unsigned number = 1; !keep_index && number <= H400_INDEX_REGISTERS; number++) {
        h400_set_register(cpu, number, h400_segment_index(segment, number));
    }
    if (!h400_check_address(cpu, segment->start)) {
        return false;
    }
    cpu->banks[H400_SEQUENCE] = segment->start & ~(uint32_t)H400_FIELD_MASK;
    h400_set_register(cpu, H400_SEQUENCE, segment->start);
    return true;
}

bool h400_monitor_load(H400 *cpu, bool start_given) {
    const Object *object = cpu->machine.program;
    const char *program = property_text(cpu->machine.settings, "program");
    const char *segment = property_text(cpu->machine.settings, "segment");
    size_t first = 0;
    while (program && first < object->segments.count &&
           strcasecmp(segment_at(cpu, first)->program, program) != 0) {
        first++;
    }
    if (first == object->segments.count) {
        diag_trouble(cpu->machine.diag, at_file(object->origin), "there is no program %s",
                     program ? program : "to run");
        return false;
    }
    cpu->monitor->only_one = program != NULL;
    choose_program(cpu, first);
    return enter_segment(cpu, segment ? find_segment(cpu, segment) : segment_at(cpu, first), false,
                         start_given);
}

// The console's bootstrap reads one record into the card read area. Starting there is inferred.
bool h400_monitor_boot(H400 *cpu, Boot boot) {
    if (boot.medium != BOOT_TAPE) {
        diag_trouble(cpu->machine.diag, NOWHERE, "the H-400 boots only from tape");
        return false;
    }
    h400_read_record(cpu, 0, H400_READ_AREA, 0);
    h400_set_next_address(cpu, boot.has_address ? boot.address : H400_READ_AREA);
    return machine_running(&cpu->machine);
}

static void exit_program(H400 *cpu) {
    size_t next = cpu->monitor->end;
    if (cpu->monitor->only_one || next == cpu->machine.program->segments.count) {
        machine_stop(&cpu->machine, STOP_EXIT, cpu->current, "exit to Monitor");
        return;
    }
    // A card that is on its way still moves, but a run-out card need not be there.
    Card passed;
    if (cpu->transfer.kind == TRANSFER_READ) {
        reader_take_card(&cpu->machine, &passed);
    } else {
        h400_complete_transfer(cpu);
    }
    choose_program(cpu, next);
    enter_segment(cpu, segment_at(cpu, next), false, false);
}

void h400_monitor_call(H400 *cpu, const H400Order *order) {
    if (order->operation == H400_EXIT) {
        exit_program(cpu);
    } else if (order->operation == H400_MON) {
        h400_fault(cpu, "Monitor has no service %u", order->b);
    } else if (cpu->monitor->end == 0) {
        h400_fault(cpu, "there is no program tape to read a segment from");
    } else {
        enter_segment(cpu, find_segment(cpu, h400_called_segment(order->word).text),
                      order->operation == H400_RDSEGX, false);
    }
}

bool h400_monitor_mend(H400 *cpu, unsigned unit, const TapeRecord *record, RecordBuffer *mended) {
    (void)mended;
    h400_fault(cpu, "read error in record %llu of tape %u, and no instruction in location 18",
               (unsigned long long)record->index, unit);
    return false;
}
