// Node's own `fetch` ignores `https_proxy`, `http_proxy` and `no_proxy`.
import { UserError } from "../base/errors.js";

type Dispatcher = RequestInit["dispatcher"];

/** As in curl, the name in lower case comes first. An empty value counts as none. */
const setting = (env: NodeJS.ProcessEnv, name: string): string =>
  env[name]?.trim() || env[name.toUpperCase()]?.trim() || "";

function isUsable(address: string): boolean {
  try {
    const { protocol, username, password } = new URL(address);
    // This throws at a bare `%`.
    decodeURIComponent(username + password);
    return protocol === "http:" || protocol === "https:";
  } catch {
    return false;
  }
}

function proxyIn(env: NodeJS.ProcessEnv, name: string): string {
  const given = setting(env, name);
  if (given === "") return "";
  const address = given.includes("://") ? given : `http://${given}`;
  // The value is not shown, since it may hold a password.
  if (!isUsable(address))
    throw new UserError(
      `${name} is not a proxy's address. Write http://HOST:PORT, or http://USER:PASSWORD@HOST:PORT with the password percent-encoded.`,
    );
  return address;
}

/** The proxy that the environment names for addresses of one protocol. */
export class ProxySetting {
  private agent?: Promise<Dispatcher>;

  private constructor(
    /** The variable that names it. */
    readonly name: string,
    private readonly options: { httpProxy: string; httpsProxy: string; noProxy: string },
  ) {}

  /** Nothing if there is none for the protocol of `site`. */
  static of(env: NodeJS.ProcessEnv, site: string): ProxySetting | undefined {
    const name = /^http:/i.test(site) ? "http_proxy" : "https_proxy";
    const noProxy = setting(env, "no_proxy");
    if (noProxy.split(/[,\s]/).includes("*")) return undefined;
    const address = proxyIn(env, name);
    return address === "" ? undefined : new ProxySetting(name, { httpProxy: address, httpsProxy: address, noProxy });
  }

  /** It reads `no_proxy` for each request, redirects included. Those with no proxy do not pay for loading it. */
  dispatcher(): Promise<Dispatcher> {
    // The types of Node's bundled undici and of the package differ, and the interface does not.
    return (this.agent ??= import("undici").then(
      ({ EnvHttpProxyAgent }) => new EnvHttpProxyAgent(this.options) as unknown as Dispatcher,
    ));
  }
}
