// Finds who sent each message that arrived. It names a sender only if no other fits what was seen.
//
// A bag keeps the order of its offers, and an offer that is not mapped keeps its text.

/** The most pairs of an offer and a message that are weighed for one bag. */
const MOST_PAIRS = 1_000_000;

/**
 * Where a message set out. Unless it `isExact`, it may be another that left that port in that step.
 * @typedef {{ sent: number, isExact: boolean }} Origin
 */

class Senders {
  /** @param {Run} run */
  constructor(run) {
    /** @type {Run} */
    this.run = run;
    /** @type {Offers} */
    this.offers = new Offers(run);
    /** @type {number[]} */
    this.step = this.offers.step;
    /** @type {string} */
    this.root = run.outline.nodes[0].path || run.outline.title.replace(/<.*/, '');
    /** @type {Map<number, Origin>} Of the messages at every port that has a known one. */
    this.origins = new Map();
    /** @type {Set<number>} The sendings that may lie behind an arrival whose origin is in doubt. */
    this.doubtful = new Set();
    run.events.kind.forEach((kind, event) => {
      if (kind >= INITIAL) return;
      if (this.setsOut(event)) return void this.origins.set(event, { sent: event, isExact: true });
      const bag = this.offers.bagAt(this.offers.socketOf(event), this.step[event]);
      if (bag[0] === event) this.trace(bag);
    });
    this.arrivals = new Map([...this.origins].filter(([event]) => this.arrives(event)));
    this.received = new Set([...this.arrivals.values()].map(({ sent }) => sent));
  }

  /**
   * Whether a message leaves an atomic model, or comes in from outside.
   * @param {number} event
   */
  setsOut(event) {
    return this.isEnd(event, OUTPUT, INPUT);
  }

  /** @param {number} event */
  arrives(event) {
    return this.isEnd(event, INPUT, OUTPUT);
  }

  /**
   * @param {number} event
   * @param {number} ofAtomic
   * @param {number} ofRoot
   */
  isEnd(event, ofAtomic, ofRoot) {
    const { events, recording } = this.run;
    if (recording.atomic[events.model[event]]) return events.kind[event] === ofAtomic;
    return events.kind[event] === ofRoot && this.run.modelOf(event).path === this.root;
  }

  /**
   * Notes the origin of each message at one port in one step.
   * @param {number[]} bag
   */
  trace(bag) {
    const { events: { model, name, text }, recording: { leftOut } } = this.run;
    const step = this.step[bag[0]];
    const supply = this.offers.supplyOf(this.offers.socketOf(bag[0]), step);
    if (leftOut.late > 0 && step === this.step.at(-1)) for (const offer of supply.offers) offer.isSure = false;
    this.align(bag, supply).forEach((candidates, at) => {
      const origins = candidates.map((event) => (event === null ? undefined : this.origins.get(event)));
      const known = origins.filter((origin) => origin !== undefined);
      const agree = (/** @type {number[][]} */ ...columns) => known.every(({ sent }) => columns.every((it) => it[sent] === it[known[0].sent]));
      const isKnown = known.length > 0 && known.length === origins.length && agree(model, name, this.step);
      const isExact = isKnown && agree(text) && known.every((origin) => origin.isExact);
      if (isKnown) this.origins.set(bag[at], { sent: known[0].sent, isExact });
      if (!isExact) for (const { sent } of known) this.doubtful.add(sent);
    });
  }

  /**
   * For each message, the offers that it is in any reading of the bag. Null is one that was not seen.
   * @param {number[]} bag
   * @param {Supply} supply
   * @returns {(number | null)[][]}
   */
  align(bag, { offers, isOpen }) {
    const { text } = this.run.events;
    const [rows, columns] = [offers.length, bag.length];
    const fits = (/** @type {number} */ i, /** @type {number} */ j) => offers[i].isMapped || text[offers[i].event] === text[bag[j]];
    if (rows === columns && offers.every(({ isSure }, at) => (isSure || !isOpen) && fits(at, at))) return offers.map(({ event }) => [event]);
    if (rows * columns > MOST_PAIRS) return bag.map(() => [null]);
    // Whether the offers from `i` on can have given just the messages from `j` on.
    const ends = Array.from({ length: rows + 1 }, () => new Uint8Array(columns + 1));
    const skips = (/** @type {number} */ i, /** @type {number} */ j) => i < rows && !offers[i].isSure && ends[i + 1][j] > 0;
    const takes = (/** @type {number} */ i, /** @type {number} */ j) => i < rows && j < columns && ends[i + 1][j + 1] > 0 && fits(i, j);
    const misses = (/** @type {number} */ i, /** @type {number} */ j) => isOpen && j < columns && ends[i][j + 1] > 0;
    for (let i = rows; i >= 0; i--) {
      for (let j = columns; j >= 0; j--) ends[i][j] = Number((i === rows && j === columns) || skips(i, j) || takes(i, j) || misses(i, j));
    }
    const reached = ends.map(() => new Uint8Array(columns + 1));
    reached[0][0] = 1;
    /** @type {(number | null)[][]} */
    const candidates = bag.map(() => []);
    for (let i = 0; i <= rows; i++) {
      for (let j = 0; j <= columns; j++) {
        if (!reached[i][j]) continue;
        if (skips(i, j)) reached[i + 1][j] = 1;
        if (takes(i, j)) {
          reached[i + 1][j + 1] = 1;
          candidates[j].push(offers[i].event);
        }
        if (misses(i, j)) {
          reached[i][j + 1] = 1;
          candidates[j].push(null);
        }
      }
    }
    return candidates;
  }
}
