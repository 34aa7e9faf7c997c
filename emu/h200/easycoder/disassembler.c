// An object as Easycoder source. Each segment's words are cut into statements in their order of
// loading; a statement that an instruction refers to gets a tag; then the cards are written.
#include "emu/h200/easycoder/disassembler.h"

#include <ctype.h>

#include "emu/h200/cpu/notation.h"
#include "emu/h200/easycoder/easycoder.h"

enum { OCTAL_POSITIONS = 20, TAG_SERIALS = 100000, SMALL_OFFSET = 64 };

typedef enum { PIECE_INSTRUCTION, PIECE_CONSTANT, PIECE_REPEAT, PIECE_MARKS } PieceKind;

typedef struct {
    PieceKind kind;
    const ObjectWord *words;
    uint32_t length;
    H200Found found;
    const char *tag;
    bool tag_is_leftmost;
} Piece;

typedef struct {
    Output *output;
    const PunchCode *code;
    H200Image image;
    LIST(Piece) pieces;
    uint32_t *piece_of_word;
    const char **names; // the object's own tags, by address
    SymbolTable taken;  // a tag is `defined` once a statement has it
    unsigned serial;
    bool cards_tell; // the words came from source cards, each a statement
    unsigned width;
    uint32_t counter;
} Disassembly;

// Characters that survive any punch code and any editor between two @ signs.
static bool is_plain(const Disassembly *work, const ObjectWord *word) {
    CodePoint code_point = work->code->code_points[word->value & DATA_BITS];
    return code_point < 128 && (isalnum((int)code_point) || strchr(" .,-+*/$()=", (int)code_point));
}

// How many words from `index`, up to `most`, one constant could hold.
static uint32_t unmarked_run(const Disassembly *work, const H200Found *found, size_t index,
                             uint32_t most, bool alike) {
    const ObjectWord *words = work->image.segment->words.items + index;
    size_t available = work->image.segment->words.count - index;
    uint32_t length = 1;
    while (length < available && length < most && !found[index + length].width &&
           words[length].address == words->address + length && words[length].value <= DATA_BITS &&
           (!work->cards_tell || words[length].card == words->card) &&
           (!alike || words[length].value == words->value)) {
        length++;
    }
    return length;
}

static Piece cut_piece(const Disassembly *work, const H200Found *found, size_t index) {
    const ObjectWord *words = work->image.segment->words.items + index;
    if (found[index].width) {
        return (Piece){PIECE_INSTRUCTION, words, found[index].length, found[index], NULL, true};
    }
    if (h200_is_marks_only(words->value)) {
        return (Piece){.kind = PIECE_MARKS, .words = words, .length = 1};
    }
    uint32_t length = unmarked_run(work, found, index, H200_MAX_MEMORY, true);
    if (length > EASYCODER_CONSTANT_LENGTH) {
        return (Piece){PIECE_REPEAT, words, length, {0}, NULL, true};
    }
    length = unmarked_run(work, found, index, EASYCODER_CONSTANT_LENGTH, false);
    for (uint32_t i = 0; i < length && length > OCTAL_POSITIONS; i++) {
        length = is_plain(work, &words[i]) ? length : OCTAL_POSITIONS;
    }
    return (Piece){.kind = PIECE_CONSTANT, .words = words, .length = length};
}

static void cut_pieces(Disassembly *work) {
    size_t count = work->image.segment->words.count;
    H200Found *found = h200_find_instructions(&work->image);
    work->pieces.count = 0;
    free(work->piece_of_word);
    work->piece_of_word = allocate(count, sizeof *work->piece_of_word);
    for (size_t index = 0; index < work->image.segment->words.count;) {
        Piece piece = cut_piece(work, found, index);
        for (uint32_t i = 0; i < piece.length; i++) {
            work->piece_of_word[index++] = (uint32_t)work->pieces.count;
        }
        LIST_ADD(&work->pieces, piece);
    }
    free(found);
}

// Tags.

static Piece *piece_at(const Disassembly *work, uint32_t address) {
    uint32_t loaded = address < H200_MAX_MEMORY ? work->image.loaded[address] : 0;
    return loaded ? &work->pieces.items[work->piece_of_word[loaded - 1]] : NULL;
}

static uint32_t tagged_address(const Piece *piece) {
    return piece->words->address + (piece->tag_is_leftmost ? 0 : piece->length - 1);
}

// X1 and its like would be read as index registers.
static bool is_usable_tag(const char *name) {
    size_t length = strspn(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789");
    return isalpha((unsigned char)*name) && !name[length] && length <= EASYCODER_TAG_LENGTH &&
           !(strchr("XY", *name) && length > 1 && !name[1 + strspn(name + 1, "0123456789")]);
}

static bool take_own_tag(Disassembly *work, Piece *piece) {
    const char *name = work->names[tagged_address(piece)];
    Symbol *tag = name ? symbol_enter(&work->taken, name) : NULL;
    if (tag && !tag->defined) {
        tag->defined = true;
        piece->tag = tag->name;
    }
    return piece->tag;
}

static void make_tag(Disassembly *work, Piece *piece) {
    while (!piece->tag && work->serial + 1 < TAG_SERIALS) {
        char name[16];
        snprintf(name, sizeof name, "%c%u", piece->kind == PIECE_INSTRUCTION ? 'L' : 'D',
                 ++work->serial);
        symbol_give_label(&work->taken, &piece->tag, name);
    }
}

// An address of 0, or a small one with an index, is more likely a number than a place.
static Piece *piece_meant(const Disassembly *work, const Piece *user, H200Address address,
                          uint32_t *place) {
    *place = (user->words->address & ~h200_address_mask(user->found.width)) | address.base;
    return address.base < (h200_is_index(address.modifier) ? SMALL_OFFSET : 1)
               ? NULL
               : piece_at(work, *place);
}

static void give_tags(Disassembly *work) {
    for (size_t i = 0; i < work->pieces.count; i++) {
        Piece *piece = &work->pieces.items[i];
        if (piece == piece_at(work, piece->words->address) && !take_own_tag(work, piece) &&
            piece->kind == PIECE_CONSTANT) {
            piece->tag_is_leftmost = true;
            piece->tag_is_leftmost = take_own_tag(work, piece);
        }
    }
    bool *wanted = allocate(work->pieces.count + 1, sizeof *wanted);
    for (size_t i = 0; i < work->pieces.count; i++) {
        const Piece *user = &work->pieces.items[i];
        H200Layout layout =
            user->found.width ? h200_layout_found(user->words, user->found) : (H200Layout){0};
        for (unsigned j = 0; j < layout.addresses; j++) {
            uint32_t place;
            Piece *piece = piece_meant(work, user, layout.address[j], &place);
            if (piece && piece != user && !piece->tag && !wanted[piece - work->pieces.items]) {
                wanted[piece - work->pieces.items] = true;
                piece->tag_is_leftmost |= place == piece->words->address && piece->length > 1;
            }
        }
    }
    const Segment *segment = work->image.segment;
    const Piece *start = segment->has_start ? piece_at(work, segment->start) : NULL;
    for (size_t i = 0; i < work->pieces.count; i++) {
        if (wanted[i] || start == &work->pieces.items[i]) {
            make_tag(work, &work->pieces.items[i]);
        }
    }
    free(wanted);
}

// Cards.

typedef struct {
    char text[128];
} Operands;

static Operands notate_place(const Piece *user, const Piece *piece, uint32_t place) {
    Operands notation;
    if (!piece || (!piece->tag && piece != user)) {
        snprintf(notation.text, sizeof notation.text, "%u", place);
        return notation;
    }
    int offset = (int)place - (int)tagged_address(piece);
    int length =
        snprintf(notation.text, sizeof notation.text, "%s", piece == user ? "*" : piece->tag);
    if (offset != 0) {
        snprintf(notation.text + length, sizeof notation.text - (size_t)length, "%+d", offset);
    }
    return notation;
}

static void write_card(const Disassembly *work, char mark, const char *location,
                       const char *operation, const char *operands) {
    output_printf(work->output, "      %c%-7s%-*s%s\n", mark, location, *operands ? 6 : 0,
                  operation, operands);
}

static void write_directive(const Disassembly *work, const char *operation, uint32_t number) {
    char text[16];
    snprintf(text, sizeof text, "%u", number);
    write_card(work, ' ', "", operation, text);
}

static char mark_code(uint8_t usual, uint8_t left, uint8_t right) {
    if (right == 0 && (left == usual || left == (usual | ITEM_MARK))) {
        return left == usual ? ' ' : 'L';
    }
    for (int code = 'A'; code <= 'T'; code++) {
        char letter = (char)code;
        uint8_t ends[2];
        if (h200_marks_of_letter(letter, &ends[0], &ends[1]) && ends[0] == left &&
            ends[1] == right) {
            return letter;
        }
    }
    return 'N';
}

static void write_piece_card(const Disassembly *work, const Piece *piece, uint8_t usual_marks,
                             const char *operation, const char *operands) {
    bool indented =
        piece->tag_is_leftmost != (piece->kind == PIECE_INSTRUCTION) && piece->kind != PIECE_REPEAT;
    char location[16];
    snprintf(location, sizeof location, "%s%s", indented ? " " : "", piece->tag ? piece->tag : "");
    uint8_t right = piece->length > 1 ? piece->words[piece->length - 1].value & RECORD_MARK : 0;
    write_card(work, mark_code(usual_marks, piece->words->value & RECORD_MARK, right), location,
               operation, operands);
}

// Variants can be written only after all the addresses, so a short form is given in octal.
static bool write_instruction(Disassembly *work, const Piece *piece) {
    H200Code code = piece->words->value & DATA_BITS;
    H200Layout layout = h200_layout_found(piece->words, piece->found);
    if (layout.variants > 0 && layout.addresses < h200_operations[code].addresses) {
        return false;
    }
    if (work->width != piece->found.width) {
        work->width = piece->found.width;
        write_directive(work, "ADMODE", work->width);
    }
    Operands operands = {""};
    char *end = operands.text;
    const char *limit = end + sizeof operands.text;
    for (unsigned i = 0; i < layout.addresses; i++) {
        uint32_t place;
        const Piece *meant = piece_meant(work, piece, layout.address[i], &place);
        end += snprintf(end, (size_t)(limit - end), "%s", i ? "," : "");
        Operands notation = notate_place(piece, meant, place);
        uint32_t below = h200_address_mask(work->width) + 1 - layout.address[i].base;
        if (!meant && h200_is_index(layout.address[i].modifier) && below < SMALL_OFFSET) {
            snprintf(notation.text, sizeof notation.text, "0-%u", below);
        }
        h200_address_notation(end, (size_t)(limit - end), notation.text,
                              layout.address[i].modifier);
        end += strlen(end);
    }
    for (uint32_t i = layout.length - layout.variants; i < layout.length; i++) {
        end += snprintf(end, (size_t)(limit - end), "%s%02o", i > 1 ? "," : "",
                        (unsigned)piece->words[i].value & DATA_BITS);
    }
    write_piece_card(work, piece, WORD_MARK, h200_mnemonic(code, &layout), operands.text);
    return true;
}

static Operands notate_constant(const Disassembly *work, const ObjectWord *words, uint32_t length,
                                bool in_octal) {
    char plain[EASYCODER_CONSTANT_LENGTH + 1] = "";
    for (uint32_t i = 0; i < length; i++) {
        in_octal |= !is_plain(work, &words[i]);
        plain[i] = (char)work->code->code_points[words[i].value & DATA_BITS];
    }
    Operands constant;
    size_t digits = strspn(plain, "0123456789");
    unsigned last = words[length - 1].value & DATA_BITS;
    bool is_signed = digits > 0 && digits + 1 == length && (last & NUMERIC_BITS) <= 9 &&
                     ((last & ZONE_BITS) == ZONE_PLUS || (last & ZONE_BITS) == ZONE_MINUS);
    if (in_octal) {
        int size = snprintf(constant.text, sizeof constant.text, "#%uC", length);
        for (uint32_t i = 0; i < length; i++) {
            size += snprintf(constant.text + size, sizeof constant.text - (size_t)size, "%02o",
                             (unsigned)words[i].value & DATA_BITS);
        }
    } else if (is_signed) {
        snprintf(constant.text, sizeof constant.text, "%c%.*s%u", last & ZONE_MINUS ? '-' : '+',
                 (int)digits, plain, last & NUMERIC_BITS);
    } else if (strspn(plain, " ") == length) {
        snprintf(constant.text, sizeof constant.text, "#%u", length);
    } else {
        snprintf(constant.text, sizeof constant.text, digits == length ? "%s" : "@%s@", plain);
    }
    return constant;
}

static void write_piece(Disassembly *work, const Piece *piece) {
    if (piece->words->address != work->counter) {
        write_directive(work, "ORG", piece->words->address);
    }
    work->counter = piece->words->address + piece->length;
    if (piece->kind == PIECE_MARKS) {
        write_piece_card(work, piece, 0, "RESV", "1");
    } else if (piece->kind == PIECE_REPEAT) {
        write_directive(work, "REP", piece->length);
        write_piece_card(work, piece, 0, "DC", notate_constant(work, piece->words, 1, false).text);
    } else if (piece->kind == PIECE_CONSTANT || !write_instruction(work, piece)) {
        Piece constant = *piece;
        constant.kind = PIECE_CONSTANT;
        uint8_t usual = piece->words->value & WORD_MARK;
        write_piece_card(
            work, &constant, usual, usual ? "DCW" : "DC",
            notate_constant(work, piece->words, piece->length, piece->kind == PIECE_INSTRUCTION)
                .text);
    }
}

// A name from an object file may hold anything; a card keeps what comes before a blank.
static void write_name(const Disassembly *work, const char *operation, const char *name,
                       size_t length) {
    char text[PROGRAM_NAME_LENGTH * UTF8_MAX_BYTES + 1];
    char *end = text;
    for (size_t i = 0; i < length && *name; i++) {
        CodePoint code_point = code_point_upper(utf8_next(&name));
        end += utf8_encode(
            character_of_code_point(work->code, code_point) == NO_CHARACTER ? '?' : code_point,
            end);
    }
    *end = '\0';
    write_card(work, ' ', "", operation, text);
}

static void write_ending(Disassembly *work, const Object *object, bool is_last) {
    const Segment *segment = work->image.segment;
    const Piece *piece = segment->has_start ? piece_at(work, segment->start) : NULL;
    if (work->width != h200_starting_width(segment)) {
        work->width = h200_starting_width(segment);
        write_directive(work, "ADMODE", work->width);
    }
    Operands start =
        segment->has_start ? notate_place(NULL, piece, segment->start) : (Operands){""};
    uint64_t loader = property_number(&object->properties, PROPERTY_LOADER,
                                      H200_MAX_MEMORY - CARD_COLUMNS, NO_ADDRESS);
    char area[24] = "";
    if (is_last && loader != NO_ADDRESS) {
        snprintf(area, sizeof area, "%u", (unsigned)loader);
    }
    if (is_last || segment->has_start) {
        write_card(work, ' ', area, is_last ? "END" : "EX", start.text);
    }
}

static void write_segment(Disassembly *work, const Object *object, size_t index) {
    const Segment *segment = object->segments.items[index];
    work->image.segment = segment;
    work->cards_tell = false;
    for (size_t i = 0; i < segment->words.count; i++) {
        work->image.loaded[segment->words.items[i].address] = (uint32_t)i + 1;
        work->cards_tell |= segment->words.items[i].kind == WORD_INSTRUCTION;
    }
    cut_pieces(work);
    give_tags(work);
    if (index == 0 || strcmp(segment->program, object->segments.items[index - 1]->program) != 0) {
        write_name(work, "PROG", segment->program, PROGRAM_NAME_LENGTH);
    }
    if (object->segments.count > 1 || strcmp(segment->name, "01") != 0) {
        write_name(work, "SEG", segment->name, SEGMENT_NAME_LENGTH);
    }
    for (size_t i = 0; i < work->pieces.count; i++) {
        write_piece(work, &work->pieces.items[i]);
    }
    write_ending(work, object, index + 1 == object->segments.count);
    for (size_t i = 0; i < segment->words.count; i++) {
        work->image.loaded[segment->words.items[i].address] = 0;
    }
}

static void gather_names(Disassembly *work, const Object *object) {
    for (size_t i = 0; i < object->segments.count; i++) {
        const Segment *segment = object->segments.items[i];
        for (size_t j = 0; j < segment->symbols.count; j++) {
            const ObjectSymbol *symbol = &segment->symbols.items[j];
            if (symbol->address < H200_MAX_MEMORY && !work->names[symbol->address] &&
                is_usable_tag(symbol->name)) {
                work->names[symbol->address] = symbol_enter(&work->taken, symbol->name)->name;
            }
        }
    }
}

bool h200_disassemble(const Object *object, Output *output) {
    if (!h200_check_object(object, output->diag)) {
        return false;
    }
    Disassembly work = {
        .output = output,
        .code = punch_code_named("h200"),
        .image.loaded = allocate(H200_MAX_MEMORY, sizeof(uint32_t)),
        .names = allocate(H200_MAX_MEMORY, sizeof(const char *)),
        .counter = NO_ADDRESS,
    };
    gather_names(&work, object);
    for (size_t i = 0; i < object->segments.count; i++) {
        write_segment(&work, object, i);
    }
    if (object->segments.count == 0) {
        write_card(&work, ' ', "", "END", "");
    }
    free(work.image.loaded);
    free(work.names);
    free(work.pieces.items);
    free(work.piece_of_word);
    symbols_free(&work.taken);
    return true;
}
