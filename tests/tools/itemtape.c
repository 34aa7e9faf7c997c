// usage: itemtape NAME REEL LAST    writes one reel of a labelled data file to standard output
//        itemtape                   reads one, and prints each record's words after the banner
// A record is a line of words in hexadecimal. REEL and LAST are the reel numbers of the records
// that begin and end the file, in hexadecimal too.
#include <inttypes.h>

#include "formats/tape/convention/labelled_writer.h"
#include "formats/tape/tools/file_reader.h"

static void print_records(Diag *diag) {
    TapeReader *tape = tape_reader_open(NULL, NULL, diag);
    if (!tape) {
        return;
    }
    TapeFileReader files;
    tape_files_begin(&files, tape, NULL);
    FileRecord entry;
    while (tape_files_read(&files, &entry) == READ_OK) {
        for (size_t i = 1; i < entry.count; i++) {
            printf("%" PRIX64 "%c", entry.words[i], i + 1 < entry.count ? ' ' : '\n');
        }
    }
    tape_files_end(&files);
    tape_reader_close(tape);
}

static void identify(LabelledWriter *writer, BannerType type, Word name, const char *reel) {
    Word words[IDENTIFICATION_WORDS] = {make_banner(type), name, strtoull(reel, NULL, 16)};
    labelled_write(writer, words, IDENTIFICATION_WORDS);
}

static void write_records(char **arguments, Diag *diag) {
    Word name = 0;
    word_from_text(arguments[0], LABEL_NAME_LENGTH, &name);
    TapeWriter *tape = tape_writer_open(NULL, NULL, diag);
    if (!tape) {
        return;
    }
    LabelledWriter writer;
    labelled_begin(&writer, tape, LAYOUT_INTERLEAVED, name);
    identify(&writer, BANNER_BEGIN_FILE, name, arguments[1]);
    char line[BUFSIZ];
    while (fgets(line, sizeof line, stdin)) {
        Word words[H400_MAX_RECORD_WORDS] = {make_banner(BANNER_DATA)};
        size_t count = 1;
        for (char *word = strtok(line, " \n"); word && count < COUNT_OF(words);
             word = strtok(NULL, " \n")) {
            words[count++] = strtoull(word, NULL, 16);
        }
        labelled_write(&writer, words, count);
    }
    identify(&writer, BANNER_END_FILE, name, arguments[2]);
    labelled_end(&writer);
    tape_writer_close(tape);
}

int main(int argc, char **argv) {
    Diag diag = {.tool = "itemtape", .sink = stderr};
    if (argc == 4) {
        write_records(argv + 1, &diag);
    } else {
        print_records(&diag);
    }
    return (int)diag.status;
}
