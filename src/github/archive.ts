import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import type { ReadableStream } from "node:stream/web";
import { createGunzip } from "node:zlib";
import { extract } from "tar-stream";
import { LIMITS } from "../base/limits.js";
import { blobSha } from "../snapshot/snapshot.js";
import type { Client, Repository } from "./client.js";
import type { RemoteFile } from "./remote-snapshot.js";

const ARCHIVE_MINUTES = 15;
const WRITES_AT_ONCE = 16;

export class ArchiveTooLarge extends Error {}

/** `eol=crlf` makes the archive differ from the blob in its line ends alone. */
function asBlob(bytes: Buffer, sha: string): Buffer | undefined {
  if (blobSha(bytes, sha.length) === sha) return bytes;
  const normalized = Buffer.from(bytes.toString("latin1").replaceAll("\r\n", "\n"), "latin1");
  return blobSha(normalized, sha.length) === sha ? normalized : undefined;
}

/**
 * Streams a commit's tarball, and hands `keep` each of `wanted` that it holds unaltered.
 * The archive's own paths are only compared, never written to.
 */
export async function readArchive(
  client: Client,
  repository: Repository,
  ref: string,
  wanted: readonly RemoteFile[],
  keep: (file: RemoteFile, bytes: Buffer) => Promise<void>,
  maxBytes: number = LIMITS.archiveBytes,
): Promise<void> {
  const request = { parseSuccessResponseBody: false, signal: AbortSignal.timeout(ARCHIVE_MINUTES * 60_000) };
  const { data } = await client.rest.repos.downloadTarballArchive({ ...repository, ref, request });
  const byPath = new Map(wanted.map((file) => [file.path, file]));
  const entries = extract();
  const unpacking = pipeline(
    Readable.fromWeb(data as ReadableStream),
    createGunzip({ chunkSize: 256 * 1024 }),
    entries,
  );
  unpacking.catch(() => undefined);
  let total = 0;
  let writes: Promise<void>[] = [];
  for await (const entry of entries) {
    const { name, size } = entry.header;
    if ((total += size + 512) > maxBytes) throw new ArchiveTooLarge();
    const file = byPath.get(name.slice(name.indexOf("/") + 1));
    if (!file || size > file.size * 2) {
      entry.resume();
      continue;
    }
    const chunks: Buffer[] = [];
    for await (const chunk of entry) chunks.push(chunk as Buffer);
    const bytes = asBlob(Buffer.concat(chunks), file.sha);
    if (!bytes) continue;
    const write = keep(file, bytes);
    write.catch(() => undefined);
    if (writes.push(write) < WRITES_AT_ONCE) continue;
    await Promise.all(writes);
    writes = [];
  }
  await Promise.all([unpacking, ...writes]);
}
