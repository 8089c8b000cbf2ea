// The time axis that the timeline and the plots share, with its cursor and its gestures.

/** How far, in pixels, the cursor jumps to an event, and a click may slip. */
const REACH = 6;

/**
 * Round times within the stretch in sight.
 * @param {View} view
 */
function ticksOf({ from, to }) {
  const labelWidth = 70 + 7 * Math.log10(Math.max(Math.abs(from), Math.abs(to)) / (to - from) + 1);
  const rough = (to - from) / Math.max(2, byId('axis').clientWidth / labelWidth);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(from / step);
  const length = Math.min(100, Math.floor(to / step) - first + 1);
  return Array.from({ length }, (_, tick) => Number(((first + tick) * step).toPrecision(15)));
}

class Axis {
  /**
   * @param {Run} run
   * @param {View} view
   */
  constructor(run, view) {
    this.run = run;
    this.view = view;
    /** @type {number | null} Where a drag began. */
    this.anchor = null;
    view.on('range', () => this.draw());
    view.on('cursor', () => this.drawCursor());
    new ResizeObserver(() => view.tell('range')).observe(byId('axis'));
    byId('zoom-in').onclick = () => view.zoom(0.5);
    byId('zoom-out').onclick = () => view.zoom(2);
    byId('earlier').onclick = () => view.pan(-0.5);
    byId('later').onclick = () => view.pan(0.5);
    byId('zoom-all').onclick = () => view.setRange(view.whole[0], view.whole[1]);
    document.addEventListener('keydown', (event) => this.press(event));
    this.listen(byId('tracks'));
  }

  draw() {
    const axis = byId('axis');
    axis.replaceChildren(...ticksOf(this.view).map((time) => {
      const label = html('span', '', `${time}`);
      label.style.left = `${this.view.shareOf(time) * 100}%`;
      return label;
    }));
    Object.assign(byId('overlay').style, { left: `${axis.offsetLeft}px`, width: `${axis.clientWidth}px` });
    this.drawCursor();
  }

  drawCursor() {
    const { view } = this;
    const share = view.shareOf(view.cursor);
    byId('cursor').hidden = !view.shows(view.cursor);
    byId('cursor').style.left = `${share * 100}%`;
    byId('cursor-time').classList.toggle('last', share > 0.97);
    byId('cursor-time').textContent = rounded(view.cursor, 14);
  }

  /**
   * The time under the pointer: that of an event if one is near, or else a fairly round one.
   * @param {MouseEvent} pointer
   */
  timeAt({ clientX }) {
    const { from, to } = this.view;
    const { left, width } = byId('axis').getBoundingClientRect();
    const perPixel = (to - from) / width;
    const time = Math.max(from, Math.min(to, from + (clientX - left) * perPixel));
    const [next] = this.run.eventsAt(time);
    const distance = (/** @type {number} */ other) => Math.abs(other - time);
    const [nearest] = this.run.events.time.slice(Math.max(0, next - 1), next + 1).sort((a, b) => distance(a) - distance(b));
    if (distance(nearest) <= REACH * perPixel && this.view.shows(nearest)) return nearest;
    const step = 10 ** Math.floor(Math.log10(perPixel));
    return Math.max(from, Math.min(to, Number((Math.round(time / step) * step).toPrecision(15))));
  }

  /** @param {MouseEvent} pointer */
  isOver({ clientX }) {
    const { left, right } = byId('axis').getBoundingClientRect();
    return clientX >= left - REACH && clientX <= right + REACH;
  }

  /** @param {HTMLElement} tracks */
  listen(tracks) {
    const { view } = this;
    const band = byId('band');
    let pressedAt = 0;
    tracks.onpointerdown = (pointer) => {
      if (pointer.button !== 0 || !this.isOver(pointer)) return;
      [this.anchor, pressedAt] = [this.timeAt(pointer), pointer.clientX];
      tracks.setPointerCapture(pointer.pointerId);
    };
    tracks.onpointermove = (pointer) => {
      view.hover(this.isOver(pointer) || this.anchor !== null ? this.timeAt(pointer) : view.pinned);
      if (this.anchor === null) return;
      const [a, b] = [this.anchor, view.cursor].map((time) => view.shareOf(time) * 100);
      Object.assign(band.style, { left: `${Math.min(a, b)}%`, width: `${Math.abs(a - b)}%` });
      band.hidden = false;
    };
    tracks.onpointerup = (pointer) => {
      const [anchor, time] = [this.anchor, this.timeAt(pointer)];
      if (anchor === null) return;
      if (Math.abs(pointer.clientX - pressedAt) <= REACH) view.pin(time);
      else view.setRange(Math.min(anchor, time), Math.max(anchor, time));
    };
    tracks.onlostpointercapture = () => ([this.anchor, band.hidden] = [null, true]);
    tracks.onpointerleave = () => view.hover(view.pinned);
    tracks.ondblclick = (pointer) => !this.isOver(pointer) || byId('zoom-all').click();
    tracks.addEventListener('wheel', (wheel) => {
      // A pinch on a touchpad arrives as a wheel with Ctrl held.
      if (wheel.ctrlKey || wheel.metaKey) view.zoom(Math.exp(wheel.deltaY / 300), this.timeAt(wheel));
      else if (wheel.shiftKey) view.pan((wheel.deltaX + wheel.deltaY) / 800);
      else if (Math.abs(wheel.deltaX) > Math.abs(wheel.deltaY)) view.pan(wheel.deltaX / 800);
      else return;
      wheel.preventDefault();
    }, { passive: false });
  }

  /**
   * The arrow keys step from one instant with events to the next.
   * @param {KeyboardEvent} event
   */
  press(event) {
    if (event.altKey || event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement) return;
    const [first, end] = this.run.eventsAt(this.view.pinned);
    const time = this.run.events.time[{ ArrowLeft: first - 1, ArrowRight: end }[event.key] ?? -1];
    if (time === undefined) return;
    event.preventDefault();
    this.view.pin(time);
  }
}
