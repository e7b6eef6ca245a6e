// Starts the browser, and builds the Rust programs that the tests run.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import path from "node:path";
import { chromium } from "playwright-core";

export const root = path.join(import.meta.dirname, "../..");

/** The browser in `CHROMIUM`, or else the one on the `PATH`. */
export function launchBrowser() {
  const folders = process.env.PATH.split(path.delimiter);
  const found = ["chromium", "chromium-browser"].flatMap((name) => folders.map((folder) => path.join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? found.find((file) => existsSync(file));
  if (!executablePath) throw new Error("install Chromium, or put its path in CHROMIUM");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** Builds an example of the workspace, and gives the path of its executable. */
export function build(example) {
  const command = ["build", "--quiet", "--workspace", "--all-features", "--message-format=json", "--example", example];
  const output = execFileSync("cargo", command, { cwd: root, encoding: "utf8", maxBuffer: 1 << 26 });
  const messages = output.trim().split("\n").map((line) => JSON.parse(line));
  return messages.findLast((message) => message.executable).executable;
}
