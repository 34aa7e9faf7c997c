#include "formats/tape/tools/files/file_tar.h"

#include <archive.h>
#include <archive_entry.h>
#include <inttypes.h>
#include <locale.h>

#include "formats/stream/spool.h"
#include "formats/tape/tools/files/file_text.h"

// A member's header gives its size, so each file is spooled first.
struct TarWriter {
    TextWriter text; // its output is the spool's
    Output *output;
    bool as_text;
    Spool *spool;
    struct archive *archive;
    locale_t names; // libarchive takes a name to be in the locale's encoding
};

void output_block(Output *output, const TapeRecord *block) {
    if (block->form != ROWS_9_BIT) {
        output_write(output, block->bytes, block->rows);
    }
    for (size_t i = 0; block->form == ROWS_9_BIT && i < block->rows; i++) {
        output_byte(output, record_byte(block, i));
    }
}

static la_ssize_t write_out(struct archive *archive, void *context, const void *bytes,
                            size_t size) {
    (void)archive;
    Output *output = context;
    // After trouble the archive gets no end, and so does not pass as whole.
    if (!diag_in_trouble(output->diag)) {
        output_write(output, bytes, size); // which reports its own failure
    }
    return (la_ssize_t)size;
}

static void check(const TarWriter *writer, bool done) {
    if (!done) {
        const char *cause = archive_error_string(writer->archive);
        diag_trouble(writer->output->diag, at_file(writer->output->name),
                     "cannot make the archive: %s", cause ? cause : "a member is cut short");
    }
}

TarWriter *tar_writer_new(const Extractor *extractor, Output *output, bool as_text) {
    TarWriter *writer = allocate(1, sizeof *writer);
    *writer = (TarWriter){.text.extractor = extractor,
                          .output = output,
                          .as_text = as_text,
                          .spool = spool_new(output->diag),
                          .archive = archive_write_new(),
                          .names = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0)};
    if (!writer->archive) {
        memory_exhausted();
    }
    writer->text.output = spool_output(writer->spool);
    archive_write_set_format_pax_restricted(writer->archive);
    check(writer, archive_write_open(writer->archive, output, NULL, write_out, NULL) == ARCHIVE_OK);
    return writer;
}

// The number keeps it from every other, and from being "..". The caller frees it.
static char *member_name(const Extractor *extractor) {
    const char *label = extractor->file.name.text;
    char *name = format_string("%03" PRIu64 "-%s", extractor->serial, *label ? label : "unnamed");
    if (strpbrk(name, "/\\")) {
        for (char *slash = name; (slash = strpbrk(slash, "/\\"));) {
            *slash = '_';
        }
        diag_note(extractor->diag, NOWHERE, "%s is stored as %s", file_title(&extractor->file).text,
                  name);
    }
    return name;
}

static void write_header(TarWriter *writer) {
    struct archive_entry *entry = archive_entry_new();
    if (!entry) {
        memory_exhausted();
    }
    char *name = member_name(writer->text.extractor);
    locale_t before = uselocale(writer->names);
    archive_entry_set_pathname(entry, name);
    archive_entry_set_mode(entry, AE_IFREG | 0644);
    archive_entry_set_size(entry, (la_int64_t)spool_size(writer->spool));
    archive_entry_set_mtime(entry, (time_t)writer->text.extractor->file.created.seconds, 0);
    check(writer, archive_write_header(writer->archive, entry) == ARCHIVE_OK);
    uselocale(before);
    archive_entry_free(entry);
    free(name);
}

static void end_file(void *context) {
    TarWriter *writer = context;
    text_writer_end_file(&writer->text);
    output_flush(writer->text.output);
    write_header(writer);
    Input *content = spool_input(writer->spool, "a member");
    const uint8_t *bytes = NULL;
    for (size_t held = 0;
         !diag_in_trouble(writer->output->diag) && (held = input_peek(content, 1, &bytes)) > 0;) {
        check(writer, archive_write_data(writer->archive, bytes, held) == (la_ssize_t)held);
        input_skip(content, held);
    }
    input_close(content);
    spool_truncate(writer->spool, 0);
    writer->output->empty = false;
}

static void take_block(void *context, const TapeRecord *block) {
    output_block(((TarWriter *)context)->text.output, block);
}

static void take_record(void *context, const LogicalRecord *record) {
    text_writer_record(&((TarWriter *)context)->text, record);
}

FileVisitor tar_writer_visitor(TarWriter *writer) {
    return (FileVisitor){.block = writer->as_text ? NULL : take_block,
                         .record = writer->as_text ? take_record : NULL,
                         .end_file = end_file,
                         .context = writer,
                         .output = writer->output};
}

void tar_writer_close(TarWriter *writer) {
    Diag *diag = writer->output->diag;
    text_losses_end(&writer->text.losses, diag);
    // Even after trouble: archive_write_fail would leave libarchive's buffer unfreed.
    check(writer, archive_write_close(writer->archive) == ARCHIVE_OK || diag_in_trouble(diag));
    archive_write_free(writer->archive);
    output_close(writer->text.output);
    spool_free(writer->spool);
    if (writer->names) {
        freelocale(writer->names);
    }
    free(writer);
}
