// Holds Zod against the server's verdicts: cargo run --bin web_page | node web_page/check.mjs
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { faultsBy } from "./rules.mjs";

const faults = faultsBy(JSON.parse(readFileSync(0, "utf8")));
const samples = JSON.parse(readFileSync(new URL("samples.json", import.meta.url), "utf8"));
for (const { value, valid, differs } of samples) {
  // A sample that names a difference must show it, so that the manual's list stays true.
  assert.equal(faults(value).length === 0, differs ? !valid : valid, JSON.stringify({ value, faults: faults(value) }));
}
console.log(`Zod agrees on ${samples.filter((sample) => !sample.differs).length} samples, and differs where they say so`);
