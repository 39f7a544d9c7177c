// Takes the place of every action under act. The test that started act does the action's work: see support/runner.py.
// It uses node:http, which starts sooner than fetch.
const step = { action: require("./name.json"), environment: process.env };
const request = require("node:http").request(process.env.STAND_INS_URL, { method: "POST", agent: false }, (reply) => {
  process.exitCode = reply.statusCode === 200 ? 0 : 1;
  reply.pipe(process.stdout);
});
request.end(JSON.stringify(step));
