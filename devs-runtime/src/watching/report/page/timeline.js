// One lane for each atomic model: its phases, with a mark for each input and output.

const [LANE_HEIGHT, BAR_TOP, BAR_HEIGHT] = [34, 8, 18];
/** Room on either side for a mark at the very edge. */
const LANE_MARGIN = 4;

class Timeline {
  /**
   * @param {Run} run
   * @param {View} view
   */
  constructor(run, view) {
    this.run = run;
    this.view = view;
    /** @type {Model[]} */
    this.models = [];
    this.list = new VirtualList(byId('timeline'), LANE_HEIGHT, (position) => this.lane(this.models[position]));
    const atomic = new Set(run.models.filter((_, model) => run.recording.atomic[model]));
    view.on('scope', () => {
      this.models = run.within(view.scope).filter((model) => atomic.has(model));
      this.list.reset(this.models.length);
    });
    view.on('range', () => this.list.reset(this.models.length));
    view.on('cursor', () => {
      this.list.shown.forEach((lane, position) => lane.lastChild?.replaceWith(this.value(this.models[position])));
    });
  }

  /** @param {Model} model */
  lane(model) {
    const width = byId('axis').clientWidth;
    const canvas = html('canvas', '');
    [canvas.width, canvas.height] = [(width + 2 * LANE_MARGIN) * devicePixelRatio, LANE_HEIGHT * devicePixelRatio];
    const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.translate(LANE_MARGIN, 0);
    const xOf = (/** @type {number} */ time) => Math.max(0, Math.min(1, this.view.shareOf(time))) * width;
    pen.fillStyle = themeColour('line');
    for (const time of ticksOf(this.view)) pen.fillRect(xOf(time) - 0.5, 0, 1, LANE_HEIGHT);
    this.drawPhases(pen, model, xOf);
    this.drawMessages(pen, model, xOf);
    return html('div', 'track lane', cell('label', model.path), canvas, this.value(model));
  }

  /** @param {Model} model */
  value(model) {
    const state = this.run.stateAt(model, this.view.cursor);
    const value = html('span', 'value', state === undefined ? '' : this.run.nameOf(state));
    value.title = state === undefined ? '' : this.run.textOf(state);
    return value;
  }

  /**
   * The stretches in sight that a model spends in one phase. Where there is room to show it, one
   * also ends when its deadline fires.
   * @param {Model} model
   * @param {(time: number) => number} xOf
   */
  stretches({ states }, xOf) {
    const { run, view } = this;
    const { time, kind } = run.events;
    /** @type {{ phase: string, from: number, to: number, isRepeat: boolean }[]} */
    const found = [];
    const first = Math.max(0, countBefore(states, (event) => time[event] < view.from) - 1);
    for (let at = first; at < states.length && time[states[at]] <= view.to; at++) {
      if (kind[states[at]] === REMOVAL) continue;
      const [phase, from, to] = [run.nameOf(states[at]), time[states[at]], time[states[at + 1]] ?? view.whole[1]];
      const last = found.at(-1);
      const isRepeat = last?.phase === phase && last.to === from;
      const hasFired = kind[states[at]] !== EXTERNAL;
      if (isRepeat && !(hasFired && xOf(from) - xOf(time[states[at - 1]]) >= 12 && xOf(to) - xOf(from) >= 3)) last.to = to;
      else found.push({ phase, from, to, isRepeat });
    }
    return found;
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {Model} model
   * @param {(time: number) => number} xOf
   */
  drawPhases(pen, model, xOf) {
    const [rest, soft] = [themeColour('rest'), themeColour('soft')];
    pen.font = `600 11px ${pageStyle.fontFamily}`;
    /** @type {Map<number, Map<string, number>>} By pixel, the width of each colour too narrow for a bar. */
    const slivers = new Map();
    for (const { phase, from, to, isRepeat } of this.stretches(model, xOf)) {
      const [left, width, colour] = [xOf(from), xOf(to) - xOf(from), this.run.colours.get(phase)];
      if (width < 1) {
        const widths = slivers.get(Math.floor(left)) ?? new Map();
        slivers.set(Math.floor(left), widths.set(colour ?? rest, (widths.get(colour ?? rest) ?? 0) + width));
        continue;
      }
      pen.fillStyle = colour ?? rest;
      pen.beginPath();
      if (width < 8) pen.rect(left, BAR_TOP, width, BAR_HEIGHT);
      else pen.roundRect(left + 0.5, BAR_TOP, width - 1, BAR_HEIGHT, 4);
      pen.fill();
      if (width > (isRepeat ? 80 : 20) && width > pen.measureText(phase).width + 8) {
        pen.fillStyle = colour ? '#fff' : soft;
        pen.fillText(phase, left + 5, BAR_TOP + 13);
      }
    }
    slivers.forEach((widths, x) => this.drawSlivers(pen, x, widths, rest));
  }

  /**
   * Stacks the phases within one pixel by their shares of it. One that takes no time still shows.
   * @param {CanvasRenderingContext2D} pen
   * @param {number} x
   * @param {Map<string, number>} widths
   * @param {string} rest
   */
  drawSlivers(pen, x, widths, rest) {
    const shares = [rest, ...PALETTE].flatMap((colour) => {
      const width = widths.get(colour);
      return width === undefined ? [] : [{ colour, share: Math.max(width, 0.1) }];
    });
    const total = shares.reduce((sum, { share }) => sum + share, 0);
    let top = BAR_TOP;
    for (const { colour, share } of shares) {
      pen.fillStyle = colour;
      pen.fillRect(x, top, 1, (BAR_HEIGHT * share) / total);
      top += (BAR_HEIGHT * share) / total;
    }
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {Model} model
   * @param {(time: number) => number} xOf
   */
  drawMessages(pen, { messages }, xOf) {
    const { time, kind } = this.run.events;
    const marks = [{ of: INPUT, tip: BAR_TOP - 1, rise: -5 }, { of: OUTPUT, tip: BAR_TOP + BAR_HEIGHT + 1, rise: 5 }];
    for (const { of, tip, rise } of marks) {
      pen.fillStyle = themeColour(KINDS[of]);
      let latest = -Infinity;
      for (const event of messages) {
        if (kind[event] !== of || !this.view.shows(time[event]) || xOf(time[event]) < latest + 2) continue;
        latest = xOf(time[event]);
        pen.fill(new Path2D(`M${latest},${tip}l3.5,${rise}h-7z`));
      }
    }
  }
}
