// What the reader has chosen to look at. Every panel follows it.

/** @typedef {'range' | 'cursor' | 'pin' | 'scope'} Change */

class View {
  /** @param {Run} run */
  constructor(run) {
    /** A run that never leaves its first instant still needs some width. */
    this.whole = [run.start, run.end > run.start ? run.end : run.start + (Math.abs(run.start) || 1)];
    this.from = this.whole[0];
    this.to = this.whole[1];
    /** Where the cursor rests when the pointer is elsewhere. */
    this.pinned = run.end;
    this.cursor = run.end;
    /** @type {string | null} */
    this.scope = null;
    /** @type {Record<Change, (() => void)[]>} */
    this.listeners = { range: [], cursor: [], pin: [], scope: [] };
  }

  /**
   * @param {Change} change
   * @param {() => void} listener
   */
  on(change, listener) {
    this.listeners[change].push(listener);
  }

  /** @param {Change} change */
  tell(change) {
    for (const listener of this.listeners[change]) listener();
  }

  /**
   * Shows a stretch of time, shifted if need be to lie within the run.
   * @param {number} from
   * @param {number} to
   */
  setRange(from, to) {
    const [start, end] = this.whole;
    const span = to - from;
    // Doubles are too coarse to draw anything narrower.
    if (!(span > Math.max(Math.abs(from), Math.abs(to)) * 1e-12)) return;
    this.from = Math.max(start, Math.min(from, end - span));
    this.to = this.from + span >= end || to >= end ? end : this.from + span;
    this.tell('range');
  }

  /**
   * @param {number} factor Below one zooms in.
   * @param {number} centre The time that stays in place.
   */
  zoom(factor, centre = this.shows(this.cursor) ? this.cursor : (this.from + this.to) / 2) {
    this.setRange(centre - (centre - this.from) * factor, centre + (this.to - centre) * factor);
  }

  /** @param {number} share Of the stretch in sight. */
  pan(share) {
    const shift = (this.to - this.from) * share;
    this.setRange(this.from + shift, this.to + shift);
  }

  /** @param {number} time */
  shows(time) {
    return time >= this.from && time <= this.to;
  }

  /**
   * From 0 at the left edge to 1 at the right.
   * @param {number} time
   */
  shareOf(time) {
    return (time - this.from) / (this.to - this.from);
  }

  /** @param {number} time */
  hover(time) {
    if (time === this.cursor) return;
    this.cursor = time;
    this.tell('cursor');
  }

  /** @param {number} time */
  pin(time) {
    this.pinned = time;
    if (!this.shows(time)) this.pan(this.shareOf(time) - 0.5);
    this.hover(time);
    this.tell('pin');
  }

  /** @param {string | null} scope */
  setScope(scope) {
    this.scope = scope;
    this.tell('scope');
  }
}
