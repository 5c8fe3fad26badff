//! What scripts rely on: flags, JSON fields and exit statuses. These may grow, but never shrink.

use serde_json::Value;

use crate::run::{Run, inkcast, scratch};

// A flag that takes a value ends in `=`, followed by its keywords if it has any.
const PICTURE: &str = "-o= --output= --output-file= --canvas= --origin= --margin= --color= \
    --foreground= --background= --transform= --tolerance= --threads= \
    --compression=fast,balanced,best --on= --dpi= --shadow= --seamless --quality= \
    --gravity=center,north,northeast,east,southeast,south,southwest,west,northwest";
const STROKE: &str = "--stroke-width= --stroke-color= --cap=butt,round,square \
    --join=miter,miter-clip,round,bevel --miter-limit= --dash= --dash-offset=";
const FONT: &str = "--font= --font-file= --family= --face-index= --font-dir=";
const FALLBACK: &str = "--system-fonts --no-system-fonts --strict";
const AXES: &str = "--instance= --variations=";
const RULE: &str = "--fill-rule=nonzero,non-zero,evenodd,even-odd";
const TEXT: &str = "--text= --text-file= --unicodes= --encoding= --ink --gamma= --mono \
    --json --size= --font-size= --features= --direction=auto,ltr,rtl,ttb,btt --language= \
    --script= --width= --fit= --align=start,end,left,center,centre,right,justify --line-height= \
    --line-space= --letter-spacing= --tab-size= --palette= --font-palette= --along= \
    --along-offset= --warp=arch,wave,bulge --bend= --markup --escapes --bold --weight= --italic \
    --underline --strikethrough --orientation=upright,mixed,sideways --max-lines= \
    --hinting=none,light,slight,full --sdf=";
const SVG: &str = "-w= --width= --height= -z= --scale= --zoom= -a --keep-aspect-ratio --id= \
    --export-id= --ink --export-area-drawing --stylesheet= --language= --languages= --allow-files= \
    --serif-family= --sans-serif-family= --monospace-family= --cursive-family= --fantasy-family= \
    --quiet -b= --background-color=";
const CURVE: &str = "--file= --degree= --knots=clamped,uniform,periodic --weights= --tangents= \
    --closed --spacing=uniform,centripetal,chordal --encoding= \
    --steps= --rule=chaikin,cubic --coefficients=";
const CHECK: &str = "--curve=bezier,conic,hermite,catmull-rom,spline,bspline,b-spline,nurbs,chaikin \
    --text= --require=C0,G1,C1,G2,C2 --near-misses -o= --output= --output-file= --size= --json \
    --position-tolerance= --angle-tolerance= --curvature-tolerance= --derivative-tolerance= \
    --near-gap= --near-angle= --grid= --glyph= --repair= --allow-tapers";
const OUTLINE: &str = "--file= --text= --size= --font-size= --tolerance=";
const MESH: &str = "-o= --output= --output-file= --view= --canvas= --color= --foreground= \
    --background=";
const SWEEP: &str = "--spine= --closed --scale= --no-caps";
const PATCHES: &str = "--up=y,z --tolerance= --trim= --trim-file= --trim-text=";

const COMMANDS: &[(&str, &[&str])] = &[
    ("text", &[TEXT, FONT, FALLBACK, AXES, STROKE, PICTURE]),
    ("path", &["--file= --fill= --sdf=", RULE, STROKE, PICTURE]),
    ("curve", &["--at= --even= --length --fill= --plot --sdf=", CURVE, RULE, STROKE, PICTURE]),
    ("svg", &[SVG, FONT, FALLBACK, PICTURE]),
    ("flatten", &["--file= --tolerance="]),
    ("combine", &["union intersect intersection subtract difference xor --file=", RULE]),
    ("offset", &["--file= --by= --join=miter,miter-clip,round,bevel --miter-limit=", RULE]),
    ("check", &[CHECK, CURVE, FONT, AXES]),
    (
        "diff",
        &[
            "--tolerance= --max-pixels= -o= --output= --output-file= --report= --json",
            "--ignore= --allow-rounding",
        ],
    ),
    ("review", &["--report="]),
    ("accept", &["--all --from="]),
    ("font", &["--face-index= --json"]),
    ("surface extrude", &["--depth=", RULE, OUTLINE, FONT, AXES, MESH]),
    ("surface revolve", &["--axis=x,y", OUTLINE, FONT, AXES, MESH]),
    ("surface sweep", &[SWEEP, OUTLINE, FONT, AXES, MESH]),
    ("surface patches", &[PATCHES, RULE, FONT, AXES, MESH]),
    ("surface subdivide", &["--levels= --scheme=catmull-clark,doo-sabin --up=y,z", MESH]),
];

/// Runs a command line whose arguments hold no spaces.
fn run(line: &str) -> Run {
    inkcast(&line.split(' ').collect::<Vec<_>>())
}

#[test]
fn every_flag_and_keyword_is_known() {
    for (command, groups) in COMMANDS {
        // Parsing stops at the first fault, so help appears only if all before it was accepted.
        let accepts = |words: &str| run(&format!("{command} {words} --help")).status == 0;
        assert!(!accepts("--no-such-flag"), "{command}");
        for flag in groups.iter().flat_map(|group| group.split(' ')) {
            let Some((name, keywords)) = flag.split_once('=') else {
                assert!(accepts(flag), "{command} {flag}");
                continue;
            };
            run(&format!("{command} {name}")).assert_refused("a value is required");
            for keyword in keywords.split_terminator(',') {
                assert!(accepts(&format!("{name} {keyword}")), "{command} {name} {keyword}");
            }
        }
    }
}

#[test]
fn aliases_mean_what_their_flags_mean() {
    for (line, flag, alias, value) in [
        ("text a", "--size", "--font-size", "20"),
        ("text a", "--color", "--foreground", "red"),
        ("text a", "--font", "--font-file", "fonts/Quicksand-Regular.ttf"),
        ("surface extrude --text L", "--size", "--font-size", "20"),
    ] {
        let [by_flag, by_alias] = [flag, alias].map(|name| run(&format!("{line} {name} {value}")));
        assert_eq!((by_flag.status, by_alias.status), (0, 0), "{alias}: {}", by_alias.stderr);
        assert!(by_flag.stdout == by_alias.stdout && by_flag.stdout != run(line).stdout, "{alias}");
    }
}

/// Asserts that each object, named by its JSON pointer, has the fields listed for it.
#[track_caller]
fn assert_fields(run: &Run, objects: &[(&str, &str)]) {
    let document: Value = serde_json::from_slice(&run.stdout).expect(&run.stderr);
    for (pointer, fields) in objects {
        for field in fields.split(' ') {
            let pointer = format!("{pointer}/{field}");
            assert!(document.pointer(&pointer).is_some(), "no {pointer} in {document}");
        }
    }
}

const BOX: &str = "x y width height";

#[test]
fn text_json_keeps_its_fields() {
    let objects = [
        ("", "size missing borrowed warnings truncated"),
        ("/picture", "width height origin/1"),
        ("/ink", BOX),
        ("/bounds", BOX),
        ("/lines/0", "start end baseline/1"),
        ("/lines/0/bounds", BOX),
        ("/glyphs/0", "id font cluster line x y advance"),
    ];
    assert_fields(&run("text a --json"), &objects);
}

#[test]
fn check_json_keeps_its_fields() {
    let objects = [
        ("", "require failures damaged"),
        ("/tolerances", "position angle curvature derivative near_gap near_angle grid"),
        (
            "/joins/0",
            "contour at/1 geometric parametric gap angle curvature/1 curvature_jump fails",
        ),
        ("/joins/0", "allowance"),
        ("/contours/0", "start/1 end/1 closed"),
        ("/near_misses/0", "kind at/1 to/1 size allowance severity taper"),
    ];
    assert_fields(&run("check M0,0L10,0L20,0.1 --json"), &objects);
    let of_glyphs = [("/joins/0", "glyph character"), ("/contours/0", "glyph character")];
    assert_fields(&run("check --font fonts/Quicksand-Regular.ttf --text o --json"), &of_glyphs);
}

#[test]
fn font_json_keeps_its_fields() {
    let objects = [
        ("/faces/0", "index family style full_name postscript_name version copyright license"),
        ("/faces/0", "weight italic monospaced glyphs outlines color_formats palettes"),
        ("/faces/0", "features scripts tables coverage/characters coverage/ranges/0/1"),
        ("/faces/0/metrics", "units_per_em ascender descender line_gap x_height cap_height"),
        ("/faces/0/axes/0", "tag name min default max hidden"),
        ("/faces/0/instances/0", "name postscript_name values/wght"),
    ];
    assert_fields(&run("font fonts/Inter-roman.var.ttf --json"), &objects);
}

/// Two files of one size that differ.
fn unlike_pictures(prefix: &str) -> [String; 2] {
    ["a", "b"].map(|letter| {
        let file = scratch(&format!("{prefix}-{letter}.png"));
        assert_eq!(inkcast(&["text", letter, "--canvas", "40x40", "-o", &file]).status, 0);
        file
    })
}

#[test]
fn diff_json_keeps_its_fields() {
    let [a, b] = unlike_pictures("contract-json");
    let objects = [
        ("", "passed tolerance/levels tolerance/max_pixels"),
        ("", "ignore tolerance/max_percent tolerance/allow_rounding"),
        ("/images/0", "name status passed"),
        ("/images/0/comparison", "expected_size/1 actual_size/1"),
        ("/images/0/comparison", "differing beyond_tolerance max_level ignored rounding_between"),
        ("/images/0/comparison/bounds", BOX),
        ("/images/0/comparison/worst", "x y expected/3 actual/3"),
    ];
    assert_fields(&inkcast(&["diff", &a, &b, "--json"]), &objects);
}

#[test]
fn status_1_is_a_check_or_comparison_that_failed() {
    let [a, b] = unlike_pictures("contract-status");
    assert_eq!([&a, &b].map(|actual| inkcast(&["diff", &a, actual]).status), [0, 1]);
    let check = |class| run(&format!("check M0,0H1V1 --require {class}")).status;
    assert_eq!(["C0", "G1"].map(check), [0, 1]);
}

#[test]
fn status_2_is_bad_usage_or_input() {
    for line in [
        "absent",
        "text a --font absent",
        "path --file absent",
        "curve bezier --file absent",
        "svg absent",
        "flatten --file absent",
        "check --file absent",
        "diff absent absent",
        "font absent",
        "surface extrude --file absent",
        "surface patches absent",
    ] {
        run(line).assert_refused("absent");
    }
}
