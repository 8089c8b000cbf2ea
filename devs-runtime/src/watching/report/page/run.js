// The recorded run, indexed for the questions that the panels ask.

const KINDS = ['output', 'input', 'initial', 'internal', 'external', 'confluent', 'removal'];
const [OUTPUT, INPUT, INITIAL, EXTERNAL, REMOVAL] = [0, 1, 2, 4, 6];
const PALETTE = ['#3b6fe0', '#8a55d6', '#0e8f80', '#b07d0a', '#cc4350', '#4f8f22', '#b8479b', '#2385ad'];

/**
 * How many items at the start of a sorted list satisfy `isBefore`.
 * @template T
 * @param {ArrayLike<T>} list
 * @param {(item: T) => boolean} isBefore
 */
function countBefore(list, isBefore) {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isBefore(list[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * The path itself, and those of the models and arrays around it.
 * @param {string} path
 */
function pathsAround(path) {
  return [...[...path.matchAll(/[.[]/g)].map((match) => path.slice(0, match.index)), path];
}

/**
 * A model, with the numbers of its events. A removal counts among its `states`.
 * @typedef {{ path: string, states: number[], messages: number[] }} Model
 */

class Run {
  /** @param {Data} data */
  constructor({ outline, recording }) {
    this.outline = outline;
    this.recording = recording;
    this.events = recording.events;
    this.start = recording.start;
    /** Nothing is known past this time. */
    this.end = recording.leftOut.since ?? recording.end;
    /** @type {Model[]} */
    this.models = recording.paths.map((path) => ({ path, states: [], messages: [] }));
    /** @type {Map<string, Model[]>} */
    this.modelsByScope = new Map();
    for (const model of this.models) {
      for (const path of pathsAround(model.path)) {
        if (!this.modelsByScope.has(path)) this.modelsByScope.set(path, []);
        this.within(path).push(model);
      }
    }
    this.resting = new Set([...outline.resting, 'passive']);
    /** @type {Map<string, string>} */
    this.colours = new Map();
    this.events.kind.forEach((kind, event) => this.index(event, kind));
  }

  /**
   * @param {number} event
   * @param {number} kind
   */
  index(event, kind) {
    const model = this.modelOf(event);
    if (kind < INITIAL) {
      model.messages.push(event);
    } else if (kind === REMOVAL) {
      for (const gone of this.within(model.path)) gone.states.push(event);
    } else {
      model.states.push(event);
      const phase = this.nameOf(event);
      if (!this.resting.has(phase) && !this.colours.has(phase)) {
        this.colours.set(phase, PALETTE[this.colours.size % PALETTE.length]);
      }
    }
  }

  /**
   * The model or array at `path`, and all that is inside it; every model for null.
   * @param {string | null} path
   */
  within(path) {
    return path === null ? this.models : (this.modelsByScope.get(path) ?? []);
  }

  /** @param {number} event */
  modelOf(event) {
    return this.models[this.events.model[event]];
  }

  /**
   * The port of a message, or the phase after a transition.
   * @param {number} event
   */
  nameOf(event) {
    const name = this.recording.texts[this.events.name[event]];
    if (name !== '' || this.events.kind[event] < INITIAL) return name;
    if (this.events.kind[event] === REMOVAL) return 'removed';
    return this.events.deadline[event] === null ? 'passive' : 'active';
  }

  /** @param {number} event */
  textOf(event) {
    return this.recording.texts[this.events.text[event]];
  }

  /**
   * The last transition of `model` up to and including `time`.
   * @param {Model} model
   * @param {number} time
   * @returns {number | undefined}
   */
  stateAt({ states }, time) {
    return states[countBefore(states, (event) => this.events.time[event] <= time) - 1];
  }

  /**
   * The first event at `time`, and the first one after it.
   * @param {number} time
   */
  eventsAt(time) {
    const times = this.events.time;
    return [countBefore(times, (other) => other < time), countBefore(times, (other) => other <= time)];
  }
}
