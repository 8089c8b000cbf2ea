// The chosen model's state, the breakpoints, and the form for injections.

/** @param {string} id */
const fieldById = (id) => /** @type {HTMLInputElement} */ (byId(id));

/** @param {string} id */
const numberIn = (id) => (fieldById(id).value === '' ? null : fieldById(id).valueAsNumber);

/**
 * @param {string} id
 * @param {() => void} action
 */
function onSubmit(id, action) {
  byId(id).onsubmit = (event) => {
    event.preventDefault();
    action();
  };
}

class Sidebar {
  /** @param {(command: Command) => void} send */
  constructor(send) {
    this.send = send;
    /** @type {Map<string, string>} What each list was built from. */
    this.built = new Map();
    onSubmit('inject-form', () => send({ do: 'inject', port: fieldById('port').value, value: fieldById('value').value, time: numberIn('at') }));
  }

  /**
   * Leaves a list alone unless its data has changed, so that no click or selection is lost.
   * @param {string} id
   * @param {unknown} data
   * @param {() => (Node | string)[]} build
   */
  fill(id, data, build) {
    const text = JSON.stringify(data);
    if (this.built.get(id) !== text) byId(id).replaceChildren(...build());
    this.built.set(id, text);
  }

  /**
   * @param {Status} status
   * @param {Inspection | null} inspection
   */
  show(status, inspection) {
    this.showBreakpoints(status);
    if (inspection) this.showModel(inspection, status.breakpoints);
    byId('injector').hidden = status.inputs.length === 0;
    byId('inject-form').hidden = !status.injectable;
    byId('uninjectable').hidden = status.injectable;
    this.fill('port', status.inputs, () => status.inputs.map(({ name, message }) => new Option(`${name}: ${message}`, name)));
  }

  /** @param {Status} status */
  showBreakpoints({ breakpoints, invariants }) {
    /** @type {(checked: boolean, command: (on: boolean) => Command, ...words: Node[]) => Node} */
    const row = (checked, command, ...words) => {
      const box = Object.assign(html('input', ''), { type: 'checkbox', checked });
      box.onchange = () => this.send(command(box.checked));
      return html('label', '', box, ...words);
    };
    this.fill('breakpoints', [breakpoints, invariants], () => {
      const rows = [
        ...invariants.map(({ name, holds, stops }, invariant) => {
          const verdict = holds ? html('span', 'soft', 'holds') : html('span', 'broken', 'broken');
          return row(stops, (on) => ({ do: 'guard', invariant, on }), cell('', name), verdict);
        }),
        ...breakpoints.map((trigger) => {
          const words = `${trigger.model} ${trigger.kind === 'phase' ? 'enters' : 'sends'} ${trigger.name}`;
          return row(true, (on) => ({ do: 'break', trigger, on }), cell('', words));
        }),
      ];
      return rows.length > 0 ? rows : [html('p', 'empty', 'Click a model, then one of its phases or outputs.')];
    });
  }

  /**
   * @param {Inspection} inspection
   * @param {Trigger[]} breakpoints
   */
  showModel({ triggers, states, more }, breakpoints) {
    this.fill('triggers', [triggers, breakpoints], () => {
      const buttons = triggers.map((trigger) => {
        const isSet = breakpoints.some((other) => JSON.stringify(other) === JSON.stringify(trigger));
        const button = html('button', trigger.kind, trigger.kind === 'phase' ? trigger.name : `${trigger.name} →`);
        const onclick = () => this.send({ do: 'break', trigger, on: !isSet });
        return Object.assign(button, { ariaPressed: `${isSet}`, onclick });
      });
      return buttons.length > 0 ? ['Pause on', ...buttons] : [];
    });
    this.fill('states', [states, more], () => [
      ...states.flatMap(({ path, phase, deadline, text }) => [
        html('h3', '', cell('', path), cell('soft', phase + (deadline === null ? '' : ` until ${rounded(deadline, 7)}`))),
        html('pre', '', text),
      ]),
      ...(more > 0 ? [html('p', 'empty', `${grouped(more)} more: type the path of one above.`)] : []),
    ]);
  }
}
