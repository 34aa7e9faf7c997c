#include "emu/device/device_set.h"
#include "formats/tape/container/tape.h"
#include "tests/unit/rig.h"

static void print(Rig *rig, const char *text) {
    CodePoint code_points[256];
    size_t count = 0;
    while (*text) {
        code_points[count++] = utf8_next(&text);
    }
    printer_print(rig->machine->devices, code_points, count);
}

TEST(printer_trims_overprints_and_ejects) {
    Rig rig;
    rig_bare(&rig, "h400", NULL);
    print(&rig, "AB  ");
    print(&rig, " _");
    printer_space(rig.machine->devices, 2);
    CHECK_EQUAL(printer_line(rig.machine->devices), 2);
    print(&rig, "    ");
    print(&rig, "C");
    printer_eject(rig.machine->devices);
    CHECK_EQUAL(printer_line(rig.machine->devices), 0);
    CHECK_TEXT(rig_text(rig.printer), "AB\r _\n\nC\n\f");
    rig_free(&rig);
}

TEST(printer_runs_on_when_asked) {
    Rig rig;
    rig_bare(&rig, "h400", NULL);
    rig.machine->devices->printer.run_on = true;
    print(&rig, "A ");
    print(&rig, "B ");
    printer_space(rig.machine->devices, 1);
    CHECK_TEXT(rig_text(rig.printer), "A B\n");
    rig_free(&rig);
}

static void mount(Rig *rig, const uint8_t *image, size_t size) {
    rig_bare(rig, "h400", NULL);
    TapeOptions options = {.format = tape_format_named("tap")};
    drive_mount(rig->machine->devices, 1,
                tape_reader_new(input_from_memory("tape", image, size, unit_diag()), &options));
}

TEST(a_tape_without_marks_ends_and_stays_ended) {
    static const uint8_t IMAGE[] = {2, 0, 0, 0, 'A', 'B', 2, 0, 0, 0};
    Rig rig;
    mount(&rig, IMAGE, sizeof IMAGE);
    TapeRecord record;
    CHECK(drive_read(rig.machine->devices, 1, &record));
    CHECK(!drive_read(rig.machine->devices, 1, &record));
    CHECK(!drive_read(rig.machine->devices, 1, &record));
    CHECK_EQUAL(drive_position(rig.machine->devices, 1).records, 1);
    CHECK(drive_read_backward(rig.machine->devices, 1, &record));
    CHECK(!drive_read_backward(rig.machine->devices, 1, &record));
    rig_free(&rig);
}

TEST(appending_keeps_the_marks_before_and_drops_those_after) {
    static const uint8_t IMAGE[] = {2, 0, 0, 0, 'A', 'B', 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0};
    static const uint8_t AFTER[] = {2, 0, 0,   0,   'A', 'B', 2, 0, 0, 0, 0, 0, 0, 0, 2, 0,
                                    0, 0, 'C', 'D', 2,   0,   0, 0, 0, 0, 0, 0, 0, 0, 0, 0};
    for (unsigned rewinds = 0; rewinds < 2; rewinds++) {
        Rig rig;
        mount(&rig, IMAGE, sizeof IMAGE);
        TapeRecord record;
        while (rewinds && drive_read(rig.machine->devices, 1, &record)) {
        }
        drive_rewind(rig.machine->devices, 1);
        REQUIRE(drive_read(rig.machine->devices, 1, &record));
        TapeRecord added = record;
        added.bytes = (const uint8_t *)"CD";
        REQUIRE(drive_read(rig.machine->devices, 1, &record));
        TapeRecord mark = record;
        drive_write(rig.machine->devices, 1, &added);
        drive_write(rig.machine->devices, 1, &mark);
        drive_write(rig.machine->devices, 1, &mark);

        Output *saved = output_to_memory(unit_diag());
        TapeWriter *writer = tape_writer_new(saved, tape_format_named("tap"));
        drive_save(rig.machine->devices, 1, writer);
        size_t size = 0;
        const char *bytes = output_contents(saved, &size);
        CHECK(size == sizeof AFTER && memcmp(bytes, AFTER, size) == 0);
        tape_writer_close(writer);
        rig_free(&rig);
    }
}
