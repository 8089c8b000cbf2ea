use std::collections::HashMap;

/// Up to this many items, a search is quicker than a hash and needs no memory.
const FEW: usize = 8;

pub(super) trait Named {
    fn name(&self) -> &str;
}

/// Items in no particular order, any of which is found by its name in constant time.
pub(super) struct ByName<T> {
    items: Vec<T>,
    #[expect(clippy::box_collection, reason = "most have none, and should be small")]
    positions: Option<Box<HashMap<Box<str>, usize>>>,
}

impl<T> Default for ByName<T> {
    fn default() -> Self {
        Self { items: Vec::new(), positions: None }
    }
}

impl<T: Named> ByName<T> {
    pub(super) fn all(&self) -> &[T] {
        &self.items
    }

    pub(super) fn get(&self, name: &str) -> Option<&T> {
        Some(&self.items[self.position(name)?])
    }

    pub(super) fn get_mut(&mut self, name: &str) -> Option<&mut T> {
        self.position(name).map(|position| &mut self.items[position])
    }

    /// Adds an item whose name is new.
    pub(super) fn insert(&mut self, item: T) {
        self.items.push(item);
        if self.positions.is_some() || self.items.len() > FEW {
            let positions = self.positions.get_or_insert_default();
            let unlisted = self.items.iter().enumerate().skip(positions.len());
            positions.extend(unlisted.map(|(position, item)| (item.name().into(), position)));
        }
    }

    pub(super) fn remove(&mut self, name: &str) -> Option<T> {
        let position = self.position(name)?;
        let item = self.items.swap_remove(position);
        if let Some(positions) = &mut self.positions {
            positions.remove(name);
            let moved = self.items.get(position).and_then(|moved| positions.get_mut(moved.name()));
            moved.into_iter().for_each(|listed| *listed = position);
        }
        Some(item)
    }

    fn position(&self, name: &str) -> Option<usize> {
        match &self.positions {
            Some(positions) => positions.get(name).copied(),
            None => self.items.iter().position(|item| item.name() == name),
        }
    }
}
