// Saves a screenshot of the first example's result: node picture.cjs FILE.png
const { solveExample, startBrowser } = require("./browser.cjs");
const { startServer } = require("./server.cjs");

async function main(file) {
  const [browser, server] = await Promise.all([startBrowser(), startServer()]);
  try {
    const page = await browser.newPage({
      viewport: { width: 1200, height: 800 },
      timezoneId: "UTC",
    });
    await page.goto(server.url);

    await solveExample(page, "GPU training queue");
    await page.mouse.move(0, 0);
    await page.getByRole("img", { name: /^search-embeddings/ }).focus();

    await page.screenshot({ path: file, fullPage: true });
  } finally {
    await Promise.all([browser.close(), server.stop()]);
  }
}

main(process.argv[2]);
