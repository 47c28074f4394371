use super::{context::Context, output::Failure};
#[derive(clap::Args)]
pub(super) struct Explore {}
impl Explore {
    pub(super) fn run(self, _: &Context) -> Result<bool, Failure> {
        Ok(true)
    }
}
