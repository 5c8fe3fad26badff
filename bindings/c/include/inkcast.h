// inkcast: exact anti-aliased text and paths. docs/c.md is the manual.
// This file is generated from the Rust source by cbindgen.
//
// The pointer rules: a pointer is null, or points to a live value of its type. A string ends with a
// zero byte, and an array has the stated length. While a call changes a value, nothing else uses it.

#pragma once

#include <stddef.h>
#include <stdint.h>

// Bytes of red, green, blue and alpha, as in a PNG.
#define INKCAST_FORMAT_RGBA 0

// The same, with the colour multiplied by alpha.
#define INKCAST_FORMAT_PREMULTIPLIED_RGBA 1

// The same with blue first, as in Cairo, Direct2D and Wayland.
#define INKCAST_FORMAT_PREMULTIPLIED_BGRA 2

// Opaque `uint32_t` words of 0x00RRGGBB.
#define INKCAST_FORMAT_XRGB 3

// A mask: one byte of alpha, so the colour of a paint is dropped.
#define INKCAST_FORMAT_MASK 4

// The fill rule under which a point is inside if the path winds around it.
#define INKCAST_NON_ZERO 0

// The fill rule under which a point is inside if the path winds around it an odd number of times.
#define INKCAST_EVEN_ODD 1

// A stroke ends flat at its end point.
#define INKCAST_CAP_BUTT 0

// A stroke ends in half a disc.
#define INKCAST_CAP_ROUND 1

// A stroke ends in half a square.
#define INKCAST_CAP_SQUARE 2

// A corner is sharp, or bevelled past the miter limit.
#define INKCAST_JOIN_MITER 0

// A corner is sharp, and cut off at the miter limit.
#define INKCAST_JOIN_MITER_CLIP 1

// A corner is round.
#define INKCAST_JOIN_ROUND 2

// A corner is cut straight across.
#define INKCAST_JOIN_BEVEL 3

// Lines begin at the left.
#define INKCAST_ALIGN_LEFT 0

// Lines are centred.
#define INKCAST_ALIGN_CENTER 1

// Lines end at the right.
#define INKCAST_ALIGN_RIGHT 2

// What became of a call. Later releases may add more kinds of failure.
typedef enum InkcastStatus {
  // It worked.
  INKCAST_STATUS_OK = 0,
  // An argument is null, too short or out of range.
  INKCAST_STATUS_INVALID_INPUT = 1,
  // Path data or another text is malformed.
  INKCAST_STATUS_SYNTAX = 2,
  // The input is past a stated limit.
  INKCAST_STATUS_LIMIT_EXCEEDED = 3,
  // A font is damaged, or lacks what was asked for.
  INKCAST_STATUS_FONT = 4,
  // A file could not be read or written.
  INKCAST_STATUS_IO = 5,
  // A fault in inkcast. Free the handles that the call was changing.
  INKCAST_STATUS_INTERNAL = 6,
} InkcastStatus;

// Draws on some pixels, and keeps its working memory between calls. A colour is 0xRRGGBBAA.
typedef struct InkcastCanvas InkcastCanvas;

// One face of a font. It never changes, so threads may share it.
typedef struct InkcastFont InkcastFont;

// Contours of lines and Bézier curves, in pixels with y down.
typedef struct InkcastPath InkcastPath;

// A string with its fonts and size.
typedef struct InkcastText InkcastText;

// Pixels that the caller owns.
typedef struct InkcastPixels {
  // The first byte of the top row. The bytes must be initialised, as by `calloc`.
  uint8_t *data;
  // How many bytes there are.
  size_t len;
  // The pixels in a row.
  uint32_t width;
  // The number of rows.
  uint32_t height;
  // The bytes from the start of a row to the start of the next.
  size_t stride;
  // One of `INKCAST_FORMAT_*`.
  uint32_t format;
} InkcastPixels;

// Takes (x, y) to (a x + c y + e, b x + d y + f), as SVG's `matrix` does.
typedef struct InkcastTransform {
  // The share of x in the new x.
  double a;
  // The share of x in the new y.
  double b;
  // The share of y in the new x.
  double c;
  // The share of y in the new y.
  double d;
  // The shift along x.
  double e;
  // The shift along y.
  double f;
} InkcastTransform;

// A pen. Every field but `width` may be left at zero.
typedef struct InkcastStroke {
  // The width of the line.
  double width;
  // One of `INKCAST_CAP_*`.
  uint32_t cap;
  // One of `INKCAST_JOIN_*`.
  uint32_t join;
  // The largest ratio of a miter's length to the width, or 0 for the usual 4.
  double miter_limit;
  // The lengths of dashes and gaps in turn.
  const double *dashes;
  // How many those are, which is 0 for a solid line.
  size_t dash_count;
  // How far into the dashes each contour starts.
  double dash_offset;
} InkcastStroke;

// A glyph of a run, which another shaper has placed.
typedef struct InkcastGlyph {
  // Its number in the font.
  uint32_t id;
  // The x of its origin.
  double x;
  // The y of its baseline.
  double y;
} InkcastGlyph;

// Some pixels side by side, with how much of each a shape covers, from 0 to 255.
typedef struct InkcastSpan {
  // The column of the first.
  uint32_t x;
  // The row.
  uint32_t y;
  // How many they are.
  uint32_t len;
  // The coverage of each, or null if all have `uniform`. It lasts until the callback returns.
  const uint8_t *coverage;
  // The coverage of all, if `coverage` is null.
  uint8_t uniform;
} InkcastSpan;

// Takes a span. It must return normally, and may not change the path that is being filled.
typedef void (*InkcastSpanCallback)(const struct InkcastSpan *span, void *user);

// A box in pixels, with y down.
typedef struct InkcastBox {
  // Its least x.
  double left;
  // Its least y.
  double top;
  // Its greatest x.
  double right;
  // Its greatest y.
  double bottom;
} InkcastBox;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Makes a canvas. The bytes of the pixels must outlast it, and are yours to use between calls.
enum InkcastStatus inkcast_canvas_new(const struct InkcastPixels *pixels,
                                      struct InkcastCanvas **out);

// Sets the transform of all that is drawn from now on.
enum InkcastStatus inkcast_canvas_set_transform(struct InkcastCanvas *canvas,
                                                struct InkcastTransform transform);

// Sets every pixel to a colour.
enum InkcastStatus inkcast_canvas_clear(struct InkcastCanvas *canvas, uint32_t rgba);

// Fills a path, under `INKCAST_NON_ZERO` or `INKCAST_EVEN_ODD`.
enum InkcastStatus inkcast_canvas_fill(struct InkcastCanvas *canvas,
                                       const struct InkcastPath *path,
                                       uint32_t rule,
                                       uint32_t rgba);

// Strokes a path.
enum InkcastStatus inkcast_canvas_stroke(struct InkcastCanvas *canvas,
                                         const struct InkcastPath *path,
                                         const struct InkcastStroke *stroke,
                                         uint32_t rgba);

// Draws a text, with the left end of its first baseline at (x, y).
enum InkcastStatus inkcast_canvas_draw_text(struct InkcastCanvas *canvas,
                                            const struct InkcastText *text,
                                            double x,
                                            double y,
                                            uint32_t rgba);

// Draws glyphs as one shape, with `size` pixels to the em.
enum InkcastStatus inkcast_canvas_draw_glyphs(struct InkcastCanvas *canvas,
                                              const struct InkcastFont *font,
                                              double size,
                                              const struct InkcastGlyph *glyphs,
                                              size_t count,
                                              uint32_t rgba);

// Saves the pixels as a PNG, whole or not at all.
enum InkcastStatus inkcast_canvas_save_png(struct InkcastCanvas *canvas, const char *file);

// Frees a canvas but not its pixels, or does nothing with null.
void inkcast_canvas_free(struct InkcastCanvas *canvas);

// Gives the built-in font, Inter.
enum InkcastStatus inkcast_font_builtin(struct InkcastFont **out);

// Reads a TrueType, OpenType, WOFF or WOFF2 file. `face_index` is 0 unless it is a collection.
enum InkcastStatus inkcast_font_open(const char *file,
                                     uint32_t face_index,
                                     struct InkcastFont **out);

// Reads a font from memory. The bytes are copied.
enum InkcastStatus inkcast_font_from_bytes(const uint8_t *bytes,
                                           size_t len,
                                           uint32_t face_index,
                                           struct InkcastFont **out);

// Makes an instance of a variable font, from a list such as "wght=700,wdth=80".
enum InkcastStatus inkcast_font_with_variations(const struct InkcastFont *font,
                                                const char *list,
                                                struct InkcastFont **out);

// Gives the number of the glyph for a Unicode character, which is 0 if the font has none.
enum InkcastStatus inkcast_font_glyph_id(const struct InkcastFont *font,
                                         uint32_t character,
                                         uint32_t *out);

// Frees a font, or does nothing with null. A text that uses the font keeps its own hold on it.
void inkcast_font_free(struct InkcastFont *font);

// Makes an empty path.
enum InkcastStatus inkcast_path_new(struct InkcastPath **out);

// Reads SVG path data, such as "M0 0Q50 100 100 0Z".
enum InkcastStatus inkcast_path_parse(const char *data, struct InkcastPath **out);

// Makes the outline of a stroke, within `tolerance` of the true one. Filled under
// `INKCAST_NON_ZERO`, it is the stroke. A tolerance of 0.002 pixels keeps every pixel exact.
enum InkcastStatus inkcast_path_outline_stroke(const struct InkcastPath *path,
                                               const struct InkcastStroke *stroke,
                                               double tolerance,
                                               struct InkcastPath **out);

// Starts a contour. A path must begin with this.
enum InkcastStatus inkcast_path_move_to(struct InkcastPath *path, double x, double y);

// Adds a line.
enum InkcastStatus inkcast_path_line_to(struct InkcastPath *path, double x, double y);

// Adds a quadratic curve with the control point (x1, y1).
enum InkcastStatus inkcast_path_quad_to(struct InkcastPath *path,
                                        double x1,
                                        double y1,
                                        double x,
                                        double y);

// Adds a cubic curve with the control points (x1, y1) and (x2, y2).
enum InkcastStatus inkcast_path_cubic_to(struct InkcastPath *path,
                                         double x1,
                                         double y1,
                                         double x2,
                                         double y2,
                                         double x,
                                         double y);

// Closes the contour with a line to its start.
enum InkcastStatus inkcast_path_close(struct InkcastPath *path);

// Frees a path, or does nothing with null.
void inkcast_path_free(struct InkcastPath *path);

// Hands the coverage of a path on `width` by `height` pixels to `emit`, row by row and from left to
// right. Pixels that are in no span are not covered. `user` is passed on untouched.
enum InkcastStatus inkcast_fill_spans(const struct InkcastPath *path,
                                      struct InkcastTransform transform,
                                      uint32_t rule,
                                      uint32_t width,
                                      uint32_t height,
                                      InkcastSpanCallback emit,
                                      void *user);

// The cause of this thread's last call failing, in UTF-8. After a call that worked it is a warning,
// or else empty. It is never null, and lasts until this thread's next call that returns a status.
const char *inkcast_message(void);

// Makes a text of a UTF-8 string, with `size` pixels to the em. A bad size is reported when the text
// is measured or drawn.
enum InkcastStatus inkcast_text_new(const char *utf8,
                                    const struct InkcastFont *font,
                                    double size,
                                    struct InkcastText **out);

// Adds a font for the characters that the earlier ones lack.
enum InkcastStatus inkcast_text_add_fallback(struct InkcastText *text,
                                             const struct InkcastFont *font);

// Wraps lines at a width in pixels.
enum InkcastStatus inkcast_text_set_width(struct InkcastText *text, double width);

// Aligns lines by one of `INKCAST_ALIGN_*`. Until then, they begin on the side that their script does.
enum InkcastStatus inkcast_text_set_align(struct InkcastText *text,
                                          uint32_t align);

// Gives the box around the lines, when the left end of the first baseline is at (0, 0).
enum InkcastStatus inkcast_text_measure(const struct InkcastText *text, struct InkcastBox *out);

// Frees a text, or does nothing with null.
void inkcast_text_free(struct InkcastText *text);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus
