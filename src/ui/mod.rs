pub(crate) enum Opened {
    Preset(crate::Preset),
    Run(Box<crate::timeline::Archive>, Option<crate::Params>),
}
impl Opened {
    pub(crate) fn read(_: &std::path::Path) -> Result<Self, crate::FileError> {
        todo!()
    }
}
pub(crate) fn open_window(_: Option<Opened>) -> Result<(), String> {
    Ok(())
}
