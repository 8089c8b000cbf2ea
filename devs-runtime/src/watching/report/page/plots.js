// Step plots of the numbers in messages and states.

const [FIRST_PLOTS, OFFERED_PLOTS, VALUE_AXIS] = [4, 1000, 56];

/** One series, drawn by uPlot on the shared time axis. */
class Plot {
  /**
   * @param {Run} run
   * @param {View} view
   * @param {Series} series
   * @param {string} colour
   * @param {() => void} remove
   */
  constructor(run, view, series, colour, remove) {
    this.view = view;
    this.series = series;
    this.end = run.recording.plots.full ?? view.whole[1];
    const { path, states } = run.models[series.model];
    this.removals = states.filter((event) => run.events.kind[event] === REMOVAL).map((event) => run.events.time[event]);
    this.value = html('span', '');
    const [name, origin] = [Plot.nameOf(run, series), `${Plot.sideOf(series)} of ${path}`];
    const label = Object.assign(html('span', 'label', html('b', '', name), html('small', '', origin)), { title: `${name}, ${origin}` });
    const close = Object.assign(html('button', '', '×'), { onclick: remove, ariaLabel: 'Remove this plot' });
    this.frame = html('div', 'chart');
    this.element = html('div', 'track plot', label, this.frame, html('span', 'value', this.value, close));
    this.chart = new uPlot(this.options(colour), [[], []], this.frame);
    this.resizes = new ResizeObserver(() => this.draw());
    this.resizes.observe(this.frame);
    this.showCursor();
  }

  /**
   * @param {Run} run
   * @param {Series} series
   */
  static nameOf(run, { port, field }) {
    return port === null ? field || 'value' : `${run.recording.texts[port]}${field && '.'}${field}`;
  }

  /** @param {Series} series */
  static sideOf({ port, input }) {
    return port === null ? 'state' : KINDS[input ? INPUT : OUTPUT];
  }

  /**
   * @param {string} colour
   * @returns {import('uplot').Options}
   */
  options(colour) {
    const grid = { stroke: () => themeColour('line'), width: 1 };
    const label = (/** @type {number} */ value) => (rounded(value, 5).length > 7 ? value.toExponential(1) : rounded(value, 5));
    return {
      width: 200,
      height: 72,
      padding: [9, 0, 9, 0],
      legend: { show: false },
      cursor: { show: false },
      scales: { x: { time: false, range: () => [this.view.from, this.view.to] } },
      axes: [
        { size: 0, grid, ticks: { show: false }, splits: () => ticksOf(this.view), values: () => [] },
        {
          size: VALUE_AXIS, space: 18, grid, ticks: { show: false }, stroke: () => themeColour('soft'),
          font: `11px ${pageStyle.fontFamily}`, values: (_, splits) => splits.map(label),
        },
      ],
      series: [{}, {
        stroke: colour, fill: `${colour}1f`, width: 1.75,
        paths: uPlot.paths.stepped?.({ align: 1, alignGaps: 1 }),
        // The first and the last point only carry the line to the edges.
        points: {
          size: 5, fill: colour, show: false,
          filter: ({ data: [times] }) => (this.series.port === null || times.length > 150 ? null : [...times.keys()].slice(1, -1)),
        },
      }],
    };
  }

  /** @param {number} time */
  valueAt(time) {
    const latest = countBefore(this.series.time, (other) => other <= time) - 1;
    const isGone = this.removals.some((removal) => removal >= this.series.time[latest] && removal <= time);
    return isGone || time > this.end ? null : (this.series.value[latest] ?? null);
  }

  /** The points in sight, between one at each edge: the last value holds to the end of the run. */
  points() {
    const { time, value } = this.series;
    const [from, to] = [this.view.from, Math.max(this.view.from, Math.min(this.view.to, this.end))];
    const [first, end] = [countBefore(time, (other) => other < from), countBefore(time, (other) => other <= to)];
    const times = [from, ...time.slice(first, end), to];
    const values = [this.valueAt(from), ...value.slice(first, end), this.valueAt(to)];
    for (const removal of this.removals.filter((removal) => removal > from && removal < to)) {
      const at = countBefore(times, (other) => other <= removal);
      times.splice(at, 0, removal);
      values.splice(at, 0, null);
    }
    return /** @type {import('uplot').AlignedData} */ ([times, values]);
  }

  draw() {
    if (this.frame.clientHeight === 0) return;
    this.chart.setSize({ width: this.frame.clientWidth + VALUE_AXIS, height: this.frame.clientHeight });
    this.chart.setData(this.points());
  }

  showCursor() {
    const value = this.valueAt(this.view.cursor);
    this.value.textContent = value === null ? '–' : rounded(value);
  }

  destroy() {
    this.resizes.disconnect();
    this.chart.destroy();
    this.element.remove();
  }
}

class Plots {
  /**
   * @param {Run} run
   * @param {View} view
   */
  constructor(run, view) {
    this.run = run;
    this.view = view;
    /** @type {Set<Plot>} */
    this.plots = new Set();
    /** @type {Series[]} */
    this.offered = [];
    this.added = 0;
    const menu = /** @type {HTMLSelectElement} */ (byId('add-plot'));
    menu.onchange = () => {
      this.add(this.offered[menu.selectedIndex - 1]).element.scrollIntoView({ block: 'nearest' });
      menu.selectedIndex = 0;
    };
    view.on('scope', () => this.offer(menu));
    view.on('range', () => this.plots.forEach((plot) => plot.draw()));
    view.on('cursor', () => this.plots.forEach((plot) => plot.showCursor()));
  }

  /**
   * Lower is likelier to matter: numeric outputs, then states, then the fields of messages.
   * @param {Series} series
   */
  rank({ model, port, input, field, value }) {
    if (port === null) return value.length > 1 ? 1 : Infinity;
    const isRepeat = input || !this.run.recording.atomic[model];
    return (field === '' ? 0 : 2) + (isRepeat ? 4 : 0);
  }

  /**
   * Fills the menu for the models in scope, and starts with the likeliest plots.
   * @param {HTMLSelectElement} menu
   */
  offer(menu) {
    const { run } = this;
    const scope = new Set(run.within(this.view.scope));
    const all = run.recording.plots.series.filter((series) => scope.has(run.models[series.model]));
    const ranked = all.filter((series) => this.rank(series) < Infinity).sort((a, b) => this.rank(a) - this.rank(b) || a.model - b.model);
    this.offered = ranked.slice(0, OFFERED_PLOTS).sort((a, b) => a.model - b.model);
    const names = this.offered.map((series) => `${run.models[series.model].path}: ${Plot.nameOf(run, series)} (${Plot.sideOf(series)})`);
    menu.replaceChildren(...['Add a plot', ...names].map((name) => new Option(name)));
    if (ranked.length > OFFERED_PLOTS) {
      const more = `${grouped(ranked.length - OFFERED_PLOTS)} more: click a model in the diagram`;
      menu.append(Object.assign(new Option(more), { disabled: true }));
    }
    menu.disabled = ranked.length === 0;
    this.plots.forEach((plot) => this.remove(plot));
    this.added = 0;
    for (const series of ranked.slice(0, FIRST_PLOTS)) this.add(series);
  }

  /** @param {Series} series */
  add(series) {
    const colour = PALETTE[this.added++ % PALETTE.length];
    /** @type {Plot} */
    const plot = new Plot(this.run, this.view, series, colour, () => this.remove(plot));
    this.plots.add(plot);
    byId('plots').append(plot.element);
    return plot;
  }

  /** @param {Plot} plot */
  remove(plot) {
    plot.destroy();
    this.plots.delete(plot);
  }
}
