//! A ZIP archive whose files are stored as they are, since PNGs do not shrink further.

/// Version 2.0, no flags, no compression, and midnight on the first day of 1980.
const COMMON: [u16; 5] = [20, 0, 0, 0, 0x21];

/// The files are few and small, so that every count fits its field.
pub(super) fn archive(files: &[(String, Vec<u8>)]) -> Vec<u8> {
    let (mut archive, mut directory) = (Vec::new(), Vec::new());
    for (name, content) in files {
        let size = content.len() as u32;
        let mut header: Vec<u8> = COMMON.into_iter().flat_map(u16::to_le_bytes).collect();
        header
            .extend([crc32fast::hash(content), size, size].into_iter().flat_map(u32::to_le_bytes));
        header.extend([name.len() as u16, 0].into_iter().flat_map(u16::to_le_bytes));

        let offset = (archive.len() as u32).to_le_bytes();
        // The zeros say that there is no comment, one disk, and no attribute.
        directory.extend(
            [&b"PK\x01\x02\x14\0"[..], &header, &[0; 10], &offset, name.as_bytes()].concat(),
        );
        archive.extend([&b"PK\x03\x04"[..], &header, name.as_bytes(), content].concat());
    }
    let count = (files.len() as u16).to_le_bytes();
    let [size, offset] = [&directory, &archive].map(|part| (part.len() as u32).to_le_bytes());
    [&archive[..], &directory, b"PK\x05\x06\0\0\0\0", &count, &count, &size, &offset, &[0; 2]]
        .concat()
}
