//! The properties that are drawn, and the form of each one's value.

/// What a percentage of a length is of.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Basis {
    FontSize,
    /// Something that is known only where the value is used.
    Later,
}

/// The grammar of a property.
#[derive(Clone, Copy)]
pub(super) enum Grammar {
    /// One of some words, which are separated by spaces.
    Word(&'static str),
    /// Any of some words, in any order.
    Words(&'static str),
    /// A length or one of some words.
    Length(Basis, &'static str),
    /// The same, but not negative.
    Extent(&'static str),
    Color,
    Paint,
    Opacity,
    MiterLimit,
    Dashes,
    Link,
    ClipPath,
    Filter,
    Transform,
    PathData,
    Families,
    FontSize,
    FontWeight,
    FontStretch,
    FontStyle,
    FontVariant,
    FontFeatures,
    FontVariations,
    LineHeight,
}

/// Where a property has an effect, and so where a fault in it is worth a warning.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scope {
    Anything,
    Text,
    /// The boxes of HTML.
    Boxes,
}

macro_rules! properties {
    ($($name:ident $css:literal $scope:ident $is_attribute:literal $grammar:expr;)*) => {
        /// A longhand property. The inherited ones come first.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(in crate::svg) enum Property {
            $($name,)*
        }

        impl Property {
            pub(super) const ALL: &[Self] = &[$(Self::$name,)*];

            /// The property with a name in lower case.
            pub(super) fn named(name: &str) -> Option<Self> {
                match name {
                    $($css => Some(Self::$name),)*
                    _ => None,
                }
            }

            pub(in crate::svg) fn name(self) -> &'static str {
                [$($css,)*][self as usize]
            }

            /// Whether any SVG element may have it as an attribute.
            pub(super) fn is_attribute(self) -> bool {
                [$($is_attribute,)*][self as usize]
            }

            pub(super) fn scope(self) -> Scope {
                [$(Scope::$scope,)*][self as usize]
            }

            pub(super) fn grammar(self) -> Grammar {
                use {Basis::Later, Grammar::*};
                match self {
                    $(Self::$name => $grammar,)*
                }
            }
        }
    };
}

const BASELINES: &str = "auto baseline alphabetic use-script no-change reset-size before-edge \
    text-before-edge text-top middle central after-edge text-after-edge text-bottom ideographic \
    hanging mathematical";
const BLEND_MODES: &str = "normal multiply screen overlay darken lighten color-dodge color-burn \
    hard-light soft-light difference exclusion hue saturation color luminosity plus-lighter";
const DISPLAYS: &str = "none inline block inline-block flex inline-flex grid inline-grid table \
    inline-table table-cell table-row table-row-group table-header-group table-footer-group \
    table-column table-column-group table-caption list-item contents flow-root run-in compact marker";
const IMAGE_RENDERINGS: &str = "auto optimizeSpeed optimizeQuality smooth high-quality crisp-edges \
    pixelated -webkit-optimize-contrast";
const ALIGNMENTS: &str =
    "normal stretch safe unsafe start flex-start left center end flex-end right";
const SIZES: &str = "auto none fit-content max-content";

properties! {
    Color "color" Anything true Color;
    ColorScheme "color-scheme" Anything false Words("normal light dark only");
    Fill "fill" Anything true Paint;
    FillOpacity "fill-opacity" Anything true Opacity;
    FillRule "fill-rule" Anything true Word("nonzero evenodd");
    ClipRule "clip-rule" Anything true Word("nonzero evenodd");
    Stroke "stroke" Anything true Paint;
    StrokeOpacity "stroke-opacity" Anything true Opacity;
    StrokeWidth "stroke-width" Anything true Length(Later, "");
    StrokeLinecap "stroke-linecap" Anything true Word("butt round square");
    StrokeLinejoin "stroke-linejoin" Anything true Word("miter miter-clip round bevel");
    StrokeMiterlimit "stroke-miterlimit" Anything true MiterLimit;
    StrokeDasharray "stroke-dasharray" Anything true Dashes;
    StrokeDashoffset "stroke-dashoffset" Anything true Length(Later, "");
    PaintOrder "paint-order" Anything true Words("normal fill stroke markers");
    MarkerStart "marker-start" Anything true Link;
    MarkerMid "marker-mid" Anything true Link;
    MarkerEnd "marker-end" Anything true Link;
    Visibility "visibility" Anything true Word("visible hidden collapse");
    ShapeRendering "shape-rendering" Anything true Word("auto optimizeSpeed crispEdges geometricPrecision");
    ImageRendering "image-rendering" Anything true Word(IMAGE_RENDERINGS);
    ColorInterpolation "color-interpolation" Anything true Word("auto sRGB linearRGB");
    ColorInterpolationFilters "color-interpolation-filters" Anything true Word("auto sRGB linearRGB");
    FontFamily "font-family" Text true Families;
    FontSize "font-size" Text true FontSize;
    FontWeight "font-weight" Text true FontWeight;
    FontStretch "font-stretch" Text true FontStretch;
    FontStyle "font-style" Text true FontStyle;
    FontVariantCaps "font-variant-caps" Text false FontVariant;
    FontVariantLigatures "font-variant-ligatures" Text false FontVariant;
    FontVariantNumeric "font-variant-numeric" Text false FontVariant;
    FontVariantEastAsian "font-variant-east-asian" Text false FontVariant;
    FontVariantPosition "font-variant-position" Text false FontVariant;
    FontFeatureSettings "font-feature-settings" Text true FontFeatures;
    FontVariationSettings "font-variation-settings" Text true FontVariations;
    FontKerning "font-kerning" Text false Word("auto normal none");
    FontOpticalSizing "font-optical-sizing" Text true Word("auto none");
    FontSynthesis "font-synthesis" Text false Words("none weight style small-caps position");
    LetterSpacing "letter-spacing" Text true Length(Basis::FontSize, "normal");
    WordSpacing "word-spacing" Text true Length(Later, "normal");
    TextAnchor "text-anchor" Text true Word("start middle end");
    TextTransform "text-transform" Text false Word("none uppercase lowercase capitalize");
    TextOrientation "text-orientation" Text false Word("mixed upright sideways sideways-right");
    WritingMode "writing-mode" Text true Word("horizontal-tb lr lr-tb rl rl-tb vertical-rl vertical-lr tb tb-rl");
    Direction "direction" Text true Word("ltr rtl");
    DominantBaseline "dominant-baseline" Text true Word(BASELINES);
    WhiteSpaceCollapse "white-space-collapse" Text false Word("collapse preserve preserve-breaks preserve-spaces break-spaces");
    TextWrapMode "text-wrap-mode" Boxes false Word("wrap nowrap");
    OverflowWrap "overflow-wrap" Boxes false Word("normal break-word anywhere");
    WordBreak "word-break" Boxes false Word("normal break-word break-all");
    LineHeight "line-height" Boxes false LineHeight;
    TextAlign "text-align" Boxes false Word("start end left right center -webkit-center");

    Display "display" Anything true Word(DISPLAYS);
    Opacity "opacity" Anything true Opacity;
    ClipPath "clip-path" Anything true ClipPath;
    Mask "mask" Anything true Link;
    MaskType "mask-type" Anything true Word("luminance alpha");
    Filter "filter" Anything true Filter;
    MixBlendMode "mix-blend-mode" Anything false Word(BLEND_MODES);
    Isolation "isolation" Anything false Word("auto isolate");
    Overflow "overflow" Anything true Word("visible auto hidden scroll clip");
    Transform "transform" Anything true Transform;
    TransformOrigin "transform-origin" Anything true Transform;
    TransformBox "transform-box" Anything false Word("view-box fill-box content-box stroke-box border-box");
    Translate "translate" Anything false Transform;
    Rotate "rotate" Anything false Transform;
    Scale "scale" Anything false Transform;
    VectorEffect "vector-effect" Anything true Word("none non-scaling-stroke");
    StopColor "stop-color" Anything true Color;
    StopOpacity "stop-opacity" Anything true Opacity;
    FloodColor "flood-color" Anything true Color;
    FloodOpacity "flood-opacity" Anything true Opacity;
    LightingColor "lighting-color" Anything true Color;
    X "x" Anything false Length(Later, "");
    Y "y" Anything false Length(Later, "");
    Cx "cx" Anything false Length(Later, "");
    Cy "cy" Anything false Length(Later, "");
    R "r" Anything false Extent("");
    Rx "rx" Anything false Extent("auto");
    Ry "ry" Anything false Extent("auto");
    D "d" Anything false PathData;
    AlignmentBaseline "alignment-baseline" Text true Word(BASELINES);
    BaselineShift "baseline-shift" Text true Length(Basis::FontSize, "baseline sub super");
    TextDecorationLine "text-decoration-line" Text false Words("none underline overline line-through blink");
    TextDecorationColor "text-decoration-color" Text false Color;
    TextDecorationStyle "text-decoration-style" Text false Word("solid");
    UnicodeBidi "unicode-bidi" Text true Word("normal embed isolate bidi-override isolate-override plaintext");
    BackgroundColor "background-color" Boxes true Color;
    Width "width" Boxes false Extent(SIZES);
    Height "height" Boxes false Extent(SIZES);
    MinWidth "min-width" Boxes false Extent(SIZES);
    MaxWidth "max-width" Boxes false Extent(SIZES);
    MaxHeight "max-height" Boxes false Extent(SIZES);
    MarginTop "margin-top" Boxes false Length(Later, "auto");
    MarginRight "margin-right" Boxes false Length(Later, "auto");
    MarginBottom "margin-bottom" Boxes false Length(Later, "auto");
    MarginLeft "margin-left" Boxes false Length(Later, "auto");
    PaddingTop "padding-top" Boxes false Extent("");
    PaddingRight "padding-right" Boxes false Extent("");
    PaddingBottom "padding-bottom" Boxes false Extent("");
    PaddingLeft "padding-left" Boxes false Extent("");
    BoxSizing "box-sizing" Boxes false Word("content-box border-box");
    VerticalAlign "vertical-align" Boxes false Length(Basis::FontSize, "baseline sub super top middle bottom");
    AlignItems "align-items" Boxes false Words(ALIGNMENTS);
    JustifyContent "justify-content" Boxes false Words(ALIGNMENTS);
    FlexDirection "flex-direction" Boxes false Word("row column");
}

// The cascade keeps a bit for each.
const _: () = assert!(Property::ALL.len() <= 128);

impl Property {
    /// How many are inherited.
    pub(super) const INHERITED: usize = Self::Display as usize;

    pub(super) fn is_inherited(self) -> bool {
        (self as usize) < Self::INHERITED
    }

    /// Those that the values of others depend on, in the order that they must be known.
    pub(super) const DECIDED_FIRST: [Self; 3] = [Self::FontSize, Self::ColorScheme, Self::Color];
}
