//! The checksum and the fingerprint of format version 1.
//!
//! Every byte is spelt out here, since `Hash` may differ between compilers and platforms.

use std::hash::Hasher;

use fnv::FnvHasher;

use super::record::{Exact, Kind, SavedAtomic, SavedCounts, SavedModel, SavedRun};

/// 64-bit FNV-1a. It guards against accidents, not against forgery.
#[derive(Default)]
pub(super) struct Digest(FnvHasher);

impl Digest {
    pub(super) fn number(&mut self, number: u64) -> &mut Self {
        self.0.write(&number.to_le_bytes());
        self
    }

    pub(super) fn text(&mut self, text: &str) -> &mut Self {
        self.number(text.len() as u64).0.write(text.as_bytes());
        self
    }

    fn time(&mut self, time: Exact<f64>) -> &mut Self {
        self.number(time.0.to_bits())
    }

    pub(super) fn list<T>(
        &mut self,
        items: &[T],
        add: impl for<'d> Fn(&'d mut Self, &T) -> &'d mut Self,
    ) -> &mut Self {
        items.iter().fold(self.number(items.len() as u64), add)
    }

    fn texts(&mut self, texts: &[String]) -> &mut Self {
        self.list(texts, |digest, text| digest.text(text))
    }

    fn kind(&mut self, kind: &Kind) -> &mut Self {
        self.texts(kind.atomic.as_slice())
            .texts(&kind.inputs)
            .texts(&kind.outputs)
            .list(&kind.components, |digest, field| digest.text(&field.name).number(field.members))
            .text(&kind.couplings)
    }

    fn model(&mut self, model: &SavedModel) -> &mut Self {
        self.text(&model.name).number(model.kind as u64).list(model.atomic.as_slice(), Self::atomic)
    }

    fn atomic(&mut self, atomic: &SavedAtomic) -> &mut Self {
        self.text(&atomic.phase).time(atomic.last_transition).time(atomic.deadline);
        self.text(&atomic.state)
    }

    pub(super) fn hex(&self) -> String {
        format!("{:016x}", self.0.finish())
    }
}

pub(super) fn fingerprint(kinds: &[Kind], models: &[SavedModel]) -> String {
    let mut digest = Digest::default();
    digest.list(kinds, Digest::kind).list(models, |digest, model| digest.number(model.kind as u64));
    digest.hex()
}

pub(super) fn checksum(run: &SavedRun) -> String {
    let SavedCounts { steps, internal, external, confluent, messages } = run.counts;
    Digest::default()
        .text(&run.fingerprint)
        .time(run.settings.start_time)
        .list(run.settings.resolution.as_slice(), |digest, &resolution| digest.time(resolution))
        .number(run.settings.max_steps_per_instant.0)
        .time(run.now)
        .number(run.steps_at_this_instant)
        .list(&[steps, internal, external, confluent, messages], |digest, &n| digest.number(n))
        .list(&run.injections, |digest, injection| {
            digest.time(injection.time);
            digest.list(&injection.bags, |digest, bag| digest.text(&bag.port).text(&bag.messages))
        })
        .list(&run.kinds, Digest::kind)
        .list(&run.models, Digest::model)
        .hex()
}
