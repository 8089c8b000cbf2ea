// Runs the module that is named on the command line, with no imports, and checks its trace.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]));
const { run, waveform, memory } = instance.exports;

run();
console.log("wasm: the results agree with theory");

const start = waveform();
const bytes = new Uint8Array(memory.buffer, start);
const dump = new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));

const [, code] = dump.match(/\$var \w+ \d+ (\S+) out_stay \$end/);
const stays = [];
let time = 0;
for (const line of dump.split("\n")) {
  const [value, signal] = line.split(" ");
  if (line.startsWith("#")) {
    time = Number(line.slice(1));
  } else if (signal === code && time > 0) {
    const digits = value.slice(1);
    stays.push({ time, stay: value.startsWith("b") ? parseInt(digits, 2) : Number(digits) });
  }
}

// Job k leaves at 2 + 3k, having stayed for k + 2.
const jobs = Array.from({ length: 20 }, (_, index) => index + 1);
assert.deepEqual(stays, jobs.map((k) => ({ time: 2 + 3 * k, stay: k + 2 })));
console.log("wasm: so does a VCD trace to memory");
