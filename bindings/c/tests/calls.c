// Every call, with good and with bad arguments. Its own argument is the file of the built-in font.

#include <assert.h>
#include <inkcast.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define OK(call) assert((call) == INKCAST_STATUS_OK)
#define FAILS(call, status, word) assert((call) == INKCAST_STATUS_##status && strstr(inkcast_message(), word))

enum { SIDE = 40, AREA = SIDE * SIDE };
static const uint32_t BLACK = 0x000000FF;
static const InkcastTransform IDENTITY = {.a = 1, .d = 1};
static uint8_t mask[AREA];
static InkcastCanvas *canvas;

// The area that is covered, after which the mask is clear again.
static double take_area(void) {
    double sum = 0;
    for (int at = 0; at < AREA; at++) sum += mask[at] / 255.0;
    memset(mask, 0, AREA);
    return sum;
}

static void copy_span(const InkcastSpan *span, void *user) {
    for (uint32_t at = 0; at < span->len; at++) {
        ((uint8_t *)user)[span->y * SIDE + span->x + at] = span->coverage ? span->coverage[at] : span->uniform;
    }
}

static void fills_cover_their_area(void) {
    InkcastPath *path;
    OK(inkcast_path_new(&path));
    OK(inkcast_path_move_to(path, 5, 20));
    OK(inkcast_path_quad_to(path, 20, 2, 35, 20));
    OK(inkcast_path_cubic_to(path, 35, 30, 5, 30, 5, 20));
    OK(inkcast_path_close(path));
    // A parabola has 2/3 of its box, and this cubic 3/5 of the box of its handles.
    const double area = 2.0 / 3 * 30 * 9 + 0.6 * 30 * 10;
    OK(inkcast_canvas_fill(canvas, path, INKCAST_NON_ZERO, BLACK));
    assert(fabs(take_area() - area) < 0.1);
    OK(inkcast_fill_spans(path, IDENTITY, INKCAST_EVEN_ODD, SIDE, SIDE, copy_span, mask));
    assert(fabs(take_area() - area) < 0.1);
    OK(inkcast_canvas_set_transform(canvas, (InkcastTransform){.a = 0.5, .d = 1, .e = 3}));
    OK(inkcast_canvas_fill(canvas, path, INKCAST_NON_ZERO, BLACK));
    assert(fabs(take_area() - area / 2) < 0.1);
    OK(inkcast_canvas_set_transform(canvas, IDENTITY));

    FAILS(inkcast_path_line_to(path, NAN, 0), INVALID_INPUT, "finite");
    FAILS(inkcast_canvas_fill(canvas, path, 7, BLACK), INVALID_INPUT, "fill rule");
    FAILS(inkcast_fill_spans(path, IDENTITY, 0, SIDE, SIDE, NULL, NULL), INVALID_INPUT, "emit");
    inkcast_path_free(path);

    OK(inkcast_path_new(&path));
    OK(inkcast_path_line_to(path, 1, 1));
    FAILS(inkcast_canvas_fill(canvas, path, INKCAST_NON_ZERO, BLACK), INVALID_INPUT, "move");
    inkcast_path_free(path);
    FAILS(inkcast_path_parse("M0 0L", &path), SYNTAX, "expected");
    assert(path == NULL);

    OK(inkcast_path_parse("M10 20a10 10 0 0 0 20 0a10 10 0 0 0 -20 0ZM18 18h4v4h-4Z", &path));
    OK(inkcast_canvas_fill(canvas, path, INKCAST_EVEN_ODD, BLACK));
    assert(fabs(take_area() - (100 * acos(-1) - 16)) < 0.1);
    inkcast_path_free(path);
}

static void strokes_cover_their_area(void) {
    InkcastPath *line, *outline;
    const double dashes[] = {4, 6};
    InkcastStroke pen = {.width = 3, .cap = INKCAST_CAP_SQUARE, .dashes = dashes, .dash_count = 2};
    OK(inkcast_path_parse("M5 20H34", &line));
    OK(inkcast_canvas_stroke(canvas, line, &pen, BLACK));
    assert(fabs(take_area() - 3 * 7 * 3) < 0.2);
    OK(inkcast_path_outline_stroke(line, &pen, 0.002, &outline));
    OK(inkcast_fill_spans(outline, IDENTITY, INKCAST_NON_ZERO, SIDE, SIDE, copy_span, mask));
    assert(fabs(take_area() - 3 * 7 * 3) < 0.2);

    pen.dashes = NULL;
    FAILS(inkcast_canvas_stroke(canvas, line, &pen, BLACK), INVALID_INPUT, "dashes");
    FAILS(inkcast_canvas_stroke(canvas, line, &(InkcastStroke){.width = -1}, BLACK), INVALID_INPUT, "width");
    inkcast_path_free(outline);
    inkcast_path_free(line);
}

static void a_text_and_its_glyph_are_alike(const char *file) {
    InkcastFont *font, *bold, *none;
    InkcastText *text;
    InkcastBox box;
    InkcastGlyph glyph = {.x = 4, .y = 30};
    OK(inkcast_font_open(file, 0, &font));
    OK(inkcast_font_with_variations(font, "wght=800", &bold));
    OK(inkcast_font_glyph_id(font, 'H', &glyph.id));
    OK(inkcast_canvas_draw_glyphs(canvas, bold, 30, &glyph, 1, BLACK));
    const double heavy = take_area();
    OK(inkcast_canvas_draw_glyphs(canvas, font, 30, &glyph, 1, BLACK));
    const double regular = take_area();
    assert(regular > 100 && heavy > 1.4 * regular);

    OK(inkcast_text_new("H", font, 30, &text));
    OK(inkcast_canvas_draw_text(canvas, text, 4, 30, BLACK));
    assert(fabs(take_area() - regular) < 0.1 && *inkcast_message() == 0);
    // Aligned in twice the canvas's width, it is off the canvas.
    OK(inkcast_text_set_width(text, 2 * SIDE));
    OK(inkcast_text_set_align(text, INKCAST_ALIGN_RIGHT));
    OK(inkcast_canvas_draw_text(canvas, text, 0, 30, BLACK));
    OK(inkcast_text_measure(text, &box));
    assert(take_area() == 0 && box.right == 2 * SIDE && box.top < 0 && box.bottom > 0);
    inkcast_text_free(text);

    OK(inkcast_text_new("\xE4\xB8\xAD", font, 30, &text));
    OK(inkcast_text_add_fallback(text, bold));
    inkcast_font_free(bold);
    OK(inkcast_text_measure(text, &box));
    assert(strstr(inkcast_message(), "U+4E2D"));
    inkcast_text_free(text);

    FAILS(inkcast_text_new("\xFF", font, 30, &text), INVALID_INPUT, "UTF-8");
    FAILS(inkcast_font_glyph_id(font, 0xD800, &glyph.id), INVALID_INPUT, "character");
    FAILS(inkcast_canvas_draw_glyphs(canvas, font, 30, &glyph, SIZE_MAX, BLACK), INVALID_INPUT, "length");
    FAILS(inkcast_font_open("absent.ttf", 0, &none), IO, "absent.ttf");
    assert(inkcast_font_from_bytes(mask, AREA, 0, &none) == INKCAST_STATUS_FONT);
    inkcast_font_free(font);
}

static void formats_keep_their_order_and_padding(void) {
    const uint8_t expected[][4] = {{200, 100, 0, 51}, {40, 20, 0, 51}, {0, 20, 40, 51}};
    for (uint32_t format = 0; format < 3; format++) {
        uint8_t bytes[10] = {[4] = 7};
        InkcastPixels pixels = {bytes, sizeof bytes, .width = 1, .height = 2, .stride = 6, .format = format};
        InkcastCanvas *small;
        OK(inkcast_canvas_new(&pixels, &small));
        OK(inkcast_canvas_clear(small, 0xC8640033));
        assert(!memcmp(bytes + 6, expected[format], 4) && bytes[4] == 7);
        inkcast_canvas_free(small);
        pixels.len--;
        FAILS(inkcast_canvas_new(&pixels, &small), INVALID_INPUT, "bytes");
    }
}

static void null_is_an_error(void) {
    InkcastCanvas *none;
    FAILS(inkcast_font_builtin(NULL), INVALID_INPUT, "`out` is a null");
    FAILS(inkcast_canvas_new(&(InkcastPixels){.len = 4}, &none), INVALID_INPUT, "`data` is a null");
    FAILS(inkcast_canvas_clear(NULL, BLACK), INVALID_INPUT, "`canvas` is a null");
    FAILS(inkcast_canvas_fill(canvas, NULL, 0, BLACK), INVALID_INPUT, "`path` is a null");
    FAILS(inkcast_canvas_draw_text(canvas, NULL, 0, 0, BLACK), INVALID_INPUT, "`text` is a null");
    FAILS(inkcast_canvas_save_png(canvas, NULL), INVALID_INPUT, "`file` is a null");
    inkcast_canvas_free(NULL);
}

int main(int count, char **arguments) {
    assert(count == 2);
    OK(inkcast_canvas_new(&(InkcastPixels){mask, AREA, SIDE, SIDE, SIDE, INKCAST_FORMAT_MASK}, &canvas));
    fills_cover_their_area();
    strokes_cover_their_area();
    a_text_and_its_glyph_are_alike(arguments[1]);
    formats_keep_their_order_and_padding();
    null_is_an_error();
    FAILS(inkcast_canvas_save_png(canvas, "absent/mask.png"), IO, "absent");
    inkcast_canvas_free(canvas);
    return EXIT_SUCCESS;
}
