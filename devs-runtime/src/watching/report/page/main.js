// Fills the header, and starts the panels.

/** @param {Run} run */
function showFigures({ outline, recording, events }) {
  const count = (/** @type {(kind: number) => boolean} */ holds) => grouped(events.kind.filter(holds).length);
  const received = events.kind.filter((kind, event) => kind === INPUT && recording.atomic[events.model[event]]);
  const figures = {
    'time': `${rounded(recording.start)} to ${rounded(recording.end)}`,
    'atomic models': grouped(recording.atomic.filter(Boolean).length),
    'transitions': count((kind) => kind > INITIAL && kind < REMOVAL),
    'messages received': grouped(received.length),
  };
  document.title = `${outline.title}: simulation report`;
  byId('title').textContent = outline.title;
  for (const [name, value] of Object.entries(figures)) {
    byId('figures').append(html('div', '', html('dt', '', name), html('dd', '', value)));
  }
}

/** @param {Recording} recording */
function showOmissions({ events, leftOut, plots, grids }) {
  const sentences = [
    leftOut.since !== null && `This page holds the first ${grouped(events.time.length)} events, and ends at time `
      + `${rounded(leftOut.since)}: ${grouped(leftOut.late)} later ones are left out, of the figures above too.`,
    leftOut.ofOtherModels > 0 && `There is no room for every model, so ${grouped(leftOut.ofOtherModels)} events `
      + 'of the others are left out.',
    plots.full !== null && `The plots are full at time ${rounded(plots.full)}, and end there.`,
    grids.full !== null && `There is no room for the cells from time ${rounded(grids.full)} on.`,
    leftOut.shortened > 0 && `Long values are cut short, in ${grouped(leftOut.shortened)} of the events.`,
  ].filter(Boolean);
  byId('notice').hidden = sentences.length === 0;
  byId('notice').textContent = `${sentences.join(' ')} A trace holds everything.`;
}

function start() {
  const run = new Run(JSON.parse(byId('data').textContent ?? ''));
  const view = new View(run);
  showFigures(run);
  showOmissions(run.recording);
  const panels = {
    axis: new Axis(run, view),
    diagram: new Diagram(run, view),
    table: new Table(run, view),
    timeline: new Timeline(run, view),
    plots: new Plots(run, view),
  };
  const more = { grid: new Grid(run, view), sequence: new Sequence(run, view, panels.table) };
  byId('scope').onclick = () => view.setScope(null);
  view.on('scope', () => Object.assign(byId('scope'), { hidden: view.scope === null, textContent: `${view.scope}  ×` }));
  matchMedia('(prefers-color-scheme: dark)').onchange = () => view.tell('range');
  view.tell('scope');
  view.tell('cursor');
  return { run, view, ...panels, ...more };
}

/** Within reach of the browser's console. */
const report = start();
