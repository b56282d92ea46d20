// A company's network on loopback: a proxy, and a GitHub with a self-signed certificate.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { type AddressInfo, connect } from "node:net";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import type { FakeGitHub } from "./fake-github.js";
import { scratch } from "./scratch.js";

/** `names` are the certificate's, such as `IP:127.0.0.1`. Returns the host, and the file that makes Node trust it. */
export async function serveWithTls(github: FakeGitHub, names = "IP:127.0.0.1") {
  const folder = scratch();
  const request =
    "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout key -out cert -subj /CN=test";
  execFileSync("openssl", [...request.split(" "), "-addext", `subjectAltName=${names}`], {
    cwd: folder,
    stdio: "pipe",
  });
  const [key, cert] = ["key", "cert"].map((name) => readFileSync(join(folder, name)));
  const { host, close } = await github.listen({ key, cert });
  onTestFinished(close);
  return { host, certificate: join(folder, "cert") };
}

/** Leads to `target` alone. `login` is the `user:password` that it asks for. */
export async function startProxy(target: string, login?: string) {
  const tunnels: string[] = [];
  const server = createServer().on("connect", ({ url, headers }, client) => {
    client.on("error", () => {});
    if (login && headers["proxy-authorization"] !== `Basic ${btoa(login)}`)
      return client.end("HTTP/1.1 407 No\r\n\r\n");
    if (url !== target) return client.end("HTTP/1.1 403 No\r\n\r\n");
    tunnels.push(url);
    const upstream = connect(Number(target.split(":")[1]), "127.0.0.1", () => client.write("HTTP/1.1 200 OK\r\n\r\n"));
    client.pipe(upstream.on("error", () => client.destroy())).pipe(client);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return { host: `127.0.0.1:${(server.address() as AddressInfo).port}`, tunnels };
}
