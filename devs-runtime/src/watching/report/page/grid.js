// Draws a cell space as it is at the cursor.

/** With more values than this, numbers are shades and not kinds. */
const MOST_KINDS = 9;
const LEGEND_ROWS = 20;
const SHADES = [[244, 240, 200], [72, 170, 170], [36, 40, 120]];

/** @param {string} hex Such as `#3b6fe0`. */
function channelsOf(hex) {
  return [1, 3, 5].map((at) => parseInt(hex.trim().slice(at, at + 2), 16));
}

/** @param {number} share From 0 to 1. */
function shadeOf(share) {
  const lower = share < 0.5 ? 0 : 1;
  return SHADES[lower].map((channel, at) => Math.round(channel + (SHADES[lower + 1][at] - channel) * (2 * share - lower)));
}

/** One cell space, whose changes are played forwards and backwards. */
class Sheet {
  /** @param {Space} space */
  constructor(space) {
    this.space = space;
    const { size, cell, value, values } = space;
    this.count = size.reduce((product, side) => product * side, 1);
    /** The number of each cell's value, or -1. */
    this.cells = new Int32Array(cell.length > 0 ? this.count : 0).fill(-1);
    /** What each change replaced. */
    this.replaced = cell.map((position, change) => {
      const old = this.cells[position];
      this.cells[position] = value[change];
      return old;
    });
    this.played = cell.length;
    // The last axis runs across, the one before it down, and any others make tiles.
    this.rows = size.at(-2) ?? 1;
    this.columns = size.at(-1) ?? 1;
    const tiles = this.count / (this.rows * this.columns);
    this.across = Math.ceil(Math.sqrt(tiles));
    this.width = this.across * (this.columns + 1) - 1;
    this.height = Math.ceil(tiles / this.across) * (this.rows + 1) - 1;
    const numbers = values.map(Number);
    this.isShaded = values.length > MOST_KINDS && numbers.every(Number.isFinite);
    this.least = numbers.reduce((a, b) => Math.min(a, b), Infinity);
    this.most = numbers.reduce((a, b) => Math.max(a, b), -Infinity);
    const first = this.tally(value.slice(0, this.count));
    /** The commonest value at the start, which is drawn in grey. */
    this.ground = first.reduce((best, count, number) => (count > first[best] ? number : best), 0);
  }

  /** @param {Iterable<number>} numbers */
  tally(numbers) {
    const counts = this.space.values.map(() => 0);
    for (const number of numbers) if (number >= 0) counts[number]++;
    return counts;
  }

  /** @param {number} time */
  seek(time) {
    const { frames, cell, value } = this.space;
    const end = frames[countBefore(frames, (frame) => frame.time <= time) - 1]?.end ?? 0;
    for (; this.played < end; this.played++) this.cells[cell[this.played]] = value[this.played];
    for (; this.played > end; this.played--) this.cells[cell[this.played - 1]] = this.replaced[this.played - 1];
  }

  colours() {
    const ground = channelsOf(themeColour('rest'));
    return this.space.values.map((text, number) => {
      if (this.isShaded) return shadeOf((Number(text) - this.least) / (this.most - this.least || 1));
      return number === this.ground ? ground : channelsOf(PALETTE[(3 * (number - Number(number > this.ground))) % PALETTE.length]);
    });
  }

  /** @param {number} position */
  pixelOf(position) {
    const [row, column] = [Math.floor(position / this.columns), position % this.columns];
    const tile = Math.floor(row / this.rows);
    const [x, y] = [(tile % this.across) * (this.columns + 1) + column, Math.floor(tile / this.across) * (this.rows + 1) + (row % this.rows)];
    return y * this.width + x;
  }

  /** @param {number} pixel */
  describe(pixel) {
    let rest = this.cells.findIndex((_, position) => this.pixelOf(position) === pixel);
    const text = this.space.values[this.cells[rest]];
    const address = [...this.space.size].reverse().map((side) => {
      const coordinate = rest % side;
      rest = Math.floor(rest / side);
      return coordinate;
    });
    return text === undefined ? '' : `[${address.reverse().join(', ')}] ${text}`;
  }
}

class Grid {
  /**
   * @param {Run} run
   * @param {View} view
   */
  constructor(run, view) {
    this.run = run;
    this.view = view;
    /** @type {Sheet | null} */
    this.sheet = null;
    this.menu = /** @type {HTMLSelectElement} */ (byId('spaces'));
    this.canvas = /** @type {HTMLCanvasElement} */ (byId('grid').firstChild);
    const { spaces } = run.recording.grids;
    byId('cells').hidden = spaces.length === 0;
    if (spaces.length === 0) return;
    const paths = [...new Set(spaces.map((space) => this.pathOf(space)))];
    this.menu.replaceChildren(...paths.map((path) => new Option(path, path)));
    this.menu.onchange = () => this.draw();
    view.on('cursor', () => this.draw());
    view.on('range', () => this.draw());
    view.on('scope', () => {
      const scope = new Set(run.within(view.scope));
      this.menu.value = spaces.filter(({ model }) => scope.has(run.models[model])).map((space) => this.pathOf(space))[0] ?? this.menu.value;
      this.draw();
    });
    new ResizeObserver(() => this.draw()).observe(byId('grid'));
    this.canvas.onpointerleave = () => this.draw();
    this.canvas.onpointermove = ({ offsetX, offsetY }) => {
      const { width, height, clientWidth, clientHeight } = this.canvas;
      const pixel = Math.floor((offsetY * height) / clientHeight) * width + Math.floor((offsetX * width) / clientWidth);
      byId('cells-hint').textContent = this.sheet?.describe(pixel) ?? '';
    };
  }

  /** @param {Space} space */
  pathOf({ model, within }) {
    return this.run.models[model].path + within;
  }

  draw() {
    const { run, canvas, view: { cursor } } = this;
    const { spaces, full } = run.recording.grids;
    const named = spaces.filter((space) => this.pathOf(space) === this.menu.value);
    const space = named.filter(({ frames }) => frames[0]?.time <= cursor).at(-1) ?? named[0];
    const sheet = (this.sheet = this.sheet?.space === space ? this.sheet : new Sheet(space));
    const state = run.stateAt(run.models[space.model], cursor);
    const isThere = state !== undefined && run.events.kind[state] !== REMOVAL;
    const hasRoom = space.frames.length > 0 && cursor < (full ?? Infinity);
    const remark = (!isThere && 'not in the run') || (!hasRoom && 'no room on this page') || `at ${rounded(cursor, 7)}`;
    byId('cells-hint').textContent = `${space.size.join(' × ')}, ${remark}`;
    canvas.hidden = byId('legend').hidden = !(isThere && hasRoom);
    if (canvas.hidden) return;
    sheet.seek(cursor);
    const [colours, image] = [sheet.colours(), new ImageData(sheet.width, sheet.height)];
    const opaque = colours.map((channels) => [...channels, 255]);
    sheet.cells.forEach((number, position) => image.data.set(opaque[number] ?? [], 4 * sheet.pixelOf(position)));
    const { clientWidth, clientHeight } = byId('grid');
    const scale = Math.min(clientWidth / sheet.width, clientHeight / sheet.height);
    Object.assign(canvas, { width: sheet.width, height: sheet.height });
    Object.assign(canvas.style, { width: `${Math.max(24, sheet.width * scale)}px`, height: `${Math.max(24, sheet.height * scale)}px` });
    canvas.getContext('2d')?.putImageData(image, 0, 0);
    byId('legend').replaceChildren(...this.legend(sheet, colours));
  }

  /**
   * A scale of shades, or the values at the cursor with their counts.
   * @param {Sheet} sheet
   * @param {number[][]} colours
   */
  legend(sheet, colours) {
    const row = (/** @type {number[]} */ colour, /** @type {string} */ text, count = '') => {
      const swatch = html('i', '');
      swatch.style.background = `rgb(${colour.join(' ')})`;
      return html('div', '', swatch, cell('', text), html('b', '', count));
    };
    if (sheet.isShaded) {
      return [1, 0.75, 0.5, 0.25, 0].map((share) => row(shadeOf(share), rounded(sheet.least + share * (sheet.most - sheet.least), 4)));
    }
    const counts = sheet.tally(sheet.cells);
    const present = [...counts.keys()].filter((number) => counts[number] > 0 || counts.length <= MOST_KINDS);
    const rows = present.slice(0, LEGEND_ROWS).map((number) => row(colours[number], sheet.space.values[number], grouped(counts[number])));
    return present.length > LEGEND_ROWS ? [...rows, html('div', 'hint', `and ${grouped(present.length - LEGEND_ROWS)} more`)] : rows;
  }
}
