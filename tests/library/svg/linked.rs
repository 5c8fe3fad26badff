//! What a document links to, and the parts of one that are drawn alone.

use std::fs;
use std::path::{Path, PathBuf};

use inkcast::svg::{Svg, SvgOptions};
use inkcast::{Color, Image};

use super::{area, document};

/// A folder with `secret.png` in it, and `allowed/a b.png` and `allowed/inner` below it.
fn folders(name: &str) -> PathBuf {
    let top = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = fs::remove_dir_all(&top);
    fs::create_dir_all(top.join("allowed/inner")).unwrap();
    for file in ["secret.png", "allowed/a b.png"] {
        Image::from_rgba(1, 1, [255; 4]).unwrap().save(top.join(file)).unwrap();
    }
    top.canonicalize().unwrap()
}

fn open(top: &Path, body: &str, options: &SvgOptions) -> Svg {
    let file = top.join("allowed/inner/it.svg");
    fs::write(&file, document(body)).unwrap();
    Svg::open(file, options).unwrap()
}

#[test]
fn only_files_in_the_allowed_folder_are_read() {
    let top = folders("allowed-images");
    let allowing = SvgOptions::new().allow_files(top.join("allowed"));
    let show = |address: &str, options: &SvgOptions| {
        open(&top, &format!("<image width='4' height='4' href='{address}'/>"), options)
    };
    assert_eq!(area(&show("../a%20b.png", &allowing).render().unwrap()), 16.0);
    assert!(show("../a%20b.png", &SvgOptions::default()).warnings()[0].contains("--allow-files"));
    #[cfg_attr(not(unix), allow(unused_mut, reason = "only Unix adds a link"))]
    let mut refused = vec![
        ("../../secret.png".to_owned(), "outside"),
        ("%2e%2e/%2e%2e/secret.png".into(), "outside"),
        (top.join("secret.png").display().to_string(), "outside"),
        (format!("file://{}", top.join("secret.png").display()), "outside"),
        ("https://example.invalid/a.png".into(), "never fetched"),
        ("..".into(), "not a file"),
    ];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(&top, top.join("allowed/inner/way")).unwrap();
        refused.push(("way/secret.png".into(), "outside"));
    }
    for (address, reason) in refused {
        let svg = show(&address, &allowing);
        assert!(svg.warnings()[0].contains(reason), "{:?}", svg.warnings());
        assert_eq!(area(&svg.render().unwrap()), 0.0, "{address}");
    }
    // An image may not link on.
    fs::write(
        top.join("allowed/on.svg"),
        document("<image width='4' height='4' href='a%20b.png'/>"),
    )
    .unwrap();
    assert_eq!(area(&show("../on.svg", &allowing).render().unwrap()), 0.0);
}

#[test]
fn style_sheets_import_from_their_own_folder() {
    let top = folders("allowed-sheets");
    fs::write(top.join("allowed/first.css"), "@import 'second.css';").unwrap();
    fs::write(top.join("allowed/second.css"), "rect{fill:lime}").unwrap();
    let options = SvgOptions::new().allow_files(top.join("allowed")).strict(true);
    let svg = open(
        &top,
        "<style>@import url(../first.css);</style><rect width='4' height='4'/>",
        &options,
    );
    assert_eq!(svg.render().unwrap().pixel(1, 1), Some(Color::rgb(0, 255, 0)));
}

#[test]
fn one_element_or_the_ink_sets_the_size() {
    let text = document(
        "<symbol id='icon' viewBox='0 0 8 6'><rect width='2' height='2'/></symbol><defs><rect id='spare' width='5' height='3'/></defs>\
         <rect x='-10' width='20' height='30'/><g transform='scale(2)' stroke='red' stroke-width='2'><rect id='it' x='2' y='2' width='4' height='1'/></g>",
    );
    let drawn = |options: SvgOptions| {
        Svg::from_bytes(&text, &options).map(|svg| (svg.size(), area(&svg.render().unwrap())))
    };
    assert_eq!(drawn(SvgOptions::new().element("it")).unwrap(), ((12, 6), 72.0));
    assert_eq!(drawn(SvgOptions::new().element("spare").width(10)).unwrap(), ((10, 6), 60.0));
    assert_eq!(drawn(SvgOptions::new().element("icon")).unwrap(), ((8, 6), 4.0));
    assert_eq!(drawn(SvgOptions::new().crop_to_ink(true)).unwrap(), ((24, 30), 624.0));
    assert!(
        drawn(SvgOptions::new().element("other"))
            .unwrap_err()
            .to_string()
            .contains("no element has the id")
    );
}

#[test]
fn the_language_chooses_in_a_switch() {
    let text = document(
        "<switch><rect systemLanguage='de, fr' width='1' height='1'/><rect systemLanguage='en-GB' width='2' height='1'/><rect width='3' height='1'/></switch>",
    );
    let inked = |options| area(&Svg::from_bytes(&text, &options).unwrap().render().unwrap());
    assert_eq!(
        [SvgOptions::new().language("fr-CA"), SvgOptions::new(), SvgOptions::new().language("ja")]
            .map(inked),
        [1.0, 2.0, 3.0]
    );
}
