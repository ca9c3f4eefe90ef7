const assert = require("node:assert/strict");
const { chromium } = require("playwright-core");

function startBrowser() {
  return chromium.launch({
    executablePath: process.env.CHROMIUM,
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking"],
  });
}

/** A page that fails its test if it throws, breaks its security policy or asks another host. */
async function openPage(test, browser, url, options = {}) {
  const context = await browser.newContext(options);
  context.setDefaultTimeout(20_000);
  const page = await context.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on(
    "console",
    (line) => /Security Policy|attribute/.test(line.text()) && faults.push(line.text()),
  );
  page.on("request", (request) => {
    if (new URL(request.url()).origin !== new URL(url).origin) faults.push(request.url());
  });
  test.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(url);
  return page;
}

async function solveExample(page, name) {
  // The list of solves may show the same name.
  await page.locator("#examples").getByText(name, { exact: true }).click();
  await page.getByRole("button", { name: "Solve", exact: true }).click();
}

module.exports = { startBrowser, openPage, solveExample };
