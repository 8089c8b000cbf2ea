// Text from the model only ever becomes a text node or a tooltip, never markup.

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
function html(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/**
 * A span that shows all of its text in a tooltip, since it may be cut short.
 * @param {string} className
 * @param {string} text
 */
function cell(className, text) {
  return Object.assign(html('span', className, text), { title: text });
}

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
function svg(tag, attributes, ...children) {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  element.append(...children);
  return element;
}

const pageStyle = getComputedStyle(document.body);

/** @param {string} name */
function themeColour(name) {
  return pageStyle.getPropertyValue(`--${name}`);
}

/** @param {number} count */
function grouped(count) {
  return count.toLocaleString('en');
}

/**
 * @param {number} number
 * @param {number} digits
 */
function rounded(number, digits = 10) {
  return `${Number.isInteger(number) ? number : Number(number.toPrecision(digits))}`;
}

const ruler = /** @type {CanvasRenderingContext2D} */ (html('canvas', '').getContext('2d'));

/** @param {string} text */
function shortened(text) {
  const characters = [...text];
  return characters.length > 28 ? `${characters.slice(0, 27).join('')}…` : text;
}

/**
 * @param {string[]} lines
 * @param {string} font
 */
function widest(lines, font = '11px') {
  ruler.font = `${font} ${pageStyle.fontFamily}`;
  return Math.max(0, ...lines.map((line) => ruler.measureText(shortened(line)).width));
}

/** A scrolling list that builds only the rows in sight, so that its length costs nothing. */
class VirtualList {
  /**
   * @param {HTMLElement} viewport
   * @param {number} rowHeight
   * @param {(position: number) => HTMLElement} build
   */
  constructor(viewport, rowHeight, build) {
    this.viewport = viewport;
    this.rowHeight = rowHeight;
    this.build = build;
    this.length = 0;
    /** @type {Map<number, HTMLElement>} */
    this.shown = new Map();
    this.rows = viewport.appendChild(html('div', 'rows'));
    viewport.addEventListener('scroll', () => this.fill());
    new ResizeObserver(() => this.fill()).observe(viewport);
  }

  /** @param {number} length */
  reset(length) {
    this.length = length;
    this.rows.style.height = `${length * this.rowHeight}px`;
    this.rows.replaceChildren();
    this.shown.clear();
    this.fill();
  }

  fill() {
    const { scrollTop, clientHeight } = this.viewport;
    const first = Math.floor(scrollTop / this.rowHeight);
    const end = Math.min(this.length, Math.ceil((scrollTop + clientHeight) / this.rowHeight));
    for (const [position, row] of this.shown) {
      if (position >= first && position < end) continue;
      row.remove();
      this.shown.delete(position);
    }
    for (let position = end - 1; position >= first; position--) {
      if (this.shown.has(position)) continue;
      const row = this.build(position);
      row.style.top = `${position * this.rowHeight}px`;
      this.rows.insertBefore(row, this.shown.get(position + 1) ?? null);
      this.shown.set(position, row);
    }
  }

  /** @param {number} position */
  scrollTo(position) {
    this.viewport.scrollTop = position * this.rowHeight;
    this.fill();
  }
}
