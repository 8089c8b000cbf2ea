//! Messages that constant evaluation can put together, for compile errors.

const CAPACITY: usize = 2048;

/// A list stops growing here, so that the mend after it has room.
const LIST_LIMIT: usize = 768;

#[derive(Debug)]
pub struct Text {
    bytes: [u8; CAPACITY],
    length: usize,
    /// How many items the list that is being written has had.
    items: usize,
}

impl Text {
    pub(super) const fn of(pieces: &[&str]) -> Self {
        let mut text = Self { bytes: [0; CAPACITY], length: 0, items: 0 };
        text.push(pieces);
        text
    }

    pub const fn as_str(&self) -> &str {
        match core::str::from_utf8(self.bytes.split_at(self.length).0) {
            Ok(text) => text,
            Err(_) => unreachable!(),
        }
    }

    /// Adds the pieces for which there is room.
    pub(super) const fn push(&mut self, mut pieces: &[&str]) {
        while let [piece, rest @ ..] = pieces {
            let free = self.bytes.split_at_mut(self.length).1;
            if let Some((place, _)) = free.split_at_mut_checked(piece.len()) {
                place.copy_from_slice(piece.as_bytes());
                self.length += piece.len();
            }
            pieces = rest;
        }
    }

    /// Adds an item to the list, after `separator` unless it is the first.
    pub(super) const fn item(&mut self, separator: &str, pieces: &[&str]) {
        let was_full = self.length > LIST_LIMIT;
        if !was_full {
            self.push(&[if self.items == 0 { "" } else { separator }]);
            self.push(pieces);
            if self.length > LIST_LIMIT {
                self.push(&[separator, "..."]);
            }
        }
        self.items += 1;
    }

    pub(super) const fn items(&self) -> usize {
        self.items
    }
}

pub(super) const fn contains(mut names: &[&str], name: &str) -> bool {
    while let [first, rest @ ..] = names {
        if equal(first, name) {
            return true;
        }
        names = rest;
    }
    false
}

const fn equal(a: &str, b: &str) -> bool {
    let (mut a, mut b) = (a.as_bytes(), b.as_bytes());
    while let ([x, a_rest @ ..], [y, b_rest @ ..]) = (a, b) {
        if *x != *y {
            return false;
        }
        (a, b) = (a_rest, b_rest);
    }
    a.is_empty() && b.is_empty()
}

#[cfg(test)]
mod tests {
    use super::Text;

    #[test]
    fn a_long_list_is_cut_and_leaves_room_for_the_mend() {
        let mut text = Text::of(&["ports: "]);
        (0..1000).for_each(|_| text.item(", ", &["`", "größe", "`"]));
        text.push(&["; the mend"]);
        assert!(text.as_str().starts_with("ports: `größe`, `größe`"));
        assert!(text.as_str().ends_with("`größe`, ...; the mend"));
        assert_eq!(text.items(), 1000);
    }
}
