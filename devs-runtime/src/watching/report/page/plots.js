// Plots of the quantities that models name, and of the numbers in messages and other states.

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
    this.course = new Course(run, series, run.recording.plots.full ?? view.whole[1]);
    /** @type {number[]} The points that are messages. */
    this.marks = [];
    const { path } = run.models[series.model];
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
  static sideOf({ port, input, named }) {
    if (named) return 'quantity';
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
        stroke: colour, fill: `${colour}1f`, width: 1.75, pxAlign: 0,
        points: {
          size: 5, fill: colour, show: false,
          filter: () => (this.series.port === null || this.marks.length > 150 ? null : this.marks),
        },
      }],
    };
  }

  draw() {
    if (this.frame.clientHeight === 0) return;
    this.chart.setSize({ width: this.frame.clientWidth + VALUE_AXIS, height: this.frame.clientHeight });
    const { times, values, marks } = this.course.line(this.view.from, this.view.to, this.frame.clientWidth);
    this.marks = marks;
    this.chart.setData([times, values]);
  }

  showCursor() {
    const value = this.course.at(this.view.cursor);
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
    const { series } = run.recording.plots;
    /** The models that name their quantities. */
    this.naming = new Set(series.filter(({ named }) => named).map(({ model }) => model));
    this.ranks = new Map(series.map((one) => [one, this.rank(one)]));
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
   * Lower is likelier to matter. Named quantities come first: those that rise and fall, then counts.
   * Then come the numeric outputs, the states and the fields of messages of the other models.
   * @param {Series} series
   */
  rank({ model, port, input, named, field, value, terms }) {
    if (named) {
      const known = /** @type {number[]} */ (value.filter((number) => number !== null));
      if (Object.keys(terms).length > 0 || known.some((number, at) => number < known[at - 1])) return -2;
      return known.length > 1 ? -1 : 3;
    }
    if (port === null) return value.length > 1 ? 1 : Infinity;
    const isRepeat = input || !this.run.recording.atomic[model] || this.naming.has(model);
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
    const rank = (/** @type {Series} */ series) => this.ranks.get(series) ?? Infinity;
    const ranked = all.filter((series) => rank(series) < Infinity).sort((a, b) => rank(a) - rank(b) || a.model - b.model);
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
    const isFiller = (/** @type {Series} */ series) => rank(ranked[0]) < 0 && rank(series) >= 3;
    for (const series of ranked.slice(0, FIRST_PLOTS)) if (!isFiller(series)) this.add(series);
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
