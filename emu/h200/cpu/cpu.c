// Fetching and decoding, and the plain way through an instruction, which defines what it does.
#include "emu/h200/cpu/cpu.h"

#include <stdio.h>
#include <string.h>

void h200_init(H200 *cpu, const H200Model *model) {
    *cpu = (H200){.model = model, .size = model->memory, .indicators = LOW, .loader = NO_ADDRESS};
    uint8_t *block = allocate(cpu->size + 2 * H200_MARGIN, 1);
    memset(block, WORD_MARK, H200_MARGIN); // ends every scan in wide.h
    cpu->memory = block + H200_MARGIN;
    cpu->cache = h200_new_cache();
    h200_set_mode(cpu, 2, false);
}

void h200_release(H200 *cpu) {
    if (!cpu->access) {
        free(cpu->memory - H200_MARGIN);
    }
    free(cpu->cache);
}

void h200_share_memory(H200 *cpu, uint8_t *memory, const uint8_t *access) {
    free(cpu->memory - H200_MARGIN);
    cpu->memory = memory;
    cpu->access = access;
    h200_review(cpu);
}

uint64_t h200_nanoseconds(const H200 *cpu) {
    const H200Model *model = cpu->model;
    uint64_t hundredths = 10 * cpu->tenths;
    for (H200Pass pass = 0; pass < H200_PASSES; pass++) {
        hundredths += cpu->passed[pass] * model->fields->positions[pass];
    }
    return hundredths * (model->cycle_nanoseconds / 10) / 10;
}

void h200_set_mode(H200 *cpu, unsigned width, bool trapping) {
    cpu->width = width;
    cpu->mask = h200_address_mask(width);
    cpu->trapping = trapping;
    h200_review(cpu);
}

void h200_stop(H200 *cpu, H200Stop stop, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cpu->reason, sizeof cpu->reason, format, arguments);
    va_end(arguments);
    cpu->stop = stop;
    longjmp(cpu->escape, 1);
}

void h200_check_access(H200 *cpu, uint32_t start, int32_t offset, unsigned use) {
    uint32_t address = start + offset;
    if ((address ^ start) > cpu->mask) {
        h200_violation(cpu, cpu->guarded && (cpu->protection & TIME_OUT) ? CAUSE_TIME_OUT : 0,
                       "no word mark or other mark ends the field at %o (decimal %u)", start,
                       start);
    }
    address += cpu->relocation;
    if (address >= cpu->size) {
        h200_violation(cpu, cpu->guarded ? CAUSE_ADDRESS : 0,
                       "address %o (decimal %u) is beyond the %s's memory of %u characters",
                       address, address, cpu->model->name, cpu->size);
    }
    H200Extent open = h200_unprotected(cpu);
    if (use == MAY_STORE && address - open.from >= open.span) {
        h200_violation(cpu, CAUSE_ADDRESS, "address %o (decimal %u) is in protected storage",
                       address, address);
    }
    if (cpu->access && use && !(cpu->access[address >> MODULE_BITS] & use)) {
        h200_stop(cpu, H200_FAULT,
                  "the character program may not %s address %o (decimal %u), whose block is locked",
                  use == MAY_STORE ? "store into" : "read", address, address);
    }
}

uint64_t h200_fetch_number(H200 *cpu, uint32_t address, unsigned count) {
    uint64_t number = 0;
    for (int32_t i = 1 - (int32_t)count; i <= 0; i++) {
        number = number << 6 | (h200_fetch(cpu, address, i) & DATA_BITS);
    }
    return number;
}

void h200_store_number(H200 *cpu, uint32_t address, unsigned count, uint64_t number) {
    for (int32_t i = 0; i < (int32_t)count; i++, number >>= 6) {
        h200_store(cpu, address, -i, number & DATA_BITS, DATA_BITS);
    }
}

// Addresses. A short one lies in the module, or the 32K, that holds its instruction.

static uint32_t index_value(H200 *cpu, unsigned modifier) {
    uint32_t end = 4 * (modifier % MODIFIER_INDIRECT);
    if (modifier > MODIFIER_INDIRECT) {
        if (!(cpu->model->features & FEATURE_PROTECT)) {
            h200_stop(cpu, H200_FAULT, "the %s lacks index register Y%u", cpu->model->name,
                      end / 4);
        }
        end += cpu->relocation ? 0 : cpu->barricade << MODULE_BITS;
    } else {
        end += cpu->at & ~cpu->mask;
    }
    return (uint32_t)h200_fetch_number(cpu, end, cpu->width);
}

uint32_t h200_modified_address(H200 *cpu, uint32_t address, unsigned modifier) {
    uint32_t first = address;
    for (unsigned depth = 0; modifier == MODIFIER_INDIRECT; depth++) {
        if (depth == H200_MAX_INDIRECTIONS) {
            h200_violation(
                cpu, cpu->guarded && (cpu->protection & TIME_OUT) ? CAUSE_TIME_OUT : 0,
                "the indirect address at %o (decimal %u) is a cycle, or more than %d deep", first,
                first, H200_MAX_INDIRECTIONS);
        }
        uint32_t last = h200_stepped(cpu, address, (int32_t)cpu->width - 1);
        uint32_t number = (uint32_t)h200_fetch_number(cpu, last, cpu->width);
        H200Address pointer = h200_unpack_address(number, cpu->width);
        address = (address & ~cpu->mask) | pointer.base;
        modifier = pointer.modifier;
    }
    return modifier ? h200_stepped(cpu, address, (int32_t)index_value(cpu, modifier)) : address;
}

uint32_t h200_own_address(H200 *cpu, const H200Instruction *instruction) {
    if (instruction->addresses == 0) {
        return cpu->aar;
    }
    uint32_t number = h200_number(cpu->memory + cpu->at + cpu->relocation + 1, cpu->width);
    H200Address address = h200_unpack_address(number, cpu->width);
    return h200_modified_address(cpu, (cpu->at & ~cpu->mask) | address.base, address.modifier);
}

H200Controls h200_controls(H200 *cpu, const H200Instruction *instruction, uint32_t least) {
    uint32_t first = cpu->at + 1 + instruction->addresses * cpu->width;
    H200Controls controls = {cpu->memory + first + cpu->relocation, instruction->next - first};
    if (controls.count < least) {
        h200_stop(cpu, H200_FAULT, "%s needs %u control character%s, and has %u",
                  h200_operations[instruction->code].mnemonic, least, least == 1 ? "" : "s",
                  controls.count);
    }
    return controls;
}

// Decoding.

H200Stop h200_monitor_request(const H200 *cpu, uint32_t address) {
    bool vacant = cpu->stands_in_for_monitor && address < cpu->size && !cpu->relocation &&
                  cpu->memory[address] == 0;
    if (address == cpu->loader || (vacant && address == MONITOR_NEXT_SEGMENT)) {
        return H200_NEXT_SEGMENT;
    }
    return vacant && address == MONITOR_RESTART ? H200_EXITED : H200_RUNNING;
}

static H200Code fetch_code(H200 *cpu) {
    uint8_t first = h200_fetch(cpu, cpu->at, 0);
    H200Stop request = h200_monitor_request(cpu, cpu->at);
    if (request != H200_RUNNING) {
        cpu->steps--;
        h200_stop(cpu, request, "exit to the monitor");
    }
    if (cpu->trapping && (first & ITEM_MARK)) {
        return OP_CSM;
    }
    H200Code code = first & DATA_BITS;
    const H200Operation *operation = &h200_operations[code];
    if (!operation->mnemonic || (code == OP_MGC && cpu->model->id != MODEL_8200)) {
        h200_violation(cpu, CAUSE_OP_CODE, "illegal op code %02o", code);
    }
    if (operation->feature & ~cpu->model->features) {
        h200_stop(cpu, H200_FAULT, "the %s lacks the instruction %s (%s)", cpu->model->name,
                  operation->mnemonic, h200_feature_name(operation->feature));
    }
    return code;
}

static void decode_addresses(const H200 *cpu, H200Layout layout, H200Instruction *instruction) {
    unsigned traits = h200_operations[instruction->code].traits;
    uint32_t module = cpu->at & ~cpu->mask;
    if (layout.addresses == 0 || (traits & KEEPS_REGISTERS)) {
        return;
    }
    instruction->a = module | layout.address[0].base;
    instruction->a_modifier = layout.address[0].modifier;
    instruction->loads |= LOADS_AAR;
    if (layout.addresses == 2 || (traits & A_SERVES_AS_B)) {
        instruction->b = module | layout.address[layout.addresses - 1].base;
        instruction->b_modifier = layout.address[layout.addresses - 1].modifier;
        instruction->loads |= LOADS_BAR;
    }
}

H200Instruction h200_decode(H200 *cpu) {
    H200Code code = fetch_code(cpu);
    const H200Operation *operation = &h200_operations[code];
    uint32_t physical = cpu->at + cpu->relocation;
    const uint8_t *text = cpu->memory + physical;
    H200Layout layout = h200_lay_out(operation, text, cpu->size - physical, cpu->width);
    if (layout.length == 0) {
        if (code != OP_H) {
            h200_stop(cpu, H200_FAULT, "no word mark ends the instruction");
        }
        layout.length = 1;
    }
    if (cpu->access) { // the instruction may run on into a locked block
        h200_check_access(cpu, cpu->at + layout.length - 1, 0, MAY_FETCH);
    }
    unsigned time = h200_fixed_time(cpu->model, code, &layout);
    H200Instruction instruction = {
        .next = cpu->at + layout.length,
        .time = time > UINT16_MAX ? UINT16_MAX : (uint16_t)time,
        .code = (uint8_t)code,
        .addresses = (uint8_t)layout.addresses,
    };
    decode_addresses(cpu, layout, &instruction);
    if (layout.variants > 0 && (operation->traits & (FIRST_IS_VARIANT | LAST_IS_VARIANT))) {
        uint32_t back = operation->traits & FIRST_IS_VARIANT ? layout.variants : 1;
        instruction.variant = text[layout.length - back] & DATA_BITS;
        instruction.loads |= LOADS_VARIANT;
    }
    return instruction;
}

void h200_step_plainly(H200 *cpu) {
    cpu->proceeding = cpu->guarded && (cpu->protection & PROCEED);
    if (cpu->proceeding) {
        cpu->protection &= (uint8_t)~PROCEED;
    }
    H200Instruction instruction = h200_decode(cpu);
    const H200Operation *operation = &h200_operations[instruction.code];
    if (operation->traits & PRIVILEGED) {
        h200_require_privilege(cpu, operation->mnemonic);
    }
    uint32_t a = h200_modified_address(cpu, instruction.a, instruction.a_modifier);
    uint32_t b = h200_modified_address(cpu, instruction.b, instruction.b_modifier);
    cpu->tenths += instruction.time;
    h200_load_registers(cpu, &instruction, a, b);
    operation->action(cpu, &instruction);
}
