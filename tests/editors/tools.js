// Runs the example `config`, Taplo and yaml-language-server on files in a folder of their own.

import { execFileSync, spawn, spawnSync } from "node:child_process";
import { mkdtempSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const require = createRequire(import.meta.url);
const root = fileURLToPath(new URL("../..", import.meta.url));

export const folder = mkdtempSync(join(tmpdir(), "validate-editors-"));

export function write(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

export function cargo(...words) {
  return execFileSync("cargo", words, { cwd: root, encoding: "utf8", maxBuffer: 1 << 28, stdio: ["ignore", "pipe", "inherit"] });
}

// These features are those of the workspace's tests, so that little is built again.
const built = cargo("build", "--quiet", "--workspace", "--all-features", "--example", "config", "--message-format=json");
const program = built.trim().split("\n").map((line) => JSON.parse(line)).findLast((it) => it.executable).executable;

/** Runs the example without any variable. */
export function shop(...words) {
  return spawnSync(program, words, { cwd: folder, env: {}, encoding: "utf8" });
}

const schema = pathToFileURL(write("schema.json", shop("--schema").stdout)).href;

/** What Taplo has against a TOML text: its output, or nothing. */
export function taplo(text) {
  const words = ["lint", "--no-auto-config", "--colors", "never", "--schema", schema, "-"];
  const run = spawnSync(process.execPath, [require.resolve("@taplo/cli/dist/cli.js"), ...words], { input: text, encoding: "utf8" });
  return run.status === 0 ? "" : run.stdout + run.stderr;
}

/** The diagnostics of yaml-language-server for a YAML text, as an editor gets them. */
export function yamlServer(text) {
  const server = spawn(process.execPath, [require.resolve("yaml-language-server/bin/yaml-language-server"), "--stdio"]);
  const send = (message) => {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    server.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  };
  // It would otherwise fetch SchemaStore's catalog.
  const settings = { yaml: { validate: true, schemaStore: { enable: false }, schemas: { [schema]: "*.yaml" } } };
  const uri = pathToFileURL(join(folder, "edited.yaml")).href;
  return new Promise((resolve, reject) => {
    const receive = ({ id, method, params }) => {
      if (id === "start") {
        send({ method: "initialized", params: {} });
      } else if (method === "workspace/configuration") {
        send({ id, result: params.items.map(({ section }) => settings[section] ?? {}) });
        send({ method: "textDocument/didOpen", params: { textDocument: { uri, languageId: "yaml", version: 1, text } } });
      } else if (method === "textDocument/publishDiagnostics") {
        resolve(params.diagnostics.map(({ range, message }) => `${range.start.line + 1}: ${message}`).join("\n"));
        server.kill();
      } else if (id !== undefined) {
        send({ id, result: null });
      }
    };
    let unread = Buffer.alloc(0);
    server.stdout.on("data", (bytes) => {
      unread = Buffer.concat([unread, bytes]);
      for (let head; (head = /^Content-Length: (\d+)\r\n\r\n/.exec(unread.toString("latin1"))); ) {
        const end = head[0].length + Number(head[1]);
        if (unread.length < end) return;
        receive(JSON.parse(unread.subarray(head[0].length, end)));
        unread = unread.subarray(end);
      }
    });
    server.on("exit", () => reject(new Error("yaml-language-server ended without diagnostics")));
    send({ id: "start", method: "initialize", params: { rootUri: null, capabilities: { workspace: { configuration: true } } } });
  });
}
