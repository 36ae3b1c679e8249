// The processor time that the plugin adds to one of typescript-eslint's configs.
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { checkOut, chosenPackages } from "./corpus.js";

const ROUNDS = Number(process.env.ROUNDS ?? 3);

/** The config that the plugin is added to, and whether there is type information without it and with it. */
const SET_UPS = {
  typed: { config: "recommendedTypeChecked", types: [true, true] },
  untyped: { config: "recommended", types: [false, false] },
  "has-types": { config: "recommended", types: [true, true] },
  "adds-types": { config: "recommended", types: [false, true] },
};
const SET_UP = SET_UPS[process.env.SET_UP ?? "typed"];
if (!SET_UP) throw new Error(`SET_UP must be one of ${Object.keys(SET_UPS).join(", ")}.`);

/** Lints a project, and gives the processor time of this whole process in seconds. */
async function lintOnce(root, withPlugin) {
  const { ESLint } = await import("eslint");
  const { default: tseslint } = await import("typescript-eslint");
  const plugin = withPlugin ? [(await import("../../dist/eslint.js")).default.configs.recommended] : [];
  const eslint = new ESLint({
    cwd: root,
    overrideConfigFile: true,
    allowInlineConfig: false,
    overrideConfig: [
      ...tseslint.configs[SET_UP.config],
      {
        languageOptions: {
          parserOptions: { project: SET_UP.types[Number(withPlugin)], tsconfigRootDir: root },
        },
      },
      ...plugin,
    ],
  });
  const { files } = JSON.parse(readFileSync(`${root}/tsconfig.json`, "utf8"));
  const results = await eslint.lintFiles(files);
  if (results.some(({ fatalErrorCount }) => fatalErrorCount > 0)) throw new Error("The run failed.");
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** The two runs start together, each in a fresh process, so whatever else the machine does slows both alike. */
async function pair(root) {
  const run = async (mode) => {
    const args = ["--max-old-space-size=6000", import.meta.filename, mode, root];
    return Number((await promisify(execFile)(process.execPath, args)).stdout);
  };
  const [without, withPlugin] = await Promise.all([run("--without"), run("--with")]);
  return { without, added: withPlugin - without };
}

function print(name, { without, added }) {
  const seconds = (time) => `${time.toFixed(1).padStart(6)} s`;
  console.log(
    `${name.padEnd(24)}${seconds(without)} +${seconds(added)}  ${((100 * added) / without).toFixed(1)}%`,
  );
}

const [mode, project] = process.argv.slice(2);
if (mode === "--with" || mode === "--without") {
  console.log(String(await lintOnce(project, mode === "--with")));
} else {
  const total = { without: 0, added: 0 };
  for (const name of chosenPackages()) {
    const { root, remove } = checkOut(name);
    const pairs = [];
    for (let round = 0; round < ROUNDS; round++) pairs.push(await pair(root));
    const median = pairs.sort((a, b) => a.added / a.without - b.added / b.without)[Math.floor(ROUNDS / 2)];
    print(name, median);
    total.without += median.without;
    total.added += median.added;
    remove();
  }
  print("all", total);
}
