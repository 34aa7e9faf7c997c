// The Monroe-Card processor.
#include "emu/monrobot/io/peripherals.h"

enum { SECTORS_ON_A_CARD = 6 };

// The processor waits while the card moves out to the register's sector, but not while it returns.
static void reach_register(Monrobot *monrobot, unsigned place) {
    unsigned sectors = place % SECTORS_ON_A_CARD + 1;
    monrobot_occupy(monrobot, &monrobot->card_ready, sectors * MON_MAGNETIC_FORWARD_TIME);
    monrobot_occupy(monrobot, &monrobot->card_ready, sectors * MON_MAGNETIC_BACK_TIME);
}

void monrobot_use_magnetic_card(Monrobot *monrobot, MonrobotOperation operation, unsigned place) {
    if (monrobot->card_count == 0) {
        machine_stop(&monrobot->machine, STOP_FAULT, monrobot->control.address,
                     "a magnetic card instruction, but the program text has no `card` line");
        return;
    }
    if (monrobot->card_fed == monrobot->card_count) {
        monrobot_pause(monrobot, STOP_EMPTY, "no more magnetic cards");
        return;
    }
    MonroeCard *card = &monrobot->cards[monrobot->card_fed];
    if (operation == MON_CARD_READ) {
        reach_register(monrobot, place);
        monrobot->drum[MON_FA5] = card->registers[place];
        monrobot->drum[MON_ACCUMULATOR] = 0;
    } else if (operation == MON_CARD_WRITE) {
        reach_register(monrobot, place);
        card->registers[place] = monrobot->drum[MON_FA5];
        card->written[place] = true;
    } else {
        monrobot_occupy(monrobot, &monrobot->card_ready, MON_MAGNETIC_FEED_TIME);
        monrobot->card_fed++;
    }
}
