//! The two older codings: classic de Bruijn sequences, and colours XOR-coded by one.

/// XOR coding flips the bits 001 to 101, so never the two highest together.
pub(crate) const XOR_MASKS: usize = 5;
const ALL_BITS: u8 = 0b111;

/// The lexicographically least B(k,n): the Lyndon words whose length divides n, in order.
pub(crate) fn de_bruijn(codes: usize, order: usize) -> Vec<u8> {
    let highest = (codes - 1) as u8;
    let mut cycle = Vec::with_capacity(codes.pow(order as u32));
    let mut word = vec![0];
    loop {
        let period = word.len();
        if order.is_multiple_of(period) {
            cycle.extend_from_slice(&word);
        }
        // Duval's step to the next Lyndon word.
        for place in period..order {
            word.push(word[place - period]);
        }
        while word.pop_if(|code| *code == highest).is_some() {}
        match word.last_mut() {
            Some(code) => *code += 1,
            None => return cycle,
        }
    }
}

/// Three-bit codes that start at 111 and change by the masks of B(5,n).
///
/// One round of masks leaves the lowest bit flipped, so the codes close after two rounds.
pub(crate) fn xor_cycle(order: usize) -> Vec<u8> {
    xor_coded(&de_bruijn(XOR_MASKS, order))
}

/// The same for the symbols of any B(5,n).
pub(crate) fn xor_coded(symbols: &[u8]) -> Vec<u8> {
    let mut code = ALL_BITS;
    (symbols.iter().chain(symbols))
        .map(|symbol| {
            let current = code;
            code ^= symbol + 1;
            current
        })
        .collect()
}

/// The bits that change from each code to the next.
pub(crate) fn xor_transitions(codes: &[u8]) -> Vec<u8> {
    codes.windows(2).map(|pair| pair[0] ^ pair[1]).collect()
}
