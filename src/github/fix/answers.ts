// Our answers to requests. Each carries a marker, so that no request is answered twice.
import { z } from "zod";
import { ONCE } from "../client.js";
import { type Conversation, isBy } from "../standing-comments.js";
import type { Request } from "./request.js";

export interface Answer {
  outcome:
    "committed" | "unchanged" | "forbidden" | "closed" | "moved" | "refused" | "misconfigured" | "failed" | "help";
  /** Markdown. */
  text: string;
}

/** GitHub holds it, so every release must read every earlier version. */
const markerSchema = z.object({ v: z.literal(1), request: z.string(), to: z.string(), outcome: z.string() });
const MARKER = /^<!-- plsql-review-answer (\{[^\r\n]*?\}) -->\r?\n/;

type Marker = z.output<typeof markerSchema>;

function markerIn(body = ""): Marker | undefined {
  try {
    return markerSchema.parse(JSON.parse(MARKER.exec(body)?.[1] ?? ""));
  } catch {
    return undefined;
  }
}

/** The answers that the asker has had on this pull request. */
export class Answers {
  private constructor(
    private readonly conversation: Conversation,
    private readonly request: Request,
    private readonly given: Marker[],
  ) {}

  static async find(conversation: Conversation, request: Request): Promise<Answers> {
    const { client, repository, pull } = conversation;
    const comments = await client.paginate(client.rest.issues.listComments, {
      ...repository,
      issue_number: pull.number,
      per_page: 100,
    });
    const given: Marker[] = [];
    for (const { body, user } of comments) {
      const marker = markerIn(body);
      if (marker?.to === request.login && isBy(user, await conversation.login())) given.push(marker);
    }
    return new Answers(conversation, request, given);
  }

  /** A button's second press looks like its first, so it counts until it has led to a commit. */
  get isSettled(): boolean {
    const isButton = this.request.kind !== "help" && "headSha" in this.request.saw;
    return this.given.some(
      ({ request, outcome }) => request === this.request.id && (!isButton || outcome === "committed"),
    );
  }

  includes(outcome: Answer["outcome"]): boolean {
    return this.given.some((given) => given.outcome === outcome);
  }

  /** Someone who may not ask is told once, or anyone could make us fill the page. */
  async post({ outcome, text }: Answer): Promise<void> {
    const { id, login } = this.request;
    const isRepeat = (given: Marker): boolean =>
      given.outcome === outcome && (given.request === id || outcome === "forbidden");
    if (this.isSettled || this.given.some(isRepeat)) return;
    const { client, repository, pull } = this.conversation;
    const marker: Marker = { v: 1, request: id, to: login, outcome };
    const body = `<!-- plsql-review-answer ${JSON.stringify(marker)} -->\n@${login} ${text}`;
    await client.rest.issues.createComment({ ...repository, ...ONCE, issue_number: pull.number, body });
  }
}
