// Shows the report of the latest events. Each one loads out of sight, and then takes over.

/** The longest wait, in milliseconds, for a reader who is pressing or typing in the report. */
const COURTESY = 3000;

const nextFrame = () => new Promise((done) => requestAnimationFrame(done));

/** @param {Document} page */
function showLatestEvents(page) {
  const table = page.getElementById('table');
  table?.scrollTo(0, table.scrollHeight);
}

class ReportScreen {
  /** @param {(scope: string | null) => void} onScope */
  constructor(onScope) {
    this.onScope = onScope;
    /** @type {{ frame: HTMLIFrameElement, page: Document, panels: Panels } | null} */
    this.shown = null;
    /** @type {string | null} */
    this.scope = null;
    /** @type {Set<string>} The plots that the reader has added, by their names in the menu. */
    this.added = new Set();
    this.busyUntil = 0;
  }

  get isBusy() {
    return performance.now() < this.busyUntil;
  }

  /** @param {string | null} scope */
  setScope(scope) {
    this.scope = scope;
    this.shown?.panels.view.setScope(scope);
  }

  /**
   * Tells whether the new report is in sight.
   * @param {boolean} isRunning
   */
  async refresh(isRunning) {
    const frame = Object.assign(html('iframe', 'loading'), { title: 'The latest events', src: `/report${location.search}` });
    await new Promise((done) => byId('screen').append(Object.assign(frame, { onload: done })));
    const page = frame.contentDocument;
    const panels = page && /** @type {Window & { panels?: Panels }} */ (frame.contentWindow).panels;
    const scope = this.scope;
    if (page && panels) {
      if (scope !== null) panels.view.setScope(scope);
      this.carryChoices(page);
      // The panels measure themselves first.
      await nextFrame().then(nextFrame);
    }
    if (!page || !panels || this.isBusy || scope !== this.scope) {
      frame.remove();
      return false;
    }
    // The clock may have run on, but the latest messages should stay lit.
    const latest = panels.run.events.time.at(-1);
    if (isRunning && latest !== undefined) panels.view.pin(latest);
    this.carryScrolling(page);
    this.listen(page, panels);
    frame.classList.remove('loading');
    this.shown?.frame.remove();
    this.shown = { frame, page, panels };
    return true;
  }

  /** @param {Document} page */
  carryChoices(page) {
    const old = this.shown?.page;
    for (const field of /** @type {NodeListOf<HTMLInputElement>} */ (page.querySelectorAll('input[id], select[id]:not(#add-plot)'))) {
      const value = /** @type {HTMLInputElement | null | undefined} */ (old?.getElementById(field.id))?.value;
      if (value === undefined || value === field.value) continue;
      field.value = value;
      for (const type of ['input', 'change']) field.dispatchEvent(new Event(type));
    }
    for (const { id } of old?.querySelectorAll('button[id][aria-pressed="true"]') ?? []) {
      if (page.getElementById(id)?.ariaPressed === 'false') page.getElementById(id)?.click();
    }
    const menu = /** @type {HTMLSelectElement} */ (page.getElementById('add-plot'));
    for (const option of [...menu.options].filter(({ text }) => this.added.has(text))) {
      option.selected = true;
      menu.dispatchEvent(new Event('change'));
    }
  }

  /** @param {Document} page */
  carryScrolling(page) {
    for (const { id, scrollTop, scrollLeft } of this.shown?.page.querySelectorAll('div[id]') ?? []) {
      if (scrollTop + scrollLeft > 0) page.getElementById(id)?.scrollTo(scrollLeft, scrollTop);
    }
    showLatestEvents(page);
  }

  /**
   * @param {Document} page
   * @param {Panels} panels
   */
  listen(page, { view }) {
    view.on('scope', () => {
      this.added.clear();
      showLatestEvents(page);
      this.onScope(this.scope = view.scope);
    });
    const wait = (/** @type {number} */ time) => (this.busyUntil = performance.now() + time);
    for (const type of ['pointerdown', 'keydown']) page.addEventListener(type, () => wait(COURTESY), true);
    // A menu stays open after its click.
    page.addEventListener('click', ({ target }) => /** @type {Element} */ (target).matches('select, input') || wait(0), true);
    page.addEventListener('change', ({ target }) => {
      const { id, selectedOptions } = /** @type {HTMLSelectElement} */ (target);
      if (id === 'add-plot') this.added.add(selectedOptions[0].text);
      wait(0);
    }, true);
  }
}
