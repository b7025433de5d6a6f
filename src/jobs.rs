//! The list of jobs: which type serves which kind of pack.

use crate::error::Error;
use crate::job::{Job, Options};
use crate::rules::Pack;

/// Calls a function that is generic over [`Job`] with the job of `$pack`. `$shared` is the result for a shared pack.
macro_rules! with_job {
    ($pack:expr, $function:ident $arguments:tt, $shared:expr) => {
        match $pack.job {
            crate::rules::JobKind::Parse => $function::<crate::parse::Parser> $arguments,
            crate::rules::JobKind::Convert => $function::<crate::convert::Converter> $arguments,
            crate::rules::JobKind::Compound => $function::<crate::compound::Compounder> $arguments,
            crate::rules::JobKind::Project => $function::<crate::project::Projector> $arguments,
            crate::rules::JobKind::Morphology => $function::<crate::split::job::Reader> $arguments,
            crate::rules::JobKind::Shared => $shared,
        }
    };
}
pub(crate) use with_job;

/// Compiles `pack` for its job, with its weights.
pub(crate) fn load(pack: &Pack) -> Result<Box<dyn Job>, Error> {
    load_with(pack, &Options::default())
}

pub(crate) fn load_with(pack: &Pack, options: &Options) -> Result<Box<dyn Job>, Error> {
    fn boxed<J: Job>(pack: &Pack, options: &Options) -> Result<Box<dyn Job>, Error> {
        Ok(Box::new(J::load(pack, options)?))
    }
    let shared = || format!("`{}` is a shared pack, which makes no trees; use a pack that builds on it", pack.name);
    with_job!(pack, boxed(pack, options), Err(Error::Usage(shared())))
}
