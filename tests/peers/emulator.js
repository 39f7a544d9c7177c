// Runs the emulate package's GitHub on loopback until standard input closes. usage: node emulator.js PORT
import { createEmulator } from "emulate";

const port = Number(process.argv[2]);
const github = await createEmulator({
  service: "github",
  port,
  hostname: "127.0.0.1",
  baseUrl: `http://127.0.0.1:${port}`,
  seed: {
    tokens: { token: { login: "lab", scopes: ["repo"] } },
    github: { users: [{ login: "lab" }], repos: [{ owner: "lab", name: "feedstock", auto_init: true }] },
  },
});
console.log("ready");
process.stdin.on("end", () => github.close().then(() => process.exit())).resume();
