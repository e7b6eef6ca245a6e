// Holds `FormField::attributes` against the browser's own checks: what we accept, it must let through.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { after, test } from "node:test";
import { build, launchBrowser } from "./programs.js";

const inputs = JSON.parse(execFileSync(build("form_inputs"), { encoding: "utf8", maxBuffer: 1 << 26 }));
const browser = await launchBrowser();
after(() => browser.close());
const page = await browser.newPage();

// A browser ignores a pattern that it cannot compile, and says so only here.
const complaints = [];
page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));

/** Makes the page's only input, with `value` as a server would write it. */
function show(attributes, value, isTextarea) {
  return page.evaluate(([attributes, value, isTextarea]) => {
    const input = document.createElement(isTextarea ? "textarea" : "input");
    for (const [name, text] of attributes) input.setAttribute(name, text);
    input.defaultValue = value;
    document.body.replaceChildren(input);
    input.focus();
  }, [attributes, value, isTextarea]);
}

function read() {
  return page.evaluate(() => {
    const input = document.activeElement;
    return { value: input.value, isValid: input.checkValidity() };
  });
}

const isPicker = (attributes) => Object.fromEntries(attributes).type?.startsWith("date");
const isPicked = (text) => /^\d{4}-\d\d-\d\d(T[\d:]+(\.\d{1,3})?)?$/.test(text);

/** Types the text into a blank form, as lengths are checked only after an edit. Tells whether it would be sent. */
async function isSent(attributes, text) {
  const { maxlength } = Object.fromEntries(attributes);
  await show(attributes, "", text.includes("\n"));
  if (isPicker(attributes)) {
    await page.evaluate((text) => (document.activeElement.value = text), text.trim());
  } else if (text) {
    await page.keyboard.insertText(text);
  }
  const { value, isValid } = await read();
  const isCut = maxlength !== undefined && value.length < text.trim().length;
  return isValid && !isCut;
}

const counts = { accepted: 0, refused: 0, stopped: 0 };

for (const { declaration, attributes, cases } of inputs) {
  test(declaration, async () => {
    const wronglyStopped = [];
    for (const { text, isAccepted, attributes: shownAgain } of cases) {
      const passes = await isSent(attributes, text);
      counts[isAccepted ? "accepted" : "refused"] += 1;
      if (!isAccepted) {
        counts.stopped += passes ? 0 : 1;
        continue;
      }
      // A date is picked and not typed, so it has only the picker's spelling.
      if (!passes && (!isPicker(attributes) || isPicked(text))) wronglyStopped.push(`typed: ${text}`);
      await show(shownAgain, text, text.includes("\n"));
      const { value, isValid } = await read();
      if (!isValid || (value === "" && text.trim() !== "")) wronglyStopped.push(`shown again: ${text}`);
    }
    assert.deepEqual(wronglyStopped, []);
    assert.deepEqual(complaints.splice(0), []);
    assert.ok(cases.some(({ isAccepted }) => isAccepted));
  });
}

test("what a date picker sends is accepted", () => {
  const pickers = inputs.filter(({ attributes }) => isPicker(attributes));
  const sent = pickers.flatMap(({ cases }) => cases).filter(({ text }) => isPicked(text));
  assert.ok(sent.length > 0);
  assert.deepEqual(sent.filter(({ isAccepted }) => !isAccepted).map(({ text }) => text), []);
});

test("the browser stops many of the texts that we refuse", (context) => {
  context.diagnostic(`${inputs.length} inputs, ${JSON.stringify(counts)}`);
  assert.ok(counts.stopped > counts.refused / 3);
});
