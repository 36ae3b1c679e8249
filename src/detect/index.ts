// `reiterable/register`: loading this file starts the detector.
import { joinRun } from "./launching/join.js";
import { watchNodeTests } from "./reporting/running-test.js";
import { DETECTOR, unwatched } from "./unwatched.js";
import { watchBodies } from "./watchers/bodies.js";
import { watchNodeStreams } from "./watchers/node-streams.js";
import { watchReadline } from "./watchers/readline.js";
import { watchRealms } from "./watchers/realms.js";
import { watchWebStreams } from "./watchers/web-streams.js";

if (!(DETECTOR in globalThis)) {
  watchNodeStreams();
  watchWebStreams();
  watchBodies();
  watchReadline();
  watchNodeTests();
  watchRealms(Object.freeze({ unwatched, joinRun }));
}
