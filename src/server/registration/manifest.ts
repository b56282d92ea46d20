// What the app needs from GitHub. Registration asks for it, and the server checks it at each start.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { z } from "zod";
import { UserError } from "../../base/errors.js";
import { PACKAGE_ROOT } from "../../base/package-root.js";
import { isLoopback, WEBHOOK_PATH } from "../addresses.js";

const needsSchema = z.looseObject({
  default_events: z.array(z.string()),
  default_permissions: z.record(z.string(), z.enum(["read", "write"])),
});

export type Needs = z.output<typeof needsSchema>;

export function readNeeds(): Needs {
  return needsSchema.parse(parse(readFileSync(join(PACKAGE_ROOT, "app.yml"), "utf8")));
}

/** An address with no path stands for the usual one on that host. */
export function webhookUrlOf(given: string, defaultPath = WEBHOOK_PATH): URL {
  const url = URL.canParse(given) ? new URL(given) : undefined;
  if (url?.protocol !== "https:" && url?.protocol !== "http:")
    throw new UserError(`--url ${given} is not a web address. Write it like https://bot.example.com.`);
  if (isLoopback(url.hostname) || url.hostname === "0.0.0.0")
    throw new UserError(`GitHub cannot reach ${url.hostname}. Give --url the server's public address, or a relay's.`);
  if (url.pathname === "/") url.pathname = defaultPath;
  return url;
}

export function manifestFor(webhookUrl: URL, redirectUrl: string, allowFixes: boolean): object {
  const needs = readNeeds();
  return {
    url: webhookUrl.origin,
    ...needs,
    hook_attributes: { url: webhookUrl.href, active: true },
    redirect_url: redirectUrl,
    default_permissions: { ...needs.default_permissions, ...(allowFixes && { contents: "write" }) },
  };
}
