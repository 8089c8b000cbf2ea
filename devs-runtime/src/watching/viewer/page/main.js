// Sends the reader's commands, and asks for news whenever it has shown the last.

/** The least time between two looks, in milliseconds. */
const LOOK_GAP = 100;

/** A refusal by the run, whose text is for the reader. */
class Refusal extends Error {}

/** @param {Command} command */
async function ask(command) {
  const response = await fetch(`/command${location.search}`, { method: 'POST', body: JSON.stringify(command) });
  if (!response.ok) throw new Refusal(await response.text());
  return response.json();
}

class Viewer {
  constructor() {
    /** @type {Status | null} */
    this.status = null;
    /** @type {Inspection | null} */
    this.inspection = null;
    /** @type {string | null} Why the reader's last command was refused. */
    this.refusal = null;
    this.isOver = false;
    /** The versions of the run that the report and the states show. */
    this.drawn = this.inspected = -1;
    /** Requests go one by one, so that no answer overtakes another. */
    this.queue = Promise.resolve();
    this.sidebar = new Sidebar((command) => this.send(command));
    this.screen = new ReportScreen((scope) => {
      fieldById('model').value = scope ?? '';
      this.inspected = -1;
    });
    byId('step').onclick = () => this.send({ do: 'step' });
    byId('back').onclick = () => this.send({ do: 'back' });
    byId('end').onclick = () => this.send({ do: 'end' });
    byId('run').onclick = () => this.send(this.status?.running ? { do: 'pause' } : { do: 'run', until: null });
    byId('speed').onchange = () => this.send({ do: 'speed', speed: numberIn('speed') });
    onSubmit('speed-form', () => fieldById('speed').blur());
    onSubmit('until-form', () => this.send({ do: 'run', until: numberIn('until') }));
    onSubmit('model-form', () => this.choose(fieldById('model').value.trim()));
    byId('model').oninput = () => fieldById('model').value === '' && this.choose('');
  }

  /**
   * Does `work` in its turn, and then shows where things stand.
   * @param {() => Promise<void>} work
   */
  enqueue(work) {
    return (this.queue = this.queue.then(async () => {
      try {
        if (!this.isOver) await work();
      } catch (error) {
        if (error instanceof Refusal) this.refusal = error.message;
        else this.isOver = true;
      }
      this.show();
    }));
  }

  /** @param {Command} command */
  send(command) {
    this.enqueue(async () => {
      this.refusal = null;
      this.status = await ask(command);
      this.isOver = command.do === 'end';
    });
  }

  /** @param {string} model Empty for the root. */
  choose(model) {
    this.enqueue(async () => {
      this.refusal = null;
      if (model !== '') await ask({ do: 'inspect', model });
      this.screen.setScope(model || null);
    });
  }

  async look() {
    /** @type {Status} */
    const status = await ask({ do: 'look' });
    if (!this.status) fieldById('speed').value = `${status.speed ?? ''}`;
    this.status = status;
    if (this.inspected === status.version) return;
    // If the model has left the run, its refusal is shown once.
    [this.inspected, this.inspection] = [status.version, { triggers: [], states: [], more: 0 }];
    this.inspection = await ask({ do: 'inspect', model: this.screen.scope ?? status.title });
  }

  async follow() {
    while (!this.isOver) {
      const started = performance.now();
      await this.enqueue(() => this.look());
      const { status, screen } = this;
      if (status && !this.isOver && status.version !== this.drawn && !screen.isBusy) {
        if (await screen.refresh(status.running)) this.drawn = status.version;
      }
      // Half of the time is left to the reader and the run.
      await new Promise((done) => setTimeout(done, Math.max(LOOK_GAP, status?.running ? performance.now() - started : 0)));
    }
  }

  show() {
    const { status, isOver } = this;
    const trouble = isOver ? null : (this.refusal ?? status?.failure);
    const news = isOver ? 'The run has ended, and this page no longer follows it.' : status?.notice;
    const text = trouble ?? news ?? (status?.running ? 'Running.' : 'Paused.');
    if (byId('notice').textContent !== text) byId('notice').textContent = text;
    byId('notice').className = trouble ? 'trouble' : news ? 'news' : '';
    fieldById('controls').disabled = fieldById('sidebar').disabled = isOver;
    if (!status) return;
    document.title = `${status.title}: simulation viewer`;
    const next = status.next === null || status.failure ? 'none' : rounded(status.next, 8);
    const texts = { title: status.title, time: rounded(status.time, 8), next, steps: grouped(status.steps), run: status.running ? 'Pause' : 'Run' };
    for (const [id, words] of Object.entries(texts)) if (byId(id).textContent !== words) byId(id).textContent = words;
    // It can still be pressed, and then says why not.
    Object.assign(byId('back'), { ariaDisabled: `${status.irreversible !== null}`, title: status.irreversible ?? '' });
    fieldById('step').disabled = fieldById('run').disabled = status.failure !== null;
    this.sidebar.show(status, this.inspection);
  }
}

/** Within reach of the browser's console. */
const viewer = new Viewer();
viewer.follow();
