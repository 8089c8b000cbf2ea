use std::convert::Infallible;
use std::fmt;

use rand::{Rng, TryRng};
use rand_pcg::Pcg64Dxsm;

/// Random numbers for one purpose, derived from the study's seed and a name.
///
/// Give each model a stream of its own. Adding a model then leaves the numbers of the others
/// alone, and two variants of a system can face the same arrivals. The generator is PCG64 DXSM,
/// and a stream's integers are the same on every platform and in every release.
///
/// ```
/// use devs_runtime::queueing::Stream;
/// use devs_runtime::queueing::rand::RngExt;
///
/// let draw = |mut stream: Stream| stream.random::<u64>();
/// let service = Stream::new(42, "service");
/// assert_eq!(draw(service.numbered(3)), draw(Stream::new(42, "service").numbered(3)));
/// assert_ne!(draw(service.numbered(3)), draw(service.numbered(4)));
/// ```
#[derive(Clone, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(into = "Position"))]
pub struct Stream {
    position: Position,
    generator: Pcg64Dxsm,
}

/// All that is stored of a stream, so that checkpoints do not depend on another crate's layout.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Position {
    key: u64,
    drawn: u64,
}

// All lie above every byte, so that no name can imitate them.
const NUMBER_FOLLOWS: u64 = 256;
const FIRST_SEED_WORD: u64 = 257;
#[cfg(feature = "serde")]
const NEW_SEED_FOLLOWS: u64 = 261;

/// One step of SplitMix64, from the state `key ^ word`.
fn mix(key: u64, word: u64) -> u64 {
    let z = (key ^ word).wrapping_add(0x9e37_79b9_7f4a_7c15);
    let z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ (z >> 31)
}

impl Stream {
    /// The stream called `name` in the study with this `seed`.
    #[must_use]
    pub fn new(seed: u64, name: &str) -> Self {
        let key = name.bytes().map(u64::from).fold(mix(0, seed), mix);
        Position { key, drawn: 0 }.into()
    }

    /// One of a family of streams, for the members of an array or for each job. It does not
    /// depend on how much has been drawn from `self`.
    #[must_use]
    pub fn numbered(&self, number: u64) -> Self {
        Position { key: mix(mix(self.position.key, NUMBER_FOLLOWS), number), drawn: 0 }.into()
    }
}

impl From<Position> for Stream {
    fn from(position: Position) -> Self {
        let word = |index| u128::from(mix(position.key, FIRST_SEED_WORD + index));
        let mut generator = Pcg64Dxsm::new((word(0) << 64) | word(1), (word(2) << 64) | word(3));
        generator.advance(position.drawn.into());
        Self { position, generator }
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Stream {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut position = Position::deserialize(deserializer)?;
        if let Some(seed) = super::reseed::current() {
            position.key = mix(mix(position.key, NEW_SEED_FOLLOWS), seed);
        }
        Ok(position.into())
    }
}

impl From<Stream> for Position {
    fn from(stream: Stream) -> Self {
        stream.position
    }
}

impl TryRng for Stream {
    type Error = Infallible;

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok(self.next_u64() as u32)
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        self.position.drawn = self.position.drawn.wrapping_add(1);
        self.generator.try_next_u64()
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        rand::rand_core::utils::fill_bytes_via_next_word(bytes, || self.try_next_u64())
    }
}

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Position { key, drawn } = self.position;
        f.debug_struct("Stream").field("key", &key).field("drawn", &drawn).finish()
    }
}
