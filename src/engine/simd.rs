//! Chooses the instruction set at run time.

use strum::VariantArray;

use super::portable::Portable;
use super::vector::Job;
#[cfg(target_arch = "x86_64")]
use super::x86;
use crate::model::Named;

#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantArray)]
pub(crate) enum Simd {
    Avx512,
    Avx2,
    Portable,
}

impl Named for Simd {
    /// Fastest first.
    const ALL: &'static [Self] = Self::VARIANTS;

    fn key(self) -> &'static str {
        match self {
            Self::Avx512 => "avx512",
            Self::Avx2 => "avx2",
            Self::Portable => "portable",
        }
    }

    fn label(self) -> &'static str {
        match self {
            Self::Avx512 => "AVX-512",
            Self::Avx2 => "AVX2",
            Self::Portable => "portable",
        }
    }
}

impl Simd {
    /// The instruction sets of this processor, fastest first.
    pub(crate) fn available() -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(|&simd| match simd {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => x86::has_avx512(),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => x86::has_avx2(),
            _ => simd == Self::Portable,
        })
    }

    pub(crate) fn best() -> Self {
        Self::available().next().unwrap_or(Self::Portable)
    }

    pub(super) fn run(self, job: impl Job) {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => x86::run_avx512(job),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => x86::run_avx2(job),
            _ => job.run::<Portable>(),
        }
    }
}
