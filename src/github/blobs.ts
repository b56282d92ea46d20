// File contents that do not come from the archive. Each is checked against its SHA.
import iconv from "iconv-lite";
import { MEGABYTE } from "../base/limits.js";
import { blobSha } from "../snapshot/snapshot.js";
import { type Client, readJson, type Repository, UNPARSED } from "./client.js";
import { unlessRefused } from "./failures.js";
import type { RemoteFile } from "./remote-snapshot.js";

const BLOBS_PER_QUERY = 100;
const BYTES_PER_QUERY = 4 * MEGABYTE;
/** GraphQL cuts the text of a larger blob. */
const LARGEST_TEXT = 500_000;

export async function readBlob(client: Client, repository: Repository, sha: string): Promise<Buffer> {
  // As base64, because Octokit would decode raw text as UTF-8.
  const { content } = await readJson(client.rest.git.getBlob({ ...repository, ...UNPARSED, file_sha: sha }));
  const bytes = Buffer.from(content, "base64");
  if (blobSha(bytes, sha.length) !== sha) throw new Error("GitHub sent a blob that does not match its SHA.");
  return bytes;
}

function batchesOf(files: readonly RemoteFile[]): RemoteFile[][] {
  const batches: RemoteFile[][] = [];
  let room = 0;
  for (const file of files.filter(({ size }) => size <= LARGEST_TEXT)) {
    if (file.size >= room || batches.at(-1)?.length === BLOBS_PER_QUERY) {
      batches.push([]);
      room = BYTES_PER_QUERY;
    }
    batches.at(-1)?.push(file);
    room -= file.size;
  }
  return batches;
}

const ENCODERS: ((text: string) => Buffer)[] = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text}`),
  (text) => Buffer.from(text, "latin1"),
  (text) => iconv.encode(text, "windows-1252"),
];

/** GraphQL gives text and not bytes. The SHA shows whether a guess at the encoding restores them. */
function bytesOf(text: string, sha: string): Buffer | undefined {
  for (const encode of ENCODERS) {
    const bytes = encode(text);
    if (blobSha(bytes, sha.length) === sha) return bytes;
  }
  return undefined;
}

/** Hands `keep` each of `files` that GraphQL gives intact, a hundred for one request. */
export async function readBlobsInBatches(
  client: Client,
  repository: Repository,
  files: readonly RemoteFile[],
  keep: (file: RemoteFile, bytes: Buffer) => Promise<void>,
): Promise<void> {
  for (const batch of batchesOf(files)) {
    const fields = batch.map(({ sha }, at) => `b${at}: object(oid: ${JSON.stringify(sha)}) { ... on Blob { text } }`);
    const query = `query ($owner: String!, $repo: String!) { repository(owner: $owner, name: $repo) { ${fields.join(" ")} } }`;
    const reply = await unlessRefused(
      client.graphql<{ repository: Record<string, { text: string | null } | null> }>(query, { ...repository }),
    );
    if (!reply) return;
    for (const [at, file] of batch.entries()) {
      const bytes = bytesOf(reply.repository[`b${at}`]?.text ?? "", file.sha);
      if (bytes) await keep(file, bytes);
    }
  }
}
