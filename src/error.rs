//! The ways in which a call can be refused.

/// A refusal that names its cause and the offending value.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Error {
    #[error("{what} has {found} entries, but {expected} are needed")]
    WrongLength { what: &'static str, found: usize, expected: usize },
    #[error("{what} {index} is {value}, but must be finite and not negative")]
    BadWeight { what: &'static str, index: usize, value: f64 },
    #[error("vertex index {index} is out of range for {count} vertices")]
    VertexOutOfRange { index: usize, count: usize },
    #[error("{found} {what} are above the limit of {limit} for {holder}")]
    TooLarge { what: &'static str, found: usize, limit: usize, holder: &'static str },
    #[error("a cut needs at least two vertices of positive weight, but there are {0}")]
    TooFewWeighted(usize),
    /// No side is in range, or none was found. Sides can hold the `nearest` shares.
    #[error("no side was found in the range of shares")]
    Unbalanced { is_certain: bool, nearest: Vec<f64> },
    #[error("{0}")]
    Invalid(String),
}

/// The result of a call that can be refused.
pub type Result<T> = std::result::Result<T, Error>;

/// Refuses weights that are of the wrong length, negative or not finite.
pub fn check_weights(what: &'static str, weights: &[f64], expected: usize) -> Result<()> {
    if weights.len() != expected {
        return Err(Error::WrongLength { what, found: weights.len(), expected });
    }
    match weights.iter().position(|weight| !(weight.is_finite() && *weight >= 0.0)) {
        Some(index) => Err(Error::BadWeight { what, index, value: weights[index] }),
        None => Ok(()),
    }
}

/// Refuses a size above the limit of `holder`.
pub fn check_size(what: &'static str, found: usize, limit: usize, holder: &'static str) -> Result<()> {
    if found > limit { Err(Error::TooLarge { what, found, limit, holder }) } else { Ok(()) }
}
