//! Orders and masks over vertices or edges.

/// Where the first greatest value is.
pub fn position_of_max(values: &[f64]) -> usize {
    (0..values.len()).fold(0, |best, index| if values[index] > values[best] { index } else { best })
}

/// The indices of `keys`, lowest key first.
pub fn order_by(keys: impl IntoIterator<Item = f64>) -> Vec<u32> {
    // The bits of each key, flipped so that they sort as `total_cmp` does, above those of its index.
    let pack = |(key, index): (f64, u32)| {
        let bits = if key.is_sign_negative() { !key.to_bits() } else { key.to_bits() | 1 << 63 };
        u128::from(bits) << 32 | u128::from(index)
    };
    let mut keyed: Vec<u128> = keys.into_iter().zip(0..).map(pack).collect();
    keyed.sort_unstable();
    keyed.into_iter().map(|packed| packed as u32).collect()
}

/// A mask over `vertex_count` vertices.
pub fn mask_of(vertex_count: usize, vertices: &[u32]) -> Vec<bool> {
    let mut mask = vec![false; vertex_count];
    vertices.iter().for_each(|&vertex| mask[vertex as usize] = true);
    mask
}
