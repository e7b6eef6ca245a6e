// Runs each check of lib.rs. The module gets no imports, so it cannot depend on its host.
import assert from "node:assert";
import { readFileSync } from "node:fs";

const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), {});
for (const name of ["accepts", "reports", "loads_a_schema", "has_no_clock"]) {
  assert.equal(instance.exports[name](), 1, name);
  console.log(`WebAssembly: ${name}`);
}
