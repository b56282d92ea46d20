// Reviews a pull request on GitHub with a person's token.
import type { Repository } from "../github/client.js";
import { type Published, reviewPullRequest } from "../github/review-pull-request.js";
import { reviewWithToken } from "../github/token-review.js";
import type { CacheOptions } from "../index/cache/location.js";
import { loadConfig } from "./configuration.js";
import { createEngine } from "./engine.js";
import { findRoot, type ProjectOptions } from "./project.js";

export async function reviewRemote(
  pull: { token: string; apiUrl?: string; repository: Repository; number: number },
  options: CacheOptions & Pick<ProjectOptions, "root" | "config" | "threads"> & { post?: boolean },
  warn: (message: string) => void,
): Promise<Published> {
  const config = options.config === undefined ? undefined : await loadConfig(".", options.config, warn);
  const engine = await createEngine(options, await findRoot(options.root), warn);
  try {
    return await reviewWithToken({ ...pull, post: options.post ?? false, config, engine }, reviewPullRequest);
  } finally {
    await engine.parser.close();
  }
}
