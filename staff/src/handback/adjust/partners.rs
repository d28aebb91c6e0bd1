//! Who gets a mark in this run. Someone who is not in the download joins the class if they
//! have a total, or if their partner is in it.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};
use grader::marking::Urgency;

use super::Decisions;
use super::columns::WORK_OF;
use crate::handback::addressees::{Addressee, Addressees};
use crate::handback::adjustments::{Adjustments, Partner};
use crate::notes::under;

const ABSENT: &str = "In ADJUST but not in this download, so their marks are left alone. Only a \
    total, or the work of a partner, gives a mark to someone who sent nothing";

const TWICE: &str = "These get a change twice: from their partner's row, which is for both, and \
    from their own. If it is meant once, delete their own";

impl Decisions {
    /// Files what is said `of_each` under their label. `partners` has who handed in for whom.
    pub(super) fn place(
        &mut self,
        of_each: BTreeMap<Addressee, Adjustments>,
        partners: &BTreeMap<Addressee, Addressee>,
        class: &mut Addressees<'_>,
    ) -> Result<()> {
        let (mut sharing, alone): (BTreeMap<_, _>, BTreeMap<_, _>) =
            of_each.into_iter().partition(|(addressee, _)| partners.contains_key(addressee));
        let mut labels = BTreeMap::new();
        for (addressee, theirs) in &alone {
            labels.insert(addressee.clone(), class.label_of(addressee, theirs.total().is_some())?);
        }

        for (addressee, own) in &mut sharing {
            let partner = &partners[addressee];
            ensure!(
                !partners.contains_key(partner),
                "{} is given the work of {}, who has `{WORK_OF}` too; give that only to those \
                 who did not hand in, and name the one who did",
                class.name_of(addressee),
                class.name_of(partner)
            );
            let work_of = match labels.get(partner) {
                Some(label) => label.clone(),
                None => class.label_of(partner, false)?,
            };
            let has_a_mark = work_of.is_some() || own.total().is_some();
            labels.insert(addressee.clone(), class.label_of(addressee, has_a_mark)?);
            own.work_of = Some(match work_of {
                Some(label) => Partner::Present(label),
                None => Partner::Absent(class.name_of(partner)),
            });
            if let Some(partners_own) = alone.get(partner) {
                self.inherit(own, partners_own, &class.name_of(addressee));
            }
        }

        let everyone: BTreeMap<Addressee, Adjustments> = alone.into_iter().chain(sharing).collect();
        for (addressee, theirs) in everyone {
            self.file(theirs, labels[&addressee].clone(), &class.name_of(&addressee));
        }
        Ok(())
    }

    /// Puts the `own` adjustments of the student with this `name` on top of their partner's.
    fn inherit(&mut self, own: &mut Adjustments, partners: &Adjustments, name: &str) {
        if own.shares_a_change_with(partners) {
            self.remarks.push(under(TWICE, Urgency::NeedsALook, "").about(name));
        }
        *own = own.clone().on_top_of(partners);
    }

    /// Keeps `theirs` under their `label`. Without one they get no mark, and are listed.
    fn file(&mut self, theirs: Adjustments, label: Option<String>, name: &str) {
        if let Some(label) = label {
            self.by_label.insert(label, theirs);
        } else {
            self.remarks.push(under(ABSENT, Urgency::NeedsALook, "").about(name));
        }
    }
}
