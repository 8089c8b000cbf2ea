// Draws the couplings, with the phases and the messages at the cursor.

class Diagram {
  /**
   * @param {Run} run
   * @param {View} view
   */
  constructor(run, view) {
    this.run = run;
    this.view = view;
    this.nodes = run.outline.nodes;
    this.layout = new Layout(run.outline);
    /** @type {Map<string, SVGElement>} */
    this.pins = new Map();
    /** @type {{ from: string, to: string, isDelayed: boolean, element: SVGElement }[]} */
    this.arrows = [];
    /** @type {{ model: Model, pill: SVGElement, text: SVGElement }[]} */
    this.phases = [];
    /** @type {SVGElement[]} */
    this.frames = [];
    const ids = new Map(this.nodes.map(({ path }, id) => [path, id]));
    /** The box that has the ports of each model: its own, or that of its folded array. */
    this.nodeOfModel = run.models.map(({ path }) => ids.get(path) ?? ids.get(path.replace(/\[\d+]$/, '')));

    const { width, height } = this.layout.boxes[0];
    const picture = svg('svg', { viewBox: `-8 -8 ${width + 16} ${height + 16}` }, this.draw(0));
    const panel = byId('diagram');
    panel.append(picture);
    new ResizeObserver(() => {
      const fit = Math.min((panel.offsetWidth - 22) / (width + 16), (panel.offsetHeight - 22) / (height + 16));
      // Any smaller, and the text could not be read; the panel scrolls instead.
      const scale = Math.max(0.62, Math.min(1.3, fit));
      Object.assign(picture.style, { width: `${(width + 16) * scale}px`, height: `${(height + 16) * scale}px` });
    }).observe(panel, { box: 'border-box' });
    byId('enlarge').onclick = () => {
      byId('enlarge').ariaPressed = `${document.querySelector('main')?.classList.toggle('enlarged')}`;
    };
    view.on('cursor', () => this.showCursor());
    view.on('scope', () => {
      this.frames.forEach((frame, id) => frame.classList.toggle('chosen', this.nodes[id].path === view.scope));
    });
  }

  /**
   * A node and all that lies in it.
   * @param {number} id
   * @returns {SVGElement}
   */
  draw(id) {
    const { x, y } = this.layout.boxes[id];
    const members = this.nodes.flatMap(({ parent }, member) => (parent === id ? [this.draw(member)] : []));
    const arrows = this.layout.routes[id].map((route) => this.drawArrow(route));
    return svg('g', { transform: `translate(${x} ${y})` }, this.drawBox(id), ...arrows, ...members, ...this.drawPorts(id));
  }

  /** @param {number} id */
  drawBox(id) {
    const { form, path, title, notes } = this.nodes[id];
    const { width, height } = this.layout.boxes[id];
    const frame = svg('g', { class: `node ${form}${id === 0 ? ' root' : ''}`, tabindex: 0, role: 'button' });
    frame.append(svg('title', {}, [path || title, ...notes].join('\n')));
    for (const offset of form === 'folded' ? [6, 3, 0] : [0]) {
      frame.append(svg('rect', { class: 'box', x: offset, y: -offset, width, height, rx: 7 }));
    }
    frame.append(svg('text', { class: 'title', x: 10, y: 18 }, shortened(title)));
    notes.forEach((note, line) => {
      const place = form === 'open' ? { x: 17 + widest([title], '600 13px'), y: 18 } : { x: 10, y: 32 + line * NOTE_ROW };
      frame.append(svg('text', { class: 'note', ...place }, shortened(note)));
    });
    const model = this.run.within(path).find((model) => model.path === path);
    if (form === 'atomic' && model) {
      const pill = svg('rect', { x: 8, y: height - 25, width: width - 16, height: 18, rx: 5 });
      const text = svg('text', { class: 'phase', x: width / 2, y: height - 12, 'text-anchor': 'middle' });
      frame.append(pill, text);
      this.phases.push({ model, pill, text });
    }
    frame.onclick = () => this.view.setScope(id === 0 || path === '' || path === this.view.scope ? null : path);
    frame.onkeydown = ({ key }) => key !== 'Enter' || frame.dispatchEvent(new Event('click'));
    this.frames[id] = frame;
    return frame;
  }

  /** @param {number} id */
  drawPorts(id) {
    const [node, box] = [this.nodes[id], this.layout.boxes[id]];
    return [true, false].flatMap((input) => (input ? node.inputs : node.outputs).flatMap((name, port) => {
      const [x, y] = [input ? 0 : box.width, Layout.pin(box, { port, input })];
      const pin = svg('circle', { class: 'pin', cx: x, cy: y, r: 3.2 });
      this.pins.set(`${id} ${input} ${name}`, pin);
      // In an open model, an arrow runs where the name would be.
      const place = { x: x + (input ? 9 : -9), y: y + (node.form === 'open' ? -4 : 4) };
      const style = { class: 'port', 'text-anchor': input ? 'start' : 'end', 'pointer-events': 'none' };
      return [pin, svg('text', { ...place, ...style }, shortened(name))];
    }));
  }

  /** @param {Route} route */
  drawArrow({ arrow, path, end, label }) {
    const element = svg('g', { class: arrow.dashed ? 'arrow dashed' : 'arrow' }, svg('path', { d: path }));
    element.append(svg('path', { class: 'head', d: `M${end.x - 3},${end.y}l-7,-3.5v7z` }));
    if (arrow.notes.length > 0) {
      const place = { x: label.x, y: label.y - 4, 'text-anchor': 'middle' };
      element.append(svg('text', { class: 'note', ...place }, arrow.notes.join(', ')));
    }
    const [from, to] = [arrow.from, arrow.to].map(({ node, port, input }) => {
      return `${node} ${input} ${this.nodes[node][input ? 'inputs' : 'outputs'][port ?? -1]}`;
    });
    this.arrows.push({ from, to, isDelayed: arrow.notes.some((note) => note.startsWith('delay ')), element });
    return element;
  }

  showCursor() {
    const { run, view } = this;
    const live = new Set();
    const [first, end] = run.eventsAt(view.cursor);
    for (let event = first; event < end; event++) {
      const kind = run.events.kind[event];
      if (kind < INITIAL) live.add(`${this.nodeOfModel[run.events.model[event]]} ${kind === INPUT} ${run.nameOf(event)}`);
    }
    for (const [key, pin] of this.pins) pin.classList.toggle('live', live.has(key));
    for (const { from, to, isDelayed, element } of this.arrows) {
      element.classList.toggle('live', live.has(from) && (isDelayed || live.has(to)));
    }
    for (const { model, pill, text } of this.phases) {
      const state = run.stateAt(model, view.cursor);
      const phase = state === undefined ? '' : run.nameOf(state);
      const colour = run.colours.get(phase);
      text.textContent = phase.length > 13 ? `${phase.slice(0, 12)}…` : phase;
      text.style.fill = colour ? '#fff' : 'var(--soft)';
      pill.style.fill = colour ?? 'var(--rest)';
    }
  }
}
