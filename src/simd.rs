//! The choice of vector instructions.
//!
//! Vector code is inlined into the function that turns its instructions on. WebAssembly has no such
//! function, so its longer parts are not forced inline there. Without `simd128` each lane is written
//! out, and the result would take half an hour to compile and be too large to load.

use std::sync::OnceLock;

use fearless_simd::Level;

use crate::{Error, Result};

/// A cap on the vector instructions in use. It changes speed, never pixels.
///
/// A processor that lacks a level uses the best one below it. On ARM every level means NEON.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum SimdLevel {
    /// What the compilation target guarantees: SSE2 on x86-64, NEON on AArch64.
    Baseline,
    /// AVX2.
    Avx2,
    /// AVX-512, as on Ice Lake, Zen 4 and later.
    Avx512,
}

impl SimdLevel {
    /// Every level, lowest first.
    pub const ALL: &[Self] = &[Self::Baseline, Self::Avx2, Self::Avx512];

    /// The cap that the environment variable `INKCAST_SIMD` sets, or the highest level without it.
    ///
    /// # Errors
    /// If the variable is set to anything but `baseline`, `avx2`, `avx512` or nothing.
    pub fn from_env() -> Result<Self> {
        let name = std::env::var_os("INKCAST_SIMD").unwrap_or_default();
        match name.to_string_lossy().trim().to_ascii_lowercase().as_str() {
            "baseline" => Ok(Self::Baseline),
            "avx2" => Ok(Self::Avx2),
            "avx512" | "" => Ok(Self::Avx512),
            other => Err(Error::invalid(format!(
                "INKCAST_SIMD is {other:?}; expected baseline, avx2 or avx512"
            ))),
        }
    }

    /// The best instructions that this processor has within the cap.
    pub(crate) fn detect(self) -> Level {
        match self {
            Self::Baseline => Level::baseline(),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx2 => Level::new().as_avx2().map_or(Level::new(), Level::Avx2),
            _ => Level::new(),
        }
    }
}

impl Default for SimdLevel {
    /// The level of [`SimdLevel::from_env`], read once. An unknown name sets no cap.
    fn default() -> Self {
        static LEVEL: OnceLock<SimdLevel> = OnceLock::new();
        *LEVEL.get_or_init(|| Self::from_env().unwrap_or(Self::Avx512))
    }
}

/// As fearless_simd's `dispatch`, but on x86-64 with only AVX2 and the baseline. It is for large
/// code that gains little from the other levels, each of which would be compiled too.
macro_rules! dispatch_256 {
    ($level:expr, $simd:pat => $work:expr) => {{
        let level: fearless_simd::Level = $level;
        #[cfg(target_arch = "x86_64")]
        let result = match (level.as_avx2(), level.as_sse2()) {
            (Some(token @ $simd), _) => fearless_simd::Simd::vectorize(token, #[inline(always)] || $work),
            (None, Some(token @ $simd)) => fearless_simd::Simd::vectorize(token, #[inline(always)] || $work),
            (None, None) => unreachable!("every x86-64 processor has SSE2"),
        };
        #[cfg(not(target_arch = "x86_64"))]
        let result = fearless_simd::dispatch!(level, $simd => $work);
        result
    }};
}
pub(crate) use dispatch_256;
