// Fills in the forms of the example `axum_server` as a person would. Screenshots go to target/screenshots.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { after, test } from "node:test";
import { build, launchBrowser, root } from "./programs.js";

const browser = await launchBrowser();
const server = spawn(build("axum_server"), { env: { ...process.env, PORT: "0" }, stdio: ["ignore", "pipe", "inherit"] });
after(() => {
  server.kill();
  return browser.close();
});
const [greeting] = await once(server.stdout, "data");
const baseURL = String(greeting).match(/http:\S+/)[0];

const MARKUP = `"><script>window.hacked = true</script></textarea> &amp; Zoë 日本語 😀`;

function picture(bytes) {
  return { name: `Zoë's "photo".png`, mimeType: "image/png", buffer: Buffer.alloc(bytes, 1) };
}

/** The sign-up form, with its required inputs filled in. */
async function signUp(name, options = {}) {
  const page = await browser.newPage({ baseURL, locale: "en", viewport: { width: 820, height: 900 }, ...options });
  assert.equal((await page.goto("/")).status(), 200);
  await page.getByLabel("User name").fill(name);
  await page.getByLabel("Email").fill("ada@example.com");
  return page;
}

/** Sends the form, and gives the status of the page that follows. */
async function send(page) {
  const [response] = await Promise.all([page.waitForNavigation(), page.locator("form > button").click()]);
  return response.status();
}

async function addLink(page, title, url) {
  await page.getByRole("button", { name: "Add a link" }).click();
  await page.getByLabel("Title").last().fill(title);
  await page.getByLabel("Address").last().fill(url);
}

/** What the form would send, files aside. */
function values(page) {
  return page.evaluate(() => [...new FormData(document.forms[0])].filter(([, value]) => typeof value === "string"));
}

/** The name and the description of each invalid input, as the browser gives them to a screen reader. */
async function announced(page) {
  const session = await page.context().newCDPSession(page);
  const { nodes } = await session.send("Accessibility.getFullAXTree");
  const isInvalid = ({ name, value }) => name === "invalid" && value.value === "true";
  const inputs = nodes.filter((node) => node.properties?.some(isInvalid));
  return inputs.map((node) => `${node.name.value}: ${node.description?.value}`).sort();
}

function screenshot(page, name) {
  return page.screenshot({ path: path.join(root, "target/screenshots", `${name}.png`), fullPage: true });
}

test("a refused form comes back as it was typed, and can be corrected", async () => {
  assert.equal(await send(await signUp("grace")), 200);
  const page = await signUp("grace");
  await screenshot(page, "blank");
  await page.getByLabel("Phone").fill(" 12 ");
  await page.getByLabel("Age").fill("36");
  await page.getByLabel("Biography").fill(`\n${MARKUP}\n\nlast line`);
  await page.getByLabel("Send me the newsletter").check();
  await addLink(page, `<b>"Zoë"</b> 😀`, "https://example.com/");
  await addLink(page, "Deleted", "https://example.org/");
  await addLink(page, "Old site", "http://example.net/");
  await page.getByRole("button", { name: "Remove" }).nth(1).click();
  const typed = await values(page);

  assert.equal(await send(page), 422);
  await screenshot(page, "refused");
  assert.deepEqual(await values(page), typed);
  assert.equal(await page.evaluate(() => window.hacked), undefined);
  assert.deepEqual(await announced(page), [
    "Address: Must be a URL with one of these schemes: https",
    "Phone (optional): With the country code, such as +44. Must be a valid phone number with its country code",
    "User name: 3 to 20 lower-case letters, digits or _. Is already taken",
  ]);

  await page.getByRole("alert").getByRole("link", { name: "Address" }).click();
  assert.equal(await page.evaluate(() => document.activeElement.name), "links[2][url]");
  await page.getByLabel("Address").last().fill("https://example.net/");
  await page.getByLabel("Phone").fill("");
  await page.getByLabel("User name").fill("ada");
  await page.getByLabel("Picture").setInputFiles(picture(1000));
  assert.equal(await send(page), 200);
  await screenshot(page, "saved");
  assert.deepEqual(Object.fromEntries(await values(page)), {
    "contact[email]": "ada@example.com",
    "contact[phone]": "",
    age: "36",
    bio: `${MARKUP}\n\nlast line`,
    "links[0][title]": `<b>"Zoë"</b> 😀`,
    "links[0][url]": "https://example.com/",
    "links[1][title]": "Old site",
    "links[1][url]": "https://example.net/",
    newsletter: "on",
  });
});

test("the edit form clears a box, a number and the last row", async () => {
  const page = await signUp("edith");
  await page.getByLabel("Age").fill("40");
  await page.getByLabel("Send me the newsletter").check();
  await addLink(page, "Home", "https://example.com/");
  assert.equal(await send(page), 200);
  await page.getByLabel("Age").fill("");
  await page.getByLabel("Send me the newsletter").uncheck();
  await page.getByRole("button", { name: "Remove" }).click();
  assert.equal(await send(page), 200);
  assert.deepEqual((await values(page)).filter(([, value]) => value), [["contact[email]", "ada@example.com"]]);
});

test("a line break in a textarea counts as one character", async () => {
  const page = await signUp("lines");
  const atLimit = "😀\n".repeat(99) + "ab";
  await page.getByLabel("Biography").fill(atLimit + "c");
  assert.equal(await send(page), 422);
  await page.getByLabel("Biography").fill(atLimit);
  assert.equal(await send(page), 200);
  assert.equal(await page.getByLabel("Biography").inputValue(), atLimit);
});

test("a file over its rule or over the body limit costs no text", async () => {
  const page = await signUp("photo");
  await page.getByLabel("Biography").fill("before the file");
  await addLink(page, "After the file", "https://example.com/");
  const typed = await values(page);
  for (const [bytes, message] of [
    [1_000_001, "Picture: must not be larger than 1 MB"],
    [12_000_000, "the form is too large; choose smaller files or shorten the text"],
  ]) {
    await page.getByLabel("Picture").setInputFiles(picture(bytes));
    assert.equal(await send(page), 422);
    assert.deepEqual(await page.getByRole("alert").getByRole("listitem").allTextContents(), [message]);
    assert.deepEqual(await values(page), typed);
  }
  await screenshot(page, "too-large");
  await page.getByLabel("Picture").setInputFiles(picture(1_000_000));
  assert.equal(await send(page), 200);
});

test("messages are in the browser's language", async () => {
  const page = await signUp("phone", { locale: "de", viewport: { width: 380, height: 800 } });
  for (const title of "abcd") await addLink(page, title, "https://example.com/");
  assert.equal(await send(page), 422);
  await screenshot(page, "narrow");
  assert.equal(await page.locator("#links-issues[lang=de] p").textContent(), "darf höchstens 3 Einträge haben");
});
