//! In real time each rank ends its own instants, so it would take a half-updated value from
//! another for the last.

use super::COORDINATOR;
use super::layout::{Address, Layout};
use crate::Path;
use crate::kernel::inspect::AnyComponent;
use crate::kernel::parts::slot::Shape;
use crate::kernel::run::calm::Level;
use crate::kernel::run::tell;
use crate::library::quantized::paths_meet_from_afar;

/// Warns if that can happen to a block of this `rank`. It is no error, since the value may do no harm.
pub(super) fn warn(root: &dyn AnyComponent, layout: &Layout, rank: usize) {
    let rank_of = |place: &[Level<'_>]| {
        place.first().map_or(Some(COORDINATOR), |level| {
            layout.owner(Address { part: layout.position(level.name)?, index: level.index })
        })
    };
    let is_at_risk =
        |place: &[Level<'_>]| rank_of(place) == Some(rank) && paths_meet_from_afar(place, &rank_of);
    let Some(path) = find(root, &mut Vec::new(), &is_at_risk) else { return };
    let advice = "place it on one rank with the blocks in front of it, or run in virtual time";
    let cause = "paths that meet in its input come by way of another rank";
    tell(&format!(
        "warning: in real time `{path}` could act on a half-updated value, since {cause}; {advice}"
    ));
}

/// The first model that waits for the end of an instant, and is `wanted`.
fn find<'m>(
    parent: &'m dyn AnyComponent,
    place: &mut Vec<Level<'m>>,
    wanted: &dyn Fn(&[Level<'_>]) -> bool,
) -> Option<Path> {
    let mut found = (parent.awaits_calm() && wanted(place)).then(Path::default);
    parent.parts(&mut |name, slot| {
        found = found.take().or_else(|| {
            slot.held().find_map(|index| {
                let member = slot.member(index)?;
                place.push(Level { parent, name, slot, index });
                let inner = find(member, place, wanted);
                place.pop();
                let index = (slot.shape() == Shape::Array).then_some(index);
                Some(Path::of_member(name, index).join(&inner?))
            })
        });
    });
    found
}
