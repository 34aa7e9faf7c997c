// The H-460 disc file (Auerbach, Honeywell 400 and 1400, "Magnetic Disc File"). LDA starts a search
// and the program goes on; RDP and WRP then move the record that it named.
#include <inttypes.h>

#include "emu/device/disc_file.h"
#include "emu/h400/io/channels.h"
#include "emu/h400/isa/logic.h"

enum { NOTICE = 2000000 }; // nanoseconds from the call until the record begins to pass

void h400_locate_record(H400 *cpu, unsigned channel, Word address) {
    Disk *disk = disk_at(cpu->machine.devices, channel);
    H400Search *search = &cpu->searches[channel];
    uint64_t now = h400_nanoseconds(cpu);
    *search = (H400Search){disc_record_number(address), now};
    cpu->searching |= 1U << channel;
    if (search->record < DISC_RECORDS) {
        disc_seek(disk, search->record, now);
        search->ends = disc_pass(disk, search->record, now + NOTICE).begins - NOTICE;
    } else if (disk_first_mistake_at(disk, cpu->current)) {
        machine_warn(&cpu->machine, cpu->current,
                     "error on disk %u: the address %012" PRIX64 " is no record from 0 to %d",
                     channel, address, DISC_RECORDS - 1);
    }
}

void h400_settle_searches(H400 *cpu) {
    for (unsigned channel = 1; channel < H400_CHANNELS; channel++) {
        if (cpu->searching >> channel & 1 && h400_nanoseconds(cpu) >= cpu->searches[channel].ends) {
            cpu->searching &= ~(1U << channel);
            H400Location done = h400_channel_call(channel, false);
            if (done) {
                h400_call_when_done(cpu, done);
            }
        }
    }
}

static unsigned frame_shift(unsigned frame) {
    return WORD_BITS - H400_FIELD_BITS * (frame % FRAMES_A_WORD + 1);
}

static bool read_record(H400Frames *frames, Disk *disk, uint32_t record) {
    Word words[DISC_RECORD_WORDS];
    bool sound = disc_read(disk, record, words);
    for (unsigned i = 0; i < frames->frames; i++) {
        h400_put_frame(frames,
                       (unsigned)(words[i / FRAMES_A_WORD] >> frame_shift(i)) & H400_FIELD_MASK);
    }
    return sound;
}

// The rest of the record becomes zeros.
static bool write_record(H400Frames *frames, Disk *disk, uint32_t record) {
    Word words[DISC_RECORD_WORDS] = {0};
    for (unsigned i = 0; i < frames->frames; i++) {
        words[i / FRAMES_A_WORD] |= (Word)h400_take_frame(frames) << frame_shift(i);
    }
    return disc_write(disk, record, words);
}

// A program that does not wait for the search's call stalls here instead, and gets no call.
void h400_move_record(H400Frames *frames) {
    H400 *cpu = frames->cpu;
    Disk *disk = disk_at(cpu->machine.devices, frames->channel);
    uint32_t record = cpu->searches[frames->channel].record;
    cpu->searching &= ~(1U << frames->channel);
    if (record == DISC_RECORDS) {
        h400_channel_error(frames, "bad disc address");
        return;
    }
    DiskPass pass = disc_pass(disk, record, h400_nanoseconds(cpu));
    bool sound = (frames->input ? read_record : write_record)(frames, disk, record);
    h400_wait_until(cpu, pass.ends);
    if (!sound) {
        h400_channel_error(frames, frames->input ? "disc read error" : "disc write error");
    }
}
