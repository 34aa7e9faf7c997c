#include "cmd/common/piece_options.h"

#include "formats/base/bytes.h"

enum { MOST_SKIPPED = 4096 };

static Piece piece_of(const char *value, Arena *arena) {
    const char *sign = strchr(value, '=');
    return (Piece){sign && sign > value ? arena_text(arena, value, (size_t)(sign - value)) : NULL,
                   sign ? sign + 1 : value};
}

static const char *take_overlay(const char *value, void *target) {
    Pieces *pieces = target;
    LIST_ADD(&pieces->overlays, piece_of(value, &pieces->arena));
    return NULL;
}

static const char *take_image(const char *value, void *target) {
    Pieces *pieces = target;
    LIST_ADD(&pieces->images, piece_of(value, &pieces->arena));
    return NULL;
}

static const char *take_stub(const char *value, void *target) {
    Pieces *pieces = target;
    size_t length = strcspn(value, ":");
    Stub stub = {arena_text(&pieces->arena, value, length), 0};
    if (length == 0 ||
        (value[length] && !parse_number(value + length + 1, 10, MOST_SKIPPED, &stub.skip))) {
        return "a tag or an address, and perhaps a count of words to skip, as in SORT:2";
    }
    LIST_ADD(&pieces->stubs, stub);
    return NULL;
}

void cli_add_pieces(Cli *cli, Pieces *pieces) {
    const Option options[] = {
        {"errata", 0, "FILE", "corrections to make to the cards as they are read", take_texts,
         &pieces->errata},
        {"segments", 0, "NAME,...", "names for the program's segments, in their order", take_text,
         &pieces->segments},
        {"overlay", 0, "[NAME,...=]FILE", "a further program, whose segments can be loaded by name",
         take_overlay, pieces},
        {"image", 0, "[ADDRESS=]FILE", "a raw image of storage, to load there", take_image, pieces},
        {"stub", 0, "NAME[:N]", "a lost routine: a call returns at once, past N further words",
         take_stub, pieces},
    };
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        cli_add(cli, options[i]);
    }
}
