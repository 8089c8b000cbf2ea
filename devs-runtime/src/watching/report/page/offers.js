// What the couplings into a port may have brought it in one step, in the order of its bag.

/**
 * A message at the far end of a coupling. It `isSure` if it must have arrived.
 * @typedef {{ event: number, isSure: boolean, isMapped: boolean }} Offer
 * A supply `isOpen` if messages that the page has not seen may lie anywhere among its offers.
 * @typedef {{ offers: Offer[], isOpen: boolean }} Supply
 */

/**
 * The entry of a map, which is made if it is missing.
 * @template K, V
 * @param {Map<K, V>} map
 * @param {K} key
 * @param {() => V} make
 */
function entryOf(map, key, make) {
  if (!map.has(key)) map.set(key, make());
  return /** @type {V} */ (map.get(key));
}

/** @param {Socket} socket */
function keyOf({ path, port, input }) {
  return `${input} ${path} ${port}`;
}

/**
 * The array that a path ends in, and the index there. Any other path stands for itself.
 * @param {string} path
 */
function memberAt(path) {
  const [, array = path, index = 0] = path.match(/^(.*)\[(\d+)]$/) ?? [];
  return { array, index: Number(index) };
}

class Offers {
  /** @param {Run} run */
  constructor(run) {
    /** @type {Run} */
    this.run = run;
    const { time, kind } = run.events;
    /** @type {Map<string, Link[]>} */
    this.links = new Map();
    for (const link of run.recording.links.all) entryOf(this.links, keyOf(link.to), () => []).push(link);
    /** @type {Map<string, number>} How many models are on the page, by their own path and by that of their array. */
    this.seen = new Map();
    for (const { path } of run.models) {
      for (const name of new Set([path, memberAt(path).array])) this.seen.set(name, (this.seen.get(name) ?? 0) + 1);
    }
    /** @type {number[]} The first event of each event's step. */
    this.step = [];
    /** @type {Map<string, Map<number, number[]>>} The messages at each port, and at that of a whole array, by step. */
    this.bags = new Map();
    kind.forEach((now, event) => {
      const isNew = time[event] !== time[event - 1] || Math.min(now, INITIAL) < Math.min(kind[event - 1], INITIAL);
      this.step.push(isNew ? event : this.step[event - 1]);
      if (now >= INITIAL) return;
      const socket = this.socketOf(event);
      for (const path of new Set([socket.path, memberAt(socket.path).array])) {
        entryOf(entryOf(this.bags, keyOf({ ...socket, path }), () => new Map()), this.step[event], () => []).push(event);
      }
    });
    this.steps = [...new Set(this.step)];
    /** @type {Map<string, Link[]>} */
    this.knownLinks = new Map();
  }

  /** @param {number} event */
  socketOf(event) {
    return { path: this.run.modelOf(event).path, port: this.run.nameOf(event), input: this.run.events.kind[event] === INPUT };
  }

  /**
   * @param {Socket} socket
   * @param {number} step
   */
  bagAt(socket, step) {
    return this.bags.get(keyOf(socket))?.get(step) ?? [];
  }

  /** @param {Socket} socket */
  linksInto(socket) {
    return entryOf(this.knownLinks, keyOf(socket), () => {
      const { array, index } = memberAt(socket.path);
      const links = [...new Set([socket.path, array])].flatMap((path) => this.links.get(keyOf({ ...socket, path })) ?? []);
      return links.filter(({ firstTarget }) => firstTarget <= index);
    });
  }

  /**
   * Whether a coupling may take a message in a step of which the page has nothing.
   * @param {Link} link
   * @returns {boolean}
   */
  hasHiddenSource({ from, members }) {
    if (from === null) return true;
    const seen = this.seen.get(from.path) ?? 0;
    if (members !== null || seen > 0) return seen < (members ?? 1);
    const earlier = this.linksInto(from);
    return earlier.length === 0 || earlier.some((link) => link.delay > 0 || link.mayChange || this.hasHiddenSource(link));
  }

  /**
   * @param {Socket} socket
   * @param {number} step
   * @returns {Supply}
   */
  supplyOf(socket, step) {
    const { events: { time }, start, recording: { hasAPast, resolution, links: { staleFrom } } } = this.run;
    const links = this.linksInto(socket);
    if (links.length === 0 || (step >= (staleFrom ?? Infinity) && links.some((link) => link.mayChange))) return { offers: [], isOpen: true };
    let isOpen = false;
    /** @type {{ place: number[], offers: Offer[] }[]} */
    const loads = [];
    for (const link of links) {
      const { from, delay } = link;
      if (delay === 0 && !Offers.holds(link, step)) continue;
      const mayBeOlder = delay > 0 && hasAPast !== false && time[step] <= start + delay + resolution;
      isOpen ||= mayBeOlder || this.hasHiddenSource(link);
      if (from === null) continue;
      for (const { sent, isDue } of delay > 0 ? this.sendings(link, socket, step) : [{ sent: step, isDue: true }]) {
        // The port of a coupled model that is not on the page is looked through.
        const isGate = link.members === null && !this.seen.has(from.path);
        const own = this.bagAt(from, sent).map((event) => ({ event, isSure: true, isMapped: false }));
        const before = isGate ? this.supplyOf(from, sent) : { offers: own, isOpen: false };
        isOpen ||= before.isOpen;
        const offers = before.offers.map(({ event, isSure, isMapped }) => {
          return { event, isSure: isSure && isDue && !link.selective, isMapped: isMapped || link.mapped };
        });
        if (offers.length > 0) loads.push({ place: [Number(from.input), link.rank, sent, memberAt(from.path).index], offers });
      }
    }
    loads.sort((a, b) => a.place.map((number, at) => number - b.place[at]).find((gap) => gap !== 0) ?? 0);
    return { offers: loads.flatMap(({ offers }) => offers), isOpen };
  }

  /**
   * @param {Link} link
   * @param {number} step
   */
  static holds({ since, until }, step) {
    return since <= step && step < (until ?? Infinity);
  }

  /**
   * The steps whose messages a delayed coupling may bring in `step`, and whether it must.
   * @param {Link} link
   * @param {Socket} socket
   * @param {number} step
   */
  sendings(link, socket, step) {
    const { events: { time }, recording: { resolution } } = this.run;
    const now = time[step];
    const [reach, rounding] = [resolution / 2, resolution > 0 ? 8 * Number.EPSILON * Math.max(Math.abs(now), resolution) : 0];
    const gap = (/** @type {number} */ sent) => time[sent] + link.delay - now;
    const between = (/** @type {(other: number) => boolean} */ isBefore, /** @type {(other: number) => boolean} */ isNotAfter) => {
      return this.steps.slice(countBefore(this.steps, isBefore), countBefore(this.steps, isNotAfter));
    };
    const sendings = between((sent) => gap(sent) < -reach - rounding, (sent) => sent < step && gap(sent) <= reach + rounding);
    // An instant may have more steps than the page has seen, and a network drops what was for a model that left.
    const filled = between((other) => time[other] < now, (other) => time[other] <= now).filter((other) => this.bagAt(socket, other).length > 0);
    const isOnlyChance = filled.length === 1 && now < (time.at(-1) ?? now) && !link.mayChange;
    return sendings.filter((sent) => Offers.holds(link, sent)).map((sent) => {
      return { sent, isDue: isOnlyChance && time[sent] < now && Math.abs(gap(sent)) <= reach - rounding };
    });
  }
}
