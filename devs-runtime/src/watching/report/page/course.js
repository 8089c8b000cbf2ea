// The value of a series at any time, between its points too.

class Course {
  /**
   * @param {Run} run
   * @param {Series} series
   * @param {number} end Nothing is known past this time.
   */
  constructor(run, series, end) {
    this.series = series;
    this.end = end;
    const { states } = run.models[series.model];
    const { kind, time } = run.events;
    /** The stretches in which the model is gone. Another of its name may follow it. */
    this.gaps = states.flatMap((event, at) => {
      if (kind[event] !== REMOVAL) return [];
      const renewed = series.named ? time[states[at + 1]] : series.time[countBefore(series.time, (other) => other <= time[event])];
      return [{ from: time[event], to: renewed ?? Infinity }];
    });
  }

  /**
   * Where the polynomial of one point has got to at `time`.
   * @param {number} point
   * @param {number} time
   */
  follow(point, time) {
    const [value, elapsed] = [this.series.value[point] ?? null, time - this.series.time[point]];
    if (value === null) return null;
    const reached = value + (this.series.terms[point] ?? []).reduceRight((higher, term) => (term + higher) * elapsed, 0);
    return Number.isFinite(reached) ? reached : null;
  }

  /**
   * @param {number} time
   * @param {boolean} isBefore Whether to take the value before the events of that time.
   */
  at(time, isBefore = false) {
    const isPast = (/** @type {number} */ other) => (isBefore ? other < time : other <= time);
    const gap = this.gaps[countBefore(this.gaps, ({ from }) => isPast(from)) - 1];
    if (time > this.end || (gap && !isPast(gap.to))) return null;
    return this.follow(countBefore(this.series.time, isPast) - 1, time);
  }

  /**
   * The corners of a line that shows a stretch of time, and which of them are points of the series.
   * @param {number} from
   * @param {number} to
   * @param {number} pixels
   */
  line(from, to, pixels) {
    const { time, value, terms } = this.series;
    const end = Math.max(from, Math.min(to, this.end));
    const isCurved = Object.values(terms).some((higher) => higher && higher.length > 1);
    const between = Array.from({ length: isCurved ? pixels : 0 }, (_, pixel) => from + ((end - from) * pixel) / pixels);
    const edges = this.gaps.flatMap((gap) => [gap.from, gap.to]).filter((edge) => edge > from && edge < end);
    let point = countBefore(time, (other) => other < from);
    const own = time.slice(point, countBefore(time, (other) => other <= end));
    /** @type {{ times: number[], values: (number | null)[], marks: number[] }} */
    const line = { times: [], values: [], marks: [] };
    const add = (/** @type {number} */ when, /** @type {number | null} */ number) => {
      if (line.times.at(-1) === when && line.values.at(-1) === number) return;
      line.times.push(when);
      line.values.push(number);
    };
    for (const when of new Set(Float64Array.from([from, ...own, ...between, ...edges, end]).sort())) {
      const before = this.at(when, true);
      if (when > from && before !== null) add(when, before);
      for (; time[point] === when; point++) {
        add(when, value[point]);
        line.marks.push(line.times.length - 1);
      }
      add(when, this.at(when));
    }
    return line;
  }
}
