// Uses the pages that the Rust tests leave behind, as a reader would. `.ci/browser` runs it.

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import puppeteer from 'puppeteer-core';

// The sandbox does not start for root.
const args = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
const browser = await puppeteer.launch({ executablePath: process.env.CHROMIUM, args });
after(() => browser.close());

/** A test on one page. It also fails on any error, dialog or request of that page. */
function onPage(name, title, check) {
  test(title, async () => {
    const page = await browser.newPage();
    const url = pathToFileURL(`${process.env.PAGES}/${name}.html`).href;
    const trouble = [];
    page.on('pageerror', (error) => trouble.push(error.message));
    page.on('console', (message) => message.type() === 'error' && trouble.push(message.text()));
    page.on('dialog', (dialog) => dialog.dismiss(trouble.push(dialog.message())));
    page.on('request', (request) => request.url() === url || trouble.push(request.url()));
    await page.setOfflineMode(true);
    await page.setViewport({ width: 1400, height: 860 });
    await page.goto(url);
    await settle(page);
    await check(page);
    await page.screenshot({ path: `${name}.png` });
    await page.close();
    assert.deepEqual(trouble, []);
  });
}

const settle = (page) => page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));

async function texts(page, selector) {
  await settle(page);
  return page.$$eval(selector, (elements) => elements.map((element) => element.textContent));
}

const text = async (page, selector) => (await texts(page, selector))[0];

/** The point at a share of the time axis, over the first lane. */
async function along(page, share) {
  const { x, y, width } = await (await page.$('#axis')).boundingBox();
  return [x + width * share, y + 45];
}

async function drag(page, from, to) {
  await page.mouse.move(...(await along(page, from)));
  await page.mouse.down();
  await page.mouse.move(...(await along(page, to)));
  await page.mouse.up();
}

/** Whether the first canvas under `selector` has a strong colour at a share of the time axis. */
async function isColoured(page, selector, share) {
  await settle(page);
  const [x] = await along(page, share);
  return page.$eval(`${selector} canvas`, (canvas, x) => {
    const { data } = canvas.getContext('2d').getImageData(x - canvas.getBoundingClientRect().x, 0, 1, canvas.height);
    return data.some((red, at) => at % 4 === 0 && data[at + 2] - red > 60 && data[at + 3] > 150);
  }, x);
}

// In `line`, a clock ticks at 1 to 7, a worker holds each tick for 0.5, and the run ends at 10.

onPage('line', 'every model has a box and a lane, even one with no coupling', async (page) => {
  assert.deepEqual(await texts(page, '#diagram .title'), ['Line', 'clock', 'worker', 'spare']);
  assert.deepEqual(await texts(page, '.lane .label'), ['clock', 'worker', 'spare']);
  assert.deepEqual(await texts(page, '#figures dd'), ['0 to 10', '3', '21', '7']);
  assert.ok(await page.$('#notice[hidden]'));
  const isBusy = (time) => isColoured(page, '.lane:nth-child(2)', time / 10);
  assert.deepEqual([await isBusy(3.15), await isBusy(3.75)], [true, false]);
});

onPage('line', 'a plot reaches the end of the run, also when zoomed in past its last change', async (page) => {
  assert.equal(await text(page, '.plot .label b'), 'tick');
  assert.deepEqual([await isColoured(page, '.plot', 0.05), await isColoured(page, '.plot', 0.995)], [false, true]);
  await drag(page, 0.8, 0.9);
  assert.deepEqual([await isColoured(page, '.plot', 0.01), await isColoured(page, '.plot', 0.99)], [true, true]);
});

onPage('line', 'all panels share the cursor', async (page) => {
  await page.mouse.click(...(await along(page, 0.302)));
  assert.equal(await text(page, '#cursor-time'), '3');
  assert.deepEqual(await texts(page, '.lane .value'), ['Active', 'Busy', 'Idle']);
  assert.deepEqual(await texts(page, '#diagram .phase'), ['Active', 'Busy', 'Idle']);
  assert.deepEqual((await texts(page, '.plot .value span')).slice(0, 2), ['3', '2']);
  assert.deepEqual(await texts(page, '.event.now :nth-child(3)'), ['output', 'input', 'internal', 'external']);
  assert.ok(await page.$('.arrow.live'));
  await page.keyboard.press('ArrowRight');
  assert.deepEqual(await texts(page, '#cursor-time, #diagram .phase'), ['Active', 'Idle', 'Idle', '3.5']);
  assert.equal(await page.$('.arrow.live'), null);
  await page.click('#table .event');
  assert.equal(await text(page, '#detail'), '3.5  worker  done\n3');
});

onPage('line', 'zoom, search and the choice of a model narrow the table', async (page) => {
  await drag(page, 0.2, 0.4);
  assert.equal(await text(page, '#found'), '16 of 45');
  await page.click('#later');
  const ticks = await texts(page, '#axis span');
  assert.deepEqual([ticks[0], ticks.at(-1)], ['3', '5']);
  await page.click('#zoom-all');
  await page.type('#search', 'WORKER busy');
  assert.equal(await text(page, '#found'), '7 of 45');
  await page.type('#search', ' "job: Some(4)"');
  assert.deepEqual(await texts(page, '#table span'), ['4', 'worker', 'external', 'Busy until 4.5', 'Worker { job: Some(4) }']);
  await page.click('#search', { count: 3 });
  await page.keyboard.press('Backspace');
  await page.click('.node.atomic');
  await page.select('#kinds', 'output');
  assert.deepEqual(await texts(page, '#found, .lane .label'), ['7 of 45', 'clock']);
});

onPage('line', 'plots can be removed and added', async (page) => {
  await page.click('.plot button');
  await page.select('#add-plot', 'worker: job (input)');
  assert.deepEqual(await texts(page, '.plot .label'), ['doneoutput of worker', 'sentstate of clock', 'jobstate of worker', 'jobinput of worker']);
});

onPage('works', 'each arrow joins two pins, and crosses no box', async (page) => {
  const faults = await page.evaluate(() => {
    const holds = ({ left, right, top, bottom }, { x, y }, by) => x > left - by && x < right + by && y > top - by && y < bottom + by;
    const boxesOf = (selector) => [...document.querySelectorAll(selector)].map((element) => element.getBoundingClientRect());
    const [boxes, pins] = [boxesOf('.node:not(.open) > .box:last-of-type'), boxesOf('.pin')];
    return [...document.querySelectorAll('.arrow > :first-child')].map((path) => {
      const at = (share) => new DOMPoint(...['x', 'y'].map((axis) => path.getPointAtLength(path.getTotalLength() * share)[axis]))
        .matrixTransform(path.getScreenCTM());
      const crosses = Array.from({ length: 200 }, (_, step) => at(step / 200)).some((point) => boxes.some((box) => holds(box, point, -1)));
      return crosses || ![at(0), at(1)].every((end) => pins.some((pin) => holds(pin, end, 6)));
    });
  });
  assert.deepEqual(faults, Array(12).fill(false));
  await page.click('.node.folded');
  assert.equal(await text(page, '.lane .label'), 'crowd[0]');
});

onPage('long', '200,000 events can be searched and zoomed, and the page tells of the rest', async (page) => {
  assert.match(await text(page, '#notice:not([hidden])'), /first 200,000 events, and ends at time 33333.5: 4,003 later/);
  await page.$eval('#table', (table) => table.scrollTo(0, table.scrollHeight));
  assert.deepEqual((await texts(page, '#table span')).slice(-5), ['33333.5', 'worker', 'output', 'done', '33333']);
  assert.ok((await page.$$('*')).length < 500, 'only the rows in sight exist');
  await page.type('#search', '(31415)');
  await page.click('#table .event');
  for (let step = 0; step < 12; step++) await page.click('#zoom-in');
  assert.deepEqual(await texts(page, '#found, #cursor-time'), ['1 of 200,000', '31415']);
  assert.ok((await texts(page, '#axis span')).includes('31414'));
});

onPage('crowd', 'a page tells of the models that it left out, and scrolls through the rest', async (page) => {
  assert.match(await text(page, '#notice:not([hidden])'), /5,800 events of the others/);
  await page.$eval('#timeline', (timeline) => timeline.scrollTo(0, timeline.scrollHeight));
  assert.equal((await texts(page, '.lane .label')).at(-1), 'check');
});

onPage('changing', 'a lane and a plot last as long as their model', async (page) => {
  const around = async (selector) => [await isColoured(page, selector, 0.35), await isColoured(page, selector, 0.55)];
  assert.deepEqual(await texts(page, '.lane .label, .lane .value'), ['old', 'removed', 'swap', 'Passive', 'new', 'Active']);
  assert.deepEqual(await around('.lane:nth-child(1)'), [true, false]);
  assert.deepEqual(await around('.plot:nth-child(1)'), [true, false]);
  assert.deepEqual(await around('.lane:nth-child(3)'), [false, true]);
});

onPage('still', 'a run of no length has a page', async (page) => {
  assert.deepEqual(await texts(page, '#found, .lane .value'), ['1', 'Passive']);
});

onPage('hostile', 'names and values stay text', async (page) => {
  await page.click('#table .event');
  assert.match(await text(page, '#detail'), /<\/script><script>alert\(2\)<\/script> until 1\n<!--<script>.*<svg onload=alert\(4\)>$/s);
  assert.deepEqual(await texts(page, '#diagram .port, .plot b'), ['<img src=x onerror=alert(1)>', '<img src=x onerror=alert(1)>']);
  await page.type('#search', '<img');
  assert.equal(await text(page, '#found'), '6 of 8');
  assert.deepEqual([(await page.$$('img')).length, (await page.$$('script')).length, (await page.$$('svg')).length], [0, 4, 1]);
});

onPage('queue', 'the first plots of a queue are its length and its busy servers', async (page) => {
  assert.deepEqual((await texts(page, '.plot .label')).slice(0, 2), ['lengthquantity of till.queue', 'busyquantity of till.servers']);
});

onPage('ball', 'a thrown ball is right between its events', async (page) => {
  const values = async () => (await texts(page, '.plot .value span')).slice(0, 2);
  assert.deepEqual(await values(), ['-9.6', '0.4']);
  await page.evaluate(() => report.view.pin(1.25));
  assert.deepEqual(await values(), ['-2.25', '4.84375']);
  const [times, heights] = await page.evaluate(() => [...report.plots.plots][1].chart.data);
  assert.ok(times.length > 500 && times.every((time, at) => Math.abs(heights[at] - (10 * time - 4.9 * time * time)) < 1e-9));
});

onPage('cells', 'a cell space is a grid at the cursor, forwards and backwards', async (page) => {
  // At time t, 4t cells burn around 2t(t - 1) + 1 that have burnt.
  for (const [time, counts] of [[2.5, [755, 8, 5]], [0, [767, 1, 0]], [6, [683, 24, 61]]]) {
    await page.evaluate((time) => report.view.pin(time), time);
    assert.deepEqual((await texts(page, '#legend b')).map(Number), counts);
  }
  const { x, y, width } = await (await page.$('#grid canvas')).boundingBox();
  await page.mouse.move(x + (18.5 * width) / 32, y + (8.5 * width) / 32);
  assert.deepEqual(await texts(page, '#cells-hint, .plot b'), ['[8, 18] Burning', 'burning', 'pending']);
});

onPage('protocol', 'the sequence diagram follows each message from its sending to its arrival', async (page) => {
  const passages = async () => (await texts(page, '.message title')).map((title) => title.split('\n')[0]);
  await page.click('#as-sequence');
  assert.deepEqual((await passages()).slice(0, 5), [
    'sender.frame at 0.5 → far.receiver.frame at 2.5',
    'far.receiver.ack at 3 → Link.received at 3',
    'far.receiver.ack at 3 → sender.ack at 4',
    'sender.frame at 4.5 → no receiver on this page',
    'sender.frame at 10 → far.receiver.frame at 12',
  ]);
  await drag(page, 11 / 14, 12.2 / 14);
  assert.deepEqual(await passages(), ['sender.frame at 10 → far.receiver.frame at 12']);
  await page.click('#zoom-all');
});

onPage('protocol', 'a delayed coupling is lit when its source sends', async (page) => {
  await page.mouse.click(...(await along(page, 3 / 14)));
  assert.equal(await text(page, '#cursor-time'), '3');
  assert.deepEqual(await texts(page, '.arrow.live .note'), ['delay 1']);
});

onPage('works', 'senders are found through arrays, maps and coupled models', async (page) => {
  await page.click('#as-sequence');
  const titles = await texts(page, '.message title');
  assert.ok(titles.includes('crowd[3].done at 3 → team.workers[0].job at 3\n1'));
  assert.deepEqual(titles.filter((title) => title.includes('unknown')), []);
});

for (const [name, least] of [['talk', 0.7], ['talk-late', 0.7], ['talk-coarse', 0.7], ['talk-part', 0.3], ['talk-changing', 0.7]]) {
  onPage(name, `no sender is wrong on the page ${name}, and enough are known`, async (page) => {
    const arrivals = await page.evaluate(() => {
      const run = new Run(JSON.parse(byId('data').textContent));
      const { arrivals } = new Senders(run);
      return run.models.flatMap(({ path, messages, states }) => {
        const inputs = messages.filter((event) => run.events.kind[event] === INPUT && states.length > 0);
        const stateAfter = (event) => states.find((state) => state > event);
        return inputs.map((event) => {
          const position = inputs.filter((other) => other < event && stateAfter(other) === stateAfter(event)).length;
          const [truth, origin] = [run.textOf(stateAfter(event)).split(',')[position], arrivals.get(event)];
          const found = origin && `${run.modelOf(origin.sent).path} ${run.events.time[origin.sent]} ${origin.isExact ? run.textOf(origin.sent) : ''}`;
          return { path, time: run.events.time[event], truth, found };
        });
      });
    });
    const known = arrivals.filter(({ found }) => found);
    assert.deepEqual(known.filter(({ truth, found }) => !truth.startsWith(found)), []);
    assert.ok(arrivals.length > 100 && known.length > least * arrivals.length, `${known.length} of ${arrivals.length}`);
    await page.click('#as-sequence');
    assert.ok((await texts(page, '.message title')).length > 100);
  });
}

onPage('hosted', 'a hosted cell space has a grid under its whole path', async (page) => {
  assert.deepEqual(await texts(page, '#spaces option'), ['Federate.forest']);
  await page.mouse.click(...(await along(page, 1 / 12)));
  assert.deepEqual(await texts(page, '#legend b'), ['763', '4', '1']);
});

onPage('experiment', 'an experiment has a mean and an interval at each point', async (page) => {
  assert.deepEqual(await texts(page, 'h2'), ['wait', 'served']);
  const isInside = await page.$$eval('.interval', (bars) => bars.map((bar) => {
    const [{ y, height }, mean] = [bar.getBBox(), bar.nextSibling.cy.baseVal.value];
    return y > 0 && y + height < 256 && Math.abs(y + height / 2 - mean) < 0.2;
  }));
  assert.deepEqual(isInside, Array(16).fill(true));
});
