// The answer to `/plsql-review help`, and to a command that we do not know.
import { code } from "../../base/escaping.js";
import type { Conversation } from "../standing-comments.js";
import type { Answer, Answers } from "./answers.js";
import { mayWrite } from "./permission.js";
import { FIXES, HELP_COMMAND, type HelpRequest } from "./request.js";

/** It quotes nothing from the comment, and none of its lines is a command. */
function helpText({ isMistyped }: HelpRequest): string {
  return [
    `${isMistyped ? "That is not a command of plsql-review, so nothing was done. " : ""}The commands are:`,
    "",
    ...Object.values(FIXES).map(({ command, effect }) => `- ${code(command)} to ${effect}`),
    `- ${code(HELP_COMMAND)} to list the commands`,
    "",
    "Write one on a line of its own, in a new comment. Only someone who may write to this repository can ask for a commit.",
  ].join("\n");
}

/** Nothing where no answer is due. Someone who may not write gets one in a pull request, or anyone could make us fill the page. */
export async function helpFor(
  conversation: Conversation,
  request: HelpRequest,
  answers: Answers,
): Promise<Answer | undefined> {
  if (answers.includes("help") && !(await mayWrite(conversation, request.login))) return undefined;
  return { outcome: "help", text: helpText(request) };
}
