// Holds the example `config` against the tools that its users have: two editors' checkers, and rustdoc.

import assert from "node:assert/strict";
import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { cargo, folder, shop, taplo, write, yamlServer } from "./tools.js";

after(() => rmSync(folder, { recursive: true }));

const required = ["--name", "shop", "--database.user", "shop", "--database.password-file", write("password", "correct horse battery")];

const formats = {
  toml: { check: taplo, file: (table, key, value) => `[${table}]\n${key} = ${JSON.stringify(value)}\n` },
  yaml: { check: yamlServer, file: (table, key, value) => `${table}:\n  ${key}: ${value}\n` },
};

/** The sample with each line uncommented that follows the words "by default". */
function withDefaults(sample) {
  return sample.replace(/^( *## .*, by default .*\n *)# /gm, "$1");
}

function explained(...words) {
  const run = shop(...required, ...words, "--explain");
  assert.equal(run.stderr, "");
  return run.stdout.trim().split("\n").sort();
}

for (const [format, { check, file }] of Object.entries(formats)) {
  const sample = shop("--sample", format).stdout;

  test(`${format}: the editor accepts the sample, and a file that gives only a part`, async () => {
    const parts = [file("database", "timeout", "1m 30s"), file("server", "max_body", "4 MiB"), file("server", "port", "${PORT:-80}")];
    for (const text of [sample, withDefaults(sample), ...parts]) {
      assert.equal(await check(text), "", text);
      assert.equal(shop(...required, "-c", write(`part.${format}`, text), "--check").stderr, "", text);
    }
  });

  test(`${format}: the editor and the program flag a typo, a wrong unit and a broken bound`, async (t) => {
    for (const [table, key, value, complaint] of [
      ["server", "prot", 80, /prot.* not allowed|not allowed.*prot/],
      ["database", "timeout", "5 parsecs", /does not match/],
      ["server", "max_body", "4M", /does not match/],
      ["database", "pool_size", 500, /maximum of 100/],
    ]) {
      const text = file(table, key, value);
      const said = await check(text);
      t.diagnostic(said.split("\n").find((line) => complaint.test(line))?.slice(0, 100));
      assert.match(said, complaint, text);
      assert.match(shop(...required, "-c", write(`bad.${format}`, text), "--check").stderr, new RegExp(`${table}.${key}: `));
    }
  });

  test(`${format}: the sample, with every default uncommented, loads to exactly the defaults`, () => {
    const [defaults, loaded] = [explained(), explained("-c", write(`sample.${format}`, withDefaults(sample)))];
    const values = (lines) => lines.map((line) => line.replace(/ \([^(]*\)$/, ""));
    assert.deepEqual(values(loaded), values(defaults));
    assert.deepEqual(loaded.filter((line) => line.endsWith("(default)") && !line.includes("= null")), []);
  });
}

test("durations, sizes and paths give the same value however they are typed, or their cause", () => {
  mkdirSync(join(folder, "etc/spill"), { recursive: true });
  const outcome = (key, text) => {
    const run = shop(...required, "-c", write("etc/typed.toml", formats.toml.file("database", key, text)), "--explain");
    return run.stderr || run.stdout.split("\n").find((line) => line.startsWith(`database.${key} = `));
  };
  for (const [key, texts, expected] of [
    ["timeout", ["90s", "1m30s", "1.5 min", "1 minute 30 seconds", "90000ms"], /= "1m 30s"/],
    ["timeout", [90, "90", "1:30", "PT90S"], /with a unit/],
    ["timeout", ["90S", "90 sek"], /unknown unit/],
    ["timeout", ["1,5 min"], /without commas/],
    ["buffer", [1048576, "1MiB", "1 mib", "1Mi", "1024 KiB"], /= "1 MiB"/],
    ["buffer", ["1M", "1024k"], /which unit is meant/],
    ["spill_dir", ["spill", "./spill", "spill/", join(folder, "etc/spill")], /= ".*etc.(\..)?spill.?"/],
    ["spill_dir", ["~/spill"], /only a shell expands/],
    ["spill_dir", ["$HOME/spill"], /no variable in it has been filled in/],
    ["ca_file", ["spill"], /is a folder/],
  ]) {
    texts.forEach((text) => assert.match(outcome(key, text), expected, `${text}`));
  }
});

test("rustdoc shows the library's rules, and nothing hidden", () => {
  cargo("doc", "--quiet", "--no-deps", "-p", "validate-example-pool");
  const target = JSON.parse(cargo("metadata", "--no-deps", "--format-version=1")).target_directory;
  const page = readFileSync(join(target, "doc/pool/struct.Config.html"), "utf8");
  const body = page.slice(page.indexOf("<main>")).replace(/<[^>]*>/g, "");
  assert.match(body, /timeout: min = Duration::from_millis\(100\), max = Duration::from_secs\(600\)/);
  assert.match(body, /password: secret, min = …/);
  const traits = [...page.matchAll(/<section id="impl-([A-Za-z]+)/g)].map(([, name]) => name);
  const standard = /^(Any|Borrow(Mut)?|Debug|Deserialize(Owned)?|Freeze|(Try)?(From|Into)|(Ref)?UnwindSafe|Send|Sync|(Unsafe)?Unpin)$/;
  assert.deepEqual(traits.filter((name) => !standard.test(name)).sort(), ["DynValidate", "Model", "Validate"]);
  // These are the parameters of `Debug` and of serde's derive.
  assert.doesNotMatch(body, /__(?!f\b|D\b|deserializer)/);
});
