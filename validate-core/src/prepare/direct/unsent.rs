//! What a form means by the inputs that it does not send, such as a box that is not ticked.

use super::{Container, Sorter};
use crate::document::edit::Implied;
use crate::document::reader::arena::Value;
use crate::prepare::layout::{SlotKind, Struct};
use crate::prepare::meaning::Form;

impl Sorter<'_, '_> {
    /// Adds what a form means by the fields that it does not send, and by groups of blank inputs.
    pub(super) fn complete(&mut self, form: Form) -> Option<()> {
        let layout = self.layout;
        for index in 0..=self.nested.len() as u32 {
            let Container { slot, entry, named, is_filled, .. } = *self.container(index);
            if form == Form::Submission && slot.is_option && !is_filled {
                self.arena.set(entry, Value::Null);
            } else if let SlotKind::Struct = slot.kind {
                self.add_implied_fields(layout.fields(slot)?, entry, named)?;
            }
        }
        Some(())
    }

    fn add_implied_fields(&mut self, fields: &'static Struct, parent: u32, named: u64) -> Option<()> {
        for (position, implied) in fields.implied(self.layout.graph) {
            let property = fields.fields[*position].0;
            let mut is_sent = named & 1 << (position % 64) != 0;
            if is_sent && fields.fields.len() > 64 {
                is_sent = false;
                for name in property.names() {
                    is_sent |= self.find(parent, name)?.is_some();
                }
            }
            if !is_sent {
                self.add_implied(parent, &property.name, implied);
            }
        }
        Some(())
    }

    fn add_implied(&mut self, parent: u32, name: &'static str, implied: &'static Implied) {
        match implied {
            Implied::False => drop(self.arena.push(parent, name, Value::Bool(false))),
            Implied::EmptyList => drop(self.arena.push(parent, name, Value::List)),
            Implied::Fields(fields) => {
                let entry = self.arena.push(parent, name, Value::Object);
                for (name, implied) in fields {
                    self.add_implied(entry, name, implied);
                }
            }
        }
    }
}
