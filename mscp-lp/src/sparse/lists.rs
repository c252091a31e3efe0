//! Many growable lists in one allocation.
//!
//! A list that outgrows its room moves to the end and leaves a gap, which `clear` reclaims.

use std::ops::{Index, IndexMut, Range};

use super::{Entry, refill};

#[derive(Clone, Copy, Debug, Default)]
struct Span {
    start: u32,
    len: u32,
    room: u32,
}

impl Span {
    #[inline]
    fn range(self) -> Range<usize> {
        self.start as usize..self.start as usize + self.len as usize
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Lists<T> {
    spans: Vec<Span>,
    items: Vec<T>,
}

impl<T: Copy + Default> Lists<T> {
    /// The number of lists.
    pub(crate) fn len(&self) -> usize {
        self.spans.len()
    }

    /// The number of items stored, gaps included.
    pub(crate) fn footprint(&self) -> usize {
        self.items.len()
    }

    pub(crate) fn clear(&mut self) {
        self.spans.clear();
        self.items.clear();
    }

    /// Starts again with one empty list for each of these capacities.
    pub(crate) fn reset(&mut self, rooms: impl IntoIterator<Item = u32>) {
        self.spans.clear();
        let mut end = 0;
        self.spans.extend(rooms.into_iter().map(|room| {
            let start = end;
            end += room;
            Span {
                start,
                len: 0,
                room,
            }
        }));
        self.items.resize(end as usize, T::default());
    }

    /// Adds a list after the others.
    #[inline]
    pub(crate) fn append(&mut self, items: impl IntoIterator<Item = T>) {
        let start = self.items.len() as u32;
        self.items.extend(items);
        let len = self.items.len() as u32 - start;
        self.spans.push(Span {
            start,
            len,
            room: len,
        });
    }

    #[inline]
    pub(crate) fn push(&mut self, list: usize, item: T) {
        if self.spans[list].len == self.spans[list].room {
            self.grow(list);
        }
        let span = &mut self.spans[list];
        self.items[span.range().end] = item;
        span.len += 1;
    }

    #[cold]
    fn grow(&mut self, list: usize) {
        let span = &mut self.spans[list];
        let start = self.items.len();
        self.items.extend_from_within(span.range());
        span.start = start as u32;
        span.room = 2 * span.len + 4;
        self.items.resize(start + span.room as usize, T::default());
    }

    /// Removes the first item that matches, and puts the list's last item in its place.
    #[inline]
    pub(crate) fn take(&mut self, list: usize, matches: impl Fn(T) -> bool) -> Option<T> {
        let items = &mut self[list];
        let at = items.iter().position(|&item| matches(item))?;
        let item = items[at];
        items[at] = items[items.len() - 1];
        self.spans[list].len -= 1;
        Some(item)
    }

    /// Keeps the items of one list that `keep` accepts.
    #[inline]
    pub(crate) fn retain_in(&mut self, list: usize, mut keep: impl FnMut(T) -> bool) {
        let items = &mut self[list];
        let mut len = 0;
        for at in 0..items.len() {
            let item = items[at];
            items[len] = item;
            len += usize::from(keep(item));
        }
        self.spans[list].len = len as u32;
    }

    /// Keeps the lists whose number `keep` accepts, and closes the gaps once they are the most.
    pub(crate) fn retain(&mut self, mut keep: impl FnMut(usize) -> bool) {
        let mut lists = 0..;
        self.spans.retain(|_| lists.next().is_some_and(&mut keep));
        let used: usize = self.spans.iter().map(|span| span.len as usize).sum();
        if self.items.len() > 2 * used {
            let old_end = self.items.len();
            for span in &mut self.spans {
                let start = self.items.len() - old_end;
                self.items.extend_from_within(span.range());
                (span.start, span.room) = (start as u32, span.len);
            }
            self.items.drain(..old_end);
        }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[T]> {
        self.spans.iter().map(|span| &self.items[span.range()])
    }
}

impl Lists<Entry> {
    /// Becomes the transpose of `other`, in `count` lists with room for `spare` more items each.
    pub(crate) fn transpose(&mut self, other: &Self, count: usize, spare: u32) {
        let empty = Span {
            start: 0,
            len: 0,
            room: spare,
        };
        refill(&mut self.spans, count, empty);
        for list in other.iter() {
            for entry in list {
                self.spans[entry.index()].room += 1;
            }
        }
        let mut end = 0;
        for span in &mut self.spans {
            span.start = end;
            end += span.room;
        }
        self.items.resize(end as usize, Entry::default());
        for (index, list) in other.iter().enumerate() {
            for entry in list {
                let span = &mut self.spans[entry.index()];
                self.items[span.range().end] = Entry::new(index, entry.value());
                span.len += 1;
            }
        }
    }

    /// Renames the index of every entry.
    pub(crate) fn rename(&mut self, names: &[u32]) {
        for span in &self.spans {
            for entry in &mut self.items[span.range()] {
                *entry = Entry::new(names[entry.index()] as usize, entry.value());
            }
        }
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    #[inline]
    fn index(&self, list: usize) -> &[T] {
        &self.items[self.spans[list].range()]
    }
}

impl<T> IndexMut<usize> for Lists<T> {
    #[inline]
    fn index_mut(&mut self, list: usize) -> &mut [T] {
        &mut self.items[self.spans[list].range()]
    }
}
