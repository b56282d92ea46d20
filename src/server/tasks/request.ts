// Answers a command in a comment, or a button.
import { code } from "../../base/escaping.js";
import { Answers } from "../../github/fix/answers.js";
import { fixOnRequest } from "../../github/fix/fix-on-request.js";
import { helpFor } from "../../github/fix/help.js";
import { FIXES } from "../../github/fix/request.js";
import type { Advice } from "../../github/fix/wording.js";
import { getPullRequest } from "../../github/pull-request.js";
import type { Conversation } from "../../github/standing-comments.js";
import type { RequestJob } from "../queue/job.js";
import type { Installation, Task } from "./task.js";

const ADVICE: Advice = {
  toGrant:
    "To allow it, the app's owner sets its Contents permission to **Read and write**, and this account accepts the change in the installation's settings.",
};

export function requestTask(installation: Installation, { pullNumber, request }: RequestJob): Task {
  const { client, repository } = installation;
  const converse = async (): Promise<Installation & Conversation> => ({
    ...installation,
    pull: await getPullRequest(client, repository, pullNumber),
  });
  return {
    async run() {
      const conversation = await converse();
      const answers = await Answers.find(conversation, request);
      if (answers.isSettled) return "skipped";
      const answer =
        request.kind === "help"
          ? await helpFor(conversation, request, answers)
          : await fixOnRequest({ ...conversation, request, advice: ADVICE });
      if (!answer) return "skipped";
      if (answer === "waiting") return answer;
      await answers.post(answer);
      return answer.outcome;
    },

    async reportFailure(reason) {
      // What kept the list of commands from being posted would stop this too.
      if (request.kind === "help") return;
      const text = `The request failed: ${code(reason)}. If the branch has no new commit, comment ${code(FIXES[request.kind].command)} to try again.`;
      await (await Answers.find(await converse(), request)).post({ outcome: "failed", text });
    },
  };
}
