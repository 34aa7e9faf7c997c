// Cards, printing, typing and sentences under MIT's monitor.
#include "emu/h800/system/mit_monitor.h"

enum {
    CHARACTER_BITS = 6,
    BLANK = 015,
    STOP_CHARACTER = 077,
    REGISTER_X4 = REGISTER_X0 + 4,
    REGISTER_X6 = REGISTER_X0 + 6,
    LINE_WORDS = 15,
};

static const PunchCode *code(void) {
    return punch_code_named("h800");
}

Word mit_word_of_text(const char *text) {
    Word word = 0;
    for (unsigned i = 0; i < CHARACTERS_PER_WORD; i++) {
        word = word << CHARACTER_BITS |
               (Word)character_of_code_point(code(), *text ? (CodePoint)*text++ : ' ');
    }
    return word;
}

static void decode_card(H800 *cpu, const Card *card, Word words[MIT_CARD_WORDS]) {
    for (unsigned column = 0; column < CARD_COLUMNS; column++) {
        int character = character_of_holes(code(), card->holes[column]);
        if (character == NO_CHARACTER && !cpu->peripherals->told_of_illegal_punch) {
            cpu->peripherals->told_of_illegal_punch = true;
            machine_warn(cpu->peripherals->machine, cpu->running ? cpu->running->address : 0,
                         "the illegal punch %s in column %u was read as 0",
                         holes_name(card->holes[column]).text, column + 1);
        }
        Word *word = &words[column / CHARACTERS_PER_WORD];
        *word = (*word << CHARACTER_BITS | (character == NO_CHARACTER ? 0 : (Word)character)) &
                WORD_MASK;
    }
}

// A deck that ends too soon is given the card that ends a job, once.
static bool look_ahead(H800 *cpu, MitMonitor *mit) {
    Card card;
    if (!mit->has_card && reader_take_card(h800_devices(cpu), &card)) {
        decode_card(cpu, &card, mit->card);
        mit->has_card = true;
    } else if (!mit->has_card && !mit->cards_ended) {
        for (unsigned i = 0; i < MIT_CARD_WORDS; i++) {
            mit->card[i] = mit_word_of_text(i == 0 ? "*" : i == 1 ? "ENDOFJOB" : "");
        }
        mit->has_card = mit->cards_ended = true;
    }
    return mit->has_card;
}

static bool is_monitor_card(const MitMonitor *mit) {
    return word_character(mit->card[0], 0) == word_character(mit_word_of_text("*"), 0);
}

static bool is_call_card(const MitMonitor *mit) {
    enum { HALF_WORD = WORD_BITS / 2 };
    return is_monitor_card(mit) && mit->card[1] != mit_word_of_text("ENDOFJOB") &&
           mit->card[1] >> HALF_WORD != mit_word_of_text("JOB") >> HALF_WORD;
}

// The first job may come without monitor cards. Of an earlier job, what was not read is passed
// over.
bool mit_take_call_card(H800 *cpu, MitMonitor *mit, bool first_job) {
    uint64_t unread = 0;
    while (look_ahead(cpu, mit) && !is_call_card(mit) &&
           !(first_job && (!is_monitor_card(mit) || mit->cards_ended))) {
        unread += !is_monitor_card(mit);
        mit->has_card = false;
    }
    if (unread > 0) {
        machine_warn(cpu->peripherals->machine, cpu->running->address,
                     "the job leaves %llu card%s unread", (unsigned long long)unread,
                     plural(unread));
    }
    bool called = mit->has_card && is_call_card(mit);
    for (unsigned i = 0; i < MIT_CARD_WORDS; i++) {
        h800_set_word(cpu, MIT_SAVED_CARD + i, called ? mit->card[i] : mit_word_of_text(""));
    }
    mit->has_card &= !called;
    return called;
}

static bool has_card(H800 *cpu, MitMonitor *mit) {
    if (!look_ahead(cpu, mit)) {
        h800_stop(cpu, H800_STARVED, cpu->running->address, "reader empty");
    }
    return mit->has_card;
}

void mit_peek(H800 *cpu, MitMonitor *mit) {
    if (has_card(cpu, mit)) {
        h800_set_word(cpu, mit_location(cpu, REGISTER_X4, 0), mit->card[0]);
        mit_return_to_sequence(cpu, 0);
    }
}

void mit_read(H800 *cpu, MitMonitor *mit) {
    if (has_card(cpu, mit)) {
        for (unsigned i = 0; i < MIT_CARD_WORDS; i++) {
            h800_set_word(cpu, mit_location(cpu, REGISTER_AU1, i), mit->card[i]);
        }
        mit->has_card = false;
        mit_return_from_simulator(cpu, 0);
    }
}

void mit_print(H800 *cpu, MitMonitor *mit) {
    enum { NO_LINE = 0xF800, NO_LINE_SHIFT = 32 };
    (void)mit;
    Word control = load(cpu, mit_location(cpu, REGISTER_AU1, 0));
    mit_return_from_simulator(cpu, 0);
    if (control >> NO_LINE_SHIFT == NO_LINE) {
        return;
    }
    const CodePoint *printed = code()->printed;
    CodePoint line[LINE_WORDS * CHARACTERS_PER_WORD];
    for (unsigned i = 0; i < LINE_WORDS; i++) {
        Word word = load(cpu, mit_location(cpu, REGISTER_AU1, 1 + i));
        for (unsigned j = 0; j < CHARACTERS_PER_WORD; j++) {
            line[i * CHARACTERS_PER_WORD + j] = printed[word_character(word, j)];
        }
    }
    printer_print(h800_devices(cpu), line, COUNT_OF(line));
    if (control >> (WORD_BITS - 1)) {
        printer_eject(h800_devices(cpu));
    } else {
        printer_space(h800_devices(cpu), word_character(control, 1));
    }
}

// The calling instruction's B field is that of a print instruction, with a count of words.
void mit_type(H800 *cpu, MitMonitor *mit) {
    enum { COUNT_BITS = 070, ALPHANUMERIC = 0200, NO_RETURN = 01000, DIGIT_BITS = 3 };
    (void)mit;
    Word call = load(cpu, (mit_location(cpu, REGISTER_CSH, 0) - 1) % h800_memory_size(cpu));
    unsigned form = word_field(call, FIELD_B);
    unsigned width = form & ALPHANUMERIC ? CHARACTER_BITS : DIGIT_BITS;
    for (unsigned i = 0; i < (form & COUNT_BITS) >> DIGIT_BITS; i++) {
        Word word = load(cpu, mit_location(cpu, REGISTER_AU1, i));
        for (unsigned done = width; done <= WORD_BITS; done += width) {
            console_type(h800_devices(cpu),
                         code()->code_points[word >> (WORD_BITS - done) & ((1U << width) - 1)]);
        }
    }
    if (!(form & NO_RETURN)) {
        console_type(h800_devices(cpu), '\n');
    }
    if (word_field(call, FIELD_C) == INACTIVE) {
        mit_return_from_simulator(cpu, 0);
    } else {
        h800_resume_at(cpu, IN_SEQUENCE, cpu->own[REGISTER_AU2]);
    }
}

void mit_to_decimal(H800 *cpu, MitMonitor *mit) {
    (void)mit;
    Word text = load(cpu, mit_location(cpu, REGISTER_X4, 0));
    Word digits = 0;
    for (unsigned i = 0; i < CHARACTERS_PER_WORD; i++) {
        unsigned character = word_character(text, i);
        digits = character == BLANK ? digits : digits << 4 | (character & 017);
    }
    h800_set_word(cpu, mit_location(cpu, REGISTER_SH, 0), digits);
    mit_return_by_history(cpu, 1);
}

// The work area of a sentence, in words from X6.
enum { SENTENCE_TEXT = 2, SENTENCE_WORDS = 16, SENTENCE_END = 100, WORDS_A_WORD = 3 };

typedef struct {
    uint8_t text[(SENTENCE_WORDS - SENTENCE_TEXT) * CHARACTERS_PER_WORD + 1];
    size_t at;
} Sentence;

static bool is_terminator(unsigned character) {
    CodePoint spelled = code()->code_points[character];
    return character == STOP_CHARACTER || spelled == ' ' || spelled == ',' || spelled == '-' ||
           spelled == '=';
}

static void pass_blanks(Sentence *sentence) {
    while (sentence->text[sentence->at] == BLANK) {
        sentence->at++;
    }
}

// Sixteen characters; then the terminator in character 1, the length in 6, and in 8 the union of
// the characters. Returns the terminator.
static unsigned take_word(Sentence *sentence, Word result[WORDS_A_WORD]) {
    pass_blanks(sentence);
    const uint8_t *word = sentence->text + sentence->at;
    size_t length = 0;
    Word all = 0;
    while (!is_terminator(word[length])) {
        all |= word[length++];
    }
    result[0] = result[1] = 0;
    for (size_t i = 0; i < 2 * CHARACTERS_PER_WORD; i++) {
        Word *half = &result[i / CHARACTERS_PER_WORD];
        *half = *half << CHARACTER_BITS | (i < length ? word[i] : BLANK);
    }
    sentence->at += length;
    pass_blanks(sentence);
    unsigned next = sentence->text[sentence->at];
    unsigned terminator = is_terminator(next) ? next : BLANK;
    sentence->at += terminator != BLANK;
    result[2] = (Word)terminator << (WORD_BITS - CHARACTER_BITS) |
                (Word)(length & 077) << 2 * CHARACTER_BITS | all;
    return terminator;
}

void mit_split_sentence(H800 *cpu, MitMonitor *mit) {
    (void)mit;
    Sentence sentence = {.at = 0};
    size_t length = 0;
    for (unsigned i = SENTENCE_TEXT; i < SENTENCE_WORDS; i++) {
        Word word = load(cpu, mit_location(cpu, REGISTER_X6, i));
        if (word_character(word, 0) == STOP_CHARACTER) {
            break;
        }
        for (unsigned j = 0; j < CHARACTERS_PER_WORD; j++) {
            sentence.text[length++] = (uint8_t)word_character(word, j);
        }
    }
    sentence.text[length] = STOP_CHARACTER;
    bool ended = false;
    for (unsigned place = SENTENCE_WORDS; place < SENTENCE_END; place += WORDS_A_WORD) {
        Word result[WORDS_A_WORD] = {WORD_MASK, WORD_MASK, WORD_MASK};
        ended = ended || take_word(&sentence, result) == STOP_CHARACTER;
        for (unsigned i = 0; i < WORDS_A_WORD; i++) {
            h800_set_word(cpu, mit_location(cpu, REGISTER_X6, place + i), result[i]);
        }
    }
    mit_return_by_history(cpu, 0);
}
