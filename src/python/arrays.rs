//! NumPy arrays as arguments. Every one is copied in through this file.
//!
//! Rust's references promise more than NumPy's buffers do: alignment, native byte order, strides of whole
//! elements, and booleans that are 0 or 1.

use faer::Mat;
use numpy::{Element, PyArrayDyn, PyArrayMethods, PyUntypedArray, PyUntypedArrayMethods, dtype};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::IntoPyDict;

/// The element types for which every pattern of bits is a value.
pub trait Number: Element + Copy {}

impl Number for u8 {}
impl Number for u16 {}
impl Number for u32 {}
impl Number for u64 {}
impl Number for f64 {}

/// A copy of an array of one dimension.
#[derive(Default)]
pub struct Vector<T>(pub Vec<T>);

/// A copy of a boolean array of one dimension, in which any byte but 0 is true.
pub struct Mask(pub Vec<bool>);

/// A copy of an array of two dimensions.
pub struct Matrix(pub Mat<f64>);

/// The array with elements of type `T`, aligned and row by row. Only its byte order is converted.
fn native<'py, T: Element>(
    object: &Bound<'py, PyAny>,
    dimensions: usize,
) -> PyResult<Bound<'py, PyUntypedArray>> {
    let (py, array) = (object.py(), object.cast::<PyUntypedArray>()?);
    if array.ndim() != dimensions {
        return Err(PyTypeError::new_err(format!(
            "an array has {} dimensions, but needs {dimensions}",
            array.ndim()
        )));
    }
    if array.cast::<PyArrayDyn<T>>().is_ok() && array.is_aligned() && array.is_c_contiguous() {
        return Ok(array.clone());
    }
    let options = [("order", "C"), ("casting", "equiv")].into_py_dict(py)?;
    Ok(array.call_method("astype", (dtype::<T>(py),), Some(&options))?.cast_into()?)
}

fn elements<T: Number>(array: &Bound<'_, PyAny>) -> PyResult<Vec<T>> {
    Ok(array.cast::<PyArrayDyn<T>>()?.try_readonly()?.as_slice()?.to_vec())
}

impl<T: Number> FromPyObject<'_, '_> for Vector<T> {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        Ok(Self(elements(native::<T>(&object, 1)?.as_any())?))
    }
}

impl FromPyObject<'_, '_> for Mask {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let bytes = native::<bool>(&object, 1)?.call_method1("view", (dtype::<u8>(object.py()),))?;
        Ok(Self(elements::<u8>(&bytes)?.into_iter().map(|byte| byte != 0).collect()))
    }
}

impl FromPyObject<'_, '_> for Matrix {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let array = native::<f64>(&object, 2)?;
        let (entries, shape) = (elements::<f64>(&array)?, array.shape());
        Ok(Self(Mat::from_fn(shape[0], shape[1], |row, column| entries[row * shape[1] + column])))
    }
}
