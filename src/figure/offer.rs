//! A form in which a figure may be drawn, and one that was taken.

use super::Figure;
use super::layout::{Layout, Request};

/// A figure to be drawn, what its layout must keep within, and whether it is bare of its sets.
#[derive(Clone)]
pub(super) struct Offer {
    pub figure: Figure,
    pub request: Request,
    pub is_bare: bool,
}

#[derive(Clone)]
pub(super) struct Choice {
    pub offer: Offer,
    pub layout: Layout,
}
