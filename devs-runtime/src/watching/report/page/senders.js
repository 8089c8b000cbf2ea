// Finds who sent each message that arrived, by following the couplings backwards.

/**
 * The way to a port. Its `gates` are the ports of coupled models that a message passes as it arrives.
 * @typedef {{ delay: number, mapped: boolean, filtered: boolean, gates: { key: string, mapped: boolean }[] }} Way
 * @typedef {Way & { sent: number[], used: Set<number> }} Origin
 */

class Senders {
  /** @param {Run} run */
  constructor(run) {
    /** @type {Run} */
    this.run = run;
    const { time, kind, model } = run.events;
    /** @type {Map<string, Link[]>} */
    this.linksInto = new Map();
    for (const link of run.outline.links) Senders.list(this.linksInto, Senders.key(link.to)).push(link);
    /** @type {string} */
    this.root = run.outline.nodes[0].path || run.outline.title.replace(/<.*/, '');
    /** @type {Map<string, number[]>} The events in which a message sets out, by their port. */
    this.sent = new Map();
    /** @type {number[]} The first event of each event's step. */
    this.step = [];
    /** @type {Set<string>} What has passed the ports of coupled models, in which step. */
    this.passed = new Set();
    kind.forEach((now, event) => {
      const isNew = time[event] !== time[event - 1] || Math.min(now, INITIAL) < Math.min(kind[event - 1], INITIAL);
      this.step.push(isNew ? event : this.step[event - 1]);
      if (this.setsOut(event)) Senders.list(this.sent, Senders.key(this.socketOf(event))).push(event);
      if (now >= INITIAL || run.recording.atomic[model[event]]) return;
      const gate = `${this.step[event]} ${Senders.key(this.socketOf(event))}`;
      this.passed.add(gate).add(`${run.events.text[event]}: ${gate}`);
    });
    /** @type {Map<number, number>} */
    this.senderOf = new Map();
    /** @type {Map<string, Origin[]>} */
    const origins = new Map();
    const start = { delay: 0, mapped: false, filtered: false, gates: [] };
    const doubt = (/** @type {Way} */ { mapped, filtered }) => (mapped ? 1 + Number(filtered) : 0);
    for (const event of model.keys()) {
      if (!this.arrives(event)) continue;
      const socket = this.socketOf(event);
      const known = origins.get(Senders.key(socket)) ?? this.originsOf(socket, start).sort((a, b) => doubt(a) - doubt(b));
      origins.set(Senders.key(socket), known);
      const sender = this.byCoupling(event, known) ?? this.byText(event);
      if (sender !== undefined) this.senderOf.set(event, sender);
    }
    this.received = new Set(this.senderOf.values());
  }

  /** @param {Socket} socket */
  static key({ path, port, input }) {
    return `${input} ${path} ${port}`;
  }

  /**
   * @template T
   * @param {Map<string, T[]>} lists
   * @param {string} key
   */
  static list(lists, key) {
    if (!lists.has(key)) lists.set(key, []);
    return /** @type {T[]} */ (lists.get(key));
  }

  /** @param {number} event */
  socketOf(event) {
    return { path: this.run.modelOf(event).path, port: this.run.nameOf(event), input: this.run.events.kind[event] === INPUT };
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
   * Every port whose messages can reach `socket`, through any coupled models between them.
   * @param {Socket} socket
   * @param {Way} onward
   * @returns {Origin[]}
   */
  originsOf(socket, onward) {
    const paths = new Set([socket.path, socket.path.replace(/\[\d+]$/, '')]);
    const links = [...paths].flatMap((path) => this.linksInto.get(Senders.key({ ...socket, path })) ?? []);
    return links.flatMap((link) => {
      const members = this.run.within(link.from.path).map(({ path }) => path.slice(link.from.path.length).match(/^\[\d+]/)?.[0] ?? '');
      return [...new Set(['', ...members])].flatMap((index) => {
        const from = { ...link.from, path: link.from.path + index };
        const [key, mapped] = [Senders.key(from), onward.mapped || link.mapped];
        const way = { ...onward, delay: onward.delay + link.delay, mapped, filtered: onward.filtered || link.filtered };
        const sent = this.sent.get(key);
        if (sent) return [{ sent, ...way, used: new Set() }];
        const isSeen = way.delay === 0 && this.run.within(from.path).some(({ path }) => path === from.path);
        return this.originsOf(from, isSeen ? { ...way, gates: [...way.gates, { key, mapped }] } : way);
      });
    });
  }

  /**
   * The unused message that fits best. A resolution may have moved the arrival of a delayed one.
   * @param {number} arrival
   * @param {Origin[]} origins
   */
  byCoupling(arrival, origins) {
    const { time, text } = this.run.events;
    /** @type {{ event: number, error: number, used: Set<number> } | undefined} */
    let best;
    const hasPassed = (/** @type {Way['gates'][0]} */ { key, mapped }) => {
      return this.passed.has(`${mapped ? '' : `${text[arrival]}: `}${this.step[arrival]} ${key}`);
    };
    for (const { sent, delay, mapped, gates, used } of origins) {
      if (!gates.every(hasPassed)) continue;
      const due = time[arrival] - delay;
      const next = countBefore(sent, (event) => (delay === 0 ? event < this.step[arrival] : time[event] < due));
      const first = delay === 0 || next === 0 ? next : countBefore(sent, (event) => time[event] < time[sent[next - 1]]);
      for (let at = first; sent[at] < arrival && time[sent[at]] <= time[sent[Math.min(next, sent.length - 1)]]; at++) {
        const [event, error] = [sent[at], Math.abs(time[sent[at]] - due)];
        if (error > delay || used.has(event) || !(mapped || text[event] === text[arrival])) continue;
        if (!best || error < best.error) best = { event, error, used };
        if (error === 0) break;
      }
      if (best?.error === 0) break;
    }
    best?.used.add(best.event);
    return best?.event;
  }

  /**
   * For a coupling that the page does not know: the only equal message of the same step.
   * @param {number} arrival
   */
  byText(arrival) {
    const { text } = this.run.events;
    const first = this.step[arrival];
    const before = Array.from({ length: arrival - first > 2000 ? 0 : arrival - first }, (_, at) => first + at);
    const equal = before.filter((event) => text[event] === text[arrival] && this.setsOut(event));
    return new Set(equal.map((event) => this.run.modelOf(event))).size === 1 ? equal[0] : undefined;
  }
}
