// A sequence diagram of the messages in sight. Time runs down, a row for each sending or late arrival.

const [MOST_MESSAGES, SEQUENCE_ROW, TIME_COLUMN, LOOSE_END] = [500, 26, 76, 44];

/** @typedef {{ sent: number | undefined, arrived: number | undefined, isExact: boolean }} Passage */

class Sequence {
  /**
   * @param {Run} run
   * @param {View} view
   * @param {Table} table Its search and its scope choose the messages.
   */
  constructor(run, view, table) {
    this.run = run;
    this.view = view;
    this.table = table;
    /** @type {Senders | null} Made when first needed. */
    this.senders = null;
    /** @type {{ time: number, band: SVGElement }[]} */
    this.bands = [];
    this.button = byId('as-sequence');
    this.button.onclick = () => {
      this.button.ariaPressed = `${document.querySelector('main')?.classList.toggle('sequence')}`;
      table.kinds.value = 'all';
      table.match();
    };
    table.onlist = () => this.draw();
    new ResizeObserver(() => this.draw()).observe(byId('events'));
    view.on('cursor', () => this.showCursor());
    view.on('pin', () => this.bands.find(({ time }) => time >= view.pinned)?.band.scrollIntoView({ block: 'nearest' }));
  }

  /**
   * The messages that have an end among the listed events.
   * @param {Senders} senders
   */
  passages(senders) {
    const listed = new Set(this.table.listed);
    /** @type {Passage[]} */
    const found = [];
    for (const [arrived, origin] of senders.arrivals) if (listed.has(arrived) || listed.has(origin.sent)) found.push({ ...origin, arrived });
    for (const event of listed) {
      if (senders.setsOut(event) && !senders.received.has(event)) found.push({ sent: event, arrived: undefined, isExact: true });
      if (senders.arrives(event) && !senders.arrivals.has(event)) found.push({ sent: undefined, arrived: event, isExact: false });
    }
    return found.sort((a, b) => (a.sent ?? a.arrived ?? 0) - (b.sent ?? b.arrived ?? 0));
  }

  draw() {
    const { run } = this;
    const panel = byId('sequence');
    this.bands = [];
    if (this.button.ariaPressed !== 'true') return panel.replaceChildren();
    const senders = (this.senders ??= new Senders(run));
    const all = this.passages(senders);
    const passages = all.slice(0, MOST_MESSAGES);
    if (all.length === 0) return panel.replaceChildren(html('p', 'empty', 'There is no message in sight.'));
    const sorted = (/** @type {(number | undefined)[]} */ list) => [...new Set(list)].filter((it) => it !== undefined).sort((a, b) => a - b);
    const ends = sorted(passages.flatMap(({ sent, arrived }) => [sent, arrived]));
    const actors = sorted(ends.map((event) => run.events.model[event]));
    const column = Math.max(130, Math.min(300, (panel.clientWidth - TIME_COLUMN) / actors.length));
    const width = TIME_COLUMN + column * actors.length;
    const xOf = (/** @type {number} */ model) => TIME_COLUMN + column * (actors.indexOf(model) + 0.5);
    const isLate = (/** @type {Passage} */ { sent, arrived }) => {
      return arrived !== undefined && (sent === undefined || senders.step[sent] !== senders.step[arrived]);
    };
    const rows = sorted(passages.flatMap((passage) => [passage.sent, isLate(passage) ? passage.arrived : undefined]));
    const yOf = (/** @type {number} */ event) => SEQUENCE_ROW * (rows.indexOf(event) + 0.75);
    const height = SEQUENCE_ROW * (rows.length + 0.5);
    const names = actors.map((model) => {
      const { path } = run.models[model];
      const name = shortened(path === senders.root && !run.recording.atomic[model] ? '(outside)' : path);
      return svg('text', { class: 'actor', x: xOf(model), y: 16, 'text-anchor': 'middle' }, name);
    });
    const body = svg('svg', { width, height }, ...rows.flatMap((event, row) => this.drawRow(event, row, rows[row - 1], width)));
    body.append(...actors.map((model) => svg('path', { class: 'lifeline', d: `M${xOf(model)},0v${height}` })));
    for (const passage of passages) {
      const { sent, arrived } = passage;
      const [from, to] = [sent, arrived].map((event) => (event === undefined ? undefined : xOf(run.events.model[event])));
      const [y1, y2] = [yOf(sent ?? arrived ?? 0), yOf((isLate(passage) ? arrived : sent) ?? 0)];
      body.append(this.drawArrow(passage, from ?? (to ?? 0) - LOOSE_END, y1, to ?? (from ?? 0) + LOOSE_END, y2, column));
    }
    panel.replaceChildren(svg('svg', { width, height: 24 }, ...names), body);
    if (all.length > passages.length) panel.append(html('p', 'empty', `${grouped(all.length - passages.length)} more: zoom in, or search.`));
    this.showCursor();
  }

  /**
   * @param {number} event
   * @param {number} row
   * @param {number | undefined} before
   * @param {number} width
   */
  drawRow(event, row, before, width) {
    const [time, y] = [this.run.events.time[event], SEQUENCE_ROW * row];
    const band = svg('rect', { class: 'band', y, width, height: SEQUENCE_ROW });
    band.onclick = () => this.view.pin(time);
    this.bands.push({ time, band });
    const isNew = time !== this.run.events.time[before ?? -1];
    return isNew ? [band, svg('text', { class: 'time', x: 14, y: y + SEQUENCE_ROW - 3 }, rounded(time, 7))] : [band];
  }

  /**
   * @param {Passage} passage
   * @param {number} x1
   * @param {number} y1
   * @param {number} x2
   * @param {number} y2
   * @param {number} column
   */
  drawArrow({ sent, arrived, isExact }, x1, y1, x2, y2, column) {
    const { run } = this;
    const event = (isExact ? sent : arrived) ?? 0;
    const text = run.textOf(event) === '()' ? run.nameOf(event) : `${run.nameOf(event)} ${run.textOf(event)}`;
    const room = Math.floor(Math.max(Math.abs(x2 - x1), column) / 6) - 2;
    const label = [...text].length > room ? `${[...text].slice(0, room - 1).join('')}…` : text;
    const isLoop = x1 === x2;
    const d = isLoop ? `M${x1},${y1}C${x1 + 36},${y1} ${x1 + 36},${y2 + 6} ${x1},${y2 + 6}` : `M${x1},${y1}L${x2},${y2}`;
    const angle = isLoop ? 180 : (Math.atan2(y2 - y1, x2 - x1) * 180) / Math.PI;
    const head = { class: 'head', d: 'M0,0l-8,-3.5v7z', transform: `translate(${x2} ${y2 + (isLoop ? 6 : 0)}) rotate(${angle})` };
    const place = x2 < x1 ? { x: x1 - 8, 'text-anchor': 'end' } : { x: x1 + 8, 'text-anchor': 'start' };
    const tell = (/** @type {number | undefined} */ end, /** @type {string} */ otherwise) => {
      return end === undefined ? otherwise : `${run.modelOf(end).path}.${run.nameOf(end)} at ${rounded(run.events.time[end])}`;
    };
    const nobody = this.senders?.doubtful.has(event) ? 'an unknown receiver, if any' : 'no receiver on this page';
    const title = `${tell(sent, 'an unknown sender')} → ${tell(arrived, nobody)}\n${run.textOf(event)}`;
    const kind = sent === undefined || arrived === undefined ? ' loose' : (y1 === y2 ? '' : ' delayed');
    const arrow = svg('g', { class: `message${kind}` }, svg('title', {}, title), svg('path', { d }), svg('path', head));
    arrow.append(svg('text', { ...place, y: y1 - 5 }, label));
    arrow.onclick = () => {
      this.table.choose(event);
      this.view.pin(run.events.time[event]);
    };
    return arrow;
  }

  showCursor() {
    for (const { time, band } of this.bands) band.classList.toggle('now', time === this.view.cursor);
  }
}
