import { statusOf } from "../failures.js";
import type { Conversation } from "../standing-comments.js";

/** A comment's `author_association` is no permission: a member of the organisation may have none. */
export async function mayWrite({ client, repository }: Conversation, login: string): Promise<boolean> {
  try {
    const { data } = await client.rest.repos.getCollaboratorPermissionLevel({ ...repository, username: login });
    return data.permission === "admin" || data.permission === "write";
  } catch (error) {
    if (statusOf(error) === 404) return false;
    throw error;
  }
}
