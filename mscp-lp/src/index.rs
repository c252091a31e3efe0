//! Typed positions of rows and columns.

use std::fmt;

macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident, $word:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        pub struct $name(usize);

        impl $name {
            #[doc = concat!("The ", $word, " at this position, counted from 0.")]
            #[inline]
            pub const fn new(index: usize) -> Self {
                Self(index)
            }

            /// Its position, counted from 0.
            #[inline]
            pub const fn index(self) -> usize {
                self.0
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, concat!($word, " {}"), self.0)
            }
        }
    };
}

index_type! {
    /// The position of a variable in a model.
    Column, "column"
}

index_type! {
    /// The position of a constraint in a model. Removing rows moves the later ones up.
    Row, "row"
}
