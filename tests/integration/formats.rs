//! The bytes that projectors and image readers care about.

use fringehop::{Format, Frame, Orientation, Recipe, Size};

use crate::oracle::{DEFAULT_H73, Pattern};
use crate::support::{Sandbox, digits};

fn chunk_names(png: &[u8]) -> Vec<String> {
    let (mut names, mut rest) = (Vec::new(), &png[8..]);
    while !rest.is_empty() {
        names.push(String::from_utf8(rest[4..8].to_vec()).unwrap());
        rest = &rest[12 + u32::from_be_bytes(rest[..4].try_into().unwrap()) as usize..];
    }
    names.dedup();
    names
}

#[test]
fn a_png_is_plain_rgb_with_no_colour_chunk() {
    let sandbox = Sandbox::new();
    for orientation in ["vertical", "diagonal"] {
        let png = sandbox.ok(&format!("render -o - --orientation {orientation}")).bytes;
        assert_eq!(chunk_names(&png), ["IHDR", "tEXt", "IDAT", "IEND"]);
        assert_eq!(png[24..26], [8, 2]);
    }
    assert!(sandbox.names(".").is_empty());
}

#[test]
fn extreme_sizes_decode_with_valid_checksums() {
    for (width, height) in
        [(1, 1), (1, 2), (2, 1), (1, 16_384), (16_384, 1), (16_384, 2), (10_923, 40), (3, 5000)]
    {
        for (orientation, name) in
            [(Orientation::Vertical, "vertical"), (Orientation::Horizontal, "horizontal")]
        {
            let count = if name == "vertical" { width } else { height }.min(252) as usize;
            let recipe = Recipe::new()
                .size(Size::new(width, height).unwrap())
                .orientation(orientation)
                .fringes(count);
            let bytes = Frame::new(&recipe).unwrap().encode(Format::Png).unwrap();
            let mut decoder = png::Decoder::new(std::io::Cursor::new(bytes));
            decoder.ignore_checksums(false);
            let mut reader = decoder.read_info().unwrap();
            let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
            reader.next_frame(&mut pixels).unwrap();
            reader.finish().unwrap();
            assert!(
                pixels
                    == Pattern::plain((width, height), name, digits(&DEFAULT_H73[..count]))
                        .image()
                        .into_raw()
            );
        }
    }
}

#[test]
fn the_extension_picks_the_format_in_any_case() {
    let sandbox = Sandbox::new();
    for (name, magic) in [
        ("a.PNG", &b"\x89PNG"[..]),
        ("a.Bmp", b"BM"),
        ("a.tif", b"II"),
        ("a.TIFF", b"II"),
        ("a.ppm", b"P6"),
    ] {
        sandbox.ok(&format!("render --size 300x2 -o {name}"));
        assert!(sandbox.read(name).starts_with(magic), "{name}");
    }
}

#[test]
fn a_bmp_has_the_header_that_dlp_kits_take() {
    let sandbox = Sandbox::new();
    // Five pixels a row: blue, green, cyan, red and magenta.
    for (options, bits, colors, row) in [
        ("", 24, 0, &[255, 0, 0, 0, 255, 0, 255, 255, 0, 0, 0, 255, 255, 0, 255, 0][..]),
        ("--channel b", 8, 256, &[255, 0, 255, 0, 255, 0, 0, 0]),
        ("--channel b --bit-depth 1", 1, 2, &[0b1010_1000, 0, 0, 0]),
    ] {
        sandbox.ok(&format!("render --size 5x2 --fringes 5 -o a.bmp {options}"));
        let file = sandbox.read("a.bmp");
        let field = |at: usize| u32::from_le_bytes(file[at..at + 4].try_into().unwrap()) as usize;
        let data = 54 + 4 * colors;
        assert_eq!(
            [2, 10, 14, 18, 22, 26, 30].map(field),
            [file.len(), data, 40, 5, 2, 1 + (bits << 16), 0]
        );
        for (index, entry) in file[54..data].chunks(4).enumerate() {
            let grey = (index * 255 / (colors - 1)) as u8;
            assert_eq!(entry, [grey, grey, grey, 0]);
        }
        assert_eq!(file[data..], row.repeat(2));
    }
}

#[test]
fn split_channels_are_the_planes_of_the_colour_image() {
    for (extension, bits) in [("png", 1), ("png", 8), ("bmp", 1), ("bmp", 8)] {
        for orientation in ["vertical", "horizontal", "diagonal"] {
            let sandbox = Sandbox::new();
            let options = format!("--size 301x67 --fringes 20 --orientation {orientation}");
            let color =
                image::load_from_memory(&sandbox.ok(&format!("render {options} -o -")).bytes)
                    .unwrap()
                    .into_rgb8();
            sandbox.ok(&format!(
                "render {options} --split-channels --bit-depth {bits} -o p.{extension}"
            ));
            let names = ["0_r", "1_g", "2_b"].map(|label| format!("p_{label}.{extension}"));
            assert_eq!(sandbox.names("."), names);
            for (channel, name) in names.iter().enumerate() {
                assert!(
                    sandbox
                        .image(name)
                        .pixels()
                        .zip(color.pixels())
                        .all(|(grey, rgb)| grey.0 == [rgb[channel]; 3])
                );
                assert!(extension == "bmp" || sandbox.read(name)[24..26] == [bits, 0]);
            }
        }
    }
}
