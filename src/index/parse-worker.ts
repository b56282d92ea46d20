import { inlineParser, type ParseRequest } from "./parsers.js";

/** JSON crosses threads several times faster than a structured clone of the same objects. */
export default async function parseInThread(request: ParseRequest): Promise<string> {
  return JSON.stringify(await inlineParser.parse(request));
}
