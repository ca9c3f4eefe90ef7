const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const http = require("node:http");
const net = require("node:net");
const os = require("node:os");
const path = require("node:path");
const { after, before, test } = require("node:test");
const { openPage, solveExample, startBrowser } = require("./browser.cjs");
const { longSearch } = require("./requests.cjs");
const { ROOT, startServer } = require("./server.cjs");

let browser;
let server;
before(async () => ([browser, server] = await Promise.all([startBrowser(), startServer()])));
after(() => Promise.all([browser?.close(), server?.stop()]));

async function listen(t, listener) {
  await once(listener.listen(0, "127.0.0.1"), "listening");
  t.after(() => void listener.close());
  return `http://127.0.0.1:${listener.address().port}/`;
}

test("with TLS and a token, the page asks for the token and then works", async (t) => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "malleable-"));
  t.after(() => fs.rmSync(folder, { recursive: true }));
  execFileSync(path.join(ROOT, "conformance/make-certificates"), [folder]);
  const tls = ["--tls-cert", `${folder}/server.pem`, "--tls-key", `${folder}/server.key`];
  const locked = await startServer(tls, { MALLEABLE_TOKEN: "the-token-of-this-test" });
  t.after(locked.stop);
  assert.match(locked.url, /^https:/);

  const page = await openPage(t, browser, locked.url, { ignoreHTTPSErrors: true });
  await page.getByLabel("Token").fill("a wrong one ☃");
  await page.keyboard.press("Enter");
  await page.getByText("That is not this server's token").waitFor();
  await page.getByLabel("Token").fill("the-token-of-this-test");
  await page.keyboard.press("Enter");
  await solveExample(page, "GPU training queue");
  await page.getByText("proven to be the best").waitFor();
  await page.reload();
  await page.getByText("proven to be the best").waitFor();
});

test("a lost connection says so, and resumes", async (t) => {
  const sockets = new Set();
  let connected = true;
  const cable = net.createServer((near) => {
    if (!connected) return near.destroy();
    const far = net.connect(new URL(server.url).port, "127.0.0.1");
    for (const socket of [near, far]) sockets.add(socket.on("error", () => {}));
    near.pipe(far).pipe(near);
  });
  const page = await openPage(t, browser, await listen(t, cable));
  const answer = server.solve(longSearch("through a cable"));
  await page.getByRole("link", { name: "through a cable" }).click();
  await page.locator("#curve svg").waitFor();

  connected = false;
  sockets.forEach((socket) => socket.destroy());
  await page.getByText("The connection to the server is lost").waitFor();
  connected = true;
  await page.getByText("The connection to the server is lost").waitFor({ state: "hidden" });
  await page.getByRole("button", { name: "Stop" }).click();
  await page.getByText("The search was stopped").waitFor();
  await answer;
});

test("a page of another origin can neither read, start nor stop a solve", async (t) => {
  const own = await openPage(t, browser, server.url);
  const answer = server.solve(longSearch("private"));
  await own.getByRole("link", { name: "private" }).click();
  await own.locator("#curve svg").waitFor();
  const id = own.url().split("/").pop();

  const other = await browser.newPage();
  t.after(() => other.close());
  await other.goto(
    await listen(
      t,
      http.createServer((_, response) => response.end("another site")),
    ),
  );
  const read = await other.evaluate(
    async ([url, id]) => {
      const post = (route, body) =>
        fetch(url + route, { method: "POST", mode: "no-cors", body }).catch(() => {});
      await post(`ui/solves/${id}/stop`);
      await post("ui/solves?name=foreign&machines=1", "id,workload,parallelism,deadline\na,1,1,1");
      return fetch(`${url}ui/events`).then(
        () => true,
        () => false,
      );
    },
    [server.url, id],
  );
  assert.equal(read, false);

  const list = await openPage(t, browser, server.url);
  await solveExample(list, "GPU training queue");
  await list.getByRole("link", { name: "All solves" }).click();
  await list.getByRole("link", { name: "GPU training queue" }).waitFor();
  assert.equal(await list.getByRole("link", { name: "foreign" }).count(), 0);
  assert.equal(await list.locator("#running").getByText("private").count(), 1);
  await own.getByRole("button", { name: "Stop" }).click();
  await answer;
});
