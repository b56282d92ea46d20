// The server without the pauses that GitHub asks for between writes, so that many reviews fit in a short run.
import { tuneV8 } from "../dist/base/v8-settings.js";
import { startServer } from "../dist/server/server.js";

tuneV8();

await startServer(process.env, { throttle: false, retryBaseMs: 1000 });
