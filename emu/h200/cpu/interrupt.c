// Interrupts and storage protection. Protection and relocation bind only the interrupted program:
// a handler runs free of both.
#include <stdio.h>

#include "emu/h200/cpu/cpu.h"
#include "emu/h200/isa/actions.h"

// What the bits of the variant of SVI and RVI select, in the order of their characters.
enum {
    SAVE_VARIANT = 001,
    SAVE_STATUS = 002,
    SAVE_INTERRUPTED_STATUS = 004,
    SAVE_FLOATING = 010,
    SAVE_PROTECTION = 020,
    SAVE_CAUSES = 040,
};

// A status character also holds the mode, as CAM writes it, and an item mark for trapping.
enum {
    STATUS_OVERFLOW = 010,
    STATUS_ZERO_BALANCE = 004,
    STATUS_NOT_LOW = 002,
    STATUS_EQUAL = 001,
    STATUS_CONDITIONS = 017,
};

enum { MODE_KEY_SHIFT = 24 }; // clear of any address
enum { IN_EXTERNAL = 002, IN_INTERNAL = 001, LIB_PERMITS_LCR = 004 };

H200Extent h200_unprotected(const H200 *cpu) {
    if (!cpu->guarded) {
        return (H200Extent){0, cpu->size};
    }
    uint32_t base = cpu->base << MODULE_BITS;
    uint32_t room = base < cpu->size ? cpu->size - base : 0;
    uint32_t allowed = cpu->barricade << MODULE_BITS;
    return (H200Extent){base, allowed < room ? allowed : room};
}

void h200_review(H200 *cpu) {
    bool normal = !cpu->in_external && !cpu->in_internal;
    uint32_t base = cpu->base << MODULE_BITS;
    cpu->guarded = normal && (cpu->protection & PROTECT);
    cpu->relocation = normal && (cpu->protection & RELOCATE) ? base : 0;
    H200Extent open = h200_unprotected(cpu);
    cpu->fetch_span = cpu->access ? 0 : cpu->size;
    cpu->store_from = open.from;
    cpu->store_span = cpu->access ? 0 : open.span;
    bool plain = cpu->serial || cpu->guarded || cpu->relocation || cpu->access;
    cpu->mode_key = plain ? PLAIN_KEY : (cpu->width << 1 | cpu->trapping) << MODE_KEY_SHIFT;
}

static uint8_t status_character(const H200 *cpu) {
    unsigned on = cpu->indicators;
    return (uint8_t)(h200_variant_of_width(cpu->width) | (cpu->trapping ? ITEM_MARK : 0) |
                     (on & OVERFLOW ? STATUS_OVERFLOW : 0) |
                     (on & ZERO_BALANCE ? STATUS_ZERO_BALANCE : 0) |
                     (on & LOW ? 0 : STATUS_NOT_LOW) | (on & EQUAL ? STATUS_EQUAL : 0));
}

static void restore_status(H200 *cpu, uint8_t status) {
    unsigned comparison = status & STATUS_EQUAL ? EQUAL : status & STATUS_NOT_LOW ? HIGH : LOW;
    cpu->indicators = (uint8_t)(comparison | (status & STATUS_OVERFLOW ? OVERFLOW : 0) |
                                (status & STATUS_ZERO_BALANCE ? ZERO_BALANCE : 0));
    h200_set_mode(cpu, h200_width_of_variant(status), status & ITEM_MARK);
}

// An interrupt is taken by the instruction that raises or admits it, as its last act.
static void take_pending_interrupt(H200 *cpu) {
    if (cpu->external_pending && !cpu->in_external) {
        cpu->external_pending = false;
        cpu->in_external = true;
        cpu->saved_status = status_character(cpu);
        h200_set_mode(cpu, 3, cpu->trapping);
        h200_exchange_sequence(cpu, REGISTER_EIR);
    }
    h200_review(cpu);
}

void h200_interrupt(H200 *cpu, uint8_t cause) {
    cpu->external_causes |= cause;
    cpu->external_pending = true;
    take_pending_interrupt(cpu);
}

void h200_violation(H200 *cpu, uint8_t cause, const char *format, ...) {
    if (cause && cpu->registers[REGISTER_IIR] && !cpu->in_external && !cpu->in_internal) {
        cpu->internal_causes |= cause;
        cpu->in_internal = true;
        cpu->sr = cpu->at;
        h200_exchange_sequence(cpu, REGISTER_IIR);
        h200_review(cpu);
    } else {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(cpu->reason, sizeof cpu->reason, format, arguments);
        va_end(arguments);
        cpu->stop = H200_FAULT;
    }
    longjmp(cpu->escape, 1);
}

void h200_require_privilege(H200 *cpu, const char *what) {
    if (cpu->guarded && !cpu->proceeding) {
        h200_violation(cpu, CAUSE_OP_CODE, "%s is privileged, and protection is on", what);
    }
}

void h200_monitor_call(H200 *cpu, const H200Instruction *instruction) {
    (void)instruction;
    h200_interrupt(cpu, CAUSE_MONITOR_CALL);
}

void h200_master_group_call(H200 *cpu, const H200Instruction *instruction) {
    if (!cpu->call_master_group) {
        h200_stop(cpu, H200_FAULT,
                  "MGC needs a word program beside this one (-m h8200, and both files)");
    }
    cpu->call_master_group(cpu, instruction);
}

void h200_resume(H200 *cpu, const H200Instruction *instruction) {
    (void)instruction;
    if (cpu->in_external) {
        cpu->in_external = false;
        restore_status(cpu, cpu->saved_status);
        h200_exchange_sequence(cpu, REGISTER_EIR);
    } else if (cpu->in_internal) {
        cpu->in_internal = false;
        h200_exchange_sequence(cpu, REGISTER_IIR);
    }
    take_pending_interrupt(cpu);
}

// Returns a character and clears some of its bits.
static uint8_t take(uint8_t *character, unsigned cleared) {
    uint8_t was = *character;
    *character &= (uint8_t)~cleared;
    return was;
}

static uint8_t take_indicators(H200 *cpu, unsigned which) {
    uint8_t status = status_character(cpu);
    switch (which) {
    case SAVE_VARIANT: return cpu->variant | (cpu->sense_guarded ? ITEM_MARK : 0);
    case SAVE_STATUS: cpu->indicators = LOW; return status;
    case SAVE_INTERRUPTED_STATUS: return take(&cpu->saved_status, STATUS_CONDITIONS);
    case SAVE_FLOATING: return take(&cpu->floating_indicators, DATA_BITS);
    case SAVE_PROTECTION: return take(&cpu->protection, PROTECT | TIME_OUT | PROCEED);
    default:
        if (cpu->in_external) {
            return take(&cpu->external_causes, DATA_BITS) | IN_EXTERNAL |
                   (cpu->in_internal ? IN_INTERNAL : 0);
        }
        return cpu->in_internal ? take(&cpu->internal_causes, DATA_BITS) | IN_INTERNAL : 0;
    }
}

// The characters go straight after the variant, and the next word mark begins the next instruction.
void h200_store_indicators(H200 *cpu, const H200Instruction *instruction) {
    unsigned wanted = h200_control_at(h200_controls(cpu, instruction, 1), 0);
    int32_t length = 2;
    for (unsigned which = SAVE_VARIANT; which <= SAVE_CAUSES; which <<= 1) {
        if (wanted & which) {
            h200_store(cpu, cpu->at, length++, take_indicators(cpu, which), ALL_BITS);
        }
    }
    while (!(h200_fetch(cpu, cpu->at, length) & WORD_MARK)) {
        length++;
    }
    cpu->sr = cpu->at + length;
    cpu->passed[PASS_PLAIN] += cpu->sr > instruction->next ? cpu->sr - instruction->next : 0;
    h200_review(cpu);
}

void h200_restore_indicators(H200 *cpu, const H200Instruction *instruction) {
    uint32_t address = h200_own_address(cpu, instruction);
    unsigned wanted = cpu->variant;
    int32_t read = 0;
    for (unsigned which = SAVE_VARIANT; which <= SAVE_PROTECTION; which <<= 1) {
        if (!(wanted & which)) {
            continue;
        }
        uint8_t character = h200_fetch(cpu, address + read++, 0);
        switch (which) {
        case SAVE_VARIANT:
            cpu->variant = character & DATA_BITS;
            cpu->sense_guarded = character & ITEM_MARK;
            break;
        case SAVE_STATUS: restore_status(cpu, character); break;
        case SAVE_INTERRUPTED_STATUS: cpu->saved_status = character & ~WORD_MARK; break;
        case SAVE_FLOATING: cpu->floating_indicators = character & DATA_BITS; break;
        default:
            cpu->protection = cpu->model->features & FEATURE_PROTECT ? character & DATA_BITS : 0;
        }
    }
    cpu->passed[PASS_PLAIN] += (uint32_t)read;
    h200_review(cpu);
}

void h200_load_barricade(H200 *cpu, const H200Instruction *instruction) {
    bool both = instruction->addresses == 2;
    cpu->barricade = (uint32_t)h200_fetch_number(cpu, cpu->aar, 2);
    cpu->base = both ? (uint32_t)h200_fetch_number(cpu, cpu->bar, 2) : 0;
    if (instruction->loads & LOADS_VARIANT) {
        cpu->lcr_permitted = cpu->variant & LIB_PERMITS_LCR;
    }
    h200_finish(cpu, -2, both ? -2 : 0);
    h200_review(cpu);
}

void h200_store_barricade(H200 *cpu, const H200Instruction *instruction) {
    bool both = instruction->addresses == 2;
    h200_store_number(cpu, cpu->aar, 2, cpu->barricade);
    if (both) {
        h200_store_number(cpu, cpu->bar, 2, cpu->base);
    }
    h200_finish(cpu, -2, both ? -2 : 0);
}
