// Steers runs from the viewer's page, as a reader would. `.ci/viewer` runs it.

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { after, test } from 'node:test';
import puppeteer from 'puppeteer-core';

// The sandbox does not start for root.
const args = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
const browser = await puppeteer.launch({ executablePath: process.env.CHROMIUM, args });
after(() => browser.close());

/** The page of one run. */
class Tab {
  static async open(address, trouble) {
    const page = await browser.newPage();
    page.on('pageerror', (error) => trouble.push(error.message));
    // The browser logs each refusal, which the page shows too.
    page.on('console', (message) => message.type() === 'error' && !message.text().includes('422') && trouble.push(message.text()));
    page.on('dialog', (dialog) => dialog.dismiss(trouble.push(dialog.message())));
    page.on('request', (request) => [new URL(address).origin, 'data:'].some((start) => request.url().startsWith(start)) || trouble.push(request.url()));
    await page.setViewport({ width: 1500, height: 900 });
    await page.goto(address);
    return Object.assign(new Tab(), { page });
  }

  /** Waits until the run has paused, and the page shows all of it. */
  async settle() {
    await this.page.evaluate(() => viewer.queue);
    await this.page.waitForFunction(() => viewer.status?.running === false && [viewer.drawn, viewer.inspected].every((it) => it === viewer.status.version));
    await this.page.evaluate(() => viewer.queue);
  }

  async report() {
    return (await this.page.$('#screen iframe:not(.loading)')).contentFrame();
  }

  async press(selector) {
    await this.page.click(selector);
    await this.settle();
  }

  async type(selector, text) {
    await this.page.$eval(selector, (field) => field.select());
    await this.page.type(selector, text);
  }

  async enter(selector, text) {
    await this.type(selector, text);
    await this.page.keyboard.press('Enter');
    await this.settle();
  }

  async choose(title) {
    await (await (await this.report()).$(`#diagram .title::-p-text(${title})`)).click();
    await this.settle();
  }

  text(selector) {
    return this.page.$eval(selector, (element) => element.textContent);
  }

  async inReport(selector) {
    return (await this.report()).$$eval(selector, (elements) => elements.map((element) => element.textContent));
  }

  shoot(name) {
    return this.page.screenshot({ path: `${name}.png` });
  }
}

/** A test on a run of its own. It also fails on any error, dialog or foreign request of the page. */
function onStage(line, title, check) {
  test(title, async () => {
    const options = { env: { STAGE: line }, stdio: ['ignore', 'ignore', 'pipe'] };
    const stage = spawn(process.env.STAGE_PROGRAM, ['--exact', 'stage', '--ignored', '--nocapture'], options);
    try {
      const [first] = await once(createInterface(stage.stderr), 'line');
      const [trouble, address] = [[], first.replace('the viewer is at ', '')];
      const tab = await Tab.open(address, trouble);
      await tab.settle();
      await check(tab, { stage, reopen: () => Tab.open(address, trouble) });
      assert.deepEqual(trouble, []);
    } finally {
      await Promise.all((await browser.pages()).slice(1).map((page) => page.close()));
      stage.kill('SIGKILL');
    }
  });
}

onStage('protocol', 'a protocol is stepped, fed, stopped and taken back', async (tab, { stage }) => {
  await tab.enter('#value', '{"numbr": 7}');
  assert.match(await tab.text('#notice.trouble'), /`send` takes a `Frame` as JSON: missing field `number`/);
  await tab.enter('#value', '{"number": 7}');
  await tab.press('#step');
  await tab.press('#step');
  assert.equal(await tab.text('#time'), '0.5');
  assert.deepEqual(await tab.inReport('#diagram .phase'), ['Waiting', 'Carrying', 'Listening', 'Empty']);
  assert.equal((await tab.inReport('#diagram .arrow.live')).length, 1);

  await tab.page.select('#port', 'lose_ack');
  await tab.type('#at', '4');
  await tab.enter('#value', 'null');
  await tab.choose('receiver');
  await tab.press('#triggers ::-p-text(Answering)');
  await tab.press('#run');
  assert.deepEqual([await tab.text('#time'), await tab.text('#notice')], ['2.5', '`receiver` entered `Answering`.']);
  assert.match(await tab.text('#states'), /^receiverAnswering until 3Receiver {\s+delivered: \[\s+7,\s+],\s+}$/);
  await tab.press('#triggers ::-p-text(Answering)');
  await tab.choose('receiver');

  await tab.press('#run');
  assert.deepEqual([await tab.text('#time'), await tab.text('#breakpoints')], ['8', 'no frame twicebroken']);
  await tab.shoot('protocol');
  await tab.press('#back');
  assert.deepEqual([await tab.text('#time'), await tab.text('#breakpoints')], ['6', 'no frame twiceholds']);
  assert.deepEqual(await tab.inReport('#diagram .phase'), ['Waiting', 'Carrying', 'Listening', 'Empty']);

  const exit = once(stage, 'exit');
  await tab.page.click('#end');
  assert.deepEqual(await exit, [0, null]);
  await tab.page.waitForSelector('#notice::-p-text(has ended)');
});

onStage('metronome', 'a run that never rests outlives its tab, and pauses', async (first, { reopen }) => {
  await first.page.click('#run');
  await first.page.waitForFunction(() => viewer.status.steps > 0);
  const { steps } = await first.page.evaluate(() => viewer.status);
  await first.page.close();
  const tab = await reopen();
  await tab.page.waitForFunction((steps) => viewer.status?.steps > steps + 5000 && viewer.screen.shown, {}, steps);
  assert.equal(await tab.text('#run'), 'Pause');
  await tab.press('#run');
  assert.equal(await tab.text('#states pre'), `${await tab.text('#time')} `);
});

onStage('metronome', 'text stays text', async (tab) => {
  const hostile = '</script><img src=x onerror=alert(1)>';
  await tab.enter('#value', hostile);
  await tab.press('#step');
  assert.equal(await tab.text('#notice'), 'The invariant `<i>quiet</i>` is broken.');
  assert.equal(await tab.text('#states pre'), `0 ${hostile}`);
  assert.equal(await tab.text('#breakpoints'), '<i>quiet</i>broken');
  assert.ok((await tab.inReport('#table span')).includes(`0 ${hostile}`));
  await tab.enter('#model', '<b>x</b>');
  assert.match(await tab.text('#notice'), /^`<b>x<\/b>` covers no model/);
});

onStage('queue', 'a queue keeps the search and the plots of its reader', async (tab) => {
  await tab.enter('#until', '20');
  const report = await tab.report();
  await report.type('#search', 'done');
  await report.select('#add-plot', await report.$eval('#add-plot option:last-child', (option) => option.value));
  const added = (await tab.inReport('.plot .label')).at(-1);
  await tab.enter('#until', '40');
  assert.equal(await tab.text('#time'), '40');
  assert.equal((await tab.inReport('.plot .label')).at(-1), added);
  assert.equal(await (await tab.report()).$eval('#search', (search) => search.value), 'done');
  await tab.press('#back');
  assert.match(await tab.text('#notice'), /reversible\(\)/);
  await tab.enter('#model', 'station');
  await tab.shoot('queue');
});

onStage('ball', 'a ball falls at a speed until it meets the floor', async (tab) => {
  await tab.enter('#speed', '4');
  await tab.choose('floor');
  await tab.press('#triggers ::-p-text(falling)');
  await tab.choose('floor');
  const started = performance.now();
  await tab.press('#run');
  // From a height of 20, under a gravity of 10.
  assert.ok(Math.abs(Number(await tab.text('#time')) - 2) < 0.01);
  assert.ok(performance.now() - started > 2000 / 4);
  await tab.press('#breakpoints input');
  await tab.enter('#until', '7');
  await tab.shoot('ball');
});

onStage('cells', 'a cell space goes forwards and back', async (tab) => {
  await tab.enter('#until', '12');
  const before = await tab.text('#states');
  await tab.press('#step');
  assert.notEqual(await tab.text('#states'), before);
  await tab.press('#back');
  assert.equal(await tab.text('#states'), before);
  await tab.shoot('cells');
});
