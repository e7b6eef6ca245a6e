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
  await page.locator("[name=name]").fill(name);
  await page.locator("[type=email]").fill("ada@example.com");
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

/** The lines of the summary. */
function summary(page) {
  return page.getByRole("alert").getByRole("listitem").allTextContents();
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

function screenshot(page, name, fullPage = true) {
  return page.screenshot({ path: path.join(root, "target/screenshots", `${name}.png`), fullPage });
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
    "Address: Must be a link that starts with https://",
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
    [12_000_000, "Picture: must not be larger than 1 MB"],
  ]) {
    await page.getByLabel("Picture").setInputFiles(picture(bytes));
    assert.equal(await send(page), 422);
    assert.deepEqual(await summary(page), [message]);
    assert.deepEqual(await values(page), typed);
  }
  await screenshot(page, "too-large");
  await page.getByLabel("Picture").setInputFiles(picture(1_000_000));
  assert.equal(await send(page), 200);
});

test("a German page is all in German", async () => {
  const words = (page) => page.evaluate(() => `${document.title} ${document.body.innerText}`.match(/\p{L}{2,}/gu));
  const refused = async (locale) => {
    const page = await signUp("grace", { locale, viewport: { width: 380, height: 800 } });
    for (const title of "abcd") {
      await page.locator(".add").click();
      await page.locator("ol li:last-child input").first().fill(title);
      await page.locator("ol li:last-child input").last().fill(title === "b" ? "http://a.example/" : "https://a.example/");
    }
    assert.equal(await send(page), 422);
    return page;
  };
  const [german, english, french] = [await refused("de-AT"), await refused("en"), await refused("fr")];
  await screenshot(german, "narrow");
  assert.equal(await german.locator("html[lang=de] #links-issues p").textContent(), "darf höchstens 3 Einträge haben");
  const englishWords = await words(english);
  const shared = new Set((await words(german)).filter((word) => englishWords.includes(word)));
  assert.deepEqual([...shared].filter((word) => !["Links", "Link", "https", "optional", "PNG", "JPEG", "MB"].includes(word)), []);
  // The pages have no French text, and do not mix two languages.
  assert.deepEqual(await words(french), englishWords);
});

test("text that looks like a password comes back, refused or stored", async () => {
  const bio = "https://zoom.us/j/1?pwd=abc\nWifi: password=latte\nSee https://example.com: write to me@example.com";
  const page = await signUp("zoom");
  await page.getByLabel("Biography").fill(bio);
  await addLink(page, "Meeting", "https://zoom.us/j/1?pwd=abc");
  await page.getByLabel("Phone").fill("12");
  const typed = await values(page);
  assert.equal(await send(page), 422);
  assert.deepEqual(await values(page), typed);
  await page.getByLabel("Phone").fill("");
  for (const _ of ["sign up", "save again"]) {
    assert.equal(await send(page), 200);
    assert.equal(await page.getByLabel("Biography").inputValue(), bio);
    assert.equal(await page.getByLabel("Address").inputValue(), "https://zoom.us/j/1?pwd=abc");
  }
});

test("a photo past the body limit is refused at its input, with the other faults", async () => {
  const page = await signUp("grace");
  await page.getByLabel("Picture").setInputFiles(picture(12_000_000));
  await addLink(page, "Deleted", "https://example.com/");
  await addLink(page, "Home", "https://example.com/");
  await addLink(page, "Old site", "http://example.com/");
  await page.getByRole("button", { name: "Remove" }).first().click();
  assert.equal(await send(page), 422);
  await screenshot(page, "large-photo");
  assert.deepEqual(await summary(page), [
    "User name: is already taken",
    "Picture: must not be larger than 1 MB",
    "Link 2, Address: must be a link that starts with https://",
  ]);
});

test("a form that is cut short cannot be saved", async () => {
  const page = await signUp("essay");
  await addLink(page, "Home", "https://example.com/");
  await page.getByLabel("Send me the newsletter").check();
  assert.equal(await send(page), 200);
  const stored = await values(page);
  const floods = {
    "cut-short": [
      // The input is hidden, as a browser is slow to lay out that much text.
      () => (document.forms[0].bio.outerHTML = `<input type=hidden name=bio value="${"word ".repeat(600_000)}">`),
      ["the form is too large and was cut short, so part of what was entered is missing"],
    ],
    "too-many-inputs": [
      () => document.forms[0].insertAdjacentHTML("afterbegin", "<input type=hidden name=x>".repeat(1000)),
      ["the form has too many inputs and was cut short; the limit is 1000"],
    ],
    "too-many-rows": [
      () => {
        for (let row = 0; row < 150; row++) document.querySelector(".add").click();
        for (const input of document.querySelectorAll("ol input")) input.value = "https://example.com/";
      },
      ["Links: must have at most 3 items", "Links: has too many rows and was cut short after the first 103"],
    ],
  };
  for (const [name, [flood, lines]] of Object.entries(floods)) {
    await page.evaluate(flood);
    assert.equal(await send(page), 422);
    await screenshot(page, name, name === "cut-short");
    assert.deepEqual(await summary(page), lines);
    assert.equal(await page.locator("form button:not([type=button])").count(), 0);
    await Promise.all([page.waitForNavigation(), page.getByRole("link", { name: "Start again" }).click()]);
    assert.deepEqual(await values(page), stored);
  }
});

test("the edit page shows the name and the picture, which can be removed", async () => {
  const page = await signUp("painter");
  const input = page.locator("[type=file]");
  const image = page.getByRole("img", { name: "Your current picture" });
  const png = { ...picture(0), buffer: await page.screenshot({ clip: { x: 110, y: 60, width: 160, height: 160 } }) };
  await input.setInputFiles(png);
  await page.getByLabel("Phone").fill("12");
  assert.equal(await send(page), 422);
  assert.match(await page.locator("#avatar-hint").textContent(), /choose your file again/);
  await page.getByLabel("Phone").fill("");
  await input.setInputFiles(png);
  assert.equal(await send(page), 200);
  await screenshot(page, "picture");
  assert.equal(await page.locator(".account").textContent(), "User name: painter");
  assert.equal(await image.evaluate((element) => element.naturalWidth), 160);

  for (const [file, line] of [
    [picture(0), "Picture: must not be empty"],
    [{ ...picture(9), name: "a.txt", mimeType: "text/plain" }, "Picture: accepts only PNG or JPEG files"],
  ]) {
    await input.setInputFiles(file);
    assert.equal(await send(page), 422);
    assert.deepEqual(await summary(page), [line]);
  }
  assert.equal(await send(page), 200);
  assert.equal(await image.evaluate((element) => element.naturalWidth), 160);
  await page.getByLabel("Remove the picture").check();
  assert.equal(await send(page), 200);
  assert.equal(await image.count(), 0);
});

test("each answer opens at the summary, also after a link in it was followed", async () => {
  const page = await signUp("anchor", { viewport: { width: 820, height: 400 } });
  await addLink(page, "Old site", "http://example.com/");
  assert.equal(await send(page), 422);
  await page.getByRole("alert").getByRole("link").click();
  assert.equal(await send(page), 422);
  await page.waitForFunction(() => document.activeElement.role === "alert");
  assert.deepEqual(await page.evaluate(() => [location.hash, scrollY]), ["", 0]);
});

test("spaces around a link are dropped, and Arabic runs from right to left", async () => {
  const page = await signUp("layla");
  await page.getByLabel("Biography").fill("مرحبا بالعالم!");
  await addLink(page, "موقعي", "");
  await page.getByLabel("Address").pressSequentially("https://example.com/ ");
  assert.equal(await send(page), 200);
  await screenshot(page, "arabic");
  assert.equal(await page.getByLabel("Address").getAttribute("value"), "https://example.com/");
  const direction = (label) => page.getByLabel(label).evaluate((input) => getComputedStyle(input).direction);
  assert.deepEqual(await Promise.all(["Biography", "Title", "Address"].map(direction)), ["rtl", "rtl", "ltr"]);
});

test("a double click signs up once", async () => {
  const page = await signUp("twice");
  let posts = 0;
  // The server gets each request at once, and its answer comes after the second click.
  await page.route("/", async (route) => {
    posts += 1;
    const response = await route.fetch({ maxRedirects: 0 });
    await new Promise((resolve) => setTimeout(resolve, 1000));
    await route.fulfill({ response });
  });
  const answered = page.waitForNavigation();
  await page.locator("form > button").evaluate((button) => {
    button.click();
    setTimeout(() => button.click(), 200);
  });
  assert.deepEqual([(await answered).status(), posts], [200, 1]);
});

test("an unknown user has a page that says so", async () => {
  const page = await browser.newPage({ baseURL, locale: "en", viewport: { width: 820, height: 300 } });
  for (const id of ["999", "0", "ada"]) {
    assert.equal((await page.goto(`/users/${id}/edit`)).status(), 404);
    assert.equal(await page.getByRole("heading").textContent(), "No such user");
  }
  await screenshot(page, "no-user");
  assert.equal((await page.request.post("/users/999/edit", { form: { age: "x" } })).status(), 404);
});
