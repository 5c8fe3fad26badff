//! JPEG, WebP and GIF.

use inkcast::{Color, ErrorKind, Frame, Image};

/// Four flat quarters, 32 wide and 16 high in all, with the reds 0, 80, 160 and 240 in reading order.
fn quarters() -> Image {
    let pixel = |index: u32| [(index % 32 / 16 * 80 + index / 256 * 160) as u8, 90, 30, 255];
    Image::from_rgba(32, 16, (0..512).flat_map(pixel).collect::<Vec<_>>()).unwrap()
}

/// Which quarter lies in each corner.
fn corners(image: &Image) -> [u8; 4] {
    let (right, bottom) = (image.width() - 1, image.height() - 1);
    [(0, 0), (right, 0), (0, bottom), (right, bottom)]
        .map(|(x, y)| (image.pixel(x, y).unwrap().r / 8 + 5) / 10)
}

#[test]
fn a_jpeg_is_turned_as_its_exif_says() {
    let jpeg = quarters().encode_jpeg(95).unwrap();
    let turned = [
        [0, 1, 2, 3],
        [1, 0, 3, 2],
        [3, 2, 1, 0],
        [2, 3, 0, 1],
        [0, 2, 1, 3],
        [2, 0, 3, 1],
        [3, 1, 2, 0],
        [1, 3, 0, 2],
    ];
    for (orientation, expected) in (1..).zip(turned) {
        let header = b"\xFF\xE1\0\x22Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0";
        let file = [&jpeg[..2], header, &[orientation, 0, 0, 0, 0, 0, 0], &jpeg[2..]].concat();
        let image = Image::decode_photo(&file).unwrap();
        assert_eq!(
            (corners(&image), image.width()),
            (expected, if orientation < 5 { 32 } else { 16 })
        );
    }
}

#[test]
fn a_jpeg_lays_what_is_clear_on_white() {
    let clear = Image::from_rgba(8, 8, [0; 256]).unwrap().encode_jpeg(90).unwrap();
    assert_eq!(Image::decode_photo(&clear).unwrap().pixel(3, 3), Some(Color::WHITE));
}

#[test]
fn webp_loses_nothing() {
    let mut rng = fastrand::Rng::with_seed(1);
    let rgba: Vec<_> = (0..4 * 7 * 5).map(|_| rng.u8(1..)).collect();
    let file = Image::from_rgba(7, 5, &rgba[..]).unwrap().encode_webp().unwrap();
    assert_eq!(Image::decode_photo(&file).unwrap().to_rgba(), rgba);
}

#[test]
fn a_gif_gives_its_first_frame() {
    let gif =
        b"GIF89a\x01\0\x01\0\x80\0\0\x0A\x14\x1E\0\0\0,\0\0\0\0\x01\0\x01\0\0\x02\x02\x44\x01\0;";
    assert_eq!(Image::decode_photo(gif).unwrap().to_rgba(), [10, 20, 30, 255]);
}

#[test]
fn a_file_that_is_cut_short_is_refused() {
    for file in [quarters().encode_jpeg(95).unwrap(), quarters().encode_webp().unwrap()] {
        for len in (0..file.len() - 8).step_by(3) {
            assert!(Image::decode_photo(&file[..len]).is_err(), "{len} of {}", file.len());
        }
    }
    assert_eq!(quarters().encode_jpeg(0).unwrap_err().kind(), ErrorKind::InvalidInput);
}

#[test]
fn an_image_keeps_the_options_of_its_file() {
    let image = inkcast::Text::new("Some words ".repeat(9)).width(300.0).render().unwrap();
    let size = |level| image.clone().with_compression(level).encode_png().unwrap().len();
    assert!(size(inkcast::Compression::Best) < size(inkcast::Compression::Fast));
    assert_eq!((image.quality(), image.clone().with_quality(7).unwrap().quality()), (90, 7));
    assert!(image.clone().with_quality(0).is_err());
    assert_eq!((image.dpi(), image.clone().with_dpi(72.0).unwrap().dpi()), (None, Some(72.0)));
    assert_eq!(image.as_rgba(), None);
    assert_eq!(Image::from_rgba(1, 1, [1, 2, 3, 4]).unwrap().as_rgba(), Some(&[1, 2, 3, 4][..]));
}

#[test]
fn an_image_takes_the_options_of_its_frame() {
    let scene = inkcast::Text::new("Some words").layout().unwrap().to_scene();
    let frame = Frame::new().compression(inkcast::Compression::Fast).dpi(300.0).quality(7);
    let picture = frame.place(&scene).unwrap();
    for image in [picture.to_image().unwrap(), picture.to_distance_field(4.0).unwrap()] {
        assert_eq!((image.dpi(), image.quality()), (Some(300.0), 7));
        let png = |level| image.clone().with_compression(level).encode_png().unwrap();
        assert!(image.encode_png().unwrap() == png(inkcast::Compression::Fast));
        assert!(image.encode_png().unwrap() != png(inkcast::Compression::default()));
    }
}
