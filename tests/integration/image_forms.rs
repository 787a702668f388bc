//! Each form of image gives the pixels that were stored, or a refusal that names it.

use fringehop::Photo;

use crate::jpeg_writer::{Jpeg, Sampling};
use crate::support::Sandbox;

fn read(sandbox: &Sandbox, bytes: &[u8]) -> fringehop::Result<Photo<'static>> {
    sandbox.write("file", bytes);
    Photo::read(sandbox.path("file"))
}

/// Red, green and blue of each pixel, from 0 to 255.
fn colors(photo: &Photo<'_>) -> Vec<[f64; 3]> {
    let levels: Vec<f64> = match (photo.bytes(), photo.words()) {
        (Some(bytes), _) => bytes.iter().map(|&level| level.into()).collect(),
        (_, words) => words.unwrap().iter().map(|&level| f64::from(level) / 257.0).collect(),
    };
    let channels = levels.len() / (photo.size().width() * photo.size().height()) as usize;
    levels.chunks(channels).map(|pixel| [0, 1, 2].map(|index| pixel[index % channels])).collect()
}

fn from_ycbcr(stored: &[f64]) -> [f64; 3] {
    let [luma, blue, red] = [stored[0], stored[1] - 128.0, stored[2] - 128.0];
    [luma + 1.402 * red, luma - 0.344_136 * blue - 0.714_136 * red, luma + 1.772 * blue]
}

/// Whether a photo has the JPEG's colours, away from the borders of blocks, where chroma is blended.
fn shows(photo: &Photo<'_>, jpeg: &Jpeg) -> bool {
    let (seen, [width, height]) = (colors(photo), jpeg.size);
    let mut centres =
        (4..height).step_by(8).flat_map(|y| (4..width).step_by(8).map(move |x| [x, y]));
    centres.all(|[x, y]| {
        let stored = jpeg.levels_at([x, y]);
        // Adobe stores inks inverted.
        let wanted = match (&stored[..], jpeg.transform) {
            (&[grey], _) => [grey; 3],
            (&[red, green, blue], Some(0)) => [red, green, blue],
            ([_, _, _], _) => from_ycbcr(&stored),
            (_, Some(2)) => from_ycbcr(&stored).map(|ink| (255.0 - ink) * stored[3] / 255.0),
            _ => [0, 1, 2].map(|ink| stored[ink] * stored[3] / 255.0),
        };
        seen[y * width + x].iter().zip(wanted).all(|(seen, wanted)| (seen - wanted).abs() < 2.0)
    })
}

fn every_sampling() -> Vec<Vec<Sampling>> {
    /// The standard's limit for a scan of several components.
    const MOST_BLOCKS: usize = 10;
    let all = || (1..=4).flat_map(|across| (1..=4).map(move |down| [across, down]));
    let mut samplings: Vec<Vec<Sampling>> = all().map(|grey| vec![grey]).collect();
    for (first, second) in all().flat_map(|first| all().map(move |second| (first, second))) {
        let colored = all().map(|third| vec![first, second, third]);
        samplings.extend(
            colored.filter(|all| all.iter().map(|[x, y]| x * y).sum::<usize>() <= MOST_BLOCKS),
        );
    }
    samplings.extend([vec![[1, 1]; 4], vec![[2, 2], [1, 1], [1, 1], [2, 2]]]);
    samplings
}

fn every_jpeg() -> Vec<Jpeg> {
    let mut forms = Vec::new();
    for samplings in every_sampling() {
        let all: Vec<usize> = (0..samplings.len()).collect();
        let mut orders = vec![vec![all.clone()]];
        if let [first, rest @ ..] = &all[..]
            && !rest.is_empty()
        {
            orders.push(all.iter().map(|&component| vec![component]).collect());
            orders.push(all.iter().rev().map(|&component| vec![component]).collect());
            orders.push(vec![vec![*first], rest.to_vec()]);
        }
        let transforms = match all.len() {
            1 => vec![None],
            3 => vec![None, Some(0)],
            _ => vec![Some(0), Some(2)],
        };
        for (scans, &transform) in
            orders.iter().flat_map(|scans| transforms.iter().map(move |each| (scans, each)))
        {
            // The last unit is cut off after its first block, in its middle, or not at all.
            for (size, is_progressive) in [[69, 37], [64, 96], [85, 53]]
                .into_iter()
                .flat_map(|size| [(size, false), (size, true)])
            {
                let (samplings, scans) = (samplings.clone(), scans.clone());
                forms.push(Jpeg { size, samplings, is_progressive, scans, transform });
            }
        }
    }
    forms
}

/// `file_of` gives the file that holds a JPEG.
fn assert_read_or_refused(jpegs: impl Iterator<Item = Jpeg>, file_of: impl Fn(&Jpeg) -> Vec<u8>) {
    let sandbox = Sandbox::new();
    let mut faults = Vec::new();
    for jpeg in jpegs {
        let is_usual = matches!(jpeg.samplings[..], [[1, 1]] | [[1 | 2, 1 | 2], [1, 1], [1, 1]])
            && jpeg.scans.len() == 1
            && jpeg.transform.is_none();
        let fault = match read(&sandbox, &file_of(&jpeg)) {
            Ok(photo) if shows(&photo, &jpeg) => continue,
            Ok(_) => "other pixels".to_owned(),
            Err(error) if !is_usual && error.to_string().contains("JPEG with the sampling") => {
                continue;
            }
            Err(error) => error.to_string(),
        };
        let Jpeg { size, samplings, is_progressive, scans, transform } = jpeg;
        faults.push(format!(
            "{samplings:?} {scans:?} {is_progressive} {transform:?} {size:?}: {fault}"
        ));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_jpeg_is_read_rightly_or_refused_by_its_form() {
    assert_read_or_refused(every_jpeg().into_iter(), Jpeg::to_bytes);
}

/// A TIFF of one strip, with some tags whose values are short numbers.
fn tiff([width, height]: [u16; 2], tags: &[(u16, &[u16])], strip: &[u8]) -> Vec<u8> {
    let [width, height, length] = [[width], [height], [strip.len() as u16]];
    let mut tags =
        [tags, &[(256, &width), (257, &height), (273, &[8]), (278, &height), (279, &length)]]
            .concat();
    tags.sort();
    let mut file = [b"II*\0\0\0\0\0", strip].concat();
    let mut directory = (tags.len() as u16).to_le_bytes().to_vec();
    for (tag, values) in tags {
        let mut stored: Vec<u8> = values.iter().flat_map(|value| value.to_le_bytes()).collect();
        if stored.len() > 4 {
            let offset = (file.len() as u32).to_le_bytes().to_vec();
            file.extend(std::mem::replace(&mut stored, offset));
        }
        stored.resize(4, 0);
        directory.extend(
            [tag, 3, values.len() as u16, 0]
                .iter()
                .flat_map(|word| word.to_le_bytes())
                .chain(stored),
        );
    }
    let start = (file.len() as u32).to_le_bytes();
    file[4..8].copy_from_slice(&start);
    [file, directory, vec![0; 4]].concat()
}

const BITS: u16 = 258;
const COMPRESSION: u16 = 259;
const MEANING: u16 = 262;
const SAMPLES: u16 = 277;
const PLANAR: u16 = 284;
const SUBSAMPLING: u16 = 530;

#[test]
fn tiff_and_pnm_give_their_stored_levels() {
    let sandbox = Sandbox::new();
    let of = |bits: u16, meaning: u16, samples: u16, more: (u16, &[u16]), strip: &[u8]| {
        let bits = vec![bits; samples.into()];
        tiff([2, 1], &[(BITS, &bits), (MEANING, &[meaning]), (SAMPLES, &[samples]), more], strip)
    };
    let plain = (PLANAR, &[1][..]);
    let (greys, two_colors) = ([[51.0; 3], [204.0; 3]], [[1.0, 2.0, 3.0], [250.0, 150.0, 50.0]]);
    let forms = [
        ("grey", of(8, 1, 1, plain, &[51, 204]), greys),
        ("white is zero", of(8, 0, 1, plain, &[204, 51]), greys),
        ("16 bits, white is zero", of(16, 0, 1, plain, &[204, 204, 51, 51]), greys),
        ("4 bits", of(4, 1, 1, plain, &[0x3c]), greys),
        ("4 bits, white is zero", of(4, 0, 1, plain, &[0xc3]), greys),
        ("1 bit, white is zero", of(1, 0, 1, plain, &[0x80]), [[0.0; 3], [255.0; 3]]),
        ("RGB", of(8, 2, 3, plain, &[1, 2, 3, 250, 150, 50]), two_colors),
        (
            "CMYK",
            of(8, 5, 4, plain, &[254, 253, 252, 0, 55, 155, 205, 1]),
            [two_colors[0], [199.0, 100.0, 50.0]],
        ),
        (
            "YCbCr",
            of(8, 6, 3, (SUBSAMPLING, &[1, 1]), &[51, 128, 128, 100, 90, 200]),
            [greys[0], [201.0, 62.0, 33.0]],
        ),
        ("P2", b"P2 2 1 # size\n5 # most\n1 # a pixel\n4\n".to_vec(), greys),
        ("P3", b"P3\n2 1\n255 # most\n1 2 3 250 150 50\n".to_vec(), two_colors),
        ("P5", b"P5\n# by a camera\n2 1\n15\n\x03\x0c".to_vec(), greys),
        ("P5 that starts with #", b"P5 2 1 255\n#\n".to_vec(), [[35.0; 3], [10.0; 3]]),
        ("P5 of 12 bits", b"P5 2 1 4095\n\x03\x33\x0c\xcc".to_vec(), greys),
        ("P6", b"P6 2#wide\n1 255\n\x01\x02\x03\xfa\x96\x32".to_vec(), two_colors),
    ];
    for (name, file, wanted) in forms {
        assert_eq!(
            read(&sandbox, &file).map(|photo| colors(&photo)).expect(name),
            wanted,
            "{name}"
        );
    }
    for (file, form) in [
        (of(12, 1, 1, plain, &[1, 2, 3]), "12"),
        (of(8, 6, 3, (SUBSAMPLING, &[2, 1]), &[1, 2, 3, 4]), "unsupported"),
        (of(8, 8, 3, plain, &[0; 6]), "unsupported"),
    ] {
        let message = read(&sandbox, &file).unwrap_err().to_string();
        assert!(message.contains(form) && message.contains("save it as PNG"), "{message}");
    }
}

/// With the JPEG's bytes, or any others, as its one strip.
fn tiff_around(jpeg: &Jpeg, strip: &[u8]) -> Vec<u8> {
    let samples = jpeg.samplings.len();
    let meaning = match (samples, jpeg.transform) {
        (1, _) => 1,
        (4, _) => 5,
        (_, Some(0)) => 2,
        _ => 6,
    };
    let tags = [
        (BITS, &vec![8; samples][..]),
        (COMPRESSION, &[7]),
        (MEANING, &[meaning]),
        (SAMPLES, &[samples as u16]),
        (SUBSAMPLING, &jpeg.samplings[0].map(|blocks| blocks as u16)),
    ];
    tiff(jpeg.size.map(|side| side as u16), &tags, strip)
}

#[test]
fn every_jpeg_inside_a_tiff_is_read_rightly_or_refused_by_its_form() {
    let grey_or_color = every_jpeg().into_iter().filter(|jpeg| jpeg.samplings.len() <= 3);
    // The TIFF says what the channels are, so its writers leave out Adobe's mark.
    let unmarked = |jpeg: &Jpeg| Jpeg { transform: None, ..jpeg.clone() }.to_bytes();
    assert_read_or_refused(grey_or_color, |jpeg| tiff_around(jpeg, &unmarked(jpeg)));
}

#[test]
fn a_jpeg_inside_a_tiff_holds_its_inks_uninverted() {
    let jpeg = Jpeg {
        size: [8, 8],
        samplings: vec![[1, 1]; 4],
        is_progressive: false,
        scans: vec![vec![0, 1, 2, 3]],
        transform: None,
    };
    let inks = jpeg.levels_at([0, 0]);
    let wanted = [0, 1, 2].map(|ink| ((255.0 - inks[ink]) * (255.0 - inks[3]) / 255.0).round());
    let photo = read(&Sandbox::new(), &tiff_around(&jpeg, &jpeg.to_bytes())).unwrap();
    assert_eq!(colors(&photo), [wanted; 64]);
}

#[test]
fn a_jpeg_inside_a_tiff_is_called_damaged_only_if_it_has_lost_bytes() {
    let jpeg = Jpeg {
        size: [48, 32],
        samplings: vec![[1, 1]; 3],
        is_progressive: false,
        scans: vec![vec![0, 1, 2]],
        transform: None,
    };
    let whole = jpeg.to_bytes();
    let (start, end) = whole.split_at(whole.len() - 10);
    for strip in [&[&start[..start.len() - 20], end].concat(), start, &[0xff]] {
        let error = read(&Sandbox::new(), &tiff_around(&jpeg, strip)).unwrap_err();
        assert!(error.to_string().contains("damaged or cut short"), "{error}");
    }
    let marked = Jpeg { transform: Some(0), ..jpeg };
    let error = read(&Sandbox::new(), &tiff_around(&marked, &marked.to_bytes())).unwrap_err();
    assert!(error.to_string().contains("a rare form of JPEG"), "{error}");
}

/// A BMP of 2×2 pixels. A negative `height` puts its top row first.
fn bmp(bits: u16, compression: u32, height: i32, table: &[u8], rows: &[u8]) -> Vec<u8> {
    let start = 54 + table.len() as u32;
    let colors = if bits <= 8 { table.len() as u32 / 4 } else { 0 };
    let layout = 1 | u32::from(bits) << 16;
    let words = [
        start + rows.len() as u32,
        0,
        start,
        40,
        2,
        height as u32,
        layout,
        compression,
        0,
        0,
        0,
        colors,
        0,
    ];
    [b"BM", words.map(u32::to_le_bytes).as_flattened(), table, rows].concat()
}

fn png(color: png::ColorType, bits: u8, rows: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, 2, 2);
    encoder.set_color(color);
    encoder.set_depth(png::BitDepth::from_u8(bits).unwrap());
    if color == png::ColorType::Indexed {
        encoder.set_palette(&[255, 0, 0, 0, 0, 255]);
    }
    encoder.write_header().unwrap().write_image_data(rows).unwrap();
    file
}

#[test]
fn bmp_and_png_give_their_stored_levels() {
    use png::ColorType::{Grayscale, GrayscaleAlpha, Indexed, Rgba};
    let sandbox = Sandbox::new();
    // Only the top left pixel differs from the others.
    let [red, blue] = [[255.0, 0.0, 0.0], [0.0, 0.0, 255.0]];
    let (colored, grey) =
        ([red, blue, blue, blue], [[85.0; 3], [170.0; 3], [170.0; 3], [170.0; 3]]);
    let palette = [0, 0, 255, 0, 255, 0, 0, 0];
    let masks = [0xf800_u32, 0x7e0, 0x1f].map(u32::to_le_bytes);
    let forms = [
        ("1 bit", bmp(1, 0, 2, &palette, &[0xc0, 0, 0, 0, 0x40, 0, 0, 0]), colored),
        ("4 bits", bmp(4, 0, 2, &palette, &[0x11, 0, 0, 0, 0x01, 0, 0, 0]), colored),
        ("top row first", bmp(8, 0, -2, &palette, &[0, 1, 0, 0, 1, 1, 0, 0]), colored),
        ("runs", bmp(8, 1, 2, &palette, &[2, 1, 0, 0, 1, 0, 1, 1, 0, 1]), colored),
        ("555", bmp(16, 0, 2, &[], &[0x1f, 0, 0x1f, 0, 0, 0x7c, 0x1f, 0]), colored),
        (
            "565",
            bmp(16, 3, 2, masks.as_flattened(), &[0x1f, 0, 0x1f, 0, 0, 0xf8, 0x1f, 0]),
            colored,
        ),
        (
            "32 bits",
            bmp(32, 0, -2, &[], &[&palette[..], &palette[4..], &palette[4..]].concat()),
            colored,
        ),
        ("PNG of 2 bits", png(Grayscale, 2, &[0x60, 0xa0]), grey),
        ("PNG of 16 bits", png(Grayscale, 16, &[85, 85, 170, 170, 170, 170, 170, 170]), grey),
        ("PNG with alpha", png(GrayscaleAlpha, 8, &[85, 255, 170, 255, 170, 255, 170, 255]), grey),
        ("PNG with a palette", png(Indexed, 1, &[0x40, 0xc0]), colored),
        (
            "RGBA",
            png(Rgba, 8, &[&[255, 0, 0, 255][..], &[0, 0, 255, 255].repeat(3)].concat()),
            colored,
        ),
    ];
    for (name, file, wanted) in forms {
        assert_eq!(
            read(&sandbox, &file).map(|photo| colors(&photo)).expect(name),
            wanted,
            "{name}"
        );
    }
}
