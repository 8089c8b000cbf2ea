// Places the diagram. Dagre, which knows no ports, stacks the components of each coupled model in
// columns; arrows bend only in the gaps between the columns, so they never cross a box.

const [PORT_ROW, NOTE_ROW, PHASE_ROW, TITLE_ROW, LANE] = [18, 14, 24, 26, 9];

/**
 * Lengths are from the corner of the parent, and those of pins from the box's own.
 * @typedef {{ x: number, y: number, width: number, height: number, inputs: number, outputs: number }} Box
 * @typedef {{ x: number, y: number }} Point
 * @typedef {{ arrow: Arrow, path: string, end: Point, label: Point }} Route
 * @typedef {{ left: number, right: number, centre: number }} Column
 */

/**
 * The arrows that close a loop, as a search in the order of declaration meets them.
 * @param {number[]} members
 * @param {Arrow[]} arrows
 */
function feedback(members, arrows) {
  const [closing, onPath, seen] = [new Set(), new Set(), new Set()];
  const visit = (/** @type {number} */ member) => {
    if (seen.has(member)) return;
    seen.add(member);
    onPath.add(member);
    for (const arrow of arrows.filter(({ from }) => from.node === member)) {
      if (onPath.has(arrow.to.node)) closing.add(arrow);
      else visit(arrow.to.node);
    }
    onPath.delete(member);
  };
  members.forEach(visit);
  return closing;
}

class Layout {
  /** @param {Outline} outline */
  constructor({ nodes, arrows }) {
    this.nodes = nodes;
    /** @type {Box[]} */
    this.boxes = [];
    /** @type {Route[][]} The arrows inside each node. */
    this.routes = nodes.map(() => []);
    const home = (/** @type {Arrow} */ { from }) => (from.input ? from.node : nodes[from.node].parent);
    for (let id = nodes.length - 1; id >= 0; id--) {
      const inside = arrows.filter((arrow) => home(arrow) === id);
      this.boxes[id] = nodes[id].form === 'open' ? this.arrange(id, inside) : Layout.leaf(nodes[id]);
    }
  }

  /**
   * @param {OutlineNode} node
   * @returns {Box}
   */
  static leaf({ form, title, notes, inputs, outputs }) {
    const ports = TITLE_ROW + notes.length * NOTE_ROW;
    const text = Math.max(widest([title], '600 13px'), widest(notes), widest(inputs) + widest(outputs) + 14);
    const rows = Math.max(inputs.length, outputs.length);
    const height = ports + rows * PORT_ROW + (form === 'atomic' ? PHASE_ROW : 0) + 4;
    return { x: 0, y: 0, width: Math.max(96, text + 22), height, inputs: ports, outputs: ports };
  }

  /**
   * The height of a pin, from the top of its box.
   * @param {Box} box
   * @param {Omit<Anchor, 'node'>} anchor
   */
  static pin(box, { port, input }) {
    return port === null ? box.height / 2 : (input ? box.inputs : box.outputs) + (port + 0.5) * PORT_ROW;
  }

  /**
   * Dagre's answer. The model's own ports are the nodes `in` and `out`, at the two ends.
   * @param {number} id
   * @param {number[]} members
   * @param {Arrow[]} forward
   */
  stack(id, members, forward) {
    const graph = new dagre.graphlib.Graph();
    graph.setGraph({ rankdir: 'LR', nodesep: 16, edgesep: 10 });
    graph.setNode('in', { width: 1, height: this.nodes[id].inputs.length * PORT_ROW + 1 });
    graph.setNode('out', { width: 1, height: this.nodes[id].outputs.length * PORT_ROW + 1 });
    for (const member of members) graph.setNode(`${member}`, { width: 1, height: this.boxes[member].height });
    for (const { from, to } of forward) graph.setEdge(...Layout.ends(id, from, to), { weight: 4 });
    for (const member of members) {
      if (!forward.some(({ to }) => to.node === member)) graph.setEdge('in', `${member}`, {});
      if (!forward.some(({ from }) => from.node === member)) graph.setEdge(`${member}`, 'out', {});
    }
    dagre.layout(graph);
    return graph;
  }

  /**
   * @param {number} id
   * @param {Anchor} from
   * @param {Anchor} to
   * @returns {[string, string]}
   */
  static ends(id, from, to) {
    return [from.node === id ? 'in' : `${from.node}`, to.node === id ? 'out' : `${to.node}`];
  }

  /**
   * Places the components of an open model and routes its arrows.
   * @param {number} id
   * @param {Arrow[]} arrows
   * @returns {Box}
   */
  arrange(id, arrows) {
    const node = this.nodes[id];
    const members = this.nodes.flatMap(({ parent }, member) => (parent === id ? [member] : []));
    const closing = feedback(members, arrows.filter(({ to }) => to.node !== id));
    const forward = arrows.filter((arrow) => !closing.has(arrow));
    const graph = this.stack(id, members, forward);
    const centreOf = (/** @type {string} */ name) => graph.node(name).x;
    // Dagre puts later nodes on top, so its heights count up from the floor.
    const floor = TITLE_ROW + 4 + (graph.graph().height ?? 0);
    const topOf = (/** @type {string} */ name) => floor - graph.node(name).y - graph.node(name).height / 2;

    const sourceOf = (/** @type {Arrow} */ { from }) => `${from.node} ${from.port}`;
    const lanes = [...new Set([...closing].map(sourceOf))];
    const gap = Math.max(34 + Math.min(lanes.length, 4) * 6, widest(forward.map(({ notes }) => notes.join(', '))) + 16);
    /** @type {Column[]} */
    const columns = [];
    let x = 0;
    for (const centre of [...new Set(graph.nodes().map(centreOf))].sort((a, b) => a - b)) {
      const boxes = members.filter((member) => centreOf(`${member}`) === centre).map((member) => this.boxes[member]);
      const ports = centre === centreOf('in') ? node.inputs : centre === centreOf('out') ? node.outputs : [];
      const width = Math.max(ports.length > 0 ? widest(ports) + 4 : -12, ...boxes.map((box) => box.width));
      for (const box of boxes) box.x = x + (width - box.width) / 2;
      columns.push({ left: x, right: x + width, centre });
      x += width + gap;
    }
    for (const member of members) this.boxes[member].y = topOf(`${member}`);

    const width = Math.max(x - gap, widest([node.title], '600 13px') + widest(node.notes) + 32);
    const own = { x: 0, y: 0, width, height: floor + lanes.length * LANE + 14, inputs: topOf('in'), outputs: topOf('out') };
    const pointOf = (/** @type {Anchor} */ anchor, /** @type {boolean} */ isSource) => {
      const box = anchor.node === id ? own : this.boxes[anchor.node];
      const isOnRight = isSource !== (anchor.node === id);
      return { x: box.x + (isOnRight ? box.width : 0), y: box.y + Layout.pin(box, anchor) };
    };
    this.routes[id] = arrows.map((arrow) => {
      const ends = Layout.ends(id, arrow.from, arrow.to);
      const [first, last] = ends.map((name) => columns.findIndex(({ centre }) => centre === centreOf(name)));
      const [start, end] = [pointOf(arrow.from, true), pointOf(arrow.to, false)];
      if (closing.has(arrow)) {
        const lane = lanes.indexOf(sourceOf(arrow));
        const clear = 16 + (lane % 4) * 5;
        const corner = { x: columns[first].right + clear - 4, y: floor + (lane + 1) * LANE + 2 };
        return { arrow, end, ...loopBack(start, corner, columns[last].left - clear, end) };
      }
      /** @type {Point[]} */
      const bends = graph.edge(...ends).points ?? [];
      const between = columns.slice(first + 1, last).map(({ centre }) => {
        return floor - (bends.find((bend) => Math.abs(bend.x - centre) < 1)?.y ?? 0);
      });
      return { arrow, end, ...onward(start, columns.slice(first, last + 1), [start.y, ...between, end.y], end) };
    });
    return own;
  }
}

/**
 * Crosses each column at its height, and curves from one to the next.
 * @param {Point} start
 * @param {Column[]} columns
 * @param {number[]} heights
 * @param {Point} end
 */
function onward(start, columns, heights, end) {
  let [path, label] = [`M${start.x},${start.y}`, start];
  for (let next = 1; next < columns.length; next++) {
    const [from, to] = [columns[next - 1].right, Math.min(columns[next].left, end.x - 9)];
    const [before, after, middle] = [heights[next - 1], heights[next], (from + to) / 2];
    path += `H${from}C${middle},${before} ${middle},${after} ${to},${after}`;
    label = { x: middle + 3, y: (before + after) / 2 };
  }
  return { path: `${path}H${end.x - 6}`, label };
}

/**
 * Goes right and down to `corner`, back under the boxes to `left`, and up to the end.
 * @param {Point} start
 * @param {Point} corner
 * @param {number} left
 * @param {Point} end
 */
function loopBack(start, corner, left, end) {
  const path = `M${start.x},${start.y}H${corner.x - 6}q6,0 6,6V${corner.y - 6}q0,6 -6,6`
    + `H${left + 6}q-6,0 -6,-6V${end.y + 6}q0,-6 6,-6H${end.x - 6}`;
  return { path, label: { x: (corner.x + left) / 2, y: corner.y } };
}
