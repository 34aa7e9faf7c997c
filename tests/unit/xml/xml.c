#include "formats/base/embedded.h"
#include "formats/base/path.h"
#include "formats/xml/xml_reader.h"
#include "formats/xml/xml_writer.h"
#include "tests/unit/streams.h"

#define DECK "<deck xmlns='" DESCRIPTOR_NAMESPACE "'>"

// The text of each element within the root, followed by |; and then FAILED if it ended so.
static void check_read(Bytes document, const char *expected) {
    Input *input = trickled_input(document, 4093);
    Output *seen = output_to_memory(unit_diag());
    XmlReader *reader = xml_reader_open(input, "deck");
    XmlEvent event = reader ? XML_END : XML_FAILED;
    while (reader && ((event = xml_next(reader)) == XML_START || event == XML_END)) {
        const char *text = event == XML_START ? xml_content(reader) : NULL;
        if (text) {
            output_printf(seen, "%s|", text);
        }
    }
    CHECK_TEXT(event == XML_FAILED ? "FAILED" : output_contents(seen, NULL), expected);
    CHECK_EQUAL(take_status(), event == XML_FAILED ? STATUS_TROUBLE : STATUS_CLEAN);
    xml_reader_close(reader);
    output_discard(seen);
    input_close(input);
}

static void check_refused(const char *document, const char *message) {
    size_t before = strlen(unit_messages());
    check_read(bytes_of_text(document), "FAILED");
    const char *told = unit_messages() + before;
    CHECK_CONTAINS(told, message);
    CHECK(strchr(told, '\n') == strrchr(told, '\n'));
}

static void check_long_refused(const char *head, const char *piece, int count, const char *tail,
                               const char *message) {
    Output *document = output_to_memory(unit_diag());
    output_string(document, head);
    for (int i = 0; i < count; i++) {
        output_string(document, piece);
    }
    output_string(document, tail);
    check_refused(output_contents(document, NULL), message);
    output_discard(document);
}

TEST(text_is_given_as_written) {
    check_read(BYTES(DECK "<card> A </card><card/><card>  </card><!-- x -->"
                          "<card>&lt;&#x41;<!-- y --><![CDATA[&]]><?z?>B</card></deck>"),
               " A ||  |<A&B|");
}

TEST(a_prefix_and_other_encodings_are_taken) {
    check_read(BYTES("<o:deck xmlns:o='" DESCRIPTOR_NAMESPACE "'><o:card>A</o:card></o:deck>"),
               "A|");
    check_read(BYTES("\xEF\xBB\xBF" DECK "\r\n<card>¢</card>\r\n</deck>\r\n"), "¢|");
    check_read(BYTES("<?xml version='1.0' encoding='ISO-8859-1'?>" DECK "<card>\xA2</card></deck>"),
               "¢|");
}

TEST(a_fault_is_told_once_with_its_line) {
    check_refused(DECK "\n<card/>\n<cord/>\n</deck>", "in:3: Element 'cord'");
    check_refused(DECK "\n<card colour='red'/></deck>", "in:2: Element 'card', attribute 'colour'");
    check_refused(DECK "\n\n<holes>9</holes></deck>", "in:3: Element 'holes'");
    check_refused(DECK "\n<card>A & B</card></deck>", "in:2: ");
    check_refused(DECK "\n<card>A</holes></deck>", "in:2: Opening and ending tag mismatch");
    check_refused(DECK "\n<card>\xFF</card></deck>", "in:2: Input is not proper UTF-8");
    check_refused(DECK "\n<card>A</card>", "in:2: the document is cut short");
    check_refused(DECK "</deck>\n" DECK "</deck>", "in:2: the document is cut short, or goes on");
    check_refused("", "in:1: ");
}

TEST(lines_are_counted_past_65535) {
    check_long_refused(DECK "\n", "<card>A</card>\n", 70000, "<cord/></deck>", "in:70002: ");
}

TEST(the_wrong_kind_namespace_or_version_is_named) {
    check_refused("<listing xmlns='" DESCRIPTOR_NAMESPACE "'/>", "not a deck descriptor");
    check_refused("<deck/>", "<deck> lacks xmlns=\"" DESCRIPTOR_NAMESPACE "\"");
    check_refused("<deck xmlns='" DESCRIPTOR_NAMESPACE "' version='2' novelty='1'/>",
                  "version 2 needs a later orthotools");
}

TEST(a_document_type_is_refused) {
    check_refused("<!DOCTYPE deck>" DECK "</deck>", "may not have a document type");
    check_refused("<!DOCTYPE deck [<!ENTITY a 'A'>]>" DECK "<card>&a;</card></deck>",
                  "may not have a document type");
    check_refused(DECK "<card>&a;</card></deck>", "Entity 'a' not defined");
}

TEST(huge_nodes_are_refused_before_they_cost_much) {
    const char *markup = "a tag or comment is longer than 131072 bytes";
    const char *text = "what lies between two tags is longer than 1048576 bytes";
    check_long_refused(DECK "<card", " a=''", 30000, "/></deck>", markup);
    check_long_refused(DECK "<!--", "comment ", 20000, "--></deck>", markup);
    check_long_refused("<!DOCTYPE deck [", "<!ENTITY a 'A'>", 10000, "]>" DECK "</deck>", markup);
    check_long_refused(DECK "<card>", "        ", 140000, "</card></deck>", text);
    check_long_refused(DECK, "<!---->", 160000, "</deck>", text);
}

TEST(text_within_the_limit_is_read_whole) {
    char *document = format_string(DECK "<card>%1000000s</card></deck>", "");
    char *expected = format_string("%1000000s|", "");
    check_read(bytes_of_text(document), expected);
    free(expected);
    free(document);
}

TEST(every_built_in_schema_loads) {
    for (const EmbeddedFile *file = EMBEDDED_FILES; file->path; file++) {
        if (has_suffix(file->path, ".xsd")) {
            const char *name = path_last_part(file->path);
            char *root = copy_text(name, strcspn(name, "."));
            Input *input = trickled_input(BYTES("<other/>"), SIZE_MAX);
            CHECK(!xml_reader_open(input, root));
            char *expected = format_string("not a %s descriptor", root);
            CHECK_CONTAINS(unit_messages(), expected);
            free(expected);
            input_close(input);
            free(root);
        }
    }
}

TEST(the_writer_keeps_any_string_as_text) {
    Output *memory = output_to_memory(unit_diag());
    XmlWriter *writer = xml_writer_open_foreign(memory, "a");
    xml_put_attribute(writer, "b", "\"<&\n\x01");
    xml_put_element(writer, "c", "</c>]]>&\r\x1B\xFF\xEF\xBF\xBF");
    xml_writer_close(writer);
    CHECK_TEXT(output_contents(memory, NULL), "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                                              "<a b=\"&quot;&lt;&amp;&#10;␁\">\n"
                                              "  <c>&lt;/c&gt;]]&gt;&amp;&#13;␛��</c>\n"
                                              "</a>\n");
    output_discard(memory);
}

static bool sniffs(const char *text, const char *root) {
    return xml_sniff((Sample){(const uint8_t *)text, strlen(text), true}, root);
}

TEST(the_root_is_sniffed_past_the_prologue) {
    CHECK(sniffs("\xEF\xBB\xBF<?xml version='1.0'?>\n<!-- <tape> -->\n<o:deck>", "deck"));
    CHECK(!sniffs("<?xml version='1.0'?><!-- <tape> --><deck>", "tape"));
    CHECK(!sniffs("<decks>", "deck"));
    CHECK(!sniffs("<A CARD>", NULL));
    CHECK(!sniffs("<!-- unended", NULL));
}
