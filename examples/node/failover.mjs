// Looks up a path, fails its first link, looks up again, and restores the link.
// Usage: node failover.mjs ADDRESS FROM TO
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import grpc from "@grpc/grpc-js";
import protoLoader from "@grpc/proto-loader";

const schema = protoLoader.loadSync("altpath/v1/altpath.proto", {
  includeDirs: [fileURLToPath(new URL("../../proto/src/main/proto", import.meta.url))],
  keepCase: true,
});
const { Altpath } = grpc.loadPackageDefinition(schema).altpath.v1;

const [address, from, to] = process.argv.slice(2);
if (!to) {
  console.error("usage: node failover.mjs ADDRESS FROM TO");
  process.exit(2);
}
const client = new Altpath(address, grpc.credentials.createInsecure());
const lookup = promisify(client.Lookup).bind(client);
const update = promisify(client.Update).bind(client);

async function show(label) {
  const { path, no_path } = await lookup({ from, to });
  console.log(`${label}: ${path ? path.links.join(" ") : no_path.message}`);
  return path;
}

try {
  const path = await show("before");
  if (path) {
    const id = path.links[0];
    await update({ link_changes: [{ id, down: true }] });
    await show(`without ${id}`);
    await update({ link_changes: [{ id, down: false }] });
  }
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  client.close();
}
