// Cards, printer and console. EASY II manual, Section IV and Appendix B.
#include "emu/h400/io/channels.h"
#include "emu/h400/isa/logic.h"
#include "emu/machine/elapsed.h"
#include "formats/tape/punch_record.h"

#define MILLISECONDS(count) (UINT64_C(1000000) * (count))

// A card's cycle, in milliseconds from the instruction.
typedef struct {
    unsigned long_orders_stall; // from here on, so do instructions that might outlast the interval
    unsigned interlock;         // nothing more may start
    unsigned transfer_ends;
    unsigned next_card;
} CardCycle;

static const CardCycle CARD_CYCLES[] = {
    [TRANSFER_READ] = {13, 31, 87, 93},
    [TRANSFER_PUNCH] = {35, 53, 233, 240},
};

void h400_wait_until(H400 *cpu, uint64_t nanoseconds) {
    uint64_t now = h400_nanoseconds(cpu);
    if (nanoseconds > now) {
        cpu->waited += nanoseconds - now;
    }
}

// Cards.

static void start_transfer(H400 *cpu, H400TransferKind kind) {
    uint64_t *ready = kind == TRANSFER_READ ? &cpu->reader_ready : &cpu->punch_ready;
    uint64_t now = h400_nanoseconds(cpu);
    uint64_t start = now > *ready ? now : *ready;
    *ready = start + MILLISECONDS(CARD_CYCLES[kind].next_card);
    cpu->transfer = (H400Transfer){.kind = kind,
                                   .address = cpu->current,
                                   .start_ticks = cpu->ticks,
                                   .start_waited = cpu->waited,
                                   .ends = start + MILLISECONDS(CARD_CYCLES[kind].transfer_ends)};
}

static void punch_from_memory(H400 *cpu) {
    Card card = {0};
    card_from_transcription(&cpu->memory[H400_PUNCH_AREA], &card);
    punch_card(cpu->machine.devices, &card);
    if (cpu->mispunched) {
        h400_call_for_error(cpu, H400_CALL_CARD_MISPUNCHED, "card punch error");
    }
    cpu->mispunched = h400_device_fails(cpu, H400_PUNCH);
}

bool h400_read_card(H400 *cpu) {
    Card card = {0};
    if (!reader_take_card(cpu->machine.devices, &card)) {
        return false;
    }
    Word words[TRANSCRIBED_CARD_WORDS];
    card_to_transcription(&card, words);
    for (uint32_t i = 0; i < TRANSCRIBED_CARD_WORDS; i++) {
        h400_store(cpu, H400_READ_AREA + i, words[i]);
    }
    if (h400_device_fails(cpu, H400_READER)) {
        h400_call_for_error(cpu, H400_CALL_CARD_MISREAD, "card read error");
    }
    return true;
}

static void move_card(H400 *cpu) {
    H400Transfer transfer = cpu->transfer;
    cpu->transfer.kind = TRANSFER_NONE;
    if (transfer.kind == TRANSFER_PUNCH) {
        punch_from_memory(cpu);
    } else if (!h400_read_card(cpu)) {
        machine_reader_empty(&cpu->machine, transfer.address);
        return;
    }
    h400_wait_until(cpu, transfer.ends);
}

void h400_complete_transfer(H400 *cpu) {
    H400TransferKind kind = cpu->transfer.kind;
    if (kind != TRANSFER_NONE) {
        move_card(cpu);
        h400_call_when_done(cpu,
                            kind == TRANSFER_READ ? H400_CALL_CARD_READ : H400_CALL_CARD_PUNCHED);
    }
}

bool h400_transfer_is_due(const H400 *cpu, H400Operation next) {
    // Both models reckon by the H-400's clock, so that a card arrives after the same instruction.
    const H400Transfer *transfer = &cpu->transfer;
    uint64_t elapsed = h400_ticks_to_nanoseconds(&H400_MODEL, cpu->ticks - transfer->start_ticks) +
                       (cpu->waited - transfer->start_waited);
    const CardCycle *cycle = &CARD_CYCLES[transfer->kind];
    switch (next) {
    case H400_RCW:
    case H400_RCI:
    case H400_PCW:
    case H400_PCI:
    case H400_TAC:
    case H400_TOC:
    case H400_TDC:
    case H400_SUP: return true;
    case H400_MPY:
    case H400_DIV:
    case H400_RDT:
    case H400_WRT:
    case H400_RDP:
    case H400_WRP: return elapsed >= MILLISECONDS(cycle->long_orders_stall);
    default:
        return (next == H400_PRS && !cpu->options.print_storage) ||
               elapsed >= MILLISECONDS(cycle->interlock);
    }
}

void h400_card_order(H400 *cpu, const H400Order *order) {
    H400Operation operation = order->operation;
    if (operation == H400_REJ || operation == H400_OFS) {
        return; // there is one stacker, and every card lies straight in it
    }
    bool reads = operation == H400_RCW || operation == H400_RCI;
    start_transfer(cpu, reads ? TRANSFER_READ : TRANSFER_PUNCH);
    if (operation == H400_RCI || operation == H400_PCI) {
        move_card(cpu);
    }
}

// Printer and console.

static void time_printing(H400 *cpu, unsigned lines) {
    enum { PRINTING = 53, FIRST_LINE = 14, FURTHER_LINE = 8, CYCLES_TO_FILL_STORAGE = 123 };
    h400_wait_until(cpu, cpu->printer_ready);
    uint64_t printed = h400_nanoseconds(cpu) + MILLISECONDS(PRINTING);
    unsigned spacing = lines == 0 ? 0 : FIRST_LINE + FURTHER_LINE * (lines - 1);
    cpu->printer_ready = printed + MILLISECONDS(spacing);
    elapsed_note(&cpu->machine, cpu->printer_ready);
    if (cpu->options.print_storage) {
        h400_spend(cpu, CYCLES_TO_FILL_STORAGE);
    } else {
        h400_wait_until(cpu, printed);
    }
}

void h400_print(H400 *cpu, const H400Order *order) {
    const PunchCode *code = punch_code_default();
    CodePoint line[H400_PRINT_POSITIONS];
    for (unsigned i = 0; i < H400_PRINT_POSITIONS; i++) {
        Word word = cpu->memory[H400_PRINT_AREA + i / CHARACTERS_PER_WORD];
        line[i] = code->printed[word_character(word, i % CHARACTERS_PER_WORD)];
    }
    printer_print(cpu->machine.devices, line, H400_PRINT_POSITIONS);

    unsigned lines = order->b & H400_LINES_MASK;
    bool form_ends = order->b & H400_END_OF_FORM && cpu->options.form_lines != 0 &&
                     printer_line(cpu->machine.devices) + lines >= cpu->options.form_lines;
    if (order->b & H400_HEAD_OF_FORM || form_ends) {
        lines = 1;
        printer_space(cpu->machine.devices, lines);
        printer_eject(cpu->machine.devices);
    } else {
        printer_space(cpu->machine.devices, lines);
    }
    time_printing(cpu, lines);
    if (h400_device_fails(cpu, H400_PRINTER)) {
        h400_call_for_error(cpu, H400_CALL_PRINT_ERROR, "print error");
    }
    if (cpu->options.print_storage) {
        h400_call_when_done(cpu, H400_CALL_PRINTED);
    }
}

// The H-400 waits for its typewriter. The H-1400 waits only until it has handed the word over.
static void time_typing(H400 *cpu, unsigned characters) {
    enum { MILLISECONDS_A_CHARACTER = 100, HANDING_BASIC = 100000, HANDING_A_CHARACTER = 75000 };
    h400_wait_until(cpu, cpu->console_ready);
    uint64_t typing = MILLISECONDS(MILLISECONDS_A_CHARACTER) * characters;
    cpu->console_ready = h400_nanoseconds(cpu) + typing;
    elapsed_note(&cpu->machine, cpu->console_ready);
    cpu->waited += cpu->model->is_1400 ? HANDING_BASIC + HANDING_A_CHARACTER * characters : typing;
}

void h400_type(H400 *cpu, const H400Order *order) {
    enum { OCTAL_GROUP_BITS = 12 };
    const PunchCode *code = punch_code_default();
    unsigned bits = order->operation == H400_TAC ? 6 : order->operation == H400_TDC ? 4 : 3;
    Word word = cpu->memory[order->a];
    for (unsigned typed = 0; typed < WORD_BITS; typed += bits) {
        if (order->operation == H400_TOC && typed > 0 && typed % OCTAL_GROUP_BITS == 0) {
            console_type(cpu->machine.devices, ' ');
        }
        unsigned value = (unsigned)(word >> (WORD_BITS - bits - typed)) & ((1U << bits) - 1);
        console_type(cpu->machine.devices, order->operation == H400_TAC
                                               ? code->printed[value]
                                               : (CodePoint) "0123456789BCDEFG"[value]);
    }
    time_typing(cpu, WORD_BITS / bits);
    if (!(order->b & H400_MORE_TO_FOLLOW)) {
        console_type(cpu->machine.devices, '\n');
    }
}
