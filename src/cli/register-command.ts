import { resolve } from "node:path";
import { type RegistrationOptions, startRegistration } from "../server/registration/register.js";
import { ENV_FILE, loadEnvFile } from "../server/settings.js";
import { print } from "./terminal.js";

/** Runs until GitHub has sent the browser back. */
export async function registerCommand(options: RegistrationOptions): Promise<number> {
  loadEnvFile();
  const envFile = resolve(ENV_FILE);
  const { pageUrl, webhookUrl, ignoreFile, done } = await startRegistration(options, process.env, envFile);
  if (ignoreFile) await print(`Added ${ENV_FILE} to ${ignoreFile}, since it will hold the app's key.\n`);
  const owner = options.org ?? "your own account, and can be installed only there (--org NAME chooses an organisation)";
  await print(`The app will belong to ${owner}.\nIts webhooks will go to ${webhookUrl}\n\n`);
  await print(`Open this in a browser on this machine:\n\n  ${pageUrl}\n\n`);
  const installUrl = await done;
  await print(`The app is registered, and its credentials are in ${envFile}. Keep that file secret.\n`);
  await print(`Install the app at ${installUrl}\nThen run "plsql-review serve" in this folder.\n`);
  return 0;
}
