// The state that a posted comment carries. GitHub holds it, so every release must read every earlier version.
import { z } from "zod";

const markerSchema = z.object({
  v: z.literal(1),
  /** The commit that was analysed. GitHub's own record of it can change with a force-push. */
  head: z.string(),
  ids: z.array(z.string()),
  /** For a list of callers: changes when the list does. */
  digest: z.string().optional(),
  fixed: z.literal(true).optional(),
});

export type Marker = z.output<typeof markerSchema>;

// Only a body's first characters count, and those are always ours, so quoted code cannot forge a marker.
const MARKER = /^<!-- plsql-review (\{[^\r\n]*?\}) -->\r?\n/;

export function withMarker(marker: Omit<Marker, "v">, text: string): string {
  return `<!-- plsql-review ${JSON.stringify({ v: 1, ...marker })} -->\n${text}`;
}

export function readMarker(body: string): { marker: Marker; text: string } | undefined {
  const match = MARKER.exec(body);
  try {
    return match
      ? { marker: markerSchema.parse(JSON.parse(match[1] ?? "")), text: body.slice(match[0].length) }
      : undefined;
  } catch {
    return undefined;
  }
}
