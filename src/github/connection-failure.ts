// Why a request got no reply. `fetch` says only "fetch failed", and keeps the reason among the error's causes.
import { codeOf } from "../base/errors.js";

/** Its message holds nothing of the request but the host. */
export class ConnectionFailure extends Error {
  constructor(
    message: string,
    /** Whether only a change of settings can help. */
    readonly isLasting: boolean,
  ) {
    super(message);
    // Octokit tries every other failure again, which for a review takes over a minute before the reason is logged.
    if (isLasting) this.name = "AbortError";
  }
}

/** OpenSSL's and Node's codes for a certificate that is refused. */
const CERTIFICATE = /CERT|^UNABLE_TO_VERIFY_LEAF_SIGNATURE$|^INVALID_(?:CA|PURPOSE)$|^PATH_LENGTH_EXCEEDED$/;
const UNKNOWN_AUTHORITY = /SELF_SIGNED|UNABLE_TO_|UNTRUSTED/;
const PROXY_REFUSALS = ["403", "407"];

/** The error, and what caused it. */
export function causesOf(error: unknown): Error[] {
  return error instanceof Error ? [error, ...causesOf(error.cause)] : [];
}

function certificateFailure(host: string, code: string, proxySetting: string | undefined): ConnectionFailure {
  const whose = proxySetting ? `${host}, or of the proxy in ${proxySetting},` : host;
  const advice = UNKNOWN_AUTHORITY.test(code)
    ? ". To trust a private authority, set NODE_EXTRA_CA_CERTS to its certificate's file before Node starts"
    : "";
  return new ConnectionFailure(`The TLS certificate of ${whose} could not be verified (${code})${advice}`, true);
}

/** Nothing for an error that gives no reason. `proxySetting` is the variable that names a proxy, if one does. */
export function connectionFailure(
  error: unknown,
  host: string,
  proxySetting: string | undefined,
): ConnectionFailure | undefined {
  const causes = causesOf(error);
  const codes = causes.flatMap((cause) => codeOf(cause) ?? []);
  const certificate = codes.find((code) => CERTIFICATE.test(code));
  if (certificate) return certificateFailure(host, certificate, proxySetting);
  const [status] = causes.flatMap(({ message }) => /^Proxy response \((\d+)\)/.exec(message)?.[1] ?? []);
  if (status)
    return new ConnectionFailure(
      `The proxy in ${proxySetting ?? "use"} answered ${status} when asked for ${host}`,
      PROXY_REFUSALS.includes(status),
    );
  const code = codes.at(-1);
  const setting = proxySetting ? `, with ${proxySetting} set` : "";
  return code === undefined
    ? undefined
    : new ConnectionFailure(`The connection to ${host} failed (${code})${setting}`, false);
}
