// Draws a badge around a word, and saves it as badge.png.
//
//     cc badge.c $(pkg-config --cflags --libs inkcast) -o badge

#include <inkcast.h>
#include <stdio.h>
#include <stdlib.h>

static void check(InkcastStatus status) {
    if (status != INKCAST_STATUS_OK) {
        fprintf(stderr, "badge: %s\n", inkcast_message());
        exit(EXIT_FAILURE);
    }
}

int main(void) {
    InkcastFont *font;
    InkcastText *text;
    InkcastBox box;
    check(inkcast_font_builtin(&font));
    check(inkcast_text_new("All tests pass", font, 32, &text));
    check(inkcast_text_measure(text, &box));

    InkcastPixels pixels = {.width = (uint32_t)box.right + 84, .height = 64, .format = INKCAST_FORMAT_RGBA};
    pixels.stride = 4 * (size_t)pixels.width;
    pixels.len = pixels.stride * pixels.height;
    pixels.data = calloc(pixels.len, 1);
    InkcastCanvas *canvas;
    check(inkcast_canvas_new(&pixels, &canvas));
    check(inkcast_canvas_clear(canvas, 0xFFFFFFFF));

    InkcastPath *disc, *tick;
    InkcastStroke pen = {.width = 5, .cap = INKCAST_CAP_ROUND, .join = INKCAST_JOIN_ROUND};
    check(inkcast_path_parse("M10 32a22 22 0 0 0 44 0a22 22 0 0 0 -44 0Z", &disc));
    check(inkcast_path_parse("M22 33l7 7l13 -15", &tick));
    check(inkcast_canvas_fill(canvas, disc, INKCAST_NON_ZERO, 0x1E823CFF));
    check(inkcast_canvas_stroke(canvas, tick, &pen, 0xFFFFFFFF));
    check(inkcast_canvas_draw_text(canvas, text, 68, 32 - (box.top + box.bottom) / 2, 0x000000FF));
    check(inkcast_canvas_save_png(canvas, "badge.png"));

    inkcast_path_free(tick);
    inkcast_path_free(disc);
    inkcast_canvas_free(canvas);
    inkcast_text_free(text);
    inkcast_font_free(font);
    free(pixels.data);
    return EXIT_SUCCESS;
}
