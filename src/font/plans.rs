//! The shaper's plans for a font. Making one costs more than shaping a short line with it.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};

use harfrust::{Direction, Feature, Language, Script, ShapePlan, ShapePlanKey};

use super::Font;

/// The most plans that a font keeps.
const MAX_PLANS: usize = 16;

/// From the newest to the oldest.
#[derive(Default)]
pub(super) struct Plans(Mutex<VecDeque<Arc<ShapePlan>>>);

impl Font {
    pub(crate) fn shape_plan(
        &self,
        direction: Direction,
        script: Option<Script>,
        language: Option<&Language>,
        features: &[Feature],
    ) -> Arc<ShapePlan> {
        let font = self.shaping();
        let key = ShapePlanKey::new(font, script, direction).language(language).features(features);
        let mut kept = self.0.plans.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(plan) = kept.iter().find(|plan| key.matches(plan)) {
            return plan.clone();
        }
        let plan = Arc::new(ShapePlan::new(font, direction, script, language, features));
        kept.truncate(MAX_PLANS - 1);
        kept.push_front(plan.clone());
        plan
    }
}
