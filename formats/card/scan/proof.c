// The doubts come first but are known last, so they and the cards wait in spools. Drawings are in
// the pixels of a Flat.
#include "formats/card/scan/proof.h"

#include <inttypes.h>
#include <nettle/base64.h>

#include "formats/base/bytes.h"
#include "formats/base/embedded.h"
#include "formats/stream/spool.h"
#include "formats/text/escape.h"

enum { PART_DOUBTS, PART_DOUBTFUL_CARDS, PART_CLEAR_CARDS, PARTS };
enum { TEXT_HEIGHT = 36 };

struct Proof {
    Output *output;
    const PunchCode *code;
    Spool *spools[PARTS];
    Output *parts[PARTS];
    uint64_t cards, doubtful;
};

Proof *proof_open(const char *path, const PunchCode *code, Diag *diag) {
    Output *output = output_open(path, OUTPUT_TEXT, diag);
    if (!output) {
        return NULL;
    }
    Proof *proof = allocate(1, sizeof *proof);
    *proof = (Proof){.output = output, .code = code};
    for (int part = 0; part < PARTS; part++) {
        proof->spools[part] = spool_new(diag);
        proof->parts[part] = spool_output(proof->spools[part]);
    }
    return proof;
}

static double pixels(double inches) {
    return FLAT_MARGIN + inches * FLAT_DPI;
}

static void draw_portrait(Output *output, const ScannedCard *card, bool across, bool down) {
    output_printf(output,
                  "<image width=\"%d\" height=\"%d\" transform=\"matrix(%d 0 0 %d %d %d)\" "
                  "href=\"data:image/jpeg;base64,",
                  FLAT_WIDTH, FLAT_HEIGHT, across ? -1 : 1, down ? -1 : 1, across ? FLAT_WIDTH : 0,
                  down ? FLAT_HEIGHT : 0);
    char *text = (char *)output_claim(output, BASE64_ENCODE_RAW_LENGTH(card->portrait_size));
    base64_encode_raw(text, card->portrait_size, card->portrait);
    output_string(output, "\"/>\n");
}

// A box around each position, `room` pixels clear of the hole.
static void draw_boxes(Output *output, const char *class, const Holes columns[CARD_COLUMNS],
                       double room) {
    double width = HOLE_WIDTH * FLAT_DPI + 2 * room, height = HOLE_HEIGHT * FLAT_DPI + 2 * room;
    output_printf(output, "<path class=\"%s\" d=\"", class);
    for (int i = 0; i < CARD_COLUMNS * CARD_ROWS; i++) {
        if (columns[i / CARD_ROWS] & ROW_12 >> i % CARD_ROWS) {
            Point at = hole_centre(i / CARD_ROWS, i % CARD_ROWS);
            output_printf(output, "M%.1f %.1fh%.1fv%.1fh-%.1fz", pixels(at.x) - width / 2,
                          pixels(at.y) - height / 2, width, height, width);
        }
    }
    output_string(output, "\"/>\n");
}

static void draw_text(Output *output, const Punching *punching, const PunchCode *code) {
    for (int column = 0; column < CARD_COLUMNS; column++) {
        double x = pixels(hole_centre(column, 0).x);
        int character = character_of_holes(code, punching->holes[column]);
        char text[UTF8_MAX_BYTES + 1] = "";
        utf8_encode(character == NO_CHARACTER ? U'▯' : code->code_points[character], text);
        if (punching->holes[column] || punching->doubts[column]) {
            output_printf(output, "<text x=\"%.1f\" y=\"%d\"%s><title>Column %d: %s</title>", x,
                          FLAT_HEIGHT + 17, punching->doubts[column] ? " class=\"unsure\"" : "",
                          column + 1, holes_name(punching->holes[column]).text);
            output_markup_text(output, punching->holes[column] ? text : "_");
            output_string(output, "</text>");
        }
        if (column == 0 || column % 5 == 4) {
            output_printf(output, "<text class=\"ruler\" x=\"%.1f\" y=\"%d\">%d</text>\n", x,
                          FLAT_HEIGHT + TEXT_HEIGHT - 4, column + 1);
        }
    }
}

static void draw_side(const Proof *proof, Output *output, const JoinedCard *joined, bool other) {
    const Punching *punching = &joined->card.punching;
    output_printf(output, "<svg viewBox=\"0 0 %d %d\">\n", FLAT_WIDTH, FLAT_HEIGHT + TEXT_HEIGHT);
    draw_portrait(output, other ? joined->other : &joined->card, other && joined->flip_across,
                  other && joined->flip_down);
    draw_boxes(output, "holes", punching->holes, 1.2);
    draw_boxes(output, "settled", joined->settled, 4);
    draw_boxes(output, "doubts", punching->doubts, 4);
    draw_text(output, punching, proof->code);
    output_string(output, "</svg>\n");
}

static void list_doubt(void *context, unsigned column, const char *sentence) {
    const Proof *proof = context;
    Output *output = proof->parts[PART_DOUBTS];
    output_printf(output, "<li><a href=\"#card-%" PRIu64 "\">Card %" PRIu64, proof->cards,
                  proof->cards);
    if (column > 0) {
        output_printf(output, ", column %u", column);
    }
    output_printf(output, "</a>: %s</li>\n", sentence);
}

void proof_add(Proof *proof, const JoinedCard *joined, const char *picture) {
    Card card;
    CardDoubts doubts;
    scanned_card_split(&joined->card, &card, &doubts);
    proof->cards++;
    proof->doubtful += card_has_doubts(&doubts);
    card_doubts_tell(&doubts, &card, list_doubt, proof);
    Output *output =
        proof->parts[card_has_doubts(&doubts) ? PART_DOUBTFUL_CARDS : PART_CLEAR_CARDS];
    output_printf(output, "<section id=\"card-%" PRIu64 "\">\n<h3>Card %" PRIu64 " <small>",
                  proof->cards, proof->cards);
    output_markup_text(output, picture);
    output_printf(output, "%s</small></h3>\n",
                  joined->other              ? " · both sides"
                  : joined->card.from_behind ? " · the back, shown mirrored"
                                             : "");
    draw_side(proof, output, joined, false);
    if (joined->other) {
        draw_side(proof, output, joined, true);
    }
    output_string(output, "</section>\n");
}

void proof_add_remark(Proof *proof, const char *picture, const char *remark) {
    output_string(proof->parts[PART_DOUBTS], "<li>");
    output_markup_text(proof->parts[PART_DOUBTS], picture);
    output_printf(proof->parts[PART_DOUBTS], ": %s</li>\n", remark);
}

void proof_close(Proof *proof) {
    static const char *const AROUND[PARTS][2] = {
        {"<h2>Doubts</h2>\n<ol>\n", "</ol>\n"},
        {"<h2>Cards in doubt</h2>\n", ""},
        {"<h2>Cards without doubt</h2>\n", ""},
    };
    if (!proof) {
        return;
    }
    output_printf(
        proof->output,
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
        "<meta name=\"viewport\" content=\"width=device-width\">\n"
        "<title>Proof of scanned cards</title>\n<style>\n%s</style>\n</head>\n<body>\n"
        "<h1>%" PRIu64 " card%s, %" PRIu64 " in doubt</h1>\n"
        "<p><i class=\"holes\"></i> read as a hole <i class=\"doubts\"></i> doubtful "
        "<i class=\"settled\"></i> settled by the other side. The text is in the %s code; "
        "▯ is a column that it cannot spell.</p>\n",
        embedded_file("formats/card/scan/assets/proof.css")->text, proof->cards,
        plural(proof->cards), proof->doubtful, proof->code->name);
    for (int part = 0; part < PARTS; part++) {
        output_close(proof->parts[part]);
        if (spool_size(proof->spools[part]) > 0) {
            output_string(proof->output, AROUND[part][0]);
            output_copy(proof->output, spool_input(proof->spools[part], proof->output->name));
            output_string(proof->output, AROUND[part][1]);
        }
        spool_free(proof->spools[part]);
    }
    output_string(proof->output, "</body>\n</html>\n");
    output_close(proof->output);
    free(proof);
}
