// Lists the events in sight that match the search.

class Table {
  /**
   * @param {Run} run
   * @param {View} view
   */
  constructor(run, view) {
    this.run = run;
    this.view = view;
    this.search = /** @type {HTMLInputElement} */ (byId('search'));
    this.kinds = /** @type {HTMLSelectElement} */ (byId('kinds'));
    /** @type {number[]} The events that match, at any time. */
    this.matches = [];
    /** @type {number[]} Those of them in sight. */
    this.listed = [];
    this.chosen = -1;
    /** Called when `listed` has changed. */
    this.onlist = () => {};
    this.fitColumns();
    this.list = new VirtualList(byId('table'), 24, (position) => this.row(position));
    this.search.oninput = this.kinds.onchange = () => this.match();
    view.on('scope', () => this.match());
    view.on('range', () => this.narrow());
    view.on('cursor', () => this.list.shown.forEach((row, position) => this.mark(row, position)));
    view.on('pin', () => {
      if (run.events.time[this.chosen] === view.pinned) return;
      this.choose(-1);
      this.list.scrollTo(countBefore(this.listed, (event) => run.events.time[event] < view.pinned));
    });
  }

  /** Leaves the values all the room that the other columns do not need. */
  fitColumns() {
    const { events, recording } = this.run;
    const last = [...events.time.keys()].slice(-100);
    const times = last.map((event) => rounded(events.time[event], 7));
    const names = last.map((event) => this.heading(event, 5));
    const { style } = byId('events');
    style.setProperty('--time', `${widest(['Time', ...times], '13px') + 8}px`);
    style.setProperty('--name', `${widest(['Port or phase', ...names], '13px') + 12}px`);
    style.setProperty('--path', `${widest(['Model', ...recording.paths], '13px') + 8}px`);
  }

  /** Every word of the search must occur in the model, the kind, the port or phase, or the value. */
  match() {
    const { events, recording, models } = this.run;
    const scope = new Set(this.run.within(this.view.scope));
    const wanted = KINDS.map((name, kind) => ['all', kind < INITIAL ? name : 'transition'].includes(this.kinds.value));
    this.matches = [...events.kind.keys()].filter((event) => wanted[events.kind[event]] && scope.has(models[events.model[event]]));
    for (const word of this.search.value.toLowerCase().match(/"[^"]+"|\S+/g) ?? []) {
      const sought = word.replace(/^"(.+)"$/, '$1');
      const holds = (/** @type {string} */ text) => text.toLowerCase().includes(sought);
      const [paths, kinds, texts] = [recording.paths, KINDS, recording.texts].map((list) => list.map(holds));
      this.matches = this.matches.filter((event) => {
        return paths[events.model[event]] || kinds[events.kind[event]] || texts[events.name[event]] || texts[events.text[event]];
      });
    }
    this.narrow();
  }

  narrow() {
    const { time } = this.run.events;
    const first = countBefore(this.matches, (event) => time[event] < this.view.from);
    this.listed = this.matches.slice(first, countBefore(this.matches, (event) => time[event] <= this.view.to));
    const isAll = this.listed.length === time.length;
    byId('found').textContent = (isAll ? '' : `${grouped(this.listed.length)} of `) + grouped(time.length);
    this.list.viewport.scrollTop = 0;
    this.list.reset(this.listed.length);
    this.onlist();
  }

  /** @param {number} position */
  row(position) {
    const { run } = this;
    const event = this.listed[position];
    const [time, kind] = [run.events.time[event], KINDS[run.events.kind[event]]];
    const row = html('div', 'event',
      Object.assign(html('span', '', rounded(time, 7)), { title: `${time}` }),
      cell('', run.modelOf(event).path),
      html('span', kind, kind),
      cell('', this.heading(event, 5)),
      cell('', run.textOf(event)));
    row.classList.toggle('first', time !== run.events.time[this.listed[position - 1]]);
    row.onclick = () => {
      this.choose(event === this.chosen ? -1 : event);
      if (this.chosen === event) this.view.pin(time);
    };
    this.mark(row, position);
    return row;
  }

  /**
   * The port, or the phase and its deadline.
   * @param {number} event
   * @param {number} digits
   */
  heading(event, digits) {
    const deadline = this.run.events.deadline[event];
    return this.run.nameOf(event) + (deadline === null ? '' : ` until ${rounded(deadline, digits)}`);
  }

  /**
   * @param {HTMLElement} row
   * @param {number} position
   */
  mark(row, position) {
    row.classList.toggle('now', this.run.events.time[this.listed[position]] === this.view.cursor);
    row.classList.toggle('chosen', this.listed[position] === this.chosen);
  }

  /**
   * Shows one event in full under the table, or none for -1.
   * @param {number} event
   */
  choose(event) {
    const { run } = this;
    this.chosen = event;
    this.list.shown.forEach((row, position) => this.mark(row, position));
    byId('detail').hidden = event < 0;
    if (event < 0) return;
    const place = `${run.events.time[event]}  ${run.modelOf(event).path}  ${this.heading(event, 17)}`;
    byId('detail').textContent = `${place}\n${run.textOf(event)}`;
  }
}
