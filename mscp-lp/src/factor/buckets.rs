//! Rows or columns grouped by their number of entries, in doubly linked lists.

use crate::sparse::{NONE, refill};

/// Nodes `0..items` are the items. Node `items + count` heads the list for that count.
#[derive(Clone, Debug, Default)]
pub(super) struct Buckets {
    next: Vec<u32>,
    previous: Vec<u32>,
    items: usize,
}

impl Buckets {
    pub(super) fn reset(&mut self, items: usize, max_count: usize) {
        self.items = items;
        refill(&mut self.next, items + max_count + 1, NONE);
        refill(&mut self.previous, items, NONE);
    }

    #[inline]
    pub(super) fn insert(&mut self, item: usize, count: usize) {
        let head = self.items + count;
        let first = std::mem::replace(&mut self.next[head], item as u32);
        self.next[item] = first;
        self.previous[item] = head as u32;
        if let Some(link) = self.previous.get_mut(first as usize) {
            *link = item as u32;
        }
    }

    #[inline]
    pub(super) fn remove(&mut self, item: usize) {
        let (previous, next) = (self.previous[item], self.next[item]);
        self.next[previous as usize] = next;
        if let Some(link) = self.previous.get_mut(next as usize) {
            *link = previous;
        }
    }

    #[inline]
    pub(super) fn relocate(&mut self, item: usize, count: usize) {
        self.remove(item);
        self.insert(item, count);
    }

    /// The items with this many entries.
    #[inline]
    pub(super) fn with_count(&self, count: usize) -> impl Iterator<Item = usize> {
        let follow = |node: usize| {
            let next = self.next.get(node).filter(|&&next| next != NONE);
            next.map(|&next| next as usize)
        };
        std::iter::successors(follow(self.items + count), move |&item| follow(item))
    }
}
