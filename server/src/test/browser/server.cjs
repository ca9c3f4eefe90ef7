// A real `malleable serve` process, and a gRPC client of it.
const { spawn } = require("node:child_process");
const { once } = require("node:events");
const path = require("node:path");
const readline = require("node:readline");
const { promisify } = require("node:util");
const grpc = require("@grpc/grpc-js");
const { loadSync } = require("@grpc/proto-loader");

const ROOT = path.resolve(__dirname, "../../../..");
const options = {
  includeDirs: [path.join(ROOT, "proto")],
  longs: Number,
  enums: String,
  arrays: true,
};
const api = grpc.loadPackageDefinition(loadSync("malleable/v1/solver_service.proto", options))
  .malleable.v1;

async function startServer(flags = [], variables = {}) {
  const child = spawn(
    process.env.MALLEABLE_EXECUTABLE,
    ["serve", "--port", "0", "--http-port", "0", ...flags],
    { env: { ...process.env, ...variables }, stdio: ["ignore", "pipe", "pipe"] },
  );
  const exited = once(child, "exit");
  let log = "";
  child.stderr.on("data", (text) => (log += text));
  let address;
  for await (const line of readline.createInterface(child.stdout)) {
    address ??= /^gRPC listening on (.*)/.exec(line)?.[1];
    const url = /^Dashboard at (.*)/.exec(line)?.[1];
    if (url) {
      const unlimited = { "grpc.max_receive_message_length": -1 };
      const client = new api.SolverService(address, grpc.credentials.createInsecure(), unlimited);
      const stop = () => {
        client.close();
        child.kill("SIGKILL");
        return exited;
      };
      return { url, stop, solve: promisify(client.solve).bind(client) };
    }
  }
  throw new Error(`the server did not start: ${log}`);
}

module.exports = { ROOT, startServer };
