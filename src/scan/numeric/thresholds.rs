//! How a stage declares the numbers that it decides by.

/// Declares a struct of documented fields, and the one constant that holds their values.
macro_rules! thresholds {
    (
        $(#[$meta:meta])*
        $constant:ident: $type:ident {
            $($(#[doc = $reason:literal])+ $field:ident: $field_type:ty = $value:expr,)+
        }
    ) => {
        $(#[$meta])*
        pub(crate) struct $type {
            $($(#[doc = $reason])+ pub(crate) $field: $field_type,)+
        }

        pub(crate) const $constant: $type = $type { $($field: $value,)+ };
    };
}
pub(crate) use thresholds;
